package instdep.api;

import instdep.dependence.result.Site.Iterations;
import instdep.model.Stmt;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The iterations of one run of a loop. */
public final class LoopSite extends Site {
  /** How the loop is written. */
  public enum Form {
    FOR,
    FOR_EACH,
    WHILE,
    DO
  }

  /**
   * A local or a field that steps alike in every iteration, and so ties no iteration to another.
   */
  public static final class Induction {
    /** How the value changes from one iteration to the next. */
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

    private final instdep.dependence.result.Site.Induction induction;

    private Induction(instdep.dependence.result.Site.Induction induction) {
      this.induction = induction;
    }

    /** The local's name, or the field as in {@code it.position}. */
    public String variable() {
      return induction.variable();
    }

    /**
     * Java for an amount that the loop keeps fixed, links such as {@code .next}, or the assignment
     * to a wrap-around variable.
     */
    public String step() {
      return induction.step();
    }

    /** How the value changes. */
    public Kind kind() {
      return Kind.valueOf(induction.kind().name());
    }

    /** For a field, all its reads and writes in the loop and what it calls; none for a local. */
    public List<SourceRange> accesses() {
      return SourceRange.all(induction.accesses());
    }

    /** The accesses and calls in the loop's own text that lead to the {@link #accesses}. */
    public List<SourceRange> uses() {
      return SourceRange.all(induction.uses());
    }

    @Override
    public String toString() {
      return switch (kind()) {
        case COUNTER, LINKS -> variable() + " steps by " + step();
        case WRAP_AROUND -> variable() + " wraps around: " + step();
        case ITERATOR_SCRATCH -> variable() + " is written by each step";
      };
    }
  }

  private final Iterations shape;

  LoopSite(
      instdep.dependence.result.Site site,
      Iterations shape,
      List<Dependence> dependences,
      @Nullable Profile profile) {
    super(site, dependences, profile);
    this.shape = shape;
  }

  @Override
  public String kind() {
    return "loop";
  }

  /** How the loop is written. */
  public Form form() {
    return Form.valueOf(shape.loop().kind().name());
  }

  /** The loop's letter in control words. */
  public String label() {
    return shape.loop().label().name();
  }

  /**
   * The first node, if the loop follows links and ends only where they do. If it ends at all, it
   * has then met no node twice.
   */
  public Optional<String> nullTerminatedList() {
    return Optional.ofNullable(shape.endsAtNull());
  }

  /** The locals and fields that step alike in every iteration. */
  public List<Induction> inductions() {
    return shape.inductions().stream().map(Induction::new).toList();
  }

  Stmt statement() {
    return shape.loop();
  }
}
