package instdep.api;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordingFile;

/** Where a run spent its time: the stack samples of a Java Flight Recorder file. */
public final class Profile {
  /** For each top-level class and line, the stacks that have a frame there. */
  private final Map<String, NavigableMap<Integer, BitSet>> stacks = new HashMap<>();

  private final List<Integer> samples = new ArrayList<>();
  private final int total;
  private final String name;

  private record Frame(String type, int line) {}

  private Profile(String name, Map<Set<Frame>, Integer> counts) {
    this.name = name;
    counts.forEach(
        (stack, count) -> {
          for (Frame frame : stack) {
            stacks
                .computeIfAbsent(frame.type(), key -> new TreeMap<>())
                .computeIfAbsent(frame.line(), key -> new BitSet())
                .set(samples.size());
          }
          samples.add(count);
        });
    total = samples.stream().mapToInt(Integer::intValue).sum();
  }

  /**
   * Reads a recording, such as {@code -XX:StartFlightRecording=filename=run.jfr} makes.
   *
   * @throws InstdepException if the file is no recording, or has no samples
   */
  public static Profile read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InstdepException(
          "the profile " + file + (Files.exists(file) ? " is not a file" : " does not exist"));
    }
    Map<Set<Frame>, Integer> counts = new HashMap<>();
    try (RecordingFile recording = new RecordingFile(file)) {
      while (recording.hasMoreEvents()) {
        RecordedEvent event = recording.readEvent();
        if (event.getEventType().getName().equals("jdk.ExecutionSample")
            && event.getStackTrace() != null) {
          Set<Frame> stack = new HashSet<>();
          for (RecordedFrame frame : event.getStackTrace().getFrames()) {
            stack.add(
                new Frame(topLevel(frame.getMethod().getType().getName()), frame.getLineNumber()));
          }
          counts.merge(stack, 1, Integer::sum);
        }
      }
    } catch (IOException | RuntimeException | InternalError e) {
      // The JDK's reader fails in all these ways on a damaged file.
      throw new InstdepException("cannot read the profile " + file + ": " + e.getMessage(), e);
    }
    if (counts.isEmpty()) {
      throw new InstdepException(
          "the profile " + file + " has no execution samples; record a longer run");
    }
    return new Profile(file.toString(), counts);
  }

  private static String topLevel(String binaryName) {
    int nested = binaryName.indexOf('$', binaryName.lastIndexOf('.') + 2);
    return nested < 0 ? binaryName : binaryName.substring(0, nested);
  }

  /** Whether any sample fell in the method's top-level class. */
  boolean covers(Method method) {
    return stacks.containsKey(topLevel(method.owner()));
  }

  /** The share of the samples that were taken on the lines of some code, or in what they call. */
  double share(Method method, List<SourceRange> code) {
    BitSet found = new BitSet();
    NavigableMap<Integer, BitSet> lines = stacks.get(topLevel(method.owner()));
    if (lines != null) {
      code.forEach(
          range ->
              lines.subMap(range.line(), true, range.endLine(), true).values().forEach(found::or));
    }
    return (double) found.stream().map(samples::get).sum() / total;
  }

  /** The file that it was read from. */
  @Override
  public String toString() {
    return name;
  }
}
