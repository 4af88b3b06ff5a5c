package instdep.dependence.region;

import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.model.Expr;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What may order two conflicting accesses that no common monitor guards. Mostly that is a signal: a
 * guarded cell that one piece of work sets and another reads.
 */
final class Signals {
  private record Signal(AccessInstance write, AccessInstance read, boolean isVolatile) {}

  private final List<Signal> signals = new ArrayList<>();
  private final ForkContext context;
  private final ThreadSafety threadSafety;
  private final RegionSide earlier;
  private final RegionSide later;

  Signals(ForkContext context, ThreadSafety threadSafety, RegionSide earlier, RegionSide later) {
    this.context = context;
    this.threadSafety = threadSafety;
    this.earlier = earlier;
    this.later = later;
  }

  /** Notes two guarded accesses to one cell. */
  void add(AccessPair pair) {
    boolean isVolatile = threadSafety.isVolatile(pair.first().place().field());
    if (pair.kind() == Dependence.Kind.FLOW) {
      signals.add(new Signal(pair.first(), pair.second(), isVolatile));
    } else if (pair.kind() == Dependence.Kind.ANTI) {
      signals.add(new Signal(pair.second(), pair.first(), isVolatile));
    }
  }

  /** Names what may order a statement of the earlier side and one of the later; null if nothing. */
  @Nullable String order(Origin a, Origin b) {
    if (!a.procedure().equals(b.procedure()) && (publishes(a, b) || publishes(b, a))) {
      return "a volatile field";
    }
    SideCode first = new SideCode(context, earlier.events());
    SideCode second = new SideCode(context, later.events());
    if (mayHandOver(a, first, earlier.locksets(), b, second)
        || mayHandOver(b, second, later.locksets(), a, first)
        || (mayElect(a, first) && mayElect(b, second))) {
      return "a test on guarded state";
    }
    if (mayPassOn(a, first, b, second, later.locksets())
        || mayPassOn(b, second, a, first, earlier.locksets())) {
      return "the handing over of an object";
    }
    return isCallback(a, first, earlier) && isCallback(b, second, later)
        ? "a collection's own lock"
        : null;
  }

  /**
   * Whether one statement precedes the write of a volatile field, and the other follows its read.
   */
  private boolean publishes(Origin sent, Origin received) {
    return signals.stream()
        .filter(Signal::isVolatile)
        .anyMatch(
            signal ->
                signal.write.access().origins().stream().anyMatch(write -> precedes(sent, write))
                    && signal.read.access().origins().stream()
                        .anyMatch(read -> precedes(read, received)));
  }

  private static boolean precedes(Origin a, Origin b) {
    return a.procedure().equals(b.procedure()) && a.span().start() < b.span().start();
  }

  /**
   * Whether one statement is done when a signal is seen, the other follows its read, and a test on
   * the signal decides whether one of them runs. So it is with initialization on first use, and
   * with work that is left to the last task.
   */
  private boolean mayHandOver(
      Origin sent, SideCode sender, Locksets locksets, Origin received, SideCode receiver) {
    Set<Stmt> afterSent = sender.after(SideCode.setOf(Stream.of(sent.statement())));
    Set<Stmt> reads =
        SideCode.setOf(
            signals.stream()
                .filter(
                    signal ->
                        signal.write.access().origins().stream()
                            .filter(write -> !write.span().equals(sent.span()))
                            .anyMatch(
                                write ->
                                    afterSent.contains(write.statement())
                                        || locksets.isOneSection(sent, write)))
                .flatMap(signal -> signal.read.access().origins().stream())
                .map(Origin::statement));
    return !reads.isEmpty()
        && receiver.after(reads).contains(received.statement())
        && (sender.steeredBy(reads).contains(sent.statement())
            || receiver.steeredBy(reads).contains(received.statement()));
  }

  /**
   * Whether an object may be put in a guarded cell after one statement, and the other goes through
   * what is taken out of that cell, as with a pool of buffers. To take is to read and write at
   * once.
   */
  private boolean mayPassOn(
      Origin sent, SideCode sender, Origin received, SideCode receiver, Locksets locksets) {
    Set<Stmt> afterSent = sender.after(SideCode.setOf(Stream.of(sent.statement())));
    List<Origin> writes =
        signals.stream().flatMap(signal -> signal.write.access().origins().stream()).toList();
    Set<Stmt> takes =
        SideCode.setOf(
            signals.stream()
                .filter(
                    signal ->
                        signal.write.access().origins().stream()
                            .anyMatch(write -> afterSent.contains(write.statement())))
                .flatMap(signal -> signal.read.access().origins().stream())
                .filter(
                    read -> writes.stream().anyMatch(write -> locksets.isOneSection(read, write)))
                .map(Origin::statement));
    List<Expr> operands = received.statement().operands();
    return !takes.isEmpty()
        && !operands.isEmpty()
        && SideCode.uses(operands.get(0), receiver.obtainedBy(takes));
  }

  /**
   * Whether a test on an atomic decides if the statement runs. That may single out one task at a
   * time, as a spin lock does, and a run of the model tries only one schedule.
   */
  private boolean mayElect(Origin origin, SideCode side) {
    Set<Stmt> reads =
        SideCode.setOf(
            signals.stream()
                .filter(signal -> ThreadSafety.isAtomic(signal.read.place()))
                .flatMap(signal -> signal.read.access().origins().stream())
                .map(Origin::statement));
    return !reads.isEmpty() && side.steeredBy(reads).contains(origin.statement());
  }

  /** Whether a thread-safe collection may call the statement back, as {@code compute} does. */
  private boolean isCallback(Origin origin, SideCode code, RegionSide side) {
    Set<Span> calls =
        side.accesses().stream()
            .filter(access -> access.place().mayBeViewed())
            .filter(
                access -> threadSafety.of(access.place()).compareTo(ThreadSafety.Answer.MAYBE) < 0)
            .flatMap(access -> access.access().origins().stream())
            .map(Origin::span)
            .collect(Collectors.toSet());
    return code.calledBackAt(calls).contains(origin.statement());
  }
}
