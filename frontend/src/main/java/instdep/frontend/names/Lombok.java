package instdep.frontend.names;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.AnnotationExpr;
import com.github.javaparser.ast.expr.MarkerAnnotationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithAnnotations;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType.Primitive;
import java.lang.reflect.Modifier;
import java.util.Optional;

/** Tells which accessors Lombok's annotations ask for. Those with arguments are left unresolved. */
final class Lombok {
  private Lombok() {}

  /** The name of the field's getter, if one is generated. */
  static Optional<String> getter(
      ClassSyntax type, FieldDeclaration declaration, FieldSymbol field) {
    return asks(type, declaration, "Getter")
        ? Optional.of((field.type() == Primitive.BOOLEAN ? "is" : "get") + property(field))
        : Optional.empty();
  }

  /** The name of the field's setter, if one is generated. */
  static Optional<String> setter(
      ClassSyntax type, FieldDeclaration declaration, FieldSymbol field) {
    return asks(type, declaration, "Setter") && !Modifier.isFinal(field.modifiers())
        ? Optional.of("set" + property(field))
        : Optional.empty();
  }

  private static String property(FieldSymbol field) {
    String name =
        field.type() == Primitive.BOOLEAN
            ? field.name().replaceFirst("^is(?=\\p{Lu})", "")
            : field.name();
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  private static boolean asks(ClassSyntax syntax, FieldDeclaration field, String annotation) {
    if (field.isStatic() || !(syntax.node() instanceof TypeDeclaration<?> type)) {
      return false;
    }
    return find(field, annotation)
        .or(() -> find(type, annotation))
        .or(() -> find(type, "Data"))
        .filter(MarkerAnnotationExpr.class::isInstance)
        .isPresent();
  }

  private static Optional<AnnotationExpr> find(NodeWithAnnotations<?> declaration, String name) {
    for (AnnotationExpr annotation : declaration.getAnnotations()) {
      String written = annotation.getNameAsString();
      if (written.equals("lombok." + name)
          || (written.equals(name) && isImported(annotation, name))) {
        return Optional.of(annotation);
      }
    }
    return Optional.empty();
  }

  private static boolean isImported(Node place, String name) {
    return place.findCompilationUnit().stream()
        .flatMap(unit -> unit.getImports().stream())
        .anyMatch(i -> i.getNameAsString().equals(i.isAsterisk() ? "lombok" : "lombok." + name));
  }
}
