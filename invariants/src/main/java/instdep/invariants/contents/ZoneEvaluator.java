package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.invariants.InvariantBudgets;
import instdep.model.Expr;
import instdep.model.Type;
import instdep.model.Var;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Evaluates expressions and assumes conditions. Each method uses up the state that it is given. */
final class ZoneEvaluator {

  /** The values of some expressions on some paths. */
  record Outcome(ContentState state, List<Term> values) {
    Term value() {
      return values.get(0);
    }
  }

  private final Heap heap;
  private final Predicate<Expr> isTracked;

  ZoneEvaluator(Heap heap, Predicate<Expr> isTracked) {
    this.heap = heap;
    this.isTracked = isTracked;
  }

  /** Whether values of the type are terms. Booleans are 0 and 1. */
  static boolean isNumber(Type type) {
    return type.isIntegral() || type == Type.Primitive.BOOLEAN;
  }

  Ref newRef(Expr value, boolean allocated) {
    return new Ref(
        value.type(),
        heap.pointsToSet(value),
        Ref.holdsIntegers(value.type()) && isTracked.test(value),
        allocated);
  }

  Ref ref(ContentState state, Expr value) {
    if (value instanceof Var variable) {
      return state.refs.computeIfAbsent(variable, key -> newRef(variable, false));
    }
    return value instanceof Expr.Cast cast
            && !(cast.type() instanceof Type.Array)
            && cast.operand().type() instanceof Type.Named
        ? ref(state, cast.operand())
        : newRef(value, false);
  }

  List<Outcome> evaluate(ContentState state, Expr value, boolean trusted) {
    return choices(value) > InvariantBudgets.CHOICES
        ? unknown(state, value)
        : value(state, value, trusted);
  }

  /** Evaluates integer expressions in order. */
  List<Outcome> evaluate(ContentState state, List<Expr> values, boolean trusted) {
    List<Outcome> outcomes = List.of(new Outcome(state, List.of()));
    for (Expr value : values) {
      boolean crowded = outcomes.size() > InvariantBudgets.CHOICES;
      outcomes =
          then(
              outcomes,
              sofar ->
                  (crowded && choices(value) > 0
                          ? unknown(sofar.state, value)
                          : evaluate(sofar.state, value, trusted))
                      .stream()
                          .map(
                              next ->
                                  new Outcome(
                                      next.state,
                                      Stream.concat(sofar.values.stream(), next.values.stream())
                                          .toList()))
                          .toList());
    }
    return outcomes;
  }

  private static int choices(Expr value) {
    boolean splits =
        value instanceof Expr.Select
            || (value instanceof Expr.Unary unary && unary.op() == Expr.Unary.Op.ABS)
            || (value instanceof Expr.Binary binary
                && (value.type() == Type.Primitive.BOOLEAN
                    ? binary.left().type() == Type.Primitive.BOOLEAN
                    : binary.op() == Expr.Binary.Op.MIN || binary.op() == Expr.Binary.Op.MAX));
    return value.operands().stream().mapToInt(ZoneEvaluator::choices).sum() + (splits ? 1 : 0);
  }

  private static <A, B> List<B> then(List<A> cases, Function<A, List<B>> next) {
    List<B> all = new ArrayList<>();
    cases.forEach(each -> all.addAll(next.apply(each)));
    return all;
  }

  private static List<Outcome> just(ContentState state, Term value) {
    return state.isReachable() ? List.of(new Outcome(state, List.of(value))) : List.of();
  }

  private static List<Outcome> unknown(ContentState state, Expr value) {
    return just(state, Term.of(state.unknown(value.type())));
  }

  private List<Outcome> value(ContentState state, Expr value, boolean trusted) {
    if (value instanceof Expr.Int constant
        && constant.value() > -Zone.LIMIT / 4
        && constant.value() < Zone.LIMIT / 4) {
      return just(state, Term.of(constant.value()));
    }
    if (value instanceof Expr.Bool constant) {
      return just(state, constant.value() ? Term.ONE : Term.ZERO);
    }
    if (!(value.type() instanceof Type.Primitive type) || !isNumber(type)) {
      return unknown(state, value);
    }
    if (value instanceof Var variable) {
      return just(
          state, state.numbers.computeIfAbsent(variable, key -> Term.of(state.unknown(type))));
    }
    if (value instanceof Expr.Length length) {
      return just(state, state.length(ref(state, length.array())).term());
    }
    if (value instanceof Expr.Select select) {
      return choose(
          state,
          select.condition(),
          yes -> value(yes, select.whenTrue(), trusted),
          no -> value(no, select.whenFalse(), trusted));
    }
    if (type == Type.Primitive.BOOLEAN) {
      return isInformative(value)
          ? choose(state, value, yes -> just(yes, Term.ONE), no -> just(no, Term.ZERO))
          : unknown(state, value);
    }
    if (value instanceof Expr.Unknown
        || value instanceof Expr.Apply
        || value.operands().isEmpty()
        || !value.operands().stream().allMatch(operand -> operand.type().isIntegral())) {
      return unknown(state, value);
    }
    return then(
        evaluate(state, value.operands(), trusted),
        operands -> operate(value, type, operands, trusted));
  }

  private List<Outcome> choose(
      ContentState state,
      Expr condition,
      Function<ContentState, List<Outcome>> yes,
      Function<ContentState, List<Outcome>> no) {
    List<Outcome> both = then(assume(new ContentState(state), condition, true, false), yes);
    both.addAll(then(assume(state, condition, false, false), no));
    return both;
  }

  private static List<Outcome> operate(
      Expr value, Type.Primitive type, Outcome operands, boolean trusted) {
    ContentState state = operands.state;
    Term first = operands.value();
    Function<ContentState, ZoneArithmetic> arithmetic =
        each -> new ZoneArithmetic(each, type, trusted && type.bits() >= Integer.SIZE);
    if (value instanceof Expr.Binary binary) {
      Term second = operands.values.get(1);
      return switch (binary.op()) {
        case MIN -> select(state, first, second, each -> first, each -> second);
        case MAX -> select(state, first, second, each -> second, each -> first);
        default -> just(state, arithmetic.apply(state).apply(binary.op(), first, second));
      };
    }
    if (value instanceof Expr.Unary unary) {
      return switch (unary.op()) {
        case ABS ->
            select(
                state,
                Term.ZERO,
                first,
                each -> first,
                each -> arithmetic.apply(each).negate(first));
        case NEGATE -> just(state, arithmetic.apply(state).negate(first));
        case COMPLEMENT, NOT -> just(state, first.negate().plus(-1));
      };
    }
    boolean widens = value.operands().get(0).type() == type || type == Type.Primitive.LONG;
    return just(state, widens ? first : arithmetic.apply(state).narrow(first));
  }

  /** One value where {@code a <= b}, and another elsewhere. */
  private static List<Outcome> select(
      ContentState state,
      Term a,
      Term b,
      Function<ContentState, Term> yes,
      Function<ContentState, Term> no) {
    List<Outcome> both =
        then(requireAtMost(new ContentState(state), a, b), each -> just(each, yes.apply(each)));
    both.addAll(then(requireAtMost(state, b.plus(1), a), each -> just(each, no.apply(each))));
    return both;
  }

  /** Whether a condition says anything about integers. */
  private static boolean isInformative(Expr condition) {
    if (condition instanceof Expr.Binary
        || condition instanceof Expr.Unary
        || condition instanceof Expr.Select) {
      return condition.operands().stream()
          .anyMatch(
              operand ->
                  operand.type().isIntegral()
                      || (operand.type() == Type.Primitive.BOOLEAN && isInformative(operand)));
    }
    return condition instanceof Var || condition instanceof Expr.Bool;
  }

  /** The paths on which a condition has the given truth. */
  List<ContentState> assume(ContentState state, Expr condition, boolean truth, boolean trusted) {
    if (condition.type() != Type.Primitive.BOOLEAN
        || !isInformative(condition)
        || choices(condition) > InvariantBudgets.CHOICES) {
      return List.of(state);
    }
    if (condition instanceof Expr.Unary negation) {
      return assume(state, negation.operand(), !truth, trusted);
    }
    if (!(condition instanceof Expr.Binary binary)) {
      return then(
          value(state, condition, false),
          outcome ->
              compare(
                  outcome.state,
                  truth ? Expr.Binary.Op.GT : Expr.Binary.Op.LE,
                  outcome.value(),
                  Term.ZERO));
    }
    boolean conjunction =
        binary.op() == Expr.Binary.Op.AND || binary.op() == Expr.Binary.Op.AND_THEN;
    if (conjunction || binary.op() == Expr.Binary.Op.OR || binary.op() == Expr.Binary.Op.OR_ELSE) {
      List<ContentState> paths =
          new ArrayList<>(
              conjunction == truth
                  ? List.of()
                  : assume(new ContentState(state), binary.left(), truth, trusted));
      paths.addAll(
          then(
              assume(state, binary.left(), conjunction, trusted),
              each -> assume(each, binary.right(), truth, trusted)));
      return paths;
    }
    if (!isNumber(binary.left().type()) || !isNumber(binary.right().type())) {
      return List.of(state);
    }
    return then(
        evaluate(state, binary.operands(), trusted),
        sides ->
            compare(
                sides.state,
                truth ? binary.op() : opposite(binary.op()),
                sides.value(),
                sides.values.get(1)));
  }

  private static Expr.Binary.Op opposite(Expr.Binary.Op op) {
    return switch (op) {
      case LT -> Expr.Binary.Op.GE;
      case LE -> Expr.Binary.Op.GT;
      case GT -> Expr.Binary.Op.LE;
      case GE -> Expr.Binary.Op.LT;
      case EQ -> Expr.Binary.Op.NE;
      default -> Expr.Binary.Op.EQ;
    };
  }

  private static List<ContentState> compare(ContentState state, Expr.Binary.Op op, Term a, Term b) {
    return switch (op) {
      case LT -> requireAtMost(state, a.plus(1), b);
      case LE -> requireAtMost(state, a, b);
      case GT -> requireAtMost(state, b.plus(1), a);
      case GE -> requireAtMost(state, b, a);
      case EQ -> then(requireAtMost(state, a, b), each -> requireAtMost(each, b, a));
      default ->
          Stream.concat(
                  requireAtMost(new ContentState(state), a.plus(1), b).stream(),
                  requireAtMost(state, b.plus(1), a).stream())
              .toList();
    };
  }

  private static List<ContentState> requireAtMost(ContentState state, Term a, Term b) {
    if ((a.isConstant() || b.isConstant()) && Linear.typedRange(state.zone, a.minus(b)).min() > 0) {
      return List.of();
    }
    state.zone.requireAtMost(state.point(a), state.point(b));
    if (OffsetScalar.of(a) == null || OffsetScalar.of(b) == null) {
      Linear.requireNonPositive(state.zone, a.minus(b));
    }
    state.boundNamedTerms();
    state.refresh();
    return state.isReachable() ? List.of(state) : List.of();
  }
}
