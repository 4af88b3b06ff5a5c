package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.MemoryVersion;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.ProgramAnalyses;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Shows that a method which looks for a free cell has found one: it returns a negative number, or
 * the subscript of a cell that holds a given constant.
 */
final class SearchResult {
  private final Trace search;
  private final HeapView view;
  private final List<AccessPath.Element> examined;
  private final Term wanted;

  /** What each variable may be a copy of, but for values that are known to be such results. */
  private final Map<Expr, List<Expr>> sources = new HashMap<>();

  private final List<Expr> returned = new ArrayList<>();
  private final Map<Integer, List<Var>> results = new HashMap<>();

  private SearchResult(
      Trace search, HeapView view, List<AccessPath.Element> examined, Term wanted) {
    this.search = search;
    this.view = view;
    this.examined = examined;
    this.wanted = wanted;
  }

  /** That the store's cell held its value when a call found its subscript; true if not shown. */
  static Formula fact(
      ProgramAnalyses analyses,
      Trace trace,
      HeapView view,
      CellHistory.Store store,
      Predicate<AccessPath> concerns) {
    if (!(store.cell() instanceof AccessPath.Element cell) || !store.value().isConstant()) {
      return Formula.TRUE;
    }
    for (Event event : trace.events()) {
      Var result = event.statement().result();
      if (event.action() instanceof Event.Invoke call
          && call.targets().size() == 1
          && call.foreign() == null
          && result != null
          && event.time() == cell.birth()
          && view.value(trace.value(result)).equals(new Value.Scalar(cell.index()))) {
        Procedure callee = call.targets().get(0);
        Trace search = analyses.evaluation().trace(callee);
        if (search != null
            && analyses.footprints().of(callee).sideEffects().isComplete()
            && analyses.footprints().of(callee).accesses().stream()
                .noneMatch(access -> access.write() && concerns.test(access.place()))
            && finds(search, new Instantiation(view, event), cell, store.value())) {
          Value held = view.loader().load(cell, event.point().memory());
          return Formula.eq(CellHistory.number(held, view), store.value());
        }
      }
    }
    return Formula.TRUE;
  }

  private static boolean finds(
      Trace search, Instantiation call, AccessPath.Element cell, Term wanted) {
    HeapView view = new HeapView(search.table().child());
    List<AccessPath.Element> examined = new ArrayList<>();
    for (Event event : search.events()) {
      if (event.action() instanceof Event.Touch touch
          && view.place(touch.place()) instanceof AccessPath.Element element
          && element.base().birth() == 0
          && call.ref(element.base()) == cell.base()) {
        examined.add(element);
      }
    }
    return !examined.isEmpty() && new SearchResult(search, view, examined, wanted).holds();
  }

  private boolean holds() {
    walk(search.procedure().body(), Set.of());
    Set<Expr> seen = new HashSet<>(returned);
    for (int i = 0; i < returned.size(); i++) {
      List<Expr> from = sources.get(returned.get(i));
      if (from == null) {
        return false;
      }
      from.stream().filter(seen::add).forEach(returned::add);
    }
    return true;
  }

  /**
   * Notes where values come from, given the subscripts that are known to be free.
   *
   * @return those known at the end; null if that cannot be reached
   */
  private @Nullable Set<Term> walk(List<Stmt> statements, Set<Term> known) {
    Set<Term> free = known;
    for (Stmt statement : statements) {
      if (statement instanceof Stmt.Let let) {
        flow(let.value(), sources(let.result()), free);
      } else if (statement instanceof Stmt.If branch) {
        Set<Term> taken = walk(branch.whenTrue().body(), with(free, branch.condition(), true));
        Set<Term> other = walk(branch.whenFalse().body(), with(free, branch.condition(), false));
        free = taken == null ? other : other == null ? taken : free;
      } else if (statement instanceof Stmt.Block block) {
        results.put(block.id(), block.results());
        walk(block.body(), free);
      } else if (statement instanceof Stmt.Loop loop) {
        for (Stmt.Loop.Parameter parameter : loop.parameters()) {
          flow(parameter.initial(), sources(parameter.variable()), free);
          flow(parameter.next(), sources(parameter.variable()), Set.of());
        }
        walk(loop.body(), free);
        free = null;
      } else if (statement instanceof Stmt.Exit exit) {
        for (int i = 0; i < exit.operands().size(); i++) {
          Var result = Objects.requireNonNull(results.get(exit.block())).get(i);
          flow(exit.operands().get(i), sources(result), free);
        }
        free = null;
      } else if (statement instanceof Stmt.Return exit) {
        flow(Objects.requireNonNull(exit.value()), returned, free);
        free = null;
      } else if (statement instanceof Stmt.Try attempt) {
        for (List<Stmt> body : attempt.bodies()) {
          walk(body, free);
        }
      }
      if (free == null) {
        return null;
      }
    }
    return free;
  }

  private List<Expr> sources(Var variable) {
    return sources.computeIfAbsent(variable, key -> new ArrayList<>());
  }

  /** Adds the value to the sources, unless it is negative or free. */
  private void flow(Expr value, List<Expr> into, Set<Term> free) {
    Term term = term(value);
    if (term == null || !(free.contains(term) || (term.isConstant() && term.constant() < 0))) {
      into.add(value);
    }
  }

  private @Nullable Term term(Expr value) {
    return value instanceof Expr.Int constant
        ? Term.of(constant.value())
        : value instanceof Var variable
            ? CellHistory.number(view.value(search.value(variable)), view)
            : null;
  }

  /** The free subscripts once a test has had the outcome. */
  private Set<Term> with(Set<Term> free, Expr test, boolean outcome) {
    Set<Term> more = new HashSet<>(free);
    if (test instanceof Expr.Binary compared
        && compared.op() == (outcome ? Expr.Binary.Op.EQ : Expr.Binary.Op.NE)) {
      List<@Nullable Term> sides = Arrays.asList(term(compared.left()), term(compared.right()));
      for (AccessPath.Element cell : examined) {
        Term held = CellHistory.number(view.loader().load(cell, MemoryVersion.ENTRY), view);
        if (sides.contains(held) && sides.contains(wanted)) {
          more.add(cell.index());
        }
      }
    }
    return more;
  }
}
