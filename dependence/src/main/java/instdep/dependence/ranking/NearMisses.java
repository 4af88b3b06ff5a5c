package instdep.dependence.ranking;

import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.context.Waiver;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.dependence.site.ProcedureSites;
import instdep.dependence.wording.Reasons;
import instdep.model.Location;
import instdep.model.SourceFile;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Tells whether one thing alone blocks a site. A verdict stops at the first dependence that it
 * finds, so the site is decided again with that thing left out.
 */
public final class NearMisses {
  /** The parts of one shared object, such as a generator's index and its table. */
  private static final int MAX_PARTS = 4;

  private final ProgramAnalyses analyses;
  private final Map<Site, Optional<String>> obstacles =
      Collections.synchronizedMap(new IdentityHashMap<>());

  public NearMisses(ProgramAnalyses analyses) {
    this.analyses = analyses;
  }

  /** Whether the first thing found in a site's way is of a kind that a programmer can remove. */
  public static boolean isCandidate(Site site) {
    if (site.dependences().isEmpty()) {
      return site.verdict() == Verdict.UNKNOWN && !site.cause().startsWith("the budget");
    }
    return site.verdict() == Verdict.SEQUENTIAL
        && site.decider() != Decider.CONTROL
        && isOnState(site.dependences().get(0));
  }

  /** The same for a site whose dependence is only suspected, should a run come to show it. */
  public static boolean mayBecomeCandidate(Site site) {
    return site.verdict() == Verdict.UNKNOWN
        && (site.dependences().isEmpty()
            ? isCandidate(site)
            : isOnState(site.dependences().get(0)));
  }

  /** A field, a collection or the output. Locals and array cells carry the computation itself. */
  private static boolean isOnState(Dependence dependence) {
    Stmt source = dependence.source().statement();
    Location location =
        source instanceof Stmt.Store store
            ? store.location()
            : source instanceof Stmt.Load load ? load.location() : null;
    return location != null
        && !dependence.storage().isEmpty()
        && !((location instanceof Location.Element || location instanceof Location.Slice)
            && location.operands().get(0).type() instanceof Type.Array);
  }

  private static SourceFile file(Dependence dependence) {
    return dependence.source().span().file();
  }

  /** The unknown code, the storage, or the parts of one class's state that alone block the site. */
  public Optional<String> soleObstacle(Site site) {
    if (!obstacles.containsKey(site)) {
      obstacles.put(site, search(site));
    }
    return obstacles.getOrDefault(site, Optional.empty());
  }

  private Optional<String> search(Site site) {
    if (site.dependences().isEmpty()) {
      return Optional.of(site.cause())
          .filter(cause -> isProved(again(site, Set.of(), Set.of(cause))));
    }
    SourceFile home = file(site.dependences().get(0));
    Set<String> storage = new LinkedHashSet<>();
    for (Site rest = site; !rest.dependences().isEmpty(); ) {
      Dependence next = rest.dependences().get(0);
      boolean sameThing =
          storage.isEmpty()
              || (file(next).equals(home) && !home.equals(site.procedure().span().file()));
      if (!sameThing || storage.size() == MAX_PARTS || !storage.add(next.storage())) {
        break;
      }
      rest = again(site, storage, Set.of());
      if (isProved(rest)) {
        return Optional.of(Reasons.list(storage));
      }
    }
    return Optional.empty();
  }

  private Site again(Site site, Set<String> storage, Set<String> causes) {
    return ProcedureSites.again(analyses.forProofs(new Waiver(Set.copyOf(storage), causes)), site);
  }

  private static boolean isProved(Site site) {
    return site.verdict() == Verdict.PARALLEL || site.verdict() == Verdict.CONDITIONAL;
  }
}
