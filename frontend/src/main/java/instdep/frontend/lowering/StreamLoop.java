package instdep.frontend.lowering;

import instdep.frontend.effects.Effects;
import instdep.frontend.effects.Emitter;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Tree;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Label;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Emits one pipeline as a loop in which each iteration takes an element through all the stages. */
final class StreamLoop {
  /**
   * A source, stage or collector with its evaluated operands.
   *
   * @param call null for a stream that was made elsewhere, which is then the one operand
   */
  record Operation(Tree.@Nullable Invoke call, List<Expr> operands, List<Operation> collectors) {
    Tree.Invoke tree() {
      return Objects.requireNonNull(call);
    }

    String name() {
      return call == null ? "" : call.callee().method().name();
    }
  }

  private final Elision elision;
  private final Code code;
  private final Span position;
  private final Concurrency.Mode mode;
  private final List<List<Stmt>> phases = new ArrayList<>(List.of(new ArrayList<>()));
  private final List<Stmt> ordered = new ArrayList<>();

  /** What runs once all the elements are through. */
  private final List<Runnable> finishers = new ArrayList<>();

  /** What the functions of the terminal operation have returned, which its result may hold. */
  private final List<Expr> returned = new ArrayList<>();

  /** Whether at most one element gets to the stage at hand. */
  private boolean isAlone;

  private @Nullable String unseen;

  StreamLoop(Elision elision, Span position, Concurrency.Mode mode) {
    this.elision = elision;
    this.code = elision.code;
    this.position = position;
    this.mode = mode;
  }

  static boolean isSource(Tree.Invoke call, Elision elision) {
    return switch (call.callee().method().name()) {
      case "stream", "parallelStream" ->
          elision.isOf(call, "java.util.Collection")
              || elision.isOf(call, "java.util.Arrays")
              || elision.isOf(call, "java.util.stream.StreamSupport");
      case "range", "rangeClosed" -> elision.isOf(call, "java.util.stream.BaseStream");
      case "of" ->
          call.callee().method().isVarargs() && elision.isOf(call, "java.util.stream.BaseStream");
      case "chars", "codePoints", "lines" -> elision.isOf(call, "java.lang.CharSequence");
      default -> false;
    };
  }

  static boolean isTerminal(String name) {
    return name.matches(
        "forEach(Ordered)?|to(List|Array)|reduce|collect|sum|min|max|count|average|summaryStatistics"
            + "|(any|all|none)Match|find(First|Any)");
  }

  /** {@code Arrays.parallelSetAll}. */
  void setAll(Operation call) {
    Expr array = call.operands().get(0);
    Span span = call.tree().span();
    loop(
        Expr.Int.of(0),
        new Expr.Length(array, span),
        span,
        index ->
            work(
                () ->
                    code.store(
                        new Location.Element(array, index), apply(call, 1, List.of(index)), span)));
  }

  /** An {@code IntConsumer} on each of a range of integers. */
  void forEachIndex(Expr from, Expr to, Expr body, Span span) {
    loop(
        from,
        to,
        span,
        index ->
            work(
                () ->
                    elision.call(
                        "java.util.function.IntConsumer", "accept", List.of(body, index), span)));
  }

  /** The elements that reach the end are kept in {@code result}. */
  void run(Operation source, List<Operation> stages, Operation terminal, Expr result) {
    Span span = terminal.tree().span();
    Consumer<Expr> rest = element -> stages(stages, terminal, element, result);
    List<Expr> operands = source.operands();
    Expr first = operands.get(0);
    if (source.name().startsWith("range")) {
      Expr end = operands.get(1);
      Type type = source.tree().callee().method().erasedParameters().get(1);
      loop(
          first.type().equals(type) ? first : new Expr.Cast(first, type),
          source.name().equals("range")
              ? end
              : new Expr.Binary(Expr.Binary.Op.ADD, end, Expr.Int.of(1), type, span),
          span,
          rest);
    } else if (first.type() instanceof Type.Array array) {
      boolean part = operands.size() == 3;
      Span at = source.tree().span();
      loop(
          part ? operands.get(1) : Expr.Int.of(0),
          part ? operands.get(2) : new Expr.Length(first, at),
          span,
          index ->
              rest.accept(
                  read(() -> code.load(new Location.Element(first, index), array.element(), at))));
    } else if (source.call() != null && elision.isOf(source.tree(), "java.util.Collection")) {
      overCollection(source, span, rest);
    } else {
      if (!(source.call() != null && elision.isOf(source.tree(), "java.lang.CharSequence"))) {
        unseen = "the source of the stream is not followed";
      }
      Type type =
          elementType(
              Objects.requireNonNull(
                      (stages.isEmpty() ? terminal : stages.get(0)).tree().receiver())
                  .type());
      Expr size = code.load(new Location.Member(first, Field.STATE), Type.Primitive.INT, span);
      loop(
          Expr.Int.of(0),
          size,
          span,
          index -> rest.accept(code.let(new Expr.Unknown(List.of(first), type), span)));
    }
  }

  private void overCollection(Operation source, Span span, Consumer<Expr> rest) {
    Expr collection = source.operands().get(0);
    Emitter out = new LibraryEmitter(elision.lowering, code, source.tree().span(), 0, false);
    if (out.overrides(collection.type(), Set.of())) {
      unseen = "the collection may be of a class in the sources, with a spliterator of its own";
    }
    Type type = elementType(source.tree().type());
    loop(
        Expr.Int.of(0),
        Effects.size(collection, out),
        span,
        index -> {
          Expr element = read(() -> Effects.element(collection, index, type, out));
          rest.accept(
              elision.isA(collection.type(), "java.util.List") || !isValue(element)
                  ? element
                  : differing(element, span));
        });
  }

  /** The model cannot say that values differ, so it forgets them, and no witness has equal ones. */
  private Expr differing(Expr element, Span span) {
    return code.let(new Expr.Unknown(List.of(element), element.type()), span);
  }

  private static Type elementType(JType stream) {
    return switch (stream.erasure().toString()) {
      case "java.util.stream.IntStream" -> Type.Primitive.INT;
      case "java.util.stream.LongStream" -> Type.Primitive.LONG;
      case "java.util.stream.DoubleStream" -> Type.Primitive.DOUBLE;
      default ->
          stream instanceof JType.ClassType type
                  && type.arguments().size() == 1
                  && type.arguments().get(0).erasure().isReference()
              ? type.arguments().get(0).erasure()
              : Type.OBJECT;
    };
  }

  private void loop(Expr from, Expr to, Span span, Consumer<Expr> body) {
    Label loop = elision.lowering.loops.counted(from, to, span, body);
    elision.marks.add(
        new Concurrency.Pipeline(
            elision.procedure(), position, mode, loop, phases, ordered, unseen));
    finishers.forEach(Runnable::run);
  }

  private List<Stmt> work(Runnable emit) {
    List<Stmt> statements = elision.recording(emit);
    phases.get(phases.size() - 1).addAll(statements);
    if (isAlone) {
      ordered.addAll(statements);
    }
    return statements;
  }

  private Expr read(Supplier<Expr> emit) {
    List<Expr> value = new ArrayList<>();
    work(() -> value.add(emit.get()));
    return value.get(0);
  }

  private void stages(List<Operation> stages, Operation terminal, Expr element, Expr result) {
    if (stages.isEmpty()) {
      finish(terminal, element, result);
      return;
    }
    Operation stage = stages.get(0);
    String name = stage.name();
    Span span = stage.tree().span();
    Type type = elementType(stage.tree().type());
    Consumer<Expr> rest = next -> stages(stages.subList(1, stages.size()), terminal, next, result);
    UnaryOperator<Expr> typed =
        value -> value.type().equals(type) ? value : new Expr.Cast(value, type);
    if (name.matches("filter|takeWhile")) {
      Expr test = read(() -> apply(stage, 0, List.of(element)));
      elision.lowering.conditions.branch(
          test, Side.of("when", span, () -> rest.accept(element)), Side.none(span), span);
    } else if (name.matches("map(To.*)?")) {
      rest.accept(typed.apply(read(() -> apply(stage, 0, List.of(element)))));
    } else if (name.matches("flatMap.*")) {
      noteStreams(element);
      Expr inner = read(() -> apply(stage, 0, List.of(element)));
      elision.lowering.loops.hidden(
          span, () -> rest.accept(code.let(new Expr.Unknown(List.of(inner), type), span)));
    } else if (name.matches("peek|boxed|as.*Stream|unordered")) {
      work(() -> applyAll(stage, element, result));
      rest.accept(typed.apply(element));
    } else if (name.matches("sorted|distinct|limit|skip|dropWhile")) {
      work(() -> applyAll(stage, element, result));
      phases.add(new ArrayList<>());
      isAlone |=
          name.equals("limit")
              && stage.tree().arguments().get(0) instanceof Tree.Constant most
              && most.value() instanceof Number count
              && count.longValue() < 2;
      rest.accept(name.equals("distinct") ? differing(element, span) : element);
    } else {
      unseen = "the stage " + name + " is not followed";
    }
  }

  private boolean isValue(Expr value) {
    return !value.type().isReference()
        || elision.lowering.dispatch.effects.isImmutable(value.type());
  }

  /** Only a stream that a function of the sources returns is run where it is flattened. */
  private void noteStreams(Expr element) {
    if (elision.isA(element.type(), "java.util.stream.BaseStream")) {
      unseen = "the streams that are flattened are made elsewhere";
    }
  }

  private void finish(Operation terminal, Expr element, Expr result) {
    String name = terminal.name();
    List<Expr> operands = terminal.operands();
    Span span = terminal.tree().span();
    isAlone |= name.equals("forEachOrdered");
    returned.clear();
    work(
        () -> {
          if (name.equals("collect") && operands.size() == 3) {
            Expr part = apply(terminal, 0, List.of());
            apply(terminal, 1, List.of(part, element));
            apply(terminal, 2, List.of(part, apply(terminal, 0, List.of())));
          } else if (name.equals("reduce") && operands.size() > 1) {
            // Every task starts from the one identity.
            Expr part = apply(terminal, 1, List.of(operands.get(0), element));
            Expr some = isValue(part) ? differing(part, span) : part;
            apply(terminal, operands.size() - 1, List.of(some, some));
          } else if (!name.equals("toArray")) {
            applyAll(terminal, element, result);
          }
        });
    if (!name.startsWith("forEach")) {
      returned.add(element);
      keep(result, span);
    }
  }

  private void keep(Expr result, Span span) {
    for (Expr value : returned) {
      if (value.type().isReference()) {
        code.store(new Location.Member(result, Concurrency.RESULT), value, span);
      }
    }
    returned.clear();
  }

  /** Applies each function among the operands to the element, and then the inner collectors. */
  private void applyAll(Operation operation, Expr element, Expr result) {
    Expr passed = element;
    if (operation.name().equals("flatMapping")) {
      noteStreams(element);
    } else if (operation.name().equals("joining") && !isValue(element)) {
      code.load(
          new Location.Member(element, Field.STATE), Field.STATE.type(), operation.tree().span());
    }
    List<Type> parameters = operation.tree().callee().method().erasedParameters();
    for (int i = 0; i < parameters.size(); i++) {
      MethodSymbol function = function(parameters.get(i));
      Span span = operation.tree().span();
      if (function != null && operation.name().equals("collectingAndThen")) {
        int position = i;
        finishers.add(
            () -> {
              Expr whole = code.let(new Expr.Unknown(List.of(result), Type.OBJECT), span);
              apply(operation, position, List.of(whole));
              keep(result, span);
            });
      } else if (function != null) {
        // What a merging function gets is made by the library from several elements.
        boolean direct = function.parameters().size() == 1;
        Expr argument =
            direct ? element : code.let(new Expr.Unknown(List.of(passed), passed.type()), span);
        Expr value =
            apply(operation, i, Collections.nCopies(function.parameters().size(), argument));
        passed = operation.name().matches("mapping|flatMapping|to.*Map") && direct ? value : passed;
        if (function.parameters().isEmpty() && value.type().isReference()) {
          Location state = new Location.Member(value, Field.STATE);
          code.store(
              state,
              new Expr.Unknown(
                  List.of(code.load(state, Field.STATE.type(), span)), Field.STATE.type()),
              span);
        }
      } else if (parameters.get(i).toString().equals("java.util.stream.Collector")
          && !(operation.operands().get(i) instanceof Expr.Null)) {
        unseen =
            "the collector "
                + operation.tree().arguments().get(i).span().excerpt()
                + " is not followed";
      }
    }
    for (Operation collector : operation.collectors()) {
      applyAll(collector, passed, result);
    }
  }

  private @Nullable MethodSymbol function(Type type) {
    ClassSymbol symbol = elision.symbol(type);
    return symbol != null
            && (symbol.name().startsWith("java.util.function.")
                || symbol.name().equals("java.util.Comparator"))
        ? symbol.functionalMethod()
        : null;
  }

  /** Calls the function that is one of an operation's arguments. */
  private Expr apply(Operation operation, int argument, List<Expr> values) {
    Type type = operation.tree().callee().method().erasedParameters().get(argument);
    List<Expr> operands = new ArrayList<>(List.of(operation.operands().get(argument)));
    operands.addAll(values);
    Expr value =
        elision.call(
            type.toString(),
            Objects.requireNonNull(function(type)).name(),
            operands,
            operation.tree().arguments().get(argument).span());
    returned.add(value);
    return value;
  }
}
