package instdep.testkit;

import instdep.model.Expr;
import instdep.model.Label;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A compact text of the model, for tests and debugging. */
public final class ModelPrinter {
  private final StringBuilder text = new StringBuilder();

  private ModelPrinter() {}

  public static String print(Program program) {
    return program.procedures().stream().map(ModelPrinter::print).collect(Collectors.joining());
  }

  public static String print(Procedure procedure) {
    ModelPrinter printer = new ModelPrinter();
    printer.nest(
        0,
        (procedure.isPrivate() ? "private " : "")
            + procedure.id()
            + " ["
            + list(procedure.parameters())
            + "]",
        procedure.body());
    return printer.text.toString();
  }

  public static String print(Expr value) {
    if (value instanceof Expr.Int number) {
      return number.value() + (number.type() == Type.Primitive.LONG ? "L" : "");
    } else if (value instanceof Expr.Bool truth) {
      return String.valueOf(truth.value());
    } else if (value instanceof Var variable) {
      return variable.isTemporary() ? variable.name() : variable.toString();
    } else if (value instanceof Expr.Apply apply && apply.operands().isEmpty()) {
      return apply.function();
    } else if (value instanceof Expr.Null || value instanceof Expr.Unset) {
      return operator(value);
    }
    return operator(value) + "(" + list(value.operands()) + ")";
  }

  private static String operator(Expr value) {
    if (value instanceof Expr.Apply apply) {
      return apply.function();
    } else if (value instanceof Expr.Cast) {
      return "(" + value.type() + ")";
    } else if (value instanceof Expr.InstanceOf test) {
      return "is " + test.tested();
    }
    String name =
        value instanceof Expr.Binary binary
            ? binary.op().name()
            : value instanceof Expr.Unary unary
                ? unary.op().name()
                : value.getClass().getSimpleName();
    return name.toLowerCase(Locale.ROOT);
  }

  private static String list(List<? extends Expr> values) {
    return values.stream().map(ModelPrinter::print).collect(Collectors.joining(", "));
  }

  private static String print(Location location) {
    if (location instanceof Location.Member member) {
      return print(member.object()) + "." + member.field().name();
    } else if (location instanceof Location.Static global) {
      return global.field().displayName();
    }
    List<Expr> parts = location.operands();
    return print(parts.get(0))
        + "["
        + print(parts.get(1))
        + (parts.size() > 2 ? ".." + print(parts.get(2)) : "")
        + "]";
  }

  private static String print(Stmt.Leaf leaf) {
    if (leaf instanceof Stmt.Let let) {
      return print(let.value());
    } else if (leaf instanceof Stmt.Load load) {
      return print(load.location());
    } else if (leaf instanceof Stmt.Store store) {
      return print(store.location()) + " <- " + print(store.value());
    } else if (leaf instanceof Stmt.New created) {
      return "new " + created.result().type();
    } else if (leaf instanceof Stmt.NewArray array) {
      return "new "
          + array.result().type()
          + "("
          + list(array.lengths())
          + ")"
          + (array.elements().isEmpty() ? "" : " {" + list(array.elements()) + "}");
    } else if (leaf instanceof Stmt.Call call) {
      String origin =
          call.origin() == Stmt.Call.Origin.WRITTEN
              ? "call"
              : call.origin().name().toLowerCase(Locale.ROOT);
      return origin
          + (call.virtual() ? " virtual " : " ")
          + call.targets()
          + (call.foreign() == null ? "" : " or " + call.foreign())
          + " ("
          + list(call.arguments())
          + ")";
    }
    return (leaf instanceof Stmt.Opaque opaque ? "opaque \"" + opaque.cause() + "\"" : "lock")
        + " ("
        + list(leaf.operands())
        + ")";
  }

  private static String label(@Nullable Label label) {
    return label == null ? "" : label + ": ";
  }

  private void line(int depth, String line) {
    text.append("  ".repeat(depth)).append(line).append('\n');
  }

  private void nest(int depth, String header, List<Stmt> body) {
    line(depth, header);
    body.forEach(statement -> write(depth + 1, statement));
  }

  private void write(int depth, Stmt statement) {
    if (statement instanceof Stmt.Leaf leaf) {
      Var result = leaf.result();
      line(
          depth, label(leaf.label()) + (result == null ? "" : print(result) + " = ") + print(leaf));
    } else if (statement instanceof Stmt.If choice) {
      nest(
          depth,
          label(choice.whenTrue().label()) + "if " + print(choice.condition()),
          choice.whenTrue().body());
      if (!choice.whenFalse().body().isEmpty()) {
        nest(depth, label(choice.whenFalse().label()) + "else", choice.whenFalse().body());
      }
    } else if (statement instanceof Stmt.Block block) {
      nest(
          depth,
          label(block.label())
              + "block "
              + block.id()
              + (block.results().isEmpty() ? "" : " -> " + list(block.results())),
          block.body());
    } else if (statement instanceof Stmt.Exit exit) {
      line(
          depth,
          exit.cause().name().toLowerCase(Locale.ROOT)
              + " "
              + exit.block()
              + (exit.operands().isEmpty() ? "" : " with " + list(exit.operands())));
    } else if (statement instanceof Stmt.Loop loop) {
      String parameters =
          loop.parameters().stream()
              .map(
                  p ->
                      " ["
                          + print(p.variable())
                          + " = "
                          + print(p.initial())
                          + " then "
                          + print(p.next())
                          + "]")
              .collect(Collectors.joining());
      nest(depth, loop.label() + "/" + loop.next() + ": loop" + parameters, loop.body());
    } else if (statement instanceof Stmt.Try attempt) {
      nest(depth, "try", attempt.body());
      attempt
          .merges()
          .forEach(
              merge ->
                  line(
                      depth,
                      "where "
                          + print(merge.variable())
                          + " is one of "
                          + list(merge.candidates())));
      attempt
          .handlers()
          .forEach(
              h ->
                  nest(
                      depth,
                      label(h.branch().label())
                          + (h.rethrows() ? "finally " : "catch " + h.caught() + " ")
                          + print(h.exception()),
                      h.branch().body()));
    } else {
      line(
          depth,
          ((statement instanceof Stmt.Return ? "return " : "throw ") + list(statement.operands()))
              .strip());
    }
  }
}
