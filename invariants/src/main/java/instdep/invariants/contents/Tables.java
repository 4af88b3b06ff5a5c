package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.Locations;
import instdep.analysis.heap.ModSet;
import instdep.analysis.heap.PointsToSet;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Facts about arrays that stay as their class or object was initialized: those that only one
 * private final field holds, and that all other code merely reads.
 */
final class Tables {
  private final Program program;
  private final Heap heap;
  private final ContentAnalysis analysis;
  private final Map<Field, List<SliceFact>> facts = new ConcurrentHashMap<>();

  Tables(Program program, Heap heap, ContentAnalysis analysis) {
    this.program = program;
    this.heap = heap;
    this.analysis = analysis;
  }

  /** What holds of a variable's whole array, if the procedure loads it from such a field. */
  List<SliceFact> of(Procedure procedure, Var array) {
    DefUse defUse = DefUse.of(procedure);
    Stmt binder = defUse.binder(defUse.resolve(array));
    Field field = binder instanceof Stmt.Load load ? Locations.field(load.location()) : null;
    boolean eligible =
        field != null && field.isFinal() && field.isPrivate() && !initializes(procedure, field);
    return field != null && eligible ? facts.computeIfAbsent(field, this::find) : List.of();
  }

  private static boolean initializes(Procedure procedure, Field field) {
    return procedure.owner().name().equals(field.owner())
        && switch (procedure.kind()) {
          case CLASS_INITIALIZER -> field.isStatic();
          case CONSTRUCTOR, INSTANCE_INITIALIZER -> !field.isStatic();
          case METHOD, LAMBDA -> false;
        };
  }

  private List<SliceFact> find(Field field) {
    if (!Ref.holdsIntegers(field.type()) || !heap.isSoleHolder(field)) {
      return List.of();
    }
    List<Procedure> initializers =
        program.procedures().stream().filter(procedure -> initializes(procedure, field)).toList();
    Set<Procedure> readers =
        program.procedures().stream()
            .filter(
                procedure -> !initializes(procedure, field) && !loads(procedure, field).isEmpty())
            .collect(Collectors.toSet());
    if (!readers.stream().allMatch(reader -> onlyReads(reader, field))
        || !initializers.stream()
            .allMatch(initializer -> worksAlone(initializer, field, readers))) {
      return List.of();
    }
    Var table = new Var(0, field.name(), field.type(), initializers.get(0).span(), null);
    List<ContentState> exits = new ArrayList<>();
    for (Procedure initializer : initializers) {
      List<ContentState> own =
          initializer.kind() == Procedure.Kind.INSTANCE_INITIALIZER
              ? null
              : analysis.cached(initializer).exits();
      for (ContentState exit : own == null ? List.<ContentState>of() : Interpreter.copies(own)) {
        Ref array =
            exit.refs.get(
                new ContentState.Slot(
                    field.isStatic() ? null : exit.refs.get(initializer.parameters().get(0)),
                    field));
        if (array == null) {
          return List.of();
        }
        exit.refs.put(table, array);
        exits.add(exit);
      }
      if (own != null && own.isEmpty()) {
        return List.of();
      }
    }
    return analysis.summarize(
        exits,
        table::equals,
        state ->
            SliceFacts.of(
                new ScalarNames(state, variable -> false),
                Objects.requireNonNull(state.refs.get(table))));
  }

  private static List<Location> loads(Procedure procedure, Field field) {
    List<Location> loads = new ArrayList<>();
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Load load
              && field.equals(Locations.field(load.location()))) {
            loads.add(load.location());
          }
        });
    return loads;
  }

  /** Whether a procedure neither writes the array nor hands it to its caller. */
  private boolean onlyReads(Procedure reader, Field field) {
    PointsToSet arrays = heap.contents(field);
    List<Stmt> statements = new ArrayList<>();
    Stmt.walk(reader.body(), statements::add);
    return statements.stream()
        .noneMatch(
            statement ->
                statement.operands().stream()
                        .anyMatch(operand -> heap.mayAlias(arrays, heap.pointsToSet(operand)))
                    && (statement instanceof Stmt.Return
                        || (statement instanceof Stmt.Leaf
                            && heap.writes(List.of(statement))
                                .mayWriteElements(arrays, field.type()))));
  }

  /**
   * Whether an initializer makes the array itself, for its own object, and no reader runs
   * meanwhile.
   */
  private boolean worksAlone(Procedure initializer, Field field, Set<Procedure> readers) {
    if (initializer.parameters().stream()
            .anyMatch(parameter -> heap.mayAlias(heap.contents(field), heap.pointsToSet(parameter)))
        || loads(initializer, field).stream()
            .anyMatch(
                load ->
                    load instanceof Location.Member member
                        && !member.object().equals(initializer.parameters().get(0)))) {
      return false;
    }
    ModSet writes = heap.writes(initializer.body());
    Set<Procedure> reached = heap.calls().reachedFrom(List.of(initializer), call -> true);
    return !writes.isOpaque()
        && writes.callbacks().isEmpty()
        && Collections.disjoint(reached, readers);
  }
}
