package instdep.desugar;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The unmodifiable list of the packages, and the only class of this module that is shipped.
 *
 * <p>The JDK has two such classes, chosen by length, so most calls on a list go through a search of
 * its interfaces. This one is final, and {@link ListCalls} sends each call that has a namesake
 * among the static methods here to that method, which the quick compiler can inline.
 */
public final class FrozenList<E> extends AbstractList<E> implements RandomAccess, Serializable {
  private static final long serialVersionUID = 1;
  private static final Object[] NONE = {};
  private static final FrozenList<?> EMPTY = new FrozenList<>(NONE);

  @SuppressWarnings("serial") // As with any list, it is up to the elements.
  private final Object[] elements;

  private FrozenList(Object[] elements) {
    this.elements = elements;
  }

  @SuppressWarnings("unchecked")
  public static <E> List<E> of() {
    return (List<E>) EMPTY;
  }

  public static <E> List<E> of(E only) {
    return new FrozenList<>(new Object[] {Objects.requireNonNull(only)});
  }

  public static <E> List<E> of(E first, E second) {
    return checked(new Object[] {first, second});
  }

  public static <E> List<E> of(E first, E second, E third) {
    return checked(new Object[] {first, second, third});
  }

  public static <E> List<E> of(E[] elements) {
    return checked(Arrays.copyOf(elements, elements.length, Object[].class));
  }

  @SuppressWarnings("unchecked")
  public static <E> List<E> copyOf(Collection<? extends E> items) {
    return items instanceof FrozenList<?> ? (List<E>) items : checked(items.toArray());
  }

  public static <E> List<E> toList(Stream<E> stream) {
    return holding(stream.toArray());
  }

  private static <E> List<E> checked(Object[] elements) {
    for (Object element : elements) {
      Objects.requireNonNull(element);
    }
    return holding(elements);
  }

  private static <E> List<E> holding(Object[] elements) {
    return elements.length == 0 ? of() : new FrozenList<>(elements);
  }

  public static int size(List<?> list) {
    return list instanceof FrozenList<?> frozen ? frozen.elements.length : list.size();
  }

  @Override
  public int size() {
    return elements.length;
  }

  public static boolean isEmpty(List<?> list) {
    return list instanceof FrozenList<?> frozen ? frozen.isEmpty() : list.isEmpty();
  }

  @Override
  public boolean isEmpty() {
    return elements.length == 0;
  }

  public static Object get(List<?> list, int index) {
    return list instanceof FrozenList<?> frozen ? frozen.elements[index] : list.get(index);
  }

  @Override
  @SuppressWarnings("unchecked")
  public E get(int index) {
    return (E) elements[index];
  }

  public static Iterator<?> iterator(List<?> list) {
    return list instanceof FrozenList<?> frozen ? frozen.iterator() : list.iterator();
  }

  public static Iterator<?> iterator(Collection<?> items) {
    return items instanceof FrozenList<?> frozen ? frozen.iterator() : items.iterator();
  }

  @Override
  public Iterator<E> iterator() {
    return new Cursor<>(elements);
  }

  public static boolean hasNext(Iterator<?> iterator) {
    return iterator instanceof Cursor<?> cursor ? cursor.hasNext() : iterator.hasNext();
  }

  public static Object next(Iterator<?> iterator) {
    return iterator instanceof Cursor<?> cursor ? cursor.next() : iterator.next();
  }

  @Override
  public boolean contains(@Nullable Object wanted) {
    return indexOf(wanted) >= 0;
  }

  @Override
  public int indexOf(@Nullable Object wanted) {
    for (int i = 0; i < elements.length; i++) {
      if (Objects.equals(wanted, elements[i])) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public void forEach(Consumer<? super E> action) {
    for (int i = 0; i < elements.length; i++) {
      action.accept(get(i));
    }
  }

  @Override
  public Spliterator<E> spliterator() {
    return Spliterators.spliterator(elements, Spliterator.ORDERED | Spliterator.IMMUTABLE);
  }

  @Override
  public Object[] toArray() {
    Object[] copy = new Object[elements.length];
    System.arraycopy(elements, 0, copy, 0, copy.length);
    return copy;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FrozenList<?> frozen
        ? Arrays.equals(elements, frozen.elements)
        : super.equals(other);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(elements);
  }

  private static final class Cursor<E> implements Iterator<E> {
    private final Object[] elements;
    private int at;

    Cursor(Object[] elements) {
      this.elements = elements;
    }

    @Override
    public boolean hasNext() {
      return at < elements.length;
    }

    @Override
    @SuppressWarnings("unchecked")
    public E next() {
      return (E) (hasNext() ? elements[at++] : exhausted());
    }

    /** Apart, to keep {@link #next} short enough to be inlined. */
    private static Object exhausted() {
      throw new NoSuchElementException();
    }
  }

  /** Collects the result of a {@link PipelineLoop}. */
  public static final class Builder {
    private Object[] elements = NONE;
    private int size;

    public void add(Object element) {
      if (size == elements.length) {
        resize(Math.max(4, 2 * size));
      }
      elements[size++] = element;
    }

    public List<?> build() {
      if (size < elements.length) {
        resize(size);
      }
      return holding(elements);
    }

    private void resize(int length) {
      Object[] resized = new Object[length];
      System.arraycopy(elements, 0, resized, 0, size);
      elements = resized;
    }
  }
}
