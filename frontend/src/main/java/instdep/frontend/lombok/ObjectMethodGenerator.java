package instdep.frontend.lombok;

import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.type.ArrayType;
import instdep.frontend.lombok.ClassEditor.Property;
import instdep.frontend.lombok.Marks.Mark;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Writes {@code toString}, {@code equals} and {@code hashCode}. They read and call what Lombok's
 * do, and their results are left to the library's entries, which do not compute them.
 */
record ObjectMethodGenerator(ClassEditor editor) {
  /** A field or method that takes part; {@code access} gives its value in an object. */
  private record Part(com.github.javaparser.ast.type.Type type, UnaryOperator<String> access) {
    /** The call of a method of Objects or Arrays that suits its type. */
    String apply(String method, String... objects) {
      String name = "Objects." + method;
      if (type instanceof ArrayType array) {
        name =
            array.getComponentType().isPrimitiveType()
                ? "Arrays." + method
                : "Arrays.deep" + Character.toUpperCase(method.charAt(0)) + method.substring(1);
      }
      return "java.util." + name + "(" + ClassEditor.join(List.of(objects), access) + ")";
    }
  }

  void generate() {
    Optional<Mark> implied = editor.find("Data").or(() -> editor.find("Value"));
    editor.find("ToString").or(() -> implied).ifPresent(this::text);
    editor.find("EqualsAndHashCode").or(() -> implied).ifPresent(this::equality);
  }

  private void text(Mark mark) {
    List<String> texts = new ArrayList<>(List.of("\"" + editor.name() + "\""));
    if (mark.is("callSuper")) {
      texts.add("super.toString()");
    }
    parts(mark, "ToString").forEach(part -> texts.add(part.apply("toString", "this")));
    editor.add(
        mark, "public java.lang.String toString() { return %s; }", String.join(" + ", texts));
  }

  private void equality(Mark mark) {
    List<Part> parts = parts(mark, "EqualsAndHashCode");
    if (editor.method("equals", 1).isPresent() || editor.method("hashCode", 0).isPresent()) {
      return;
    }
    String other = "((" + editor.name() + ") o)";
    List<String> tests =
        new ArrayList<>(List.of("o instanceof " + editor.name(), other + ".canEqual(this)"));
    List<String> hashes = new ArrayList<>();
    if (mark.is("callSuper")) {
      tests.add("super.equals(o)");
      hashes.add("super.hashCode()");
    }
    for (Part part : parts) {
      tests.add(part.apply("equals", "this", other));
      hashes.add(part.apply("hashCode", "this"));
    }
    editor.add(
        mark,
        "protected boolean canEqual(java.lang.Object o) { return o instanceof %s; }",
        editor.name());
    editor.add(
        mark,
        "public boolean equals(java.lang.Object o) { return o == this || %s; }",
        String.join(" && ", tests));
    String hash = "java.util.Objects.hash(" + String.join(", ", hashes) + ")";
    if (mark.value("cacheStrategy", "").equals("LAZY")) {
      editor.add(mark, "private int $hashCodeCache;");
      hash = "$hashCodeCache != 0 ? $hashCodeCache : ($hashCodeCache = " + hash + ")";
    }
    editor.add(mark, "public int hashCode() { return %s; }", hash);
  }

  private List<Part> parts(Mark mark, String annotation) {
    Marks marks = editor.marks();
    List<Part> parts = new ArrayList<>();
    Set<String> replaced = new HashSet<>();
    for (MethodDeclaration method : editor.type().getMethods()) {
      String name = method.getNameAsString();
      marks
          .find(method, annotation + ".Include")
          .ifPresent(
              include -> {
                replaced.add(include.value("replaces", include.value("name", name)));
                parts.add(new Part(method.getType(), object -> object + "." + name + "()"));
              });
    }
    AccessorGenerator accessors = new AccessorGenerator(editor);
    for (Property field : editor.properties()) {
      boolean excluded =
          marks.has(field.declaration(), annotation + ".Exclude")
              || mark.values("exclude").contains(field.name())
              || replaced.contains(field.name())
              || field.isStatic()
              || mark.is("onlyExplicitlyIncluded")
              || !mark.values("of").isEmpty()
              || (!annotation.equals("ToString")
                  && field.declaration() instanceof FieldDeclaration declaration
                  && declaration.isTransient());
      if (marks.has(field.declaration(), annotation + ".Include")
          || mark.values("of").contains(field.name())
          || !excluded) {
        parts.add(
            new Part(
                field.type(),
                object ->
                    mark.is("doNotUseGetters")
                        ? object + "." + field.name()
                        : accessors.read(object, field)));
      }
    }
    return parts;
  }
}
