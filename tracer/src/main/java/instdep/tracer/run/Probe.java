package instdep.tracer.run;

import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What instrumented code calls. Each method hands back its operand, so that it can wrap an
 * expression; an {@code int} that it takes first is the id of a {@link ProbePoint}. On any thread
 * but that of {@code main} the probes do nothing.
 */
public final class Probe {
  private static final Object NO_MARK = new Object();

  private Probe() {}

  private static void record(Consumer<Recorder> event) {
    mark(
        recorder -> {
          event.accept(recorder);
          return NO_MARK;
        });
  }

  private static Object mark(Function<Recorder, Object> event) {
    Execution execution = Execution.current();
    Object mark = execution == null ? null : execution.record(event);
    return mark == null ? NO_MARK : mark;
  }

  /** Starts an activation, and returns the mark that ends it. */
  public static Object enter(int routine, @Nullable Object self) {
    return mark(r -> r.enter(r.point(routine), self));
  }

  /** Ends an activation that is one expression or one field's initializer. */
  public static int leave() {
    record(Recorder::leave);
    return 0;
  }

  /** An exception leaves the activation with that mark. */
  public static void threw(Object mark) {
    record(r -> r.threw((Stack.Mark) mark));
  }

  /** Returns a mark of the present state, for a {@code try} statement. */
  public static Object here() {
    return mark(r -> r.stack.mark());
  }

  /** Ends all that began after the mark. */
  public static void unwind(Object mark) {
    record(r -> r.stack.unwind((Stack.Mark) mark));
  }

  /** A handler of the {@code try} statement with that mark starts. */
  public static void caught(int handler, Object mark) {
    record(r -> r.caught(r.point(handler), (Stack.Mark) mark));
  }

  /** A statement starts. */
  public static void reach(int statement) {
    record(r -> r.reach(r.point(statement)));
  }

  /** Starts a loop, and returns the mark that ends it. */
  public static Object loop(int loop) {
    return mark(r -> r.startLoop(r.point(loop)));
  }

  /** Starts an iteration, and returns true. */
  public static boolean iterate(int loop, Object mark) {
    record(r -> r.iterate(r.point(loop), (Stack.Mark) mark));
    return true;
  }

  /** Starts an iteration of a for-each loop over the array, and reads its element. */
  public static void iterate(int loop, Object mark, int header, Object[] array) {
    iterate(loop, mark);
    record(r -> r.memory.element(r.point(header), array[0], r.stack.top().count(), false));
  }

  /** The body of the innermost loop starts. */
  public static void body() {
    record(Recorder::startBody);
  }

  /** Keeps the array of a for-each loop in the holder. */
  public static <T> T hold(Object[] holder, T array) {
    holder[0] = array;
    return array;
  }

  /** Stands in for what a for-each loop runs over, and starts an iteration at each test. */
  public static <T> Iterable<T> over(int loop, Object mark, int header, Iterable<T> iterable) {
    begin(header);
    Iterator<T> iterator = iterable.iterator();
    record(r -> r.stack.finish());
    return () ->
        new Iterator<>() {
          @Override
          public boolean hasNext() {
            iterate(loop, mark);
            begin(header);
            boolean more = iterator.hasNext();
            record(r -> r.library.iterated(r.stack.finish(), iterable, -1));
            return more;
          }

          @Override
          public T next() {
            begin(header);
            T element = iterator.next();
            record(r -> r.library.iterated(r.stack.finish(), iterable, r.stack.top().count()));
            return element;
          }
        };
  }

  /** A jump leaves that many loops. */
  public static void jump(int jump, int loops) {
    record(r -> r.jump(r.point(jump), loops));
  }

  /** An exception leaves the loop with that mark. */
  public static void abandon(Object mark) {
    record(r -> r.abandon((Stack.Mark) mark));
  }

  /** A local has received the value. */
  public static <T> T set(int assignment, T value) {
    record(r -> r.assign(r.point(assignment), value));
    return value;
  }

  /** A local is read. */
  public static int use(int read) {
    record(r -> r.use(r.point(read)));
    return 0;
  }

  /** Returns the first operand; the second is a probe that has to run after it. */
  public static <T> T keep(T value, @Nullable Object after) {
    return value;
  }

  /** Returns the second operand; the first is a probe that has to run before it. */
  public static <T> T then(Object before, T value) {
    return value;
  }

  /** A field of the object is read. */
  public static <T> T read(int access, T object) {
    if (object != null) {
      record(r -> r.memory.field(r.point(access), object, false));
    }
    return object;
  }

  /** A static field has been read. */
  public static int read(int access) {
    record(r -> r.memory.field(r.point(access), null, false));
    return 0;
  }

  /** A field's initializer has written it. */
  public static void initialized(int access, Object object) {
    record(r -> r.memory.field(r.point(access), object, true));
  }

  /** Begins a write or a call, which {@link #end} completes. */
  public static int begin(int operation) {
    record(r -> r.begin(r.point(operation)));
    return 0;
  }

  /** Begins an operation on an object that is known already: null for a static field. */
  public static <T> T begin(int operation, T object) {
    begin(operation);
    return object(object);
  }

  /** The array, object or receiver of the pending operation. */
  public static <T> T object(T object) {
    record(r -> r.object(object));
    return object;
  }

  /** The subscript of the pending access. */
  public static int index(int index) {
    record(r -> r.index(index));
    return index;
  }

  /** An argument of the pending library call. */
  public static <T> T argument(int position, T value) {
    record(r -> r.argument(position, value));
    return value;
  }

  /** Completes the pending operation, which the first operand began, with its value. */
  public static <T> T end(@Nullable Object begun, T value) {
    record(r -> r.end(value));
    return value;
  }

  /** Completes a call without a result. */
  public static void end() {
    record(r -> r.end(null));
  }

  /** An array has been allocated. */
  public static <T> T fresh(T array) {
    record(r -> r.memory.allocated(array));
    return array;
  }

  /** Converts an operand of a concatenation. */
  public static String text(int conversion, @Nullable Object operand) {
    begin(conversion);
    record(r -> r.argument(0, operand));
    return end(null, String.valueOf(operand));
  }

  /** Notes code whose accesses cannot be recorded, with a point that names it. */
  public static int unseen(int point) {
    record(r -> r.library.unseen(r.point(point)));
    return 0;
  }

  /** Ends the run in place of the JVM, from any thread. */
  public static int exit(int status) {
    Execution execution = Execution.current();
    Halt halt = new Halt(Ending.Kind.EXITED, "it called exit(" + status + ")");
    if (execution != null) {
      execution.stop(halt);
    }
    throw halt;
  }
}
