package instdep.dependence.site;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.LiveVariables;
import instdep.dependence.result.Site.Induction;
import instdep.dependence.summary.Origin;
import instdep.dependence.wording.Reasons;
import instdep.model.Field;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The induction variables of a loop, as its site reports them. Those in fields are memory that
 * every iteration writes, but order nothing, since each task can start at its own value.
 */
final class LoopInductions {
  private final ForkContext forkContext;
  private final LoopSummary run;
  private final List<Induction> fields = new ArrayList<>();
  private final Map<String, Term> values = new LinkedHashMap<>();

  LoopInductions(ForkContext forkContext, LoopSummary run) {
    this.forkContext = forkContext;
    this.run = run;
    for (LoopSummary.Variable variable : run.variables()) {
      Var local = variable.parameter().variable();
      if (variable.isInduction() && variable.current() instanceof Value.Scalar current) {
        values.put(
            local.isTemporary() ? "index" : local.name(), forkContext.view().term(current.term()));
      }
    }
  }

  /** The numbers among them by name, each as a function of the iteration's number. */
  Map<String, Term> values() {
    return values;
  }

  /** The locals, and the fields whose accesses {@link #withoutSteps} has taken out. */
  List<Induction> list() {
    List<Induction> all = new ArrayList<>();
    for (LoopSummary.Variable variable : run.variables()) {
      Var local = variable.parameter().variable();
      if (!variable.isInduction() || local.isTemporary()) {
        continue;
      }
      all.add(
          run.wrapsAround(variable)
              ? new Induction(
                  local.name(),
                  LiveVariables.writer(run.loop(), local).span().excerpt(),
                  Induction.Kind.WRAP_AROUND,
                  List.of(),
                  List.of())
              : stepping(local.name(), variable.current(), variable.next(), List.of()));
    }
    all.addAll(fields);
    return all;
  }

  /** The first node, if the only way out is that a variable which follows links becomes null. */
  @Nullable String endsAtNull() {
    if (run.jumps().size() != 1
        || !(forkContext.view().formula(run.jumps().get(0).test()) instanceof Formula.Atom test)
        || test.relation() != Formula.Relation.ZERO) {
      return null;
    }
    Symbol tested = test.term().asSymbol();
    return tested != null
            && SymbolicValue.of(tested).definition() instanceof SymbolicValue.Address address
            && address.object().shape() instanceof Ref.Reach walk
            && run.counter().equals(walk.count())
        ? forkContext.names().describe(walk.base())
        : null;
  }

  /** What a proof must add about the fields that every iteration does write. */
  String proviso() {
    return fields.isEmpty()
        ? ""
        : "; each can start at its own value of "
            + Reasons.list(fields.stream().map(Induction::variable).toList());
  }

  /** The accesses of an iteration, without those to the fields that are induction variables. */
  List<AccessInstance> withoutSteps(List<AccessInstance> all) {
    List<AccessInstance> rest = new ArrayList<>(all);
    for (LoopSummary.Cell cell : run.cells()) {
      AccessPath place = forkContext.view().place(cell.place());
      List<AccessInstance> touching =
          all.stream()
              .filter(access -> forkContext.table().aliasing().mayOverlap(access.place(), place))
              .toList();
      boolean isOwn =
          touching.stream()
              .allMatch(
                  access ->
                      access.place().equals(place)
                          && access.access().hasAllOrigins()
                          && access.initializer() == null);
      boolean isDirect = touching.stream().allMatch(LoopInductions::isDirect);
      if (!isOwn || !(isDirect || touching.stream().allMatch(this::isIteratorUse))) {
        continue;
      }
      String name = name(place);
      if (cell.isInduction()) {
        fields.add(stepping(name, cell.current(), cell.next(), touching));
        if (cell.current() instanceof Value.Scalar current) {
          values.put(name, forkContext.view().term(current.term()));
        }
        rest.removeAll(touching);
      } else if (isScratch(touching)) {
        fields.add(field(name, "", Induction.Kind.ITERATOR_SCRATCH, touching));
        rest.removeAll(touching);
      }
    }
    return rest;
  }

  private String name(AccessPath place) {
    Ref base = place.base();
    // The iterator of a for-each is held by no variable.
    return base != null && base.name().contains(" ")
        ? "the iterator's " + place.field().name()
        : forkContext.names().describe(place);
  }

  private static boolean isDirect(AccessInstance access) {
    return access.event().action() instanceof Event.Touch;
  }

  /** Whether the access is the loop's own, or made by a method of an object other than this one. */
  private boolean isIteratorUse(AccessInstance access) {
    Ref holder = access.place().base();
    boolean isThis =
        holder != null
            && !forkContext.trace().procedure().isStatic()
            && holder.shape().equals(new Ref.Parameter(0));
    return isDirect(access)
        || (!isThis
            && access.event().action() instanceof Event.Invoke call
            && !call.arguments().isEmpty()
            && access.see(call.arguments().get(0)) == holder);
  }

  /**
   * Whether only the call that steps an iterator touches the field, and reads what it has stored.
   */
  private boolean isScratch(List<AccessInstance> touching) {
    if (touching.isEmpty() || isDirect(touching.get(0))) {
      return false;
    }
    Event call = touching.get(0).event();
    return fields.stream().anyMatch(field -> field.uses().contains(call.statement().span()))
        && touching.stream().allMatch(access -> access.event() == call)
        && touching.stream()
            .filter(access -> !access.access().write())
            .flatMap(access -> access.access().origins().stream())
            .allMatch(origin -> readsOwnStore(origin, touching.get(0).place().field()));
  }

  private boolean readsOwnStore(Origin origin, Field field) {
    Trace trace = forkContext.analyses().evaluation().trace(origin.procedure());
    if (trace == null || !(origin.statement() instanceof Stmt.Load load)) {
      return false;
    }
    AccessPath source = source(trace.value(load.result()));
    return source != null && !source.field().equals(field);
  }

  /** The cell whose unchanged contents the value is, if it is one's. */
  private static @Nullable AccessPath source(Value value) {
    if (value instanceof Ref reference) {
      return reference.shape() instanceof Ref.Held held ? held.place() : null;
    }
    Symbol symbol = ((Value.Scalar) value).term().asSymbol();
    return symbol != null
            && SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Cell cell
        ? cell.place()
        : null;
  }

  private Induction stepping(
      String name, Value current, Value next, List<AccessInstance> accesses) {
    if (current instanceof Value.Scalar now) {
      Term step = forkContext.view().term(((Value.Scalar) next).term().minus(now.term()));
      String java = forkContext.names().java(step);
      return field(
          name, java != null ? java : "the amount " + step, Induction.Kind.COUNTER, accesses);
    }
    List<Field> links =
        Objects.requireNonNull(((Ref) current).closedForm()).shape() instanceof Ref.Reach walk
                && run.counter().equals(walk.count())
            ? walk.words().get(0)
            : List.of();
    String step = links.stream().map(link -> "." + link.name()).collect(Collectors.joining());
    return field(name, step, Induction.Kind.LINKS, accesses);
  }

  private static Induction field(
      String name, String step, Induction.Kind kind, List<AccessInstance> accesses) {
    List<Span> origins =
        accesses.stream()
            .flatMap(access -> access.access().origins().stream())
            .map(Origin::span)
            .distinct()
            .toList();
    List<Span> uses =
        accesses.stream().map(access -> access.event().statement().span()).distinct().toList();
    return new Induction(name, step, kind, origins, uses);
  }
}
