package instdep.frontend.symbols;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value computed on first use, under no lock: threads may race, and all keep the first result.
 */
public final class Lazy<T> implements Supplier<T> {
  private volatile @Nullable T value;
  private volatile @Nullable Supplier<T> source;

  public Lazy(Supplier<T> source) {
    this.source = source;
  }

  @Override
  public T get() {
    Supplier<T> pending = source;
    if (pending != null) {
      keep(pending.get());
    }
    return Objects.requireNonNull(value);
  }

  private synchronized void keep(T result) {
    if (value == null) {
      value = result;
      // The supplier may hold a syntax tree.
      source = null;
    }
  }
}
