package instdep.frontend.source;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A text derived from a file's, which knows where each of its characters came from. */
final class MappedText {
  private final @Nullable MappedText parent;
  private final StringBuilder chars;
  private int[] origins;

  /** The text of a file itself. */
  MappedText(String text) {
    parent = null;
    chars = new StringBuilder(text);
    origins = new int[0];
  }

  /** An empty text, to be filled from another. */
  MappedText(MappedText parent) {
    this(parent, Math.min(parent.length(), 1 << 16));
  }

  private MappedText(MappedText parent, int capacity) {
    this.parent = parent;
    chars = new StringBuilder();
    origins = new int[capacity + 1];
  }

  /** Adds a character that stands for the parent's at {@code origin}. */
  void append(char c, int origin) {
    if (chars.length() == origins.length) {
      origins = Arrays.copyOf(origins, 2 * origins.length);
    }
    origins[chars.length()] = origin;
    chars.append(c);
  }

  void append(String text, int origin) {
    for (int i = 0; i < text.length(); i++) {
      append(text.charAt(i), origin);
    }
  }

  /** An empty text that parts of this one can be copied to, and that does not keep this one. */
  MappedText sibling(int capacity) {
    return new MappedText(Objects.requireNonNull(parent), capacity);
  }

  void copy(MappedText sibling, int start, int end) {
    int length = chars.length();
    if (length + end - start > origins.length) {
      origins = Arrays.copyOf(origins, 2 * (length + end - start));
    }
    System.arraycopy(sibling.origins, start, origins, length, end - start);
    chars.append(sibling.chars, start, end);
  }

  int length() {
    return chars.length();
  }

  char charAt(int index) {
    return chars.charAt(index);
  }

  /** The offset in the file of the character at an index, which is kept within the text. */
  int fileOffset(int index) {
    if (parent == null) {
      return Math.min(index, length());
    }
    return length() == 0
        ? 0
        : parent.fileOffset(origins[Math.max(0, Math.min(index, length() - 1))]);
  }

  @Override
  public String toString() {
    return chars.toString();
  }
}
