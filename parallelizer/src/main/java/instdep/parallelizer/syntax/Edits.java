package instdep.parallelizer.syntax;

import com.github.javaparser.ast.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Replacements of ranges in one file's text. What lies inside a replaced range is dropped. */
public final class Edits {
  private record Edit(int start, int end, String text) {}

  private final JavaFile file;
  private final List<Edit> edits = new ArrayList<>();

  /** Starts with no edit. */
  public Edits(JavaFile file) {
    this.file = file;
  }

  /** Replaces the text between two offsets. */
  public Edits replace(int start, int end, String text) {
    edits.add(new Edit(start, end, text));
    return this;
  }

  /** Replaces a node. */
  public Edits replace(Node node, String text) {
    return replace(file.start(node), file.end(node), text);
  }

  /** Inserts text, after what was already inserted there. */
  public Edits insert(int offset, String text) {
    return replace(offset, offset, text);
  }

  /** Adds the edits of another list for the same file. */
  public Edits add(Edits other) {
    edits.addAll(other.edits);
    return this;
  }

  /** Indents the lines that start between two offsets, but for empty ones. */
  public void indent(int start, int end, String blanks) {
    Matcher line = Pattern.compile("[\r\n](?=[^\r\n])").matcher(file.text()).region(start, end);
    while (line.find()) {
      insert(line.end(), blanks);
    }
  }

  /** The edited text of a node. */
  public String apply(Node node) {
    return apply(file.start(node), file.end(node));
  }

  /** The edited text between two offsets. */
  public String apply(int start, int end) {
    StringBuilder out = new StringBuilder();
    int done = start;
    for (Edit edit : within(start, end)) {
      if (edit.start >= done) {
        out.append(file.text(), done, edit.start)
            .append(edit.text.isEmpty() ? "" : file.adopt(edit.text));
        done = edit.end;
      }
    }
    return out.append(file.text(), done, end).toString();
  }

  /** The offset in the file that one in its edited text comes from. */
  public int origin(int offset) {
    int done = 0;
    int rest = offset;
    for (Edit edit : within(0, file.text().length())) {
      if (edit.start >= done) {
        int kept = edit.start - done;
        int written = file.adopt(edit.text).length();
        if (rest < kept + written) {
          return done + Math.min(rest, kept);
        }
        rest -= kept + written;
        done = edit.end;
      }
    }
    return done + rest;
  }

  private List<Edit> within(int start, int end) {
    List<Edit> inside = new ArrayList<>(edits);
    inside.removeIf(edit -> edit.start < start || edit.end > end);
    inside.sort(
        Comparator.comparingInt(Edit::start)
            .thenComparing(edit -> edit.end > edit.start)
            .thenComparingInt(edit -> -edit.end));
    return inside;
  }
}
