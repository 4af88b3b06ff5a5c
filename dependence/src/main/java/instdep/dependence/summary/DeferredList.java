package instdep.dependence.summary;

import java.util.AbstractList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A list that is computed when it is first read. Most accesses never need their condition. */
final class DeferredList<E> extends AbstractList<E> {
  private final Supplier<List<E>> source;
  private @Nullable List<E> elements;

  DeferredList(Supplier<List<E>> source) {
    this.source = source;
  }

  private List<E> elements() {
    if (elements == null) {
      elements = source.get();
    }
    return elements;
  }

  @Override
  public E get(int index) {
    return elements().get(index);
  }

  @Override
  public int size() {
    return elements().size();
  }
}
