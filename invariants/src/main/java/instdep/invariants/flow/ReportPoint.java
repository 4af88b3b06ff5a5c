package instdep.invariants.flow;

import instdep.model.Span;
import instdep.model.Type;
import java.util.List;

/** A node at which invariants are reported, with the variables that they may speak of. */
public record ReportPoint(Kind kind, Span span, int node, List<Variable> variables) {
  /** The name of a method's result at its {@code RETURN}. */
  public static final String RESULT = "\\result";

  /** Where the point is, relative to its span. */
  public enum Kind {
    /** The start of the method. */
    ENTRY,
    /** The start of each iteration of the loop, before any test. */
    LOOP_HEAD,
    /** The start of the body of a {@code for} or {@code while} loop. */
    LOOP_BODY,
    /** After the loop ends by its test or by a {@code break}. */
    AFTER_LOOP,
    /** After the assignment. */
    ASSIGNMENT,
    /** Each normal return of the method. */
    RETURN
  }

  /**
   * A Java local.
   *
   * @param isSubject whether the point is about it; facts among the others are reported elsewhere
   */
  public record Variable(String name, Type type, Binding binding, boolean isSubject) {}
}
