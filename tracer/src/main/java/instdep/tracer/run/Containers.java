package instdep.tracer.run;

import java.lang.reflect.Array;
import java.util.ConcurrentModificationException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Accesses to arrays and library objects, traced through views to the cells that they share. */
final class Containers {
  /** The cell for all that is mutable in a library object, but the elements of a list. */
  static final String STATE = "the state";

  private final ShadowMemory memory;

  private final Observer observer;

  Containers(ShadowMemory memory, Observer observer) {
    this.memory = memory;
    this.observer = observer;
  }

  /** Whether the JDK declares the object's class, so that calling it runs none of the program. */
  static boolean isJdk(Object object) {
    return object.getClass().getModule().isNamed();
  }

  void view(Object view, Object base, int offset) {
    if (isJdk(view) && !isSame(resolve(base).base(), view)) {
      memory.shadow(view).view = new Shadow.View(base, offset);
      observer.viewed(view, resolve(base).base());
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isSame(Object a, Object b) {
    return a == b;
  }

  /** The object that a view or iterator was made from. */
  @Nullable Object baseOf(Object object) {
    Shadow.View view = memory.shadow(object).view;
    return view == null ? null : view.base();
  }

  private Shadow.View resolve(Object object) {
    Shadow.View view = memory.shadow(object).view;
    if (view == null) {
      return new Shadow.View(object, 0);
    }
    Shadow.View deeper = resolve(view.base());
    return new Shadow.View(deeper.base(), deeper.offset() + view.offset());
  }

  void state(ProbePoint access, Object object, boolean write) {
    Object base = resolve(object).base();
    if (!base.getClass().isArray()) {
      memory.touch(access, base, STATE, write);
    }
  }

  /** The elements from {@code from} up to {@code to}, excluded, of an array or list. */
  void range(ProbePoint access, Object container, int from, int to, boolean write) {
    Shadow.View cells = resolve(container);
    memory.range(access, cells.base(), cells.offset() + from, cells.offset() + to, write);
  }

  /** All the elements of an array or list; for any other container, its state. */
  void all(ProbePoint access, Object container, boolean write) {
    if (container.getClass().isArray()) {
      range(access, container, 0, Array.getLength(container), write);
    } else if (container instanceof List<?> list) {
      state(access, container, false);
      range(access, container, 0, size(list), write);
    } else {
      state(access, container, write);
    }
  }

  private static int size(List<?> list) {
    try {
      return list.size();
    } catch (ConcurrentModificationException stale) {
      return 0;
    }
  }
}
