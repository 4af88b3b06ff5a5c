package instdep.dependence.reaching;

import instdep.dependence.result.Dependence;
import instdep.dependence.word.Applications;
import instdep.dependence.word.Cell;
import instdep.dependence.word.MemoryReads;
import instdep.dependence.word.Route;
import instdep.dependence.word.Slot;
import instdep.dependence.word.WordScope;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.CallSite;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The last writes for all the instances of a read at once. It searches any activation of the read's
 * procedure, and then any activation of each caller for what may be left uncovered.
 *
 * <p>What is left at the entry of a procedure is a cell, named from its parameters, with bounds on
 * the subscripts. Under recursion the bounds are weakened until they are inductive. In Queens they
 * are {@code 0 <= j < k}: each ancestor covers its own {@code k}, and the first has none left.
 */
final class CallerSearch {
  /** The most activations of callers that are searched. */
  private static final int MAX_VISITS = 48;

  /** An object that lies further from a parameter is taken as any. */
  private static final int MAX_LINKS = 2;

  /**
   * A candidate, and the search that found it.
   *
   * @param start the scope from which that search walked back
   * @param known how many formulas of the candidate's condition were known at that start
   * @param inCaller whether it started at a call, and not at the read
   */
  record Found(Candidate candidate, WordScope start, int known, boolean inCaller) {}

  /**
   * A cell at the entry of a procedure. Without links and root it is a static field, or in any
   * object.
   */
  private record Entry(Procedure procedure, @Nullable Var root, List<Slot> links) {}

  private final ReachingDefinitions shared;
  private final Dependence.End read;
  private final Function<Procedure, List<CallSite>> callers;
  private final Applications table;
  private final Presburger logic;
  private final Map<Entry, List<Formula>> bounds = new HashMap<>();
  private final Deque<Entry> pending = new ArrayDeque<>();
  private final Map<Object, List<Found>> found = new LinkedHashMap<>();
  private final Map<Var, Term> parameters = new HashMap<>();

  /** The cell's own subscript, and then those on the way back to the root. */
  private final List<Term> subscripts = new ArrayList<>();

  private final WordScope scope;
  private final Cell cell;
  private boolean initial;
  private boolean complete = true;

  /** Searches from the read, and from the calls that {@code callers} gives for a procedure. */
  CallerSearch(
      ReachingDefinitions shared,
      Dependence.End read,
      Function<Procedure, List<CallSite>> callers) {
    this.shared = shared;
    this.read = read;
    this.callers = callers;
    table = new Applications(shared.analyses(), true);
    logic = new Presburger(table, 2 * ReachingDefinitions.STEPS);
    scope =
        WordScope.start(table, read.procedure()).around(read.statement(), WordScope::someIteration);
    cell = Cell.of(scope, read.statement());
    try {
      List<Formula> facts = IterationDomains.known(scope, read.statement(), logic);
      search(read, scope, read.statement(), ReachingDefinitions.anyOf(cell, table, facts), facts);
      for (int visits = 0; !pending.isEmpty() && complete; ) {
        Entry entry = pending.remove();
        for (CallSite site : callers.apply(entry.procedure())) {
          complete &= ++visits <= MAX_VISITS;
          visit(entry, site);
        }
      }
    } catch (Presburger.Exhausted | ArithmeticException e) {
      complete = false;
    }
  }

  List<Found> found() {
    return found.values().stream().flatMap(List::stream).toList();
  }

  boolean isInitial() {
    return initial || !complete;
  }

  boolean isComplete() {
    return complete;
  }

  /** The scope of any instance of the read. */
  WordScope scope() {
    return scope;
  }

  /** For each symbol that stands for a subscript in a caller, that subscript at the read. */
  Map<Symbol, Term> readSubscripts() {
    Map<Symbol, Term> all = new HashMap<>();
    List<Term> own = subscriptsOf(cell, Route.of(cell.object()));
    for (int i = 0; i < Math.min(own.size(), subscripts.size()); i++) {
      if (i > 0 || cell.end() == null) {
        all.put(Objects.requireNonNull(subscripts.get(i).asSymbol()), own.get(i));
      }
    }
    return all;
  }

  private static List<Term> subscriptsOf(Cell cell, @Nullable Route route) {
    List<Term> all = new ArrayList<>(route == null ? List.of() : route.subscripts());
    all.add(cell.index());
    Collections.reverse(all);
    return all;
  }

  private Term subscript(int position) {
    while (subscripts.size() <= position) {
      subscripts.add(table.free("the subscript"));
    }
    return subscripts.get(position);
  }

  private void visit(Entry entry, CallSite site) {
    if (!complete) {
      return;
    }
    Stmt.Call call = site.call();
    WordScope caller = WordScope.start(table, site.caller()).around(call, WordScope::someIteration);
    WordScope callee = caller.call(call, entry.procedure());
    Map<Symbol, Term> arguments = new HashMap<>();
    for (Var parameter : entry.procedure().parameters()) {
      Term symbol = parameters.get(parameter);
      if (symbol != null) {
        arguments.put(Objects.requireNonNull(symbol.asSymbol()), callee.valueOf(parameter));
      }
    }
    Term object = entry.root() == null ? Term.ZERO : callee.valueOf(entry.root());
    for (int i = 0; i < entry.links().size(); i++) {
      Slot link = entry.links().get(i);
      Term index = link.field() == null ? subscript(entry.links().size() - i) : Term.ZERO;
      object = MemoryReads.read(caller, call, link, object, index);
    }
    if (entry.root() == null
        && entry.links().isEmpty()
        && !(cell.location() instanceof Location.Static)) {
      object = caller.unknown("the object", call);
    }
    List<Formula> facts = IterationDomains.known(caller, call, logic);
    Formula left =
        table.substitute(Formula.and(Objects.requireNonNull(bounds.get(entry))), arguments);
    if (!logic.refutes(facts, left)) {
      facts.addAll(left.conjuncts());
      Term index =
          Slot.of(cell.location(), shared.analyses().heap()).field() == null
              ? subscript(0)
              : Term.ZERO;
      search(
          List.of(entry, call.label()),
          caller,
          call,
          new Cell(cell.location(), object, index, null),
          facts);
    }
  }

  private void search(Object key, WordScope from, Stmt before, Cell wanted, List<Formula> facts) {
    LastWriteSearch search =
        shared.search(read, logic, wanted, from, before, facts).withoutUnfolding();
    LastWriteSearch.Outcome outcome = search.run();
    found.put(
        key == read ? "" : key,
        search.candidates().stream()
            .map(candidate -> new Found(candidate, from, facts.size(), key != read))
            .toList());
    complete &= outcome != LastWriteSearch.Outcome.CUT_SHORT;
    initial |= outcome == LastWriteSearch.Outcome.ALLOCATED;
    if (outcome == LastWriteSearch.Outcome.EXPOSED) {
      Procedure procedure = from.procedure();
      initial |=
          shared.analyses().heap().isOpen(procedure)
              || shared.analyses().automaton().isStart(procedure);
      if (!callers.apply(procedure).isEmpty()) {
        expose(from, wanted, search.remaining());
      }
    }
  }

  /** Notes what is left at the entry, in terms of the parameters and the subscripts alone. */
  private void expose(WordScope from, Cell wanted, List<Formula> remaining) {
    Procedure procedure = from.procedure();
    Route route = Route.of(wanted.object());
    if (route != null && route.links().size() > MAX_LINKS) {
      route = null;
    }
    List<Formula> facts = new ArrayList<>(remaining);
    List<Term> own = subscriptsOf(wanted, route);
    for (int i = 0; i < own.size(); i++) {
      facts.add(Formula.eq(subscript(i), own.get(i)));
    }
    Set<Term> kept = new HashSet<>(subscripts.subList(0, own.size()));
    for (Var parameter : procedure.parameters()) {
      if (parameter.type().isIntegral()) {
        Term symbol = parameters.computeIfAbsent(parameter, key -> table.free(key.name()));
        facts.add(Formula.eq(symbol, from.valueOf(parameter)));
        kept.add(symbol);
      }
    }
    Entry entry =
        route == null
            ? new Entry(procedure, null, List.of())
            : new Entry(procedure, route.root(), route.links());
    List<Formula> before = bounds.get(entry);
    List<Formula> after = new ArrayList<>();
    if (before != null) {
      before.stream().filter(bound -> logic.implies(facts, bound)).forEach(after::add);
    } else {
      for (Formula bound :
          Prover.project(table.withAxioms(facts), symbol -> kept.contains(Term.of(symbol)))) {
        if (bound instanceof Formula.Atom atom && atom.relation() == Formula.Relation.ZERO) {
          after.add(Formula.le(Term.ZERO, atom.term()));
          after.add(Formula.le(atom.term(), Term.ZERO));
        } else {
          after.add(bound);
        }
      }
    }
    if (!after.equals(before)) {
      bounds.put(entry, after);
      if (!pending.contains(entry)) {
        pending.add(entry);
      }
    }
  }
}
