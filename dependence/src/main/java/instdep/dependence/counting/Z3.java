package instdep.dependence.counting;

import com.microsoft.z3.ArithExpr;
import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.IntSort;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Linear integer arithmetic by Z3. Its native library loads when this class is first used. A
 * product of symbols is taken as one more unknown.
 */
final class Z3 {
  /** The budget of one question, in Z3's own steps. */
  private static final int RLIMIT = 400_000;

  private static final ThreadLocal<Context> CONTEXT = ThreadLocal.withInitial(Context::new);

  private final Context context = CONTEXT.get();
  private final Map<Term.Monomial, ArithExpr<IntSort>> unknowns = new HashMap<>();

  private Z3() {}

  /** True only if no integers satisfy the formulas; false on a platform that Z3 does not run on. */
  static boolean refutes(List<Formula> formulas) {
    try {
      return new Z3().check(formulas) == Status.UNSATISFIABLE;
    } catch (LinkageError e) {
      return false;
    }
  }

  private Status check(List<Formula> formulas) {
    Solver solver = context.mkSimpleSolver();
    Params parameters = context.mkParams();
    parameters.add("rlimit", RLIMIT);
    solver.setParameters(parameters);
    solver.add(translate(formulas));
    return solver.check();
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
      ArithExpr<IntSort> unknown =
          unknowns.computeIfAbsent(
              term.monomial(i), key -> context.mkIntConst("x" + unknowns.size()));
      sum = context.mkAdd(sum, context.mkMul(context.mkInt(term.coefficient(i)), unknown));
    }
    return sum;
  }
}
