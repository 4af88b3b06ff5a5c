package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The values that feed subscripts, array lengths, loop bounds and recursion arguments, in one
 * procedure and its near callees. Arithmetic on them is taken not to overflow. An array variable is
 * among them if its elements are.
 */
final class Indexing {
  /** How many calls deep the analysis looks. */
  static final int MAX_DEPTH = 4;

  private static final int MAX_PROCEDURES = 200;

  private final Heap heap;

  /** From a variable, a field or a procedure's result to those that it is computed from. */
  private final Map<Object, List<Object>> sources = new HashMap<>();

  private final Deque<Object> pending = new ArrayDeque<>();
  private final Set<Object> feeding = new HashSet<>();
  private final Map<Procedure, Integer> depths = new HashMap<>();
  private final Deque<Procedure> unscanned = new ArrayDeque<>();

  Indexing(Procedure root, Heap heap) {
    this.heap = heap;
    depths.put(root, 0);
    unscanned.add(root);
    while (!unscanned.isEmpty()) {
      Procedure procedure = unscanned.remove();
      Map<Integer, Stmt.Block> blocks = new HashMap<>();
      Stmt.walk(procedure.body(), statement -> scan(procedure, statement, blocks));
    }
    while (!pending.isEmpty()) {
      Object value = pending.remove();
      if (feeding.add(value)) {
        pending.addAll(sources.getOrDefault(value, List.of()));
      }
    }
  }

  /** Whether a variable, a field or a procedure's result is such a value. */
  boolean feeds(Object value) {
    return feeding.contains(value);
  }

  boolean feedsThrough(Expr container) {
    return variables(container).stream().anyMatch(feeding::contains);
  }

  /** Whether a loop's test compares one of its variables, and not just what it finds in memory. */
  static boolean isBound(Stmt.If test, Stmt.Loop loop) {
    List<Var> compared = variables(test.condition());
    return test.bodies().stream()
            .flatMap(List::stream)
            .anyMatch(
                statement ->
                    statement instanceof Stmt.Exit exit
                        && exit.cause() == Stmt.Exit.Cause.LOOP_TEST)
        && loop.parameters().stream()
            .anyMatch(parameter -> compared.contains(parameter.variable()));
  }

  private void scan(Procedure procedure, Stmt statement, Map<Integer, Stmt.Block> blocks) {
    if (statement instanceof Stmt.Let let) {
      flow(let.result(), let.value());
    } else if (statement instanceof Stmt.Load load) {
      access(load.location(), place -> connect(load.result(), place, load.result().type()));
    } else if (statement instanceof Stmt.Store store) {
      access(store.location(), place -> flow(place, store.value()));
    } else if (statement instanceof Stmt.NewArray array) {
      array.lengths().forEach(this::seed);
      array.elements().forEach(element -> flow(array.result(), element));
    } else if (statement instanceof Stmt.Call call) {
      call(procedure, call);
    } else if (statement instanceof Stmt.Block block) {
      blocks.put(block.id(), block);
    } else if (statement instanceof Stmt.Exit exit) {
      List<Var> results = Objects.requireNonNull(blocks.get(exit.block())).results();
      for (int i = 0; i < results.size(); i++) {
        flow(results.get(i), exit.operands().get(i));
      }
    } else if (statement instanceof Stmt.Loop loop) {
      for (Stmt.Loop.Parameter parameter : loop.parameters()) {
        flow(parameter.variable(), parameter.initial());
        flow(parameter.variable(), parameter.next());
      }
      loop.body().stream()
          .filter(inner -> inner instanceof Stmt.If test && isBound(test, loop))
          .forEach(test -> test.operands().forEach(this::seed));
    } else if (statement instanceof Stmt.Return exit) {
      exit.operands().forEach(value -> flow(procedure, value));
    }
  }

  private void access(Location location, Consumer<Object> place) {
    if (location instanceof Location.Member member) {
      place.accept(member.field());
    } else if (location instanceof Location.Static global) {
      place.accept(global.field());
    } else {
      location.operands().stream().skip(1).forEach(this::seed);
      variables(location.operands().get(0)).forEach(place);
    }
  }

  private void call(Procedure caller, Stmt.Call call) {
    List<Procedure> targets = heap.targets(call);
    int depth = depths.getOrDefault(caller, 0) + 1;
    for (Procedure target : targets.size() > MAX_DEPTH ? List.<Procedure>of() : targets) {
      if (depth <= MAX_DEPTH
          && depths.size() < MAX_PROCEDURES
          && depths.putIfAbsent(target, depth) == null) {
        unscanned.add(target);
      }
      for (int i = 0; i < target.parameters().size(); i++) {
        flow(target.parameters().get(i), call.arguments().get(i));
      }
      Var result = call.result();
      if (result != null) {
        connect(result, target, result.type());
      }
      if (target.equals(caller)) {
        call.arguments().forEach(this::seed);
      }
    }
  }

  private void seed(Expr value) {
    variables(value).stream()
        .filter(variable -> variable.type().isIntegral())
        .forEach(pending::add);
  }

  private void flow(Object target, Expr value) {
    variables(value).forEach(variable -> connect(target, variable, variable.type()));
  }

  /** Two names of one array have the same elements, whichever is a copy of the other. */
  private void connect(Object target, Object source, Type type) {
    if (type.isIntegral() || type instanceof Type.Array) {
      sources.computeIfAbsent(target, key -> new ArrayList<>()).add(source);
    }
    if (type instanceof Type.Array) {
      sources.computeIfAbsent(source, key -> new ArrayList<>()).add(target);
    }
  }

  /** The variables whose values make up an expression's; not those of which it takes the length. */
  private static List<Var> variables(Expr value) {
    if (value instanceof Var variable) {
      return List.of(variable);
    }
    List<Expr> operands =
        value instanceof Expr.Length
            ? List.of()
            : value instanceof Expr.Select select
                ? List.of(select.whenTrue(), select.whenFalse())
                : value.operands();
    return operands.stream().flatMap(operand -> variables(operand).stream()).toList();
  }
}
