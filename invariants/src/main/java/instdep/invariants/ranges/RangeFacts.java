package instdep.invariants.ranges;

import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Machine;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.ReportPoint;
import instdep.invariants.flow.Slot;
import instdep.invariants.pointers.Pointers;
import instdep.invariants.ranges.RangeReport.Fact;
import instdep.invariants.ranges.RangeReport.Topic;
import instdep.model.Type;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts the state at one point into words. */
final class RangeFacts {
  private static final Pattern LARGE = Pattern.compile("-?\\b\\d{10,}\\b");

  private final ReportPoint point;
  private final RangeState state;
  private final boolean always;
  private final Machine machine;
  private final List<Fact> facts = new ArrayList<>();

  /** A number that the source can name, and the test under which it has no value. */
  private record Quantity(
      ReportPoint.Variable variable, String name, Operand operand, String unless) {}

  private RangeFacts(ReportPoint point, RangeState state, boolean always, Machine machine) {
    this.point = point;
    this.state = state;
    this.always = always;
    this.machine = machine;
  }

  /** The facts of all runs, then what more holds in the activations that return. */
  static List<Fact> at(
      ReportPoint point, Passes passes, Passes.Returning returning, Machine machine) {
    RangeFacts all = new RangeFacts(point, passes.always.get(point.node()), true, machine);
    if (all.state.isBottom()) {
      return List.of();
    }
    all.describe();
    all.separations(passes.semantics.pointers());
    RangeFacts normal = new RangeFacts(point, returning.states().get(point.node()), false, machine);
    if (!normal.state.isBottom() && !returning.abrupt().get(point.node())) {
      normal.describe();
    }
    Set<String> said = all.facts.stream().map(Fact::text).collect(Collectors.toSet());
    return Stream.concat(
            all.facts.stream(), normal.facts.stream().filter(fact -> !said.contains(fact.text())))
        .toList();
  }

  private void describe() {
    List<Quantity> quantities = new ArrayList<>();
    for (ReportPoint.Variable variable : point.variables()) {
      Operand value = variable.binding().value();
      Operand length = variable.binding().length();
      if (value == null || state.range(value).isEmpty()) {
        continue;
      }
      Interval range = state.range(value);
      if (variable.type().isIntegral()) {
        quantities.add(new Quantity(variable, variable.name(), value, ""));
      } else if (variable.isSubject()
          && range.isSingle()
          && variable.type() != Type.Special.UNRESOLVED) {
        boolean one = range.equals(Interval.ONE);
        boolean reference = variable.type().isReference();
        String text =
            reference
                ? variable.name() + (one ? " != null" : " == null")
                : (one ? "" : "!") + variable.name();
        add(
            reference ? Topic.NULLNESS : Topic.RANGE,
            List.of(new Quantity(variable, variable.name(), value, "")),
            text,
            text);
      }
      if (length != null && range.contains(Interval.ONE)) {
        quantities.add(
            new Quantity(
                variable,
                variable.name() + ".length",
                length,
                range.isSingle() ? "" : variable.name() + " == null || "));
      }
    }
    quantities.stream().filter(quantity -> quantity.variable.isSubject()).forEach(this::range);
    for (int i = 0; i < quantities.size(); i++) {
      for (Quantity other : quantities.subList(i + 1, quantities.size())) {
        relation(quantities.get(i), other);
      }
    }
  }

  private void range(Quantity quantity) {
    Interval range = state.range(quantity.operand);
    Type type = quantity.variable.type();
    Interval limits = type.isIntegral() ? machine.range(type) : machine.lengths();
    if (!machine.strict()) {
      // That a counter stays a step short of the limit is true but dull, unless overflow is an
      // error.
      Interval dull = Interval.of(-2, 2);
      boolean low =
          limits.low().signum() < 0
              && dull.contains(Interval.of(range.low().subtract(limits.low())));
      limits =
          new Interval(
              low ? range.low() : limits.low(),
              dull.contains(Interval.of(range.high().subtract(limits.high())))
                  ? range.high()
                  : limits.high());
    }
    String name = quantity.name;
    String lower = name + " >= " + range.low();
    String upper = name + " <= " + range.high();
    boolean hasLower = range.low().compareTo(limits.low()) > 0;
    boolean hasUpper = range.high().compareTo(limits.high()) < 0;
    if (range.isSingle()) {
      add(Topic.RANGE, List.of(quantity), name + " == " + range.low(), name + " == " + range.low());
    } else if (hasLower && hasUpper) {
      add(Topic.RANGE, List.of(quantity), range.low() + " <= " + upper, lower + " && " + upper);
    } else if (hasLower || hasUpper) {
      add(Topic.RANGE, List.of(quantity), hasLower ? lower : upper, hasLower ? lower : upper);
    }
  }

  /** The bounds of a difference that the two ranges do not imply. */
  private void relation(Quantity a, Quantity b) {
    if (!(a.variable.isSubject() || b.variable.isSubject())
        || !(a.operand instanceof Slot x)
        || !(b.operand instanceof Slot y)
        || state.get(x).mayBeUnset()
        || state.get(y).mayBeUnset()) {
      return;
    }
    Interval evident = state.range(x).minus(state.range(y));
    Interval known = state.differences().between(x, y).meet(evident);
    List<String> texts = new ArrayList<>();
    if (known.isSingle() && !evident.isSingle()) {
      texts.add(a.name + " == " + sum(b.name, known.low()));
    } else {
      if (!known.low().equals(evident.low())) {
        texts.add(
            known.low().equals(BigInteger.ONE)
                ? a.name + " > " + b.name
                : a.name + " >= " + sum(b.name, known.low()));
      }
      if (!known.high().equals(evident.high())) {
        texts.add(
            known.high().equals(BigInteger.ONE.negate())
                ? a.name + " < " + b.name
                : a.name + " <= " + sum(b.name, known.high()));
      }
    }
    texts.forEach(text -> add(Topic.RELATION, List.of(a, b), text, text));
  }

  private static String sum(String name, BigInteger offset) {
    return offset.signum() == 0
        ? name
        : name + (offset.signum() > 0 ? " + " : " - ") + offset.abs();
  }

  private void separations(Pointers pointers) {
    List<ReportPoint.Variable> variables =
        point.kind() == ReportPoint.Kind.LOOP_HEAD || point.kind() == ReportPoint.Kind.RETURN
            ? point.variables()
            : List.of();
    for (int i = 0; i < variables.size(); i++) {
      ReportPoint.Variable a = variables.get(i);
      for (ReportPoint.Variable b : variables.subList(i + 1, variables.size())) {
        if ((a.isSubject() || b.isSubject())
            && a.binding().value() instanceof Slot x
            && b.binding().value() instanceof Slot y
            && pointers.areSeparate(point.node(), x, y)) {
          facts.add(
              new Fact(
                  point.kind(),
                  point.span(),
                  Topic.SEPARATION,
                  List.of(a.name(), b.name()),
                  a.name() + " and " + b.name() + " reach no common object",
                  null,
                  always));
        }
      }
    }
  }

  /** Java with the suffix that a literal beyond {@code int} needs. */
  private static String withLongs(String java) {
    return LARGE
        .matcher(java)
        .replaceAll(
            number -> new BigInteger(number.group()).bitLength() < Integer.SIZE ? "$0" : "$0L");
  }

  private void add(Topic topic, List<Quantity> quantities, String text, String bare) {
    String condition = withLongs(bare);
    boolean unset =
        quantities.stream()
            .anyMatch(
                quantity ->
                    state
                        .get(Objects.requireNonNull(quantity.variable.binding().value()))
                        .mayBeUnset());
    String guards = quantities.stream().map(Quantity::unless).collect(Collectors.joining());
    facts.add(
        new Fact(
            point.kind(),
            point.span(),
            topic,
            quantities.stream().map(quantity -> quantity.variable.name()).toList(),
            unset ? text + " if assigned" : text,
            unset ? null : guards + condition,
            always));
  }
}
