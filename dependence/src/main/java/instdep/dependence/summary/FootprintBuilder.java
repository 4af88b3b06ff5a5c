package instdep.dependence.summary;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.Provenance;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolTable;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.dependence.budget.Budgets;
import instdep.dependence.result.Site;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.fixpoint.Fixpoint;
import instdep.solver.fixpoint.Lattice;
import instdep.solver.fixpoint.Options;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the footprints of the procedures in one component of the call graph. */
final class FootprintBuilder {

  private final Footprints footprints;
  private final Source source;
  private final Map<Procedure, Member> members = new LinkedHashMap<>();
  private final RecursionPaths descents = new RecursionPaths();

  /** Which accesses of an event count, given those of its callees. */
  interface Source {
    List<Access> accesses(
        AccessCollector collector, Event event, Function<Procedure, List<Access>> callees);

    /** The accesses of a procedure outside the component. */
    List<Access> of(Procedure callee);
  }

  /** A procedure, and the accesses that it makes without going round the cycle. */
  private final class Member {
    final Trace trace;
    final SymbolTable table;
    final Provenance provenance;
    final AccessCollector collector;
    final List<Event> recursiveCalls = new ArrayList<>();
    final Map<Object, RegularSection> sections = new HashMap<>();
    final List<Access> own = new ArrayList<>();
    List<Access> direct = List.of();
    SideEffects sideEffects = SideEffects.NONE;

    Member(Trace trace) {
      this.trace = trace;
      table = trace.table().child();
      HeapView view = new HeapView(table);
      provenance = footprints.evaluation().provenance(view, Trace.START, trace.events());
      collector =
          new AccessCollector(footprints, trace, view, provenance)
              .withoutFresh(footprints.keepsOwn() ? Integer.MAX_VALUE : 0);
    }

    /** Once something is not understood, accesses serve only as witnesses, and a few will do. */
    void collect(boolean opaque) {
      List<Access> all = new ArrayList<>();
      Set<Access> taken = Collections.newSetFromMap(new IdentityHashMap<>());
      for (Event event : trace.events()) {
        if (opaque && all.size() > 2 * Budgets.OPAQUE_ACCESSES) {
          break;
        }
        // An access that does not depend on the arguments is the same at every call.
        Function<Procedure, List<Access>> callees =
            callee ->
                members.containsKey(callee)
                    ? List.of()
                    : source.of(callee).stream()
                        .filter(access -> !access.isAnywhere() || (!opaque && taken.add(access)))
                        .toList();
        for (Access access : source.accesses(collector, event, callees)) {
          if (!access.isFreshSince(0)) {
            all.add(access);
          } else if (footprints.keepsOwn()) {
            own.add(access);
          }
        }
      }
      direct = AccessCompaction.compact(all, trace, table);
    }

    /**
     * Its own hypothesis, or else that of a helper to which it passes its inputs, as to a
     * partition.
     */
    Formula hypothesis() {
      Formula found = trace.hypothesis();
      for (Event event : trace.events()) {
        if (found.isTrue()
            && event.action() instanceof Event.Invoke call
            && call.targets().size() == 1
            && call.call().origin() == Stmt.Call.Origin.WRITTEN
            && !members.containsKey(call.targets().get(0))) {
          Trace helper = footprints.evaluation().trace(call.targets().get(0));
          Formula passed =
              helper == null || helper.hypothesis().isTrue()
                  ? Formula.TRUE
                  : new Instantiation(collector.view(), event).formula(helper.hypothesis());
          found = SymbolicValue.birth(passed) == 0 && !passed.isFalse() ? passed : found;
        }
      }
      return found;
    }

    void survey() {
      for (Event event : trace.events()) {
        SideEffects inner =
            collector.sideEffects(
                event,
                callee ->
                    members.containsKey(callee)
                        ? SideEffects.NONE
                        : footprints.of(callee).sideEffects());
        sideEffects =
            sideEffects.union(inner.nested(inner.depth() == 0 ? 0 : depth(event.point())));
        if (event.action() instanceof Event.Invoke invoke
            && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER) {
          invoke.targets().stream()
              .filter(target -> footprints.keepsOwn() && !members.containsKey(target))
              .forEach(target -> own.addAll(footprints.of(target).own()));
          if (invoke.targets().stream().anyMatch(members::containsKey)) {
            recursiveCalls.add(event);
            sideEffects = sideEffects.union(SideEffects.NONE.nested(Site.RECURSIVE));
          }
        }
      }
      for (LoopSummary loop : trace.loops()) {
        sideEffects =
            sideEffects.union(
                SideEffects.NONE.nested(
                    loop.loop().kind() == Stmt.Loop.Kind.HIDDEN ? 0 : depth(loop.entry()) + 1));
      }
    }
  }

  FootprintBuilder(Footprints footprints, Source source, List<Trace> component) {
    this.footprints = footprints;
    this.source = source;
    component.forEach(trace -> members.put(trace.procedure(), new Member(trace)));
  }

  private static int depth(ProgramPoint point) {
    return (int)
        point.loops().stream().filter(loop -> loop.loop().kind() != Stmt.Loop.Kind.HIDDEN).count();
  }

  Map<Procedure, Footprint> summarize() {
    members.values().forEach(Member::survey);
    SideEffects sideEffects =
        members.values().stream()
            .map(member -> member.sideEffects)
            .reduce(SideEffects.NONE, SideEffects::union);
    members.values().forEach(member -> member.collect(!sideEffects.unknownEffects().isEmpty()));
    Map<Procedure, Map<Object, Access>> recursive = Map.of();
    List<Access> shared = List.of();
    if (members.values().stream().anyMatch(member -> !member.recursiveCalls.isEmpty())) {
      boolean small =
          members.size() <= AnalysisBudgets.CYCLE
              && members.values().stream().mapToInt(member -> member.direct.size()).sum()
                  <= Budgets.EXACT_ACCESSES;
      recursive = small ? recursion() : Map.of();
      if (recursive.isEmpty()) {
        shared = shared();
      }
    }
    Member first = members.values().iterator().next();
    List<Access> own =
        AccessCompaction.coarse(
            members.values().stream().flatMap(member -> member.own.stream()).toList(),
            first.table,
            Budgets.Kind.FOOTPRINTS);
    Map<Procedure, Footprint> result = new HashMap<>();
    for (Map.Entry<Procedure, Member> entry : members.entrySet()) {
      List<Access> all = new ArrayList<>(entry.getValue().direct);
      recursive
          .getOrDefault(entry.getKey(), Map.of())
          .values()
          .forEach(section -> all.add(RegularSection.tidy(section)));
      all.addAll(shared.subList(0, Math.min(shared.size(), Budgets.COARSE_ACCESSES + 1)));
      result.put(entry.getKey(), bounded(all, own, sideEffects, entry.getValue()));
    }
    return result;
  }

  /** What any member may do to any object: the footprint of a cycle too large to follow. */
  private List<Access> shared() {
    List<Access> all = new ArrayList<>();
    for (Member member : members.values()) {
      boolean constructs =
          member.trace.procedure().kind() == Procedure.Kind.CONSTRUCTOR
              || member.trace.procedure().kind() == Procedure.Kind.INSTANCE_INITIALIZER;
      Value self =
          constructs ? member.trace.value(member.trace.procedure().parameters().get(0)) : Ref.NULL;
      member.direct.stream().filter(access -> access.place().base() != self).forEach(all::add);
    }
    return AccessCompaction.coarse(
        all,
        members.values().iterator().next().table,
        members.size() > AnalysisBudgets.CYCLE ? Budgets.Kind.CYCLES : Budgets.Kind.FOOTPRINTS);
  }

  /** Keeps the footprint affordable: first without its reads' paths, then as an unknown effect. */
  private Footprint bounded(
      List<Access> accesses, List<Access> own, SideEffects known, Member member) {
    List<Access> kept = accesses;
    SideEffects sideEffects = known;
    if (kept.size() > Budgets.EXACT_ACCESSES && sideEffects.unknownEffects().isEmpty()) {
      Map<Boolean, List<Access>> byMode =
          kept.stream().collect(Collectors.partitioningBy(Access::write));
      List<Access> writes = byMode.getOrDefault(true, List.of());
      kept =
          new ArrayList<>(
              writes.size() > Budgets.EXACT_ACCESSES
                  ? AccessCompaction.coarse(writes, member.table, Budgets.Kind.FOOTPRINTS)
                  : writes);
      kept.addAll(
          AccessCompaction.coarse(
              byMode.getOrDefault(false, List.of()), member.table, Budgets.Kind.FOOTPRINTS));
    }
    Procedure procedure = member.trace.procedure();
    if (kept.size() > Budgets.COARSE_ACCESSES
        || (members.size() > 1 && accesses.size() > Budgets.COARSE_ACCESSES)) {
      sideEffects =
          sideEffects.union(
              SideEffects.of(
                  new SideEffects.UnknownEffect(
                      new Origin(procedure, procedure.body().get(0)),
                      Budgets.Kind.FOOTPRINTS.text(),
                      "the budget for footprints, which " + procedure.name() + " exceeds")));
    }
    if (kept.size() > Budgets.OPAQUE_ACCESSES && !sideEffects.unknownEffects().isEmpty()) {

      kept =
          kept.stream()
              .sorted(Comparator.comparing(access -> !access.write()))
              .limit(Budgets.OPAQUE_ACCESSES)
              .toList();
    }
    return new Footprint(
        kept, own.subList(0, Math.min(own.size(), Budgets.COARSE_ACCESSES)), sideEffects);
  }

  /**
   * The least regular sections that cover what each member's calls into the cycle touch; empty past
   * the budget.
   */
  private Map<Procedure, Map<Object, Access>> recursion() {
    members.values().forEach(this::noteDescents);
    Corners corners = new Corners();
    members.values().forEach(member -> corners.add(member.direct));
    List<Procedure> keys = List.copyOf(members.keySet());
    Member only = members.values().iterator().next();
    // An exception could end the recursion where nothing else would.
    ReturnConditions ending =
        keys.size() == 1 && footprints.evaluation().raised(keys.get(0)).isEmpty()
            ? new ReturnConditions(only.trace, only.collector.view(), only.recursiveCalls)
            : null;
    return Fixpoint.table(
            keys,
            key -> keys,
            new Covers(),
            Options.DEFAULT.withoutNarrowing().withBudget(16L * keys.size()),
            (key, table) -> {
              Member member = Objects.requireNonNull(members.get(key));
              List<Access> reached = new ArrayList<>();
              for (Event call : member.recursiveCalls) {
                for (Access access :
                    source.accesses(member.collector, call, callee -> current(callee, table))) {
                  if (!access.isFreshSince(0) && !access.condition().contains(Formula.FALSE)) {
                    List<Formula> condition = new ArrayList<>(access.condition());
                    if (ending != null && access.place() instanceof AccessPath.Element) {
                      condition.addAll(ending.at(call));
                    }
                    reached.add(
                        access.with(descents.fold(access.place(), member.table), condition));
                  }
                }
              }
              Map<Object, Access> next = new LinkedHashMap<>(table.apply(key));
              corners
                  .groups(reached)
                  .forEach(
                      (shape, group) -> {
                        List<Access> variants = AccessCollector.distinct(group);
                        next.put(
                            shape,
                            member
                                .sections
                                .computeIfAbsent(
                                    shape,
                                    unused ->
                                        new RegularSection(
                                            variants,
                                            member.trace,
                                            member.hypothesis(),
                                            member.table))
                                .cover(variants, next.get(shape)));
                      });
              return next;
            })
        .orElse(Map.of());
  }

  private List<Access> current(Procedure callee, Function<Procedure, Map<Object, Access>> table) {
    Member member = members.get(callee);
    return member == null
        ? List.of()
        : Stream.concat(
                member.direct.stream(),
                table.apply(callee).values().stream().map(RegularSection::tidy))
            .toList();
  }

  /** Notes the paths by which the member's recursive calls descend from its parameters. */
  private void noteDescents(Member member) {
    for (Event call : member.recursiveCalls) {
      for (Value argument : ((Event.Invoke) call.action()).arguments()) {
        if (argument instanceof Ref passed) {
          member.provenance.of(member.collector.view().ref(passed)).forEach(descents::add);
        }
      }
    }
  }

  /** Covers by shape. Each step starts from the current one, so the later is the greater. */
  private static final class Covers implements Lattice<Map<Object, Access>> {
    @Override
    public Map<Object, Access> bottom() {
      return Map.of();
    }

    @Override
    public boolean lessOrEqual(Map<Object, Access> a, Map<Object, Access> b) {
      return a.entrySet().stream()
          .allMatch(
              entry ->
                  b.containsKey(entry.getKey())
                      && join(b.get(entry.getKey()), entry.getValue())
                          .equals(b.get(entry.getKey())));
    }

    @Override
    public Map<Object, Access> join(Map<Object, Access> a, Map<Object, Access> b) {
      Map<Object, Access> all = new LinkedHashMap<>(a);
      b.forEach((shape, access) -> all.merge(shape, access, Covers::join));
      return all;
    }

    private static Access join(Access a, Access b) {
      return a.with(
              a.place(),
              a.condition().stream().filter(new HashSet<>(b.condition())::contains).toList())
          .alsoFrom(b);
    }
  }
}
