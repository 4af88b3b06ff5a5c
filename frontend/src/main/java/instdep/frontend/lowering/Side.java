package instdep.frontend.lowering;

import instdep.model.Span;
import instdep.model.Stmt;
import org.jspecify.annotations.Nullable;

/**
 * One branch of a condition, not yet lowered.
 *
 * @param kind the start of its label's name, unless the programmer has {@code written} one
 * @param work null if it does nothing
 * @param isJump whether it is only a jump, and so may be lowered more than once
 */
record Side(
    String kind, @Nullable String written, Span span, @Nullable Runnable work, boolean isJump) {
  static Side none(Span span) {
    return new Side("", null, span, null, false);
  }

  static Side of(String kind, Span span, Runnable work) {
    return new Side(kind, null, span, work, false);
  }

  static Side exit(Join join, Stmt.Exit.Cause cause, Span span) {
    return new Side("", null, span, () -> join.exit(cause, span), true);
  }

  void run() {
    if (work != null) {
      work.run();
    }
  }

  /** The same branch with more work around its own. */
  Side wrap(Runnable all) {
    return new Side(kind.isEmpty() ? "else" : kind, written, span, all, false);
  }

  Stmt.Branch branch(Code.Arm arm, Labels labels) {
    return new Stmt.Branch(arm.hasLabels() ? labels.of(written, kind, span) : null, arm.body());
  }
}
