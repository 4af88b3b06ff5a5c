package instdep.dependence.region;

import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.dependence.result.RegionResult;
import instdep.dependence.result.RegionResult.Safety;
import instdep.dependence.wording.Reasons;
import instdep.model.Procedure;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What has been found about one region so far. The worst finding gives the verdict. */
final class Evidence {
  private record Race(Dependence dependence, String reason, String remedy) {}

  private final Set<Need> needs = new LinkedHashSet<>();
  private final Set<String> guarded = new LinkedHashSet<>();
  private final List<Dependence> suspected = new ArrayList<>();
  private Reasons.@Nullable UnknownReason unknown;
  private @Nullable Race race;
  private Reasons.@Nullable UnknownReason doubt;
  private boolean mayBeSynchronized;
  private boolean overlaps;

  boolean hasRace() {
    return race != null;
  }

  void race(Dependence dependence, String reason, String remedy) {
    race = race != null ? race : new Race(dependence, reason, remedy);
  }

  /** The first reason stands. */
  void unknown(String kind, String reason, @Nullable Dependence dependence) {
    if (unknown == null) {
      unknown = new Reasons.UnknownReason(kind, reason);
      if (dependence != null) {
        suspected.add(dependence);
      }
    }
  }

  /** A reason that goes before all others. It leaves a race standing. */
  void withholdProof(String kind, String reason) {
    unknown = new Reasons.UnknownReason(kind, reason);
    suspected.clear();
  }

  /** Notes something that may order the tasks in a way that is not followed, so no race stands. */
  void mayBeSynchronized(String kind, String reason) {
    if (!mayBeSynchronized) {
      unknown = new Reasons.UnknownReason(kind, reason);
      suspected.clear();
    }
    mayBeSynchronized = true;
  }

  /** Notes something by which tasks may order their accesses. It leaves a proof standing. */
  void doubtRaces(String kind, String reason) {
    doubt = doubt != null ? doubt : new Reasons.UnknownReason(kind, reason);
  }

  /** Notes that something runs beside a task. */
  void overlaps() {
    overlaps = true;
  }

  void guarded(String storage) {
    guarded.add(storage);
  }

  void needs(List<Need> more) {
    needs.addAll(more);
  }

  RegionResult result(Procedure procedure, Span position, boolean isStream, boolean isAdvisory) {
    if (race != null && doubt != null) {
      mayBeSynchronized(doubt.kind(), doubt.reason());
    }
    if (race != null && !mayBeSynchronized) {
      return new RegionResult(
          procedure,
          position,
          isStream,
          isAdvisory,
          Safety.RACE,
          List.of(),
          race.reason(),
          "",
          race.remedy(),
          List.of(race.dependence()));
    }
    if (unknown != null) {
      return new RegionResult(
          procedure,
          position,
          isStream,
          isAdvisory,
          Safety.UNKNOWN,
          List.of(),
          unknown.reason(),
          unknown.kind(),
          "",
          race != null ? List.of(race.dependence()) : List.copyOf(suspected));
    }
    Safety safety =
        !guarded.isEmpty() ? Safety.UNORDERED : needs.isEmpty() ? Safety.SAFE : Safety.CONDITIONAL;
    return new RegionResult(
        procedure,
        position,
        isStream,
        isAdvisory,
        safety,
        List.copyOf(needs),
        proof(),
        "",
        "",
        List.of());
  }

  private String proof() {
    if (!overlaps) {
      return "nothing that touches memory runs beside the work";
    }
    if (!guarded.isEmpty()) {
      return "the tasks share only "
          + Reasons.list(guarded)
          + ", where each access is guarded, but their order may vary";
    }
    return "no task writes what another reads or writes"
        + (needs.isEmpty() ? "" : " once the needs are met");
  }
}
