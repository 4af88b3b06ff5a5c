package instdep.invariants.flow;

import instdep.model.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What happens along an edge. */
public sealed interface Instruction {

  /** What it reads. */
  default List<Operand> operands() {
    return List.of();
  }

  /** What it writes. */
  default List<Slot> targets() {
    return List.of();
  }

  /** An instruction that writes one slot. */
  sealed interface Definition extends Instruction {
    Slot target();

    @Override
    default List<Slot> targets() {
      return List.of(target());
    }
  }

  /** An instruction that lets only some states pass. */
  sealed interface Filter extends Instruction {
    Comparison condition();

    @Override
    default List<Operand> operands() {
      return List.of(condition().left(), condition().right());
    }
  }

  /** Computes a value. A reference that it gives is to an object of unknown origin. */
  record Assign(Slot target, Operand value) implements Definition {
    @Override
    public List<Operand> operands() {
      return List.of(value);
    }
  }

  /** Copies slots and constants, all at once. */
  record Move(List<Slot> targets, List<Operand> operands) implements Instruction {
    static final Move NOTHING = new Move(List.of(), List.of());
  }

  /** Takes a branch. */
  record Assume(Comparison condition) implements Filter {}

  /** Fails unless the condition holds and its operands are set. */
  record Check(CheckKind kind, Comparison condition) implements Filter {}

  /** Takes any value that one of the ports carries, or one of {@code initial}. */
  record Read(Slot target, List<SummaryVariable> ports, Interval initial) implements Definition {}

  /** Passes a value to a port. */
  record Publish(SummaryVariable port, Operand value) implements Instruction {
    @Override
    public List<Operand> operands() {
      return List.of(value);
    }
  }

  /** Marks an argument on its way to one of the parameters, which a call that returns must suit. */
  record Require(List<SummaryVariable> parameters, Operand argument) implements Instruction {
    @Override
    public List<Operand> operands() {
      return List.of(argument);
    }
  }

  /**
   * Leaves a loop's head. All slots but the loop's parameters are still as they were at the node.
   */
  record Iterate(int preheader) implements Instruction {}

  /** Passes an exception to a handler, which knows nothing of what the locals refer to. */
  record Raise() implements Instruction {}

  /** Makes an object whose fields are null. */
  record Allocate(Slot target) implements Definition {}

  /** Loads a reference from a field, or with none from an element or from library state. */
  record Fetch(Slot target, Operand base, @Nullable Field field) implements Definition {
    @Override
    public List<Operand> operands() {
      return List.of(base);
    }
  }

  /** Stores a reference where {@link Fetch} finds it. */
  record Attach(Operand base, @Nullable Field field, Operand value) implements Instruction {
    @Override
    public List<Operand> operands() {
      return List.of(base, value);
    }
  }

  /** Hands references to code that may link them to anything that is not local. */
  record Escape(List<Operand> operands) implements Instruction {}
}
