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
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The values that the {@link OverflowPremise} covers: those that its uses are computed from. They
 * are followed within one procedure, or also through fields, arrays and near callees. An array
 * variable is then among them if its elements are.
 */
public final class IndexFlow {
  /** How many calls deep the analysis looks. */
  public static final int MAX_DEPTH = 4;

  private static final int MAX_PROCEDURES = 200;

  /** Null if values are followed within one procedure. */
  private final @Nullable CallGraph calls;

  private final BiPredicate<Stmt.Call, Integer> feedsCallee;

  /** From a variable, a field or a procedure's result to those that it is computed from. */
  private final Map<Object, List<Object>> sources = new HashMap<>();

  private final Deque<Object> pending = new ArrayDeque<>();
  private final Set<Object> feeding = new HashSet<>();
  private final Map<Procedure, Integer> depths = new HashMap<>();
  private final Deque<Procedure> unscanned = new ArrayDeque<>();

  /** Follows the values through memory and callees. */
  public IndexFlow(Procedure root, CallGraph calls) {
    this.calls = calls;
    this.feedsCallee = (call, argument) -> false;
    depths.put(root, 0);
    unscanned.add(root);
    while (!unscanned.isEmpty()) {
      Procedure procedure = unscanned.remove();
      scan(procedure, DefUse.of(procedure));
    }
    close();
  }

  /** Follows them within the procedure, given which arguments of a call are such in the callee. */
  IndexFlow(Procedure procedure, DefUse defUse, BiPredicate<Stmt.Call, Integer> feedsCallee) {
    this.calls = null;
    this.feedsCallee = feedsCallee;
    scan(procedure, defUse);
    close();
  }

  private void close() {
    while (!pending.isEmpty()) {
      Object value = pending.remove();
      if (feeding.add(value)) {
        pending.addAll(sources.getOrDefault(value, List.of()));
      }
    }
  }

  /** The variables, fields and procedures' results that are such values. */
  Set<Object> values() {
    return feeding;
  }

  /** Whether a variable, a field or a procedure's result is such a value. */
  public boolean feeds(Object value) {
    return feeding.contains(value);
  }

  public boolean feedsThrough(Expr container) {
    return OverflowPremise.feeders(container).stream().anyMatch(feeding::contains);
  }

  private void scan(Procedure procedure, DefUse defUse) {
    Stmt.walk(procedure.body(), statement -> scan(procedure, statement, defUse));
  }

  private void scan(Procedure procedure, Stmt statement, DefUse defUse) {
    OverflowPremise.subscripts(statement).forEach(this::seed);
    if (statement instanceof Stmt.Let let) {
      flow(let.result(), let.value());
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
    } else if (statement instanceof Stmt.Try attempt) {
      for (Stmt.Try.Merge merge : attempt.merges()) {
        merge.candidates().forEach(value -> flow(merge.variable(), value));
      }
    }
    if (calls == null) {
      scanEnds(statement);
    } else {
      scanBeyond(procedure, statement, calls);
    }
  }

  /** Where values leave the procedure's own text. A call's result may be any argument's. */
  private void scanEnds(Stmt statement) {
    if (statement instanceof Stmt.If test && OverflowPremise.isLoopTest(test)) {
      seed(test.condition());
    } else if (statement instanceof Stmt.Call call) {
      Var result = call.result();
      for (int i = 0; i < call.arguments().size(); i++) {
        if (feedsCallee.test(call, i)) {
          seed(call.arguments().get(i));
        }
        if (result != null) {
          flow(result, call.arguments().get(i));
        }
      }
    }
  }

  /** Where they go on. A loop's test that only compares data must not make indices of them all. */
  private void scanBeyond(Procedure procedure, Stmt statement, CallGraph graph) {
    if (statement instanceof Stmt.Load load) {
      access(load.location(), place -> connect(load.result(), place, load.result().type()));
    } else if (statement instanceof Stmt.Store store) {
      access(store.location(), place -> flow(place, store.value()));
    } else if (statement instanceof Stmt.NewArray array) {
      array.elements().forEach(element -> flow(array.result(), element));
    } else if (statement instanceof Stmt.Call call) {
      call(procedure, call, graph.targets(call));
    } else if (statement instanceof Stmt.Loop loop) {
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

  private void call(Procedure caller, Stmt.Call call, List<Procedure> targets) {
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
    OverflowPremise.forEachFeeder(
        value,
        variable -> {
          if (variable.type().isIntegral()) {
            pending.add(variable);
          }
        });
  }

  private void flow(Object target, Expr value) {
    OverflowPremise.forEachFeeder(value, variable -> connect(target, variable, variable.type()));
  }

  /** Two names of one array have the same elements, whichever is a copy of the other. */
  private void connect(Object target, Object source, Type type) {
    boolean hasElements = calls != null && type instanceof Type.Array;
    if (type.isIntegral() || hasElements) {
      sources.computeIfAbsent(target, key -> new ArrayList<>()).add(source);
    }
    if (hasElements) {
      sources.computeIfAbsent(source, key -> new ArrayList<>()).add(target);
    }
  }
}
