package instdep.tracer.check;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the objects of the running program. A {@link Class} stands for its static fields. */
final class Reflection {
  private Reflection() {}

  /** The field or class that a simple name means in the code of a class. */
  static @Nullable Object lookUp(String name, @Nullable Object self, String className) {
    Object instance = self;
    for (Class<?> type = load(className).orElse(null);
        type != null;
        type = type.getEnclosingClass()) {
      Optional<Field> field = field(type, name);
      field = field.isPresent() ? field : field(type, "val$" + name);
      if (field.isPresent()) {
        return read(field.get(), instance);
      }
      Optional<Class<?>> named =
          type.getSimpleName().equals(name) ? Optional.of(type) : load(type.getName() + "$" + name);
      if (named.isPresent()) {
        return named.get();
      }
      instance = instance == null ? null : enclosing(instance, type);
    }
    return load(className.substring(0, className.lastIndexOf('.') + 1) + name)
        .or(() -> load("java.lang." + name))
        .orElseThrow(() -> new Evaluator.UnknownValue(name));
  }

  /** The object that {@code Name.this} means. */
  static Object outer(Object self, String simpleName) {
    for (Object object = self; object != null; object = enclosing(object, object.getClass())) {
      for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
        if (type.getSimpleName().equals(simpleName)) {
          return object;
        }
      }
    }
    throw new Evaluator.UnknownValue(simpleName + ".this");
  }

  private static @Nullable Object enclosing(Object inner, Class<?> type) {
    return Arrays.stream(type.getDeclaredFields())
        .filter(field -> field.isSynthetic() && field.getName().startsWith("this$"))
        .findFirst()
        .map(field -> read(field, inner))
        .orElse(null);
  }

  static @Nullable Object member(Object object, String name) {
    if (object.getClass().isArray() && name.equals("length")) {
      return Array.getLength(object);
    }
    Class<?> type = object instanceof Class<?> named ? named : object.getClass();
    Optional<Field> field = field(type, name);
    return field.isPresent()
        ? read(field.get(), object)
        : load(type.getName() + "$" + name).orElseThrow(() -> new Evaluator.UnknownValue(name));
  }

  /** The value of a field that the named class declares; null if the object is of no such class. */
  static @Nullable Object link(Object object, String owner, String name) {
    return load(owner)
        .filter(type -> type.isInstance(object))
        .flatMap(type -> field(type, name))
        .map(field -> read(field, object))
        .orElse(null);
  }

  static boolean isContainer(Object object) {
    return object.getClass().isArray()
        || ((object instanceof Collection || object instanceof Map)
            && object.getClass().getModule().isNamed());
  }

  /** The elements of an array or of a collection of the JDK; for a map, its values. */
  static List<?> elements(Object container) {
    if (!isContainer(container)) {
      throw new Evaluator.UnknownValue("the elements of a " + container.getClass().getName());
    }
    if (container.getClass().isArray()) {
      return new AbstractList<Object>() {
        @Override
        public Object get(int index) {
          return Array.get(container, index);
        }

        @Override
        public int size() {
          return Array.getLength(container);
        }
      };
    }
    return container instanceof List<?> list
        ? list
        : new ArrayList<>(
            container instanceof Map<?, ?> map ? map.values() : (Collection<?>) container);
  }

  private static Optional<Class<?>> load(String name) {
    try {
      return Optional.of(
          Class.forName(name, false, Thread.currentThread().getContextClassLoader()));
    } catch (ClassNotFoundException | LinkageError e) {
      return Optional.empty();
    }
  }

  /** A field as the superclass with that simple name sees it. */
  static @Nullable Object hiddenMember(Object object, String owner, String name) {
    return read(
        Stream.<Class<?>>iterate(object.getClass(), Objects::nonNull, Class::getSuperclass)
            .filter(type -> type.getSimpleName().equals(owner))
            .findFirst()
            .flatMap(type -> field(type, name))
            .orElseThrow(() -> new Evaluator.UnknownValue(owner + "." + name)),
        object);
  }

  private static Optional<Field> field(Class<?> type, String name) {
    return Stream.concat(
            Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredFields())),
            Arrays.stream(type.getFields()))
        .filter(field -> field.getName().equals(name))
        .findFirst();
  }

  private static @Nullable Object read(Field field, @Nullable Object object) {
    try {
      if ((Modifier.isStatic(field.getModifiers()) || field.getDeclaringClass().isInstance(object))
          && field.trySetAccessible()) {
        return field.get(object);
      }
    } catch (IllegalAccessException e) {
      throw new Evaluator.UnknownValue(field.getName() + ": " + e.getMessage());
    }
    throw new Evaluator.UnknownValue(field.getName());
  }

  /** Whether the object's class, or one that it extends, has the canonical name. */
  static boolean isInstance(@Nullable Object object, String name) {
    for (Class<?> type = object == null ? null : object.getClass();
        type != null;
        type = type.getSuperclass()) {
      if (name.equals(type.getCanonicalName())) {
        return true;
      }
    }
    return false;
  }
}
