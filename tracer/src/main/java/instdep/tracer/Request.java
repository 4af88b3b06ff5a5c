package instdep.tracer;

import instdep.tracer.run.Limits;
import java.io.Serializable;
import java.util.List;

/**
 * What to read, analyse and run.
 *
 * @param encoding empty to detect it
 * @param methods those to report on; empty for all
 * @param mainClass empty if only one class has a {@code main}
 */
public record Request(
    List<String> inputs,
    List<String> classpath,
    List<String> effects,
    String encoding,
    List<String> entries,
    List<String> methods,
    String mainClass,
    List<String> arguments,
    Limits limits)
    implements Serializable {}
