package instdep.dependence.region;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.model.Concurrency;
import instdep.model.Field;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Which cells guard themselves: volatile fields, atomics, and the thread-safe library classes. */
final class ThreadSafety {
  /** What is known of the object that holds a cell. */
  enum Answer {
    SAFE,
    /** Each call is guarded, but not an iteration. */
    SAFE_IN_CALLS,
    MAYBE,
    PLAIN
  }

  private static final Pattern CONCURRENT =
      Pattern.compile(
          "java\\.util\\.concurrent\\..*|java\\.util\\.Random|java\\.security\\.SecureRandom");
  private static final Pattern SYNCHRONIZED =
      Pattern.compile(
          "java\\.util\\.(Collections\\$Synchronized.*|Vector|Stack|Hashtable|Properties)|java\\.lang\\.StringBuffer");

  private final Program program;
  private final Concurrency concurrency;
  private final Set<Type> allocated = new HashSet<>();
  private final List<Var> made = new ArrayList<>();

  ThreadSafety(Program program, Concurrency concurrency) {
    this.program = program;
    this.concurrency = concurrency;
    program
        .procedures()
        .forEach(
            procedure ->
                Stmt.walk(
                    procedure.body(),
                    statement -> {
                      if (statement instanceof Stmt.New object
                          && of(object.result().type()) != Answer.PLAIN) {
                        allocated.add(object.result().type());
                        made.add(object.result());
                      }
                    }));
  }

  private static Answer of(Type type) {
    return type instanceof Type.Named named && CONCURRENT.matcher(named.name()).matches()
        ? Answer.SAFE
        : type instanceof Type.Named named && SYNCHRONIZED.matcher(named.name()).matches()
            ? Answer.SAFE_IN_CALLS
            : Answer.PLAIN;
  }

  static boolean isConcurrent(Type type) {
    return of(type) == Answer.SAFE;
  }

  static boolean isAtomic(AccessPath place) {
    Ref base = place.base();
    return base != null && base.type().toString().contains(".atomic.");
  }

  /**
   * Whether outside code may get hold of an object of a thread-safe class that the program makes.
   */
  boolean mayHaveLeaked(Type type, Heap heap) {
    return made.stream()
        .anyMatch(object -> object.type().equals(type) && heap.mayEscape(heap.pointsToSet(object)));
  }

  boolean isVolatile(Field field) {
    return concurrency.volatiles().contains(field);
  }

  /** Whether a method of the collection itself makes the access, and so holds its lock. */
  boolean isInOwnMethod(Stmt access) {
    return concurrency.ownAccesses().contains(access);
  }

  Answer of(AccessPath place) {
    Ref base = place.base();
    if (place.field().equals(Field.WORLD) || isVolatile(place.field())) {
      return Answer.SAFE;
    }
    if (base == null || !place.mayBeViewed()) {
      return Answer.PLAIN;
    }
    Type declared = place instanceof AccessPath.Element element ? element.container() : base.type();
    for (Type type : List.of(base.type(), declared)) {
      if (of(type) != Answer.PLAIN) {
        return of(type);
      }
    }
    if (base.isFresh() && base.pointsToSet().isOneSite()) {
      return of(base.pointsToSet().classes().get(0));
    }
    List<Answer> classes =
        base.pointsToSet().classes().stream()
            .filter(
                type ->
                    program.hierarchy().maybeSubtype(type, base.type())
                        && program.hierarchy().maybeSubtype(type, declared))
            .map(type -> program.hierarchy().isDeclared(type) ? Answer.MAYBE : of(type))
            .distinct()
            .toList();
    if (base.pointsToSet().isOutside()) {
      // Such a reference may also be to any object of the sources that has got out.
      return classes.stream().allMatch(Answer.PLAIN::equals)
              && allocated.stream()
                  .noneMatch(
                      type ->
                          program.hierarchy().maybeSubtype(type, base.type())
                              && program.hierarchy().maybeSubtype(type, declared))
          ? Answer.PLAIN
          : Answer.MAYBE;
    }
    if (classes.stream().allMatch(answer -> answer.compareTo(Answer.MAYBE) < 0)) {
      return classes.contains(Answer.SAFE_IN_CALLS) ? Answer.SAFE_IN_CALLS : Answer.SAFE;
    }
    return classes.equals(List.of(Answer.PLAIN)) ? Answer.PLAIN : Answer.MAYBE;
  }
}
