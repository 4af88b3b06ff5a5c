package instdep.cli.acceptance;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;

/** Gives meaningless names to the locals, parameters, private fields and private methods. */
final class Rename extends Rewrite {
  private final Map<String, String> names = new HashMap<>();

  Rename(Javac source) {
    super(source);
  }

  @Override
  public Void visitVariable(VariableTree tree, Void unused) {
    declaration(
        tree,
        tree.getInitializer() == null ? source.end(tree) : source.start(tree.getInitializer()));
    return tree.getInitializer() == null ? null : scan(tree.getInitializer(), null);
  }

  @Override
  public Void visitMethod(MethodTree tree, Void unused) {
    declaration(tree, source.text().indexOf('(', source.start(tree)));
    return super.visitMethod(tree, null);
  }

  @Override
  public Void visitIdentifier(IdentifierTree tree, Void unused) {
    use(tree);
    return null;
  }

  @Override
  public Void visitMemberSelect(MemberSelectTree tree, Void unused) {
    use(tree);
    return super.visitMemberSelect(tree, null);
  }

  @Override
  public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
    use(tree);
    return super.visitMemberReference(tree, null);
  }

  /** The declared name is its last occurrence before {@code limit}. */
  private void declaration(Tree tree, int limit) {
    renamed(tree)
        .ifPresent(
            name -> {
              Matcher word =
                  Pattern.compile("\\b" + name + "\\b")
                      .matcher(source.text())
                      .region(source.start(tree), limit);
              rename(word.results().reduce((first, last) -> last).orElseThrow().end(), name);
            });
  }

  private void use(Tree tree) {
    renamed(tree).ifPresent(name -> rename(source.end(tree), name));
  }

  /** Later names sort first, so that an order by name is upset too. */
  private void rename(int end, String name) {
    replace(
        end - name.length(), end, names.computeIfAbsent(name, old -> "q" + (999 - names.size())));
  }

  private Optional<String> renamed(Tree tree) {
    Element element = source.trees().getElement(getCurrentPath());
    if (element == null || source.end(tree) < 0) {
      return Optional.empty();
    }
    Element owner = element.getEnclosingElement();
    boolean wanted =
        switch (element.getKind()) {
          case LOCAL_VARIABLE -> true;
          // The components of a record must keep the names of their accessors.
          case PARAMETER ->
              owner.getKind() != ElementKind.CONSTRUCTOR
                  || owner.getEnclosingElement().getKind() != ElementKind.RECORD;
          case FIELD, METHOD ->
              element.getModifiers().contains(Modifier.PRIVATE)
                  && owner.getKind() != ElementKind.RECORD;
          default -> false;
        };
    return wanted ? Optional.of(element.getSimpleName().toString()) : Optional.empty();
  }
}
