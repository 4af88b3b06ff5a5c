package instdep.api;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The change to a program that is likeliest to remove a dependence. It is advice: nothing is proved
 * of it, and some remedies change what the program computes.
 */
public enum Remedy {
  /** Give each task a random generator of its own, seeded from its number. */
  GENERATOR_PER_TASK,
  /** Have each task fill a list or builder of its own, and join those in order. */
  LIST_PER_TASK,
  /** Have each task fill a set or map of its own, and merge those. */
  COLLECTION_PER_TASK,
  /** Add up in a local of each task, and look at the total only afterwards. */
  LOCAL_ACCUMULATOR,
  /** Take what an iterator yields into a list first, and index that. */
  COLLECT_FIRST,
  /** Collect the results, and do input and output before or after. */
  DEFER_OUTPUT,
  /** Compute directly what earlier work leaves, or pass it on in a step of its own. */
  COMPUTE_DIRECTLY,
  /** Read from a copy, or write somewhere else. */
  READ_FROM_COPY,
  /** Give each task a place of its own to write. */
  PLACE_PER_TASK,
  /** Settle the amount of work beforehand. */
  SETTLE_WORK;

  /** The JDK's generators, and the names that programs give to those of their own. */
  private static final Pattern GENERATOR =
      Pattern.compile(".*(Random|RandomGenerator|Rng|RNG|[.$]random|\\.(seed|\\w+Seed))|random");

  private static final Pattern DRAW = Pattern.compile("(?s)([\\w.]+\\.)?(random|shuffle)\\s*\\(.*");
  private static final Pattern SEQUENCE =
      Pattern.compile("java\\.lang\\.StringBu\\w+|java\\.util\\.[\\w.]*(List|Vector)");
  private static final Pattern KEYED = Pattern.compile("java\\.util\\.[\\w.]*(Set|Map|table)");
  private static final Pattern CURSOR = Pattern.compile("java\\.util\\.\\w*(Iterator|Enumeration)");

  static Remedy of(instdep.dependence.result.Dependence dependence, boolean isInputOutput) {
    Stmt source = dependence.source().statement();
    Stmt sink = dependence.sink().statement();
    if (isInputOutput) {
      return DRAW.matcher(source.span().text()).matches() ? GENERATOR_PER_TASK : DEFER_OUTPUT;
    }
    Location written = location(source instanceof Stmt.Store ? source : sink);
    Field field =
        written instanceof Location.Member member
            ? member.field()
            : written instanceof Location.Static shared ? shared.field() : null;
    String holder =
        written == null || written.operands().isEmpty()
            ? ""
            : written.operands().get(0).type().toString();
    boolean isState = Field.STATE.equals(field) || written instanceof Location.Slice;
    if (GENERATOR.matcher(holder).matches()
        || (field != null
            && (GENERATOR.matcher(field.owner()).matches()
                || GENERATOR.matcher(field.displayName()).matches()))) {
      return GENERATOR_PER_TASK;
    } else if (isState && SEQUENCE.matcher(holder).matches()) {
      return LIST_PER_TASK;
    } else if (isState && KEYED.matcher(holder).matches()) {
      return COLLECTION_PER_TASK;
    } else if (isState && CURSOR.matcher(holder).matches()) {
      return COLLECT_FIRST;
    }
    return switch (dependence.kind()) {
      case CONTROL -> SETTLE_WORK;
      case OUTPUT -> PLACE_PER_TASK;
      case ANTI -> READ_FROM_COPY;
      case FLOW ->
          holder.startsWith("java.util.concurrent.atomic.")
                  || (field != null
                      && !field.type().isReference()
                      && source.span().line() == sink.span().line())
                  || adds(source)
              ? LOCAL_ACCUMULATOR
              : COMPUTE_DIRECTLY;
    };
  }

  /** Whether the statement adds something to a local. */
  private static boolean adds(Stmt statement) {
    return statement instanceof Stmt.Let let
        && let.value() instanceof Expr.Binary sum
        && (sum.op() == Expr.Binary.Op.ADD || sum.op() == Expr.Binary.Op.SUB)
        && sum.left() instanceof Var old
        && old.name().equals(let.result().name());
  }

  private static @Nullable Location location(Stmt statement) {
    return statement instanceof Stmt.Load load
        ? load.location()
        : statement instanceof Stmt.Store store ? store.location() : null;
  }
}
