package instdep.frontend.names;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.AnnotationDeclaration;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.EnumConstantDeclaration;
import com.github.javaparser.ast.body.EnumDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.RecordDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.nodeTypes.NodeWithImplements;
import com.github.javaparser.ast.nodeTypes.NodeWithTypeParameters;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import com.github.javaparser.ast.type.TypeParameter;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One view of all the forms that declare a class.
 *
 * @param node a type declaration, or the creation or enum constant that has a body
 */
public record ClassSyntax(Node node, List<BodyDeclaration<?>> members) {
  public static ClassSyntax of(TypeDeclaration<?> declaration) {
    return new ClassSyntax(declaration, declaration.getMembers());
  }

  public List<Parameter> recordComponents() {
    return node instanceof RecordDeclaration record ? record.getParameters() : List.of();
  }

  public List<EnumConstantDeclaration> enumConstants() {
    return node instanceof EnumDeclaration type ? type.getEntries() : List.of();
  }

  List<TypeParameter> typeParameters() {
    return node instanceof NodeWithTypeParameters<?> generic
        ? generic.getTypeParameters()
        : List.of();
  }

  boolean isInterface() {
    return node instanceof AnnotationDeclaration
        || (node instanceof ClassOrInterfaceDeclaration type && type.isInterface());
  }

  @Nullable ClassOrInterfaceType superclass() {
    return node instanceof ClassOrInterfaceDeclaration type && !type.isInterface()
        ? type.getExtendedTypes().getFirst().orElse(null)
        : null;
  }

  List<ClassOrInterfaceType> interfaces() {
    if (node instanceof ClassOrInterfaceDeclaration type && type.isInterface()) {
      return type.getExtendedTypes();
    }
    return node instanceof NodeWithImplements<?> type ? type.getImplementedTypes() : List.of();
  }

  /** The superclass that the class has if it names none. */
  String impliedSuperclass() {
    return node instanceof EnumDeclaration
        ? "java.lang.Enum"
        : node instanceof RecordDeclaration ? "java.lang.Record" : "java.lang.Object";
  }

  /** The flags of {@link Modifier}, written and implied. */
  int modifiers(boolean inInterface) {
    if (!(node instanceof TypeDeclaration<?> type)) {
      return Modifier.FINAL;
    }
    int flags = flags(type.getModifiers()) | (inInterface ? Modifier.PUBLIC | Modifier.STATIC : 0);
    if (isInterface()) {
      return flags | Modifier.INTERFACE | Modifier.ABSTRACT | Modifier.STATIC;
    }
    return type instanceof ClassOrInterfaceDeclaration ? flags : flags | Modifier.STATIC;
  }

  static int flags(List<com.github.javaparser.ast.Modifier> written) {
    int flags = 0;
    for (com.github.javaparser.ast.Modifier modifier : written) {
      flags |=
          switch (modifier.getKeyword()) {
            case PUBLIC -> Modifier.PUBLIC;
            case VOLATILE -> Modifier.VOLATILE;
            case PROTECTED -> Modifier.PROTECTED;
            case PRIVATE -> Modifier.PRIVATE;
            case ABSTRACT -> Modifier.ABSTRACT;
            case STATIC -> Modifier.STATIC;
            case FINAL -> Modifier.FINAL;
            case SYNCHRONIZED -> Modifier.SYNCHRONIZED;
            case NATIVE -> Modifier.NATIVE;
            default -> 0;
          };
    }
    return flags;
  }
}
