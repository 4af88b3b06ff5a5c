package instdep.tracer.run;

import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The shadow of the program's memory: finds the conflicts of each access with all before it. */
final class ShadowMemory {
  private final WeakIdentityMap<Shadow> shadows = new WeakIdentityMap<>();
  private final Shadow statics = new Shadow(-1, null);
  private final Map<ProbePoint, String> fields = new HashMap<>();
  private final Stack stack;
  private final Observer observer;
  private final long limit;
  private long accesses;

  ShadowMemory(Stack stack, Observer observer, long limit) {
    this.stack = stack;
    this.observer = observer;
    this.limit = limit;
  }

  long accesses() {
    return accesses;
  }

  Shadow shadow(Object object) {
    Shadow shadow = shadows.get(object);
    if (shadow == null) {
      RunNode initializer = stack.top().initializer;
      shadow = new Shadow(stack.tick(), initializer == null ? null : initializer.point().owner());
      shadows.put(object, shadow);
    }
    return shadow;
  }

  /** Notes the birth of an object, and of the rows of an array that are new too. */
  void allocated(@Nullable Object object) {
    if (object != null && shadows.get(object) == null) {
      shadow(object);
      if (object instanceof Object[] rows && rows.getClass().getComponentType().isArray()) {
        for (Object row : rows) {
          allocated(row);
        }
      }
    }
  }

  void element(ProbePoint access, @Nullable Object array, int index, boolean write) {
    if (array != null && index >= 0 && index < Array.getLength(array)) {
      touch(access, array, index, write);
    }
  }

  /** Records an access to the field that the point names; a static one has no object. */
  void field(ProbePoint access, @Nullable Object object, boolean write) {
    if (object != null || !stack.top().isInitializing(access.owner())) {
      String name = fields.computeIfAbsent(access, point -> point.owner() + "." + point.name());
      touch(access, object, name, write);
    }
  }

  void touch(ProbePoint access, @Nullable Object object, Object key, boolean write) {
    Shadow shadow = object == null ? statics : shadow(object);
    touch(access, object, key, write, shadow, shadow.cell(key));
  }

  /** Records an access to the elements from {@code from} up to {@code to}, excluded. */
  void range(ProbePoint access, Object container, int from, int to, boolean write) {
    Shadow shadow = shadow(container);
    int index = from;
    while (index < to) {
      if (index % Shadow.Page.SIZE != 0 || to - index < Shadow.Page.SIZE) {
        touch(access, container, index, write, shadow, shadow.cell(index));
        index++;
        continue;
      }
      Shadow.Page page = shadow.page(index);
      page.own.forEach((own, cell) -> touch(access, container, own, write, shadow, cell));
      IntStream.range(index, index + Shadow.Page.SIZE)
          .filter(i -> !page.own.containsKey(i))
          .findFirst()
          .ifPresent(sample -> touch(access, container, sample, write, shadow, page.shared));
      index += Shadow.Page.SIZE;
    }
  }

  /**
   * Records an access. The JVM runs a class initializer before any use of its class, whichever
   * thread asks first, so what it does to its own objects conflicts with nothing.
   */
  private void touch(
      ProbePoint access,
      @Nullable Object object,
      Object key,
      boolean write,
      Shadow shadow,
      Shadow.Cell cell) {
    RunNode scope = stack.top();
    if (shadow.bornIn != null && scope.isInitializing(shadow.bornIn)) {
      return;
    }
    if (accesses == limit) {
      throw new Halt(Ending.Kind.ACCESS_LIMIT, "it reached the limit of " + limit + " accesses");
    }
    accesses++;
    observer.accessed(access, scope, object, key, write);
    Trail own = cell.trail(access, write);
    Visit source = cell.lastWrite;
    if (!write && source != null) {
      source.lift();
      report(source, Conflict.Kind.FLOW, access, object, key, true, shadow);
    }
    for (Trail trail = cell.trails; trail != null; trail = trail.next) {
      if (write || trail.write) {
        Conflict.Kind kind =
            !write ? Conflict.Kind.FLOW : trail.write ? Conflict.Kind.OUTPUT : Conflict.Kind.ANTI;
        for (Visit visit = trail.settled();
            visit != null && !isReported(visit, own);
            visit = visit.older) {
          report(visit, kind, access, object, key, false, shadow);
        }
      }
    }
    long now = stack.tick();
    own.add(scope, now);
    if (write) {
      cell.lastWrite = new Visit(access, scope, now);
    }
  }

  /** Whether the point met this visit, and all older ones, earlier on the same side of the fork. */
  private boolean isReported(Visit visit, Trail own) {
    RunNode side = stack.sideOf(visit.scope);
    return side != null && side.start < own.time;
  }

  private void report(
      Visit visit,
      Conflict.Kind kind,
      ProbePoint access,
      @Nullable Object object,
      Object key,
      boolean direct,
      Shadow shadow) {
    RunNode side = stack.sideOf(visit.scope);
    Conflict.Side sink = new Conflict.Side(access, stack.top(), side == null ? null : side.call());
    observer.conflict(
        new Conflict(
            kind,
            visit.side(),
            sink,
            visit.scope,
            object,
            key,
            direct,
            shadow.born > visit.sideStart));
  }

  /** Frees the shadows, so that a run that filled the heap can still be reported. */
  void forget() {
    shadows.clear();
  }
}
