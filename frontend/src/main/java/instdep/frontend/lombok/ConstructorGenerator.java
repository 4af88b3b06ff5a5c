package instdep.frontend.lombok;

import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.type.TypeParameter;
import instdep.frontend.lombok.ClassEditor.Property;
import instdep.frontend.lombok.Marks.Mark;
import java.util.List;

/** Writes constructors and their static factories. */
record ConstructorGenerator(ClassEditor editor) {
  /** The method to which {@code Builder.Default} moves a field's initializer. */
  static String defaultOf(Property field) {
    return "$default$" + field.name();
  }

  void generate() {
    editor.properties().forEach(this::moveDefault);
    List<Property> all = editor.assignable();
    List<Property> required =
        all.stream()
            .filter(
                field ->
                    !field.isInitialized()
                        && !hasDefault(field)
                        && (field.isFinal() || editor.marks().has(field.declaration(), "NonNull")))
            .toList();
    asked("NoArgsConstructor", List.of());
    asked("RequiredArgsConstructor", required);
    asked("AllArgsConstructor", all);
    implied("Builder", "", all);
    implied("Value", "public ", all);
    implied("Data", "public ", required);
  }

  boolean hasDefault(Property field) {
    return editor.method(defaultOf(field), 0).isPresent();
  }

  private void moveDefault(Property field) {
    VariableDeclarator variable = field.variable();
    Mark mark = editor.marks().find(field.declaration(), "Builder.Default").orElse(null);
    Expression value = variable == null ? null : variable.getInitializer().orElse(null);
    if (mark != null && variable != null && value != null) {
      variable.removeInitializer();
      editor
          .add(
              mark,
              "private static %s %s %s() { %s = null; return %s; }",
              ClassEditor.angled(editor.typeParameters(), TypeParameter::asString),
              field.type().asString(),
              defaultOf(field),
              field.declared(),
              field.name())
          .flatMap(method -> method.findFirst(VariableDeclarator.class))
          .ifPresent(local -> local.setInitializer(value));
    }
  }

  private void asked(String annotation, List<Property> fields) {
    editor
        .find(annotation)
        .ifPresent(
            mark ->
                mark.access("access")
                    .ifPresent(access -> add(mark, access, mark.value("staticName", ""), fields)));
  }

  private void implied(String annotation, String access, List<Property> fields) {
    editor
        .find(annotation)
        .filter(mark -> editor.type() instanceof ClassOrInterfaceDeclaration)
        .filter(
            mark ->
                editor.type().getConstructors().stream()
                    .allMatch(written -> editor.marks().has(written, "experimental.Tolerate")))
        .ifPresent(mark -> add(mark, access, mark.value("staticConstructor", ""), fields));
  }

  private void add(Mark mark, String access, String factory, List<Property> fields) {
    StringBuilder stores = new StringBuilder();
    for (Property field : editor.assignable()) {
      if (fields.stream().anyMatch(given -> given.name().equals(field.name()))) {
        stores.append("this.%s = %<s; ".formatted(field.name()));
      } else if (hasDefault(field)) {
        stores.append("this.%s = %s(); ".formatted(field.name(), defaultOf(field)));
      }
    }
    String parameters = ClassEditor.join(fields, Property::declared);
    editor.add(
        mark,
        "%s%s(%s) { %s }",
        factory.isEmpty() ? access : "private ",
        editor.name(),
        parameters,
        stores);
    if (!factory.isEmpty()) {
      editor.add(
          mark,
          "%sstatic %s %s %s(%s) { return new %3$s(%6$s); }",
          access,
          ClassEditor.angled(editor.typeParameters(), TypeParameter::asString),
          editor.self(),
          factory,
          parameters,
          ClassEditor.join(fields, Property::name));
    }
  }
}
