package instdep.frontend.attribution;

import instdep.frontend.names.SourceClass;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The code of the methods that Java gives to records and enums. */
record ImplicitMethods(Body body, Span span) {
  Step code(MethodSymbol method, List<Local> parameters) {
    SourceClass type = body.currentClass();
    Tree self = method.isStatic() ? null : body.names.self(type, span);
    FieldSymbol accessed = type.members().accessed(method);
    if (accessed != null) {
      return new Step.Return(body.names.field(self, accessed, span), span);
    }
    List<Tree> components = components(self);
    Tree value =
        switch (method.name()) {
          case "values" -> Expressions.array(components, type.rawType(), span);
          case "valueOf" -> Trees.unknown(components, type.rawType(), span);
          case "equals" -> equality(components, new Tree.Use(parameters.get(0), span));
          default ->
              Trees.unknown(
                  components.stream()
                      .map(
                          c ->
                              body.operators.callUnlessNull(
                                  c, method.name(), List.of(), method.result()))
                      .toList(),
                  method.result(),
                  span);
        };
    return new Step.Return(value, span);
  }

  /** The fields of a record, or with no object the constants of an enum. */
  private List<Tree> components(@Nullable Tree object) {
    SourceClass type = body.currentClass();
    return type.components().stream()
        .map(
            name -> body.names.field(object, Objects.requireNonNull(type.fields().get(name)), span))
        .toList();
  }

  private Tree equality(List<Tree> own, Tree other) {
    JType type = body.currentClass().thisType();
    List<Tree> theirs = components(Trees.cast(other, type, span));
    List<Tree> compared = new ArrayList<>(theirs);
    for (int i = 0; i < own.size(); i++) {
      compared.add(
          body.operators.callUnlessNull(
              own.get(i), "equals", List.of(theirs.get(i)), Primitive.BOOLEAN));
    }
    return new Tree.Logical(
        true,
        Trees.instanceOf(other, type, span),
        Trees.unknown(compared, Primitive.BOOLEAN, span),
        span);
  }
}
