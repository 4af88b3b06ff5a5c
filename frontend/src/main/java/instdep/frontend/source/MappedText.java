package instdep.frontend.source;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A text derived from a file's, which knows where each of its characters came from. */
final class MappedText {
  private final @Nullable MappedText parent;

  /** The whole text if it is a file's own, which is not copied. Else the arrays hold it. */
  private final String fileText;

  private char[] chars;
  private int[] origins;
  private int length;

  /** The text of a file itself. */
  MappedText(String text) {
    this(null, text, 0);
    length = text.length();
  }

  /** An empty text, to be filled from another. Most of a file is comments and blanks. */
  MappedText(MappedText parent) {
    this(parent, "", Math.min(parent.length() / 3, 1 << 16));
  }

  private MappedText(@Nullable MappedText parent, String fileText, int capacity) {
    this.parent = parent;
    this.fileText = fileText;
    chars = new char[capacity];
    origins = new int[capacity];
  }

  /** Adds a character that stands for the parent's at {@code origin}. */
  void append(char c, int origin) {
    reserve(1);
    origins[length] = origin;
    chars[length++] = c;
  }

  void append(String text, int origin) {
    for (int i = 0; i < text.length(); i++) {
      append(text.charAt(i), origin);
    }
  }

  /** An empty text that parts of this one can be copied to, and that does not keep this one. */
  MappedText sibling(int capacity) {
    return new MappedText(Objects.requireNonNull(parent), "", capacity);
  }

  void copy(MappedText sibling, int start, int end) {
    reserve(end - start);
    System.arraycopy(sibling.origins, start, origins, length, end - start);
    System.arraycopy(sibling.chars, start, chars, length, end - start);
    length += end - start;
  }

  private void reserve(int more) {
    if (length + more > chars.length) {
      chars = Arrays.copyOf(chars, 2 * (length + more));
      origins = Arrays.copyOf(origins, chars.length);
    }
  }

  int length() {
    return length;
  }

  char charAt(int index) {
    return parent == null ? fileText.charAt(index) : chars[index];
  }

  /** The offset in the file of the character at an index, which is kept within the text. */
  int fileOffset(int index) {
    if (parent == null) {
      return Math.min(index, length);
    }
    return length == 0 ? 0 : parent.fileOffset(origins[Math.max(0, Math.min(index, length - 1))]);
  }

  @Override
  public String toString() {
    return parent == null ? fileText : new String(chars, 0, length);
  }
}
