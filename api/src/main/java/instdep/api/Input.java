package instdep.api;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Java source to analyse: a file, a directory, a source archive, or a text in memory. */
public final class Input {
  private final String name;
  private final @Nullable Path path;
  private final @Nullable String text;

  private Input(String name, @Nullable Path path, @Nullable String text) {
    this.name = name;
    this.path = path;
    this.text = text;
  }

  /** A {@code .java} file, a directory, or a {@code .jar} or {@code .zip} of sources. */
  public static Input of(Path path) {
    return new Input(path.toString(), path, null);
  }

  /** The text of one source file, which results will call {@code name}. */
  public static Input ofText(String name, String text) {
    return new Input(Objects.requireNonNull(name), null, Objects.requireNonNull(text));
  }

  /** The path as given, or the name of the text. */
  public String name() {
    return name;
  }

  /** Where the input is, unless it is in memory. */
  public Optional<Path> path() {
    return Optional.ofNullable(path);
  }

  /** The text, if the input is in memory. */
  public Optional<String> text() {
    return Optional.ofNullable(text);
  }

  @Override
  public String toString() {
    return name;
  }
}
