package instdep.tracer.check;

import instdep.api.Invariant;
import instdep.api.Invariant.Position;
import instdep.model.Span;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Evaluates each reported invariant whenever the run gets to its place. */
final class InvariantCheck implements Observer {
  /**
   * A fact on contents costs as much as its arrays are long, and is tested until it has read so
   * many cells.
   */
  private static final int CELLS = 200_000;

  private record Place(Position position, ProbePoint point) {}

  /** What an open activation has to remember. */
  private static final class Frame {
    final Map<String, long[]> initialCells = new HashMap<>(2);

    /** The assertions that were false, and that only an abrupt end can excuse. */
    final Map<Assertion, String> doubts = new LinkedHashMap<>(2);

    @Nullable ProbePoint lastLoop;
    boolean threw;
  }

  private final List<Assertion> assertions;
  private final Ledger ledger;
  private final Map<Place, List<Assertion>> byPlace = new HashMap<>();
  private final Map<RunNode, Frame> frames = new HashMap<>();
  private final IdentityHashMap<Assertion, Long> cellsRead = new IdentityHashMap<>();
  private final Set<Assertion> tested = Collections.newSetFromMap(new IdentityHashMap<>());

  InvariantCheck(List<Assertion> assertions, Ledger ledger) {
    this.assertions = assertions;
    this.ledger = ledger;
  }

  int tested() {
    return tested.size();
  }

  private List<Assertion> at(Position position, ProbePoint point) {
    return byPlace.computeIfAbsent(
        new Place(position, point),
        unused ->
            assertions.stream().filter(a -> a.position() == position && isAt(a, point)).toList());
  }

  private static boolean isAt(Assertion assertion, ProbePoint point) {
    Span span = assertion.span();
    return Positions.overlap(span, point.span())
        && switch (assertion.position()) {
          case ENTRY, RETURN ->
              span.end() == point.span().end()
                  && (point.isLambda()
                      ? span.start() == point.span().start()
                      : !point.name().isEmpty());
          case ASSIGNMENT ->
              span.equals(point.span())
                  || (point.isDeclaration()
                      && point.span().contains(span)
                      && span.end() >= point.span().end() - 1
                      && span.text().split("\\W", 2)[0].equals(point.name()));
          case BEFORE ->
              span.start() == point.span().start()
                  || (assertion.contents() != null
                      && isSimple(point.span())
                      && point.span().contains(span));
          case LOOP_HEAD, LOOP_BODY, AFTER_LOOP -> span.start() == point.span().start();
        };
  }

  private static boolean isSimple(Span statement) {
    return statement.text().indexOf(';') == statement.text().length() - 1
        && !statement.text().matches("(?s)(if|for|while)\\b.*");
  }

  @Override
  public void reached(ProbePoint point, RunNode scope) {
    if (point.kind() != ProbePoint.Kind.STATEMENT) {
      return;
    }
    Frame frame = frames.get(scope.activation());
    if (frame == null) {
      frame = enter(scope.activation(), point);
    }
    ProbePoint loop = frame.lastLoop;
    frame.lastLoop = null;
    // Only the statement right after a loop shows that it was left neither by a jump nor a throw.
    if (loop != null
        && loop.span().end() <= point.span().start()
        && loop.span().file().text().substring(loop.span().end(), point.span().start()).isBlank()) {
      test(Position.AFTER_LOOP, loop, scope, end(loop.span()));
    }
    test(Position.BEFORE, point, scope, point.span());
  }

  private static Span end(Span span) {
    return new Span(span.file(), span.end(), span.end());
  }

  private Frame enter(RunNode activation, ProbePoint firstStatement) {
    Frame frame = new Frame();
    frames.put(activation, frame);
    for (Assertion assertion : at(Position.RETURN, activation.point())) {
      // Only a fact on one array alone speaks of the cells that it started with.
      if (assertion.contents() != null && assertion.contents().variables().size() == 1) {
        String name = assertion.contents().variables().get(0);
        RunNode.Local parameter = activation.local(name);
        if (parameter != null) {
          cells(parameter.value(), assertion)
              .ifPresent(cells -> frame.initialCells.put(name, cells));
        }
      }
    }
    test(Position.ENTRY, activation.point(), activation, firstStatement.span());
    return frame;
  }

  @Override
  public void startsIteration(RunNode iteration) {
    test(Position.LOOP_HEAD, iteration.point(), iteration, end(iteration.point().span()));
  }

  @Override
  public void startsBody(RunNode iteration) {
    test(Position.LOOP_BODY, iteration.point(), iteration, end(iteration.point().span()));
  }

  @Override
  public void assigned(ProbePoint assignment, RunNode scope) {
    test(Position.ASSIGNMENT, assignment, scope, assignment.span());
  }

  @Override
  public void threw(RunNode activation) {
    frames.computeIfAbsent(activation, unused -> new Frame()).threw = true;
  }

  @Override
  public void closed(RunNode scope) {
    Frame frame = frames.get(scope.activation());
    if (frame != null && scope.kind() == RunNode.Kind.LOOP) {
      frame.lastLoop = scope.point();
    } else if (frame != null && scope.kind() == RunNode.Kind.ACTIVATION) {
      if (!frame.threw) {
        test(Position.RETURN, scope.point(), scope, end(scope.point().span()));
        frame.doubts.forEach(this::refute);
      }
      frames.remove(scope);
    }
  }

  private void test(Position position, ProbePoint point, RunNode scope, Span place) {
    for (Assertion assertion : at(position, point)) {
      Frame frame = frames.computeIfAbsent(scope.activation(), unused -> new Frame());
      Evaluator evaluator = new Evaluator(scope, place, false);
      if (isFalse(assertion, evaluator, frame)) {
        if (assertion.always()) {
          refute(assertion, evaluator.describeLocals());
        } else {
          frame.doubts.putIfAbsent(assertion, evaluator.describeLocals());
        }
      }
    }
  }

  /** An assertion on a value that the probes do not show is not tested. */
  private boolean isFalse(Assertion assertion, Evaluator evaluator, Frame frame) {
    try {
      Invariant contents = assertion.contents();
      boolean holds =
          contents == null
              ? evaluator.holds(assertion.condition())
              : contents.holdsFor(new Values(evaluator, frame, array -> cells(array, assertion)));
      tested.add(assertion);
      return !holds;
    } catch (Evaluator.UnknownValue e) {
      return false;
    } catch (Evaluator.Undefined e) {
      return true;
    }
  }

  private void refute(Assertion assertion, String values) {
    String position = assertion.position().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    ledger.refute(
        Report.Claim.INVARIANT,
        assertion,
        assertion.span(),
        () ->
            "the invariant `"
                + assertion.text()
                + "` ("
                + position
                + ") was false"
                + (values.isEmpty() ? "" : ", with " + values));
  }

  private Optional<long[]> cells(@Nullable Object array, Assertion reader) {
    List<?> cells = array == null ? List.of() : Reflection.elements(array);
    return cellsRead.merge(reader, (long) cells.size(), Long::sum) > CELLS
        ? Optional.empty()
        : Optional.of(cells.stream().mapToLong(Evaluator::number).toArray());
  }

  private record Values(
      Evaluator evaluator, Frame frame, Function<@Nullable Object, Optional<long[]>> reader)
      implements Invariant.Values {
    @Override
    public long integer(String variable) {
      return evaluator.integer(variable);
    }

    @Override
    public int length(String array) {
      Object value = evaluator.value(array);
      return value == null ? 0 : Reflection.elements(value).size();
    }

    @Override
    public long[] cells(String array) {
      return reader
          .apply(evaluator.value(array))
          .orElseThrow(() -> new Evaluator.UnknownValue(array));
    }

    @Override
    public long[] initialCells(String parameter) {
      return Optional.ofNullable(frame.initialCells.get(parameter))
          .orElseThrow(() -> new Evaluator.UnknownValue(parameter));
    }
  }
}
