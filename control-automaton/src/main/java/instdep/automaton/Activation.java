package instdep.automaton;

import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.function.ToLongFunction;

/**
 * One frame of a call stack.
 *
 * @param position the call of the next frame's procedure; in the innermost frame, any statement
 * @param finishedIterations asked only about the loops around the position
 */
public record Activation(
    Procedure procedure, Stmt position, ToLongFunction<Stmt.Loop> finishedIterations) {}
