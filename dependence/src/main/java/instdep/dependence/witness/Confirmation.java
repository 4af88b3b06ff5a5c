package instdep.dependence.witness;

import instdep.analysis.symbolic.Trace;
import instdep.automaton.Activation;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.dependence.witness.concrete.Position;
import instdep.dependence.witness.concrete.Recording;
import instdep.dependence.witness.concrete.Steering;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the witnesses for the fork points of one procedure. Each is two instances that one run of
 * the model has executed, from a root and on inputs that outside code can give. Every method
 * answers null if no run shows the dependence.
 */
public final class Confirmation {
  private final ProgramAnalyses analyses;
  private final Procedure procedure;
  private final Map<Position, Dependence.Instance> instances = new HashMap<>();
  private @Nullable TrialRuns runs;

  public Confirmation(ProgramAnalyses analyses, Procedure procedure) {
    this.analyses = analyses;
    this.procedure = procedure;
  }

  /** Two accesses to one cell, in two iterations of the loop or with none in two statements. */
  WitnessSearch.@Nullable Found conflict(
      Stmt.@Nullable Loop loop,
      Recording.Side first,
      Recording.Side second,
      String storage,
      boolean isSuspected,
      TrialRuns.@Nullable Hint hint) {
    Supplier<Steering> steering =
        () -> {
          Steering toward = toward(loop, second.top(), first.top());
          for (Origin access : hint == null ? List.<Origin>of() : hint.accesses()) {
            toward.reach(access.procedure(), access.statement());
          }
          return toward;
        };
    return found(
        ask(
            new TrialRuns.Aim(
                steering,
                hint != null ? Effort.HINT : isSuspected ? Effort.SUSPICION : Effort.CHANCE,
                hint),
            recording -> recording.conflict(loop, first, second)),
        storage);
  }

  /**
   * A value of a local that one iteration assigns and a later one reads; or with no reader, two
   * assignments of which the last is read after the loop. The given statements are preferred.
   *
   * @param decides whether a verdict rests on it
   */
  public WitnessSearch.@Nullable Found local(
      Stmt.Loop loop, String name, Stmt writer, @Nullable Stmt reader, boolean decides) {
    Stmt sink = reader == null ? writer : reader;
    return found(
        ask(
            decides ? Effort.SUSPICION : Effort.EXAMPLE,
            () -> toward(loop, writer, sink),
            recording ->
                reader == null
                        && recording.passage(
                                loop, name, Recording.Passage.READ_AFTERWARDS, pair -> true)
                            == null
                    ? null
                    : recording.passage(
                        loop,
                        name,
                        reader == null ? Recording.Passage.REASSIGNED : Recording.Passage.READ,
                        pair ->
                            pair.source().statement() == writer
                                && pair.sink().statement() == sink)),
        name);
  }

  /**
   * The test before a jump out of the loop as it lets one iteration go on, and a statement of a
   * later iteration. Some run must also take the jump, unless the test is one on input data or it
   * is known that some input does.
   */
  public Dependence.@Nullable Witness jump(
      Stmt.Loop loop, Stmt jump, Stmt governed, BooleanSupplier isTaken) {
    Stmt.If guard = guard(loop.body(), jump, null);
    boolean ends = jump instanceof Stmt.Exit exit && exit.cause() == Stmt.Exit.Cause.LOOP_TEST;
    if (guard == null
        || (!ends
            && !isTaken.getAsBoolean()
            && ask(
                    Effort.SUSPICION,
                    () -> toward(loop, jump, jump),
                    recording ->
                        recording.hasExecuted(jump) || recording.testsInputData(guard)
                            ? recording
                            : null)
                == null)) {
      return null;
    }
    return witness(
        ask(
            Effort.SUSPICION,
            () -> toward(loop, guard, governed).avoid(guard, jump),
            recording -> {
              Recording.Pair pair = recording.executions(loop, guard, governed, false);
              return pair == null ? recording.executions(loop, guard, guard, false) : pair;
            }),
        "");
  }

  /** An instance of each of two statements: in two iterations of the loop, or with none in one. */
  public Dependence.@Nullable Witness both(Stmt.@Nullable Loop loop, Stmt first, Stmt second) {
    return witness(
        ask(
            loop == null ? Effort.ARRIVAL : Effort.SUSPICION,
            () -> toward(loop, second, first),
            recording -> recording.executions(loop, first, second, false)),
        "");
  }

  /** Two calls of which the second has operands, or comes after a test, computed from the first. */
  public Dependence.@Nullable Witness result(Stmt first, Stmt second, String storage) {
    return witness(
        ask(
            Effort.ARRIVAL,
            () -> toward(null, second, first),
            recording -> recording.executions(null, first, second, true)),
        storage);
  }

  /** The last test that decides whether the jump is reached; null if it always is. */
  private static Stmt.@Nullable If guard(List<Stmt> body, Stmt jump, Stmt.@Nullable If around) {
    Stmt.If last = around;
    for (Stmt statement : body) {
      if (statement == jump) {
        return around == null ? last : around;
      }
      for (List<Stmt> inner : statement.bodies()) {
        Stmt.If found = guard(inner, jump, statement instanceof Stmt.If test ? test : around);
        if (found != null) {
          return found;
        }
      }
      last = statement instanceof Stmt.If test ? test : last;
    }
    return null;
  }

  private Steering toward(Stmt.@Nullable Loop loop, Stmt chiefly, Stmt also) {
    Steering steering = loop == null ? new Steering() : new Steering().enter(procedure, loop);
    return steering.reach(procedure, chiefly).reach(procedure, also);
  }

  boolean mayRunAgain() {
    return analyses.seeksWitnesses() && runs().mayRunAgain();
  }

  private <T> @Nullable T ask(TrialRuns.Aim aim, Function<Recording, @Nullable T> question) {
    return analyses.seeksWitnesses() ? runs().ask(aim, question) : null;
  }

  private <T> @Nullable T ask(
      Effort effort, Supplier<Steering> steering, Function<Recording, @Nullable T> question) {
    return ask(new TrialRuns.Aim(steering, effort, null), question);
  }

  private TrialRuns runs() {
    if (runs == null) {
      runs = new TrialRuns(analyses.code(), procedure);
    }
    return runs;
  }

  private WitnessSearch.@Nullable Found found(Recording.@Nullable Pair pair, String storage) {
    return pair == null
        ? null
        : new WitnessSearch.Found(
            new Origin(pair.source().procedure(), pair.source().statement()),
            new Origin(pair.sink().procedure(), pair.sink().statement()),
            spell(pair, storage));
  }

  private Dependence.@Nullable Witness witness(Recording.@Nullable Pair pair, String storage) {
    return pair == null ? null : spell(pair, storage);
  }

  private Dependence.Witness spell(Recording.Pair pair, String storage) {
    return new Dependence.Witness(
        instances.computeIfAbsent(pair.source(), this::instance),
        instances.computeIfAbsent(pair.sink(), this::instance),
        pair.address().isEmpty() ? storage : pair.address());
  }

  private Dependence.Instance instance(Position position) {
    List<Activation> stack = new ArrayList<>();
    List<Dependence.Frame> frames = new ArrayList<>();
    for (Position open : position.stack()) {
      Trace trace = analyses.evaluation().trace(open.procedure());
      stack.add(new Activation(open.procedure(), open.statement(), open::finishedIterations));
      frames.add(
          new Dependence.Frame(
              open.procedure(),
              open.statement().span(),
              open.integers(
                  variable ->
                      open.procedure().parameters().contains(variable)
                          || (trace != null && trace.indexVariables().contains(variable)))));
    }
    return new Dependence.Instance(analyses.spelling().word(stack), frames);
  }
}
