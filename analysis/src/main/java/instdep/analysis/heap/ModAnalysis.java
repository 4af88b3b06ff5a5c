package instdep.analysis.heap;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.CallGraph;
import instdep.model.derived.DefUse;
import instdep.solver.fixpoint.ConstraintSystem;
import instdep.solver.fixpoint.Lattice;
import instdep.solver.fixpoint.Lattices;
import instdep.solver.fixpoint.Options;
import instdep.solver.fixpoint.Solution;
import instdep.solver.fixpoint.Unknown;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Summarizes what each procedure may modify, and from that what a call or a region may. */
final class ModAnalysis {
  /** Stands for the objects that come from no parameter. */
  private static final int SHARED = -1;

  private final PointsToAnalysis pointsTo;
  private final CallGraph calls;
  private final Freshness freshness;
  private final ModSet.Numbering numbering;
  private final ModSet nothing;

  /** A summary maps a parameter's position, or {@link #SHARED}, to the writes made to it. */
  private final Lattice<Map<Integer, ModSet>> summaries;

  private final Map<CallGraph.Targets, Map<Integer, ModSet>> byTargets = new HashMap<>();

  ModAnalysis(
      Program program,
      PointsToAnalysis pointsTo,
      CallGraph calls,
      Freshness freshness,
      Function<Procedure, DefUse> definitions) {
    this.pointsTo = pointsTo;
    this.calls = calls;
    this.freshness = freshness;
    numbering = number(program);
    nothing = numbering.nothing();
    summaries =
        Lattices.tables(
            new Lattice<ModSet>() {
              @Override
              public ModSet bottom() {
                return nothing;
              }

              @Override
              public boolean lessOrEqual(ModSet a, ModSet b) {
                return b.covers(a);
              }

              @Override
              public ModSet join(ModSet a, ModSet b) {
                return a.union(b);
              }
            });
    solve(program, definitions);
  }

  private static ModSet.Numbering number(Program program) {
    Map<Object, Integer> numbers = new LinkedHashMap<>();
    BitSet finalFields = new BitSet();
    for (Procedure procedure : program.procedures()) {
      Stmt.walk(
          procedure.body(),
          statement -> {
            Field field =
                statement instanceof Stmt.Store store ? Locations.field(store.location()) : null;
            if (field != null) {
              finalFields.set(
                  numbers.computeIfAbsent(field, key -> numbers.size()), field.isFinal());
            } else if (statement instanceof Stmt.Call call && call.foreign() != null) {
              numbers.putIfAbsent(call.foreign(), numbers.size());
            }
          });
    }
    return new ModSet.Numbering(
        program.hierarchy(), numbers, List.copyOf(numbers.keySet()), finalFields);
  }

  private void solve(Program program, Function<Procedure, DefUse> definitions) {
    ConstraintSystem system = new ConstraintSystem();
    Map<Procedure, Unknown<Map<Integer, ModSet>>> procedures = new LinkedHashMap<>();
    Map<CallGraph.Targets, Unknown<Map<Integer, ModSet>>> groups = new LinkedHashMap<>();
    program
        .procedures()
        .forEach(procedure -> procedures.put(procedure, system.unknown(procedure, summaries)));
    procedures.forEach(
        (procedure, summary) -> {
          Scope scope = new Scope(() -> definitions.apply(procedure), procedure);
          Map<Integer, ModSet> own = new HashMap<>();
          Stmt.walk(
              procedure.body(),
              statement -> {
                scope.addOwn(statement, own);
                if (statement instanceof Stmt.Call call) {
                  Unknown<Map<Integer, ModSet>> callee =
                      groups.computeIfAbsent(
                          calls.group(call), group -> system.unknown(group, summaries));
                  system.atLeast(
                      summary, List.of(callee), values -> scope.apply(call, values.get(callee)));
                }
              });
          system.atLeast(summary, List.of(), values -> own);
        });
    groups.forEach(
        (group, summary) -> {
          for (Procedure target : group.procedures()) {
            Unknown<Map<Integer, ModSet>> member = Objects.requireNonNull(procedures.get(target));
            system.atLeast(summary, List.of(member), values -> values.get(member));
          }
        });
    Solution solution =
        system.solve(Options.DEFAULT.withStrategy(Options.Strategy.WORK_SET).withoutNarrowing());
    groups.forEach((group, summary) -> byTargets.put(group, solution.get(summary)));
  }

  ModSet writes(List<Stmt> region) {
    Scope scope = new Scope(() -> new DefUse(region), null);
    Map<Integer, ModSet> all = new HashMap<>();
    Stmt.walk(
        region,
        statement -> {
          scope.addOwn(statement, all);
          if (statement instanceof Stmt.Call call) {
            scope
                .apply(call, byTargets.getOrDefault(calls.group(call), Map.of()))
                .values()
                .forEach(writes -> scope.addShared(writes, all));
          }
        });
    return all.getOrDefault(SHARED, nothing);
  }

  /** A procedure's body or, with no procedure, a region, to which all older objects are shared. */
  private final class Scope {
    private final Supplier<DefUse> derive;
    private @Nullable DefUse definitions;
    private final @Nullable Procedure procedure;
    private final IdentityHashMap<Expr, List<Expr>> oldOrigins = new IdentityHashMap<>(4);

    Scope(Supplier<DefUse> derive, @Nullable Procedure procedure) {
      this.derive = derive;
      this.procedure = procedure;
    }

    /** Most regions write to no object of their own choice, and need none. */
    private DefUse definitions() {
      if (definitions == null) {
        definitions = derive.get();
      }
      return definitions;
    }

    /** Adds what a statement writes by itself. */
    void addOwn(Stmt statement, Map<Integer, ModSet> summary) {
      if (statement instanceof Stmt.Opaque opaque && pointsTo.mayRun(opaque)) {
        addShared(numbering.everything(), summary);
      } else if (statement instanceof Stmt.Call call && calls.callsForeign(call)) {
        addShared(numbering.only(Objects.requireNonNull(call.foreign())), summary);
      } else if (statement instanceof Stmt.Store store) {
        List<Expr> operands = store.location().operands();
        Field field = Locations.field(store.location());
        ModSet writes =
            field != null
                ? numbering.only(field)
                : numbering.elements(PointsToSet.NONE, operands.get(0).type());
        if (operands.isEmpty()) {
          addShared(writes, summary);
        } else {
          add(writes, operands.get(0), summary);
        }
      }
    }

    /** Restates the callee's summary for the caller. */
    Map<Integer, ModSet> apply(Stmt.Call call, Map<Integer, ModSet> callee) {
      if (callee.isEmpty()) {
        return callee;
      }
      Map<Integer, ModSet> summary = new HashMap<>(4);
      callee.forEach(
          (position, writes) -> {
            if (position == SHARED) {
              addShared(writes, summary);
            } else {
              add(writes, call.arguments().get(position), summary);
            }
          });
      return summary;
    }

    private void add(ModSet writes, Expr object, Map<Integer, ModSet> summary) {
      for (Expr origin :
          oldOrigins.computeIfAbsent(
              object,
              value -> definitions().origins(value).stream().filter(o -> !isFresh(o)).toList())) {
        int position =
            procedure != null && origin instanceof Var variable
                ? procedure.parameters().indexOf(variable)
                : SHARED;
        summary.merge(position, writes.on(pointsTo.pointsToSet(origin)), ModSet::union);
      }
    }

    void addShared(ModSet writes, Map<Integer, ModSet> summary) {
      summary.merge(
          SHARED,
          procedure != null && procedure.kind() == Procedure.Kind.CLASS_INITIALIZER
              ? writes.withoutStaticsOf(procedure.owner())
              : writes,
          ModSet::union);
    }

    private boolean isFresh(Expr origin) {
      Stmt binder = definitions().binder(origin);
      if (procedure == null || freshness.allocates(binder)) {
        return freshness.allocates(binder);
      }
      return switch (procedure.kind()) {
        case CONSTRUCTOR, INSTANCE_INITIALIZER -> origin.equals(procedure.parameters().get(0));
        case CLASS_INITIALIZER ->
            binder instanceof Stmt.Load load
                && load.location() instanceof Location.Static global
                && isFreshConstant(global.field(), procedure);
        case METHOD, LAMBDA -> false;
      };
    }

    /** Whether the field is final, and the initializer gives it an object that it allocates. */
    private boolean isFreshConstant(Field field, Procedure initializer) {
      if (!field.isFinal() || !field.owner().equals(initializer.owner().name())) {
        return false;
      }
      List<Expr> values = new ArrayList<>();
      Stmt.walk(
          initializer.body(),
          statement -> {
            if (statement instanceof Stmt.Store store
                && field.equals(Locations.field(store.location()))) {
              values.addAll(definitions().origins(store.value()));
            }
          });
      return values.stream().allMatch(value -> freshness.allocates(definitions().binder(value)));
    }
  }
}
