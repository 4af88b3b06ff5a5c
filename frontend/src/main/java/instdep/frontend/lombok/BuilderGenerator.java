package instdep.frontend.lombok;

import com.github.javaparser.ast.body.ConstructorDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.type.TypeParameter;
import instdep.frontend.lombok.ClassEditor.Property;
import instdep.frontend.lombok.Marks.Mark;
import java.util.ArrayList;
import java.util.List;

/** Writes the class and the methods of {@code Builder}, on a class or on a constructor. */
record BuilderGenerator(ClassEditor editor) {
  void generate() {
    editor.find("Builder").ifPresent(mark -> generate(mark, editor.assignable()));
    for (ConstructorDeclaration constructor : editor.type().getConstructors()) {
      editor
          .marks()
          .find(constructor, "Builder")
          .ifPresent(
              mark ->
                  generate(mark, constructor.getParameters().stream().map(Property::of).toList()));
    }
  }

  private void generate(Mark mark, List<Property> fields) {
    String name = mark.value("builderClassName", editor.name() + "Builder");
    String variables = ClassEditor.angled(editor.typeParameters(), TypeParameter::asString);
    ClassEditor builder =
        editor.type().getMembers().stream()
            .filter(
                m -> m instanceof TypeDeclaration<?> type && type.getNameAsString().equals(name))
            .findFirst()
            .or(() -> editor.add(mark, "public static class %s%s {}", name, variables))
            .map(type -> new ClassEditor((TypeDeclaration<?>) type, editor.marks()))
            .orElse(null);
    if (builder == null) {
      return;
    }
    List<String> arguments = new ArrayList<>();
    StringBuilder copies = new StringBuilder();
    StringBuilder text = new StringBuilder();
    for (Property field : fields) {
      // The setters of a collection that is built element by element stay unresolved.
      if (editor.marks().has(field.declaration(), "Singular")) {
        editor.marks().refuse(mark);
        return;
      }
    }
    for (Property field : fields) {
      arguments.add(property(mark, builder, field));
      copies.append(".%s(this.%s)".formatted(setterName(mark, field), field.name()));
      text.append(
          field.type().isArrayType()
              ? " + java.util.Arrays.deepToString(new java.lang.Object[] {%s})"
                  .formatted(field.name())
              : " + " + field.name());
    }
    builder.add(
        mark,
        "public %s %s() { return new %1$s(%3$s); }",
        editor.self(),
        mark.value("buildMethodName", "build"),
        String.join(", ", arguments));
    builder.add(mark, "public java.lang.String toString() { return \"%s\"%s; }", name, text);
    String start = mark.value("builderMethodName", "builder");
    if (!start.isEmpty()) {
      editor.add(
          mark,
          "public static %s %s %s() { return new %2$s(); }",
          variables,
          builder.self(),
          start);
    }
    if (mark.is("toBuilder")) {
      editor.add(mark, "public %s toBuilder() { return new %<s()%s; }", builder.self(), copies);
    }
  }

  /** Adds a field and its setter to the builder, and returns the constructor's argument. */
  private String property(Mark mark, ClassEditor builder, Property field) {
    String name = field.name();
    boolean hasDefault =
        field.variable() != null && new ConstructorGenerator(editor).hasDefault(field);
    if (builder.type().getFieldByName(name).isEmpty()) {
      builder.add(mark, "private %s;", field.declared());
    }
    if (hasDefault) {
      builder.add(mark, "private boolean %s$set;", name);
    }
    builder.add(
        mark,
        "public %s %s(%s) { this.%s = %<s; %s return this; }",
        builder.self(),
        setterName(mark, field),
        field.declared(),
        name,
        hasDefault ? name + "$set = true;" : "");
    return hasDefault
        ? "%s$set ? %<s : %s()".formatted(name, ConstructorGenerator.defaultOf(field))
        : name;
  }

  private String setterName(Mark mark, Property field) {
    String prefix = mark.value("setterPrefix", "");
    String stem =
        field.variable() == null ? field.name() : new AccessorGenerator(editor).stem(field);
    return prefix.isEmpty()
        ? stem
        : prefix + Character.toUpperCase(stem.charAt(0)) + stem.substring(1);
  }
}
