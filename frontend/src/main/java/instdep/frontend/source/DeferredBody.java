package instdep.frontend.source;

import com.github.javaparser.ast.DataKey;
import com.github.javaparser.ast.stmt.BlockStmt;
import java.util.function.Consumer;

/**
 * The body of a method, parsed only while it is attributed. Until then an empty block with its
 * range stands for it. Bodies are most of a tree, and all the trees of a library would fill the
 * heap.
 */
public final class DeferredBody {
  private static final DataKey<DeferredBody> KEY = new DataKey<>() {};

  private final Parser parser;

  interface Parser {
    BlockStmt parse() throws Rejection;
  }

  /** A body does not parse by itself. Its file must be parsed whole, to be mended or rejected. */
  public static final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Malformed(Rejection cause) {
      super(cause);
    }
  }

  private DeferredBody(Parser parser) {
    this.parser = parser;
  }

  static void attach(BlockStmt placeholder, Parser parser) {
    placeholder.setData(KEY, new DeferredBody(parser));
  }

  /**
   * Gives the action the code of a body, deferred or not.
   *
   * @throws Malformed if it has a syntax error
   */
  public static void open(BlockStmt body, Consumer<BlockStmt> action) {
    if (!body.containsData(KEY)) {
      action.accept(body);
      return;
    }
    BlockStmt code;
    try {
      code = body.getData(KEY).parser.parse();
    } catch (Rejection e) {
      throw new Malformed(e);
    }
    body.removeData(KEY);
    code.setParentNode(body);
    action.accept(code);
    code.setParentNode(null);
  }
}
