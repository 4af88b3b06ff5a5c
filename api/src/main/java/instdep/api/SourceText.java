package instdep.api;

import instdep.model.SourceFile;
import org.jspecify.annotations.Nullable;

/** One source file as it was analysed. */
public final class SourceText {
  private final SourceFile file;

  SourceText(SourceFile file) {
    this.file = file;
  }

  /** The path as given, with the path inside a directory or archive appended. */
  public String path() {
    return file.path();
  }

  /** The decoded text, which the offsets of a {@link SourceRange} index. */
  public String text() {
    return file.text();
  }

  /**
   * The text of a line, without its line end.
   *
   * @param number counted from 1
   * @throws IndexOutOfBoundsException if there is no such line
   */
  public String line(int number) {
    String text = file.text();
    int start = file.offset(number, 1);
    int end = start;
    while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
      end++;
    }
    return text.substring(start, end);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SourceText that && file == that.file;
  }

  @Override
  public int hashCode() {
    return path().hashCode();
  }

  @Override
  public String toString() {
    return path();
  }
}
