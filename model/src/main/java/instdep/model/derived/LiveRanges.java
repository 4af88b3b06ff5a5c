package instdep.model.derived;

import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Which variables of a procedure may still be read at each statement, judged by textual order. */
public final class LiveRanges {
  private final IdentityHashMap<Stmt, Integer> starts = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, Integer> ends = new IdentityHashMap<>();
  private final Map<Var, Integer> bindings = new HashMap<>();
  private final Map<Var, Integer> lastUses = new HashMap<>();
  private final Map<Var, Integer> scopeEnds = new HashMap<>();
  private final Map<Span, List<Var>> versions = new HashMap<>();
  private final DefUse defUse;
  private final List<Stmt.Loop> loops = new ArrayList<>();

  /** For each loop, the outer variables that it reads, and that must so outlive it. */
  private final IdentityHashMap<Stmt.Loop, List<Var>> readInLoop = new IdentityHashMap<>();

  private final List<Var> inScope = new ArrayList<>();
  private int clock;

  public LiveRanges(Procedure procedure) {
    defUse = DefUse.of(procedure);
    procedure.parameters().forEach(this::bind);
    scan(procedure.body());
    procedure.parameters().forEach(parameter -> lastUses.put(parameter, Integer.MAX_VALUE));
  }

  public int start(Stmt statement) {
    return Objects.requireNonNull(starts.get(statement));
  }

  /** The position just after a statement has bound its variables. */
  public int end(Stmt statement) {
    return Objects.requireNonNull(ends.get(statement));
  }

  /** The variables that an exit binds. */
  public List<Var> results(Stmt.Exit exit) {
    return defUse.results(exit);
  }

  public boolean binds(Var variable) {
    return bindings.containsKey(variable);
  }

  public int statements() {
    return starts.size();
  }

  public int last() {
    return clock + 1;
  }

  public boolean isLive(Var variable, int position) {
    return bindings.getOrDefault(variable, Integer.MAX_VALUE) <= position
        && position <= lastUses.getOrDefault(variable, -1);
  }

  /** Whether the variable is the value that its Java local has at the position. */
  public boolean isCurrent(Var variable, int position) {
    int bound = bindings.getOrDefault(variable, 0);
    return variable.declaration() != null
        && versions.getOrDefault(variable.declaration(), List.of()).stream()
            .noneMatch(
                other ->
                    bindings.getOrDefault(other, 0) > bound
                        && bindings.getOrDefault(other, 0) <= position
                        && (position == last()
                            || position <= scopeEnds.getOrDefault(other, Integer.MAX_VALUE)));
  }

  private void scan(List<Stmt> statements) {
    int outer = inScope.size();
    statements.forEach(this::scan);
    leaveScope(outer);
  }

  private void leaveScope(int outer) {
    while (inScope.size() > outer) {
      scopeEnds.put(inScope.remove(inScope.size() - 1), clock);
    }
  }

  private void scan(Stmt statement) {
    starts.put(statement, ++clock);
    if (statement instanceof Stmt.Loop loop) {
      scanLoop(loop);
    } else if (statement instanceof Stmt.Try attempt) {
      scan(attempt.body());
      int outer = inScope.size();
      clock++;
      attempt.merges().forEach(merge -> bind(merge.variable()));
      attempt.handlers().forEach(handler -> scan(handler.branch().body()));
      leaveScope(outer);
    } else {
      statement.operands().forEach(this::use);
      statement.bodies().forEach(this::scan);
    }
    ends.put(statement, ++clock);
    if (statement instanceof Stmt.Block block) {
      block.results().forEach(this::bind);
    } else if (statement instanceof Stmt.Leaf leaf) {
      Optional.ofNullable(leaf.result()).ifPresent(this::bind);
    }
  }

  private void scanLoop(Stmt.Loop loop) {
    loop.parameters().forEach(parameter -> use(parameter.initial()));
    int outer = inScope.size();
    clock++;
    loop.parameters().forEach(parameter -> bind(parameter.variable()));
    loops.add(loop);
    scan(loop.body());
    clock++;
    loop.parameters().forEach(parameter -> use(parameter.next()));
    loops.remove(loops.size() - 1);
    readInLoop.getOrDefault(loop, List.of()).forEach(variable -> lastUses.put(variable, clock));
    leaveScope(outer);
  }

  private void bind(Var variable) {
    bindings.put(variable, clock);
    inScope.add(variable);
    if (variable.declaration() != null) {
      versions.computeIfAbsent(variable.declaration(), key -> new ArrayList<>()).add(variable);
    }
  }

  private void use(Expr value) {
    value.forEachVar(
        variable -> {
          lastUses.put(variable, clock);
          loops.stream()
              .filter(loop -> start(loop) > bindings.getOrDefault(variable, 0))
              .findFirst()
              .ifPresent(
                  loop -> readInLoop.computeIfAbsent(loop, key -> new ArrayList<>()).add(variable));
        });
  }
}
