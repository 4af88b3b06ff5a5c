package instdep.frontend.lowering;

import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Label;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lowers loops. */
record LoopLowering(Lowering lowering, Code code) {
  /** Lowers a loop, which may stand under the programmer's label. */
  void of(Step step, Step.@Nullable Labelled labelled) {
    int scope = code.openScope();
    if (step instanceof Step.Loop loop) {
      lowering.steps.all(loop.start());
      Tree test = loop.test();
      boolean testsLast = loop.kind() == Stmt.Loop.Kind.DO;
      cycle(
          loop.kind(),
          loop.cycle(),
          labelled,
          code.scope(scope),
          List.of(),
          step.span(),
          exit -> {
            if (test != null && !testsLast) {
              test(test, exit);
            }
            body(loop.cycle());
            lowering.steps.all(loop.updates());
            if (test != null && testsLast) {
              test(test, exit);
            }
          });
    } else {
      forEach((Step.ForEach) step, labelled, scope);
    }
    code.closeScope(scope);
  }

  private void forEach(Step.ForEach loop, Step.@Nullable Labelled labelled, int scope) {
    Span header = loop.header();
    code.begin(header);
    lowering.steps.of(loop.container());
    Expr container = lowering.values.variable(loop.container().local(), header);
    CountedElements elements = CountedElements.of(lowering, code, loop, container);
    if (elements == null) {
      Step.Protocol protocol = Objects.requireNonNull(loop.protocol());
      code.declare(protocol.iterator(), lowering.values.of(protocol.start()), header);
      cycle(
          Stmt.Loop.Kind.FOR_EACH,
          loop.cycle(),
          labelled,
          code.scope(scope),
          List.of(),
          loop.span(),
          exit -> {
            test(protocol.hasNext(), exit);
            code.set(loop.element(), lowering.values.of(protocol.next()));
            body(loop.cycle());
          });
      return;
    }

    Local index = Local.temporary(Primitive.INT);
    code.declare(index, Expr.Int.of(0), header);
    cycle(
        Stmt.Loop.Kind.FOR_EACH,
        loop.cycle(),
        labelled,
        code.scope(scope),
        List.of(index),
        loop.span(),
        exit -> {
          Expr position = lowering.values.variable(index, header);
          Expr size = elements.size().get();
          test(
              new Expr.Binary(Op.LT, position, size, Type.Primitive.BOOLEAN, header),
              true,
              exit,
              header);
          code.set(loop.element(), elements.element().apply(position));
          body(loop.cycle());
          code.set(
              index, new Expr.Binary(Op.ADD, position, Expr.Int.of(1), Type.Primitive.INT, header));
        });
  }

  private void body(Step.Cycle cycle) {
    lowering.jumps.before(cycle.next(), cycle.body().span(), () -> lowering.steps.of(cycle.body()));
  }

  /** A loop inside a library method, which runs any number of times. */
  void hidden(Span span, Runnable work) {
    Join.around(
        code,
        span,
        exit ->
            repeat(
                Stmt.Loop.Kind.HIDDEN,
                null,
                List.of(),
                span,
                () -> {
                  test(new Expr.Unknown(List.of(), Type.Primitive.BOOLEAN), true, exit, span);
                  work.run();
                }));
  }

  /** A loop of a library over a range of integers, which is a site. Returns its label. */
  Label counted(Expr from, Expr to, Span span, Consumer<Expr> work) {
    return counted(Stmt.Loop.Kind.FOR, from, to, false, span, work);
  }

  /** A loop of the given kind, which goes through the whole range unless it {@code mayStop}. */
  Label counted(
      Stmt.Loop.Kind kind, Expr from, Expr to, boolean mayStop, Span span, Consumer<Expr> work) {
    Type type = from.type() == Type.Primitive.LONG ? Type.Primitive.LONG : Type.Primitive.INT;
    Local index = Local.temporary(type);
    int scope = code.openScope();
    code.declare(index, from, span);
    List<Label> label = new ArrayList<>();
    Join exit = new Join(code, span);
    exit.drop(List.of(index));
    Runnable iteration =
        () -> {
          Expr position = lowering.values.variable(index, span);
          test(
              new Expr.Binary(Op.LT, position, to, Type.Primitive.BOOLEAN, span), true, exit, span);
          if (mayStop) {
            test(new Expr.Unknown(List.of(), Type.Primitive.BOOLEAN), true, exit, span);
          }
          work.accept(position);
          code.set(index, new Expr.Binary(Op.ADD, position, Expr.Int.of(1), type, span));
        };
    exit.close(null, () -> label.add(repeat(kind, null, List.of(index), span, iteration)));
    code.closeScope(scope);
    return label.get(0);
  }

  /**
   * Builds a loop and the block that its exits leave.
   *
   * @param own the locals that only the loop can see
   * @param counters the temporaries that it steps
   */
  private void cycle(
      Stmt.Loop.Kind kind,
      Step.Cycle cycle,
      Step.@Nullable Labelled labelled,
      List<Local> own,
      List<Local> counters,
      Span span,
      Consumer<Join> iteration) {
    List<Local> changing = new ArrayList<>(counters);
    cycle.assigned().stream().filter(local -> code.valueOf(local) != null).forEach(changing::add);
    Join exit = new Join(code, span);
    exit.drop(own);
    Runnable loop =
        () ->
            repeat(
                kind,
                labelled == null ? null : labelled.name(),
                changing,
                span,
                () -> iteration.accept(exit));
    exit.close(
        null,
        () ->
            lowering.jumps.towards(
                cycle.exit(),
                exit,
                labelled == null
                    ? loop
                    : () -> lowering.jumps.towards(labelled.exit(), exit, loop)));
  }

  private Label repeat(
      Stmt.Loop.Kind kind,
      @Nullable String written,
      List<Local> changing,
      Span span,
      Runnable iteration) {
    Label label =
        code.labels.of(
            written,
            switch (kind) {
              case FOR, FOR_EACH -> "for";
              case WHILE -> "while";
              case DO -> "do";
              case HIDDEN -> "repeat";
            },
            span);
    Label next = code.labels.next(written, span);
    Map<Local, Var> variables = new LinkedHashMap<>();
    changing.forEach(local -> variables.put(local, code.variable(local, span)));
    Code.Arm body =
        code.aside(
            () -> {
              variables.forEach(code::set);
              iteration.run();
            });
    Map<Local, Expr> last = Objects.requireNonNullElse(body.values(), Map.of());
    List<Stmt.Loop.Parameter> parameters = new ArrayList<>();
    variables.forEach(
        (local, variable) ->
            parameters.add(
                new Stmt.Loop.Parameter(
                    variable,
                    Objects.requireNonNull(code.valueOf(local)),
                    last.getOrDefault(local, variable))));
    code.add(new Stmt.Loop(label, next, kind, List.copyOf(parameters), body.body(), span));
    code.resume(null);
    return label;
  }

  private void test(Tree condition, Join exit) {
    code.begin(condition.span());
    require(condition, true, exit);
  }

  /** Leaves the loop unless the condition has the given value. */
  private void require(Tree condition, boolean value, Join exit) {
    boolean splits = Conditions.splits(condition);
    if (splits && condition instanceof Tree.Not not) {
      require(not.operand(), !value, exit);
    } else if (splits && condition instanceof Tree.Sequence sequence) {
      lowering.values.within(sequence, () -> require(sequence.value(), value, exit));
    } else if (splits && condition instanceof Tree.Logical logical && logical.isAnd() == value) {
      require(logical.left(), value, exit);
      require(logical.right(), value, exit);
    } else {
      test(lowering.values.of(condition), value, exit, condition.span());
    }
  }

  private void test(Expr condition, boolean value, Join exit, Span span) {
    if (!condition.equals(new Expr.Bool(value))) {
      Side stay = Side.none(span);
      Side leave = Side.exit(exit, Stmt.Exit.Cause.LOOP_TEST, span);
      lowering.conditions.branch(condition, value ? stay : leave, value ? leave : stay, span);
    }
  }
}
