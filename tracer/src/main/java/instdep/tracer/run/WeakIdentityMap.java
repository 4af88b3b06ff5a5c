package instdep.tracer.run;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A map that neither keeps its keys alive nor calls their methods. */
public final class WeakIdentityMap<V> {
  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object referent, @Nullable ReferenceQueue<Object> queue) {
      super(referent, queue);
      hash = System.identityHashCode(referent);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object referent = get();
      return this == other
          || (other instanceof Key key && referent != null && key.refersTo(referent));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private final Map<Reference<?>, V> entries = new HashMap<>();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  public @Nullable V get(Object key) {
    return entries.get(new Key(key, null));
  }

  /** Adds the entry, and drops those whose keys are gone. */
  public void put(Object key, V value) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      entries.remove(gone);
    }
    entries.put(new Key(key, collected), value);
  }

  public void clear() {
    entries.clear();
  }
}
