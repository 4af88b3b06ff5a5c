package instdep.model;

/** The source text between two offsets, the second excluded. */
public record Span(SourceFile file, int start, int end) {
  public int line() {
    return file.line(start);
  }

  public int column() {
    return file.column(start);
  }

  public String text() {
    return file.text().substring(start, end);
  }

  /** The text on one line, for messages. */
  public String excerpt() {
    String text = file.text();
    StringBuilder flat = new StringBuilder();
    // So many chars hold the code points that are kept, however long the text is.
    for (int at = start; at < end && flat.length() < 160; at++) {
      char c = text.charAt(at);
      if (c != ' ' && (c < '\t' || c > '\r')) {
        flat.append(c);
      } else if (flat.isEmpty() || flat.charAt(flat.length() - 1) != ' ') {
        flat.append(' ');
      }
    }
    return flat.length() <= 80
        ? flat.toString()
        : flat.substring(0, flat.offsetByCodePoints(77, -1)) + "...";
  }

  public boolean contains(Span other) {
    return file == other.file && start <= other.start && other.end <= end;
  }

  @Override
  public String toString() {
    return file.path() + ":" + line() + ":" + column();
  }
}
