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
    String flat = text().replaceAll("\\s+", " ");
    return flat.length() <= 80 ? flat : flat.substring(0, flat.offsetByCodePoints(77, -1)) + "...";
  }

  public boolean contains(Span other) {
    return file == other.file && start <= other.start && other.end <= end;
  }

  @Override
  public String toString() {
    return file.path() + ":" + line() + ":" + column();
  }
}
