package instdep.frontend.tree;

import instdep.model.Span;

/** Where a {@code break}, {@code continue} or {@code yield} goes. Compared by identity. */
public final class Target {
  private boolean used;

  /** Whether some jump goes there. */
  public boolean isUsed() {
    return used;
  }

  public Step jump(Span span) {
    used = true;
    return new Step.Jump(this, span);
  }
}
