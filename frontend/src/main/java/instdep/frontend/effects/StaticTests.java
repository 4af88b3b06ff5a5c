package instdep.frontend.effects;

import instdep.model.Hierarchy;
import instdep.model.Type;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Decides the tests of {@code if} for one call, from static types and what the sources contain. */
record StaticTests(Effects effects, Emitter out) {
  private static final Type MAP = new Type.Named("java.util.Map");
  private static final Type SET = new Type.Named("java.util.Set");

  /** No object of these types is a view of a sorted, weak or concurrent map. */
  private static final List<Type.Named> UNKEYED =
      Stream.of("List", "Queue", "HashMap", "HashSet")
          .map(name -> new Type.Named("java.util." + name))
          .toList();

  /** The subject, once for each time that the body is to be expanded. */
  List<TypedExpr> matches(Step.If test, TypedExpr subject) {
    List<String> names = test.names();
    Type.Named named = new Type.Named(names.isEmpty() ? "" : names.get(0));
    Set<String> methods = Set.copyOf(names.subList(Math.min(1, names.size()), names.size()));
    Hierarchy types = out.hierarchy();
    if (test.test() == Step.Test.KEYED) {
      return keyed(subject, out.calledKeys(named, methods));
    }
    boolean holds =
        switch (test.test()) {
          case MUTABLE -> subject.isMutable(effects);
          case ARRAY -> subject.type() instanceof Type.Array;
          case SUBCLASSED ->
              subject.isMutable(effects) && out.overrides(subject.type(), Set.copyOf(names));
          case OVERRIDES ->
              subject.possible().stream()
                  .anyMatch(type -> !effects.isImmutable(type) && out.overridesAny(type, names));
          case IS -> subject.type().equals(named);
          case WITHIN -> isWithin(subject.type(), named);
          case MAY -> subject.type().isReference() && types.mayOverlap(subject.type(), named);
          case EXTENDED -> out.overrides(named, Set.of());
          case CONSTRUCTED ->
              out.isConstructed(named, Integer.parseInt(names.get(1)), subject.keyType());
          case CALLS, KEYED -> !out.calledKeys(named, methods).isEmpty();
        };
    return holds ? List.of(subject) : List.of();
  }

  /** An unresolved type may be anything, and so is within nothing for certain. */
  private boolean isWithin(Type type, Type wanted) {
    return out.hierarchy().maybeSubtype(type, wanted)
        && !out.hierarchy().maybeSubtype(type, Type.STRING);
  }

  /** The subject as a collection of each kind of key that it may have. */
  private List<TypedExpr> keyed(TypedExpr subject, List<Type> keys) {
    if (UNKEYED.stream().anyMatch(type -> isWithin(subject.type(), type))) {
      return List.of();
    }
    // The values of a map say nothing of its keys.
    Type own =
        isWithin(subject.type(), MAP) || isWithin(subject.type(), SET)
            ? subject.keyType()
            : Type.OBJECT;
    return keys.stream()
        .filter(key -> out.hierarchy().mayOverlap(own, key))
        .map(key -> isWithin(own, key) ? own : key)
        .distinct()
        .map(key -> subject.holding(List.of(key)))
        .toList();
  }
}
