package instdep.dependence.update;

import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Value;
import instdep.dependence.budget.Budgets;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the operators by which an expression combines the running value with other values. */
final class Algebra {

  private static final Map<String, Operator> FUNCTIONS =
      Map.of(
          "BigInteger.add", Operator.SUM,
          "BigInteger.subtract", Operator.SUM,
          "BigInteger.multiply", Operator.PRODUCT,
          "BigInteger.or", Operator.OR,
          "BigInteger.xor", Operator.XOR,
          "BigDecimal.add", Operator.SUM,
          "BigDecimal.subtract", Operator.SUM,
          "concat", Operator.APPEND);

  private final RunningValue running;
  private final Outline outline;
  private final Type type;

  Algebra(RunningValue running) {
    this.running = running;
    this.outline = running.outline;
    this.type = running.type;
  }

  static boolean hasOperators(Type type) {
    return !type.isReference()
        || type.equals(Type.STRING)
        || type.toString().startsWith("java.math.Big");
  }

  /** For an expression that depends on the running value, and that the statement evaluates. */
  Candidates of(Expr value, Stmt at) {
    if (value instanceof Var variable) {
      return running.tainted.carried(variable);
    }
    // Integer operators commute with cutting off high bits, as long as the accumulator's all stay.
    if (!Widths.fits(type, value.type()) || type.isIntegral() != value.type().isIntegral()) {
      return Candidates.NONE;
    }
    if (type == Type.Primitive.BOOLEAN
        || (value instanceof Expr.Select select && running.tainted.taints(select.condition()))) {
      return Selection.of(running, value, at);
    } else if (value instanceof Expr.Select select) {
      Boolean outcome = running.outcome(select.condition());
      return outcome != null
          ? of(outcome ? select.whenTrue() : select.whenFalse(), at)
          : of(select.whenTrue(), at).and(of(select.whenFalse(), at));
    } else if (value instanceof Expr.Cast cast) {
      return of(cast.operand(), at);
    } else if (value instanceof Expr.Binary binary) {
      return binary.op() == Expr.Binary.Op.REM ? modular(binary, at) : binary(binary, at);
    } else if (value instanceof Expr.Apply apply && apply.operands().size() == 2) {
      Operator operator = FUNCTIONS.get(apply.function());
      boolean commutes = operator != Operator.APPEND && !apply.function().endsWith("subtract");
      return operator == null || !apply.operands().stream().allMatch(this::isOperand)
          ? Candidates.NONE
          : step(operator, commutes, apply.operands().get(0), apply.operands().get(1), at);
    }
    return Candidates.NONE;
  }

  private boolean isOperand(Expr operand) {
    return type.equals(Type.STRING) || operand.type().equals(type);
  }

  private Candidates binary(Expr.Binary binary, Stmt at) {
    Operator operator =
        switch (binary.op()) {
          case ADD, SUB -> Operator.SUM;
          case MUL -> Operator.PRODUCT;
          case MIN -> Operator.MIN;
          case MAX -> Operator.MAX;
          case AND -> Operator.AND;
          case OR -> Operator.OR;
          case XOR -> Operator.XOR;
          default -> null;
        };
    Expr other = running.tainted.taints(binary.left()) ? binary.right() : binary.left();
    boolean orders = operator == Operator.MIN || operator == Operator.MAX;
    return operator == null || (orders && !Widths.holds(type, other))
        ? Candidates.NONE
        : step(operator, binary.op() != Expr.Binary.Op.SUB, binary.left(), binary.right(), at);
  }

  private Candidates step(Operator operator, boolean commutes, Expr left, Expr right, Stmt at) {
    boolean isLeft = running.tainted.taints(left);
    return isLeft == running.tainted.taints(right) || !(isLeft || commutes)
        ? Candidates.NONE
        : of(isLeft ? left : right, at).and(Candidates.of(operator));
  }

  /**
   * {@code (x + e) % m} and {@code x * e % m}, for a constant {@code m}. They are associative while
   * nothing is negative or overflows; the caller sees to it that {@code x} starts below {@code m}.
   */
  private Candidates modular(Expr.Binary remainder, Stmt at) {
    if (!(remainder.right() instanceof Expr.Int modulus)
        || modulus.value() < 2
        || !Widths.holds(type, modulus)
        || !(outline.definition(remainder.left()) instanceof Expr.Binary step)
        || !(step.type() instanceof Type.Primitive width)
        || (step.op() != Expr.Binary.Op.ADD && step.op() != Expr.Binary.Op.MUL)
        || running.tainted.taints(step.left()) == running.tainted.taints(step.right())) {
      return Candidates.NONE;
    }
    boolean isLeft = running.tainted.taints(step.left());
    long most = bound(isLeft ? step.right() : step.left(), at, 0);
    // The shares are combined in long arithmetic.
    long last = modulus.value() - 1;
    if (most < 0
        || apply(step.op(), last, most, width) < 0
        || apply(step.op(), last, last, Type.Primitive.LONG) < 0) {
      return Candidates.NONE;
    }
    Operator operator = step.op() == Expr.Binary.Op.ADD ? Operator.SUM : Operator.PRODUCT;
    return of(isLeft ? step.left() : step.right(), at)
        .and(new Candidates(Set.of(operator), modulus.value()));
  }

  /** The sum or product of two bounds; -1 if it passes the type's greatest value. */
  private static long apply(Expr.Binary.Op op, long a, long b, Type.Primitive type) {
    BigInteger first = BigInteger.valueOf(a);
    BigInteger second = BigInteger.valueOf(b);
    BigInteger result = op == Expr.Binary.Op.ADD ? first.add(second) : first.multiply(second);
    return result.compareTo(BigInteger.valueOf(type.max())) > 0 ? -1 : result.longValue();
  }

  /** An upper bound of a value that is never negative; -1 if it may be. */
  long bound(Expr value, int depth) {
    return bound(value, outline.defUse.binder(value), depth);
  }

  /** An upper bound of a value that is never negative at the statement; -1 if it may be. */
  private long bound(Expr value, @Nullable Stmt at, int depth) {
    Expr plain = Widths.withoutWidening(value);
    if (depth > Budgets.DEFINITION_DEPTH
        || !(plain.type() instanceof Type.Primitive own)
        || !own.isIntegral()) {
      return -1;
    } else if (outline.defUse.binder(plain) instanceof Stmt.Let let) {
      return bound(let.value(), at, depth + 1);
    } else if (plain instanceof Expr.Int constant) {
      return Math.max(-1, constant.value());
    } else if (plain instanceof Expr.Binary binary) {
      long a = bound(binary.left(), at, depth + 1);
      long b = bound(binary.right(), at, depth + 1);
      return switch (binary.op()) {
        case AND -> a < 0 || b < 0 ? Math.max(a, b) : Math.min(a, b);
        case ADD, MUL -> a < 0 || b < 0 ? -1 : apply(binary.op(), a, b, own);
        case REM -> a < 0 || b < 0 ? -1 : Math.min(a, b);
        case DIV -> b < 0 ? -1 : a;
        case SHR, USHR -> a;
        default -> -1;
      };
    }
    return plain instanceof Expr.Length || own.min() == 0 || (at != null && isCounter(plain, at))
        ? own.max()
        : -1;
  }

  /**
   * Whether the value is a counter that ends its loop, so does not overflow, and is not negative in
   * any iteration that gets to the statement. That may be one which is left early.
   */
  private boolean isCounter(Expr value, Stmt at) {
    for (LoopSummary loop : outline.trace.loops()) {
      for (LoopSummary.Variable variable : loop.variables()) {
        if (variable.parameter().variable().equals(value)
            && variable.isInduction()
            && variable.current() instanceof Value.Scalar current) {
          List<Formula> facts = new ArrayList<>(loop.entry().facts().guards());
          boolean isTested = false;
          for (LoopSummary.Jump jump : loop.jumps()) {
            Stmt test = outline.position(jump.statement()).parent();
            if (jump.isLoopTest() && test != null) {
              isTested |= outline.uses((Var) value).stream().anyMatch(use -> use == test);
              if (outline.dominates(test, at) && !outline.contains(test, at)) {
                facts.add(jump.test().not());
              }
            }
          }
          facts.add(Formula.le(Term.ZERO, loop.counter()));
          return isTested && ConeOfInfluence.implies(facts, Formula.le(Term.ZERO, current.term()));
        }
      }
    }
    return false;
  }
}
