package instdep.dependence.site;

import instdep.dependence.budget.Budgets;
import instdep.dependence.context.ForkContext;
import instdep.dependence.need.NeedSet;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.dependence.summary.SideEffects;
import instdep.dependence.wording.Reasons;
import instdep.model.Procedure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The verdict of one site as it takes shape, and the evidence for it. */
final class VerdictBuilder {
  private final ForkContext forkContext;
  private final DependenceTable dependenceTable;
  private final NeedSet needs;
  private final List<Supplier<Dependence>> evidence = new ArrayList<>();
  private final List<Supplier<Dependence>> unknownReasons = new ArrayList<>();
  private final List<Supplier<Dependence>> removed = new ArrayList<>();
  private final Set<Budgets.Kind> spentBudgets = EnumSet.noneOf(Budgets.Kind.class);
  private Decider decider = Decider.STORAGE;
  private @Nullable String ordered;
  private @Nullable String unknownReason;
  private String cause = "";
  private boolean implicitTree;
  private boolean anyOrder;
  private boolean orderedByItself;
  private SideEffects sideEffects = SideEffects.NONE;

  VerdictBuilder(ForkContext forkContext, DependenceTable dependenceTable) {
    this.forkContext = forkContext;
    this.dependenceTable = dependenceTable;
    this.needs = new NeedSet(forkContext.names());
  }

  ForkContext forkContext() {
    return forkContext;
  }

  DependenceTable dependenceTable() {
    return dependenceTable;
  }

  NeedSet needs() {
    return needs;
  }

  Decider decider() {
    return decider;
  }

  SideEffects sideEffects() {
    return sideEffects;
  }

  /** Whether some subscripts were told apart as the numbers of a tree. */
  boolean hasImplicitTree() {
    return implicitTree;
  }

  void provedByImplicitTree() {
    implicitTree = true;
  }

  boolean isSequential() {
    return ordered != null;
  }

  /** Whether nothing more that is found can change the verdict. */
  boolean isSettled() {
    return ordered != null || isGivenUp();
  }

  /** Whether the proof has failed, and nothing else is asked for. */
  boolean isGivenUp() {
    return unknownReason != null && !forkContext.analyses().seeksWitnesses();
  }

  boolean hasUnknownReason() {
    return unknownReason != null;
  }

  /**
   * Whether the work is ordered, or seems to be, by something other than its accesses to memory.
   */
  boolean isOrderedByItself() {
    return orderedByItself;
  }

  /** Notes that what has been found so far is of that kind. */
  void concludeControl() {
    orderedByItself = anyOrder;
  }

  boolean isPositive() {
    return ordered == null && unknownReason == null;
  }

  /** Notes that a test has proved one pair of accesses independent. */
  void proved(Decider test) {
    if (ordered == null && test.compareTo(decider) > 0) {
      decider = test;
    }
  }

  /**
   * Notes a dependence that a need removes. Dependences are made only if the verdict cites them.
   */
  void removed(Supplier<Dependence> dependence) {
    removed.add(dependence);
  }

  /** Notes a dependence that nothing removes. Without a witness it is only suspected. */
  void order(Decider test, String reason, Supplier<Dependence> source) {
    anyOrder = true;
    Dependence dependence = source.get();
    if (!forkContext.analyses().seeksWitnesses()) {
      suspect(reason, () -> dependence);
      return;
    } else if (dependence.witness() == null) {
      unknownReason(
          "a suspected dependence that no run shows",
          "it seems that " + reason + ", but no run was found that shows it",
          () -> dependence);
      return;
    }
    if (ordered == null) {
      ordered = reason;
      decider = test;
    }
    evidence.add(() -> dependence);
  }

  /** Notes a dependence for which no witness is sought. */
  void suspect(String reason, Supplier<Dependence> dependence) {
    unknownReason(
        "a suspected dependence", "it seems that " + reason + "; no run was tried", dependence);
  }

  /** Notes a link in the chain that orders the site, if it turns out to be ordered. */
  void cite(Supplier<Dependence> dependence) {
    evidence.add(dependence);
  }

  /** Notes why the site cannot be proved. The first reason stands. */
  void unknownReason(String kind, String reason, @Nullable Supplier<Dependence> dependence) {
    if (unknownReason == null) {
      unknownReason = reason;
      cause = kind;
    }
    if (dependence != null && unknownReasons.size() < 2) {
      unknownReasons.add(dependence);
    }
  }

  /**
   * Notes that a budget ran out on the way. An unknown verdict then names it, unless an unknown
   * effect stands in the way of any proof.
   */
  void cutShort(Budgets.Kind budget) {
    spentBudgets.add(budget);
  }

  void tooManyNeeds() {
    unknownReason(
        "too many needs",
        "a proof for the work at line "
            + forkContext.statement().span().line()
            + " would take more conditions than are worth checking",
        null);
  }

  /** Takes in what the work does besides its accesses. */
  void include(SideEffects more) {
    sideEffects = sideEffects.union(more);
    for (SideEffects.UnknownEffect unknownEffect : more.unknownEffects()) {
      unknownReason(
          unknownEffect.kind(),
          "nothing can be proved because of "
              + unknownEffect.cause()
              + " "
              + Reasons.where(unknownEffect.origin(), forkContext.trace().procedure()),
          null);
    }
    more.callbacks().keySet().forEach(callback -> needs.add(new Need.Pure(callback)));
  }

  /** What can tell the order of work whose accesses do not conflict. */
  private void hiddenOrders(Site.Shape shape) {
    Procedure procedure = forkContext.trace().procedure();
    if (forkContext.point().unwinds()) {
      FinallyObservers.of(forkContext.analyses().heap(), procedure, shape)
          .ifPresent(
              clause ->
                  unknownReason(
                      "a finally that reads what the work writes",
                      "if the work throws, the finally of the try at line "
                          + clause.attempt().span().line()
                          + " can see how far it got",
                      null));
    }
    List<Procedure> cycle =
        forkContext.analyses().initializers().cycleEntries(sideEffects, procedure.owner());
    if (!cycle.isEmpty()) {
      unknownReason(
          "class initializers that use each other",
          "the initializers of "
              + Reasons.list(cycle.stream().map(entry -> entry.owner().name()).toList())
              + " use each other, so it matters which of them the work starts first",
          null);
    }
  }

  /** The site; {@code proof} says why the work is independent, and is asked only if it is. */
  Site finish(
      Site.Shape shape,
      Supplier<String> proof,
      Supplier<List<String>> footprints,
      boolean inInitializer) {
    if (isPositive() && needs.areTooMany()) {
      tooManyNeeds();
    }
    if (isPositive()) {
      hiddenOrders(shape);
    }
    List<Need> required = isPositive() ? needs.list() : List.of();
    Verdict verdict =
        ordered != null
            ? Verdict.SEQUENTIAL
            : unknownReason != null
                ? Verdict.UNKNOWN
                : required.isEmpty() ? Verdict.PARALLEL : Verdict.CONDITIONAL;
    String reason = ordered != null ? ordered : unknownReason != null ? unknownReason : proof.get();
    List<String> spent =
        spentBudgets.stream().map(Budgets.Kind::text).filter(text -> !text.equals(cause)).toList();
    if (verdict == Verdict.UNKNOWN && !spent.isEmpty() && sideEffects.unknownEffects().isEmpty()) {
      reason += "; " + Reasons.list(spent) + " ran out";
    }
    List<Dependence> cited = new ArrayList<>();
    Set<Dependence> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Supplier<Dependence> source :
        ordered != null ? evidence : unknownReason != null ? unknownReasons : removed) {
      Dependence dependence = source.get();
      if (seen.add(dependence)) {
        cited.add(dependence);
      }
    }
    Procedure procedure = forkContext.trace().procedure();
    List<String> initializes =
        forkContext.analyses().initializers().started(sideEffects, procedure.owner()).stream()
            .map(initializer -> initializer.owner().name())
            .toList();
    return new Site(
        procedure,
        shape,
        verdict,
        required,
        reason,
        verdict == Verdict.UNKNOWN ? cause : "",
        verdict == Verdict.UNKNOWN ? Decider.NONE : decider,
        forkContext.analyses().describesWork() ? footprints.get() : List.of(),
        cited,
        sideEffects.locks(),
        initializes,
        sideEffects.depth(),
        inInitializer);
  }
}
