package instdep.dependence.cascade;

import instdep.dependence.footprint.Origin;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.LoopRun;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Point;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.Translator;
import instdep.invariants.symbolic.Value;
import instdep.invariants.symbolic.View;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way to reach a statement, followed call by call: a family of instances with no approximation
 * but that of the facts.
 *
 * @param stack the activations, outermost first
 */
public record Sample(@Nullable Place place, List<Formula> condition, List<Step> stack) {
  private static final int MAX_FACTS = 48;

  /** An activation: where it stands, its loops' counters, and its integer variables. */
  record Step(Origin origin, List<Stmt.Loop> loops, List<Term> counters, Map<String, Term> values) {
    static Step at(Trace trace, Stmt statement, Point point) {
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
          point.loops().stream().map(LoopRun::loop).toList(),
          point.loops().stream().map(LoopRun::counter).toList(),
          values);
    }

    Step translate(Translator translator) {
      Map<String, Term> images = new LinkedHashMap<>();
      values.forEach((name, value) -> images.put(name, translator.term(value)));
      return new Step(origin, loops, counters.stream().map(translator::term).toList(), images);
    }
  }

  /** The instances of a statement of the procedure itself. */
  public static Sample at(Trace trace, Stmt statement, Point point, View view) {
    return new Sample(null, near(point), List.of(Step.at(trace, statement, point))).translate(view);
  }

  /** The facts at a point, but for those that lie far back in a long procedure. */
  static List<Formula> near(Point point) {
    List<Formula> facts = point.facts().formulas();
    return facts.subList(Math.max(0, facts.size() - MAX_FACTS), facts.size());
  }

  /**
   * The same instances under their last few linear tests alone, which is enough to pick a likely
   * one.
   */
  Sample linear() {
    List<Formula> simple =
        condition.stream()
            .filter(
                fact ->
                    fact.isFalse()
                        || (fact instanceof Formula.Atom atom
                            && atom.term().degree() == 1
                            && !atom.mentions(symbol -> Quantity.of(symbol).axiom().size() > 4)))
            .toList();
    return new Sample(
        place, simple.subList(Math.max(0, simple.size() - MAX_FACTS / 4), simple.size()), stack);
  }

  /** The same instances whether or not the tests on the way to them can pass. */
  public Sample unconditional() {
    return new Sample(place, List.of(), stack);
  }

  public Origin origin() {
    return stack.get(stack.size() - 1).origin();
  }

  public Sample translate(Translator translator) {
    return new Sample(
        place == null ? null : translator.place(place),
        translator.formulas(condition),
        stack.stream().map(step -> step.translate(translator)).toList());
  }

  /** These instances inside those of a call. */
  Sample under(Sample call) {
    return new Sample(
        place,
        Stream.concat(call.condition.stream(), condition.stream()).toList(),
        Stream.concat(call.stack.stream(), stack.stream()).toList());
  }
}
