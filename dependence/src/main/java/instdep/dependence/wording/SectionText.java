package instdep.dependence.wording;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Houdini;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.ReferencePaths;
import instdep.model.Field;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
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
public final class SectionText {
  private static final int MAX_SHOWN = 12;

  private final ForkContext forkContext;
  private final Map<String, Term> variables;
  private final Predicate<Symbol> inner;
  private final Map<Term, Optional<String>> texts = new HashMap<>();

  /**
   * Describes in terms of the locals at the fork point, the variables, and symbols not {@code
   * inner}.
   */
  public SectionText(
      ForkContext forkContext, Map<String, Term> variables, Predicate<Symbol> inner) {
    this.forkContext = forkContext;
    this.variables = variables;
    this.inner = inner;
  }

  /** A line for the side's writes and one for its reads. */
  public List<String> lines(String side, List<AccessInstance> accessInstances) {
    List<String> lines = new ArrayList<>();
    for (boolean write : new boolean[] {true, false}) {
      List<String> cells = cells(accessInstances, write);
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

  List<String> cells(List<AccessInstance> accessInstances, boolean write) {
    Map<String, List<MergedRanges.Piece>> groups = new LinkedHashMap<>();
    accessInstances.stream()
        .map(AccessInstance::access)
        .filter(access -> access.write() == write && mayHappen(access))
        .limit(2 * MAX_SHOWN)
        .forEach(
            access -> {
              String text = text(access.place(), subscript -> range(subscript, access.condition()));
              Optional<MergedRanges.Piece> piece = piece(access);
              String key = piece.isPresent() ? text.substring(0, arrayLength(text, access)) : text;
              piece.ifPresentOrElse(
                  own -> groups.computeIfAbsent(key + "[", unused -> new ArrayList<>()).add(own),
                  () -> groups.putIfAbsent(key, List.of()));
            });
    List<String> cells = new ArrayList<>();
    groups.forEach(
        (start, pieces) -> {
          if (pieces.isEmpty()) {
            cells.add(start);
          }
          for (MergedRanges.Interval interval : MergedRanges.of(pieces)) {
            cells.add(
                start
                    + (interval.isSingle()
                        ? range(interval.low(), List.of())
                        : shortest(List.of(interval.low()))
                            + ".."
                            + shortest(List.of(interval.high())))
                    + "]");
          }
        });
    return cells.stream().distinct().limit(MAX_SHOWN).toList();
  }

  /** How much of an element's text names its array. */
  private int arrayLength(String text, Access access) {
    Term subscript = ((AccessPath.Element) access.place()).index();
    return text.length() - range(subscript, access.condition()).length() - "[]".length();
  }

  /** The last subscript of an element, if both its bounds can be named. */
  private Optional<MergedRanges.Piece> piece(Access access) {
    if (!(access.place() instanceof AccessPath.Element element)) {
      return Optional.empty();
    }
    Term subscript = element.index();
    return telling(bounds(subscript, access.condition(), true))
        .flatMap(
            low ->
                telling(bounds(subscript, access.condition(), false))
                    .map(high -> new MergedRanges.Piece(subscript, access.condition(), low, high)));
  }

  /** An argument may rule out a branch of the callee. */
  private boolean mayHappen(Access access) {
    return ReferencePaths.subscripts(access.place()).stream()
            .noneMatch(subscript -> subscript.mentions(inner))
        || !access.condition().contains(Formula.FALSE);
  }

  /** For each array that is written, one range that holds all the side's accesses to it. */
  public List<String> ranges(List<AccessInstance> accessInstances, boolean readsToo) {
    Set<Field> written = new HashSet<>();
    for (AccessInstance accessInstance : accessInstances) {
      if (accessInstance.access().write()) {
        written.add(accessInstance.place().field());
      }
    }
    if (written.isEmpty()) {
      return List.of();
    }
    List<Term> arguments =
        accessInstances.stream()
            .map(AccessInstance::event)
            .distinct()
            .flatMap(
                event ->
                    event.action() instanceof Event.Invoke invoke
                        ? invoke.arguments().stream()
                        : Stream.empty())
            .filter(Value.Scalar.class::isInstance)
            .map(argument -> forkContext.view().term(((Value.Scalar) argument).term()))
            .filter(term -> !term.mentions(inner))
            .limit(4)
            .toList();
    Map<String, List<Access>> groups = new LinkedHashMap<>();
    accessInstances.stream()
        .filter(
            accessInstance ->
                (readsToo || accessInstance.access().write())
                    && written.contains(accessInstance.place().field())
                    && mayHappen(accessInstance.access()))
        .forEach(
            accessInstance ->
                groups
                    .computeIfAbsent(
                        text(accessInstance.place(), subscript -> "?"), key -> new ArrayList<>())
                    .add(accessInstance.access()));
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
            .map(access -> ReferencePaths.subscripts(access.place()).get(dimension))
            .distinct()
            .toList();
    if (subscripts.size() <= 2
        && subscripts.stream().noneMatch(subscript -> subscript.mentions(inner))) {
      return subscripts.stream()
          .map(subscript -> range(subscript, List.of()))
          .collect(Collectors.joining(" or "));
    }
    Term cell = forkContext.table().exact("*", Integer.MAX_VALUE);
    Supplier<List<Formula>> known =
        () -> group.get(0).condition().stream().filter(fact -> !fact.mentions(inner)).toList();
    Set<Formula> bounds = new LinkedHashSet<>();
    for (Term argument : arguments) {
      bounds.addAll(
          List.of(
              Formula.le(argument, cell), Formula.lt(cell, argument), Formula.le(cell, argument)));
    }
    for (Access access : group) {
      Term subscript = ReferencePaths.subscripts(access.place()).get(dimension);
      bounds(subscript, access.condition(), true).forEach(low -> bounds.add(Formula.le(low, cell)));
      bounds(subscript, access.condition(), false)
          .forEach(high -> bounds.add(Formula.le(cell, high)));
    }

    List<Formula> kept = bounds.stream().limit(MAX_SHOWN * 2).toList();
    for (Access access : group) {
      List<Formula> facts = new ArrayList<>(access.condition());
      facts.add(Formula.eq(cell, ReferencePaths.subscripts(access.place()).get(dimension)));
      kept = Houdini.implied(facts, kept, bound -> bound);
    }
    List<Formula> tightest = new ArrayList<>(Houdini.strongest(kept));
    for (int i = tightest.size() - 1; i >= 0 && tightest.size() > 2; i--) {
      Formula bound = tightest.remove(i);
      if (!ConeOfInfluence.implies(
          Stream.concat(tightest.stream(), known.get().stream()).toList(), bound)) {
        tightest.add(i, bound);
      }
    }
    return range(cell, tightest);
  }

  private String text(AccessPath place, Function<Term, String> subscripts) {
    Ref base = place.base();
    if (base == null) {
      return place.toString();
    }
    String object = text(base, subscripts);
    if (place instanceof AccessPath.Element element) {
      return object + "[" + subscripts.apply(element.index()) + "]";
    }
    return place.field().owner().isEmpty()
        ? object
        : (object.equals("this") ? "" : object + ".") + place.field().name().replace("$", "");
  }

  private String text(Ref reference, Function<Term, String> subscripts) {
    if (reference.isFresh() && forkContext.names().hasName(reference)) {
      return forkContext.names().describe(reference);
    }
    if (reference.shape() instanceof Ref.Held held) {
      return text(held.place(), subscripts);
    }
    if (reference.shape() instanceof Ref.Reach reach) {
      return text(reach.base(), subscripts)
          + reference.name().substring(reach.base().name().length());
    }
    Var variable = forkContext.names().variable(reference);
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
    return telling(bounds)
        .flatMap(this::text)
        .map(bound -> bound.replace(" + ", "+").replace(" - ", "-"))
        .orElse("");
  }

  private Optional<Term> telling(List<Term> bounds) {
    // A constant is rarely the telling bound where there is another.
    return bounds.stream()
        .sorted(Comparator.comparing(Term::isConstant).thenComparing(Term::size))
        .filter(bound -> text(bound).isPresent())
        .findFirst();
  }

  /** The term in the programmer's names; empty if it has a loop's count, which has none. */
  private Optional<String> text(Term term) {
    Optional<String> known = texts.get(term);
    if (known == null) {
      known =
          Optional.of(forkContext.names().text(term, variables))
              .filter(text -> !text.contains("#"));
      texts.put(term, known);
    }
    return known;
  }

  /** The bounds that single facts put on a subscript with at most one inner symbol. */
  private List<Term> bounds(Term subscript, List<Formula> condition, boolean lower) {
    if (!subscript.mentions(inner)) {
      return List.of(subscript);
    }
    List<Term> bounds = new ArrayList<>();
    List<Formula> facts = new ArrayList<>(condition);
    subscript.forEachSymbol(symbol -> facts.add(SymbolicValue.of(symbol).axiom()));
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
