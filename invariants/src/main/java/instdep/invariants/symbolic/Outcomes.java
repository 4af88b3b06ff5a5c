package instdep.invariants.symbolic;

import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Symbol;
import instdep.invariants.logic.Term;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sums up what the procedures of one component of the call graph leave behind. */
final class Outcomes {
  private static final int MAX_EXACT_ATOMS = 24;
  private static final int MAX_STORES = 12;
  private static final int MAX_LINKS = 48;
  private static final int MAX_RAISED = 32;

  private final Trace trace;
  private final View view;
  private final Provenance provenance;
  private final Function<Procedure, Outcome> callees;

  Outcomes(Trace trace, Function<Procedure, Outcome> callees) {
    this.trace = trace;
    this.view = new View(trace.table());

    this.callees = callees;
    this.provenance = new Provenance(view, Trace.START, trace.events(), callees, false);
  }

  /** The outcome of a procedure, given those of all that it calls. */
  Outcome exact() {
    Procedure procedure = trace.procedure();
    List<Value> results =
        trace.returns().stream()
            .map(Trace.Return::value)
            .filter(Objects::nonNull)
            .map(view::value)
            .distinct()
            .toList();
    Value result = results.size() == 1 && survives(results.get(0)) ? results.get(0) : null;
    Term returned = null;
    if (result == null
        && (procedure.returnType().isIntegral()
            || procedure.returnType() == Type.Primitive.BOOLEAN)) {
      returned = resultSymbol(trace);
      result = new Value.Scalar(returned);
    }
    Links links = links(provenance.withThrows());
    BitSet indices = new BitSet();
    for (int i = 0; i < procedure.parameters().size(); i++) {
      indices.set(
          i,
          trace.indexVariables().contains(procedure.parameters().get(i))
              || isStored(trace.value(procedure.parameters().get(i))));
    }
    return new Outcome(
        result,
        ensures(result, returned),
        donors(),
        stores(result),
        storesOnly(),
        links,
        links.equals(Links.NONE) ? links : links(provenance),
        raised(),
        indices::get);
  }

  /** A bound that a constructor or setter keeps in a field is likely an index elsewhere. */
  private boolean isStored(Value parameter) {
    return trace.events().stream()
        .anyMatch(
            event ->
                event.action() instanceof Event.Touch touch
                    && touch.place() instanceof Place.Member
                    && parameter.equals(touch.stored()));
  }

  static Term resultSymbol(Trace trace) {
    String name = trace.procedure().name();
    return Term.of(
        trace
            .table()
            .quantity(
                name.substring(name.lastIndexOf('.') + 1) + "(...)",
                Quantity.Free.APPROXIMATE,
                trace.procedure().returnType(),
                1));
  }

  /** Whether the caller can make sense of the value. */
  private static boolean survives(Value value) {
    if (value instanceof Value.Scalar scalar) {
      return Quantity.birth(scalar.term()) == 0 && weight(scalar.term(), 0) < 40;
    }
    return ((Ref) value).isFresh() || ((Ref) value).since() == 0;
  }

  private static int weight(Term term, int depth) {
    int[] weight = {term.size()};
    term.forEachSymbol(
        symbol -> {
          for (Term operand : Quantity.of(symbol).operands()) {
            weight[0] += depth > 6 || weight[0] > 40 ? 40 : weight(operand, depth + 1);
          }
        });
    return weight[0];
  }

  private Formula ensures(@Nullable Value result, @Nullable Term returned) {
    List<List<Formula>> cases = cases(returned);
    if (cases.size() == 1 && returned == null) {
      List<Formula> known =
          cases.get(0).stream()
              .filter(fact -> fact.size() <= 4 && !fact.mentions(Relevance::readsElement))
              .toList();
      return Formula.and(known.subList(0, Math.min(known.size(), MAX_EXACT_ATOMS / 2)));
    }
    Formula exact = Formula.or(cases.stream().map(Formula::and).toList());
    if (exact.size() <= MAX_EXACT_ATOMS && (returned != null || cases.isEmpty())) {
      return exact;
    }
    if (result == null || returned == null || !trace.procedure().returnType().isIntegral()) {
      return Formula.and(
          cases.get(0).stream()
              .filter(
                  fact ->
                      fact.size() == 1 && cases.stream().allMatch(other -> other.contains(fact)))
              .toList());
    }
    List<Formula> bounds = resultCandidates(trace, returned);
    Formula always = Formula.and(Candidates.strongest(confirm(bounds, returned, Formula.TRUE)));
    Formula hypothesis = trace.hypothesis();
    return hypothesis.isTrue()
        ? always
        : Formula.and(
            always,
            Formula.or(
                hypothesis.not(),
                Formula.and(Candidates.strongest(confirm(bounds, returned, hypothesis)))));
  }

  /** The facts at each return, with the symbol bound to the value returned. */
  private List<List<Formula>> cases(@Nullable Term returned) {
    List<List<Formula>> cases = new ArrayList<>();
    for (Trace.Return exit : trace.returns()) {
      Term value =
          returned != null && exit.value() instanceof Value.Scalar scalar
              ? view.term(scalar.term())
              : null;
      List<Formula> facts =
          new ArrayList<>(
              Relevance.slice(
                  view.formulas(exit.point().facts().guards()),
                  value == null ? List.of() : List.of(value)));
      if (returned != null
          && value != null
          && (Quantity.birth(value) == 0
              || !value.mentions(
                  symbol ->
                      Quantity.of(symbol).type() != Type.Primitive.BOOLEAN && isData(symbol)))) {
        facts.add(Formula.eq(returned, value));
      }
      cases.add(facts);
    }
    return cases;
  }

  /** Whether the symbol is a loop's variable that is no index, whose arithmetic may overflow. */
  private boolean isData(Symbol symbol) {
    return trace.loops().stream()
        .flatMap(loop -> loop.variables().stream())
        .anyMatch(
            variable ->
                variable.current() instanceof Value.Scalar current
                    && current.term().asSymbol() == symbol
                    && !trace.indexVariables().contains(variable.parameter().variable()));
  }

  /** Bounds that may relate an integer result to the parameters. */
  static List<Formula> resultCandidates(Trace trace, Term returned) {
    Set<Formula> bounds = new LinkedHashSet<>();
    if (trace.procedure().returnType().isIntegral()) {
      for (Var parameter : trace.procedure().parameters()) {
        if (trace.value(parameter) instanceof Value.Scalar input
            && parameter.type().isIntegral()
            && trace.indexVariables().contains(parameter)) {
          Candidates.around(returned.minus(input.term()), bounds);
        }
      }
      if (!bounds.isEmpty()) {
        Candidates.around(returned, bounds);
      }
    }
    return List.copyOf(bounds);
  }

  /** The bounds that hold at every return, under the condition. */
  List<Formula> confirm(List<Formula> bounds, Term returned, Formula condition) {
    List<Formula> kept = bounds;
    for (List<Formula> facts : bounds.isEmpty() ? List.<List<Formula>>of() : cases(returned)) {
      facts.add(condition);
      kept = Candidates.implied(facts, kept, bound -> bound);
    }
    return kept;
  }

  Donors donors() {
    Donors donors = Donors.NONE;
    for (Trace.Return exit : trace.returns()) {
      if (exit.value() instanceof Ref returned) {
        donors = donors.union(donors(view.ref(returned), provenance));
      }
    }
    return donors;
  }

  private static Donors donors(Ref reference, Provenance history) {
    return history.of(reference).stream().map(Donors::of).reduce(Donors.NONE, Donors::union);
  }

  /** Where the references stored in each field come from, however the procedure ends. */
  Links links() {
    return links(provenance.withThrows());
  }

  Links linksOnReturn() {
    return links(provenance);
  }

  Set<Type> raised() {
    Set<Type> raised = new HashSet<>();
    for (Event event : trace.events()) {
      Type doom = event.point().doom();
      if (doom != null) {
        raised.add(doom);
      }
      if (event.action() instanceof Event.Invoke invoke) {
        invoke.targets().forEach(target -> raised.addAll(callees.apply(target).raised()));
      }
    }
    return raised.size() > MAX_RAISED ? Set.of(Type.OBJECT) : Set.copyOf(raised);
  }

  private Links links(Provenance history) {
    Set<Field> letters = new LinkedHashSet<>();
    for (Event event : history.events()) {
      if (event.action() instanceof Event.Touch touch && touch.stored() instanceof Ref) {
        letters.add(touch.place().field());
      } else if (event.action() instanceof Event.Invoke invoke) {
        for (Procedure target : invoke.targets()) {
          Links inner = history.links(event, target);
          if (inner.anything()) {
            return Links.ANY;
          }
          letters.addAll(inner.byLetter().keySet());
        }
      }
      if (event.statement() instanceof Stmt.Opaque || letters.size() > MAX_LINKS) {
        return Links.ANY;
      }
    }
    Map<Field, Donors> links = new LinkedHashMap<>();
    for (Field letter : letters) {
      Donors donors =
          history.stored(letter).stream()
              .map(stored -> donors(stored.value(), history))
              .reduce(Donors.NONE, Donors::union);
      if (!donors.equals(Donors.NONE)) {
        links.put(letter, donors);
      }
    }
    return new Links(links, false);
  }

  /** The certain stores whose places the caller can name, with their values where these last. */
  private List<Memory.Change> stores(@Nullable Value result) {
    List<Memory.Change> stores = new ArrayList<>();
    if (trace.returns().isEmpty()) {
      return stores;
    }
    Memory last =
        Memory.merge(
            trace.returns().stream().map(exit -> exit.point().memory()).toList(),
            Integer.MAX_VALUE);
    for (Memory at = last; at != Memory.ENTRY && stores.size() < MAX_STORES; at = at.previous()) {
      if (at.change() instanceof Memory.Stored stored && isNameable(view.place(stored.place()))) {
        Place place = view.place(stored.place());
        Value value = view.loader().load(place, last);
        if (stored.value() != null && survives(value)) {
          stores.add(new Memory.Stored(place, value));
        } else if (place.birth() == 0) {
          stores.add(0, new Memory.Stored(place, null));
        }
      } else if (at.change() instanceof Memory.Filled filled
          && view.place(filled.from()).birth() == 0
          && Quantity.birth(view.term(filled.to())) == 0) {
        stores.add(
            0,
            new Memory.Filled((Place.Element) view.place(filled.from()), view.term(filled.to())));
      }
    }
    // A new matrix whose rows may have been replaced must not look untouched to the caller.
    List<Value> exported = new ArrayList<>(result == null ? List.of() : List.of(result));
    stores.forEach(
        change ->
            exported.add(
                change instanceof Memory.Stored stored
                    ? Objects.requireNonNullElse(stored.value(), Ref.NULL)
                    : Ref.NULL));
    for (Value value : exported) {
      if (value instanceof Ref matrix
          && matrix.shape() instanceof Ref.Fresh fresh
          && fresh.lengths().size() > 1
          && view.loader().version(matrix, Set.of(Place.ELEMENT), last).time() > matrix.birth()) {
        stores.add(
            new Memory.Filled(new Place.Element(matrix, Term.ZERO, matrix.type()), Term.ZERO));
      }
    }
    return stores;
  }

  /** Whether the procedure changes memory only by a few stores that its caller can name. */
  private boolean storesOnly() {
    int count = 0;
    for (Trace.Return exit : trace.returns()) {
      for (Memory at = exit.point().memory(); at != Memory.ENTRY; at = at.previous()) {
        if (trace.returns().size() > 1
            || ++count > MAX_STORES
            || !(at.change() instanceof Memory.Stored stored
                && isNameable(view.place(stored.place())))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isNameable(Place place) {
    Ref base = place.base();
    return place.birth() == 0 || (place instanceof Place.Member && base != null && base.isFresh());
  }
}
