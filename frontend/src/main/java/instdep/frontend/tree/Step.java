package instdep.frontend.tree;

import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A typed statement. */
public sealed interface Step {
  Span span();

  /** Whether control may reach its end, by the rules of the Java language. */
  default boolean completes() {
    return true;
  }

  /** Evaluates an expression for its effects. */
  record Evaluate(Tree expression, Span span) implements Step {}

  /** Declares a variable for the rest of the enclosing scope. */
  record Declare(Local local, @Nullable Tree value, Span span) implements Step {}

  /** Steps in order: a block if {@code scoped}, else the parts of one Java statement. */
  record Group(List<Step> steps, boolean scoped, Span span) implements Step {
    @Override
    public boolean completes() {
      return steps.isEmpty() || steps.get(steps.size() - 1).completes();
    }
  }

  /** {@code if}. */
  record If(Tree condition, Step whenTrue, @Nullable Step whenFalse, Span span) implements Step {
    @Override
    public boolean completes() {
      return whenFalse == null || whenFalse.completes() || whenTrue.completes();
    }
  }

  /**
   * What all loops have.
   *
   * @param assigned the variables that an iteration may assign
   */
  record Cycle(Target exit, Target next, Step body, Set<Local> assigned) {}

  /** A {@code for}, {@code while} or {@code do} loop. */
  record Loop(
      Stmt.Loop.Kind kind,
      List<Step> start,
      @Nullable Tree test,
      List<Step> updates,
      Cycle cycle,
      Span span)
      implements Step {
    @Override
    public boolean completes() {
      if (cycle.exit().isUsed()) {
        return true;
      }
      boolean endless =
          test == null || (test instanceof Tree.Constant constant && constant.value().equals(true));
      return !endless
          && (kind != Stmt.Loop.Kind.DO || cycle.next().isUsed() || cycle.body().completes());
    }
  }

  /**
   * A for-each loop, whose body starts by declaring its variable from {@code element}.
   *
   * @param container declares the temporary that holds the array or the iterable
   * @param protocol how to walk an iterable; null for an array
   * @param header from the variable to the container
   */
  record ForEach(
      Declare container,
      Local element,
      @Nullable Protocol protocol,
      Cycle cycle,
      Span header,
      Span span)
      implements Step {}

  /** The calls that walk an iterable. {@code hasNext} and {@code next} use {@code iterator}. */
  record Protocol(Local iterator, Tree start, Tree hasNext, Tree next) {}

  /** A statement with the programmer's label, which names its call if it has just one. */
  record Labelled(String name, boolean namesCall, Target exit, Step body, Span span)
      implements Step {
    @Override
    public boolean completes() {
      return exit.isUsed() || body.completes();
    }
  }

  /** A case of a switch; the default has no test. Control falls from one body into the next. */
  record Case(@Nullable Tree test, Step body, Span span) {}

  /** A switch, whose tests read the selector's temporary. An exhaustive one has a default. */
  record Switch(Declare selector, List<Case> cases, Target exit, Span span) implements Step {
    @Override
    public boolean completes() {
      return exit.isUsed()
          || cases.stream().allMatch(c -> c.test() != null)
          || cases.get(cases.size() - 1).body().completes();
    }
  }

  /** {@code break}, {@code continue}, or the jump of a {@code yield}. */
  record Jump(Target target, Span span) implements Step {
    @Override
    public boolean completes() {
      return false;
    }
  }

  /** {@code return}. */
  record Return(@Nullable Tree value, Span span) implements Step {
    @Override
    public boolean completes() {
      return false;
    }
  }

  /** {@code throw}. */
  record Throw(Tree exception, Span span) implements Step {
    @Override
    public boolean completes() {
      return false;
    }
  }

  /** A {@code catch} clause. */
  record Catch(Local exception, List<Type> caught, Step body, Span span) {}

  /** {@code try} with {@code catch} clauses. */
  record Try(Step body, List<Catch> catches, Span span) implements Step {
    @Override
    public boolean completes() {
      return body.completes() || catches.stream().anyMatch(c -> c.body().completes());
    }
  }

  /** {@code try} with {@code finally}. */
  record Finally(Step body, Step cleanup, Span span) implements Step {
    @Override
    public boolean completes() {
      return body.completes() && cleanup.completes();
    }
  }

  /** The entry to a synchronized block or method. */
  record Lock(Tree monitor, Span span) implements Step {}
}
