package instdep.model;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a program itself runs side by side. The model of such a program is its <i>serial
 * elision</i>: each task runs where it is started, and a stream is a loop. These marks say which
 * statements stand for what.
 *
 * @param volatiles the fields whose accesses are no data race
 * @param ownAccesses by identity, what library methods do to their receivers. A synchronized
 *     collection guards those, but not what an iterator or another object's method does to it.
 */
public record Concurrency(List<Mark> marks, Set<Field> volatiles, Set<Stmt> ownAccesses) {
  /** The class of the executors that run one task at a time. */
  public static final Type SINGLE_THREAD =
      new Type.Named("java.util.concurrent.Executors$DelegatedExecutorService");

  /** What a task has computed. Its start writes it, and a wait for it reads it. */
  public static final Field RESULT = new Field("", "$result", Type.OBJECT, false, false, false);

  /** Read wherever an object's monitor is taken, so that footprints tell which object that is. */
  public static final Field MONITOR =
      new Field("", "$monitor", Type.Primitive.INT, false, false, false);

  /** A map's values by the hash codes of their keys, which only runs of the model look at. */
  public static final Field TABLE =
      new Field("", "$table", new Type.Array(new Type.Named("$Value")), false, false, true);

  /** Whether the field is one of these three, which the program itself does not have. */
  public static boolean isMarker(Field field) {
    return field.equals(RESULT) || field.equals(MONITOR) || field.equals(TABLE);
  }

  /** A construct in one procedure. */
  public sealed interface Mark {
    Procedure.Id procedure();

    /** The name of the library method that makes the work parallel. */
    Span position();
  }

  /** Whether the elements of a stream are handled side by side. */
  public enum Mode {
    PARALLEL,
    SEQUENTIAL_AGAIN,
    NEVER_PARALLEL
  }

  /**
   * A stream, as a loop with an iteration for each element.
   *
   * @param phases the code of the stages, cut wherever one may wait for all the elements
   * @param ordered the code that runs for one element at a time
   * @param unseen why the loop is not all of the pipeline, if it is not
   */
  public record Pipeline(
      Procedure.Id procedure,
      Span position,
      Mode mode,
      Label loop,
      List<List<Stmt>> phases,
      List<Stmt> ordered,
      @Nullable String unseen)
      implements Mark {}

  /**
   * The start of a task.
   *
   * @param task the code that the task runs
   * @param handle the object through which it is waited for
   * @param executor what runs it, if the call names that
   * @param early whether the task is put in a container here, and started from there at {@code
   *     position}
   */
  public record Start(
      Procedure.Id procedure,
      Span position,
      List<Stmt> task,
      Expr handle,
      @Nullable Expr executor,
      boolean early)
      implements Mark {}

  /**
   * The wait for the tasks that are started at the position may give up, and leave them running.
   */
  public record Timeout(Procedure.Id procedure, Span position) implements Mark {}

  /** Parallel work that has no serial elision. The cause reads on after "because". */
  public record Unfollowed(Procedure.Id procedure, Span position, boolean isStream, String cause)
      implements Mark {}
}
