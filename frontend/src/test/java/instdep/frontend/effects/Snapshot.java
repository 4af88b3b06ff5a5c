package instdep.frontend.effects;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The fields and cells of all that some objects reach, the JDK's private ones included. */
final class Snapshot {
  /** Caches that any thread may fill with an equivalent value, and a stream's own bookkeeping. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "java\\.util\\.(stream\\.|Spliterator).*|.*Spliterator.*|sun\\.java2d\\..*|.*\\.(keySet|values"
              + "|entrySet|navigableKeySet|descendingMap|\\w+View|toStringCache|stackTrace"
              + "|extendedMessage\\w*|needScaleInit|ConcurrentLinked\\w+\\.(head|tail))");

  private static final Map<Class<?>, List<Slot>> SLOTS = new HashMap<>();

  private record Slot(String name, boolean isReference, MethodHandle getter) {}

  /**
   * A cell or field that differs; {@code owner} numbers the root that has it, or first reaches it.
   */
  record Change(int owner, Object holder, int index, String name) {}

  private record Copy(int owner, Object holder, List<Object> values) {}

  private final List<Copy> copies = new ArrayList<>();
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  Snapshot(List<Object> roots, Predicate<Object> isOpaque) {
    List<Integer> first =
        IntStream.range(0, roots.size())
            .filter(i -> !isOpaque.test(roots.get(i)) && seen.add(roots.get(i)))
            .boxed()
            .toList();
    first.forEach(i -> copy(i, roots.get(i), isOpaque));
  }

  private void copy(int owner, Object object, Predicate<Object> isOpaque) {
    List<Object> values = values(object);
    copies.add(new Copy(owner, object, values));
    for (Object value : values) {
      if (value != null && !isOpaque.test(value) && seen.add(value)) {
        copy(owner, value, isOpaque);
      }
    }
  }

  List<Change> changes() {
    List<Change> changes = new ArrayList<>();
    for (Copy copy : copies) {
      List<Object> now = values(copy.holder());
      Class<?> type = copy.holder().getClass();
      for (int i = 0; i < now.size(); i++) {
        Object before = copy.values().get(i);
        boolean isReference =
            type.isArray()
                ? !type.getComponentType().isPrimitive()
                : slots(type).get(i).isReference();
        if (isReference ? before != now.get(i) : !before.equals(now.get(i))) {
          String name = type.isArray() ? type.getSimpleName() : slots(type).get(i).name();
          changes.add(new Change(copy.owner(), copy.holder(), i, name));
        }
      }
    }
    return changes;
  }

  private static List<Object> values(Object object) {
    List<Object> values = new ArrayList<>();
    if (object.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(object); i++) {
        values.add(Array.get(object, i));
      }
    }
    for (Slot slot : slots(object.getClass())) {
      try {
        values.add((Object) slot.getter().invokeExact(object));
      } catch (Throwable e) {
        throw new AssertionError(e);
      }
    }
    return values;
  }

  private static List<Slot> slots(Class<?> type) {
    return SLOTS.computeIfAbsent(type, Snapshot::findSlots);
  }

  private static List<Slot> findSlots(Class<?> type) {
    List<Slot> slots = new ArrayList<>();
    // The fields of lambdas and records are final, and cannot be read in this way.
    for (Class<?> c = type; c != null && !c.isHidden() && !c.isRecord(); c = c.getSuperclass()) {
      for (java.lang.reflect.Field field : c.getDeclaredFields()) {
        String name = c.getName() + "." + field.getName();
        if (!Modifier.isStatic(field.getModifiers())
            && !HARMLESS.matcher(name).matches()
            && !c.getName().startsWith("java.lang.ref.")) {
          slots.add(new Slot(name, !field.getType().isPrimitive(), getter(field)));
        }
      }
    }
    return slots;
  }

  /** Reads by offset, since the JDK's modules are closed to reflection. */
  private static MethodHandle getter(java.lang.reflect.Field field) {
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      java.lang.reflect.Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      Object offset =
          type.getMethod("objectFieldOffset", java.lang.reflect.Field.class).invoke(unsafe, field);
      String kind = field.getType().isPrimitive() ? field.getType().getName() : "object";
      Method get =
          type.getMethod(
              "get" + Character.toUpperCase(kind.charAt(0)) + kind.substring(1),
              Object.class,
              long.class);
      return MethodHandles.insertArguments(
              MethodHandles.lookup().unreflect(get).bindTo(unsafe), 1, offset)
          .asType(MethodType.methodType(Object.class, Object.class));
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
