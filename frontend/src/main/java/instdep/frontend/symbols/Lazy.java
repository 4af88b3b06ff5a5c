package instdep.frontend.symbols;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value computed on first use, without locks: threads may race, and all keep the first result.
 */
public final class Lazy<T> implements Supplier<T> {
  private final AtomicReference<T> value = new AtomicReference<>();
  private volatile @Nullable Supplier<T> source;

  public Lazy(Supplier<T> source) {
    this.source = source;
  }

  @Override
  public T get() {
    Supplier<T> pending = source;
    if (pending != null) {
      value.compareAndSet(null, pending.get());
      // The supplier may hold a syntax tree.
      source = null;
    }
    return Objects.requireNonNull(value.get());
  }
}
