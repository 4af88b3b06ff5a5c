package instdep.analysis.heap;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The references that the sources store, by slot. A slot is a {@link Field}, or a {@link
 * AllocationSite} for the elements of its containers.
 */
final class HeapSlots {
  /**
   * One store of a reference.
   *
   * @param at a {@code Store}, or a {@code NewArray} with an initializer
   * @param position which of the statement's operands the value is
   * @param holder the object or container stored into; null for a static field
   */
  record Put(Procedure procedure, Stmt at, int position, @Nullable Expr holder, Expr value) {
    /** Whether it may write several cells at once. */
    boolean isBulk() {
      return at instanceof Stmt.Store store && store.location() instanceof Location.Slice;
    }
  }

  private final Map<Object, List<Put>> puts = new LinkedHashMap<>();
  private final PointsToAnalysis pointsTo;

  HeapSlots(Program program, PointsToAnalysis pointsTo) {
    this.pointsTo = pointsTo;
    program
        .procedures()
        .forEach(
            procedure -> Stmt.walk(procedure.body(), statement -> collect(procedure, statement)));
  }

  private void collect(Procedure procedure, Stmt statement) {
    if (statement instanceof Stmt.Store store) {
      List<Expr> operands = store.location().operands();
      add(
          Locations.field(store.location()),
          new Put(
              procedure,
              store,
              operands.size(),
              operands.isEmpty() ? null : operands.get(0),
              store.value()));
    } else if (statement instanceof Stmt.NewArray array) {
      for (int i = 0; i < array.elements().size(); i++) {
        add(null, new Put(procedure, array, i, array.result(), array.elements().get(i)));
      }
    }
  }

  private void add(@Nullable Field field, Put put) {
    if (put.value.type().isReference() && !DefUse.alternatives(put.value).isEmpty()) {
      List<?> slots =
          field != null
              ? List.of(field)
              : pointsTo.pointsToSet(Objects.requireNonNull(put.holder)).sites();
      slots.forEach(slot -> puts.computeIfAbsent(slot, key -> new ArrayList<>()).add(put));
    }
  }

  /** The slots into which the sources store something other than null. */
  Set<Object> written() {
    return puts.keySet();
  }

  List<Put> puts(Object slot) {
    return puts.getOrDefault(slot, List.of());
  }

  /** For each site whose objects the sources store, the slots that get them. */
  Map<AllocationSite, Set<Object>> holders() {
    Map<AllocationSite, Set<Object>> holders = new HashMap<>();
    puts.forEach(
        (slot, stores) ->
            stores.stream()
                .flatMap(put -> pointsTo.pointsToSet(put.value).sites().stream())
                .forEach(site -> holders.computeIfAbsent(site, key -> new HashSet<>(2)).add(slot)));
    return holders;
  }

  /** Whether only the sources store into the slot. */
  boolean isClosed(Object slot) {
    return slot instanceof Field field
        ? pointsTo.isClosed(field)
        : !((AllocationSite) slot).escaped;
  }
}
