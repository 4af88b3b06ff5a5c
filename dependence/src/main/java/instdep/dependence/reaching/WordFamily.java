package instdep.dependence.reaching;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.ControlWord;
import instdep.automaton.Regex;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.dependence.word.Application;
import instdep.dependence.word.Applications;
import instdep.dependence.word.WordPatterns;
import instdep.dependence.word.WordScope;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The control words of a candidate: letters, of which those of next iterations have a count. */
final class WordFamily {
  /** A family with more words is written as an expression. */
  private static final int MAX_WORDS = 12;

  /** A letter that repeats more often is written with a star. */
  private static final int MAX_REPEATS = 10_000;

  /** The most repetitions that are written out in front of a star. */
  private static final int MAX_LEADING = 64;

  private record Run(Transition letter, Term count) {}

  /**
   * Words, or one expression.
   *
   * @param exact whether each of them satisfies the candidate's condition for some inputs
   */
  record Listing(List<String> texts, boolean exact) {}

  private final Candidate candidate;
  private final Applications table;
  private final ControlAutomaton automaton;
  private final List<Run> runs = new ArrayList<>();

  WordFamily(Candidate candidate) {
    this.candidate = candidate;
    this.table = candidate.scope().table();
    this.automaton = table.analyses().automaton();
    State node = descend(candidate.scope(), candidate.leaf());
    if (!candidate.isSummary()) {
      runs.add(new Run(Transition.open(node), Term.ONE));
    }
  }

  /** Adds the letters before that of a statement, and returns its node. */
  private State descend(WordScope scope, Stmt statement) {
    State node = automaton.outline(scope.procedure()).nodeOf(statement);
    WordScope outer = scope.parent();
    State from = automaton.body(scope.procedure());
    if (outer == null) {
      runs.add(new Run(Transition.start(from), Term.ONE));
    } else {
      State entry = descend(outer, Objects.requireNonNull(scope.entry()));
      if (entry.kind() == State.Kind.LOOP) {
        from = entry;
        runs.add(new Run(Transition.open(entry), Term.ONE));
        runs.add(new Run(Transition.next(entry), scope.count()));
      } else {
        runs.add(new Run(Transition.call(entry, from), Term.ONE));
      }
    }
    node.parent()
        .pathFrom(from)
        .forEach(block -> runs.add(new Run(Transition.open(block), Term.ONE)));
    return node;
  }

  /** Whether the word may be one of them. */
  boolean contains(ControlWord word) {
    List<Transition> path = word.path();
    Map<Symbol, Term> counts = new HashMap<>();
    int at = 0;
    for (Run run : runs) {
      int start = at;
      boolean repeats = run.letter().kind() == Transition.Kind.NEXT;
      while (at < path.size() && (repeats || at == start) && matches(path.get(at), run.letter())) {
        at++;
      }
      if (!run.count().isConstant()) {
        counts.put(Objects.requireNonNull(run.count().asSymbol()), Term.of(at - start));
      } else if (run.count().constant() != at - start) {
        return false;
      }
    }
    boolean ends =
        candidate.isSummary()
            ? at < path.size()
                && path.get(at).node() == node(candidate.scope().procedure(), candidate.leaf())
                && word.last().node()
                    == node(candidate.write().procedure(), candidate.write().statement())
            : at == path.size();
    return ends && !table.refutes(condition(counts));
  }

  /** A word that ends at a call is read as leading to its target. */
  private static boolean matches(Transition read, Transition wanted) {
    return read.equals(wanted)
        || (wanted.kind() == Transition.Kind.OPEN
            && read.kind() == Transition.Kind.CALL
            && read.node() == wanted.node());
  }

  private State node(Procedure procedure, Stmt statement) {
    return automaton.outline(procedure).nodeOf(statement);
  }

  private List<Formula> condition(Map<Symbol, Term> counts) {
    return table.substitute(Formula.and(candidate.condition()), counts).conjuncts();
  }

  /** The words in the order of execution if they are few, else an expression that holds them. */
  Listing list(Presburger logic, WordPatterns patterns) {
    List<Symbol> counts =
        runs.stream().map(run -> run.count().asSymbol()).filter(Objects::nonNull).toList();
    List<Formula> open = table.withAxioms(candidate.condition());
    List<ControlWord> words = new ArrayList<>();
    for (int round = 0; !candidate.isSummary() && round <= MAX_WORDS; round++) {
      Optional<Map<Symbol, Long>> model = Prover.model(open);
      if (model.isEmpty()) {
        if (!Prover.refutes(open)) {
          break;
        }
        words.sort(ControlWord::compare);
        return new Listing(
            words.stream().map(word -> automaton.spelling().spell(word.path())).toList(), true);
      }
      Map<Symbol, Term> values = new LinkedHashMap<>();
      counts.forEach(count -> values.put(count, Term.of(model.get().getOrDefault(count, 0L))));
      List<Transition> path = new ArrayList<>();
      for (Run run : runs) {
        long count = table.substitute(run.count(), values).constant();
        if (count > MAX_REPEATS) {
          return expression(logic, patterns);
        }
        path.addAll(Collections.nCopies((int) count, run.letter()));
      }
      if (!table.refutes(condition(values))) {
        words.add(new ControlWord(path));
      }
      open.add(
          Formula.or(
              values.entrySet().stream()
                  .map(value -> Formula.ne(Term.of(value.getKey()), value.getValue()))
                  .toList()));
    }
    return expression(logic, patterns);
  }

  private Listing expression(Presburger logic, WordPatterns patterns) {
    List<Regex<Transition>> parts = new ArrayList<>();
    List<Formula> written = new ArrayList<>();
    Set<Symbol> counts = new HashSet<>();
    boolean exact = !candidate.isSummary();
    for (Run run : runs) {
      Term count = run.count();
      long least = Math.min(count.constant(), MAX_REPEATS);
      if (!count.isConstant()) {
        while (least < MAX_LEADING
            && logic.refutes(candidate.condition(), Formula.le(count, Term.of(least)))) {
          least++;
        }
        counts.add(Objects.requireNonNull(count.asSymbol()));
      }
      boolean fixed = logic.implies(candidate.condition(), Formula.eq(count, Term.of(least)));
      exact &= fixed || !count.isConstant();
      written.add(fixed ? Formula.eq(count, Term.of(least)) : Formula.le(Term.of(least), count));
      parts.add(Regex.word(Collections.nCopies((int) least, run.letter())));
      parts.add(fixed ? Regex.epsilon() : Regex.of(run.letter()).star());
    }
    Regex<String> text = automaton.spell(Regex.sequence(parts), false);
    if (candidate.isSummary()) {
      State call = node(candidate.scope().procedure(), candidate.leaf());
      text = text.then(patterns.suffix(call.parent(), candidate.leaf(), candidate.write()).text());
    }
    return new Listing(
        List.of(text.toString()), exact && logic.implies(written, forSomeInputs(counts, logic)));
  }

  /** Implies that some inputs, and some outcomes of the unknown tests, satisfy the condition. */
  private Formula forSomeInputs(Set<Symbol> counts, Presburger logic) {
    Formula formula =
        Application.weaken(
            Formula.and(table.withAxioms(candidate.condition())), Application.Level.MEMORY);
    Set<Symbol> inputs = new LinkedHashSet<>();
    formula.forEachSymbol(inputs::add);
    for (Symbol input : inputs) {
      Application.Operator operator = Application.of(input).operator();
      if (!counts.contains(input)
          && !(operator instanceof Application.Operation
              || operator instanceof Application.Floor)) {
        formula = logic.simplify(List.of(), logic.exists(input, formula, true));
      }
    }
    return formula;
  }
}
