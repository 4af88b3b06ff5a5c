package instdep.dependence.reaching;

import instdep.analysis.heap.Heap;
import instdep.dependence.counting.ParikhCounting;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Cell;
import instdep.dependence.word.Guards;
import instdep.dependence.word.Nesting;
import instdep.dependence.word.WordScope;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Walks back from a read through all that has run before it, and collects the writes that can be
 * the last to its cell.
 *
 * <p>The read's control word shows what that is: at each of its letters, the earlier statements of
 * the block and the earlier iterations of the loop have surely run. Each of them gives a formula
 * for when it surely writes the cell, and whatever lies further back is searched under its
 * negation. An iteration is the last writer if it writes the cell and no later one does, which is a
 * formula once the later count is eliminated. This is the dataflow analysis of Pugh and Wonnacott,
 * carried up the call stack as Cohen and Collard do.
 */
final class LastWriteSearch {
  /** The most calls that are entered, and the most of them in the unfolding of one recursion. */
  private static final int MAX_CALLS = 300;

  private static final int MAX_UNFOLDED = 64;

  /** More definitions than this tell nobody anything. */
  private static final int MAX_CANDIDATES = 200;

  /** The most earlier iterations that are taken one by one, where a variable has no fixed step. */
  private static final int MAX_UNROLLED = 24;

  /** A recursion has turned out too large to unfold. */
  private static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooLarge() {
      super(null, null, false, false);
    }
  }

  /** How a walk ends. */
  enum Outcome {
    /** The cell has surely been written. */
    COVERED,
    /** It may still hold what its object was made with. */
    ALLOCATED,
    /** It may still hold what it held when the first activation started. */
    EXPOSED,
    /** The budget ran out, so that any earlier write may be missing. */
    CUT_SHORT
  }

  private final ParikhCounting counting;
  private final Writers writers;
  private final Presburger logic;
  private final Cell cell;
  private final Heap heap;
  private final List<Formula> context;
  private final List<Candidate> candidates = new ArrayList<>();

  /** The scope in which the words part, and the statement of it that leads to the read. */
  private WordScope forkScope;

  private Stmt toRead;

  /** The loop at which they part, if they do at one. */
  private Stmt.@Nullable Loop carrier;

  /** The jumps that the code in hand cannot have taken, as the run got to the read. */
  private Set<Integer> barred = Set.of();

  /** Whether the code in hand may have been left at any point, for a handler. */
  private boolean interruptible;

  private int calls;

  /** The calls that the recursion in hand may still enter; negative outside one. */
  private int unfolding = -1;

  /** The steps that the unfolding must leave for the rest of the search. */
  private int reserve;

  private boolean mayUnfold = true;

  /** Prepares a walk from just before a statement, at which the facts hold. */
  LastWriteSearch(
      ParikhCounting counting,
      Writers writers,
      Presburger logic,
      Cell cell,
      WordScope scope,
      Stmt statement,
      List<Formula> facts) {
    this.counting = counting;
    this.writers = writers;
    this.logic = logic;
    this.cell = cell;
    this.heap = scope.table().analyses().heap();
    this.context = new ArrayList<>(facts);
    this.forkScope = scope;
    this.toRead = statement;
  }

  /** The latest first. */
  List<Candidate> candidates() {
    return candidates;
  }

  /** After a walk that ends {@code EXPOSED}: what holds if nothing has written the cell. */
  List<Formula> remaining() {
    return context;
  }

  /** Takes each recursion as a whole, even where constants bound it. */
  LastWriteSearch withoutUnfolding() {
    mayUnfold = false;
    return this;
  }

  Outcome run() {
    try {
      return walk();
    } catch (Presburger.Exhausted | ArithmeticException e) {
      return Outcome.CUT_SHORT;
    }
  }

  private Outcome walk() {
    Term allocation = Cell.allocation(cell.object());
    Stmt statement = toRead;
    while (true) {
      WordScope scope = forkScope;
      Nesting.Position position = scope.nesting().position(statement);
      carrier = null;
      for (int i = position.index() - 1; i >= 0; i--) {
        Stmt earlier = position.list().get(i);
        if ((earlier instanceof Stmt.New || earlier instanceof Stmt.NewArray)
            && scope
                .valueOf(Objects.requireNonNull(((Stmt.Leaf) earlier).result()))
                .equals(allocation)) {
          return Outcome.ALLOCATED;
        }
        barred = scope.nesting().jumps(earlier);
        if (writers.includes(earlier) && covers(scan(scope, earlier))) {
          return Outcome.COVERED;
        }
      }
      Stmt parent = position.parent();
      WordScope outer = scope.parent();
      if (parent instanceof Stmt.Try attempt && position.body() > 0) {
        interrupted(scope, attempt.body());
      } else if (parent instanceof Stmt.Loop loop) {
        forkScope = Objects.requireNonNull(outer);
        if (writers.includes(loop) && coveredByEarlierIterations(loop, scope.count())) {
          return Outcome.COVERED;
        }
      } else if (parent == null) {
        if (outer == null) {
          return allocation == null ? Outcome.EXPOSED : Outcome.ALLOCATED;
        }
        forkScope = outer;
        toRead = Objects.requireNonNull(scope.entry());
      }
      statement = parent == null ? toRead : parent;
    }
  }

  /**
   * Whether the cell has surely been written; if not, goes on under the assumption that it is not.
   */
  private boolean covers(Formula written) {
    Formula simple = logic.simplify(context, written);
    if (logic.implies(context, simple)) {
      return true;
    }
    context.addAll(simple.not().conjuncts());
    return false;
  }

  private boolean coveredByEarlierIterations(Stmt.Loop loop, Term count) {
    carrier = loop;
    barred = forkScope.nesting().jumps(loop);
    if (count.isConstant()
        && count.constant() <= MAX_UNROLLED
        && (count.constant() <= 1 || !forkScope.carriers(loop).areInductive())) {
      for (long earlier = count.constant() - 1; earlier >= 0; earlier--) {
        WordScope iteration = forkScope.iteration(loop, Term.of(earlier));
        context.addAll(Guards.passes(iteration, loop.body(), Guards.Throws.END).conjuncts());
        if (covers(scan(iteration, loop.body()))) {
          return true;
        }
      }
      return false;
    }
    WordScope earlier = forkScope.someIteration(loop);
    return covers(
        iterations(
            earlier,
            Formula.and(Formula.le(Term.ZERO, earlier.count()), Formula.lt(earlier.count(), count)),
            Guards.passes(earlier, loop.body(), Guards.Throws.END)));
  }

  /**
   * Collects the candidates in a statement that has ended, and tells when it surely wrote the cell.
   * The answer need only be right where the context holds.
   */
  private Formula scan(WordScope scope, Stmt statement) {
    if (statement instanceof Stmt.Store store) {
      return store(scope, store);
    }
    if (statement instanceof Stmt.Leaf leaf) {
      if (writers.writes(leaf)) {
        add(scope, leaf, new Dependence.End(scope.procedure(), leaf, leaf.span()), null);
      }
      return leaf instanceof Stmt.Call call ? call(scope, call) : Formula.FALSE;
    }
    if (statement instanceof Stmt.If test) {
      Formula condition = scope.truth(test.condition(), test);
      Formula whenFalse = given(condition.not(), () -> scan(scope, test.whenFalse().body()));
      return Guards.choose(
          condition, given(condition, () -> scan(scope, test.whenTrue().body())), whenFalse);
    }
    if (statement instanceof Stmt.Loop loop) {
      WordScope iteration = scope.someIteration(loop);
      return iterations(iteration, IterationDomains.runs(iteration, logic), Formula.TRUE);
    }
    if (statement instanceof Stmt.Try attempt) {
      attempt.handlers().forEach(handler -> scan(scope, handler.branch().body()));
      interrupted(scope, attempt.body());
      return Formula.FALSE;
    }
    return scan(scope, statement.bodies().get(0));
  }

  private void interrupted(WordScope scope, List<Stmt> body) {
    boolean before = interruptible;
    interruptible = true;
    scan(scope, body);
    interruptible = before;
  }

  private Formula given(Formula condition, Supplier<Formula> scan) {
    if (logic.refutes(context, condition)) {
      return Formula.FALSE;
    }
    int size = context.size();
    context.addAll(condition.conjuncts());
    Formula written = scan.get();
    context.subList(size, context.size()).clear();
    return written;
  }

  private Formula scan(WordScope scope, List<Stmt> list) {
    if (isBarred(scope, list)) {
      return Formula.FALSE;
    }
    int size = context.size();
    Formula written = Formula.FALSE;
    for (int i = list.size() - 1; i >= 0 && !written.isTrue(); i--) {
      Stmt statement = list.get(i);
      if (writers.includes(statement)) {
        Formula reached = Guards.passes(scope, list.subList(0, i), Guards.Throws.IGNORED);
        Formula own =
            logic.simplify(
                context, Formula.and(reached, given(reached, () -> scan(scope, statement))));
        written = Formula.or(written, own);
        context.addAll(own.not().conjuncts());
      }
    }
    context.subList(size, context.size()).clear();
    return written;
  }

  /** Whether every way through the list ends in a jump that the run cannot have taken. */
  private boolean isBarred(WordScope scope, List<Stmt> list) {
    Stmt last = list.isEmpty() ? null : list.get(list.size() - 1);
    return !interruptible
        && (last instanceof Stmt.Exit || last instanceof Stmt.Return || last instanceof Stmt.Throw)
        && list.stream()
            .flatMap(statement -> scope.nesting().jumps(statement).stream())
            .allMatch(target -> target == Nesting.THROW || barred.contains(target));
  }

  private Formula store(WordScope scope, Stmt.Store store) {
    Formula meets = Cell.of(scope, store).meets(cell, logic.table());
    if (logic.refutes(context, meets)) {
      return Formula.FALSE;
    }
    // A library method that fills a range with unknown values may leave some of it as it was.
    boolean sure =
        !interruptible
            && Cell.isPlain(store.location())
            && !(store.location() instanceof Location.Slice
                && store.value() instanceof Expr.Unknown);
    add(scope, store, new Dependence.End(scope.procedure(), store, store.span()), meets);
    if (!sure) {
      logic.lose();
    }
    return sure ? meets : Formula.FALSE;
  }

  private void add(WordScope scope, Stmt.Leaf leaf, Dependence.End write, @Nullable Formula meets) {
    if (candidates.size() == MAX_CANDIDATES) {
      throw new Presburger.Exhausted();
    }
    Stmt first = leaf;
    for (WordScope at = scope; at != forkScope; at = Objects.requireNonNull(at.parent())) {
      first = at.entry() instanceof Stmt.Call call ? call : first;
    }
    Dependence.Fork fork =
        carrier != null
            ? new Dependence.Carried(forkScope.procedure(), carrier)
            : new Dependence.Sequenced(forkScope.procedure(), first, toRead);
    candidates.add(
        new Candidate(scope, leaf, write, fork, context, meets)
            .given(meets == null ? Formula.TRUE : meets));
  }

  /**
   * The same for the iterations of a loop.
   *
   * @param runs when the iteration, whose count is a symbol, is among them
   * @param known what else holds in each of them
   */
  private Formula iterations(WordScope iteration, Formula runs, Formula known) {
    Stmt.Loop loop = (Stmt.Loop) Objects.requireNonNull(iteration.entry());
    Symbol count = Objects.requireNonNull(iteration.count().asSymbol());
    int first = candidates.size();
    Formula written =
        Formula.and(runs, given(Formula.and(runs, known), () -> scan(iteration, loop.body())));
    written = logic.simplify(context, written);
    if (written.isFalse()) {
      return written;
    }
    Term later = logic.table().free(count.name());
    Formula overwritten =
        logic.exists(
            Objects.requireNonNull(later.asSymbol()),
            Formula.and(
                Formula.lt(iteration.count(), later),
                logic.table().substitute(written, Map.of(count, later))));
    for (int i = candidates.size() - 1; i >= first; i--) {
      Candidate candidate = candidates.get(i);
      Formula survives = logic.simplify(candidate.condition(), overwritten.not());
      if (logic.refutes(candidate.condition(), survives)) {
        candidates.remove(i);
      } else {
        candidates.set(i, candidate.given(survives));
      }
    }
    // The facts may have made a lower bound redundant, and the test points need one.
    return logic.exists(count, Formula.and(Formula.le(Term.ZERO, iteration.count()), written));
  }

  private Formula call(WordScope scope, Stmt.Call call) {
    List<Procedure> targets = heap.targets(call);
    boolean recursive = targets.stream().anyMatch(heap::isRecursive);
    if (!recursive && calls < MAX_CALLS) {
      return enter(scope, call);
    }
    List<Dependence.End> writes = new ArrayList<>();
    for (Dependence.End write : writers.below(call)) {
      logic.spend(context);
      if (CallSummaries.mayTouch(counting, scope, call, write, cell, context)) {
        writes.add(write);
      }
    }
    Formula written =
        !writes.isEmpty() && mayUnfold && calls < MAX_CALLS && hasConstantIntegers(scope, call)
            ? unfold(scope, call)
            : null;
    if (written == null) {
      writes.forEach(write -> add(scope, call, write, null));
    }
    return written == null ? Formula.FALSE : written;
  }

  private static boolean hasConstantIntegers(WordScope scope, Stmt.Call call) {
    List<Expr> integers =
        call.arguments().stream().filter(argument -> argument.type().isIntegral()).toList();
    return !integers.isEmpty()
        && integers.stream().allMatch(argument -> scope.term(argument, call).isConstant());
  }

  /** Enters a recursion whose constants may bound it; null if it goes too far. */
  private @Nullable Formula unfold(WordScope scope, Stmt.Call call) {
    if (unfolding == 0 || (unfolding > 0 && logic.stepsLeft() < reserve)) {
      throw new TooLarge();
    }
    if (unfolding > 0) {
      unfolding--;
      return enter(scope, call);
    }
    int facts = context.size();
    int found = candidates.size();
    Set<Integer> jumps = barred;
    boolean inTry = interruptible;
    unfolding = MAX_UNFOLDED;
    reserve = logic.stepsLeft() / 4 * 3;
    try {
      return enter(scope, call);
    } catch (TooLarge e) {
      context.subList(facts, context.size()).clear();
      candidates.subList(found, candidates.size()).clear();
      barred = jumps;
      interruptible = inTry;
      mayUnfold = false;
      return null;
    } finally {
      unfolding = -1;
    }
  }

  private Formula enter(WordScope scope, Stmt.Call call) {
    Set<Integer> jumps = barred;
    barred = Set.of();
    List<Formula> written = new ArrayList<>();
    for (Procedure target : heap.targets(call)) {
      calls++;
      written.add(
          writers.includes(target) ? scan(scope.call(call, target), target.body()) : Formula.FALSE);
    }
    barred = jumps;
    return written.isEmpty() || heap.callsForeign(call) ? Formula.FALSE : Formula.and(written);
  }
}
