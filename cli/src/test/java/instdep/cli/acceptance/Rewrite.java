package instdep.cli.acceptance;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** A mechanical change of spelling that keeps a program's meaning, and every site on its line. */
abstract class Rewrite extends TreePathScanner<Void, Void> {
  private record Edit(int start, int end, String text) {}

  final Javac source;
  private final List<Edit> edits = new ArrayList<>();

  Rewrite(Javac source) {
    this.source = source;
  }

  /** The rewritten text. */
  String apply() {
    scan(source.unit(), null);
    edits.sort(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end));
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (Edit edit : edits) {
      out.append(source.text(), done, edit.start()).append(edit.text());
      done = edit.end();
    }
    return out.append(source.text().substring(done)).toString();
  }

  void replace(int start, int end, String text) {
    edits.add(new Edit(start, end, text));
  }

  void replace(Tree tree, String text) {
    replace(source.start(tree), source.end(tree), text);
  }

  /** Insertions at one offset keep their order. */
  void insert(int offset, String text) {
    replace(offset, offset, text);
  }

  boolean isOnOneLine(int start, int end) {
    return end > 0 && !source.text().substring(start, end).contains("\n");
  }

  /** Whether the tree, or any inside it, passes the test. */
  static boolean contains(Tree tree, Predicate<Tree> test) {
    return Boolean.TRUE.equals(
        new TreeScanner<Boolean, Void>() {
          @Override
          public Boolean scan(Tree node, Void unused) {
            return node != null && (test.test(node) || Boolean.TRUE.equals(super.scan(node, null)));
          }

          @Override
          public Boolean reduce(Boolean first, Boolean second) {
            return Boolean.TRUE.equals(first) || Boolean.TRUE.equals(second);
          }
        }.scan(tree, null));
  }

  static boolean assigns(Tree tree) {
    return tree.getKind().name().matches(".*(ASSIGNMENT|INCREMENT|DECREMENT)");
  }
}
