package instdep.api;

import instdep.dependence.result.Dependence.Carried;
import instdep.dependence.result.Dependence.Sequenced;

/**
 * Where the control words of two dependent instances part: at two iterations of a loop, or at two
 * statements in one activation of a method and one iteration of the loops around both.
 */
public final class Fork {
  private final Method method;
  private final boolean carried;
  private final SourceRange first;
  private final SourceRange second;

  Fork(instdep.dependence.result.Dependence.Fork fork) {
    method = new Method(fork.procedure());
    carried = fork instanceof Carried;
    if (fork instanceof Sequenced sequenced) {
      first = new SourceRange(sequenced.first().span());
      second = new SourceRange(sequenced.second().span());
    } else {
      first = new SourceRange(((Carried) fork).loop().span());
      second = first;
    }
  }

  /** The method in which they part. */
  public Method method() {
    return method;
  }

  /** Whether they part at two iterations of a loop. */
  public boolean isLoopCarried() {
    return carried;
  }

  /** The loop, or the statement that is or calls the source. */
  public SourceRange first() {
    return first;
  }

  /** The loop again, or the statement that is or calls the sink. */
  public SourceRange second() {
    return second;
  }

  /** A few words: {@code loop at line 7}, or {@code line 12, then line 13}. */
  @Override
  public String toString() {
    if (carried) {
      return "loop at line " + first.line();
    }
    return first.line() == second.line()
        ? "within line " + first.line()
        : "line " + first.line() + ", then line " + second.line();
  }
}
