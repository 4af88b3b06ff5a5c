package instdep.dependence.footprint;

import instdep.dependence.result.Site;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Term;
import instdep.invariants.solver.Fixpoint;
import instdep.invariants.solver.Lattice;
import instdep.invariants.solver.Options;
import instdep.invariants.symbolic.Evaluation;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.LoopRun;
import instdep.invariants.symbolic.Memory;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Point;
import instdep.invariants.symbolic.Provenance;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.SymbolTable;
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.Value;
import instdep.invariants.symbolic.View;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the footprints of the procedures in one component of the call graph. */
final class Summarizer {
  private static final int MAX_VARIANTS = 12;
  private static final int MAX_ROUGH_VARIANTS = 3;
  private static final int MAX_ACCESSES = 160;
  private static final int MAX_COARSE = 600;
  private static final int MAX_WITH_OBSTACLE = 48;
  private static final int MAX_PATH = 5;

  private final Footprints footprints;
  private final Source source;
  private final Map<Procedure, Member> members = new LinkedHashMap<>();
  private final Set<List<Field>> descents = new LinkedHashSet<>();

  /** Which accesses of an event count, given those of its callees. */
  interface Source {
    List<Access> accesses(
        Collector collector, Event event, Function<Procedure, List<Access>> callees);

    /** The accesses of a procedure outside the component. */
    List<Access> of(Procedure callee);
  }

  /** A procedure, and the accesses that it makes without going round the cycle. */
  private final class Member {
    final Trace trace;
    final SymbolTable table;
    final Provenance provenance;
    final Collector collector;
    final List<Event> recursiveCalls = new ArrayList<>();
    final Map<Object, Hull> hulls = new HashMap<>();
    final List<Access> own = new ArrayList<>();
    List<Access> direct = List.of();
    Traits traits = Traits.NONE;

    Member(Trace trace) {
      this.trace = trace;
      table = trace.table().child();
      View view = new View(table);
      provenance = footprints.evaluation().provenance(view, Trace.START, trace.events());
      collector =
          new Collector(footprints, trace, view, provenance)
              .withoutFresh(footprints.keepsOwn() ? Integer.MAX_VALUE : 0);
    }

    /** Once something is not understood, accesses serve only as witnesses, and a few will do. */
    void collect(boolean obstructed) {
      List<Access> all = new ArrayList<>();
      Set<Access> taken = Collections.newSetFromMap(new IdentityHashMap<>());
      for (Event event : trace.events()) {
        if (obstructed && all.size() > 2 * MAX_WITH_OBSTACLE) {
          break;
        }
        // An access that does not depend on the arguments is the same at every call.
        Function<Procedure, List<Access>> callees =
            callee ->
                members.containsKey(callee)
                    ? List.of()
                    : source.of(callee).stream()
                        .filter(
                            access -> !access.isAnywhere() || (!obstructed && taken.add(access)))
                        .toList();
        for (Access access : source.accesses(collector, event, callees)) {
          if (!access.isFreshSince(0)) {
            all.add(access);
          } else if (footprints.keepsOwn()) {
            own.add(access);
          }
        }
      }
      direct = compact(all, this);
    }

    void survey() {
      for (Event event : trace.events()) {
        Traits inner =
            collector.traits(
                event,
                callee ->
                    members.containsKey(callee) ? Traits.NONE : footprints.of(callee).traits());
        traits = traits.union(inner.nested(inner.depth() == 0 ? 0 : depth(event.point())));
        if (event.action() instanceof Event.Invoke invoke
            && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER) {
          invoke.targets().stream()
              .filter(target -> footprints.keepsOwn() && !members.containsKey(target))
              .forEach(target -> own.addAll(footprints.of(target).own()));
          if (invoke.targets().stream().anyMatch(members::containsKey)) {
            recursiveCalls.add(event);
            traits = traits.union(Traits.NONE.nested(Site.RECURSIVE));
          }
        }
      }
      for (LoopRun loop : trace.loops()) {
        traits =
            traits.union(
                Traits.NONE.nested(
                    loop.loop().kind() == Stmt.Loop.Kind.HIDDEN ? 0 : depth(loop.entry()) + 1));
      }
    }
  }

  Summarizer(Footprints footprints, Source source, List<Trace> component) {
    this.footprints = footprints;
    this.source = source;
    component.forEach(trace -> members.put(trace.procedure(), new Member(trace)));
  }

  private static int depth(Point point) {
    return (int)
        point.loops().stream().filter(loop -> loop.loop().kind() != Stmt.Loop.Kind.HIDDEN).count();
  }

  Map<Procedure, Footprint> summarize() {
    members.values().forEach(Member::survey);
    Traits traits =
        members.values().stream().map(member -> member.traits).reduce(Traits.NONE, Traits::union);
    members.values().forEach(member -> member.collect(!traits.obstacles().isEmpty()));
    Map<Procedure, Map<Object, Access>> recursive = Map.of();
    List<Access> shared = List.of();
    if (members.values().stream().anyMatch(member -> !member.recursiveCalls.isEmpty())) {
      boolean small =
          members.size() <= Evaluation.MAX_CYCLE
              && members.values().stream().mapToInt(member -> member.direct.size()).sum()
                  <= MAX_ACCESSES;
      recursive = small ? recursion() : Map.of();
      if (recursive.isEmpty()) {
        shared = shared();
      }
    }
    Member first = members.values().iterator().next();
    List<Access> own =
        coarse(
            members.values().stream().flatMap(member -> member.own.stream()).toList(), first.table);
    Map<Procedure, Footprint> result = new HashMap<>();
    for (Map.Entry<Procedure, Member> entry : members.entrySet()) {
      List<Access> all = new ArrayList<>(entry.getValue().direct);
      recursive
          .getOrDefault(entry.getKey(), Map.of())
          .values()
          .forEach(hull -> all.add(Hull.tidy(hull)));
      all.addAll(shared.subList(0, Math.min(shared.size(), MAX_COARSE + 1)));
      result.put(entry.getKey(), bounded(all, own, traits, entry.getValue()));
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
    return coarse(all, members.values().iterator().next().table);
  }

  /** Keeps the footprint affordable: first without its reads' paths, then as an obstacle. */
  private Footprint bounded(List<Access> accesses, List<Access> own, Traits known, Member member) {
    List<Access> kept = accesses;
    Traits traits = known;
    if (kept.size() > MAX_ACCESSES && traits.obstacles().isEmpty()) {
      Map<Boolean, List<Access>> byMode =
          kept.stream().collect(Collectors.partitioningBy(Access::write));
      List<Access> writes = byMode.getOrDefault(true, List.of());
      kept = new ArrayList<>(writes.size() > MAX_ACCESSES ? coarse(writes, member.table) : writes);
      kept.addAll(coarse(byMode.getOrDefault(false, List.of()), member.table));
    }
    Procedure procedure = member.trace.procedure();
    if (kept.size() > MAX_COARSE || (members.size() > 1 && accesses.size() > MAX_COARSE)) {
      traits =
          traits.union(
              Traits.of(
                  new Traits.Obstacle(
                      new Origin(procedure, procedure.body().get(0)),
                      "the budget for footprints",
                      "the budget for footprints, which " + procedure.name() + " exceeds")));
    }
    if (kept.size() > MAX_WITH_OBSTACLE && !traits.obstacles().isEmpty()) {

      kept =
          kept.stream()
              .sorted(Comparator.comparing(access -> !access.write()))
              .limit(MAX_WITH_OBSTACLE)
              .toList();
    }
    return new Footprint(kept, own.subList(0, Math.min(own.size(), MAX_COARSE)), traits);
  }

  /** The accesses by type, referents and field alone. */
  private static List<Access> coarse(List<Access> accesses, SymbolTable table) {
    Map<Object, Access> merged = new LinkedHashMap<>();
    for (Access access : accesses) {
      Ref base = access.place().base();
      Place place = access.place();
      if (base != null) {
        Ref anywhere =
            table.reference(Ref.Plain.UNKNOWN, base.name(), base.type(), base.referents(), 1);
        place =
            place instanceof Place.Element element
                ? new Place.Element(anywhere, table.exact("*", 1), element.container())
                : place.on(anywhere);
      }
      merged.merge(
          List.of(access.write(), Paths.shape(place)),
          access.with(place, List.of()),
          Access::alsoFrom);
    }
    return List.copyOf(merged.values());
  }

  private static Map<Object, List<Access>> byShape(List<Access> accesses) {
    return accesses.stream()
        .collect(
            Collectors.groupingBy(
                access -> List.of(access.write(), Paths.shape(access.place())),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  /** Merges the accesses of one shape where they have no subscripts, or are too many. */
  private static List<Access> compact(List<Access> accesses, Member member) {
    List<Access> compacted = new ArrayList<>();
    for (List<Access> shaped : byShape(accesses).values()) {
      Access sample = shaped.get(0);
      int subscripts = Paths.subscripts(sample.place()).size();
      Ref base = sample.place().base();
      boolean rough = subscripts == 0 || (base != null && base.root().shape() == Ref.Plain.UNKNOWN);
      if (shaped.size() > (rough ? MAX_ROUGH_VARIANTS : 8 * MAX_VARIANTS)) {
        Iterator<Term> any = Stream.generate(() -> member.table.exact("*", 1)).iterator();
        compacted.add(
            Access.merged(shaped)
                .with(
                    subscripts == 0
                        ? sample.place()
                        : Paths.withSubscripts(sample.place(), any, member.table),
                    List.of()));
        continue;
      }
      List<Access> group =
          shaped.stream()
              .map(Access::settled)
              .filter(access -> !access.condition().contains(Formula.FALSE))
              .toList();
      if (group.isEmpty()) {
        continue;
      }
      if (subscripts == 0) {
        List<Formula> common = new ArrayList<>(group.get(0).condition());
        common.removeIf(
            fact ->
                Quantity.birth(fact) > 0
                    || !group.stream().allMatch(access -> access.condition().contains(fact)));
        compacted.add(Access.merged(group).with(group.get(0).place(), common));
        continue;
      }
      List<Access> variants = group.size() == 1 ? group : Collector.distinct(group);
      if (variants.size() <= MAX_VARIANTS) {
        compacted.addAll(variants);
      } else {
        compacted.add(
            Hull.tidy(new Hull(variants, member.trace, member.table).cover(variants, null)));
      }
    }
    return compacted;
  }

  /**
   * The least hulls that cover what each member's calls into the cycle touch; empty past the
   * budget.
   */
  private Map<Procedure, Map<Object, Access>> recursion() {
    members.values().forEach(this::noteDescents);
    List<Procedure> keys = List.copyOf(members.keySet());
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
                    reached.add(access.with(fold(access.place(), member), access.condition()));
                  }
                }
              }
              Map<Object, Access> next = new LinkedHashMap<>(table.apply(key));
              byShape(reached)
                  .forEach(
                      (shape, group) -> {
                        List<Access> variants = Collector.distinct(group);
                        next.put(
                            shape,
                            member
                                .hulls
                                .computeIfAbsent(
                                    shape, unused -> new Hull(variants, member.trace, member.table))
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
                member.direct.stream(), table.apply(callee).values().stream().map(Hull::tidy))
            .toList();
  }

  /** Notes the paths by which the member's recursive calls descend from its parameters. */
  private void noteDescents(Member member) {
    for (Event call : member.recursiveCalls) {
      for (Value argument : ((Event.Invoke) call.action()).arguments()) {
        for (Ref source :
            argument instanceof Ref passed
                ? member.provenance.of(member.collector.view().ref(passed))
                : List.<Ref>of()) {
          List<Ref> steps = Paths.steps(source);
          if (steps.stream().anyMatch(step -> step.shape() instanceof Ref.Reach)) {
            Paths.letters(steps).forEach(letter -> descents.add(List.of(letter)));
          } else if (!steps.isEmpty()) {
            descents.add(steps.stream().map(step -> Paths.place(step).field()).toList());
          }
        }
      }
    }
  }

  /** Replaces the start of a path, as far as it is made of descents, by any number of those. */
  private Place fold(Place place, Member member) {
    Ref base = place.base();
    if (base == null) {
      return place;
    }
    List<Ref> steps = Paths.steps(base);
    int folded = foldable(steps);
    Set<List<Field>> words = new LinkedHashSet<>(descents);
    if (steps.size() - folded > MAX_PATH
        || steps.subList(folded, steps.size()).stream()
                .filter(step -> step.shape() instanceof Ref.Reach)
                .count()
            > 1) {
      folded = steps.size();
      words = new LinkedHashSet<>();
      for (Field letter :
          Paths.letters(steps).stream().sorted(Comparator.comparing(Field::displayName)).toList()) {
        words.add(List.of(letter));
      }
    }
    if (folded == 0) {
      return place;
    }
    Ref at =
        member.table.reach(
            new Ref.Reach(base.root(), List.copyOf(words), Memory.ENTRY, null),
            steps.get(folded - 1),
            1);
    for (Ref step : steps.subList(folded, steps.size())) {
      at =
          Paths.follow(
              at,
              step,
              step.shape() instanceof Ref.Held held && held.place() instanceof Place.Element element
                  ? List.of(element.index()).iterator()
                  : Collections.emptyIterator(),
              member.table);
    }
    return place.on(at);
  }

  /** The number of first steps that spell a sequence of descents. */
  private int foldable(List<Ref> steps) {
    int folded = 0;
    List<Field> pending = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i).shape() instanceof Ref.Reach reach) {
        if (!pending.isEmpty() || !descents.containsAll(reach.words())) {
          break;
        }
      } else {
        pending.add(Paths.place(steps.get(i)).field());
      }
      if (pending.isEmpty() || descents.contains(pending)) {
        pending = new ArrayList<>();
        folded = i + 1;
      }
    }
    return folded;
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
