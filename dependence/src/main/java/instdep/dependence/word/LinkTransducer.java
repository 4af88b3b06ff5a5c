package instdep.dependence.word;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.automaton.ControlAutomaton;
import instdep.automaton.PathLanguage;
import instdep.automaton.Regex;
import instdep.automaton.Region;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Label;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Term;
import instdep.transducers.Assignments;
import instdep.transducers.Bindings;
import instdep.transducers.Transducer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The links that lead from the arguments of a call to the object of an access below it: the outputs
 * of that reference's binding transducer, as regular languages. Safe to call from several threads.
 */
public final class LinkTransducer {
  /**
   * A step through the heap.
   *
   * @param index for an element, its subscript; null for a field, and for any element
   * @param containers those of the slot, which keep the elements of different arrays apart
   */
  public record Link(Slot slot, @Nullable Long index, PointsToSet containers) {
    public static Link of(Slot slot, Term subscript) {
      return new Link(
          slot,
          slot.field() == null && subscript.isConstant() ? subscript.constant() : null,
          slot.containers());
    }
  }

  /** The object is reached from the argument with that number by one of the words. */
  public record Descent(int argument, Regex<Link> words) {}

  private record Question(List<Procedure> targets, Procedure procedure, Label label, Expr object) {}

  private final WordAnalyses analyses;
  private final Map<Question, Optional<List<Descent>>> known = new ConcurrentHashMap<>();

  /** By the two languages, which all the accesses to the fields of two objects share. */
  private final Map<List<Regex<Link>>, Boolean> meetings = new ConcurrentHashMap<>();

  LinkTransducer(WordAnalyses analyses) {
    this.analyses = analyses;
  }

  /**
   * All the ways to the object of a load or a store. Empty if it may be got in another way, or if
   * the call may rewrite one of the links.
   */
  public Optional<List<Descent>> descents(
      Procedure caller, Stmt.Call call, Procedure procedure, Stmt access) {
    Location location = Bindings.locationOf(access);
    if (location == null || location instanceof Location.Static) {
      return Optional.empty();
    }
    Question question =
        new Question(
            analyses.heap().targets(call),
            procedure,
            ((Stmt.Leaf) access).label(),
            location.operands().get(0));
    Optional<List<Descent>> descents = known.get(question);
    if (descents == null) {
      descents = build(question, access);
      known.put(question, descents);
    }
    return descents.filter(
        all ->
            all.stream()
                .allMatch(
                    descent ->
                        descent.argument() < call.arguments().size()
                            && !descent
                                .words()
                                .mentions(link -> analyses.mayWrite(caller, call, link.slot()))));
  }

  private Optional<List<Descent>> build(Question question, Stmt access) {
    ControlAutomaton automaton = analyses.automaton();
    List<Transducer.Source<Var, Regex<Link>>> last =
        sources(scope(question.procedure(), access).term(question.object(), access));
    Optional<Region> region =
        last == null || last.isEmpty()
            ? Optional.empty()
            : automaton.between(question.targets(), question.procedure(), analyses.heap()::targets);
    if (last == null || region.isEmpty()) {
      return Optional.empty();
    }
    boolean[] stuck = {false};
    Optional<Transducer<Var, Regex<Link>>> built =
        Transducer.build(
            region.get(),
            new Transducer.Pair<>(
                automaton.outline(question.procedure()).nodeOf(access), last.get(0).variable()),
            (letter, variable) -> {
              List<Transducer.Source<Var, Regex<Link>>> sources = before(letter, variable);
              stuck[0] |= sources == null;
              return sources == null ? List.of() : sources;
            });
    if (built.isEmpty() || stuck[0]) {
      return Optional.empty();
    }
    List<Descent> descents = new ArrayList<>();
    for (Transducer.Pair<Var> start : built.get().starts()) {
      Optional<Regex<Link>> words =
          built
              .get()
              .paths(
                  other -> other.equals(start) ? Regex.<Link>epsilon() : Regex.<Link>none(),
                  Transducer.Edge::output);
      int argument = start.control().procedure().parameters().indexOf(start.variable());
      if (words.isEmpty() || argument < 0) {
        return Optional.empty();
      }
      descents.add(new Descent(argument, words.get().then(last.get(0).output())));
    }
    return Optional.of(descents);
  }

  private WordScope scope(Procedure procedure, Stmt statement) {
    return WordScope.start(new Applications(analyses, false), procedure)
        .around(statement, WordScope::openIteration);
  }

  private @Nullable List<Transducer.Source<Var, Regex<Link>>> before(
      Transition letter, Var variable) {
    Expr value = Assignments.assigned(letter, variable);
    return value == null
        ? List.of(new Transducer.Source<>(variable, Regex.epsilon()))
        : sources(WordScope.before(analyses, letter).term(value, letter.node().construct()));
  }

  /** None for the null reference, and null for one that is not reached from a variable. */
  private static @Nullable List<Transducer.Source<Var, Regex<Link>>> sources(Term reference) {
    if (reference.isConstant()) {
      return List.of();
    }
    Route route = Route.of(reference);
    Var root = route == null ? null : route.root();
    if (route == null || root == null) {
      return null;
    }
    List<Link> links = new ArrayList<>();
    for (int i = 0; i < route.links().size(); i++) {
      links.add(Link.of(route.links().get(i), route.subscripts().get(i)));
    }
    return List.of(new Transducer.Source<>(root, Regex.word(links)));
  }

  /** Whether the languages may have a word in common, where any element may be any given one. */
  public boolean meet(Regex<Link> first, Regex<Link> second) {
    return meetings.computeIfAbsent(List.of(first, second), key -> intersect(first, second));
  }

  private static boolean intersect(Regex<Link> first, Regex<Link> second) {
    Regex<Object> elements = Regex.of("another element");
    for (Link link : first.or(second).letters()) {
      elements = link.index() == null ? elements : elements.or(Regex.of(link.index()));
    }
    Regex<Object> any = elements;
    Function<Link, Regex<Object>> expand =
        link ->
            link.index() != null
                ? Regex.of(link.index())
                : link.slot().field() != null ? Regex.of(link.slot()) : any;
    return PathLanguage.of(first.substitute(expand))
        .intersects(PathLanguage.of(second.substitute(expand)));
  }

  /** Whether the sources can only build trees along the links. */
  public static boolean isTree(Heap heap, Regex<Link> words) {
    Set<Field> fields = new HashSet<>();
    words.letters().stream()
        .map(link -> link.slot().field())
        .filter(Objects::nonNull)
        .forEach(fields::add);
    return !words.mentions(link -> !link.slot().owning())
        && !fields.isEmpty()
        && heap.isAcyclic(fields);
  }
}
