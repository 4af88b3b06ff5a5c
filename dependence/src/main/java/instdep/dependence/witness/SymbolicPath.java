package instdep.dependence.witness;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Translator;
import instdep.analysis.symbolic.Value;
import instdep.dependence.summary.Origin;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way to reach a statement, followed call by call: a family of instances with no approximation
 * but that of the facts.
 *
 * @param stack the activations, outermost first
 */
record SymbolicPath(@Nullable AccessPath place, List<Formula> condition, List<Step> stack) {
  private static final int MAX_FACTS = 48;

  /** An activation: where it stands, its loops' counters, and its integer variables. */
  record Step(Origin origin, List<Stmt.Loop> loops, List<Term> counters, Map<String, Term> values) {
    static Step at(Trace trace, Stmt statement, ProgramPoint point) {
      List<LoopSummary> loops = point.loops();
      Map<String, Term> values = new LinkedHashMap<>();
      for (Var variable : point.scope()) {
        if (variable.type().isIntegral()
            && trace.value(variable) instanceof Value.Scalar scalar
            && (trace.indexVariables().contains(variable)
                || trace.procedure().parameters().contains(variable))) {
          values.put(variable.name(), scalar.term());
        }
      }
      return new Step(
          new Origin(trace.procedure(), statement),
          loops.stream().map(LoopSummary::loop).toList(),
          loops.stream().map(LoopSummary::counter).toList(),
          values);
    }

    Step translate(Translator translator) {
      Map<String, Term> images = new LinkedHashMap<>();
      values.forEach((name, value) -> images.put(name, translator.term(value)));
      return new Step(origin, loops, counters.stream().map(translator::term).toList(), images);
    }
  }

  /** The instances of a statement of the procedure itself. */
  static SymbolicPath at(Trace trace, Stmt statement, ProgramPoint point, HeapView view) {
    return new SymbolicPath(null, near(point), List.of(Step.at(trace, statement, point)))
        .translate(view);
  }

  /** The facts at a point, but for those that lie far back in a long procedure. */
  static List<Formula> near(ProgramPoint point) {
    List<Formula> facts = point.facts().formulas();
    return facts.subList(Math.max(0, facts.size() - MAX_FACTS), facts.size());
  }

  /**
   * The same instances under a few linear tests alone, which is enough to pick a likely one: the
   * last, and those on the variables that are shown.
   */
  SymbolicPath linear() {
    List<Formula> simple =
        condition.stream()
            .filter(
                fact ->
                    fact.isFalse()
                        || (fact instanceof Formula.Atom atom
                            && atom.term().degree() == 1
                            && !atom.mentions(
                                symbol -> SymbolicValue.of(symbol).axiom().size() > 4)))
            .toList();
    Set<Symbol> shown = new HashSet<>();
    stack.forEach(step -> step.values().values().forEach(value -> value.forEachSymbol(shown::add)));
    Set<Formula> kept =
        new LinkedHashSet<>(
            last(simple.stream().filter(fact -> fact.mentions(shown::contains)).toList()));
    kept.addAll(last(simple));
    return new SymbolicPath(place, List.copyOf(kept), stack);
  }

  private static List<Formula> last(List<Formula> facts) {
    return facts.subList(Math.max(0, facts.size() - MAX_FACTS / 4), facts.size());
  }

  /**
   * That each recursive call which computes new integer arguments does change one. With values that
   * it leaves as they are, such as -1 for {@code 2 * i + 1}, the recursion would hardly end.
   */
  List<Formula> progress() {
    List<Formula> moves = new ArrayList<>();
    for (int i = 1; i < stack.size(); i++) {
      Step caller = stack.get(i - 1);
      Step callee = stack.get(i);
      List<Formula> changes = new ArrayList<>();
      if (caller.origin().procedure().equals(callee.origin().procedure())) {
        for (Var parameter : callee.origin().procedure().parameters()) {
          Term before = caller.values().get(parameter.name());
          Term after = callee.values().get(parameter.name());
          if (before != null && after != null && !after.isConstant() && !before.equals(after)) {
            changes.add(Formula.ne(before, after));
          }
        }
      }
      if (!changes.isEmpty()) {
        moves.add(Formula.or(changes));
      }
    }
    return moves;
  }

  Origin origin() {
    return stack.get(stack.size() - 1).origin();
  }

  SymbolicPath translate(Translator translator) {
    return new SymbolicPath(
        place == null ? null : translator.place(place),
        translator.formulas(condition),
        stack.stream().map(step -> step.translate(translator)).toList());
  }

  /** These instances inside those of a call. */
  SymbolicPath under(SymbolicPath call) {
    return new SymbolicPath(
        place,
        Stream.concat(call.condition.stream(), condition.stream()).toList(),
        Stream.concat(call.stack.stream(), stack.stream()).toList());
  }
}
