package instdep.analysis.symbolic;

import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.SymbolicValue.Operator;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.IndexVariables;
import instdep.model.derived.OverflowPremise;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates the expressions of one procedure. */
final class ExpressionEvaluator {
  private static final Pattern COMPARISON =
      Pattern.compile("(java\\.lang\\.)?(Integer|Long|Short|Byte|Character)\\.compare(\\(.*)?");

  private final SymbolTable table;
  private final TermArithmetic arithmetic;
  private final IndexVariables indexVariables;
  private final @Nullable Value[] values;
  private int time = 1;
  private boolean inLoopTest;
  private boolean distrustsSums;
  private boolean widensExactly;

  /**
   * The sums in the test at hand that are taken not to overflow because their operands are indices.
   */
  private final List<Term> trustedSums = new ArrayList<>();

  ExpressionEvaluator(SymbolTable table, Procedure procedure, IndexVariables indexVariables) {
    this.table = table;
    this.arithmetic = new TermArithmetic(table);
    this.indexVariables = indexVariables;
    this.values = new Value[procedure.variableCount()];
  }

  /** Advances the clock, and returns the new time. */
  int tick() {
    return ++time;
  }

  void bind(Var variable, Value value) {
    values[variable.id()] = value;
  }

  List<@Nullable Value> values() {
    return Arrays.asList(values);
  }

  Value unknown(Var variable) {
    return unknown(variable.displayName(), variable);
  }

  private Value unknown(String name, Expr expression) {
    PointsToSet pointsToSet =
        expression.type().isReference() ? table.heap().pointsToSet(expression) : PointsToSet.NONE;
    return table.unknown(name, expression.type(), pointsToSet, tick());
  }

  Ref ref(Expr expression) {
    return value(expression) instanceof Ref reference ? reference : boxed(expression);
  }

  /** An immutable object, which is as good as a new one. */
  private Ref boxed(Expr expression) {
    return table.reference(
        Ref.Fresh.SOME,
        "a value",
        expression.type().isReference() ? expression.type() : Type.OBJECT,
        PointsToSet.NONE,
        tick());
  }

  Term term(Expr expression) {
    Value value = value(expression);
    return value instanceof Value.Scalar scalar
        ? scalar.term()
        : arithmetic.opaque("unbox", Type.Primitive.LONG, table.address((Ref) value));
  }

  /** The value, converted if it is a reference and the type is not, or the other way round. */
  Value value(Expr expression, Type wanted) {
    return wanted.isReference() ? ref(expression) : new Value.Scalar(term(expression));
  }

  Value value(Expr expression) {
    if (expression instanceof Var variable) {
      Value value = values[variable.id()];
      return value != null ? value : unknown(variable);
    }
    if (expression instanceof Expr.Unknown) {
      return unknown("an unknown value", expression);
    }
    if (expression.type().isReference()) {
      return reference(expression);
    }
    if (expression instanceof Expr.Unset) {
      return new Value.Scalar(arithmetic.opaque("unset", expression.type()));
    }
    return new Value.Scalar(
        expression.type() == Type.Primitive.BOOLEAN
            ? arithmetic.truthValue(truth(expression))
            : number(expression));
  }

  private Ref reference(Expr expression) {
    if (expression instanceof Expr.Null || expression instanceof Expr.Unset) {
      return Ref.NULL;
    }
    if (expression instanceof Expr.Cast cast && cast.operand().type().isReference()) {
      return ref(cast.operand());
    }
    if (expression instanceof Expr.Select select) {
      return table.choice(
          List.of(ref(select.whenTrue()), ref(select.whenFalse())),
          () -> {
            Formula condition = truth(select.condition());
            return List.of(condition, condition.not());
          },
          (Ref) unknown("one of two objects", select));
    }
    return expression instanceof Expr.Cast || expression instanceof Expr.Apply
        ? boxed(expression)
        : (Ref) unknown("an unknown value", expression);
  }

  private Term number(Expr expression) {
    Type type = expression.type();
    if (expression instanceof Expr.Int constant) {
      boolean huge = constant.value() > 1L << 40 || constant.value() < -(1L << 40);
      return huge ? arithmetic.opaque(constant.value() + "L", type) : Term.of(constant.value());
    }
    if (expression instanceof Expr.Length length) {
      return table.length(ref(length.array()));
    }
    if (expression instanceof Expr.Select select) {
      return arithmetic.choose(
          truth(select.condition()), term(select.whenTrue()), term(select.whenFalse()), type);
    }
    if (!type.isIntegral()
        || !expression.operands().stream().allMatch(operand -> operand.type().isIntegral())) {
      return opaque(expression);
    }
    if (expression instanceof Expr.Cast cast
        && type instanceof Type.Primitive to
        && cast.operand().type() instanceof Type.Primitive from) {
      Term operand = operand(cast.operand(), type);
      return to.min() <= from.min() && from.max() <= to.max()
          ? operand
          : arithmetic.apply(Operator.NARROW, type, operand);
    }
    if (expression instanceof Expr.Unary unary) {
      Term operand = term(unary.operand());
      Term negated = arithmetic.add(Term.ZERO, operand, -1, type);
      return switch (unary.op()) {
        case NEGATE -> negated;
        case COMPLEMENT -> negated.plus(-1);
        // The absolute value of the least integer is negative.
        case ABS ->
            isExact(unary.operand(), operand) && !operand.mentions(ConeOfInfluence::readsElement)
                ? arithmetic.apply(Operator.MAX, type, operand, negated)
                : arithmetic.opaque("Math.abs", type, operand);
        case NOT -> opaque(unary);
      };
    }
    if (expression instanceof Expr.Apply apply
        && apply.operands().size() == 2
        && COMPARISON.matcher(apply.function()).matches()) {
      return arithmetic.apply(
          Operator.COMPARE, type, exact(apply.operands().get(0)), exact(apply.operands().get(1)));
    }
    return expression instanceof Expr.Binary binary ? binary(binary) : opaque(expression);
  }

  private Term binary(Expr.Binary binary) {
    Type type = binary.type();
    Term a = operand(binary.left(), type);
    Term b = operand(binary.right(), type);
    return switch (binary.op()) {
      case ADD -> arithmetic.add(a, b, 1, type);
      case SUB -> arithmetic.add(a, b, -1, type);
      case MUL -> arithmetic.multiply(a, b, type);
      case DIV -> arithmetic.apply(Operator.DIVIDE, type, a, b);
      case REM -> arithmetic.remainder(a, b, type);
      case SHL, SHR -> arithmetic.shift(binary.op(), a, b, type);
      // Halving a negative sum of bounds without its sign counts as the overflow that it undoes.
      case USHR ->
          arithmetic.shift(
              b.equals(Term.ONE) && a.size() > 1 ? Expr.Binary.Op.SHR : binary.op(), a, b, type);
      case AND -> arithmetic.mask(a, b, type);
      case OR, XOR -> arithmetic.lowBits(binary.op(), a, b, type);
      case MIN -> arithmetic.apply(Operator.MIN, type, a, b);
      case MAX -> arithmetic.apply(Operator.MAX, type, a, b);
      default -> arithmetic.opaque(binary.op().name(), type, a, b);
    };
  }

  private Term opaque(Expr expression) {
    String function =
        expression instanceof Expr.Apply apply
            ? apply.function()
            : expression instanceof Expr.Binary binary
                ? binary.op().name()
                : expression instanceof Expr.Unary unary
                    ? unary.op().name()
                    : expression instanceof Expr.InstanceOf test
                        ? "instanceof " + test.tested()
                        : "cast";
    Term[] operands =
        expression.operands().stream()
            .map(this::value)
            .map(
                operand ->
                    operand instanceof Ref reference
                        ? table.address(reference)
                        : ((Value.Scalar) operand).term())
            .toArray(Term[]::new);
    return arithmetic.opaque(function, expression.type(), operands);
  }

  /**
   * The condition of a branch. A loop's test bounds the loop, so its arithmetic does not overflow.
   * Another that goes one way only unless a sum overflows is there to find that overflow.
   */
  Formula test(Stmt.If branch, PathCondition facts) {
    inLoopTest = OverflowPremise.isLoopTest(branch);
    trustedSums.clear();
    Formula test = truth(branch.condition());
    inLoopTest = false;
    if (!trustedSums.isEmpty() && isDecided(test, facts)) {
      distrustsSums = true;
      test = truth(branch.condition());
      distrustsSums = false;
    }
    return test;
  }

  private boolean isDecided(Formula test, PathCondition facts) {
    List<Formula> known = ConeOfInfluence.slice(facts.guards(), trustedSums);
    return ConeOfInfluence.implies(known, test) || ConeOfInfluence.implies(known, test.not());
  }

  /**
   * The value that a variable gets. Unless it is an index, an {@code int} sum that is widened on
   * the way differs from the same sum of {@code long}s.
   */
  Value assigned(Var variable, Expr expression) {
    if (variable.type() != Type.Primitive.LONG || indexVariables.contains(variable)) {
      return value(expression, variable.type());
    }
    return new Value.Scalar(widened(expression));
  }

  /** The term of a {@code long}, in which each narrower operand is {@linkplain #exact exact}. */
  private Term widened(Expr expression) {
    boolean outer = widensExactly;
    widensExactly = true;
    Term term = operand(expression, Type.Primitive.LONG);
    widensExactly = outer;
    return term;
  }

  private Term operand(Expr operand, Type result) {
    return widensExactly && result == Type.Primitive.LONG && operand.type() == Type.Primitive.INT
        ? exact(operand)
        : term(operand);
  }

  private Formula truth(Expr expression) {
    if (expression instanceof Expr.Bool constant) {
      return constant.value() ? Formula.TRUE : Formula.FALSE;
    }
    if (expression instanceof Expr.Unary unary && unary.op() == Expr.Unary.Op.NOT) {
      return truth(unary.operand()).not();
    }
    Formula result;
    if (expression instanceof Expr.Select select) {
      Formula condition = truth(select.condition());
      result =
          Formula.or(
              Formula.and(condition, truth(select.whenTrue())),
              Formula.and(condition.not(), truth(select.whenFalse())));
    } else if (expression instanceof Expr.Binary binary) {
      result =
          binary.left().type() == Type.Primitive.BOOLEAN ? connective(binary) : comparison(binary);
    } else {
      boolean named =
          expression instanceof Var
              || expression instanceof Expr.Unknown
              || expression instanceof Expr.Unset;
      result = TermArithmetic.truth(named ? term(expression) : opaque(expression));
    }
    return result.size() <= 24
        ? result
        : TermArithmetic.truth(
            ((Value.Scalar)
                    table.unknown("a long test", Type.Primitive.BOOLEAN, PointsToSet.NONE, tick()))
                .term());
  }

  private Formula connective(Expr.Binary binary) {
    Formula a = truth(binary.left());
    Formula b = truth(binary.right());
    return switch (binary.op()) {
      case AND, AND_THEN -> Formula.and(a, b);
      case OR, OR_ELSE -> Formula.or(a, b);
      case EQ -> Formula.or(Formula.and(a, b), Formula.and(a.not(), b.not()));
      default -> Formula.or(Formula.and(a, b.not()), Formula.and(a.not(), b));
    };
  }

  private Formula comparison(Expr.Binary binary) {
    Expr left = binary.left();
    Expr right = binary.right();
    Term a;
    Term b;
    if (left.type().isReference()
        && right.type().isReference()
        && (binary.op() == Expr.Binary.Op.EQ || binary.op() == Expr.Binary.Op.NE)) {
      a = table.address(ref(left));
      b = table.address(ref(right));
    } else if (left.type().isIntegral() && right.type().isIntegral()) {
      a = exact(left);
      b = exact(right);
      // x + y < x says nothing new of y: it asks whether the sum wraps around.
      if (!inLoopTest && (isSumWith(a, b) || isSumWith(b, a))) {
        return TermArithmetic.truth(opaque(binary));
      }
    } else {
      return TermArithmetic.truth(opaque(binary));
    }
    return switch (binary.op()) {
      case EQ -> Formula.eq(a, b);
      case NE -> Formula.ne(a, b);
      case LT -> Formula.lt(a, b);
      case LE -> Formula.le(a, b);
      case GT -> Formula.lt(b, a);
      case GE -> Formula.le(b, a);
      default -> TermArithmetic.truth(opaque(binary));
    };
  }

  /** Whether the first is the second, which is no constant, plus other things. */
  private static boolean isSumWith(Term sum, Term part) {
    Symbol symbol = part.asSymbol();
    return symbol != null && sum.size() > 1 && sum.coefficient(symbol) == 1;
  }

  /** The value of an integer, opaque if computing it may overflow. */
  Term exact(Expr expression) {
    Term term = term(expression);
    if (inLoopTest || isTame(term)) {
      return term;
    }
    if (indexVariables.covers(expression) && !(distrustsSums && isSum(term))) {
      if (isSum(term)) {
        trustedSums.add(term);
      }
      return term;
    }
    return arithmetic.opaque(
        "",
        expression.type(),
        expression.type() == Type.Primitive.LONG ? widened(expression) : term);
  }

  /** Whether the term adds a positive amount to a quantity, or has two with one sign. */
  private static boolean isSum(Term term) {
    long positive =
        IntStream.range(0, term.size()).mapToLong(term::coefficient).filter(c -> c > 0).sum();
    return positive > 1 || (positive == 1 && term.size() == 1 && term.constant() > 0);
  }

  private boolean isExact(Expr expression, Term term) {
    return indexVariables.covers(expression) || isTame(term);
  }

  /** Whether the term is a constant, or a value that no arithmetic has had a chance to wrap. */
  static boolean isTame(Term term) {
    boolean simple = term.isConstant() || term.asSymbol() != null;
    return simple
        && !term.mentions(
            symbol -> {
              SymbolicValue quantity = SymbolicValue.of(symbol);
              if (quantity.definition() instanceof SymbolicValue.Operation operation) {
                return operation.operator() != Operator.OPAQUE
                    && !operation.operands().stream().allMatch(ExpressionEvaluator::isTame);
              }
              if (quantity.definition() instanceof SymbolicValue.Choice choice) {
                return !isTame(choice.whenTrue()) || !isTame(choice.whenFalse());
              }
              return quantity.definition() == SymbolicValue.Free.COUNTER
                  || quantity.definition() instanceof SymbolicValue.Carried;
            });
  }
}
