package instdep.testkit.random;

import java.util.Map;
import java.util.Objects;

/**
 * A whole Java program, with a {@code main} that takes no input. No class of it has the name of one
 * in a program with another seed.
 *
 * @param name the binary name of the class with {@code main}
 * @param files the text of each file, by its path
 */
public record RandomProgram(String name, Map<String, String> files) {
  /** The program of the family {@code shapes} with that seed, which is one file. */
  public static RandomProgram of(long seed) {
    return Genome.of(new Shapes(), seed).program();
  }

  /** The path of the file with {@code main}. */
  public String fileName() {
    return name.replace('.', '/') + ".java";
  }

  /** The text of the file with {@code main}. */
  public String source() {
    return Objects.requireNonNull(files.get(fileName()));
  }

  /** Whether the offset lies in a kernel, and not in the code that builds and prints the data. */
  public boolean isKernel(String path, int offset) {
    return !path.equals(fileName()) || offset < source().indexOf(ProgramText.MAIN);
  }

  @Override
  public String toString() {
    return String.join("\n", files.values());
  }
}
