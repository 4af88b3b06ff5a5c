package instdep.parallelizer.fork;

import instdep.api.Need;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * What the user asked for.
 *
 * @param assumed the kinds of need that are accepted without a test
 * @param eager whether to fork wherever that is possible, even where it does not pay
 * @param classpath the libraries that the sources use
 * @param compiles whether to compile the result, and leave alone the sites whose code fails
 */
public record Settings(
    Set<Need.Kind> assumed, boolean eager, List<Path> classpath, boolean compiles) {
  /** For sources that use the JDK alone, and whose result the caller compiles. */
  public Settings(Set<Need.Kind> assumed, boolean eager) {
    this(assumed, eager, List.of(), false);
  }
}
