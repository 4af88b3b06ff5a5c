package instdep.dependence.update;

import instdep.analysis.symbolic.Event;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One run of the code that the running value controls, with a sample for that value and one for the
 * candidate that it is compared with. The code may only compare the two and pass them on, so a
 * sample stands for all pairs that compare alike.
 */
final class SampleRun {
  private static final Pattern BITS =
      Pattern.compile("Double\\.doubleTo(Raw)?LongBits|Float\\.floatTo(Raw)?IntBits");

  /** What an expression is in this run. */
  sealed interface Outcome {}

  /** The running value, as it was when the code started. */
  record Running() implements Outcome {}

  /** The value that a companion then had. */
  record Companion(Var seed) implements Outcome {}

  /** A value that does not depend on the running one. */
  record Free(Object key, Expr source) implements Outcome {}

  /** What the samples decide: a truth, bits as a {@code Long}, or a sign as a {@code Double}. */
  record Known(Object value) implements Outcome {}

  /** The accumulator and the candidate; a boolean is 0 or 1, and has no candidate. */
  record Sample(double running, double candidate) {}

  /** Ends a run that cannot go on as it was set up. */
  static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Why. */
    enum Reason {
      /** The code does more with the running value than an update may. */
      NO_UPDATE,
      /** It leaves the statements that were to be run. */
      ESCAPES,
      /** It makes a test on other values, whose outcome was not given. */
      UNDECIDED,
      /** It compares the running value with the subject, and no candidate was given. */
      CANDIDATE
    }

    final Reason reason;
    final transient @Nullable Object subject;

    Stop(Reason reason, @Nullable Object subject) {
      super(null, null, false, false);
      this.reason = reason;
      this.subject = subject;
    }
  }

  /** The checks that the run has made. */
  final Set<Hazard> hazards = new HashSet<>();

  /** Its loads and stores of the accumulator. */
  final Set<Stmt> accesses = Selection.identitySet();

  /** What the accumulator's cell holds. */
  Outcome stored = new Running();

  private final RunningValue running;
  private final Outline outline;
  private final Var root;
  private final Sample sample;
  private final @Nullable Object candidate;
  private final Map<Object, Boolean> decisions;
  private final Map<Var, Outcome> values = new HashMap<>();

  SampleRun(
      RunningValue running,
      Var root,
      Sample sample,
      @Nullable Object candidate,
      Map<Object, Boolean> decisions) {
    this.running = running;
    this.outline = running.outline;
    this.root = root;
    this.sample = sample;
    this.candidate = candidate;
    this.decisions = decisions;
  }

  static void require(boolean condition) {
    if (!condition) {
      throw new Stop(Stop.Reason.NO_UPDATE, null);
    }
  }

  /** Runs statements, and returns the exit or return that ends them, if one does. */
  @Nullable Stmt run(List<Stmt> statements) {
    for (Stmt statement : statements) {
      Stmt jump = run(statement);
      if (jump != null) {
        return jump;
      }
    }
    return null;
  }

  private @Nullable Stmt run(Stmt statement) {
    if (statement instanceof Stmt.Exit || statement instanceof Stmt.Return) {
      return statement;
    } else if (statement instanceof Stmt.If branch) {
      return run((test(branch.condition()) ? branch.whenTrue() : branch.whenFalse()).body());
    } else if (statement instanceof Stmt.Block block) {
      return arrive(block, run(block.body()));
    } else if (statement instanceof Stmt.Let let) {
      values.put(let.result(), value(let.value()));
    } else {
      access(statement);
    }
    return null;
  }

  /** Binds the block's results if the jump names it, and otherwise passes the jump on. */
  @Nullable Stmt arrive(Stmt.Block block, @Nullable Stmt jump) {
    if (!(jump instanceof Stmt.Exit exit) || exit.block() != block.id()) {
      return jump;
    }
    for (int i = 0; i < block.results().size(); i++) {
      values.put(block.results().get(i), value(exit.operands().get(i)));
    }
    return null;
  }

  private void access(Stmt statement) {
    if (statement instanceof Stmt.Store store) {
      require(running.writesBack(store));
      store.location().operands().forEach(this::free);
      stored = value(store.value());
      accesses.add(store);
    } else if (statement instanceof Stmt.Load load) {
      load.operands().forEach(this::free);
      if (running.reloads(load, root)) {
        values.put(load.result(), new Running());
        accesses.add(load);
      }
    } else {
      require(statement instanceof Stmt.Call call && running.isRepeatable(call));
      statement.operands().forEach(this::free);
    }
    Event event = outline.event(statement);
    boolean inBounds = event != null && running.isInBounds(event, root);
    for (Hazard hazard : Hazard.of(statement, outline, this::key)) {
      if (!inBounds || !hazard.check().equals("bounds")) {
        hazards.add(hazard);
      }
    }
  }

  private void free(Expr value) {
    require(value(value) instanceof Free);
  }

  private Object key(Expr value) {
    return outline.key(value, v -> values.get(v) instanceof Free free ? free.key() : null);
  }

  /** Whether the expression's value may be another in another run. */
  private boolean depends(Expr value) {
    if (value instanceof Var variable) {
      Outcome bound = values.get(variable);
      return bound == null ? running.tainted.taints(variable) : !(bound instanceof Free);
    }
    return value.operands().stream().anyMatch(this::depends);
  }

  Outcome value(Expr expression) {
    Expr value = Widths.withoutWidening(expression);
    if (value instanceof Var variable && values.containsKey(variable)) {
      return values.get(variable);
    } else if (!depends(value) && !isBitsOfTie(value)) {
      Hazard.collect(value, true, this::key, hazards);
      return new Free(key(value), value);
    } else if (value instanceof Var variable) {
      Var companion = running.tainted.companion(variable);
      Expr definition = running.tainted.derivation(variable);
      if (companion != null) {
        return new Companion(companion);
      } else if (definition != null) {
        return value(definition);
      }
      require(running.tainted.original(variable).equals(root));
      return new Running();
    } else if (value instanceof Expr.Select select) {
      return value(test(select.condition()) ? select.whenTrue() : select.whenFalse());
    } else if (value instanceof Expr.Cast cast) {
      // A value that came from the accumulator's type can go back to it.
      Outcome inner = value(cast.operand());
      require(
          Widths.fits(running.type, cast.type())
              && (inner instanceof Running || isCandidate(inner)));
      return inner;
    }
    return value.type() == Type.Primitive.BOOLEAN ? new Known(test(value)) : function(value);
  }

  /** Whether the value is the bits of a candidate that equals the running value. */
  private boolean isBitsOfTie(Expr value) {
    return value instanceof Expr.Apply apply
        && BITS.matcher(apply.function()).matches()
        && sample.running() == sample.candidate()
        && !running.hasCompanions()
        && isCandidate(value(apply.operands().get(0)));
  }

  private Outcome function(Expr value) {
    String name = value instanceof Expr.Apply apply ? apply.function() : "";
    if (name.matches("(Integer|Long|Short|Byte|Character|Double|Float)\\.compare")) {
      double[] pair = pair(value(value.operands().get(0)), value(value.operands().get(1)));
      // The sizes of the other results differ from class to class, so only their signs are used.
      return new Known(Double.valueOf(Double.compare(pair[0], pair[1])));
    }
    // The bits tell zeros apart. Between other equal numbers no choice can matter.
    require(
        BITS.matcher(name).matches()
            && sample.running() == sample.candidate()
            && !running.hasCompanions());
    double number = number(value(value.operands().get(0)));
    return new Known(
        name.startsWith("Double")
            ? Double.doubleToRawLongBits(number)
            : (long) Float.floatToRawIntBits((float) number));
  }

  private boolean isCandidate(Outcome outcome) {
    return outcome instanceof Free free && free.key().equals(candidate);
  }

  /** The sample that an outcome is. */
  double number(Outcome outcome) {
    require(outcome instanceof Running || isCandidate(outcome));
    return outcome instanceof Running ? sample.running() : sample.candidate();
  }

  private double[] pair(Outcome first, Outcome second) {
    if (candidate == null && (first instanceof Free || second instanceof Free)) {
      Free other = (Free) (first instanceof Free ? first : second);
      require(Widths.holds(running.type, other.source()));
      throw new Stop(Stop.Reason.CANDIDATE, other.key());
    }
    return new double[] {number(first), number(second)};
  }

  boolean truth(Outcome outcome) {
    if (outcome instanceof Free free) {
      if (outline.definition(free.source()) instanceof Expr.Bool constant) {
        return constant.value();
      }
      // A named test on the candidate alone, such as for NaN, is decided by the sample too.
      return outline.definition(free.source()) instanceof Var
          ? decide(free)
          : test(outline.definition(free.source()));
    }
    if (outcome instanceof Known known && known.value() instanceof Boolean truth) {
      return truth;
    }
    require(outcome instanceof Running);
    return sample.running() != 0;
  }

  private boolean decide(Free test) {
    Boolean decided = decisions.get(test.key());
    if (decided == null) {
      throw new Stop(Stop.Reason.UNDECIDED, test.key());
    }
    return decided;
  }

  private boolean test(Expr condition) {
    if (condition instanceof Expr.Unary not) {
      return !test(not.operand());
    } else if (condition instanceof Expr.Select select) {
      return test(test(select.condition()) ? select.whenTrue() : select.whenFalse());
    } else if (condition instanceof Expr.Binary binary) {
      return binary.left().type() == Type.Primitive.BOOLEAN ? connective(binary) : compare(binary);
    } else if (condition instanceof Var || condition instanceof Expr.Bool) {
      return truth(value(condition));
    } else if (condition instanceof Expr.Apply apply
        && apply.function().matches("(Double|Float)\\.isNaN")
        && apply.operands().get(0).type().isFloating()) {
      Outcome operand = value(apply.operands().get(0));
      if (!(operand instanceof Free) || isCandidate(operand)) {
        return Double.isNaN(number(operand));
      }
    }
    require(!depends(condition));
    return decide((Free) value(condition));
  }

  private boolean connective(Expr.Binary binary) {
    boolean left = test(binary.left());
    return switch (binary.op()) {
      case AND_THEN -> left && test(binary.right());
      case OR_ELSE -> left || test(binary.right());
      case AND -> test(binary.right()) && left;
      case OR -> test(binary.right()) || left;
      case EQ -> left == test(binary.right());
      default -> left != test(binary.right());
    };
  }

  private boolean compare(Expr.Binary binary) {
    Outcome left = value(binary.left());
    Outcome right = value(binary.right());
    if (left instanceof Free
        && right instanceof Free
        && !(isCandidate(left) && isCandidate(right))) {
      return decide(new Free(key(binary), binary));
    }
    double[] pair;
    if (left instanceof Known known && right instanceof Free free) {
      pair = new double[] {order(known, free), 0};
    } else if (right instanceof Known known && left instanceof Free free) {
      pair = new double[] {0, order(known, free)};
    } else {
      pair = pair(left, right);
    }
    return switch (binary.op()) {
      case LT -> pair[0] < pair[1];
      case LE -> pair[0] <= pair[1];
      case GT -> pair[0] > pair[1];
      case GE -> pair[0] >= pair[1];
      case EQ -> pair[0] == pair[1];
      default -> pair[0] != pair[1];
    };
  }

  /** How some bits compare with a constant, or the result of {@code compare} with zero. */
  private static double order(Known known, Free other) {
    if (other.key() instanceof Long constant) {
      if (known.value() instanceof Long bits) {
        return Long.compare(bits, constant);
      } else if (known.value() instanceof Double sign && constant == 0) {
        return sign;
      }
    }
    throw new Stop(Stop.Reason.NO_UPDATE, null);
  }
}
