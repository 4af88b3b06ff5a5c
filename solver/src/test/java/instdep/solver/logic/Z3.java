package instdep.solver.logic;

import com.microsoft.z3.ArithExpr;
import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.IntSort;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Z3 as an oracle for integer formulas, products included. */
final class Z3 implements AutoCloseable {
  /** The budget of one check, in Z3's own steps. */
  private static final int RLIMIT = 100_000;

  private final Context context = new Context();
  private final Solver solver = context.mkSimpleSolver();
  private final Map<Symbol, ArithExpr<IntSort>> unknowns = new HashMap<>();

  Z3() {
    Params parameters = context.mkParams();
    parameters.add("rlimit", RLIMIT);
    solver.setParameters(parameters);
  }

  Status check(List<Formula> formulas) {
    solver.push();
    solver.add(translate(formulas));
    Status status = solver.check();
    solver.pop();
    return status;
  }

  @Override
  public void close() {
    context.close();
  }

  private BoolExpr[] translate(List<Formula> formulas) {
    return formulas.stream().map(this::translate).toArray(BoolExpr[]::new);
  }

  private BoolExpr translate(Formula formula) {
    if (formula instanceof Formula.Atom atom) {
      ArithExpr<IntSort> term = translate(atom.term());
      return switch (atom.relation()) {
        case NON_NEGATIVE -> context.mkGe(term, context.mkInt(0));
        case ZERO -> context.mkEq(term, context.mkInt(0));
        case NON_ZERO -> context.mkNot(context.mkEq(term, context.mkInt(0)));
      };
    }
    return formula instanceof Formula.Or or
        ? context.mkOr(translate(or.parts()))
        : context.mkAnd(translate(formula.conjuncts()));
  }

  private ArithExpr<IntSort> translate(Term term) {
    ArithExpr<IntSort> sum = context.mkInt(term.constant());
    for (int i = 0; i < term.size(); i++) {
      ArithExpr<IntSort> product = context.mkInt(term.coefficient(i));
      for (Symbol factor : term.monomial(i).factors()) {
        product =
            context.mkMul(
                product,
                unknowns.computeIfAbsent(factor, key -> context.mkIntConst("x" + unknowns.size())));
      }
      sum = context.mkAdd(sum, product);
    }
    return sum;
  }
}
