package instdep.analysis.heap;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The pointers of variables, fields, elements and results, and the inclusions that statements put
 * between them. {@link PointsToAnalysis} decides which statements run, and links the calls.
 */
final class PointerGraph {
  private final Propagation flow;
  private final Function<Procedure, DefUse> definitions;
  final Pointer outside = new Pointer();
  private final IdentityHashMap<Var, Pointer> variables = new IdentityHashMap<>();
  private final Map<Field, Pointer> fields = new HashMap<>();
  private final Map<Procedure, Pointer> results = new HashMap<>();
  private final IdentityHashMap<Var, PointsToSet> pointsToSet = new IdentityHashMap<>();
  private final Set<Field> assigned = new HashSet<>();
  private final Map<Type, Integer> allocations = new HashMap<>();
  private int siteCount;

  PointerGraph(Propagation flow, Function<Procedure, DefUse> definitions) {
    this.flow = flow;
    this.definitions = definitions;
    flow.add(outside, AllocationSite.OUTSIDE);
  }

  /** All the fields that the sources assign must be noted before the first edge is added. */
  void noteAssigned(Field field) {
    assigned.add(field);
  }

  /** Keeps only the solution, which the queries read. */
  void finish() {
    flow.finish();
    variables.forEach((variable, pointer) -> pointsToSet.put(variable, pointer.pointsToSet()));
    variables.clear();
  }

  int allocationSites(Type type) {
    return allocations.getOrDefault(type, 0);
  }

  PointsToSet pointsToSet(Expr value) {
    if (value instanceof Var variable) {
      PointsToSet known = pointsToSet.get(variable);
      return known == null ? PointsToSet.NONE : known;
    }
    PointsToSet all = PointsToSet.NONE;
    if (value.type().isReference()) {
      for (Expr alternative : DefUse.alternatives(value)) {
        all =
            all.union(alternative instanceof Var ? pointsToSet(alternative) : PointsToSet.OUTSIDE);
      }
    }
    return all;
  }

  PointsToSet contents(Field field) {
    if (!field.type().isReference()) {
      return PointsToSet.NONE;
    }
    if (field.equals(Field.SOURCE)) {
      return PointsToSet.ALL;
    }
    Pointer pointer = fields.get(field);
    return pointer == null ? PointsToSet.OUTSIDE : pointer.pointsToSet();
  }

  /** Whether only the sources store into the field. */
  boolean isClosed(Field field) {
    // A field that the sources never assign is a library's, or is set by native code.
    return (field.isPrivate() || field.isFinal())
        && assigned.contains(field)
        && !field.equals(Field.SOURCE);
  }

  /** Adds the edges of a statement, but for those that hang on what a call runs. */
  void constrain(Procedure procedure, Stmt statement) {
    statement.operands().forEach(this::exposeUnknownOperands);
    if (statement instanceof Stmt.Let let) {
      copy(procedure, let.result());
    } else if (statement instanceof Stmt.Block block) {
      block.results().forEach(result -> copy(procedure, result));
    } else if (statement instanceof Stmt.Loop loop) {
      loop.parameters().forEach(parameter -> copy(procedure, parameter.variable()));
    } else if (statement instanceof Stmt.Try attempt) {
      attempt.merges().forEach(merge -> copy(procedure, merge.variable()));
      attempt.handlers().forEach(handler -> bind(handler.exception(), outside));
    } else if (statement instanceof Stmt.Load load && load.result().type().isReference()) {
      forEachSlot(
          load.location(), slot -> bind(load.result(), slot), () -> bind(load.result(), outside));
    } else if (statement instanceof Stmt.Store store && store.value().type().isReference()) {
      Pointer value = pointer(store.value());
      forEachSlot(store.location(), slot -> flow.connect(value, slot), () -> flow.expose(value));
    } else if (statement instanceof Stmt.New allocation) {
      allocations.merge(allocation.result().type(), 1, Integer::sum);
      flow.add(
          pointer(allocation.result()),
          new AllocationSite(
              siteCount++, allocation.result().type(), OptionalLong.empty(), allocation.span()));
    } else if (statement instanceof Stmt.NewArray allocation) {
      allocate(procedure, allocation);
    } else if (statement instanceof Stmt.Return exit && procedure.returnType().isReference()) {
      exit.operands().forEach(value -> flow.connect(pointer(value), result(procedure)));
    } else if (statement instanceof Stmt.Throw thrown) {
      expose(thrown.exception());
    }
  }

  private void exposeUnknownOperands(Expr value) {
    if (value instanceof Expr.Unknown
        && value.type().isReference()
        && !value.type().equals(Type.STRING)) {
      value.operands().forEach(this::expose);
    }
    value.operands().forEach(this::exposeUnknownOperands);
  }

  private void copy(Procedure procedure, Var variable) {
    if (variable.type().isReference()) {
      definitions
          .apply(procedure)
          .copies(variable)
          .forEach(copy -> bind(variable, pointer(copy.value())));
    }
  }

  /**
   * Visits the slots that a location may be; {@code otherwise} runs if an outside object has it.
   */
  private void forEachSlot(Location location, Consumer<Pointer> action, Runnable otherwise) {
    Field field = Locations.field(location);
    if (field != null && !field.equals(Field.SOURCE)) {
      action.accept(slot(field));
      return;
    }
    flow.forEach(
        pointer(location.operands().get(0)),
        site -> {
          if (site.equals(AllocationSite.OUTSIDE)) {
            otherwise.run();
          } else {
            action.accept(field == null ? site.elements : site.source);
          }
        });
  }

  private Pointer slot(Field field) {
    Pointer slot = fields.get(field);
    if (slot == null) {
      slot = new Pointer();
      fields.put(field, slot);
      if (!isClosed(field)) {
        flow.add(slot, AllocationSite.OUTSIDE);
      }
      if (!field.isPrivate()) {
        flow.expose(slot);
      }
    }
    return slot;
  }

  private void allocate(Procedure procedure, Stmt.NewArray allocation) {
    Pointer holder = pointer(allocation.result());
    Type type = allocation.result().type();
    List<Expr> lengths =
        allocation.lengths().isEmpty()
            ? List.of(Expr.Int.of(allocation.elements().size()))
            : allocation.lengths();
    for (Expr length : lengths) {
      OptionalLong constant =
          definitions.apply(procedure).resolve(length) instanceof Expr.Int value
              ? OptionalLong.of(value.value())
              : OptionalLong.empty();
      AllocationSite site = new AllocationSite(siteCount++, type, constant, allocation.span());
      flow.add(holder, site);
      holder = site.elements;
      type = type instanceof Type.Array array ? array.element() : type;
    }
    if (type.isReference()) {
      for (Expr element : allocation.elements()) {
        flow.connect(pointer(element), holder);
      }
    }
  }

  void runOutside(Stmt.Leaf statement) {
    statement.operands().forEach(this::expose);
    bind(statement.result(), outside);
  }

  void expose(Expr value) {
    if (value.type().isReference()) {
      flow.expose(pointer(value));
    }
  }

  void bind(@Nullable Var variable, Pointer value) {
    if (variable != null && variable.type().isReference()) {
      flow.connect(value, pointer(variable));
    }
  }

  Pointer result(Procedure procedure) {
    return results.computeIfAbsent(procedure, p -> new Pointer());
  }

  Pointer pointer(Expr value) {
    if (value instanceof Var variable && variable.type().isReference()) {
      return variables.computeIfAbsent(variable, v -> new Pointer());
    }
    List<Expr> alternatives = DefUse.alternatives(value);
    if (alternatives.size() == 1) {
      Expr only = alternatives.get(0);
      return only instanceof Var && only.type().isReference() ? pointer(only) : outside;
    }
    Pointer merged = new Pointer();
    alternatives.forEach(alternative -> flow.connect(pointer(alternative), merged));
    return merged;
  }
}
