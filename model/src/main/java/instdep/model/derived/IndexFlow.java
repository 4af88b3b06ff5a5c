package instdep.model.derived;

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
import java.util.Set;
import java.util.function.Consumer;

/**
 * The values that the {@link OverflowPremise} covers in one procedure and its near callees,
 * followed through fields and arrays. An array variable is among them if its elements are.
 */
public final class IndexFlow {
  /** How many calls deep the analysis looks. */
  public static final int MAX_DEPTH = 4;

  private static final int MAX_PROCEDURES = 200;

  private final CallGraph calls;

  /** From a variable, a field or a procedure's result to those that it is computed from. */
  private final Map<Object, List<Object>> sources = new HashMap<>();

  private final Deque<Object> pending = new ArrayDeque<>();
  private final Set<Object> feeding = new HashSet<>();
  private final Map<Procedure, Integer> depths = new HashMap<>();
  private final Deque<Procedure> unscanned = new ArrayDeque<>();

  public IndexFlow(Procedure root, CallGraph calls) {
    this.calls = calls;
    depths.put(root, 0);
    unscanned.add(root);
    while (!unscanned.isEmpty()) {
      Procedure procedure = unscanned.remove();
      DefUse defUse = DefUse.of(procedure);
      Stmt.walk(procedure.body(), statement -> scan(procedure, statement, defUse));
    }
    while (!pending.isEmpty()) {
      Object value = pending.remove();
      if (feeding.add(value)) {
        pending.addAll(sources.getOrDefault(value, List.of()));
      }
    }
  }

  /** Whether a variable, a field or a procedure's result is such a value. */
  public boolean feeds(Object value) {
    return feeding.contains(value);
  }

  public boolean feedsThrough(Expr container) {
    return OverflowPremise.feeders(container).stream().anyMatch(feeding::contains);
  }

  private void scan(Procedure procedure, Stmt statement, DefUse defUse) {
    OverflowPremise.subscripts(statement).forEach(this::seed);
    if (statement instanceof Stmt.Let let) {
      flow(let.result(), let.value());
    } else if (statement instanceof Stmt.Load load) {
      access(load.location(), place -> connect(load.result(), place, load.result().type()));
    } else if (statement instanceof Stmt.Store store) {
      access(store.location(), place -> flow(place, store.value()));
    } else if (statement instanceof Stmt.NewArray array) {
      array.elements().forEach(element -> flow(array.result(), element));
    } else if (statement instanceof Stmt.Call call) {
      call(procedure, call);
    } else if (statement instanceof Stmt.Exit exit) {
      List<Var> results = defUse.results(exit);
      for (int i = 0; i < results.size(); i++) {
        flow(results.get(i), exit.operands().get(i));
      }
    } else if (statement instanceof Stmt.Loop loop) {
      for (Stmt.Loop.Parameter parameter : loop.parameters()) {
        flow(parameter.variable(), parameter.initial());
        flow(parameter.variable(), parameter.next());
      }
      loop.body().stream()
          .filter(inner -> inner instanceof Stmt.If test && OverflowPremise.isBound(test, loop))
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
      OverflowPremise.feeders(location.operands().get(0)).forEach(place);
    }
  }

  private void call(Procedure caller, Stmt.Call call) {
    List<Procedure> targets = calls.targets(call);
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
    OverflowPremise.feeders(value).stream()
        .filter(variable -> variable.type().isIntegral())
        .forEach(pending::add);
  }

  private void flow(Object target, Expr value) {
    OverflowPremise.feeders(value).forEach(variable -> connect(target, variable, variable.type()));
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
}
