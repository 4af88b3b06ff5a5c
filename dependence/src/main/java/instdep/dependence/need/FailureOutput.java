package instdep.dependence.need;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Need;
import instdep.dependence.summary.Origin;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Input and output that an iteration does only when it fails: on the way to a {@code throw}, or in
 * a {@code catch}. Any output keeps its order if a task first waits for the earlier ones. That
 * leaves nothing to gain unless it is rare, and so it is offered for these alone.
 */
public final class FailureOutput {
  private final ForkContext forkContext;
  private final List<Procedure> callees = new ArrayList<>();

  private FailureOutput(ForkContext forkContext) {
    this.forkContext = forkContext;
  }

  public static boolean isOutput(AccessInstance access) {
    return access.place().field().equals(Field.WORLD);
  }

  /** The need for an iteration with these events; null if it has no such output, or other too. */
  public static Need.@Nullable InTurn of(
      ForkContext forkContext, List<Event> events, List<AccessInstance> accesses) {
    List<AccessInstance> output = accesses.stream().filter(FailureOutput::isOutput).toList();
    // A task must not wait inside a class initializer, which an earlier one may be waiting for.
    if (output.stream().noneMatch(each -> each.access().write())
        || !output.stream()
            .allMatch(each -> each.initializer() == null && each.access().hasAllOrigins())
        || !new FailureOutput(forkContext).isQuiet(events)) {
      return null;
    }
    return new Need.InTurn(
        output.stream()
            .flatMap(each -> each.access().origins().stream())
            .map(Origin::span)
            .distinct()
            .toList());
  }

  /** Whether the events and their callees do no input or output unless something fails. */
  private boolean isQuiet(List<Event> events) {
    boolean quiet = scan(forkContext.statement().bodies().get(0), events);
    for (int i = 0; quiet && i < callees.size(); i++) {
      Trace trace = forkContext.analyses().evaluation().trace(callees.get(i));
      quiet =
          i < Budgets.LINK_CALLEES
              && trace != null
              && scan(trace.procedure().body(), trace.events());
    }
    return quiet;
  }

  private boolean scan(List<Stmt> code, List<Event> events) {
    Set<Stmt> handling = Collections.newSetFromMap(new IdentityHashMap<>());
    Stmt.walk(
        code,
        statement -> {
          if (statement instanceof Stmt.Try attempt) {
            attempt
                .handlers()
                .forEach(handler -> Stmt.walk(handler.branch().body(), handling::add));
          } else if (statement instanceof Stmt.If) {
            // A throw that its own method catches ends such a branch too.
            statement.bodies().stream()
                .filter(body -> !body.isEmpty() && body.get(body.size() - 1) instanceof Stmt.Throw)
                .forEach(body -> Stmt.walk(body, handling::add));
          }
        });
    for (Event event : events) {
      if (event.point().isBoundToThrow() || handling.contains(event.statement())) {
        continue;
      }
      if (event.action() instanceof Event.Touch touch
          && touch.place().field().equals(Field.WORLD)) {
        return false;
      } else if (event.action() instanceof Event.Invoke call) {
        call.targets().stream()
            .filter(target -> !callees.contains(target) && touchesWorld(target))
            .forEach(callees::add);
      }
    }
    return true;
  }

  private boolean touchesWorld(Procedure callee) {
    return forkContext.analyses().footprints().of(callee).accesses().stream()
        .anyMatch(access -> access.place().field().equals(Field.WORLD));
  }
}
