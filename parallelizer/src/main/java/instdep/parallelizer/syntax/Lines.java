package instdep.parallelizer.syntax;

import com.github.javaparser.ast.Node;
import java.util.List;

/** Generated statements, a line each, indented relative to the code that they stand beside. */
public final class Lines {
  private final String base;
  private final String unit;
  private final StringBuilder text = new StringBuilder();
  private int depth;

  /** Starts at the indentation of a node. */
  public Lines(JavaFile file, Node beside) {
    base = file.indentOf(beside);
    unit = file.indentUnit();
  }

  /**
   * Adds code. Its later lines keep their place relative to the first, and are only ever moved to
   * the right, all alike, so that text blocks keep their value.
   */
  public Lines add(String code) {
    String extra = unit.repeat(depth);
    text.append('\n')
        .append(base)
        .append(extra)
        .append(code.replaceAll("([\r\n])(?=[^\r\n])", "$1" + extra));
    return this;
  }

  /** Adds each piece of code. */
  public Lines addAll(List<String> pieces) {
    pieces.forEach(this::add);
    return this;
  }

  /** Adds code that opens a level of indentation. */
  public Lines open(String code) {
    return add(code).shift(1);
  }

  /** Adds code that closes one. */
  public Lines close(String code) {
    return shift(-1).add(code);
  }

  /** Changes the indentation of what follows. */
  public Lines shift(int levels) {
    depth += levels;
    return this;
  }

  /** The code, from the first token on. */
  @Override
  public String toString() {
    return text.toString().stripLeading();
  }
}
