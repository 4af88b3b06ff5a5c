package instdep.dependence.result;

import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place where work might run side by side, with its verdict.
 *
 * @param reason one sentence in the programmer's own names, without a full stop
 * @param cause for an unknown verdict, the kind of cause with no names or lines; else empty
 * @param footprints what each side reads and writes, a line each
 * @param dependences those that explain the verdict, and those that the needs remove
 * @param takesMonitor whether the work may enter a synchronized block or method
 * @param initializes the classes whose initializers the work may start, by binary name
 * @param workDepth how deeply loops nest in the work, through calls; {@link #RECURSIVE} if it
 *     recurses
 * @param inInitializer whether a class initializer in the sources may reach the site
 */
public record Site(
    Procedure procedure,
    Shape shape,
    Verdict verdict,
    List<Need> needs,
    String reason,
    String cause,
    Decider decider,
    List<String> footprints,
    List<Dependence> dependences,
    boolean takesMonitor,
    List<String> initializes,
    int workDepth,
    boolean inInitializer) {
  public static final int RECURSIVE = Integer.MAX_VALUE;

  /** Copies the lists, most of which are empty and then take no room. */
  public Site {
    needs = List.copyOf(needs);
    dependences = List.copyOf(dependences);
  }

  /** What the work is. */
  public sealed interface Shape {
    /** Where reports place the site. */
    Span position();
  }

  /**
   * The iterations of one run of a loop, and the variables that step alike in each of them.
   *
   * @param endsAtNull the first node, if the loop follows links and ends only where they do
   */
  public record Iterations(Stmt.Loop loop, List<Induction> inductions, @Nullable String endsAtNull)
      implements Shape {
    public Iterations(Stmt.Loop loop, List<Induction> inductions) {
      this(loop, inductions, null);
    }

    @Override
    public Span position() {
      return loop.span();
    }
  }

  /**
   * A local or a field whose value in each iteration is known without running the others.
   *
   * @param step Java for an amount that the loop keeps fixed, links like {@code .next}, or for the
   *     other kinds the assignment that gives the next value
   * @param accesses for a field, all its reads and writes in the loop, through calls; else empty
   * @param uses the accesses and calls in the loop's own text that lead to those
   */
  public record Induction(
      String variable, String step, Kind kind, List<Span> accesses, List<Span> uses) {
    /** How the value changes. */
    public enum Kind {
      /** By a fixed amount. */
      COUNTER,
      /** Along fixed links. */
      LINKS,
      /** To something that follows from the number of the iteration, as in {@code previous = i}. */
      WRAP_AROUND,
      /** A field of an iterator that each step writes before it reads it. */
      ITERATOR_SCRATCH
    }

    /** A local that steps by a fixed amount. */
    public Induction(String variable, String step) {
      this(variable, step, Kind.COUNTER, List.of(), List.of());
    }
  }

  /**
   * Two calls. {@code deferred} is the code between them that must wait for the first; when the
   * calls are independent it can wait for the second too, and the rest can run beside the first.
   */
  public record Calls(Stmt.Call first, Stmt.Call second, List<Span> deferred) implements Shape {
    public Calls {
      deferred = List.copyOf(deferred);
    }

    @Override
    public Span position() {
      return first.name();
    }
  }
}
