package instdep.analysis.heap;

import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The procedures that load each field, or array elements, found from their text alone. */
public final class LoadIndex {
  private final Heap heap;
  private final Map<Field, List<Load>> members = new HashMap<>();
  private final List<Load> elements = new ArrayList<>();

  /** {@code objects} is null for a static field. */
  private record Load(Procedure procedure, @Nullable PointsToSet objects) {}

  public LoadIndex(Program program, Heap heap) {
    this.heap = heap;
    for (Procedure procedure : program.procedures()) {
      Set<Object> seen = new HashSet<>();
      Stmt.walk(
          procedure.body(),
          statement -> {
            if (statement instanceof Stmt.Load load) {
              add(procedure, load.location(), seen);
            }
          });
    }
  }

  private void add(Procedure procedure, Location location, Set<Object> seen) {
    Field field =
        location instanceof Location.Member member
            ? member.field()
            : location instanceof Location.Static fixed ? fixed.field() : null;
    PointsToSet objects =
        location.operands().isEmpty() ? null : heap.pointsToSet(location.operands().get(0));
    if (seen.add(Arrays.asList(field, objects))) {
      (field == null ? elements : members.computeIfAbsent(field, key -> new ArrayList<>()))
          .add(new Load(procedure, objects));
    }
  }

  /**
   * In the order of the program, those that may load the field, or with null the elements, of one
   * of the objects.
   */
  public List<Procedure> readers(@Nullable Field field, @Nullable PointsToSet objects) {
    return (field == null ? elements : members.getOrDefault(field, List.of()))
        .stream()
            .filter(
                load ->
                    objects == null || load.objects == null || heap.mayAlias(load.objects, objects))
            .map(Load::procedure)
            .distinct()
            .toList();
  }
}
