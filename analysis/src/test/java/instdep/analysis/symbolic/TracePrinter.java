package instdep.analysis.symbolic;

import static java.util.stream.Collectors.joining;

import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The text of an evaluated procedure: its loops, events and returns in order, with their guards.
 */
final class TracePrinter {
  private record Line(ProgramPoint point, String text) {}

  private final HeapView view;
  private final List<Line> lines = new ArrayList<>();

  private TracePrinter(Trace trace) {
    view = new HeapView(trace.table().child());
  }

  static String print(Trace trace) {
    TracePrinter printer = new TracePrinter(trace);
    trace.loops().forEach(printer::add);
    trace.events().forEach(printer::add);
    trace.returns().forEach(printer::add);
    return printer.lines.stream()
        .sorted(Comparator.comparing(line -> line.point().time()))
        .map(line -> "  ".repeat(1 + line.point().loops().size()) + line.text() + "\n")
        .collect(joining("", trace.procedure().name() + "\n", ""));
  }

  private void add(LoopSummary loop) {
    String variables =
        loop.variables().stream()
            .map(
                variable ->
                    variable.parameter().variable().name()
                        + (variable.isInduction()
                            ? " = " + text(variable.current())
                            : " has no closed form"))
            .collect(joining(", "));
    lines.add(new Line(loop.entry(), "loop counted by " + loop.counter() + ": " + variables));
  }

  private void add(Event event) {
    if (event.action() instanceof Event.Touch touch) {
      AccessPath place = view.place(touch.place());
      guarded(
          event.point(),
          touch.stored() == null
              ? "read " + place
              : "write " + place + " = " + text(touch.stored()));
    } else if (event.action() instanceof Event.Invoke call) {
      String arguments = call.arguments().stream().map(this::text).collect(joining(", "));
      guarded(event.point(), "call " + call.call().name().text() + "(" + arguments + ")");
    } else {
      guarded(event.point(), "opaque " + event.statement().span().excerpt());
    }
  }

  private void add(Trace.Return exit) {
    if (exit.value() != null) {
      guarded(exit.point(), "return " + text(exit.value()));
    }
  }

  private void guarded(ProgramPoint point, String text) {
    Formula guard = Formula.and(view.formulas(point.facts().guards()));
    lines.add(new Line(point, guard.isTrue() ? text : text + "    where " + guard));
  }

  private String text(Value value) {
    Value seen = view.value(value);
    return seen instanceof Value.Scalar scalar ? scalar.term().toString() : seen.toString();
  }
}
