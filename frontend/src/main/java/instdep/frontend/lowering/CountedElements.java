package instdep.frontend.lowering;

import instdep.frontend.effects.Effects;
import instdep.frontend.effects.Emitter;
import instdep.frontend.effects.Operand;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Type;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a for-each goes through, where it needs no iterator. Both parts emit code for an iteration.
 *
 * @param element gives the element at a position
 */
record CountedElements(Supplier<Expr> size, UnaryOperator<Expr> element) {
  private static final Type.Named COLLECTION = new Type.Named("java.util.Collection");

  /** Emits what comes before the loop; or nothing, and gives null, if it takes an iterator. */
  static @Nullable CountedElements of(
      Lowering lowering, Code code, Step.ForEach loop, Expr container) {
    Span header = loop.header();
    Type type = loop.element().erasure();
    Step.Protocol protocol = loop.protocol();
    if (protocol == null) {
      return new CountedElements(
          () -> new Expr.Length(container, header),
          position -> code.load(new Location.Element(container, position), type, header));
    }
    if (!(protocol.start() instanceof Tree.Invoke iterator)) {
      return null;
    }
    Emitter out = new LibraryEmitter(lowering, code, header, 0, false);
    Targets targets = lowering.calls.targets(iterator.callee(), container);
    if (targets.isLibrary()) {
      Effects effects = lowering.dispatch.effects;
      Operand collection = CallLowering.operand(container, loop.container().local().type());
      effects.begin(collection, out);
      return new CountedElements(
          () -> Effects.size(container, out),
          position -> {
            effects.step(collection, out);
            return Effects.element(container, position, type, out);
          });
    }
    return isOfManyJdkClasses(targets, iterator.callee().dispatch())
        ? byCallback(lowering, iterator, container, type, out)
        : null;
  }

  private static boolean isOfManyJdkClasses(Targets iterators, @Nullable ClassSymbol type) {
    return iterators.declared() != null
        && iterators.procedures().size() > CallLowering.MAX_OVERRIDES
        && type != null
        && type.ancestors().stream().anyMatch(each -> each.erasure().equals(COLLECTION));
  }

  /**
   * Where the JDK's own sources are read, a collection has hundreds of iterators, and no cells as a
   * library's has. Going through it is then a callback, which must read nothing that the loop
   * writes, and its elements are not known.
   */
  private static CountedElements byCallback(
      Lowering lowering, Tree.Invoke iterator, Expr collection, Type type, Emitter out) {
    Expr size = Objects.requireNonNull(out.call(COLLECTION, "size", List.of(collection)));
    return new CountedElements(
        () -> size,
        position -> {
          lowering.calls.emit(
              new Targets(List.of(), "Collection.iterator", List.of(), null, false, null),
              new CallLowering.Site(
                  iterator.callee(),
                  "iterator",
                  List.of(Operand.of(collection)),
                  iterator.type().erasure(),
                  iterator.span(),
                  0));
          return out.let(new Expr.Unknown(List.of(collection, position), type));
        });
  }
}
