package instdep.dependence.reaching;

import instdep.automaton.Regex;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Applications;
import instdep.dependence.word.Cell;
import instdep.dependence.word.WordPatterns;
import instdep.dependence.word.WordScope;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.CallSite;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The writes whose value some instance of a read can see.
 *
 * @param initial whether the value may be from before the run, or as its object was made
 * @param complete false if the search gave up, so that any earlier write may be a definition too
 * @param exact whether each definition was seen to reach the read in some run of the exact model
 */
public record ReadDefinitions(
    Dependence.End read,
    List<Definition> definitions,
    boolean initial,
    boolean complete,
    boolean exact) {

  /** The most ways from a root to the read on which definitions are confirmed. */
  private static final int MAX_WAYS = 12;

  /** The most partial ways that are tried for those. */
  private static final int MAX_STEPS = 200;

  /**
   * The instances of one write that part from the read at one fork point.
   *
   * @param words a regular expression that holds their control words
   * @param sentence which of them the read sees, in the program's terms
   */
  public record Definition(
      Dependence.End write, Dependence.Fork fork, String words, String sentence) {}

  static ReadDefinitions of(ReachingDefinitions shared, Dependence.End read) {
    CallerSearch search = new CallerSearch(shared, read, shared.analyses().heap()::callers);
    WordPatterns patterns = shared.patterns();
    Map<Object, Definition> definitions = new LinkedHashMap<>();
    Set<Object> doubted = new HashSet<>();
    for (CallerSearch.Found found : search.found()) {
      Candidate candidate = found.candidate();
      Dependence.Fork fork = candidate.fork();
      String sentence = new DefinitionText(search, found).sentence();
      Regex<String> words =
          patterns
              .prefix(patterns.state(fork))
              .text()
              .then(patterns.source(fork, candidate.write()).text());
      Object key = ReachingDefinitions.key(candidate.write(), fork);
      doubted.add(key);
      definitions.putIfAbsent(
          List.of(key, sentence),
          new Definition(candidate.write(), fork, words.toString(), sentence));
    }
    if (search.isComplete()) {
      confirm(shared, read, doubted);
    }
    return new ReadDefinitions(
        read,
        List.copyOf(definitions.values()),
        search.isInitial(),
        search.isComplete(),
        search.isComplete() && doubted.isEmpty());
  }

  /** Searches along the shortest chains of calls from a root, where nothing is generalized. */
  private static void confirm(
      ReachingDefinitions shared, Dependence.End read, Set<Object> doubted) {
    List<List<CallSite>> chains = new ArrayList<>(List.of(List.of()));
    int ways = 0;
    for (int i = 0; i < chains.size() && ways < MAX_WAYS && !doubted.isEmpty(); i++) {
      List<CallSite> chain = chains.get(i);
      Procedure first = chain.isEmpty() ? read.procedure() : chain.get(0).caller();
      if (shared.analyses().automaton().isStart(first)) {
        ways++;
        confirm(shared, read, first, chain, doubted);
      }
      for (CallSite site : shared.analyses().heap().callers(first)) {
        if (chains.size() < MAX_STEPS) {
          chains.add(Stream.concat(Stream.of(site), chain.stream()).toList());
        }
      }
    }
  }

  private static void confirm(
      ReachingDefinitions shared,
      Dependence.End read,
      Procedure first,
      List<CallSite> chain,
      Set<Object> doubted) {
    Applications table = new Applications(shared.analyses(), true);
    Presburger logic = new Presburger(table, ReachingDefinitions.STEPS);
    try {
      WordScope scope = WordScope.start(table, first);
      for (int i = 0; i < chain.size(); i++) {
        Stmt.Call call = chain.get(i).call();
        Procedure target = i + 1 < chain.size() ? chain.get(i + 1).caller() : read.procedure();
        scope = scope.around(call, WordScope::someIteration).call(call, target);
      }
      scope = scope.around(read.statement(), WordScope::someIteration);
      List<Formula> facts = IterationDomains.known(scope, read.statement(), logic);
      Cell cell = ReachingDefinitions.anyOf(Cell.of(scope, read.statement()), table, facts);
      LastWriteSearch search = shared.search(read, logic, cell, scope, read.statement(), facts);
      if (table.refutes(facts)
          || search.run() == LastWriteSearch.Outcome.CUT_SHORT
          || logic.isLossy()) {
        return;
      }
      for (Candidate candidate : search.candidates()) {
        if (candidate.isDecided(logic)
            && Prover.model(table.withAxioms(candidate.condition())).isPresent()) {
          doubted.remove(ReachingDefinitions.key(candidate.write(), candidate.fork()));
        }
      }
    } catch (Presburger.Exhausted | ArithmeticException e) {
      // The definitions that only this chain would confirm stay in doubt.
    }
  }
}
