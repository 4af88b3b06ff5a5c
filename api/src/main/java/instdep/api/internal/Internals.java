package instdep.api.internal;

import instdep.api.Analysis;
import instdep.api.Codebase;
import instdep.api.Invariant;
import instdep.dependence.result.Findings;
import instdep.invariants.contents.ContentFact;
import instdep.model.Program;
import java.lang.reflect.AccessibleObject;
import java.util.Optional;

/**
 * Opens the api's objects for the tracer, which holds the model itself against a run. It goes by
 * reflection so that no public signature names an internal type.
 */
public final class Internals {
  private Internals() {}

  /** The model behind a codebase. */
  public static Program program(Codebase codebase) {
    return (Program) get(codebase, "program");
  }

  /** The engine's results behind an analysis, with sites and dependences in the same order. */
  public static Findings findings(Analysis analysis) {
    return (Findings) get(analysis, "findings");
  }

  /** The fact behind an invariant on the contents of arrays. */
  public static Optional<ContentFact> content(Invariant invariant) {
    return Optional.ofNullable((ContentFact) get(invariant, "content"));
  }

  /** An analysis that claims the given findings, right or wrong. */
  public static Analysis analysis(Codebase codebase, Findings findings) {
    try {
      return open(Analysis.class.getDeclaredConstructor(Codebase.class, Findings.class))
          .newInstance(codebase, findings);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot make an Analysis", e);
    }
  }

  private static Object get(Object owner, String accessor) {
    try {
      return open(owner.getClass().getDeclaredMethod(accessor)).invoke(owner);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot call " + accessor, e);
    }
  }

  private static <T extends AccessibleObject> T open(T member) {
    member.setAccessible(true);
    return member;
  }
}
