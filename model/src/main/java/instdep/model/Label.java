package instdep.model;

/**
 * A letter of control words. Compared by identity.
 *
 * <p>Names hold no dot, and are unique within a procedure. A run of consecutive leaves from one
 * Java statement shares a label; a call always has its own.
 */
public final class Label {
  private final String name;
  private final Span span;

  public Label(String name, Span span) {
    this.name = name;
    this.span = span;
  }

  public String name() {
    return name;
  }

  /** The statement, branch, loop or call that the label stands for. */
  public Span span() {
    return span;
  }

  @Override
  public String toString() {
    return name;
  }
}
