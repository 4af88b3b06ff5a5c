package instdep.invariants.flow;

import instdep.invariants.flow.CfgBuilder.Junction;
import instdep.invariants.flow.CfgBuilder.Shape;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Translates the body of a procedure, on its own or inlined in a caller. */
final class StatementTranslator {
  private final CfgBuilder cfg;
  private final Linkage linkage;
  private final Procedure procedure;
  private final ExpressionTranslator expressions;
  private final MemoryTranslator memory;
  private final CallTranslator calls;
  private final LocalBindings locals;
  private final Map<Integer, Target> blocks = new HashMap<>();
  private final Junction returns = new Junction();

  private record Target(Junction forkContext, List<Shape> shapes) {}

  StatementTranslator(CfgBuilder cfg, Linkage linkage, Procedure procedure) {
    this.cfg = cfg;
    this.linkage = linkage;
    this.procedure = procedure;
    expressions = new ExpressionTranslator(cfg);
    memory = new MemoryTranslator(cfg, linkage, expressions);
    calls = new CallTranslator(cfg, linkage, procedure, expressions, memory);
    locals = new LocalBindings(expressions);
  }

  /** Translates the procedure as a graph of its own, and returns the exit node. */
  int translate() {
    boolean closed = !linkage.soleCallers(procedure).isEmpty();
    for (Var parameter : procedure.parameters()) {
      SummaryVariable port =
          SummaryVariable.parameter(procedure, procedure.parameters().indexOf(parameter));
      Shape shape = Shape.of(parameter);
      locals.bind(
          parameter,
          closed
              ? cfg.define(
                  shape,
                  slot -> new Instruction.Read(slot, List.of(port), Interval.EMPTY),
                  slot -> new Instruction.Read(slot, List.of(port.length()), Interval.EMPTY))
              : cfg.any(shape));
    }
    cfg.point(ReportPoint.Kind.ENTRY, procedure.span(), locals.parameters(procedure));
    sequence(procedure.body());
    Binding result = finish("the result");
    cfg.point(ReportPoint.Kind.RETURN, procedure.span(), locals.atReturn(procedure, result));
    calls.publish(SummaryVariable.result(procedure), result);
    return cfg.cursor();
  }

  /** Translates the procedure at the cursor, and returns its result. */
  Binding inline(List<Binding> arguments, @Nullable String resultName) {
    for (int i = 0; i < arguments.size(); i++) {
      locals.bind(procedure.parameters().get(i), arguments.get(i));
    }
    cfg.inline(() -> sequence(procedure.body()));
    return finish(resultName);
  }

  private Binding finish(@Nullable String resultName) {
    Shape shape = new Shape(procedure.returnType(), resultName);
    cfg.jump(returns, List.of(cfg.any(shape)));
    return cfg.land(returns, List.of(shape)).get(0);
  }

  private void sequence(List<Stmt> statements) {
    statements.forEach(this::statement);
  }

  private void statement(Stmt statement) {
    cfg.at(statement.span());
    if (statement instanceof Stmt.Leaf leaf) {
      Binding value = leaf(leaf);
      Var result = leaf.result();
      if (result != null) {
        locals.bind(result, value);
        if (leaf instanceof Stmt.Let let
            && let.value() instanceof Var source
            && source.isTemporary()
            && !result.isTemporary()) {
          cfg.adopt(value, source.displayName(), result.name());
        }
        if (result.declaration() != null
            && !value.parts().stream()
                .allMatch(part -> part instanceof Operand.Constant || part.mayBeUnset())) {
          cfg.point(ReportPoint.Kind.ASSIGNMENT, result.span(), locals.atAssignment(result, leaf));
        }
      }
    } else if (statement instanceof Stmt.If choice) {
      choice(choice);
    } else if (statement instanceof Stmt.Block block) {
      block(block);
    } else if (statement instanceof Stmt.Exit exit) {
      Target target = Objects.requireNonNull(blocks.get(exit.block()));
      cfg.jump(target.forkContext, carry(exit.operands(), target.shapes));
    } else if (statement instanceof Stmt.Loop loop) {
      loop(loop);
    } else if (statement instanceof Stmt.Try attempt) {
      attempt(attempt);
    } else if (statement instanceof Stmt.Return exit) {
      Shape shape = new Shape(procedure.returnType(), null);
      cfg.jump(
          returns,
          List.of(exit.value() == null ? cfg.any(shape) : expressions.value(exit.value(), shape)));
    } else {
      cfg.emit(new Instruction.Escape(expressions.references(statement.operands())));
      cfg.stop();
    }
  }

  private Binding leaf(Stmt.Leaf leaf) {
    if (leaf instanceof Stmt.Let let) {
      Shape shape = Shape.of(let.result());
      return let.value() instanceof Expr.Unset || let.result().isTemporary()
          ? expressions.carry(let.value(), shape)
          : expressions.value(let.value(), shape);
    } else if (leaf instanceof Stmt.Load load) {
      return memory.load(load);
    } else if (leaf instanceof Stmt.Store store) {
      memory.store(store);
      return Binding.NONE;
    } else if (leaf instanceof Stmt.New object) {
      return memory.allocate(object.result());
    } else if (leaf instanceof Stmt.NewArray array) {
      return memory.allocate(array);
    } else if (leaf instanceof Stmt.Call call) {
      return calls.call(call);
    }
    cfg.emit(new Instruction.Escape(expressions.references(leaf.operands())));
    memory.forget(List.of(leaf));
    Var result = leaf.result();
    return result == null ? Binding.NONE : cfg.any(Shape.of(result));
  }

  private List<Binding> carry(List<Expr> values, List<Shape> shapes) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> expressions.carry(values.get(i), shapes.get(i)))
        .toList();
  }

  private void choice(Stmt.If choice) {
    Junction yes = new Junction();
    Junction no = new Junction();
    Junction end = new Junction();
    int test = cfg.cursor();
    expressions.branch(choice.condition(), yes, no);
    for (boolean outcome : List.of(true, false)) {
      Stmt.Branch branch = outcome ? choice.whenTrue() : choice.whenFalse();
      cfg.land(outcome ? yes : no, List.of());
      Span written = writtenCode(choice, branch);
      if (written != null && cfg.inlineDepth() == 0 && !(choice.condition() instanceof Expr.Bool)) {
        cfg.arms.add(new FlowGraph.Arm(written, test, cfg.cursor(), false));
      }
      sequence(branch.body());
      cfg.jump(end, List.of());
    }
    cfg.land(end, List.of());
  }

  /**
   * The source of a branch's first statement, unless the branch is empty or the front end's own.
   */
  private static @Nullable Span writtenCode(Stmt.If choice, Stmt.Branch branch) {
    Stmt first = branch.body().isEmpty() ? null : branch.body().get(0);
    if (first == null
        || (first instanceof Stmt.Exit exit && exit.cause() != Stmt.Exit.Cause.JUMP)) {
      return null;
    }
    return choice.span().contains(first.span()) && choice.span().start() < first.span().start()
        ? first.span()
        : null;
  }

  private void block(Stmt.Block block) {
    Target target = new Target(new Junction(), block.results().stream().map(Shape::of).toList());
    blocks.put(block.id(), target);
    sequence(block.body());
    if (block.results().isEmpty()) {
      cfg.jump(target.forkContext, List.of());
    }
    List<Binding> results = cfg.land(target.forkContext, target.shapes);
    for (int i = 0; i < results.size(); i++) {
      locals.bind(block.results().get(i), results.get(i));
    }
    if (!block.body().isEmpty()
        && block.body().get(block.body().size() - 1) instanceof Stmt.Loop loop
        && loop.kind() != Stmt.Loop.Kind.HIDDEN
        && loop.body().stream()
            .map(StatementTranslator::loopTest)
            .anyMatch(exit -> exit != null && exit.block() == block.id())) {
      cfg.point(ReportPoint.Kind.AFTER_LOOP, loop.span(), locals.afterLoop(block, loop));
    }
  }

  /** The exit of a statement that is a loop's test. */
  private static Stmt.@Nullable Exit loopTest(Stmt statement) {
    return statement instanceof Stmt.If
        ? statement.bodies().stream()
            .flatMap(List::stream)
            .filter(Stmt.Exit.class::isInstance)
            .map(Stmt.Exit.class::cast)
            .filter(exit -> exit.cause() == Stmt.Exit.Cause.LOOP_TEST)
            .findFirst()
            .orElse(null)
        : null;
  }

  private void loop(Stmt.Loop loop) {
    List<Shape> shapes =
        loop.parameters().stream().map(parameter -> Shape.of(parameter.variable())).toList();
    List<Binding> initial =
        carry(loop.parameters().stream().map(Stmt.Loop.Parameter::initial).toList(), shapes);
    List<Binding> parameters = new ArrayList<>();
    for (int i = 0; i < shapes.size(); i++) {
      parameters.add(cfg.slots(shapes.get(i), initial.get(i).mayBeUnset()));
      locals.bind(loop.parameters().get(i).variable(), parameters.get(i));
    }
    memory.forget(loop.body());
    int preheader = cfg.cursor();
    cfg.emit(CfgBuilder.move(parameters, initial));
    int head = cfg.cursor();
    cfg.emit(new Instruction.Iterate(preheader));
    List<Var> variables =
        cfg.inlineDepth() == 0 && loop.kind() != Stmt.Loop.Kind.HIDDEN
            ? locals.enter(loop)
            : List.of();
    cfg.point(ReportPoint.Kind.LOOP_HEAD, loop.span(), locals.inLoop(variables, loop));
    boolean straight = loop.kind() == Stmt.Loop.Kind.FOR || loop.kind() == Stmt.Loop.Kind.WHILE;
    for (Stmt statement : loop.body()) {
      int test = cfg.cursor();
      statement(statement);
      if (straight && loopTest(statement) != null && cfg.inlineDepth() == 0) {
        cfg.point(ReportPoint.Kind.LOOP_BODY, loop.span(), locals.inLoop(variables, loop));
        cfg.arms.add(new FlowGraph.Arm(loop.span(), test, cfg.cursor(), true));
      }
      straight &= statement instanceof Stmt.Leaf;
    }
    cfg.at(loop.span());
    Instruction next =
        CfgBuilder.move(
            parameters,
            carry(loop.parameters().stream().map(Stmt.Loop.Parameter::next).toList(), shapes));
    cfg.link(cfg.cursor(), head, next);
    cfg.stop();
  }

  private void attempt(Stmt.Try attempt) {
    Junction end = new Junction();
    int first = cfg.cursor();
    int start = cfg.size();
    sequence(attempt.body());
    int last = cfg.size();
    cfg.jump(end, List.of());
    for (Stmt.Try.Handler handler : attempt.handlers()) {
      cfg.at(attempt.span());
      cfg.catchFrom(first, start, last);
      attempt
          .merges()
          .forEach(merge -> locals.bind(merge.variable(), cfg.any(Shape.of(merge.variable()))));
      locals.bind(handler.exception(), expressions.object(Shape.of(handler.exception())));
      sequence(handler.branch().body());
      cfg.jump(end, List.of());
    }
    cfg.land(end, List.of());
  }
}
