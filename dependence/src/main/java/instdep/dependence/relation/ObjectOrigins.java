package instdep.dependence.relation;

import instdep.automaton.State;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Application;
import instdep.dependence.word.Route;
import instdep.dependence.word.Slot;
import instdep.dependence.word.WordAnalyses;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** What the letters after a fork point tell of the objects that two accesses go to. */
enum ObjectOrigins {
  /** All instances go to one object. */
  ONE,
  /** They go down one tree, so that they meet just if they follow the same links. */
  TREE,
  /** Different ways may lead to one object. */
  ANY;

  /** Follows the references back to the fork point. */
  static ObjectOrigins of(
      RelationBuilder builder, RelationWords words, Dependence.Fork fork, List<Phrase> objects) {
    Set<Var> carriers = new LinkedHashSet<>();
    objects.forEach(object -> carriers.addAll(object.carriers()));
    if (!carriers.isEmpty() && (words.source().cut() || words.sink().cut())) {
      return ANY;
    }
    List<Phrase> all = new ArrayList<>(objects);
    builder.rules.closure(carriers, words.sides()).stream()
        .filter(assignment -> assignment.variable().type().isReference())
        .forEach(assignment -> all.add(assignment.value()));
    Set<Object> origins = new HashSet<>();
    List<Slot> links = new ArrayList<>();
    List<Slot> steps = new ArrayList<>();
    boolean moves = false;
    for (int i = 0; i < all.size(); i++) {
      Route route = all.get(i).route();
      if (route == null) {
        return ANY;
      }
      if (route.root() == null || isBoundAt(words.fork(), route.root())) {
        origins.add(route.origin());
      }
      links.addAll(route.links());
      steps.addAll(route.steps());
      moves |= i >= objects.size() && !route.steps().isEmpty();
    }
    List<Stmt> region =
        fork instanceof Dependence.Carried carried
            ? List.of(carried.loop())
            : fork.procedure().body();
    if (origins.size() != 1 || isRewritten(builder.analyses, fork.procedure(), region, links)) {
      return ANY;
    }
    boolean alike =
        Objects.requireNonNull(objects.get(0).route())
            .steps()
            .equals(Objects.requireNonNull(objects.get(1).route()).steps());
    if (!moves && alike && steps.stream().allMatch(slot -> slot.field() != null)) {
      return ONE;
    }
    Set<Field> fields = new HashSet<>();
    steps.stream().map(Slot::field).filter(Objects::nonNull).forEach(fields::add);
    boolean acyclic =
        (!moves && alike) || (!fields.isEmpty() && builder.analyses.heap().isAcyclic(fields));
    List<Var> subscripts =
        all.stream()
            .flatMap(phrase -> phrase.carriers().stream())
            .filter(carrier -> carrier.type().isIntegral())
            .toList();
    return acyclic
            && steps.stream().allMatch(Slot::owning)
            && all.stream().allMatch(phrase -> phrase.level() == Application.Level.AFFINE)
            && builder.rules.areAffine(subscripts, words.letters())
        ? TREE
        : ANY;
  }

  /** Whether a parameter of a procedure or of a loop has a value in the state. */
  private static boolean isBoundAt(State state, Var variable) {
    for (State node = state; node.kind() != State.Kind.BODY; node = node.parent()) {
      if (node.construct() instanceof Stmt.Loop loop
          && loop.parameters().stream().anyMatch(own -> own.variable().equals(variable))) {
        return true;
      }
    }
    return state.procedure().parameters().contains(variable);
  }

  private static boolean isRewritten(
      WordAnalyses analyses, Procedure procedure, List<Stmt> region, List<Slot> links) {
    return links.stream()
        .anyMatch(
            slot ->
                region.stream()
                    .anyMatch(statement -> analyses.mayWrite(procedure, statement, slot)));
  }
}
