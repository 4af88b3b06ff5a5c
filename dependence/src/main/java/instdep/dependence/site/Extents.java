package instdep.dependence.site;

import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Strand;
import instdep.dependence.footprint.Access;
import instdep.dependence.footprint.Paths;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Symbol;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Candidates;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Relevance;
import instdep.invariants.symbolic.Value;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Describes the cells that one side of a site touches: {@code a[lo..mid]}. */
final class Extents {
  private static final int MAX_SHOWN = 12;

  private final Junction junction;
  private final Map<String, Term> variables;
  private final Predicate<Symbol> inner;

  /**
   * Describes in terms of the locals at the junction, the variables, and symbols not {@code inner}.
   */
  Extents(Junction junction, Map<String, Term> variables, Predicate<Symbol> inner) {
    this.junction = junction;
    this.variables = variables;
    this.inner = inner;
  }

  /** A line for the side's writes and one for its reads. */
  List<String> lines(String side, List<Strand> strands) {
    List<String> lines = new ArrayList<>();
    for (boolean write : new boolean[] {true, false}) {
      List<String> cells = cells(strands, write);
      if (!cells.isEmpty()) {
        lines.add(
            side
                + (write ? " writes " : " reads ")
                + String.join(", ", cells)
                + (cells.size() == MAX_SHOWN ? ", ..." : ""));
      }
    }
    return lines.isEmpty() ? List.of(side + " touches no shared memory") : lines;
  }

  List<String> cells(List<Strand> strands, boolean write) {
    return strands.stream()
        .map(Strand::access)
        .filter(access -> access.write() == write && mayHappen(access))
        .limit(2 * MAX_SHOWN)
        .map(access -> text(access.place(), subscript -> range(subscript, access.condition())))
        .distinct()
        .limit(MAX_SHOWN)
        .toList();
  }

  /** An argument may rule out a branch of the callee. */
  private boolean mayHappen(Access access) {
    return Paths.subscripts(access.place()).stream()
            .noneMatch(subscript -> subscript.mentions(inner))
        || !access.condition().contains(Formula.FALSE);
  }

  /** For each array that is written, one range that holds all the side's accesses to it. */
  List<String> ranges(List<Strand> strands, boolean readsToo) {
    List<Term> arguments =
        strands.stream()
            .map(Strand::event)
            .distinct()
            .flatMap(
                event ->
                    event.action() instanceof Event.Invoke invoke
                        ? invoke.arguments().stream()
                        : Stream.empty())
            .filter(Value.Scalar.class::isInstance)
            .map(argument -> junction.view().term(((Value.Scalar) argument).term()))
            .filter(term -> !term.mentions(inner))
            .limit(4)
            .toList();
    Map<String, List<Access>> groups = new LinkedHashMap<>();
    strands.stream()
        .filter(strand -> (readsToo || strand.access().write()) && mayHappen(strand.access()))
        .forEach(
            strand ->
                groups
                    .computeIfAbsent(
                        text(strand.place(), subscript -> "?"), key -> new ArrayList<>())
                    .add(strand.access()));
    List<String> ranges = new ArrayList<>();
    for (List<Access> group : groups.values()) {
      if (group.stream().anyMatch(Access::write) && ranges.size() < 5) {
        int[] dimension = {0};
        ranges.add(
            text(group.get(0).place(), subscript -> commonRange(group, dimension[0]++, arguments)));
      }
    }
    return ranges;
  }

  private String commonRange(List<Access> group, int dimension, List<Term> arguments) {
    List<Term> subscripts =
        group.stream()
            .map(access -> Paths.subscripts(access.place()).get(dimension))
            .distinct()
            .toList();
    if (subscripts.size() <= 2
        && subscripts.stream().noneMatch(subscript -> subscript.mentions(inner))) {
      return subscripts.stream()
          .map(subscript -> range(subscript, List.of()))
          .collect(Collectors.joining(" or "));
    }
    Term cell = junction.table().exact("*", Integer.MAX_VALUE);
    Supplier<List<Formula>> known =
        () -> group.get(0).condition().stream().filter(fact -> !fact.mentions(inner)).toList();
    Set<Formula> bounds = new LinkedHashSet<>();
    for (Term argument : arguments) {
      bounds.addAll(
          List.of(
              Formula.le(argument, cell), Formula.lt(cell, argument), Formula.le(cell, argument)));
    }
    for (Access access : group) {
      Term subscript = Paths.subscripts(access.place()).get(dimension);
      bounds(subscript, access.condition(), true).forEach(low -> bounds.add(Formula.le(low, cell)));
      bounds(subscript, access.condition(), false)
          .forEach(high -> bounds.add(Formula.le(cell, high)));
    }

    List<Formula> kept = bounds.stream().limit(MAX_SHOWN * 2).toList();
    for (Access access : group) {
      List<Formula> facts = new ArrayList<>(access.condition());
      facts.add(Formula.eq(cell, Paths.subscripts(access.place()).get(dimension)));
      kept = Candidates.implied(facts, kept, bound -> bound);
    }
    List<Formula> tightest = new ArrayList<>(Candidates.strongest(kept));
    for (int i = tightest.size() - 1; i >= 0 && tightest.size() > 2; i--) {
      Formula bound = tightest.remove(i);
      if (!Relevance.implies(
          Stream.concat(tightest.stream(), known.get().stream()).toList(), bound)) {
        tightest.add(i, bound);
      }
    }
    return range(cell, tightest);
  }

  private String text(Place place, Function<Term, String> subscripts) {
    Ref base = place.base();
    if (base == null) {
      return place.toString();
    }
    String object = text(base, subscripts);
    if (place instanceof Place.Element element) {
      return object + "[" + subscripts.apply(element.index()) + "]";
    }
    return place.field().owner().isEmpty()
        ? object
        : (object.equals("this") ? "" : object + ".") + place.field().name().replace("$", "");
  }

  private String text(Ref reference, Function<Term, String> subscripts) {
    if (reference.isFresh() && junction.names().hasName(reference)) {
      return junction.names().describe(reference);
    }
    if (reference.shape() instanceof Ref.Held held) {
      return text(held.place(), subscripts);
    }
    if (reference.shape() instanceof Ref.Reach reach) {
      return text(reach.base(), subscripts)
          + reference.name().substring(reach.base().name().length());
    }
    Var variable = junction.names().variable(reference);
    return variable == null ? reference.name() : variable.name();
  }

  private String range(Term subscript, List<Formula> condition) {
    if (!subscript.mentions(inner)) {
      return text(subscript).orElse("*");
    }
    List<Term> lows = bounds(subscript, condition, true);
    List<Term> highs = bounds(subscript, condition, false);
    if (lows.isEmpty() && highs.isEmpty()) {
      return "*";
    }
    return shortest(lows) + ".." + shortest(highs);
  }

  private String shortest(List<Term> bounds) {
    // A constant is rarely the telling bound where there is another.
    return bounds.stream()
        .sorted(Comparator.comparing(Term::isConstant).thenComparing(Term::size))
        .flatMap(bound -> text(bound).stream())
        .findFirst()
        .map(bound -> bound.replace(" + ", "+").replace(" - ", "-"))
        .orElse("");
  }

  /** The term in the programmer's names; empty if it has a loop's count, which has none. */
  private Optional<String> text(Term term) {
    return Optional.of(junction.names().text(term, variables)).filter(text -> !text.contains("#"));
  }

  /** The bounds that single facts put on a subscript with at most one inner symbol. */
  private List<Term> bounds(Term subscript, List<Formula> condition, boolean lower) {
    if (!subscript.mentions(inner)) {
      return List.of(subscript);
    }
    List<Term> bounds = new ArrayList<>();
    List<Formula> facts = new ArrayList<>(condition);
    subscript.forEachSymbol(symbol -> facts.add(Quantity.of(symbol).axiom()));
    for (Formula fact : facts) {
      if (fact instanceof Formula.Atom atom && atom.relation() == Formula.Relation.NON_NEGATIVE) {
        Term bound = subscript.plusMultiple(atom.term(), lower ? -1 : 1);
        if (!bound.mentions(inner)) {
          bounds.add(bound);
        }
      }
    }
    return bounds;
  }
}
