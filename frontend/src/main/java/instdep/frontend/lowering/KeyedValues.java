package instdep.frontend.lowering;

import instdep.frontend.tree.Tree;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Type;
import instdep.model.Var;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Says that {@code computeIfAbsent} gives equal keys one value, which a map's entries leave open.
 * Without that, no run of the model shows two tasks that add to one list inside a concurrent map.
 *
 * <p>The map gets a table by hash code. A run takes the value from there; a proof cannot tell that
 * it does, and so covers the ordinary result too.
 */
record KeyedValues(Elision elision, Code code) {
  @Nullable Expr invoke(Tree.Invoke call) {
    Tree receiver = call.receiver();
    Type type = call.type().erasure();
    if (receiver == null
        || !call.callee().method().name().equals("computeIfAbsent")
        || !elision.isOf(call, "java.util.Map")
        || isImmutable(type)
        || !isImmutable(call.arguments().get(0).type().erasure())) {
      return null;
    }
    Span span = call.span();
    Expr map = elision.value(receiver);
    Expr key = elision.value(call.arguments().get(0));
    Expr function = elision.value(call.arguments().get(1));
    Expr ordinary =
        elision.call("java.util.Map", "computeIfAbsent", List.of(map, key, function), span);
    Expr hash = code.let(elision.call("java.lang.Object", "hashCode", List.of(key), span), span);
    Expr size = Expr.Int.of(1 << 20);
    Var table =
        filled(
            new Location.Member(map, Concurrency.TABLE),
            Concurrency.TABLE.type(),
            span,
            () -> code.allocateArray(Concurrency.TABLE.type(), List.of(size), List.of(), span));
    Expr slot = code.let(integer(Op.AND, hash, (1 << 20) - 1, span), span);
    Var value =
        filled(
            new Location.Element(table, slot),
            Type.OBJECT,
            span,
            () ->
                elision.call("java.util.function.Function", "apply", List.of(function, key), span));
    Expr always =
        new Expr.Binary(
            Op.NE, integer(Op.OR, hash, 1, span), Expr.Int.of(0), Type.Primitive.BOOLEAN, span);
    return code.let(
        new Expr.Select(always, new Expr.Cast(value, type), new Expr.Cast(ordinary, type), type),
        span);
  }

  private boolean isImmutable(Type type) {
    return elision.lowering.dispatch.effects.isImmutable(type);
  }

  private static Expr integer(Op op, Expr left, int right, Span span) {
    return new Expr.Binary(op, left, Expr.Int.of(right), Type.Primitive.INT, span);
  }

  /** What a cell holds, after it has been filled if it was null. */
  private Var filled(Location cell, Type type, Span span, Supplier<Expr> value) {
    Expr isEmpty =
        new Expr.Binary(
            Op.EQ, code.load(cell, type, span), new Expr.Null(), Type.Primitive.BOOLEAN, span);
    elision.lowering.conditions.branch(
        isEmpty,
        Side.of("when", span, () -> code.store(cell, value.get(), span)),
        Side.none(span),
        span);
    return code.load(cell, type, span);
  }
}
