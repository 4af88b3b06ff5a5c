package instdep.api;

import instdep.dependence.result.Site.Calls;
import instdep.model.Program;
import instdep.model.Stmt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Two calls that can both run in one activation of a method and one iteration of its loops. */
public final class CallsSite extends Site {
  /** A method call, or a {@code new}. */
  public static final class Call {
    private final Stmt.Call call;
    private final Program program;

    private Call(Stmt.Call call, Program program) {
      this.call = call;
      this.program = program;
    }

    /** The whole expression. */
    public SourceRange range() {
      return new SourceRange(call.span());
    }

    /** The method's name in the call, or the keyword {@code new}. */
    public SourceRange name() {
      return new SourceRange(call.name());
    }

    /** The call's letter in control words. */
    public String label() {
      return call.label().name();
    }

    /** The methods of the sources that it may run. */
    public List<Method> targets() {
      return call.targets().stream().map(id -> new Method(program.procedure(id))).toList();
    }

    Stmt statement() {
      return call;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Call that
          && label().equals(that.label())
          && range().equals(that.range());
    }

    @Override
    public int hashCode() {
      return range().hashCode();
    }

    @Override
    public String toString() {
      return range().excerpt();
    }
  }

  private final Calls shape;
  private final Program program;

  CallsSite(
      instdep.dependence.result.Site site,
      Calls shape,
      List<Dependence> dependences,
      Program program,
      @Nullable Profile profile) {
    super(site, dependences, profile);
    this.shape = shape;
    this.program = program;
  }

  @Override
  public String kind() {
    return "calls";
  }

  /** The call that runs first. */
  public Call first() {
    return new Call(shape.first(), program);
  }

  /** The call that runs second. */
  public Call second() {
    return new Call(shape.second(), program);
  }

  /**
   * The code between the calls that must wait for the first. When the calls are independent it can
   * wait for the second too, and the rest of the code between them can run beside the first.
   */
  public List<SourceRange> deferred() {
    return SourceRange.all(shape.deferred());
  }

  @Override
  List<SourceRange> code() {
    return List.of(first().range(), second().range());
  }
}
