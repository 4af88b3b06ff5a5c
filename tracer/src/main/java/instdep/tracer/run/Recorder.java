package instdep.tracer.run;

import instdep.model.SourceFile;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the reports of the probes into scopes, accesses and events for the observer. */
final class Recorder {
  final Stack stack;
  final ShadowMemory memory;
  final Library library;
  private final List<ProbePoint> points;
  private final Observer observer;

  /** The loops that the exception in flight has left. */
  private final List<RunNode> abandoned = new ArrayList<>();

  Recorder(List<ProbePoint> points, Observer observer, long accessLimit) {
    this.points = points;
    this.observer = observer;
    Span nowhere = new Span(new SourceFile("", ""), 0, 0);
    stack =
        new Stack(new ProbePoint(-1, ProbePoint.Kind.ROUTINE, nowhere, "", "", nowhere), observer);
    memory = new ShadowMemory(stack, observer, accessLimit);
    library = new Library(memory, new Containers(memory, observer));
  }

  ProbePoint point(int id) {
    return points.get(id);
  }

  Stack.Mark enter(ProbePoint routine, @Nullable Object self) {
    Stack.Mark mark = stack.mark();
    stack.activate(routine).bind(self);
    if (self != null) {
      memory.allocated(self);
    }
    return mark;
  }

  /** Closes the innermost activation, which has no mark because it is no block. */
  void leave() {
    RunNode activation = stack.top().activation();
    stack.unwind(new Stack.Mark(Objects.requireNonNull(activation.parent()), activation.base));
  }

  void reach(ProbePoint statement) {
    observer.reached(statement, stack.top());
  }

  Stack.Mark startLoop(ProbePoint loop) {
    observer.startsLoop(loop, stack.top());
    return stack.mark();
  }

  void iterate(ProbePoint loop, Stack.Mark mark) {
    observer.startsIteration(stack.iterate(loop, mark));
  }

  void startBody() {
    observer.startsBody(stack.top());
  }

  /** A jump is about to leave that many of the innermost loops. */
  void jump(ProbePoint jump, int loops) {
    int left = loops;
    for (RunNode scope = stack.top(); scope != null && left > 0; scope = scope.parent()) {
      if (scope.kind() == RunNode.Kind.LOOP) {
        observer.cutShort(scope, jump.span());
        left--;
      }
    }
  }

  /** An exception leaves the loop that was started at the mark. */
  void abandon(Stack.Mark mark) {
    abandoned.removeIf(loop -> !loop.activation().isOpen());
    if (stack.top() != mark.scope() && stack.inside(mark.scope()).kind() == RunNode.Kind.LOOP) {
      abandoned.add(stack.inside(mark.scope()));
    }
  }

  /** An exception leaves the activation that was entered at the mark. */
  void threw(Stack.Mark mark) {
    observer.threw(stack.inside(mark.scope()));
  }

  void caught(ProbePoint handler, Stack.Mark mark) {
    stack.unwind(mark);
    for (RunNode loop : abandoned) {
      if (loop.activation() == mark.scope().activation()) {
        observer.cutShort(loop, handler.span());
      }
    }
    abandoned.clear();
  }

  void assign(ProbePoint assignment, @Nullable Object value) {
    if (assignment.kind() == ProbePoint.Kind.UPDATE) {
      use(assignment);
    }
    observer.assigns(assignment, stack.top());
    stack.top().assign(assignment, value);
    observer.assigned(assignment, stack.top());
  }

  /** Reports the loops that the value of a local has crossed on its way to this read. */
  void use(ProbePoint read) {
    RunNode.Local local = stack.top().local(read.name());
    if (local == null || !local.assignment().extent().equals(read.extent())) {
      return;
    }
    RunNode scope = local.scope();
    for (; !scope.isOpen(); scope = Objects.requireNonNull(scope.parent())) {
      if (scope.kind() == RunNode.Kind.LOOP) {
        observer.outlived(scope.point(), flow(local, read, scope));
      }
    }
    if (scope.kind() == RunNode.Kind.LOOP) {
      observer.carried(flow(local, read, scope));
    }
  }

  private Conflict flow(RunNode.Local local, ProbePoint read, RunNode loop) {
    return new Conflict(
        Conflict.Kind.FLOW,
        new Conflict.Side(local.assignment(), local.scope(), null),
        new Conflict.Side(read, stack.top(), null),
        loop,
        null,
        read.name(),
        true,
        false);
  }

  void begin(ProbePoint point) {
    if (point.kind() == ProbePoint.Kind.CALL || point.kind() == ProbePoint.Kind.LIBRARY_CALL) {
      observer.reached(point, stack.top());
    }
    stack.begin(point);
  }

  /** Gives the pending operation its array, receiver or object; null stands for a static field. */
  void object(@Nullable Object object) {
    Stack.Operation operation = stack.operation();
    operation.object = object;
    if (operation.point.kind() == ProbePoint.Kind.UPDATE && !operation.point.name().isEmpty()) {
      memory.field(operation.point, object, false);
    }
  }

  /** Gives the pending access its subscript, which completes a read. */
  void index(int index) {
    Stack.Operation operation = stack.operation();
    operation.index = index;
    if (operation.point.kind() != ProbePoint.Kind.WRITE) {
      memory.element(operation.point, operation.object, index, false);
    }
    if (operation.point.kind() == ProbePoint.Kind.READ) {
      stack.finish();
    }
  }

  void argument(int position, @Nullable Object value) {
    List<@Nullable Object> arguments = stack.operation().arguments;
    while (arguments.size() < position) {
      arguments.add(null);
    }
    arguments.add(value);
  }

  /** Completes the pending write or call. */
  void end(@Nullable Object result) {
    Stack.Operation operation = stack.finish();
    ProbePoint point = operation.point;
    if (point.kind() == ProbePoint.Kind.LIBRARY_CALL) {
      library.called(operation, result);
    } else if (point.kind() != ProbePoint.Kind.CALL && point.name().isEmpty()) {
      memory.element(point, operation.object, operation.index, true);
    } else if (point.kind() != ProbePoint.Kind.CALL) {
      memory.field(point, operation.object, true);
    }
  }
}
