package instdep.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A statement. Those in a list run in order, and {@link Exit}, {@link Return} and {@link Throw} end
 * their list.
 *
 * <p>The control word of a leaf is the labels of the calls, blocks, branches and loops that are
 * open, with a loop's next-iteration label once for each finished iteration, and then its own.
 */
public sealed interface Stmt {
  Span span();

  /** The expressions that the statement itself evaluates. */
  List<Expr> operands();

  /** The statement lists nested directly inside, in order. */
  default List<List<Stmt>> bodies() {
    return List.of();
  }

  /** Visits the statements of a list and all those nested in them, parents first. */
  static void walk(List<Stmt> statements, Consumer<Stmt> action) {
    // Every analysis walks the code, so this makes neither iterators nor lists of bodies.
    for (int i = 0, count = statements.size(); i < count; i++) {
      Stmt statement = statements.get(i);
      action.accept(statement);
      if (statement instanceof If test) {
        walk(test.whenTrue().body(), action);
        walk(test.whenFalse().body(), action);
      } else if (statement instanceof Block block) {
        walk(block.body(), action);
      } else if (statement instanceof Loop loop) {
        walk(loop.body(), action);
      } else if (statement instanceof Try attempt) {
        attempt.bodies().forEach(body -> walk(body, action));
      }
    }
  }

  /** A labelled statement with no others inside. */
  sealed interface Leaf extends Stmt {
    Label label();

    /** The variable that it binds, if any. */
    @Nullable Var result();
  }

  /** Binds a variable. Every assignment to a Java local, {@code i++} too, ends in one of these. */
  record Let(Label label, Var result, Expr value, Span span) implements Leaf {
    @Override
    public List<Expr> operands() {
      return List.of(value);
    }
  }

  /**
   * Reads memory. {@code span} is the access as written ({@code a[i]}, {@code n.left}, {@code
   * count}), or the library call or for-each header that makes it.
   */
  record Load(Label label, Var result, Location location, Span span) implements Leaf {
    @Override
    public List<Expr> operands() {
      return location.operands();
    }
  }

  /** Writes memory. {@code span} is the assignment's target, or the library call. */
  record Store(Label label, Location location, Expr value, Span span) implements Leaf {
    @Override
    public @Nullable Var result() {
      return null;
    }

    @Override
    public List<Expr> operands() {
      if (location instanceof Location.Member member) {
        return List.of(member.object(), value);
      } else if (location instanceof Location.Element element) {
        return List.of(element.container(), element.index(), value);
      }
      List<Expr> all = new ArrayList<>(location.operands());
      all.add(value);
      return all;
    }
  }

  /** Allocates an object of exactly the result's class, zeroed. Its constructor is a later call. */
  record New(Label label, Var result, Span span) implements Leaf {
    @Override
    public List<Expr> operands() {
      return List.of();
    }
  }

  /**
   * Allocates an array of the result's type, and a new row in each cell for every length after the
   * first. {@code elements} is an initializer's values, else empty.
   */
  record NewArray(Label label, Var result, List<Expr> lengths, List<Expr> elements, Span span)
      implements Leaf {
    @Override
    public List<Expr> operands() {
      List<Expr> all = new ArrayList<>(lengths);
      all.addAll(elements);
      return all;
    }
  }

  /**
   * Calls one of the targets, or the foreign method. Arguments match parameters one to one, the
   * receiver first.
   *
   * @param virtual whether the receiver's class selects the target: a subtype of that one's owner
   * @param foreign a method, such as {@code Comparable.compareTo}, whose code is not given and that
   *     may run instead of the targets
   * @param overrides whether the foreign method stands only for the sources' overrides of a library
   *     method, and so does not run on the library's own objects
   * @param name the method's name in the call, or the keyword {@code new}
   */
  record Call(
      Label label,
      @Nullable Var result,
      List<Procedure.Id> targets,
      boolean virtual,
      @Nullable String foreign,
      boolean overrides,
      List<Expr> arguments,
      Origin origin,
      Span name,
      Span span)
      implements Leaf {
    /** Why the call happens. */
    public enum Origin {
      /** A method call or {@code new} in the text. */
      WRITTEN,
      /** Java or a library method makes it: {@code toString}, {@code close}, a comparator. */
      HIDDEN,
      /** A use of a class, which runs its initializer if this is the first. */
      INITIALIZER
    }

    @Override
    public List<Expr> operands() {
      return arguments;
    }
  }

  /**
   * Code that is not understood. It may do anything to all that the operands and the static fields
   * reach, and input and output.
   *
   * @param cause reads on after "because of", and has no position
   * @param receivers the objects, as first operand, for which it runs
   */
  record Opaque(
      Label label,
      @Nullable Var result,
      List<Expr> operands,
      String cause,
      Receivers receivers,
      Span span)
      implements Leaf {
    /** A library method that a class of the sources inherits may call what that class overrides. */
    public enum Receivers {
      ANY,
      /** Only those of classes of the sources. */
      OF_SOURCES,
      /** Only those that the sources show to arrive. A foreign call stands for the others. */
      SHOWN
    }

    /** Code that runs whatever its operands are. */
    public Opaque(Label label, @Nullable Var result, List<Expr> operands, String cause, Span span) {
      this(label, result, operands, cause, Receivers.ANY, span);
    }
  }

  /** Marks the entry to a synchronized block or method. */
  record Lock(Label label, Expr monitor, Span span) implements Leaf {
    @Override
    public @Nullable Var result() {
      return null;
    }

    @Override
    public List<Expr> operands() {
      return List.of(monitor);
    }
  }

  /** A statement list. It has a label unless it holds no leaf and no loop. */
  record Branch(@Nullable Label label, List<Stmt> body) {}

  /** Runs one branch, then goes on. Values leave a branch only through an {@link Exit}. */
  record If(Expr condition, Branch whenTrue, Branch whenFalse, Span span) implements Stmt {
    /** The call of the sources' methods, if the other branch is what the library does instead. */
    public @Nullable Call dispatch() {
      return condition.equals(Expr.Unknown.DISPATCH)
              && !whenTrue.body().isEmpty()
              && whenTrue.body().get(0) instanceof Call call
          ? call
          : null;
    }

    @Override
    public List<Expr> operands() {
      return List.of(condition);
    }

    @Override
    public List<List<Stmt>> bodies() {
      return List.of(whenTrue.body(), whenFalse.body());
    }
  }

  /**
   * A merge point: runs its body until an {@link Exit} names it and binds its results. Only a block
   * without results may be left by reaching the end of its body.
   *
   * @param id unique within the procedure
   * @param label null unless the programmer labelled it; such a block adds nothing to control words
   */
  record Block(int id, @Nullable Label label, List<Var> results, List<Stmt> body, Span span)
      implements Stmt {
    @Override
    public List<Expr> operands() {
      return List.of();
    }

    @Override
    public List<List<Stmt>> bodies() {
      return List.of(body);
    }
  }

  /** Leaves the enclosing block with the given id; the operands become its results. */
  record Exit(int block, List<Expr> operands, Cause cause, Span span) implements Stmt {
    /** What the exit stands for in the source. */
    public enum Cause {
      /** The condition of the nearest enclosing loop failed. */
      LOOP_TEST,
      /** A {@code break}, {@code continue} or {@code yield}, or a jump through {@code finally}. */
      JUMP,
      /** A branch reached its end. */
      MERGE
    }
  }

  /**
   * Repeats its body until a jump leaves it. The loop's condition is an {@link If} directly in the
   * body with a {@link Exit.Cause#LOOP_TEST} exit in one branch and nothing in the other.
   *
   * @param next the label of the next iteration
   * @param parameters one for each local declared outside the body and assigned inside
   * @param span from the loop's first keyword to its end
   */
  record Loop(
      Label label, Label next, Kind kind, List<Parameter> parameters, List<Stmt> body, Span span)
      implements Stmt {
    /** A {@code HIDDEN} loop is inside a library method, and is no site. */
    public enum Kind {
      FOR,
      FOR_EACH,
      WHILE,
      DO,
      HIDDEN
    }

    /** A variable of the loop. {@code next} is evaluated at the end of the body, in its scope. */
    public record Parameter(Var variable, Expr initial, Expr next) {}

    @Override
    public List<Expr> operands() {
      List<Expr> all = new ArrayList<>();
      for (Parameter parameter : parameters) {
        all.add(parameter.initial());
        all.add(parameter.next());
      }
      return all;
    }

    @Override
    public List<List<Stmt>> bodies() {
      return List.of(body);
    }
  }

  /**
   * Runs the body; any statement in it may instead pass control to a handler. A {@code finally}
   * stands once, after a block whose results tell how the body was left.
   *
   * @param merges the locals that the body assigns, as the handlers see them
   */
  record Try(List<Stmt> body, List<Merge> merges, List<Handler> handlers, Span span)
      implements Stmt {
    /** Binds a variable to the value of one of the candidates, which need not be in scope. */
    public record Merge(Var variable, List<Expr> candidates) {}

    /**
     * A {@code catch}; or with {@code rethrows}, the way to a {@code finally} that throws again.
     */
    public record Handler(Var exception, List<Type> caught, boolean rethrows, Branch branch) {}

    @Override
    public List<Expr> operands() {
      return merges.stream().flatMap(merge -> merge.candidates().stream()).toList();
    }

    @Override
    public List<List<Stmt>> bodies() {
      List<List<Stmt>> all = new ArrayList<>();
      all.add(body);
      handlers.forEach(handler -> all.add(handler.branch().body()));
      return all;
    }
  }

  /** Ends the procedure. One without a result may also end by reaching the end of its body. */
  record Return(@Nullable Expr value, Span span) implements Stmt {
    @Override
    public List<Expr> operands() {
      return value == null ? List.of() : List.of(value);
    }
  }

  /** Throws an exception. */
  record Throw(Expr exception, Span span) implements Stmt {
    @Override
    public List<Expr> operands() {
      return List.of(exception);
    }
  }
}
