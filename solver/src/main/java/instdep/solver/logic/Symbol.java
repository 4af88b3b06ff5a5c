package instdep.solver.logic;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An unknown integer. Compared by identity, and ordered by creation. */
public class Symbol implements Comparable<Symbol> {
  private static final AtomicLong COUNTER = new AtomicLong();

  private final long serial = COUNTER.incrementAndGet();
  private final String name;
  private @Nullable Term term;

  /** Creates a symbol; the name is for people, and need not be unique. */
  public Symbol(String name) {
    this.name = name;
  }

  public String name() {
    return name;
  }

  /** Grows with each symbol made. It differs between runs, so results may depend on order alone. */
  public long serial() {
    return serial;
  }

  /** A number above the serial of every symbol so far, and at most that of every later one. */
  public static long nextSerial() {
    return COUNTER.get() + 1;
  }

  /**
   * The symbol as a term. Threads may race to make it, as terms are immutable and compare by value.
   */
  final Term term() {
    Term known = term;
    if (known == null) {
      known = Term.alone(this);
      term = known;
    }
    return known;
  }

  @Override
  public int compareTo(Symbol other) {
    return Long.compare(serial, other.serial);
  }

  @Override
  public String toString() {
    return name;
  }
}
