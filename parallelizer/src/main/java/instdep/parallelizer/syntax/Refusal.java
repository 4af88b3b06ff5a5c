package instdep.parallelizer.syntax;

/** Says why a site is left alone. The message is a clause, written for the user. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates a refusal without a stack trace. */
  public Refusal(String reason) {
    super(reason, null, false, false);
  }

  /** Refuses unless the condition holds. */
  public static void unless(boolean condition, String reason) {
    if (!condition) {
      throw new Refusal(reason);
    }
  }
}
