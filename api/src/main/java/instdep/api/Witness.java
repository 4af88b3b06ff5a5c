package instdep.api;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Two instances that touch one cell, which shows that a dependence is real. */
public final class Witness {
  /** One execution of a statement. */
  public static final class Instance {
    private final instdep.dependence.result.Dependence.Instance instance;

    private Instance(instdep.dependence.result.Dependence.Instance instance) {
      this.instance = instance;
    }

    /** The control word: labels joined by dots, such as {@code R.T.F.U.s}. */
    public String word() {
      return instance.word();
    }

    /** The same as a call stack, with the outermost frame first. */
    public List<Frame> frames() {
      return instance.frames().stream().map(Frame::new).toList();
    }

    @Override
    public String toString() {
      return word();
    }
  }

  /** One activation of a method. */
  public static final class Frame {
    private final instdep.dependence.result.Dependence.Frame frame;

    private Frame(instdep.dependence.result.Dependence.Frame frame) {
      this.frame = frame;
    }

    /** The method that is running. */
    public Method method() {
      return new Method(frame.procedure());
    }

    /** The call that it is making, or in the innermost frame the access. */
    public SourceRange position() {
      return new SourceRange(frame.position());
    }

    /** The integer variables that matter, in the order of their names. */
    public Map<String, Long> values() {
      return Collections.unmodifiableMap(new TreeMap<>(frame.values()));
    }
  }

  private final instdep.dependence.result.Dependence.Witness witness;

  Witness(instdep.dependence.result.Dependence.Witness witness) {
    this.witness = witness;
  }

  /** The instance that runs first. */
  public Instance source() {
    return new Instance(witness.source());
  }

  /** The instance that runs second. */
  public Instance sink() {
    return new Instance(witness.sink());
  }

  /** The cell that both touch, such as {@code board[0]}. */
  public String address() {
    return witness.address();
  }
}
