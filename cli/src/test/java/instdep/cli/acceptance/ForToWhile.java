package instdep.cli.acceptance;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Spells {@code for (init; test; step) body} as {@code init; while (test) { body step; }}. */
final class ForToWhile extends Rewrite {
  ForToWhile(Javac source) {
    super(source);
  }

  @Override
  public Void visitForLoop(ForLoopTree loop, Void unused) {
    StatementTree body = loop.getStatement();
    List<? extends StatementTree> steps = loop.getUpdate();
    if (loop.getCondition() == null || steps.isEmpty() || mayMissTheStep(body)) {
      return scan(body, null);
    }
    int headerEnd = source.text().indexOf(')', source.end(steps.get(steps.size() - 1))) + 1;
    if (!isOnOneLine(source.start(loop), headerEnd)) {
      return scan(body, null);
    }
    replace(
        source.start(loop),
        headerEnd,
        "{ "
            + statements(loop.getInitializer())
            + " while ("
            + source.text(loop.getCondition())
            + ") {");
    scan(body, null);
    insert(source.end(loop), " " + statements(loop.getUpdate()) + " } }");
    return null;
  }

  private static boolean mayMissTheStep(StatementTree body) {
    Tree last =
        body instanceof BlockTree block && !block.getStatements().isEmpty()
            ? block.getStatements().get(block.getStatements().size() - 1)
            : body;
    return Set.of(Tree.Kind.BREAK, Tree.Kind.RETURN, Tree.Kind.THROW).contains(last.getKind())
        || contains(body, tree -> tree.getKind() == Tree.Kind.CONTINUE);
  }

  private String statements(List<? extends StatementTree> list) {
    // The declarators of one declaration all start at its type, so the last one spans them all.
    List<? extends StatementTree> parts =
        !list.isEmpty() && list.get(0) instanceof VariableTree
            ? list.subList(list.size() - 1, list.size())
            : list;
    return parts.stream()
        .map(part -> source.text(part).replaceFirst(";$", "") + ";")
        .collect(Collectors.joining(" "));
  }
}
