package instdep.frontend.lombok;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.nodeTypes.NodeWithAnnotations;
import instdep.frontend.lombok.ClassEditor.Property;
import instdep.frontend.lombok.Marks.Mark;
import java.util.List;
import java.util.Optional;

/** Writes the methods of {@code Getter}, {@code Setter} and {@code With}. */
record AccessorGenerator(ClassEditor editor) {
  void generate() {
    Optional<Mark> data = editor.find("Data");
    Optional<Mark> getters = editor.find("Getter").or(() -> data).or(() -> editor.find("Value"));
    Optional<Mark> setters = editor.find("Setter").or(() -> data);
    Optional<Mark> withers = editor.find("With");
    for (Property field : editor.properties()) {
      asked(field, "Getter", getters).ifPresent(mark -> getter(field, mark));
      asked(field, "Setter", setters)
          .filter(mark -> !field.isFinal())
          .ifPresent(mark -> setter(field, mark));
      asked(field, "With", withers)
          .filter(mark -> !field.isStatic() && !(field.isFinal() && field.isInitialized()))
          .ifPresent(mark -> wither(field, mark));
    }
  }

  private Optional<Mark> asked(Property field, String annotation, Optional<Mark> onClass) {
    return editor
        .marks()
        .find(field.declaration(), annotation)
        .or(() -> onClass.filter(mark -> !field.isStatic()))
        .filter(mark -> mark.access("value").isPresent());
  }

  /** How generated code reads a field of an object: through its getter, if it has one. */
  String read(String object, Property field) {
    return object
        + "."
        + editor
            .method(getterName(field), 0)
            .map(getter -> getter.getNameAsString() + "()")
            .orElse(field.name());
  }

  private void getter(Property field, Mark mark) {
    if (mark.is("lazy")) {
      editor.marks().refuse(mark);
    } else {
      editor.add(
          mark,
          "%s%s %s() { return %s; }",
          modifiers(field, mark),
          field.type().asString(),
          getterName(field),
          field.name());
    }
  }

  private void setter(Property field, Mark mark) {
    boolean fluent = option(field, "fluent").equals(List.of("true"));
    List<String> chain = option(field, "chain");
    boolean chains = !field.isStatic() && (chain.isEmpty() ? fluent : chain.contains("true"));
    editor.add(
        mark,
        "%s%s %s(%s) { %s.%s = %<s; %s }",
        modifiers(field, mark),
        chains ? editor.self() : "void",
        fluent ? stem(field) : "set" + capitalized(field),
        field.declared(),
        field.isStatic() ? editor.name() : "this",
        field.name(),
        chains ? "return this;" : "");
  }

  private void wither(Property field, Mark mark) {
    editor.add(
        mark,
        "%s%s with%s(%s) { return this.%s == %<s ? this : new %s(%s); }",
        modifiers(field, mark),
        editor.self(),
        capitalized(field),
        field.declared(),
        field.name(),
        editor.self(),
        ClassEditor.join(editor.assignable(), Property::name));
  }

  private static String modifiers(Property field, Mark mark) {
    return mark.access("value").orElse("") + (field.isStatic() ? "static " : "");
  }

  private String getterName(Property field) {
    return option(field, "fluent").contains("true")
        ? stem(field)
        : (isBoolean(field) ? "is" : "get") + capitalized(field);
  }

  /** An argument of {@code Accessors} on the field, or else on a class around it. */
  private List<String> option(Property field, String key) {
    for (Node at = (Node) field.declaration(); at != null; at = at.getParentNode().orElse(null)) {
      List<String> values =
          at instanceof NodeWithAnnotations<?> annotated
              ? editor
                  .marks()
                  .find(annotated, "experimental.Accessors")
                  .map(mark -> mark.values(key))
                  .orElse(List.of())
              : List.of();
      if (!values.isEmpty()) {
        return values;
      }
    }
    return List.of();
  }

  /** The field's name without a declared prefix. */
  String stem(Property field) {
    String name = field.name();
    for (String prefix : option(field, "prefix")) {
      String rest = name.startsWith(prefix) ? name.substring(prefix.length()) : "";
      if (!prefix.isEmpty()
          && !rest.isEmpty()
          && !(Character.isLetter(prefix.charAt(prefix.length() - 1))
              && Character.isLowerCase(rest.charAt(0)))) {
        return Character.toLowerCase(rest.charAt(0)) + rest.substring(1);
      }
    }
    return name;
  }

  private String capitalized(Property field) {
    String name = isBoolean(field) ? stem(field).replaceFirst("^is(?=\\p{Lu})", "") : stem(field);
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  private static boolean isBoolean(Property field) {
    return field.type().asString().equals("boolean");
  }
}
