package instdep.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The decoded text of one input file. Compared by identity. */
public final class SourceFile {
  private final String path;
  private final String text;
  private final int[] lineStarts;

  /** Creates a file; {@code path} is the one that reports show. */
  public SourceFile(String path, String text) {
    this.path = path;
    this.text = text;
    IntStream.Builder starts = IntStream.builder().add(0);
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n' || (c == '\r' && !text.startsWith("\n", i + 1))) {
        starts.add(i + 1);
      }
    }
    lineStarts = starts.build().toArray();
  }

  public String path() {
    return path;
  }

  public String text() {
    return text;
  }

  /** The line of an offset, counted from 1. */
  public int line(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** The column of an offset, counted from 1 in chars; a tab is one column. */
  public int column(int offset) {
    return offset - lineStarts[line(offset) - 1] + 1;
  }

  /** The offset of a line and column, both counted from 1. */
  public int offset(int line, int column) {
    return lineStarts[line - 1] + column - 1;
  }

  @Override
  public String toString() {
    return path;
  }
}
