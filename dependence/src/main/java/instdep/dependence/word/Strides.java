package instdep.dependence.word;

import instdep.automaton.Region;
import instdep.model.Expr;
import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Subscripts under a recursion whose stride changes, as in {@code f(at + stride, 2 * stride)}. Such
 * steps are no translations, but modulo the first stride they are: constant propagation on residues
 * shows that every subscript is the first {@code at} plus a multiple of the first {@code stride}.
 * Safe to call from several threads.
 */
public final class Strides {
  /**
   * The subscript is congruent to a sum of the call's arguments, modulo one of them.
   *
   * @param coefficients one for each argument
   */
  public record Congruence(int modulus, List<Long> coefficients, long constant) {}

  private record Question(Procedure target, Label access, Expr subscript) {}

  private final WordAnalyses analyses;
  private final Map<Question, List<Congruence>> known = new ConcurrentHashMap<>();

  Strides(WordAnalyses analyses) {
    this.analyses = analyses;
  }

  /** What holds of a subscript of an access in a procedure, at any depth below the target. */
  public List<Congruence> of(
      Procedure target, Procedure procedure, Stmt.Leaf access, Expr subscript) {
    return known.computeIfAbsent(
        new Question(target, access.label(), subscript),
        key -> {
          List<Congruence> all = new ArrayList<>();
          Optional<Region> region =
              analyses.automaton().between(List.of(target), procedure, analyses.heap()::targets);
          for (int i = 0; region.isPresent() && i < target.parameters().size(); i++) {
            if (target.parameters().get(i).type().isIntegral()) {
              new Residues(target, i)
                  .of(region.get(), procedure, access, subscript)
                  .ifPresent(all::add);
            }
          }
          return all;
        });
  }

  /** The residues of parameters modulo one parameter of the first activation. */
  private final class Residues {
    private final Applications table = new Applications(analyses, false);
    private final Procedure target;
    private final int index;
    private final List<Term> inputs;
    private final Map<Procedure, List<Optional<Term>>> residues = new HashMap<>();

    Residues(Procedure target, int index) {
      this.target = target;
      this.index = index;
      inputs = target.parameters().stream().map(own -> table.free(own.name())).toList();
    }

    Optional<Congruence> of(Region region, Procedure procedure, Stmt access, Expr subscript) {
      residues.put(target, inputs.stream().map(this::reduce).toList());
      Deque<Procedure> pending = new ArrayDeque<>(List.of(target));
      while (!pending.isEmpty()) {
        Procedure caller = pending.remove();
        WordScope activation = enter(caller);
        for (Stmt.Call call : analyses.heap().calls().callsIn(caller).toList()) {
          for (Procedure callee : analyses.heap().targets(call)) {
            if (region.contains(callee)
                && join(
                    callee, activation.around(call, WordScope::someIteration).call(call, callee))) {
              pending.add(callee);
            }
          }
        }
      }
      return !residues.containsKey(procedure)
          ? Optional.empty()
          : reduce(
                  enter(procedure).around(access, WordScope::someIteration).term(subscript, access))
              .map(
                  base ->
                      new Congruence(
                          index,
                          inputs.stream()
                              .map(
                                  input ->
                                      base.coefficient(Objects.requireNonNull(input.asSymbol())))
                              .toList(),
                          base.constant()));
    }

    private WordScope enter(Procedure procedure) {
      List<Term> arguments = new ArrayList<>();
      for (Optional<Term> residue : Objects.requireNonNull(residues.get(procedure))) {
        Term any = table.free("");
        arguments.add(residue.map(base -> base.plus(inputs.get(index).times(any))).orElse(any));
      }
      return WordScope.start(table, procedure, arguments);
    }

    /** Whether the activation brings the procedure's parameters a new residue. */
    private boolean join(Procedure procedure, WordScope activation) {
      List<Optional<Term>> before = residues.get(procedure);
      List<Optional<Term>> after = new ArrayList<>();
      for (Var parameter : procedure.parameters()) {
        Optional<Term> residue =
            parameter.type().isIntegral()
                ? reduce(activation.valueOf(parameter))
                : Optional.empty();
        after.add(
            before == null || before.get(after.size()).equals(residue)
                ? residue
                : Optional.empty());
      }
      residues.put(procedure, after);
      return !after.equals(before);
    }

    /** The term without its multiples of the modulus, if a sum of inputs is left. */
    private Optional<Term> reduce(Term term) {
      Symbol modulus = inputs.get(index).asSymbol();
      return Optional.of(term.substitute(symbol -> symbol == modulus ? Term.ZERO : null))
          .filter(
              rest ->
                  rest.degree() <= 1
                      && !rest.mentions(symbol -> !inputs.contains(Term.of(symbol))));
    }
  }
}
