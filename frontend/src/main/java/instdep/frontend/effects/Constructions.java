package instdep.frontend.effects;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.stmt.ExplicitConstructorInvocationStmt;
import instdep.frontend.source.ParsedFile;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Which library constructors a program may call. It goes by simple names, since the answer is
 * needed before all files are resolved, and a false yes costs only precision.
 */
final class Constructions {
  private final List<ParsedFile> files;
  private final Map<String, Boolean> answers = new ConcurrentHashMap<>();

  Constructions(List<ParsedFile> files) {
    this.files = List.copyOf(files);
  }

  /** Whether the class may be constructed with that many arguments or more. */
  boolean include(String className, int arguments) {
    return answers.computeIfAbsent(
        className + "/" + arguments,
        key -> search(className.substring(className.lastIndexOf('.') + 1), arguments));
  }

  private boolean search(String name, int arguments) {
    for (ParsedFile file : files) {
      String text = file.source().text();
      if ((text.contains(name) || text.contains("\\u"))
          && file.unit()
              .findFirst(Node.class, node -> constructs(node, name, arguments))
              .isPresent()) {
        return true;
      }
    }
    return false;
  }

  private static boolean constructs(Node node, String name, int arguments) {
    if (node instanceof ObjectCreationExpr creation) {
      return creation.getType().getNameAsString().equals(name)
          && creation.getArguments().size() >= arguments;
    } else if (node instanceof MethodReferenceExpr reference) {
      return reference.getIdentifier().equals("new")
          && reference.getScope().toString().contains(name);
    } else if (node instanceof ClassOrInterfaceDeclaration type
        && type.getExtendedTypes().stream().anyMatch(t -> t.getNameAsString().equals(name))) {
      return arguments == 0
          || type.findFirst(
                  ExplicitConstructorInvocationStmt.class,
                  call -> !call.isThis() && call.getArguments().size() >= arguments)
              .isPresent();
    }
    return false;
  }
}
