package instdep.frontend.lowering;

import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.tree.Closure;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Lowers expressions: appends their effects in order, and returns what is left. */
record Values(Lowering lowering, Code code) {
  /** Stands for the value of what has none. */
  static final Expr NOTHING = new Expr.Unset(Type.Primitive.VOID);

  List<Expr> of(List<Tree> trees) {
    Expr[] values = new Expr[trees.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = of(trees.get(i));
    }
    return List.of(values);
  }

  Expr of(Tree tree) {
    Span span = tree.span();
    if (tree instanceof Tree.Use use) {
      return variable(use.local(), span);
    } else if (tree instanceof Tree.Constant constant) {
      return constant(constant);
    } else if (tree instanceof Tree.Pure pure) {
      return pure.builder().apply(of(pure.operands()));
    } else if (tree instanceof Tree.Member || tree instanceof Tree.Element) {
      return load(location(tree), tree);
    } else if (tree instanceof Tree.Invoke call) {
      Expr elided = lowering.elision == null ? null : lowering.elision.invoke(call);
      return elided != null ? elided : lowering.calls.invoke(call);
    } else if (tree instanceof Tree.Assign assignment) {
      return assign(assignment);
    } else if (tree instanceof Tree.Construct creation) {
      Expr elided = lowering.elision == null ? null : lowering.elision.construct(creation);
      return elided != null ? elided : lowering.calls.construct(creation);
    } else if (tree instanceof Tree.Not not) {
      return new Expr.Unary(Expr.Unary.Op.NOT, of(not.operand()), Type.Primitive.BOOLEAN);
    } else if (tree instanceof Tree.Logical logical) {
      return logical(logical);
    } else if (tree instanceof Tree.Conditional choice) {
      return lowering.conditions.select(
          choice.condition(),
          choice.whenTrue(),
          choice.whenFalse(),
          tree,
          parts ->
              new Expr.Select(parts.get(0), parts.get(1), parts.get(2), tree.type().erasure()));
    } else if (tree instanceof Tree.NewArray array) {
      return code.allocateArray(
          tree.type().erasure(), of(array.lengths()), of(array.elements()), span);
    } else if (tree instanceof Tree.Sequence sequence) {
      List<Expr> result = new ArrayList<>(1);
      within(sequence, () -> result.add(of(sequence.value())));
      return result.get(0);
    } else if (tree instanceof Tree.Allocate allocation) {
      lowering.calls.initialize(allocation.closure().type(), span);
      Var object =
          code.exactly(
              code.allocate(allocation.closure().type().erasure(), span),
              allocation.closure().type());
      capture(object, allocation.closure(), local -> variable(local, span), span);
      return object;
    } else if (tree instanceof Tree.Bind bind) {
      code.bind(bind.local(), of(bind.value()), span);
      return new Expr.Bool(true);
    } else if (tree instanceof Tree.Opaque opaque) {
      return Objects.requireNonNullElse(
          code.opaque(of(opaque.operands()), tree.type().erasure(), opaque.cause(), span), NOTHING);
    }
    return new Expr.Null();
  }

  private static Expr constant(Tree.Constant constant) {
    Type type = constant.type().erasure();
    Object value = constant.value();
    if (value instanceof Long whole && type instanceof Type.Primitive primitive) {
      return new Expr.Int(whole, primitive);
    } else if (value instanceof Boolean truth) {
      return new Expr.Bool(truth);
    } else if (value instanceof Double real) {
      return new Expr.Apply(
          type == Type.Primitive.FLOAT ? real.floatValue() + "f" : real.toString(),
          List.of(),
          type);
    }
    return new Expr.Apply(
        "\""
            + value
                .toString()
                .replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("\n", "\\n")
                .replace("\r", "\\r")
            + "\"",
        List.of(),
        type);
  }

  private Expr logical(Tree.Logical tree) {
    boolean isAnd = tree.isAnd();
    Tree decided = new Tree.Constant(!isAnd, Primitive.BOOLEAN, tree.span());
    return lowering.conditions.select(
        tree.left(),
        isAnd ? tree.right() : decided,
        isAnd ? decided : tree.right(),
        tree,
        parts ->
            new Expr.Binary(
                isAnd ? Op.AND_THEN : Op.OR_ELSE,
                parts.get(0),
                parts.get(isAnd ? 1 : 2),
                Type.Primitive.BOOLEAN,
                tree.span()));
  }

  /** Runs the steps of a sequence, then some work that uses its temporaries. */
  void within(Tree.Sequence sequence, Runnable work) {
    Span statement = code.statement();
    lowering.steps.all(sequence.steps());
    code.begin(statement);
    work.run();
    for (Step step : sequence.steps()) {
      if (step instanceof Step.Declare declare) {
        code.take(declare.local());
      }
    }
  }

  /** A local's value, from the hidden fields of {@code this} if it belongs to other code. */
  Expr variable(Local local, Span span) {
    Expr value = code.valueOf(local);
    if (value != null) {
      return value;
    }
    Closure closure = lowering.routine.closure();
    Expr object = code.valueOf(closure.self());
    while (object != null && closure != null) {
      Field field = closure.fields().get(local);
      if (field != null) {
        return code.captured(object, field, span, lowering.routine.span());
      }
      Closure outer = closure.outer();
      Field link = outer == null ? null : closure.fields().get(outer.self());
      object = link == null ? null : code.captured(object, link, span, lowering.routine.span());
      closure = outer;
    }
    // Only a program that does not compile gets here.
    return new Expr.Unknown(List.of(), local.erasure());
  }

  /** Fills the hidden fields of a new object. */
  void capture(Expr object, Closure closure, Function<Local, Expr> source, Span span) {
    closure
        .fields()
        .forEach(
            (local, field) ->
                code.store(new Location.Member(object, field), source.apply(local), span));
  }

  private Location location(Tree tree) {
    if (tree instanceof Tree.Element element) {
      Expr array = code.stable(of(element.array()), element.array().span());
      return new Location.Element(array, code.stable(of(element.index()), element.index().span()));
    }
    Tree.Member member = (Tree.Member) tree;
    Tree object = member.object();
    return object == null
        ? new Location.Static(member.field().model())
        : new Location.Member(code.stable(of(object), object.span()), member.field().model());
  }

  private Var load(Location location, Tree access) {
    initializeOwner(access);
    Var value = code.load(location, access.type().erasure(), access.span());
    return code.exactly(
        value,
        access instanceof Tree.Member member
            ? lowering.dispatch.census.exactFields().get(member.field())
            : null);
  }

  private void initializeOwner(Tree access) {
    if (access instanceof Tree.Member member && member.field().isStatic()) {
      lowering.calls.initialize(member.field().owner(), access.span());
    }
  }

  private Expr assign(Tree.Assign tree) {
    Tree target = tree.target();
    Location location =
        target instanceof Tree.Member || target instanceof Tree.Element ? location(target) : null;
    List<Expr> reached =
        new ArrayList<>(target instanceof Tree.Opaque opaque ? of(opaque.operands()) : List.of());
    Local previous = tree.previous();
    if (previous != null) {
      code.set(
          previous,
          location != null
              ? load(location, target)
              : target instanceof Tree.Use ? of(target) : unresolved(target, reached));
    }
    Expr value = of(tree.value());
    Expr before = previous == null ? value : code.take(previous);
    if (target instanceof Tree.Use use) {
      if (lowering.elision != null) {
        lowering.elision.assigned(use.local(), value);
      }
      value = code.assign(use.local(), value, tree.span());
    } else if (location != null) {
      value = code.stable(value, tree.value().span());
      initializeOwner(target);
      code.store(location, value, target.span());
      if (lowering.elision != null && target instanceof Tree.Element element) {
        lowering.elision.stored(element.array(), value, tree.span());
      }
    } else {
      reached.add(value);
      value = unresolved(target, reached);
    }
    return tree.postfix() ? before : value;
  }

  private Expr unresolved(Tree target, List<Expr> operands) {
    String cause =
        target instanceof Tree.Opaque opaque
            ? opaque.cause()
            : "an assignment to " + target.span().excerpt();
    return Objects.requireNonNullElse(
        code.opaque(List.copyOf(operands), Type.Special.UNRESOLVED, cause, target.span()), NOTHING);
  }
}
