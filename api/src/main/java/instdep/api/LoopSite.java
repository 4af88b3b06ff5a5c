package instdep.api;

import instdep.dependence.result.Site.Iterations;
import instdep.model.Stmt;
import java.util.List;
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

  /** A local that steps alike in every iteration, and so ties no iteration to another. */
  public static final class Induction {
    private final String variable;
    private final String step;

    private Induction(String variable, String step) {
      this.variable = variable;
      this.step = step;
    }

    /** The local's name. */
    public String variable() {
      return variable;
    }

    /** Java for an amount that the loop keeps fixed, or links such as {@code .next}. */
    public String step() {
      return step;
    }

    @Override
    public String toString() {
      return variable + " steps by " + step;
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

  /** The locals that step alike in every iteration. */
  public List<Induction> inductions() {
    return shape.inductions().stream().map(i -> new Induction(i.variable(), i.step())).toList();
  }

  Stmt statement() {
    return shape.loop();
  }
}
