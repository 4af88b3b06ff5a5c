package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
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
final class ProcedureSummarizer {

  private final Trace trace;
  private final HeapView view;
  private final Provenance provenance;
  private final Function<Procedure, ProcedureSummary> callees;

  ProcedureSummarizer(Trace trace, Function<Procedure, ProcedureSummary> callees) {
    this.trace = trace;
    this.view = new HeapView(trace.table());

    this.callees = callees;
    this.provenance = new Provenance(view, Trace.START, trace.events(), callees, false);
  }

  /** The outcome of a procedure, given those of all that it calls. */
  ProcedureSummary exact() {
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
    StoredReferences links = links(provenance.withThrows());
    BitSet indices = new BitSet();
    for (int i = 0; i < procedure.parameters().size(); i++) {
      indices.set(
          i,
          trace.indexVariables().contains(procedure.parameters().get(i))
              || isStored(trace.value(procedure.parameters().get(i))));
    }
    return new ProcedureSummary(
        result,
        ensures(result, returned),
        referenceSources(),
        stores(result),
        storesOnly(),
        links,
        links.equals(StoredReferences.NONE) ? links : links(provenance),
        raised(),
        indices::get);
  }

  /** A bound that a constructor or setter keeps in a field is likely an index elsewhere. */
  private boolean isStored(Value parameter) {
    return trace.events().stream()
        .anyMatch(
            event ->
                event.action() instanceof Event.Touch touch
                    && touch.place() instanceof AccessPath.Member
                    && parameter.equals(touch.stored()));
  }

  static Term resultSymbol(Trace trace) {
    String name = trace.procedure().name();
    return Term.of(
        trace
            .table()
            .quantity(
                name.substring(name.lastIndexOf('.') + 1) + "(...)",
                SymbolicValue.Free.APPROXIMATE,
                trace.procedure().returnType(),
                1));
  }

  /** Whether the caller can make sense of the value. */
  private static boolean survives(Value value) {
    if (value instanceof Value.Scalar scalar) {
      return SymbolicValue.birth(scalar.term()) == 0 && weight(scalar.term(), 0) < 40;
    }
    return ((Ref) value).isFresh() || ((Ref) value).since() == 0;
  }

  private static int weight(Term term, int depth) {
    int[] weight = {term.size()};
    term.forEachSymbol(
        symbol -> {
          for (Term operand : SymbolicValue.of(symbol).operands()) {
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
              .filter(fact -> fact.size() <= 4 && !fact.mentions(ConeOfInfluence::readsElement))
              .toList();
      return Formula.and(
          known.subList(0, Math.min(known.size(), AnalysisBudgets.RESULT_ATOMS / 2)));
    }
    Formula exact = Formula.or(cases.stream().map(Formula::and).toList());
    if (exact.size() <= AnalysisBudgets.RESULT_ATOMS && (returned != null || cases.isEmpty())) {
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
    Formula always = Formula.and(Houdini.strongest(confirm(bounds, returned, Formula.TRUE)));
    Formula hypothesis = trace.hypothesis();
    return hypothesis.isTrue()
        ? always
        : Formula.and(
            always,
            Formula.or(
                hypothesis.not(),
                Formula.and(Houdini.strongest(confirm(bounds, returned, hypothesis)))));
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
              ConeOfInfluence.slice(
                  view.formulas(exit.point().facts().guards()),
                  value == null ? List.of() : List.of(value)));
      if (returned != null
          && value != null
          && (SymbolicValue.birth(value) == 0
              || !value.mentions(
                  symbol ->
                      SymbolicValue.of(symbol).type() != Type.Primitive.BOOLEAN
                          && isData(symbol)))) {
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
          Houdini.around(returned.minus(input.term()), bounds);
        }
      }
      if (!bounds.isEmpty()) {
        Houdini.around(returned, bounds);
      }
    }
    return List.copyOf(bounds);
  }

  /** The bounds that hold at every return, under the condition. */
  List<Formula> confirm(List<Formula> bounds, Term returned, Formula condition) {
    List<Formula> kept = bounds;
    for (List<Formula> facts : bounds.isEmpty() ? List.<List<Formula>>of() : cases(returned)) {
      facts.add(condition);
      kept = Houdini.implied(facts, kept, bound -> bound);
    }
    return kept;
  }

  ReferenceSources referenceSources() {
    ReferenceSources referenceSources = ReferenceSources.NONE;
    for (Trace.Return exit : trace.returns()) {
      if (exit.value() instanceof Ref returned) {
        referenceSources = referenceSources.union(referenceSources(view.ref(returned), provenance));
      }
    }
    return referenceSources;
  }

  private static ReferenceSources referenceSources(Ref reference, Provenance history) {
    return history.of(reference).stream()
        .map(ReferenceSources::of)
        .reduce(ReferenceSources.NONE, ReferenceSources::union);
  }

  /** Where the references stored in each field come from, however the procedure ends. */
  StoredReferences links() {
    return links(provenance.withThrows());
  }

  StoredReferences linksOnReturn() {
    return links(provenance);
  }

  Set<Type> raised() {
    Set<Type> raised = new HashSet<>();
    for (Event event : trace.events()) {
      Type pendingThrow = event.point().pendingThrow();
      if (pendingThrow != null) {
        raised.add(pendingThrow);
      }
      if (event.action() instanceof Event.Invoke invoke) {
        invoke.targets().forEach(target -> raised.addAll(callees.apply(target).raised()));
      }
    }
    return raised.size() > AnalysisBudgets.SUMMARY_THROWS
        ? Set.of(Type.OBJECT)
        : Set.copyOf(raised);
  }

  private StoredReferences links(Provenance history) {
    Set<Field> letters = new LinkedHashSet<>();
    for (Event event : history.events()) {
      if (event.action() instanceof Event.Touch touch && touch.stored() instanceof Ref) {
        letters.add(touch.place().field());
      } else if (event.action() instanceof Event.Invoke invoke) {
        for (Procedure target : invoke.targets()) {
          StoredReferences inner = history.links(event, target);
          if (inner.anything()) {
            return StoredReferences.ANY;
          }
          letters.addAll(inner.byLetter().keySet());
        }
      }
      if (event.statement() instanceof Stmt.Opaque
          || letters.size() > AnalysisBudgets.SUMMARY_LINKS) {
        return StoredReferences.ANY;
      }
    }
    Map<Field, ReferenceSources> links = new LinkedHashMap<>();
    for (Field letter : letters) {
      ReferenceSources referenceSources =
          history.stored(letter).stream()
              .map(stored -> referenceSources(stored.value(), history))
              .reduce(ReferenceSources.NONE, ReferenceSources::union);
      if (!referenceSources.equals(ReferenceSources.NONE)) {
        links.put(letter, referenceSources);
      }
    }
    return new StoredReferences(links, false);
  }

  /** The certain stores whose places the caller can name, with their values where these last. */
  private List<MemoryVersion.Change> stores(@Nullable Value result) {
    List<MemoryVersion.Change> stores = new ArrayList<>();
    if (trace.returns().isEmpty()) {
      return stores;
    }
    MemoryVersion last =
        MemoryVersion.merge(
            trace.returns().stream().map(exit -> exit.point().memory()).toList(),
            Integer.MAX_VALUE);
    if (storesOnly() && isExchange(last)) {
      for (MemoryVersion at = last; at != MemoryVersion.ENTRY; at = at.previous()) {
        MemoryVersion.Stored stored = (MemoryVersion.Stored) at.change();
        stores.add(
            0,
            new MemoryVersion.Stored(
                view.place(stored.place()), view.value(Objects.requireNonNull(stored.value()))));
      }
      return stores;
    }
    for (MemoryVersion at = last;
        at != MemoryVersion.ENTRY && stores.size() < AnalysisBudgets.SUMMARY_STORES;
        at = at.previous()) {
      if (at.change() instanceof MemoryVersion.Stored stored
          && isNameable(view.place(stored.place()))) {
        AccessPath place = view.place(stored.place());
        Value value = view.loader().load(place, last);
        if (stored.value() != null && survives(value)) {
          stores.add(new MemoryVersion.Stored(place, value));
        } else if (place.birth() == 0) {
          stores.add(0, new MemoryVersion.Stored(place, null));
        }
      } else if (at.change() instanceof MemoryVersion.Filled filled
          && view.place(filled.from()).birth() == 0
          && SymbolicValue.birth(view.term(filled.to())) == 0) {
        stores.add(
            0,
            new MemoryVersion.Filled(
                (AccessPath.Element) view.place(filled.from()), view.term(filled.to())));
      }
    }
    // A new matrix whose rows may have been replaced must not look untouched to the caller.
    List<Value> exported = new ArrayList<>(result == null ? List.of() : List.of(result));
    stores.forEach(
        change ->
            exported.add(
                change instanceof MemoryVersion.Stored stored
                    ? Objects.requireNonNullElse(stored.value(), Ref.NULL)
                    : Ref.NULL));
    for (Value value : exported) {
      if (value instanceof Ref matrix
          && matrix.shape() instanceof Ref.Fresh fresh
          && fresh.lengths().size() > 1
          && view.loader().version(matrix, Set.of(AccessPath.ELEMENT), last).time()
              > matrix.birth()) {
        stores.add(
            new MemoryVersion.Filled(
                new AccessPath.Element(matrix, Term.ZERO, matrix.type()), Term.ZERO));
      }
    }
    return stores;
  }

  /**
   * Whether all changes store numbers known at entry in elements, as a swap does. In their order
   * they say more than the last values do.
   */
  private boolean isExchange(MemoryVersion last) {
    for (MemoryVersion at = last; at != MemoryVersion.ENTRY; at = at.previous()) {
      if (!(at.change() instanceof MemoryVersion.Stored stored
          && stored.place() instanceof AccessPath.Element
          && stored.value() instanceof Value.Scalar value
          && survives(view.value(value)))) {
        return false;
      }
    }
    return true;
  }

  /** Whether the procedure changes memory only by a few stores that its caller can name. */
  private boolean storesOnly() {
    int count = 0;
    for (Trace.Return exit : trace.returns()) {
      for (MemoryVersion at = exit.point().memory();
          at != MemoryVersion.ENTRY;
          at = at.previous()) {
        if (trace.returns().size() > 1
            || ++count > AnalysisBudgets.SUMMARY_STORES
            || !(at.change() instanceof MemoryVersion.Stored stored
                && isNameable(view.place(stored.place())))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isNameable(AccessPath place) {
    Ref base = place.base();
    return place.birth() == 0
        || (place instanceof AccessPath.Member && base != null && base.isFresh());
  }
}
