package instdep.dependence.need;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.MemoryVersion;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.SiteWork;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a task can have a copy of: a field of one object, the cells of one array, or those of all
 * the rows of a matrix.
 *
 * @param sample one of the cells
 * @param holder the object or array, which is the same for all the work; null for a static field
 * @param depth how many subscripts lead from the holder to the rows
 */
public record PrivateStorage(AccessPath sample, @Nullable Ref holder, int depth) {
  /** The ways to take the cell as part of such storage, the one to prefer first. */
  public static List<PrivateStorage> around(AccessPath cell, ForkContext forkContext) {
    List<PrivateStorage> found = new ArrayList<>();
    Ref at = cell.base();
    boolean isArray = cell instanceof AccessPath.Element;
    if (cell.mayBeViewed() || (cell.field().isHidden() && !isArray)) {
      return found;
    }
    for (int depth = 0; ; depth++) {
      if (at == null || forkContext.isFixed(at)) {
        found.add(0, new PrivateStorage(cell, at, depth));
      }
      if (!isArray || at == null || forkContext.names().variable(at) != null) {
        return found;
      }
      at = matrixOf(at);
      if (at == null) {
        return found;
      }
    }
  }

  private static @Nullable Ref matrixOf(Ref row) {
    return row.shape() instanceof Ref.Held held
            && held.place() instanceof AccessPath.Element element
            && element.container() instanceof Type.Array array
            && array.element() instanceof Type.Array
        ? element.base()
        : null;
  }

  public boolean isArray() {
    return sample instanceof AccessPath.Element;
  }

  /** Whether the place is one of the cells by its very path. */
  public boolean holds(AccessPath place) {
    Ref at = place.base();
    for (int i = 0; i < depth && at != null; i++) {
      at = matrixOf(at);
    }
    return place.field().equals(sample.field()) && at == holder;
  }

  /** The type of the field, or of the whole array. */
  Type type() {
    Type type = sample instanceof AccessPath.Element element ? element.container() : sample.type();
    for (int i = 0; i < depth; i++) {
      type = new Type.Array(type);
    }
    return type;
  }

  /** The references from the sample's row up to the holder. */
  List<Ref> spine() {
    List<Ref> spine = new ArrayList<>();
    for (Ref at = sample.base(); at != null && spine.size() <= depth; at = matrixOf(at)) {
      spine.add(at);
    }
    return spine;
  }

  /** Whether the value may be the holder or one of its rows. */
  boolean mayBe(@Nullable Value value, ForkContext forkContext) {
    return value instanceof Ref other
        && spine().stream()
            .anyMatch(
                ref -> forkContext.table().aliasing().mayAlias(ref, forkContext.view().ref(other)));
  }

  /**
   * Whether accesses through the value count as {@linkplain #holds held}. Those through any other
   * are told apart from the storage by proof or by a need.
   */
  boolean is(@Nullable Value value, ForkContext forkContext) {
    if (!(value instanceof Ref given)) {
      return false;
    }
    Ref reference = forkContext.view().ref(given);
    if (reference.shape() instanceof Ref.Choice || reference.shape() instanceof Ref.Carried) {
      return mayBe(reference, forkContext);
    }
    Ref at = reference;
    for (int i = 0; i < depth && at != null && at != holder; i++) {
      at = matrixOf(at);
    }
    return at == holder;
  }

  /** Whether up to the given time the procedure may store the holder or a row, or hand it away. */
  boolean isKept(ForkContext forkContext, int until) {
    for (Event event : forkContext.trace().events()) {
      if (event.time() <= until
          && (event.statement() instanceof Stmt.Opaque
              || (event.action() instanceof Event.Touch touch && mayBe(touch.stored(), forkContext))
              || (event.action() instanceof Event.Invoke call
                  && IntStream.range(0, call.arguments().size())
                      .anyMatch(
                          i ->
                              mayBe(call.arguments().get(i), forkContext)
                                  && forkContext.analyses().evaluation().mayKeep(call, i)
                                  && !keepsElementsOnly(call, forkContext))))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a call that keeps something reached from an array cannot keep the array itself. */
  private boolean keepsElementsOnly(Event.Invoke call, ForkContext forkContext) {
    Heap heap = forkContext.analyses().heap();
    PointsToSet array = Objects.requireNonNull(holder).pointsToSet();
    if (!isArray() || depth > 0 || call.foreign() != null || heap.mayEscape(array)) {
      return false;
    }
    List<Expr> kept = new ArrayList<>();
    if (call.call().result() != null) {
      kept.add(call.call().result());
    }
    for (Procedure callee : reached(call, heap)) {
      Stmt.walk(
          callee.body(),
          statement -> {
            if (statement instanceof Stmt.Store store) {
              kept.add(store.value());
            } else if (statement instanceof Stmt.NewArray made) {
              kept.addAll(made.elements());
            }
          });
    }
    return kept.stream()
        .noneMatch(
            value -> value.type().isReference() && heap.mayAlias(heap.pointsToSet(value), array));
  }

  /** The procedures that a call may run, but for class initializers. */
  static List<Procedure> reached(Event.Invoke call, Heap heap) {
    List<Procedure> reached = new ArrayList<>();
    Set<Procedure> seen = new HashSet<>();
    Predicate<Procedure> isNew =
        each -> each.kind() != Procedure.Kind.CLASS_INITIALIZER && seen.add(each);
    call.targets().stream().filter(isNew).forEach(reached::add);
    for (int i = 0; i < reached.size(); i++) {
      heap.callees(reached.get(i)).stream().filter(isNew).forEach(reached::add);
    }
    return reached;
  }

  /**
   * Whether the array is in one local, which is the only way to it until the work ends. A copy in
   * that local then stands for it everywhere.
   */
  boolean isConfined(ForkContext forkContext, int end) {
    if (!isArray()) {
      return false;
    }
    Ref array = Objects.requireNonNull(holder);
    Var local = forkContext.names().variable(array);
    boolean isMadeHere =
        array.isFresh()
            && forkContext.trace().events().stream().noneMatch(e -> e.time() == array.birth());
    return local != null
        && (array.shape() instanceof Ref.Parameter || isMadeHere)
        && (depth == 0 || hasOwnRows(forkContext))
        && forkContext.point().scope().stream()
            .noneMatch(
                other -> !other.equals(local) && is(forkContext.trace().value(other), forkContext))
        && !isKept(forkContext, Math.max(end, forkContext.point().horizon()));
  }

  /** Whether one local or cell holds the array or object, and the work reads it from no other. */
  boolean hasOneName(ForkContext forkContext, SiteWork work) {
    Set<Object> names = new HashSet<>();
    forkContext.point().scope().stream()
        .filter(local -> is(forkContext.trace().value(local), forkContext))
        .forEach(names::add);
    for (AccessInstance read : work.all().filter(each -> !each.access().write()).toList()) {
      AccessPath place = read.place();
      boolean isRow = place instanceof AccessPath.Element && is(place.base(), forkContext);
      if (place.type().isReference()
          && !isRow
          && is(
              forkContext.view().loader().load(place, forkContext.point().memory()), forkContext)) {
        names.add(place);
      }
    }
    return holder != null && names.size() == 1 && (depth == 0 || hasOwnRows(forkContext));
  }

  /** Whether the rows are those that the matrix came with. */
  boolean hasOwnRows(ForkContext forkContext) {
    Ref matrix = Objects.requireNonNull(holder);
    Ref row = Objects.requireNonNull(sample.base());
    return row.matrix() == matrix
        || (!matrix.isFresh()
            && row.shape() instanceof Ref.Held held
            && held.version() == MemoryVersion.ENTRY
            && forkContext.isCurrent(row));
  }
}
