package instdep.dependence.word;

import instdep.analysis.heap.Heap;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.OverflowPremise;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The expressions of one statement in one scope, as terms and formulas. Constants wrap around as in
 * Java. Other arithmetic is taken not to overflow, unless it has a large constant.
 */
record ExpressionTerms(WordScope scope, Stmt at) {
  private static final int MAX_DEGREE = 3;
  private static final int MAX_MONOMIALS = 16;

  Term term(Expr value) {
    Term known = known(value);
    return known != null ? known : unknown(value);
  }

  private Term unknown(Expr value) {
    return scope.unknown(
        value instanceof Expr.Binary binary ? binary.span().excerpt() : "?", at, value);
  }

  /** Null for what is not followed. */
  @Nullable Term known(Expr value) {
    if (value instanceof Var variable) {
      return scope.valueOf(variable);
    }
    if (value instanceof Expr.Int constant) {
      return constant.value() == (int) constant.value() ? Term.of(constant.value()) : null;
    }
    if (value instanceof Expr.Null) {
      return Term.ZERO;
    }
    if (value instanceof Expr.Cast cast) {
      return keepsValue(cast.operand().type(), cast.type()) ? known(cast.operand()) : null;
    }
    if (value instanceof Expr.Length length) {
      Heap heap = scope.table().analyses().heap();
      OptionalLong fixed = heap.length(heap.pointsToSet(length.array()));
      return fixed.isPresent()
          ? Term.of(fixed.getAsLong())
          : scope.table().apply("", new Application.Length(), List.of(term(length.array())));
    }
    if (!value.type().isIntegral()) {
      return null;
    }
    if (value instanceof Expr.Unary unary) {
      Term operand = term(unary.operand());
      Term first = Term.of(unary.op() == Expr.Unary.Op.COMPLEMENT ? -1 : 0);
      Term negated = apply(Expr.Binary.Op.SUB, first, operand, value.type());
      return unary.op() == Expr.Unary.Op.ABS && negated != null
          ? apply(Expr.Binary.Op.MAX, operand, negated, value.type())
          : negated;
    }
    return value instanceof Expr.Binary binary
        ? apply(binary.op(), term(binary.left()), term(binary.right()), value.type())
        : null;
  }

  private @Nullable Term apply(Expr.Binary.Op op, Term left, Term right, Type type) {
    Application.Operation operation = new Application.Operation(op, type == Type.Primitive.LONG);
    if (left.isConstant() && right.isConstant()) {
      return IntegerOperations.fold(operation, left, right);
    }
    boolean scales =
        op == Expr.Binary.Op.SHL
            && right.isConstant()
            && right.constant() >= 0
            && right.constant() < OverflowPremise.BITS;
    Term result =
        switch (op) {
          case ADD -> left.plus(right);
          case SUB -> left.minus(right);
          case MUL -> left.times(right);
          default ->
              scales
                  ? left.times(1L << right.constant())
                  : scope.table().apply("", operation, List.of(left, right));
        };
    return isTame(result) ? result : null;
  }

  /** Whether the term is small, and has no constant that may be meant to wrap around. */
  static boolean isTame(Term term) {
    if (term.isConstant()) {
      return term.constant() == (int) term.constant();
    }
    for (int i = 0; i < term.size(); i++) {
      if (OverflowPremise.isLarge(term.coefficient(i))) {
        return false;
      }
    }
    return !OverflowPremise.isLarge(term.constant())
        && term.degree() <= MAX_DEGREE
        && term.size() <= MAX_MONOMIALS;
  }

  private static boolean keepsValue(Type from, Type to) {
    if (from instanceof Type.Primitive a && to instanceof Type.Primitive b) {
      return a.isIntegral() && b.isIntegral() && b.min() <= a.min() && a.max() <= b.max();
    }
    return from.isReference() && to.isReference();
  }

  Formula truth(Expr value) {
    if (value instanceof Expr.Bool constant) {
      return constant.value() ? Formula.TRUE : Formula.FALSE;
    }
    if (value instanceof Var variable) {
      return scope.truthOf(variable);
    }
    if (value instanceof Expr.Unary unary && unary.op() == Expr.Unary.Op.NOT) {
      return truth(unary.operand()).not();
    }
    Formula known = null;
    if (value instanceof Expr.Binary binary) {
      known =
          switch (binary.op()) {
            case AND, AND_THEN -> Formula.and(truth(binary.left()), truth(binary.right()));
            case OR, OR_ELSE -> Formula.or(truth(binary.left()), truth(binary.right()));
            default -> comparison(binary);
          };
    }
    return known != null ? known : Formula.le(Term.ONE, unknown(value));
  }

  private @Nullable Formula comparison(Expr.Binary binary) {
    if (binary.left().type().isReference() && binary.right().type().isReference()) {
      Formula same = scope.table().test("==", List.of(term(binary.left()), term(binary.right())));
      return binary.op() == Expr.Binary.Op.EQ ? same : same.not();
    }
    if (!binary.left().type().isIntegral() || !binary.right().type().isIntegral()) {
      return null;
    }
    Term left = term(binary.left());
    Term right = term(binary.right());
    // The premise on overflow does not cover sums of data.
    boolean bound = at instanceof Stmt.If test && OverflowPremise.isLoopTest(test);
    if (!bound && (isSumOfData(left) || isSumOfData(right))) {
      return null;
    }
    return switch (binary.op()) {
      case EQ -> Formula.eq(left, right);
      case NE -> Formula.ne(left, right);
      case LT -> Formula.lt(left, right);
      case LE -> Formula.le(left, right);
      case GT -> Formula.lt(right, left);
      case GE -> Formula.le(right, left);
      default -> null;
    };
  }

  /** Whether the term is such a sum, or an operation on one: {@code abs(v)} negates {@code v}. */
  private static boolean isSumOfData(Term term) {
    if (Application.level(term) != Application.Level.OPAQUE) {
      return false;
    }
    return !(term.asSymbol() instanceof Application symbol)
        || (symbol.operator() instanceof Application.Operation
            && symbol.arguments().stream().anyMatch(ExpressionTerms::isSumOfData));
  }
}
