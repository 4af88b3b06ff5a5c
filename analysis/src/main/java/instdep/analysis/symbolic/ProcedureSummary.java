package instdep.analysis.symbolic;

import instdep.model.Type;
import instdep.model.derived.IndexVariables;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a call leaves behind, in the callee's terms.
 *
 * @param result the value returned: a term, or a reference if that is always the same one
 * @param ensures what holds of the inputs and the result on return
 * @param referenceSources where a returned reference may come from
 * @param stores the certain changes to memory, oldest first
 * @param storesOnly whether they are all that it changes in the objects that it is given
 * @param links where the references that it stores may come from, however it ends
 * @param linksOnReturn the same if it returns, and so has built no exception that leaves it
 * @param raised the exceptions that it or its callees build and throw
 * @param indexParameters the parameters that feed subscripts, loop bounds or recursion
 */
public record ProcedureSummary(
    @Nullable Value result,
    Formula ensures,
    ReferenceSources referenceSources,
    List<MemoryVersion.Change> stores,
    boolean storesOnly,
    StoredReferences links,
    StoredReferences linksOnReturn,
    Set<Type> raised,
    IntPredicate indexParameters) {
  /** Promises nothing. */
  static final ProcedureSummary UNKNOWN =
      new ProcedureSummary(
          null,
          Formula.TRUE,
          ReferenceSources.ANY,
          List.of(),
          false,
          StoredReferences.ANY,
          StoredReferences.ANY,
          Set.of(),
          index -> true);

  /** What a class initializer leaves where other classes can see it is not followed. */
  static final ProcedureSummary INITIALIZER =
      new ProcedureSummary(
          null,
          Formula.TRUE,
          ReferenceSources.NONE,
          List.of(),
          false,
          StoredReferences.NONE,
          StoredReferences.NONE,
          Set.of(),
          index -> false);

  /** Whether the result is a sum of small multiples of the parameters. */
  boolean returnsSumOfParameters() {
    if (!(result instanceof Value.Scalar scalar)) {
      return false;
    }
    Term sum = scalar.term();
    return !sum.isConstant()
        && !sum.mentions(
            symbol -> !(SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Parameter))
        && IntStream.range(0, sum.size())
            .allMatch(
                i ->
                    sum.monomial(i).degree() == 1
                        && Math.abs(sum.coefficient(i)) <= IndexVariables.SMALL);
  }
}
