package instdep.frontend.effects;

/** An entry does not fit the method that it matched: it adds references, or indexes a number. */
final class Misfit extends RuntimeException {
  private static final long serialVersionUID = 1;

  Misfit() {
    super(null, null, false, false);
  }

  static void unless(boolean fits) {
    if (!fits) {
      throw new Misfit();
    }
  }
}
