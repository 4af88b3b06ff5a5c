package instdep.frontend.lowering;

import instdep.frontend.tree.Local;
import instdep.frontend.tree.Tree;
import instdep.model.Concurrency;
import instdep.model.Concurrency.Mode;
import instdep.model.Expr;
import instdep.model.Span;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream from its source to its terminal operation, also through locals. Until then it is
 * a placeholder object with its stages on record; there it becomes a {@link StreamLoop}.
 */
final class StreamElision {
  private static final String STREAM = "java.util.stream.BaseStream";
  private static final List<String> KINDS =
      List.of(
          "java.util.stream.Stream",
          "java.util.stream.IntStream",
          "java.util.stream.LongStream",
          "java.util.stream.DoubleStream");

  /** A stream on its way. As in the JDK, its mode is that of the whole pipeline. */
  private static final class Chain {
    final Var placeholder;
    final StreamLoop.Operation source;
    final List<StreamLoop.Operation> stages = new ArrayList<>();
    final int depth;
    Mode mode = Mode.NEVER_PARALLEL;
    Span position;
    boolean isRun;
    boolean isBroken;

    Chain(Var placeholder, StreamLoop.Operation source, Span position, int depth) {
      this.placeholder = placeholder;
      this.source = source;
      this.position = position;
      this.depth = depth;
    }

    void makeParallel(Span name) {
      position = mode == Mode.PARALLEL ? position : name;
      mode = Mode.PARALLEL;
    }
  }

  private final Elision elision;
  private final Code code;
  private final boolean allStreams;
  private final @Nullable StreamElision survey;
  private final Map<Expr, Chain> chains = new LinkedHashMap<>();
  private final Map<Local, Set<Expr>> assigned = new HashMap<>();
  private final Map<Span, Chain> byCall = new HashMap<>();

  StreamElision(Elision elision, boolean allStreams, @Nullable StreamElision survey) {
    this.elision = elision;
    this.code = elision.code;
    this.allStreams = allStreams;
    this.survey = survey;
  }

  boolean isUsed() {
    return !chains.isEmpty();
  }

  /** Hears of an assignment. A local may be followed if it only ever holds one stream. */
  void assigned(Local local, Expr value) {
    if (elision.isA(local.erasure(), STREAM) && !(value instanceof Expr.Unset)) {
      Set<Expr> values = assigned.computeIfAbsent(local, key -> new HashSet<>());
      values.add(uncast(value));
      values.stream()
          .filter(chains::containsKey)
          .map(chains::get)
          .forEach(chain -> chain.isBroken |= values.size() > 1);
    }
  }

  /**
   * Lowers the {@code return} of a stream, and tells whether it is one. Its stages run there, as
   * {@code flatMap} runs them at once, and any other caller's terminal operation is opaque.
   */
  boolean returns(Tree result, Span span) {
    String kind =
        KINDS.stream()
            .filter(each -> elision.isA(result.type().erasure(), each))
            .findFirst()
            .orElse(null);
    if (kind != null) {
      leave(result, kind, span);
    }
    return kind != null;
  }

  private void leave(Tree result, String kind, Span span) {
    Lowering lowering = elision.lowering;
    if (result instanceof Tree.Conditional choice) {
      lowering.conditions.branch(
          choice.condition(),
          Side.of("then", span, () -> leave(choice.whenTrue(), kind, span)),
          Side.of("else", span, () -> leave(choice.whenFalse(), kind, span)),
          span);
      return;
    }
    Expr stream = elision.value(result);
    boolean hasRun =
        result instanceof Tree.Invoke call && call.callee().method().owner().isSource();
    if (elision.isLocked(span)) {
      code.opaque(
          List.of(stream),
          Type.Primitive.VOID,
          "a stream that runs once its lock is released",
          span);
    } else if (!hasRun && !(uncast(stream) instanceof Expr.Null)) {
      elision.call(kind, "forEach", List.of(stream, new Expr.Null()), result.span());
    }
    lowering.jumps.leave(stream, span);
  }

  private static Expr uncast(Expr value) {
    return value instanceof Expr.Cast cast ? uncast(cast.operand()) : value;
  }

  private boolean isJudged(Chain chain) {
    return allStreams || chain.mode != Mode.NEVER_PARALLEL;
  }

  /** The parallel streams that the first run lost sight of. */
  List<Concurrency.Mark> unfollowed() {
    return (survey == null ? List.<Chain>of() : survey.chains.values())
        .stream()
            .filter(chain -> chain.mode == Mode.PARALLEL && (!chain.isRun || chain.isBroken))
            .<Concurrency.Mark>map(
                chain ->
                    new Concurrency.Unfollowed(
                        elision.procedure(),
                        chain.position,
                        true,
                        chain.isBroken
                            ? "its stages depend on a branch"
                            : "the stream is not followed to a terminal operation in this method"))
            .toList();
  }

  /**
   * The second run leaves a stream that is no region, or is not followed, to its library entries.
   */
  private boolean isElided(Tree.Invoke call) {
    Chain seen = survey == null ? null : survey.byCall.get(call.span());
    return survey == null || (seen != null && seen.isRun && !seen.isBroken && isJudged(seen));
  }

  @Nullable Expr invoke(Tree.Invoke call) {
    String name = call.callee().method().name();
    Tree receiver = call.receiver();
    if (name.equals("parallelSetAll") && elision.isOf(call, "java.util.Arrays")) {
      new StreamLoop(elision, call.callee().name(), Mode.PARALLEL).setAll(operation(call));
      return Values.NOTHING;
    } else if (!isElided(call)) {
      return null;
    } else if (receiver != null && elision.isOf(call, STREAM)) {
      return stage(call, chainOf(receiver, call));
    } else if (!StreamLoop.isSource(call, elision)) {
      return null;
    }
    Chain chain = begin(operation(call), call);
    boolean parallel =
        name.equals("parallelStream")
            || (elision.isOf(call, "java.util.stream.StreamSupport")
                && !chain
                    .source
                    .operands()
                    .get(chain.source.operands().size() - 1)
                    .equals(new Expr.Bool(false)));
    if (parallel) {
      chain.makeParallel(call.callee().name());
    }
    return chain.placeholder;
  }

  private StreamLoop.Operation operation(Tree.Invoke call) {
    List<Expr> operands = new ArrayList<>();
    Tree receiver = call.receiver();
    if (receiver != null) {
      operands.add(elision.value(receiver));
    }
    call.arguments().forEach(argument -> operands.add(elision.value(argument)));
    return new StreamLoop.Operation(call, operands, List.of());
  }

  private Chain begin(StreamLoop.Operation source, Tree.Invoke call) {
    Chain chain =
        new Chain(
            code.allocate(
                elision.isA(call.type().erasure(), STREAM) ? call.type().erasure() : Type.OBJECT,
                call.span()),
            source,
            call.callee().name(),
            elision.depth);
    chains.put(chain.placeholder, chain);
    byCall.put(call.span(), chain);
    return chain;
  }

  private Chain chainOf(Tree receiver, Tree.Invoke call) {
    Tree parallel = receiver instanceof Tree.Conditional choice ? parallelArm(choice) : null;
    if (parallel != null) {
      elision.value(((Tree.Conditional) receiver).condition());
    }
    Expr value = elision.value(parallel != null ? parallel : receiver);
    Set<Expr> origins =
        (receiver instanceof Tree.Use use
            ? assigned.getOrDefault(use.local(), Set.of(value))
            : Set.of(uncast(value)));
    Chain chain = origins.size() == 1 ? chains.get(origins.iterator().next()) : null;
    if (chain == null) {
      return begin(new StreamLoop.Operation(null, List.of(value), List.of()), call);
    }
    byCall.put(call.span(), chain);
    return chain;
  }

  /** Of {@code p ? xs.parallelStream() : xs.stream()} and the like, the arm that is parallel. */
  private static @Nullable Tree parallelArm(Tree.Conditional choice) {
    List<Tree> arms = List.of(choice.whenTrue(), choice.whenFalse());
    boolean alike =
        arms.stream()
                .map(
                    arm ->
                        arm.span()
                            .text()
                            .replaceAll("\\s|\\.parallel\\(\\)$|\\.sequential\\(\\)$", "")
                            .replace(".parallelStream()", ".stream()"))
                .distinct()
                .count()
            == 1;
    return arms.stream()
        .filter(
            arm ->
                alike
                    && arm instanceof Tree.Invoke call
                    && call.callee().method().name().startsWith("parallel"))
        .findFirst()
        .orElse(null);
  }

  private Expr stage(Tree.Invoke call, Chain chain) {
    String name = call.callee().method().name();
    boolean isCertain = elision.depth == chain.depth;
    if (name.equals("parallel")) {
      chain.makeParallel(call.callee().name());
    } else if (name.equals("sequential")) {
      chain.isBroken |= chain.mode == Mode.PARALLEL && !isCertain;
      chain.mode = chain.mode == Mode.PARALLEL && isCertain ? Mode.SEQUENTIAL_AGAIN : chain.mode;
    } else if (elision.isA(call.type().erasure(), STREAM)) {
      chain.isBroken |= !isCertain;
      chain.stages.add(stage(call));
    } else if (StreamLoop.isTerminal(name)) {
      chain.isRun = true;
      new StreamLoop(elision, chain.position, chain.mode)
          .run(chain.source, chain.stages, stage(call), chain.placeholder);
      return elision.unknown(call, List.of(chain.placeholder));
    } else {
      call.arguments().forEach(elision::value);
      return elision.unknown(call, List.of());
    }
    return chain.placeholder;
  }

  /** A call with its arguments evaluated. Those that {@code Collectors} makes are taken apart. */
  private StreamLoop.Operation stage(Tree.Invoke call) {
    List<Expr> operands = new ArrayList<>();
    List<StreamLoop.Operation> collectors = new ArrayList<>();
    for (Tree argument : call.arguments()) {
      if (argument instanceof Tree.Invoke inner
          && elision.isOf(inner, "java.util.stream.Collectors")) {
        collectors.add(stage(inner));
        operands.add(new Expr.Null());
      } else {
        operands.add(elision.value(argument));
      }
    }
    return new StreamLoop.Operation(call, operands, collectors);
  }
}
