package instdep.frontend.lombok;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParseResult;
import com.github.javaparser.ParserConfiguration;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.RecordDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.nodeTypes.NodeWithAnnotations;
import com.github.javaparser.ast.nodeTypes.NodeWithTypeParameters;
import com.github.javaparser.ast.type.ArrayType;
import com.github.javaparser.ast.type.TypeParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A class to which generated members are added, unless it declares them itself. */
record ClassEditor(TypeDeclaration<?> type, Marks marks) {
  /** A field or a record's component; {@code variable} is null for the latter. */
  record Property(
      String name,
      com.github.javaparser.ast.type.Type type,
      NodeWithAnnotations<?> declaration,
      boolean isStatic,
      boolean isFinal,
      @Nullable VariableDeclarator variable) {
    boolean isInitialized() {
      return variable != null && variable.getInitializer().isPresent();
    }

    /** As a parameter or a field is declared. */
    String declared() {
      return type.asString() + " " + name;
    }

    static Property of(Parameter parameter) {
      return new Property(
          parameter.getNameAsString(),
          parameter.isVarArgs() ? new ArrayType(parameter.getType().clone()) : parameter.getType(),
          parameter,
          false,
          true,
          null);
    }
  }

  /** The fields, but for those whose name starts with a dollar, which Lombok skips. */
  List<Property> properties() {
    List<Property> all = new ArrayList<>();
    if (type instanceof RecordDeclaration record) {
      record.getParameters().forEach(component -> all.add(Property.of(component)));
    }
    for (FieldDeclaration field : type.getFields()) {
      for (VariableDeclarator variable : field.getVariables()) {
        String name = variable.getNameAsString();
        if (!name.startsWith("$")) {
          all.add(
              new Property(
                  name, variable.getType(), field, field.isStatic(), field.isFinal(), variable));
        }
      }
    }
    return all;
  }

  /** The instance fields that a constructor can assign. */
  List<Property> assignable() {
    return properties().stream()
        .filter(field -> !field.isStatic() && !(field.isFinal() && field.isInitialized()))
        .toList();
  }

  String name() {
    return type.getNameAsString();
  }

  List<TypeParameter> typeParameters() {
    return type instanceof NodeWithTypeParameters<?> generic
        ? generic.getTypeParameters()
        : List.of();
  }

  /** The type of {@code this}. */
  String self() {
    return name() + angled(typeParameters(), TypeParameter::getNameAsString);
  }

  static String angled(List<TypeParameter> parameters, Function<TypeParameter, String> text) {
    return parameters.isEmpty() ? "" : "<" + join(parameters, text) + ">";
  }

  static <T> String join(List<T> parts, Function<T, String> text) {
    return parts.stream().map(text).collect(Collectors.joining(", "));
  }

  Optional<Marks.Mark> find(String annotation) {
    return marks.find(type, annotation);
  }

  /** The method of that name and arity that keeps Lombok from making its own. */
  Optional<MethodDeclaration> method(String name, int arity) {
    return type.getMethods().stream()
        .filter(
            method ->
                method.getNameAsString().equalsIgnoreCase(name)
                    && method.getParameters().size() == arity
                    && !marks.has(method, "experimental.Tolerate"))
        .findFirst();
  }

  /**
   * Adds a member, which stands at the annotation. Its parts have no place of their own, and that
   * is how their calls are known to be hidden.
   */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  Optional<BodyDeclaration<?>> add(Marks.Mark cause, String template, Object... parts) {
    ParseResult<BodyDeclaration<?>> result =
        parser().parseBodyDeclaration(template.formatted(parts));
    if (!result.isSuccessful()) {
      marks.refuse(cause);
      return Optional.empty();
    }
    BodyDeclaration<?> member = placed(result.getResult().orElseThrow(), cause);
    if (member instanceof MethodDeclaration method
        && method(method.getNameAsString(), method.getParameters().size()).isPresent()) {
      return Optional.empty();
    }
    type.addMember(member);
    return Optional.of(member);
  }

  static JavaParser parser() {
    ParserConfiguration configuration = new ParserConfiguration();
    configuration.getProcessors().clear();
    return new JavaParser(configuration);
  }

  static <N extends Node> N placed(N generated, Marks.Mark cause) {
    generated.walk(part -> part.setTokenRange(null));
    generated.setRange(cause.node().getRange().orElse(null));
    return generated;
  }
}
