package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.SiteWork;
import instdep.dependence.need.PrivateStorage;
import instdep.dependence.need.Privatization;
import instdep.dependence.result.Need;
import instdep.dependence.summary.Origin;
import instdep.dependence.test.Cascade;
import instdep.model.Span;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The arrays that a call uses and later code fills anew. If the call gets a copy, that code need
 * not wait for it.
 */
final class RefilledBuffers {
  private final Cascade cascade;
  private final CallSlice slice;
  private final TransitiveDependences transitive;
  private final Map<Ref, Optional<Buffer>> buffers = new LinkedHashMap<>();

  /** A buffer, and the conflicts of the call with later code that its copy removes. */
  private record Buffer(
      PrivateStorage storage, Privatization.Found copy, List<AccessPair> removed) {
    Stream<AccessPair> before(Event second) {
      return removed.stream().filter(pair -> second.mayFollow(pair.second().event()));
    }
  }

  RefilledBuffers(Cascade cascade, CallSlice slice, TransitiveDependences transitive) {
    this.cascade = cascade;
    this.slice = slice;
    this.transitive = transitive;
  }

  /** Whether a copy for the call removes its conflict with a later access. If so, notes that. */
  boolean isRefill(AccessPair pair) {
    for (PrivateStorage storage :
        PrivateStorage.around(pair.first().place(), cascade.forkContext())) {
      Ref array = storage.holder();
      Optional<Buffer> buffer =
          array != null && storage.isArray() && storage.holds(pair.second().place())
              ? buffers
                  .computeIfAbsent(array, key -> buffer(storage))
                  .filter(known -> known.storage().holds(pair.first().place()))
              : Optional.empty();
      if (buffer.isPresent()) {
        buffer.get().removed().add(pair);
        return true;
      }
    }
    return false;
  }

  private Optional<Buffer> buffer(PrivateStorage storage) {
    Event first = slice.first();
    SiteWork call =
        new SiteWork(
            slice.accessInstances(first),
            List.of(),
            slice.after(),
            Formula.TRUE,
            first.time(),
            pair -> transitive.fork(first, pair.second().event()));
    return Optional.ofNullable(new Privatization(cascade, call, storage).forFirst())
        .map(copy -> new Buffer(storage, copy, new ArrayList<>()));
  }

  private Stream<Buffer> before(Event second) {
    return buffers.values().stream()
        .flatMap(Optional::stream)
        .filter(buffer -> buffer.before(second).findAny().isPresent());
  }

  /** Whether the access goes to a copy when the call runs beside the second one. */
  boolean isInCopy(AccessInstance access, Event second) {
    return access.event() == slice.first()
        && before(second).anyMatch(buffer -> buffer.storage().holds(access.place()));
  }

  /** Adds the needs of the code before a second call, which makes the given accesses. */
  void require(Event second, List<AccessInstance> own, VerdictBuilder verdictBuilder) {
    for (Buffer buffer : before(second).toList()) {
      Need.Privatize copy = buffer.copy().need();
      Set<Span> accesses = new LinkedHashSet<>(copy.accesses());
      Stream.concat(buffer.before(second).map(AccessPair::second), own.stream())
          .filter(access -> buffer.storage().holds(access.place()))
          .flatMap(access -> access.access().origins().stream())
          .map(Origin::span)
          .forEach(accesses::add);
      verdictBuilder.needs().assume(buffer.copy().assumptions());
      verdictBuilder
          .needs()
          .add(
              new Need.Privatize(
                  copy.variable(),
                  copy.field(),
                  copy.isArray(),
                  copy.type(),
                  List.copyOf(accesses),
                  copy.outcome(),
                  copy.depth(),
                  copy.exclusive(),
                  copy.hasOneName()));
      AccessPair pair = buffer.before(second).findFirst().orElseThrow();
      verdictBuilder.removed(
          () ->
              verdictBuilder
                  .dependenceTable()
                  .enter(
                      pair.kind(),
                      cascade.forkContext().names().storage(pair.first().place()),
                      transitive.fork(slice.first(), pair.second().event()),
                      pair.first().access().origins().get(0),
                      pair.second().access().origins().get(0),
                      null));
    }
  }
}
