package instdep.tracer.check;

import instdep.api.Instances;
import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Spells the part of a control word that lies in one activation, without asking the automaton. */
final class Letters {
  /** A labelled construct, which may be a loop, inside others. */
  private record Nest(@Nullable Nest outer, Label label, Stmt.@Nullable Loop loop) {}

  private final Instances instances;
  private final Positions positions;
  private final IdentityHashMap<Stmt, Nest> nests = new IdentityHashMap<>();
  private final Map<Procedure, String> handles = new HashMap<>();

  Letters(Instances instances, Positions positions) {
    this.instances = instances;
    this.positions = positions;
  }

  /** The name by which words refer to the procedure. */
  String handle(Procedure procedure) {
    return handles.computeIfAbsent(
        procedure,
        unused -> {
          String body = instances.nodes(positions.method(procedure)).get(0).id();
          return body.substring(0, body.lastIndexOf(':'));
        });
  }

  /**
   * The letters from the start of the procedure to a statement that holds no others.
   *
   * @param callee the procedure that the statement is calling, if any
   * @param finished how many iterations of a loop around the statement have ended
   */
  String spell(
      Positions.Located position, @Nullable Procedure callee, ToIntFunction<Stmt.Loop> finished) {
    if (!nests.containsKey(position.statement())) {
      index(position.procedure().body(), null);
    }
    String letters = spell(Objects.requireNonNull(nests.get(position.statement())), finished);
    return callee != null
            && position.statement() instanceof Stmt.Call call
            && call.targets().size() > 1
        ? letters + "@" + handle(callee)
        : letters;
  }

  private static String spell(Nest nest, ToIntFunction<Stmt.Loop> finished) {
    Stmt.Loop loop = nest.loop();
    return (nest.outer() == null ? "" : spell(nest.outer(), finished) + ".")
        + nest.label().name()
        + (loop == null ? "" : ("." + loop.next().name()).repeat(finished.applyAsInt(loop)));
  }

  private void index(List<Stmt> statements, @Nullable Nest outer) {
    for (Stmt statement : statements) {
      if (statement instanceof Stmt.Leaf leaf) {
        nests.put(leaf, new Nest(outer, leaf.label(), null));
      } else if (statement instanceof Stmt.Loop loop) {
        index(loop.bodies().get(0), new Nest(outer, loop.label(), loop));
      } else if (statement instanceof Stmt.Block block) {
        index(new Stmt.Branch(block.label(), block.body()), outer);
      } else if (statement instanceof Stmt.If test) {
        index(test.whenTrue(), outer);
        index(test.whenFalse(), outer);
      } else if (statement instanceof Stmt.Try attempt) {
        index(attempt.body(), outer);
        attempt.handlers().forEach(handler -> index(handler.branch(), outer));
      }
    }
  }

  private void index(Stmt.Branch branch, @Nullable Nest outer) {
    index(branch.body(), branch.label() == null ? outer : new Nest(outer, branch.label(), null));
  }
}
