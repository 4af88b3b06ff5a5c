package instdep.tracer.run;

import instdep.model.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells several observers of each event, in order. */
record Observers(List<Observer> all) implements Observer {
  @Override
  public void reached(ProbePoint point, RunNode scope) {
    all.forEach(each -> each.reached(point, scope));
  }

  @Override
  public void startsLoop(ProbePoint loop, RunNode scope) {
    all.forEach(each -> each.startsLoop(loop, scope));
  }

  @Override
  public void startsIteration(RunNode iteration) {
    all.forEach(each -> each.startsIteration(iteration));
  }

  @Override
  public void startsBody(RunNode iteration) {
    all.forEach(each -> each.startsBody(iteration));
  }

  @Override
  public void viewed(Object view, Object base) {
    all.forEach(each -> each.viewed(view, base));
  }

  @Override
  public void closed(RunNode scope) {
    all.forEach(each -> each.closed(scope));
  }

  @Override
  public void cutShort(RunNode loop, Span cause) {
    all.forEach(each -> each.cutShort(loop, cause));
  }

  @Override
  public void assigns(ProbePoint assignment, RunNode scope) {
    all.forEach(each -> each.assigns(assignment, scope));
  }

  @Override
  public void assigned(ProbePoint assignment, RunNode scope) {
    all.forEach(each -> each.assigned(assignment, scope));
  }

  @Override
  public void threw(RunNode activation) {
    all.forEach(each -> each.threw(activation));
  }

  @Override
  public void carried(Conflict conflict) {
    all.forEach(each -> each.carried(conflict));
  }

  @Override
  public void outlived(ProbePoint loop, Conflict conflict) {
    all.forEach(each -> each.outlived(loop, conflict));
  }

  @Override
  public void accessed(
      ProbePoint access, RunNode scope, @Nullable Object object, Object key, boolean write) {
    all.forEach(each -> each.accessed(access, scope, object, key, write));
  }

  @Override
  public void conflict(Conflict conflict) {
    all.forEach(each -> each.conflict(conflict));
  }
}
