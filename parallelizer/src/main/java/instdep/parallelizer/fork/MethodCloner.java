package instdep.parallelizer.fork;

import com.github.javaparser.ast.Modifier;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.AnnotationExpr;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the copy of a method just below it. */
final class MethodCloner {
  private static final Set<String> KEPT_ANNOTATIONS =
      Set.of("SuppressWarnings", "SafeVarargs", "Deprecated");

  private MethodCloner() {}

  /** Whether a copy can be visible in the package without becoming part of the public api. */
  static boolean canBeShared(MethodDeclaration method) {
    return !(Trees.parent(method) instanceof ClassOrInterfaceDeclaration type
        && type.isInterface());
  }

  /** Whether a copy would have classes of its own, whose objects the original does not know. */
  static boolean declaresClass(MethodDeclaration method) {
    return method.findFirst(TypeDeclaration.class).isPresent();
  }

  /**
   * Adds a copy that is private or visible in its package.
   *
   * @param changes what differs in the copy, from its name on
   * @param purpose what the copy does, for its comment
   */
  static void add(
      Edits edits,
      JavaFile file,
      MethodDeclaration original,
      Edits changes,
      boolean isPrivate,
      String purpose) {
    Refusal.unless(
        !declaresClass(original), original.getName() + " declares a class, and cannot be copied");
    String line = "\n" + file.indentOf(original);
    StringBuilder copy =
        new StringBuilder(
            "\n"
                + line
                + "/** A copy of {@code "
                + original.getNameAsString()
                + "} that "
                + purpose
                + ". */"
                + line);
    int from = file.start(original);
    for (AnnotationExpr annotation : original.getAnnotations()) {
      from = Math.max(from, file.end(annotation));
      if (KEPT_ANNOTATIONS.contains(annotation.getName().getIdentifier())) {
        copy.append(file.text(annotation)).append(line);
      }
    }
    copy.append(isPrivate ? "private " : "")
        .append(original.isStatic() ? "static " : isPrivate ? "" : "final ");
    for (Modifier modifier : original.getModifiers()) {
      from = modifier.hasRange() ? Math.max(from, file.end(modifier)) : from;
      if (modifier.getKeyword() == Modifier.Keyword.STRICTFP
          || modifier.getKeyword() == Modifier.Keyword.SYNCHRONIZED) {
        copy.append(modifier.getKeyword().asString()).append(' ');
      }
    }
    // An annotation may also follow the type parameters.
    Refusal.unless(
        original.getTypeParameters().isEmpty() || from < file.start(original.getTypeParameter(0)),
        "an annotation stands inside the signature of " + original.getNameAsString());
    edits.insert(
        file.endWithComment(original),
        copy + changes.apply(from, file.end(original)).stripLeading());
  }

  /** Puts more arguments or parameters before those of a call or declaration. */
  static void prepend(
      Edits edits, JavaFile file, Node name, List<? extends Node> list, String text) {
    if (list.isEmpty()) {
      Matcher open =
          Pattern.compile("(?s)(\\s|/\\*.*?\\*/|//[^\r\n]*)*\\(")
              .matcher(file.text())
              .region(file.end(name), file.text().length());
      Refusal.unless(open.lookingAt(), "a parenthesis is written as an escape");
      edits.insert(open.end(), text);
    } else {
      edits.insert(file.start(list.get(0)), text + ", ");
    }
  }
}
