package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.MemoryVersion;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.SymbolicEvaluation;
import instdep.analysis.symbolic.Trace;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells of some storage that are written on every path to a point, also by nests of loops
 * and by callees. The versions of memory before the point are the changes that all paths share.
 */
final class MustWrites {
  private static final int MAX_PROCEDURES = 64;
  private static final int MAX_SECTIONS = 64;

  private final SymbolicEvaluation evaluation;
  private final Predicate<AccessPath> wanted;
  private final Predicate<Procedure> mayWrite;
  private final Map<Procedure, List<WrittenSection>> known = new HashMap<>();

  MustWrites(
      SymbolicEvaluation evaluation, Predicate<AccessPath> wanted, Predicate<Procedure> mayWrite) {
    this.evaluation = evaluation;
    this.wanted = wanted;
    this.mayWrite = mayWrite;
  }

  /** What is certainly written from some time on, up to the point. */
  List<WrittenSection> before(Trace trace, HeapView view, ProgramPoint point, int since) {
    return sections(trace, view, versions(point, since), point.loops());
  }

  private static List<MemoryVersion> versions(ProgramPoint point, int since) {
    List<MemoryVersion> versions = new ArrayList<>();
    for (MemoryVersion at = point.memory();
        at != MemoryVersion.ENTRY && at.time() >= since;
        at = at.previous()) {
      // Where paths meet, what all have stored is noted anew, though some stored it too early.
      int merged = at.time();
      if (at.change() instanceof MemoryVersion.Merged merge
          && merge.changes().stream().anyMatch(change -> change.time() < since)) {
        versions.removeIf(version -> version.time() == merged);
      }
      versions.add(at);
    }
    return versions;
  }

  private List<WrittenSection> sections(
      Trace trace, HeapView view, List<MemoryVersion> versions, List<LoopSummary> running) {
    List<WrittenSection> sections = new ArrayList<>();
    for (MemoryVersion version : versions) {
      if (sections.size() >= MAX_SECTIONS) {
        break;
      } else if (version.change() instanceof MemoryVersion.Stored stored) {
        if (wanted.test(stored.place())) {
          sections.add(WrittenSection.of(view.place(stored.place())));
        }
      } else if (version.change() instanceof MemoryVersion.Filled filled) {
        // A library method that writes "the elements", with no bound, may write only some.
        if (wanted.test(filled.from())
            && !(version.cause() instanceof Stmt.Loop)
            && !filled.to().equals(Term.of(Integer.MAX_VALUE))) {
          sections.add(range(filled, view, version.time()));
        }
      } else if (version.cause() instanceof Stmt.Loop) {
        trace.loops().stream()
            .filter(loop -> loop.start() == version.time())
            .forEach(loop -> sections.addAll(byLoop(trace, view, loop, running.contains(loop))));
      } else if (version.cause() instanceof Stmt.Call) {
        trace.events().stream()
            .filter(event -> event.time() == version.time())
            .forEach(call -> sections.addAll(byCall(view, call)));
      }
    }
    return sections;
  }

  private static WrittenSection range(MemoryVersion.Filled filled, HeapView view, int time) {
    AccessPath.Element from = (AccessPath.Element) view.place(filled.from());
    Term offset = view.table().exact("*", time);
    Term index = from.index().plus(offset);
    return WrittenSection.of(new AccessPath.Element(from.base(), index, from.container()))
        .over(
            Objects.requireNonNull(offset.asSymbol()),
            Formula.lt(index, view.term(filled.to())),
            false);
  }

  /** What the finished iterations of a loop have written. */
  private List<WrittenSection> byLoop(
      Trace trace, HeapView view, LoopSummary loop, boolean isRunning) {
    ProgramPoint end = loop.backEdge();
    if (end == null) {
      return List.of();
    }
    Symbol counter = Objects.requireNonNull(loop.counter().asSymbol());
    Formula finishes = isRunning ? null : finishes(loop, counter, view);
    return sections(trace, view, versions(end, loop.start() + 1), List.of()).stream()
        .filter(each -> each.over(counter, Formula.TRUE, false).isFixedAt(loop.start()))
        .map(
            each ->
                finishes != null && each.over(counter, finishes, false).isFixedAt(loop.start())
                    ? each.over(counter, finishes, false)
                    : each.over(counter, Formula.TRUE, true))
        .toList();
  }

  /**
   * When the iteration with the counter's number gets to its end, in a loop that is left by tests
   * on that number alone. A linear test that passes at both ends of a range passes within it.
   */
  private static @Nullable Formula finishes(LoopSummary loop, Symbol counter, HeapView view) {
    List<Formula> passed = new ArrayList<>();
    for (LoopSummary.Jump jump : loop.jumps()) {
      for (Formula test : view.formula(jump.test()).not().conjuncts()) {
        if (!jump.isLoopTest()
            || !(test instanceof Formula.Atom atom)
            || atom.relation() != Formula.Relation.NON_NEGATIVE) {
          return null;
        }
        Term first = atom.term().substitute(symbol -> symbol == counter ? Term.ZERO : null);
        Term step =
            atom.term().substitute(symbol -> symbol == counter ? Term.ONE : null).minus(first);
        if (!first.plus(step.times(loop.counter())).equals(atom.term())) {
          return null;
        }
        passed.add(test);
        if (!step.isConstant() || step.constant() > 0) {
          passed.add(Formula.le(Term.ZERO, first));
        }
      }
      if (!jump.isLoopTest() || jump.test().isFalse()) {
        return null;
      }
    }
    return Formula.and(passed);
  }

  private List<WrittenSection> byCall(HeapView view, Event event) {
    if (!(event.action() instanceof Event.Invoke call)
        || call.targets().size() != 1
        || call.foreign() != null
        || call.call().origin() == Stmt.Call.Origin.INITIALIZER) {
      return List.of();
    }
    List<WrittenSection> sections = of(call.targets().get(0));
    if (sections.isEmpty()) {
      return sections;
    }
    Instantiation instance = new Instantiation(view, event);
    return sections.stream().map(section -> section.translate(instance)).toList();
  }

  /** What a procedure has written whenever it returns, in terms of its inputs. */
  private List<WrittenSection> of(Procedure procedure) {
    List<WrittenSection> sections = known.get(procedure);
    if (sections != null) {
      return sections;
    }
    Trace trace = mayWrite.test(procedure) ? evaluation.trace(procedure) : null;
    if (trace == null || trace.returns().isEmpty() || known.size() >= MAX_PROCEDURES) {
      return List.of();
    }
    // Nothing is claimed of a recursive call.
    known.put(procedure, List.of());
    List<MemoryVersion> shared = versions(trace.returns().get(0).point(), 0);
    trace.returns().forEach(exit -> shared.retainAll(versions(exit.point(), 0)));
    sections =
        sections(trace, new HeapView(trace.table().child()), shared, List.of()).stream()
            .filter(section -> section.isFixedAt(1))
            .toList();
    known.put(procedure, sections);
    return sections;
  }
}
