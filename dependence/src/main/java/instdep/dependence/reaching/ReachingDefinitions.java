package instdep.dependence.reaching;

import instdep.analysis.heap.PointsToSet;
import instdep.automaton.ControlWord;
import instdep.automaton.State;
import instdep.dependence.counting.ParikhCounting;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Application;
import instdep.dependence.word.Applications;
import instdep.dependence.word.Cell;
import instdep.dependence.word.Slot;
import instdep.dependence.word.WordAnalyses;
import instdep.dependence.word.WordPatterns;
import instdep.dependence.word.WordScope;
import instdep.dependence.word.WordValues;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import instdep.transducers.Bindings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells which writes a read can see: those that touch its cell before it, and that are not surely
 * overwritten in between. {@link LastWriteSearch} does that for one instance, and {@link
 * CallerSearch} for all at once. Everything is computed on demand. Safe to call from several
 * threads.
 */
public final class ReachingDefinitions {
  /** The steps that the search for one read may take. */
  static final int STEPS = 40_000;

  private final WordAnalyses analyses;
  private final ParikhCounting counting;
  private final WordPatterns patterns;
  private final Map<Object, Writers> writers = new ConcurrentHashMap<>();
  private final Map<Object, Optional<Set<Object>>> flows = new ConcurrentHashMap<>();
  private @Nullable List<Dependence.End> stores;

  public ReachingDefinitions(WordAnalyses analyses) {
    this.analyses = analyses;
    this.counting = new ParikhCounting(analyses.automaton(), analyses.heap()::targets);
    this.patterns = new WordPatterns(analyses.automaton());
  }

  WordAnalyses analyses() {
    return analyses;
  }

  WordPatterns patterns() {
    return patterns;
  }

  /** Whether a statement reads an element, or a field that the program declares. */
  public static boolean isRead(Stmt statement) {
    if (!(statement instanceof Stmt.Load load)) {
      return false;
    }
    Location location = load.location();
    return !(location instanceof Location.Member member && member.field().isHidden())
        && !(location instanceof Location.Static global && global.field().isHidden());
  }

  /** Whether all that a load is for is to give the object of another access. */
  public boolean isStep(Dependence.End read) {
    Var result = ((Stmt.Load) read.statement()).result();
    List<Stmt> users = new ArrayList<>(analyses.nesting(read.procedure()).defUse().readers());
    users.removeIf(user -> user.operands().stream().noneMatch(operand -> uses(operand, result)));
    return !users.isEmpty()
        && users.stream()
            .allMatch(
                user ->
                    Bindings.locationOf(user) != null
                        && !(Bindings.locationOf(user) instanceof Location.Static)
                        && user.operands().get(0).equals(result));
  }

  private static boolean uses(Expr value, Var variable) {
    return value.equals(variable)
        || value.operands().stream().anyMatch(operand -> uses(operand, variable));
  }

  /**
   * The definitions of each read of the statement that a word ends at, in the order of the reads.
   */
  public List<InstanceDefinitions> at(ControlWord word) {
    State state = word.state();
    List<InstanceDefinitions> all = new ArrayList<>();
    for (Stmt leaf : state.kind() == State.Kind.STATEMENT ? state.statements() : List.<Stmt>of()) {
      if (isRead(leaf)) {
        all.add(at(word, leaf));
      }
    }
    return all;
  }

  private InstanceDefinitions at(ControlWord word, Stmt load) {
    WordScope start =
        WordScope.start(new Applications(analyses, true), word.path().get(0).target().procedure());
    return new InstanceDefinitions(
        this,
        new Dependence.End(word.state().procedure(), load, load.span()),
        WordValues.of(start, word, load, Application.Level.OPAQUE));
  }

  /** The definitions of all the instances of each read that starts on a line of a file. */
  public List<ReadDefinitions> onLine(String path, int line) {
    List<Dependence.End> reads = new ArrayList<>();
    for (Procedure procedure : analyses.automaton().program().procedures()) {
      if (procedure.span().file().path().equals(path)) {
        Stmt.walk(
            procedure.body(),
            statement -> {
              if (isRead(statement) && statement.span().line() == line) {
                reads.add(new Dependence.End(procedure, statement, statement.span()));
              }
            });
      }
    }
    return reads.stream().map(read -> ReadDefinitions.of(this, read)).toList();
  }

  /**
   * False only if the read never sees a value that the write leaves on the other side of the fork
   * point: a flow dependence between them is through memory alone.
   */
  public boolean mayFlow(Dependence.Fork fork, Dependence.End write, Dependence.End read) {
    if (!(write.statement() instanceof Stmt.Store) || !isRead(read.statement())) {
      return true;
    }
    return flows
        .computeIfAbsent(
            List.of(fork.procedure(), read.statement()), key -> flows(fork.procedure(), read))
        .map(keys -> keys.contains(key(write, fork)))
        .orElse(true);
  }

  /**
   * The definitions whose fork points are in the procedure or below; empty if not all are known.
   */
  private Optional<Set<Object>> flows(Procedure top, Dependence.End read) {
    Optional<Set<Procedure>> below =
        top.equals(read.procedure()) && !analyses.heap().isRecursive(top)
            ? Optional.of(Set.of())
            : analyses.automaton().below(List.of(top), analyses.heap()::targets);
    return below
        .map(
            procedures ->
                new CallerSearch(
                    this,
                    read,
                    callee ->
                        analyses
                            .heap()
                            .calls()
                            .callsOf(callee)
                            .filter(site -> procedures.contains(site.caller()))
                            .toList()))
        .filter(CallerSearch::isComplete)
        .map(
            search ->
                search.found().stream()
                    .map(found -> key(found.candidate().write(), found.candidate().fork()))
                    .collect(Collectors.toSet()));
  }

  /** Equal for one write and one fork point. */
  static Object key(Dependence.End write, Dependence.Fork fork) {
    return fork instanceof Dependence.Sequenced pair
        ? List.of(write.statement(), pair.first(), pair.second())
        : List.of(write.statement(), ((Dependence.Carried) fork).loop().label());
  }

  /** For a slice, any one of its cells, with the bounds on it added to the facts. */
  static Cell anyOf(Cell cell, Applications table, List<Formula> facts) {
    Term end = cell.end();
    if (end == null) {
      return cell;
    }
    Term index = table.free("the subscript");
    facts.add(Formula.le(cell.index(), index));
    facts.add(Formula.lt(index, end));
    return new Cell(cell.location(), cell.object(), index, null);
  }

  LastWriteSearch search(
      Dependence.End read,
      Presburger logic,
      Cell cell,
      WordScope scope,
      Stmt before,
      List<Formula> facts) {
    Location location = ((Stmt.Load) read.statement()).location();
    Slot slot = Slot.of(location, analyses.heap());
    PointsToSet objects =
        location instanceof Location.Static
            ? PointsToSet.NONE
            : analyses.heap().pointsToSet(location.operands().get(0));
    Writers known =
        writers.computeIfAbsent(
            List.of(slot, slot.type(), objects), key -> new Writers(analyses, location, stores()));
    return new LastWriteSearch(counting, known, logic, cell, scope, before, facts);
  }

  private synchronized List<Dependence.End> stores() {
    if (stores == null) {
      stores = Writers.all(analyses);
    }
    return stores;
  }
}
