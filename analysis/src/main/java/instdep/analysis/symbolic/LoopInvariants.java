package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * Finds intervals, congruences and linear relations among the index variables of a procedure's
 * loops that have no closed form. The candidates come from the loops' own tests and initial values.
 */
final class LoopInvariants {

  private final Trace trace;
  private final Map<LoopSummary, List<Formula>> candidates = new LinkedHashMap<>();
  private final Map<LoopSummary, WatchedCell> watched = new HashMap<>();
  private final Set<Formula> hypothesis = new LinkedHashSet<>();

  private LoopInvariants(Trace trace) {
    this.trace = trace;
  }

  /** Adds the invariants to the trace's loops, and returns it with its hypothesis. */
  static Trace infer(Trace trace) {
    LoopInvariants inference = new LoopInvariants(trace);
    trace.loops().forEach(inference::propose);
    if (inference.candidates.isEmpty()) {
      return trace;
    }
    SentinelScans scans = new SentinelScans(trace);
    scans.startsInOrder().forEach(order -> order.forEachAtom(inference::require));
    inference.prove(Formula.TRUE, scans);
    Formula condition = Formula.and(inference.hypothesis);
    return trace.assuming(
        !condition.isTrue() && inference.prove(condition, scans) ? condition : Formula.TRUE);
  }

  /** The bounds of scans rest on the plain invariants, and further ones on those bounds. */
  private boolean prove(Formula condition, SentinelScans scans) {
    boolean any = prove(condition);
    if (scans.bound(condition)) {
      prove(condition);
      return true;
    }
    return any;
  }

  private static Term term(Value value) {
    return ((Value.Scalar) value).term();
  }

  private void propose(LoopSummary loop) {
    List<LoopSummary.Variable> indices =
        loop.variables().stream()
            .filter(
                variable ->
                    variable.parameter().variable().type().isIntegral()
                        && trace.indexVariables().contains(variable.parameter().variable())
                        && !(variable.parameter().initial() instanceof Expr.Unset))
            .toList();
    List<LoopSummary.Variable> open =
        indices.stream().filter(variable -> !variable.isInduction()).toList();
    if (loop.backEdge() == null
        || open.size() > AnalysisBudgets.LOOP_VARIABLES
        || candidates.size() >= AnalysisBudgets.LOOPS) {
      return;
    }
    open.forEach(variable -> loop.assume(wholeStrides(variable, loop)));
    Set<Formula> proposed = new LinkedHashSet<>();
    for (Formula guard : loop.guards()) {
      guard.forEachAtom(atom -> fromGuard(atom, loop, indices, open, proposed));
    }
    for (LoopSummary.Variable variable : open) {
      Term value = term(variable.current());
      Term change = value.minus(term(variable.initial()));
      proposed.add(Formula.le(Term.ZERO, change));
      proposed.add(Formula.le(change, Term.ZERO));
      proposed.add(Formula.le(Term.ZERO, value));
      congruence(variable, change, proposed);
      for (LoopSummary.Variable other : indices) {
        if (!other.current().equals(variable.current())) {
          relate(variable, other, open, proposed);
        }
      }
    }
    for (LoopSummary.Variable variable : open) {
      for (Term input : trace.integerParameters()) {
        Houdini.around(term(variable.current()).minus(input), proposed);
      }
    }
    if (candidates.containsKey(loop.entry().loop())) {
      WatchedCell.of(loop, trace.table())
          .ifPresent(
              cell -> {
                watched.put(loop, cell);
                proposed.addAll(cell.candidates(loop));
              });
    }
    if (!proposed.isEmpty()) {
      candidates.put(loop, proposed.stream().limit(AnalysisBudgets.LOOP_CANDIDATES).toList());
    }
  }

  private void fromGuard(
      Formula.Atom atom,
      LoopSummary loop,
      List<LoopSummary.Variable> indices,
      List<LoopSummary.Variable> open,
      Set<Formula> proposed) {
    Term test = lift(atom.term(), loop.start() + 1);
    boolean overOpen =
        open.stream()
            .anyMatch(
                variable -> test.mentions(symbol -> symbol == term(variable.current()).asSymbol()));
    boolean overOwn =
        SymbolicValue.birth(test) == loop.start()
            && !test.mentions(
                symbol ->
                    SymbolicValue.of(symbol).birth() == loop.start()
                        && indices.stream()
                            .noneMatch(variable -> term(variable.current()).asSymbol() == symbol));
    if (overOwn
        && test.degree() == 1
        && (overOpen || atom.relation() != Formula.Relation.NON_NEGATIVE)) {
      Houdini.around(test, proposed);
      if (overOpen) {
        trace.loops().stream()
            .filter(inner -> loop.contains(inner.start()))
            .flatMap(inner -> inner.jumps().stream())
            .filter(LoopSummary.Jump::isLoopTest)
            .forEach(jump -> jump.test().not().forEachAtom(this::suppose));
        trace.loops().stream()
            .filter(inner -> inner != loop && loop.contains(inner.start()))
            .forEach(this::supposeApproach);
      }
    }
  }

  /** A scan that stops when it equals its bound must start on the side from which it meets it. */
  private void supposeApproach(LoopSummary scan) {
    for (LoopSummary.Jump jump : scan.jumps()) {
      if (jump.test() instanceof Formula.Atom end && end.relation() == Formula.Relation.ZERO) {
        long step =
            new HeapView(trace.table())
                .term(end.term())
                .coefficient(Objects.requireNonNull(scan.counter().asSymbol()));
        if (Math.abs(step) == 1) {
          Formula.le(end.term().times(step), Term.ZERO).forEachAtom(this::require);
        }
      }
    }
  }

  /** A scan that starts with its bounds in order, if only just, keeps them so. */
  private void suppose(Formula.Atom bound) {
    if (bound.relation() == Formula.Relation.NON_NEGATIVE) {
      Formula.le(Term.of(-1), bound.term()).forEachAtom(this::require);
    }
  }

  /** Adds to the hypothesis that the bound holds as the loops start. */
  private void require(Formula.Atom bound) {
    Term initially = lift(bound.term(), 1);
    if (bound.relation() == Formula.Relation.NON_NEGATIVE
        && SymbolicValue.birth(initially) == 0
        && !initially.isConstant()
        && hypothesis.size() < 4) {
      hypothesis.add(Formula.le(Term.ZERO, initially));
    }
  }

  /**
   * The term with the variables of the loops that start from some time on at their first values.
   */
  private static Term lift(Term term, int time) {
    return term.substitute(
        symbol ->
            SymbolicValue.of(symbol).birth() >= time
                    && SymbolicValue.of(symbol).definition()
                        instanceof SymbolicValue.Carried carried
                ? lift(carried.initial(), time)
                : null);
  }

  /** A variable whose steps vary, but are all multiples of one stride, stays in its column. */
  private Formula wholeStrides(LoopSummary.Variable variable, LoopSummary loop) {
    Term value = term(variable.current());
    Term step = new HeapView(trace.table()).term(term(variable.next())).minus(value);
    for (Symbol stride : step.degree() == 2 ? step.monomial(0).factors() : List.<Symbol>of()) {
      if (SymbolicValue.of(stride).birth() < loop.start()
          && step.dividedBy(Term.of(stride)) != null) {
        Term rows =
            Term.of(
                trace
                    .table()
                    .quantity(
                        "rows", SymbolicValue.Free.APPROXIMATE, Type.Primitive.INT, loop.start()));
        return Formula.eq(value, term(variable.initial()).plus(rows.times(Term.of(stride))));
      }
    }
    return Formula.TRUE;
  }

  /** A variable that is doubled or moved in even steps keeps its parity. */
  private void congruence(LoopSummary.Variable variable, Term change, Set<Formula> proposed) {
    Set<Long> steps = new TreeSet<>();
    Stmt.walk(
        trace.procedure().body(),
        statement -> {
          if (statement instanceof Stmt.Let let
              && Objects.equals(
                  let.result().declaration(), variable.parameter().variable().declaration())
              && let.value() instanceof Expr.Binary sum
              && (sum.op() == Expr.Binary.Op.ADD || sum.op() == Expr.Binary.Op.SUB)
              && sum.right() instanceof Expr.Int step) {
            steps.add(Math.abs(step.value()));
          }
        });
    long modulus =
        steps.stream()
            .map(BigInteger::valueOf)
            .reduce(BigInteger.ZERO, BigInteger::gcd)
            .longValue();
    if (modulus > 1 && modulus < 1 << 16) {
      proposed.add(
          Formula.eq(
              change,
              new TermArithmetic(trace.table())
                  .apply(
                      SymbolicValue.Operator.FLOOR_DIVIDE,
                      Type.Primitive.INT,
                      change,
                      Term.of(modulus))
                  .times(modulus)));
    }
  }

  private static void relate(
      LoopSummary.Variable variable,
      LoopSummary.Variable other,
      List<LoopSummary.Variable> open,
      Set<Formula> proposed) {
    Term change = term(variable.current()).minus(term(variable.initial()));
    Term otherChange = term(other.current()).minus(term(other.initial()));
    Houdini.around(term(variable.current()).minus(term(other.current())), proposed);
    proposed.add(Formula.le(change, otherChange));
    if (other.isInduction()) {
      proposed.add(Formula.le(otherChange, change));
      proposed.add(Formula.le(change.negate(), otherChange));
      // Two cursors that take turns advance together as one induction variable does.
      for (LoopSummary.Variable third : open.subList(0, open.indexOf(variable))) {
        Term thirdChange = term(third.current()).minus(term(third.initial()));
        for (Term together :
            List.of(
                change.plus(thirdChange), change.minus(thirdChange), thirdChange.minus(change))) {
          proposed.add(Formula.le(together, otherChange));
          proposed.add(Formula.le(otherChange, together));
        }
      }
    }
  }

  /** Proves what it can of the candidates under the condition; tells whether anything was. */
  private boolean prove(Formula condition) {
    Function<LoopSummary, List<Formula>> proved =
        Houdini.inductive(
            candidates,
            loop -> candidates.keySet().stream().filter(other -> related(loop, other)).toList(),
            (loop, current) -> {
              Function<LoopSummary, Formula> invariants =
                  other ->
                      Formula.and(
                          other.invariant(), Formula.and(Houdini.strongest(current.apply(other))));
              List<Formula> initially =
                  holding(loop, current.apply(loop), loop.entry(), condition, invariants, false);
              // Consecution may assume only what holds initially, which a later round will see to.
              return holding(
                  loop,
                  initially,
                  Objects.requireNonNull(loop.backEdge()),
                  condition,
                  other ->
                      other == loop
                          ? Formula.and(loop.invariant(), Formula.and(Houdini.strongest(initially)))
                          : invariants.apply(other),
                  true);
            });
    boolean any = false;
    Map<LoopSummary, List<Formula>> rest = new LinkedHashMap<>();
    for (Map.Entry<LoopSummary, List<Formula>> entry : candidates.entrySet()) {
      List<Formula> found = proved.apply(entry.getKey());
      any |= !found.isEmpty();
      entry.getKey().assume(Formula.or(condition.not(), Formula.and(Houdini.irredundant(found))));
      rest.put(
          entry.getKey(),
          entry.getValue().stream().filter(candidate -> !found.contains(candidate)).toList());
    }
    candidates.putAll(rest);
    return any;
  }

  /** Whether the other loop's invariant can be among the facts at this one's entry or back edge. */
  private static boolean related(LoopSummary loop, LoopSummary other) {
    return other.start() <= loop.start() || loop.contains(other.start());
  }

  private List<Formula> holding(
      LoopSummary loop,
      List<Formula> proposed,
      ProgramPoint point,
      Formula condition,
      Function<LoopSummary, Formula> invariants,
      boolean next) {
    if (proposed.isEmpty()) {
      return proposed;
    }
    Map<Symbol, Term> values = new LinkedHashMap<>();
    values.put(
        Objects.requireNonNull(loop.counter().asSymbol()),
        next ? loop.counter().plus(1) : Term.ZERO);
    for (LoopSummary.Variable variable : loop.variables()) {
      if (variable.current() instanceof Value.Scalar current
          && variable.parameter().variable().type().isIntegral()) {
        values.put(
            Objects.requireNonNull(current.term().asSymbol()),
            term(next ? variable.next() : variable.initial()));
      }
    }
    WatchedCell cell = watched.get(loop);
    if (cell != null) {
      values.put(cell.current(), next ? cell.next() : cell.before());
    }
    Translator step = new Substitution(trace.table(), values);
    List<Term> seeds = new ArrayList<>();
    proposed.forEach(
        candidate -> step.formula(candidate).forEachAtom(atom -> seeds.add(atom.term())));
    List<Formula> facts =
        new ArrayList<>(
            ConeOfInfluence.slice(point.facts().since(PathCondition.NONE, invariants), seeds));
    facts.add(condition);
    facts.add(cell != null && next ? cell.frame() : Formula.TRUE);
    return Houdini.implied(facts, proposed, step::formula);
  }
}
