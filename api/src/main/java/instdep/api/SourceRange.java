package instdep.api;

import instdep.model.Span;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A stretch of one file. Lines and columns count from 1, columns in chars with a tab as one. */
public final class SourceRange {
  private final Span span;

  SourceRange(Span span) {
    this.span = span;
  }

  static List<SourceRange> all(List<Span> spans) {
    return spans.stream().map(SourceRange::new).toList();
  }

  /** The file that it lies in. */
  public SourceText file() {
    return new SourceText(span.file());
  }

  /** The offset of the first char in the file's text. */
  public int start() {
    return span.start();
  }

  /** The offset just past the last char. */
  public int end() {
    return span.end();
  }

  /** The line of the first char. */
  public int line() {
    return span.line();
  }

  /** The column of the first char. */
  public int column() {
    return span.column();
  }

  /** The line of {@link #end}. */
  public int endLine() {
    return span.file().line(span.end());
  }

  /** The column of {@link #end}, which is one past the last char. */
  public int endColumn() {
    return span.file().column(span.end());
  }

  /** The text as written. */
  public String text() {
    return span.text();
  }

  /** The text on one line, cut to at most 80 chars. */
  public String excerpt() {
    return span.excerpt();
  }

  /** Whether the other range lies within this one. */
  public boolean contains(SourceRange other) {
    return span.contains(other.span);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SourceRange that && span.equals(that.span);
  }

  @Override
  public int hashCode() {
    return Objects.hash(span.file().path(), start(), end());
  }

  /** The form {@code file:line:column}. */
  @Override
  public String toString() {
    return span.toString();
  }
}
