package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.dependence.witness.Confirmation;
import instdep.dependence.witness.WitnessSearch;
import instdep.dependence.wording.Reasons;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the chain of causes for which code follows a call into dependences with witnesses. */
final class TransitiveDependences {
  private final ForkContext forkContext;
  private final Event first;
  private final DependenceTable dependenceTable;
  private final WitnessSearch witnesses;
  private final MustConflicts mustConflicts;
  private final CallPairBudget budget;
  private final IdentityHashMap<ForwardSlice.Touches, Optional<MustConflicts.MustConflict>>
      confirmed = new IdentityHashMap<>();
  private final Set<ForwardSlice.Touches> unsearched =
      Collections.newSetFromMap(new IdentityHashMap<>());

  TransitiveDependences(
      ForkContext forkContext,
      Event first,
      DependenceTable dependenceTable,
      WitnessSearch witnesses,
      MustConflicts mustConflicts,
      CallPairBudget budget) {
    this.mustConflicts = mustConflicts;
    this.forkContext = forkContext;
    this.first = first;
    this.dependenceTable = dependenceTable;
    this.witnesses = witnesses;
    this.budget = budget;
  }

  /** Decides a second call that uses, or is governed by, what follows the first. */
  void follows(ForwardSlice.Cause cause, Event second, VerdictBuilder verdictBuilder) {
    int line = second.statement().span().line();
    if (!isCertain(cause, verdictBuilder)) {
      if (!orders(new ForwardSlice.Touches(first, second, null, null), verdictBuilder)) {
        verdictBuilder.unknownReason(
            "code between the calls",
            "the call at line " + line + " needs code that may have to follow the first call",
            null);
      }
      return;
    }
    Stmt source =
        cause instanceof ForwardSlice.Governed governed ? governed.branch() : first.statement();
    String reason =
        cause instanceof ForwardSlice.Governed
            ? "the test at line "
                + source.span().line()
                + " needs what the first call gives, and decides whether the second runs"
            : cause instanceof ForwardSlice.Uses uses && uses.earlier() == null
                ? "the second call needs the result of the first"
                : "the second call needs a value that can be computed only after the first";
    Dependence.Kind kind =
        cause instanceof ForwardSlice.Governed ? Dependence.Kind.CONTROL : Dependence.Kind.FLOW;
    String storage =
        kind == Dependence.Kind.CONTROL
            ? ""
            : "the result of " + ((Stmt.Call) first.statement()).span().excerpt();
    verdictBuilder.order(
        kind == Dependence.Kind.CONTROL ? Decider.CONTROL : Decider.WITNESS,
        reason,
        () -> direct(kind, storage, second, witness(cause, second, storage)));
  }

  /** Some run must carry the first call's result to the second, or to the test that governs it. */
  private Dependence.@Nullable Witness witness(
      ForwardSlice.Cause cause, Event second, String storage) {
    Confirmation confirmation = dependenceTable.confirmation();
    if (!isPlain(cause)) {
      return confirmation.both(null, first.statement(), second.statement());
    } else if (cause instanceof ForwardSlice.Governed governed) {
      return confirmation.result(first.statement(), governed.branch(), storage) == null
          ? null
          : confirmation.both(null, first.statement(), second.statement());
    }
    return confirmation.result(first.statement(), second.statement(), storage);
  }

  /** Whether the cause runs through values and tests alone. */
  private static boolean isPlain(ForwardSlice.@Nullable Cause cause) {
    return cause == null || (!(cause instanceof ForwardSlice.Touches) && isPlain(cause.earlier()));
  }

  /** The dependence of the second call on the first one's not throwing. */
  Dependence caught(Event second) {
    return direct(
        Dependence.Kind.CONTROL,
        "",
        second,
        dependenceTable.confirmation().both(null, first.statement(), second.statement()));
  }

  /** A dependence of the second call itself on the first. */
  private Dependence direct(
      Dependence.Kind kind, String storage, Event second, Dependence.@Nullable Witness witness) {
    return dependenceTable.enter(
        kind,
        storage,
        fork(first, second),
        new Origin(forkContext.trace().procedure(), first.statement()),
        new Origin(forkContext.trace().procedure(), second.statement()),
        witness);
  }

  /** Orders the site if the link to its second call is real, and those before it. */
  boolean orders(ForwardSlice.Touches link, VerdictBuilder verdictBuilder) {
    MustConflicts.MustConflict mustConflict = confirm(link, verdictBuilder);
    if (mustConflict == null || !isCertain(link.earlier(), verdictBuilder)) {
      return false;
    }
    Dependence dependence = dependence(link, mustConflict);
    verdictBuilder.order(
        Decider.WITNESS,
        Reasons.conflict(dependence, forkContext.trace().procedure()),
        () -> dependence);
    return true;
  }

  /**
   * Whether every link from the first call to an event of its slice is real; if so, those in memory
   * become evidence.
   */
  boolean isCertain(ForwardSlice.@Nullable Cause cause, VerdictBuilder verdictBuilder) {
    List<Supplier<Dependence>> evidence = new ArrayList<>();
    for (ForwardSlice.Cause link = cause; link != null; link = link.earlier()) {
      if (link instanceof ForwardSlice.Touches touches) {
        MustConflicts.MustConflict mustConflict = confirm(touches, verdictBuilder);
        if (mustConflict == null) {
          return false;
        }
        evidence.add(() -> dependence(touches, mustConflict));
      }
    }
    evidence.forEach(verdictBuilder::cite);
    return true;
  }

  WitnessSearch.@Nullable Found search(AccessPair accessPair, VerdictBuilder verdictBuilder) {
    if (!maySearch(accessPair)) {
      verdictBuilder.cutShort(Budgets.Kind.WITNESSES);
      return null;
    }
    return mustConflicts.searches().find(witnesses, accessPair);
  }

  private boolean maySearch(AccessPair accessPair) {
    return budget.isWithinOwn() || !mustConflicts.searches().isSpent(accessPair);
  }

  private MustConflicts.@Nullable MustConflict confirm(
      ForwardSlice.Touches link, VerdictBuilder verdictBuilder) {
    MustConflicts.MustConflict found =
        confirmed.computeIfAbsent(link, key -> Optional.ofNullable(find(link))).orElse(null);
    if (found == null && unsearched.contains(link)) {
      verdictBuilder.cutShort(Budgets.Kind.WITNESSES);
    }
    return found;
  }

  private MustConflicts.@Nullable MustConflict find(ForwardSlice.Touches link) {
    AccessPair accessPair = link.accessPair();
    if (accessPair != null && (budget.isSpent() || !maySearch(accessPair))) {
      unsearched.add(link);
    } else if (accessPair != null) {
      WitnessSearch.Found found = mustConflicts.searches().find(witnesses, accessPair);
      if (found != null) {
        return new MustConflicts.MustConflict(accessPair, found);
      }
    }
    return mustConflicts.between(link.other(), link.event());
  }

  private Dependence dependence(
      ForwardSlice.Touches link, MustConflicts.MustConflict mustConflict) {
    return dependenceTable.enter(
        mustConflict.accessPair().kind(),
        forkContext.names().storage(mustConflict.accessPair().first().place()),
        fork(link.other(), link.event()),
        mustConflict.found().source(),
        mustConflict.found().sink(),
        mustConflict.found().witness());
  }

  Dependence.Fork fork(Event source, Event sink) {
    return new Dependence.Sequenced(
        forkContext.trace().procedure(), source.statement(), sink.statement());
  }
}
