package instdep.model.derived;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Stmt;
import org.jspecify.annotations.Nullable;

/** Recognizes loops that count up from zero. Whether a jump cuts one short is not looked at. */
public final class CountedLoops {
  private CountedLoops() {}

  /** The n of {@code for (int i = 0; i < n; i++)}, if the index is that i. */
  public static @Nullable Expr bound(Stmt.Loop loop, Expr index, DefUse defUse) {
    boolean counts =
        loop.parameters().stream()
            .anyMatch(
                counter ->
                    counter.variable().equals(index)
                        && defUse.resolve(counter.initial()).equals(Expr.Int.of(0))
                        && defUse.resolve(counter.next()) instanceof Expr.Binary step
                        && step.op() == Expr.Binary.Op.ADD
                        && step.left().equals(index)
                        && step.right().equals(Expr.Int.of(1)));
    for (Stmt statement : loop.body()) {
      if (statement instanceof Stmt.If test) {
        return counts
                && test.condition() instanceof Expr.Binary less
                && less.op() == Expr.Binary.Op.LT
                && less.left().equals(index)
            ? less.right()
            : null;
      }
    }
    return null;
  }

  /** Whether the element is each of its container's in turn, up to its length or size. */
  public static boolean visitsAll(Stmt.Loop loop, Location.Element element, DefUse defUse) {
    Expr bound = bound(loop, element.index(), defUse);
    Expr size = bound == null ? new Expr.Null() : defUse.resolve(bound);
    return (size instanceof Expr.Length length
            && isSame(length.array(), element.container(), defUse))
        || (defUse.binder(size) instanceof Stmt.Load load
            && load.location() instanceof Location.Member member
            && member.field().equals(Field.STATE)
            && isSame(member.object(), element.container(), defUse));
  }

  /** One variable, or loads of one field of one object. */
  public static boolean isSame(Expr a, Expr b, DefUse defUse) {
    Expr x = defUse.resolve(a);
    Expr y = defUse.resolve(b);
    if (x.equals(y)) {
      return true;
    }
    if (!(defUse.binder(x) instanceof Stmt.Load first
        && defUse.binder(y) instanceof Stmt.Load second)) {
      return false;
    }
    return (first.location() instanceof Location.Static
            && first.location().equals(second.location()))
        || (first.location() instanceof Location.Member p
            && second.location() instanceof Location.Member q
            && p.field().equals(q.field())
            && isSame(p.object(), q.object(), defUse));
  }
}
