package instdep.dependence.region;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.Locations;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoopSummary;
import instdep.dependence.context.ForkContext;
import instdep.dependence.summary.Origin;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.CallGraph;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The statements that one side of a region may run, with their order and the flow of values among
 * them. Footprints have neither, and leave out the objects that the side makes for itself. Each
 * answer errs towards more statements.
 */
final class SideCode {
  private final ForkContext context;
  private final Heap heap;
  private final List<Event> events;

  /** The statements of the region's procedure and of all that the side may call, in order. */
  private final Map<Procedure, List<Stmt>> code = new LinkedHashMap<>();

  SideCode(ForkContext context, List<Event> events) {
    this.context = context;
    this.heap = context.analyses().heap();
    this.events = events;
    Stream.concat(
            Stream.of(context.trace().procedure()),
            callees(events.stream().map(Event::statement)).stream())
        .distinct()
        .forEach(procedure -> code.put(procedure, flat(procedure.body())));
  }

  static Set<Stmt> setOf(Stream<? extends Stmt> statements) {
    Set<Stmt> set = Collections.newSetFromMap(new IdentityHashMap<>());
    statements.forEach(set::add);
    return set;
  }

  private static List<Stmt> flat(List<Stmt> body) {
    List<Stmt> all = new ArrayList<>();
    Stmt.walk(body, all::add);
    return all;
  }

  private Stream<Procedure> targets(Stmt statement) {
    return statement instanceof Stmt.Call call && CallGraph.isOrdinary(call)
        ? heap.targets(call).stream()
        : Stream.empty();
  }

  private List<Procedure> callees(Stream<? extends Stmt> statements) {
    return heap
        .calls()
        .reachedFrom(statements.flatMap(this::targets).toList(), CallGraph::isOrdinary)
        .stream()
        .sorted(Comparator.comparing(Procedure::name))
        .toList();
  }

  /** A statement, and an event of the side that leads to it. */
  record Reached(Origin origin, Event event) {}

  /** The statements of the side that pass the test. */
  List<Reached> select(Predicate<Stmt> test) {
    List<Reached> found = new ArrayList<>();
    for (Event event : events) {
      if (test.test(event.statement())) {
        found.add(new Reached(new Origin(context.trace().procedure(), event.statement()), event));
      }
      for (Procedure callee : callees(Stream.of(event.statement()))) {
        Objects.requireNonNull(code.get(callee)).stream()
            .filter(test)
            .forEach(statement -> found.add(new Reached(new Origin(callee, statement), event)));
      }
    }
    return found;
  }

  /** What the side may run after one of the statements. */
  Set<Stmt> after(Set<Stmt> starts) {
    List<Procedure> callees = callees(events.stream().map(Event::statement));
    Set<Procedure> leading = new HashSet<>();
    Predicate<Stmt> leads =
        statement -> starts.contains(statement) || targets(statement).anyMatch(leading::contains);
    for (int known = -1; known < leading.size(); ) {
      known = leading.size();
      for (Procedure callee : callees) {
        if (Objects.requireNonNull(code.get(callee)).stream().anyMatch(leads)) {
          leading.add(callee);
        }
      }
    }
    List<Stmt> later = new ArrayList<>();
    leading.forEach(each -> later.addAll(following(each, leads)));
    for (Event start : events) {
      if (leads.test(start.statement())) {
        events.stream()
            .filter(
                event ->
                    (event.time() > start.time()
                            && !isOneCall(start.statement(), event.statement()))
                        || repeats(start, event))
            .forEach(event -> later.add(event.statement()));
      }
    }
    return setOf(heap.calls().reachedCode(later).stream());
  }

  /** Whether a loop within the side holds both events. */
  private boolean repeats(Event a, Event b) {
    for (LoopSummary loop : a.point().loops()) {
      if (loop.contains(b.time())
          && !isOneCall(a.statement(), loop.loop())
          && loop.loop() != context.statement()
          && !context.point().loops().contains(loop)) {
        return true;
      }
    }
    return false;
  }

  /** The leaves after the first statement that passes the test, and in a loop with such a one. */
  private List<Stmt> following(Procedure procedure, Predicate<Stmt> test) {
    List<Stmt> later = new ArrayList<>();
    List<Stmt> passed = new ArrayList<>();
    for (Stmt statement : Objects.requireNonNull(code.get(procedure))) {
      if (statement instanceof Stmt.Leaf
          && passed.stream().anyMatch(start -> !isOneCall(start, statement))) {
        later.add(statement);
      }
      if (test.test(statement)
          || (statement instanceof Stmt.Loop loop
              && flat(loop.body()).stream()
                  .anyMatch(start -> test.test(start) && !isOneCall(start, loop)))) {
        passed.add(statement);
      }
    }
    return later;
  }

  /** The steps of a library call have no order; it stores what a callback gives once that ends. */
  private static boolean isOneCall(Stmt store, Stmt other) {
    return store instanceof Stmt.Store && store.span().equals(other.span());
  }

  /** What may run only because of a test on the value of one of the loads. */
  Set<Stmt> steeredBy(Set<Stmt> loads) {
    // What a library call returns depends on what it reads.
    Set<Span> calls = loads.stream().map(Stmt::span).collect(Collectors.toSet());
    Set<Var> derived =
        derivedFrom(
            setOf(
                code.values().stream()
                    .flatMap(List::stream)
                    .filter(statement -> calls.contains(statement.span()))),
            value -> true);
    Predicate<Stmt> steers =
        statement -> statement instanceof Stmt.If test && uses(test.condition(), derived);
    return setOf(
        heap
            .calls()
            .reachedCode(
                code.keySet().stream().flatMap(each -> following(each, steers).stream()).toList())
            .stream());
  }

  /** What the library calls at the spans may call back. */
  Set<Stmt> calledBackAt(Set<Span> spans) {
    List<Stmt> callbacks =
        code.values().stream()
            .flatMap(List::stream)
            .filter(statement -> statement instanceof Stmt.Call && spans.contains(statement.span()))
            .toList();
    return setOf(heap.calls().reachedCode(callbacks).stream());
  }

  /** The references that the loads may give, and those that are loaded through them. */
  Set<Var> obtainedBy(Set<Stmt> loads) {
    return derivedFrom(loads, value -> value.type().isReference());
  }

  static boolean uses(Expr value, Set<Var> variables) {
    return value instanceof Var variable
        ? variables.contains(variable)
        : value.operands().stream().anyMatch(operand -> uses(operand, variables));
  }

  private Set<Var> derivedFrom(Set<Stmt> loads, Predicate<Var> counts) {
    Set<Var> derived = new HashSet<>();
    Set<Procedure> returning = new HashSet<>();
    Set<Stmt> stores = setOf(Stream.empty());
    Map<Procedure, DefUse> chains = new LinkedHashMap<>();
    code.keySet().forEach(procedure -> chains.put(procedure, DefUse.of(procedure)));
    for (int known = -1; known < derived.size() + returning.size() + stores.size(); ) {
      known = derived.size() + returning.size() + stores.size();
      chains.forEach(
          (procedure, defUse) -> {
            for (Stmt statement : Objects.requireNonNull(code.get(procedure))) {
              List<Var> next = new ArrayList<>();
              for (Var bound : bound(statement)) {
                if (loads.contains(statement)
                    || defUse.copies(bound).stream().anyMatch(copy -> uses(copy.value(), derived))
                    || targets(statement).anyMatch(returning::contains)
                    || (statement instanceof Stmt.NewArray made
                        && made.elements().stream().anyMatch(value -> uses(value, derived)))
                    || (statement instanceof Stmt.Load load && yields(load, derived, stores))) {
                  next.add(bound);
                }
              }
              List<Expr> operands = statement.operands();
              for (int i = 0; i < operands.size(); i++) {
                int at = i;
                if (!uses(operands.get(at), derived)) {
                  continue;
                }
                targets(statement).forEach(target -> next.add(target.parameters().get(at)));
                if (statement instanceof Stmt.Return) {
                  returning.add(procedure);
                } else if (statement instanceof Stmt.Store && at == operands.size() - 1) {
                  stores.add(statement);
                }
              }
              next.stream().filter(counts).forEach(derived::add);
            }
          });
    }
    return derived;
  }

  private static List<Var> bound(Stmt statement) {
    if (statement instanceof Stmt.Leaf leaf) {
      return Stream.ofNullable(leaf.result()).toList();
    } else if (statement instanceof Stmt.Loop loop) {
      return loop.parameters().stream().map(Stmt.Loop.Parameter::variable).toList();
    } else if (statement instanceof Stmt.Try attempt) {
      return attempt.merges().stream().map(Stmt.Try.Merge::variable).toList();
    }
    return statement instanceof Stmt.Block block ? block.results() : List.of();
  }

  private boolean yields(Stmt.Load load, Set<Var> derived, Collection<Stmt> stores) {
    return isThrough(load.location(), derived)
        || stores.stream()
            .anyMatch(store -> mayMeet(heap, ((Stmt.Store) store).location(), load.location()));
  }

  /** Whether the location is in an object that one of the variables refers to. */
  static boolean isThrough(Location location, Set<Var> variables) {
    return !location.operands().isEmpty() && uses(location.operands().get(0), variables);
  }

  /** Whether two locations may be one cell, going by fields and points-to sets alone. */
  static boolean mayMeet(Heap heap, Location a, Location b) {
    Field field = Locations.field(a);
    return Objects.equals(field, Locations.field(b))
        && (a instanceof Location.Static
            || heap.mayAlias(
                heap.pointsToSet(a.operands().get(0)), heap.pointsToSet(b.operands().get(0))));
  }
}
