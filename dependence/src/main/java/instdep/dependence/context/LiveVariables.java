package instdep.dependence.context;

import instdep.analysis.symbolic.LoopSummary;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** How a procedure uses the values of its variables. */
public final class LiveVariables {
  private final Set<Var> live = new HashSet<>();
  private final Map<Integer, List<Var>> results = new HashMap<>();

  public LiveVariables(Procedure procedure) {
    Map<Var, List<Expr>> sources = new HashMap<>();
    Deque<Expr> work = new ArrayDeque<>();
    BiConsumer<Var, Expr> flow =
        (target, source) -> sources.computeIfAbsent(target, key -> new ArrayList<>()).add(source);
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Block block) {
            results.put(block.id(), block.results());
          } else if (statement instanceof Stmt.Exit exit) {
            for (int i = 0; i < exit.operands().size(); i++) {
              flow.accept(
                  results.getOrDefault(exit.block(), List.of()).get(i), exit.operands().get(i));
            }
          } else if (statement instanceof Stmt.Loop loop) {
            for (Stmt.Loop.Parameter parameter : loop.parameters()) {
              flow.accept(parameter.variable(), parameter.initial());
              flow.accept(parameter.variable(), parameter.next());
            }
          } else if (statement instanceof Stmt.Try attempt) {
            attempt
                .merges()
                .forEach(
                    merge ->
                        merge
                            .candidates()
                            .forEach(candidate -> flow.accept(merge.variable(), candidate)));
          } else {
            work.addAll(statement.operands());
          }
        });
    while (!work.isEmpty()) {
      work.pop()
          .forEachVar(
              variable -> {
                if (live.add(variable)) {
                  work.addAll(sources.getOrDefault(variable, List.of()));
                }
              });
    }
  }

  /**
   * Whether some statement reads a value that the loop gives its variable: in the next iteration,
   * or after an exit, which a test at the end takes with the value of the same iteration.
   */
  public boolean isLive(Var variable, LoopSummary run) {
    return live.contains(variable)
        || run.jumps().stream()
            .anyMatch(
                jump ->
                    jump.statement() instanceof Stmt.Exit exit
                        && results.getOrDefault(exit.block(), List.of()).stream()
                            .anyMatch(
                                result ->
                                    live.contains(result)
                                        && result.name().equals(variable.name())));
  }

  /** The last statement of the loop that assigns the local; the loop itself if none is found. */
  public static Stmt writer(Stmt.Loop loop, Var variable) {
    Stmt[] last = {loop};
    Stmt.walk(
        loop.body(),
        statement -> {
          if (statement instanceof Stmt.Leaf leaf
              && leaf.result() != null
              && (variable.declaration() != null
                  ? variable.declaration().equals(leaf.result().declaration())
                  : leaf.result().name().equals(variable.name()))) {
            last[0] = statement;
          }
        });
    return last[0];
  }

  /** The first statement of the loop that can read the value from the iteration before. */
  public static @Nullable Stmt reader(Stmt.Loop loop, Var variable) {
    Set<Var> copies = new HashSet<>(Set.of(variable));
    Map<Integer, List<Var>> results = new HashMap<>();
    List<Stmt> readers = new ArrayList<>();
    Stmt.walk(
        loop.body(),
        statement -> {
          if (statement instanceof Stmt.Block block) {
            results.put(block.id(), block.results());
          } else if (statement instanceof Stmt.Exit exit) {
            for (int i = 0; i < results.getOrDefault(exit.block(), List.of()).size(); i++) {
              if (exit.operands().get(i) instanceof Var passed && copies.contains(passed)) {
                copies.add(results.getOrDefault(exit.block(), List.of()).get(i));
              }
            }
          } else if (statement instanceof Stmt.Loop inner) {
            inner.parameters().stream()
                .filter(
                    parameter ->
                        parameter.initial() instanceof Var passed && copies.contains(passed))
                .forEach(parameter -> copies.add(parameter.variable()));
          } else if (!(statement instanceof Stmt.Try)) {
            statement
                .operands()
                .forEach(
                    operand ->
                        operand.forEachVar(
                            used -> {
                              if (copies.contains(used)) {
                                readers.add(statement);
                              }
                            }));
          }
        });
    return readers.isEmpty() ? null : readers.get(0);
  }
}
