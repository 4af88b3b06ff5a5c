package instdep.dependence.update;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A check that may throw, and the values that it is made on. A task compares with its own share, so
 * it takes branches that the original does not; no check may be made there for the first time.
 */
record Hazard(Object check, List<Object> operands) {
  private static final Pattern TOTAL_ON_FLOATS =
      Pattern.compile("(Math|StrictMath|Double|Float)\\.\\w+");
  private static final Pattern TOTAL =
      Pattern.compile(
          "concat|(Integer|Long|Short|Byte|Character)\\.(compare|bitCount|signum|numberOf\\w+)");

  /** Whether any part of the expression may throw. */
  static boolean isIn(Expr value) {
    return mayThrow(value) || value.operands().stream().anyMatch(Hazard::isIn);
  }

  /** Whether the expression's own operation may. */
  static boolean mayThrow(Expr value) {
    if (value instanceof Expr.Binary binary) {
      return (binary.op() == Expr.Binary.Op.DIV || binary.op() == Expr.Binary.Op.REM)
          && !binary.type().isFloating()
          && !(binary.right() instanceof Expr.Int divisor && divisor.value() != 0);
    }
    if (value instanceof Expr.Apply apply) {
      return !apply.operands().isEmpty()
          && !TOTAL.matcher(apply.function()).matches()
          && !(TOTAL_ON_FLOATS.matcher(apply.function()).matches()
              && apply.operands().stream().allMatch(operand -> operand.type().isFloating())
              && !apply.function().endsWith("clamp"));
    }
    return value instanceof Expr.Length
        || (value instanceof Expr.Cast cast && cast.operand().type().isReference());
  }

  /** Adds the checks of an expression: all of them, or only those that every evaluation makes. */
  static void collect(Expr value, boolean all, Function<Expr, Object> key, Set<Hazard> into) {
    if (value instanceof Expr.Length length) {
      into.add(notNull(key.apply(length.array())));
    } else if (mayThrow(value)) {
      into.add(new Hazard("operation", List.of(key.apply(value))));
    }
    boolean skips =
        value instanceof Expr.Select
            || (value instanceof Expr.Binary binary
                && (binary.op() == Expr.Binary.Op.AND_THEN
                    || binary.op() == Expr.Binary.Op.OR_ELSE));
    for (Expr operand : skips && !all ? value.operands().subList(0, 1) : value.operands()) {
      collect(operand, all, key, into);
    }
  }

  private static Hazard notNull(Object reference) {
    return new Hazard("null", List.of(reference));
  }

  /** The checks of an access or a call itself, without those of its operands. */
  static List<Hazard> of(Stmt statement, Outline outline, Function<Expr, Object> key) {
    Location location =
        statement instanceof Stmt.Load load
            ? load.location()
            : statement instanceof Stmt.Store store ? store.location() : null;
    List<Hazard> checks = new ArrayList<>();
    if (location != null && !location.operands().isEmpty()) {
      List<Object> operands = location.operands().stream().map(key).toList();
      if (!(location.operands().get(0) instanceof Var self && self.name().equals("this"))) {
        checks.add(notNull(operands.get(0)));
      }
      if (operands.size() > 1) {
        checks.add(new Hazard("bounds", operands));
      }
    } else if (statement instanceof Stmt.Call call) {
      List<Object> operands = new ArrayList<>(call.arguments().stream().map(key).toList());
      if (call.result() != null) {
        operands.add(outline.key(call.result()));
      }
      checks.add(new Hazard(call.targets(), operands));
    }
    return checks;
  }

  /** The checks that have passed whenever the statement starts. */
  static Set<Hazard> passedBefore(Stmt statement, Outline outline) {
    Set<Hazard> passed = new HashSet<>();
    for (Stmt at = statement; at != null; at = outline.position(at).parent()) {
      List<Stmt> earlier = new ArrayList<>(outline.position(at).before());
      if (at != statement) {
        earlier.add(at);
      }
      for (Stmt done : earlier) {
        if (done instanceof Stmt.Leaf || done instanceof Stmt.If) {
          done.operands().forEach(operand -> collect(operand, false, outline::key, passed));
          passed.addAll(of(done, outline, outline::key));
        }
      }
    }
    return passed;
  }

  /** Whether an access to an array is within its bounds by facts about untainted values alone. */
  static boolean isInBounds(Event event, Outline outline, Predicate<Symbol> tainted) {
    if (!(event.action() instanceof Event.Touch touch
            && touch.place() instanceof AccessPath.Element cell)
        || cell.mayBeViewed()) {
      return false;
    }
    List<Formula> facts =
        event.point().facts().guards().stream()
            .filter(fact -> !fact.mentions(symbol -> rests(symbol, tainted)))
            .toList();
    Term length = outline.trace.table().child().length(cell.base());
    return ConeOfInfluence.implies(
        facts, Formula.and(Formula.le(Term.ZERO, cell.index()), Formula.lt(cell.index(), length)));
  }

  private static boolean rests(Symbol symbol, Predicate<Symbol> tainted) {
    return tainted.test(symbol)
        || SymbolicValue.of(symbol).operands().stream()
            .anyMatch(operand -> operand.mentions(tainted));
  }
}
