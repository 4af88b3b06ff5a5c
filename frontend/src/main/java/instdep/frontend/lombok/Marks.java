package instdep.frontend.lombok;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.ImportDeclaration;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.AnnotationExpr;
import com.github.javaparser.ast.expr.ArrayInitializerExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MemberValuePair;
import com.github.javaparser.ast.expr.NormalAnnotationExpr;
import com.github.javaparser.ast.expr.SingleMemberAnnotationExpr;
import com.github.javaparser.ast.expr.StringLiteralExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithAnnotations;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The Lombok annotations of one file. Those that are asked for count as modelled and are removed in
 * the end, so that any left on a class tell of code that is not seen.
 */
final class Marks {
  /** An annotation that was found. */
  record Mark(AnnotationExpr node) {
    /** The text of an argument: a literal's value, a constant's last name, or each of an array. */
    List<String> values(String key) {
      Expression value =
          node instanceof SingleMemberAnnotationExpr single && key.equals("value")
              ? single.getMemberValue()
              : null;
      if (node instanceof NormalAnnotationExpr normal) {
        for (MemberValuePair pair : normal.getPairs()) {
          value = pair.getNameAsString().equals(key) ? pair.getValue() : value;
        }
      }
      if (value == null) {
        return List.of();
      }
      return (value instanceof ArrayInitializerExpr array ? array.getValues() : List.of(value))
          .stream().map(Mark::text).toList();
    }

    private static String text(Expression value) {
      return value instanceof StringLiteralExpr literal
          ? literal.getValue()
          : value instanceof FieldAccessExpr constant
              ? constant.getNameAsString()
              : value.toString();
    }

    String value(String key, String otherwise) {
      return values(key).stream().findFirst().orElse(otherwise);
    }

    boolean is(String key) {
      return value(key, "").equals("true");
    }

    /** The modifier for an {@code AccessLevel} argument; empty for {@code NONE}. */
    Optional<String> access(String key) {
      return switch (value(key, "PUBLIC")) {
        case "NONE" -> Optional.empty();
        case "PRIVATE" -> Optional.of("private ");
        case "PROTECTED" -> Optional.of("protected ");
        case "PACKAGE", "MODULE" -> Optional.of("");
        default -> Optional.of("public ");
      };
    }
  }

  private final List<ImportDeclaration> imports;
  private final Set<AnnotationExpr> modelled = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<AnnotationExpr> refused = Collections.newSetFromMap(new IdentityHashMap<>());

  Marks(CompilationUnit unit) {
    imports = unit.getImports();
  }

  /** Whether a written name stands for {@code lombok.} followed by {@code name}. */
  boolean means(String written, String name) {
    String full = "lombok." + name;
    if (written.equals(full) || !full.endsWith("." + written)) {
      return written.equals(full);
    }
    String container = full.substring(0, full.length() - written.length() - 1);
    String head = written.split("\\.", -1)[0];
    for (ImportDeclaration single : imports) {
      if (!single.isAsterisk() && single.getName().getIdentifier().equals(head)) {
        return single.getNameAsString().equals(container + "." + head);
      }
    }
    return imports.stream().anyMatch(i -> i.isAsterisk() && i.getNameAsString().equals(container));
  }

  /** The annotation with a name below {@code lombok}, such as {@code experimental.Accessors}. */
  Optional<Mark> find(NodeWithAnnotations<?> declaration, String name) {
    Optional<AnnotationExpr> found =
        declaration.getAnnotations().stream()
            .filter(annotation -> means(annotation.getNameAsString(), name))
            .findFirst();
    found.ifPresent(modelled::add);
    return found.map(Mark::new);
  }

  boolean has(NodeWithAnnotations<?> declaration, String name) {
    return find(declaration, name).isPresent();
  }

  /** Leaves an annotation in place, since it asks for more than is modelled. */
  void refuse(Mark mark) {
    refused.add(mark.node());
  }

  void removeModelled() {
    modelled.stream().filter(annotation -> !refused.contains(annotation)).forEach(Node::remove);
  }
}
