package instdep.model.derived;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Who calls whom, for some way to resolve a call: by the class hierarchy, or by what the receiver
 * may point to. Immutable.
 */
public final class CallGraph {
  /** What one call may run: some procedures, and perhaps its foreign method. */
  public record Resolution(CallSite site, List<Procedure> targets, boolean foreign) {}

  /** The targets of a call. Calls with the same targets share one, which keeps the graph small. */
  public static final class Targets {
    private final List<Procedure> procedures;
    private final List<CallSite> calls = new ArrayList<>();

    private Targets(List<Procedure> procedures) {
      this.procedures = procedures;
    }

    public List<Procedure> procedures() {
      return procedures;
    }
  }

  private final IdentityHashMap<Stmt.Call, Targets> targets = new IdentityHashMap<>();
  private final Set<Stmt.Call> foreign = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<List<Procedure>, Targets> groups = new LinkedHashMap<>();
  private final Map<Procedure, List<Targets>> memberships = new HashMap<>();
  private final Map<Procedure, List<Stmt.Call>> calls = new HashMap<>();
  private final Map<Procedure, Integer> positions = new HashMap<>();

  /** Builds the graph from one resolution for each call of the program. */
  public CallGraph(Program program, List<Resolution> resolutions) {
    program.procedures().forEach(procedure -> positions.put(procedure, positions.size()));
    for (Resolution resolution : resolutions) {
      CallSite site = resolution.site();
      Targets group = groups.computeIfAbsent(resolution.targets(), Targets::new);
      group.calls.add(site);
      targets.put(site.call(), group);
      calls.computeIfAbsent(site.caller(), caller -> new ArrayList<>()).add(site.call());
      if (resolution.foreign()) {
        foreign.add(site.call());
      }
    }
    for (Targets group : groups.values()) {
      for (Procedure target : group.procedures) {
        memberships.computeIfAbsent(target, key -> new ArrayList<>(1)).add(group);
      }
    }
  }

  /** The graph in which each call may run all that the class hierarchy allows. */
  public static CallGraph byHierarchy(Program program) {
    Map<List<Procedure.Id>, List<Procedure>> known = new HashMap<>();
    Function<List<Procedure.Id>, List<Procedure>> lookUp =
        ids -> ids.stream().map(program::procedure).toList();
    List<Resolution> resolutions = new ArrayList<>();
    for (Procedure procedure : program.procedures()) {
      Stmt.walk(
          procedure.body(),
          statement -> {
            if (statement instanceof Stmt.Call call) {
              resolutions.add(
                  new Resolution(
                      new CallSite(procedure, call),
                      known.computeIfAbsent(call.targets(), lookUp),
                      call.foreign() != null));
            }
          });
    }
    return new CallGraph(program, resolutions);
  }

  /** Whether the call is an ordinary one, and not the use of a class that may initialize it. */
  public static boolean isOrdinary(Stmt.Call call) {
    return call.origin() != Stmt.Call.Origin.INITIALIZER;
  }

  public Targets group(Stmt.Call call) {
    return Objects.requireNonNull(targets.get(call), "the call is not in the program");
  }

  public Collection<Targets> groups() {
    return Collections.unmodifiableCollection(groups.values());
  }

  public List<Procedure> targets(Stmt.Call call) {
    return group(call).procedures;
  }

  public boolean callsForeign(Stmt.Call call) {
    return foreign.contains(call);
  }

  /** The calls that a procedure makes. */
  public Stream<Stmt.Call> callsIn(Procedure procedure) {
    return calls.getOrDefault(procedure, List.of()).stream();
  }

  /** The calls that may run a procedure. */
  public Stream<CallSite> callsOf(Procedure procedure) {
    return memberships.getOrDefault(procedure, List.of()).stream()
        .flatMap(group -> group.calls.stream());
  }

  /** The procedures that call it, each once, in the order of the program. */
  public List<Procedure> callers(Procedure procedure) {
    return callsOf(procedure)
        .map(CallSite::caller)
        .distinct()
        .sorted(Comparator.comparing(caller -> positions.getOrDefault(caller, 0)))
        .toList();
  }

  /** The targets of a procedure's ordinary calls; one may be listed several times. */
  public List<Procedure> callees(Procedure procedure) {
    return callsIn(procedure)
        .filter(CallGraph::isOrdinary)
        .flatMap(call -> targets(call).stream())
        .toList();
  }

  /** The statements, those nested in them, and those of all that their ordinary calls may run. */
  public List<Stmt> reachedCode(List<Stmt> statements) {
    List<Stmt> code = new ArrayList<>();
    Stmt.walk(statements, code::add);
    List<Procedure> callees =
        code.stream()
            .filter(statement -> statement instanceof Stmt.Call call && isOrdinary(call))
            .flatMap(call -> targets((Stmt.Call) call).stream())
            .toList();
    reachedFrom(callees, CallGraph::isOrdinary)
        .forEach(callee -> Stmt.walk(callee.body(), code::add));
    return code;
  }

  /** The starts, and all that they may run by way of the calls that are {@code followed}. */
  public Set<Procedure> reachedFrom(Collection<Procedure> starts, Predicate<Stmt.Call> followed) {
    List<Procedure> work = new ArrayList<>(starts);
    Set<Procedure> reached = new HashSet<>(starts);
    Set<Targets> seen = new HashSet<>();
    for (int i = 0; i < work.size(); i++) {
      callsIn(work.get(i))
          .filter(followed)
          .map(this::group)
          .filter(seen::add)
          .flatMap(group -> group.procedures.stream())
          .filter(reached::add)
          .forEach(work::add);
    }
    return reached;
  }
}
