package instdep.dependence.relation;

import instdep.dependence.word.Application;
import instdep.dependence.word.Route;
import instdep.dependence.word.TermText;
import instdep.dependence.word.WordScope;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A value or a test as it is printed, in terms of the variables that letters set.
 *
 * @param carriers those of them that it mentions
 * @param route for a reference, the way to it if it has one
 * @param ambiguous whether it mentions the value of a local from before a loop that assigns it
 */
record Phrase(
    String text,
    List<Var> carriers,
    Application.Level level,
    @Nullable Route route,
    boolean ambiguous) {

  static Phrase of(WordScope scope, Term value, boolean isReference) {
    List<Var> carriers = new ArrayList<>();
    collect(value, carriers);
    Route route = isReference ? Route.of(value) : null;
    Application.Level level = route == null ? Application.level(value) : Application.Level.AFFINE;
    for (Term subscript : route == null ? List.<Term>of() : route.subscripts()) {
      level = level.max(Application.level(subscript));
    }
    TermText text = TermText.plain();
    return new Phrase(
        isReference ? text.reference(value) : text.of(value),
        carriers,
        level,
        route,
        isAmbiguous(scope, carriers));
  }

  static Phrase of(WordScope scope, Formula test) {
    List<Var> carriers = new ArrayList<>();
    test.forEachAtom(atom -> collect(atom.term(), carriers));
    return new Phrase(
        test.isTrue() ? "" : TermText.plain().of(test),
        carriers,
        Application.level(test),
        null,
        isAmbiguous(scope, carriers));
  }

  private static void collect(Term term, List<Var> carriers) {
    Application.involves(
        term,
        symbol -> {
          if (symbol.operator() instanceof Application.Carrier carrier
              && !carriers.contains(carrier.variable())) {
            carriers.add(carrier.variable());
          }
          return false;
        });
  }

  private static boolean isAmbiguous(WordScope scope, List<Var> carriers) {
    Set<Var> pending = new HashSet<>(carriers);
    WordScope at = scope;
    while (at != null && at.entry() instanceof Stmt.Loop loop) {
      loop.parameters().forEach(parameter -> pending.remove(parameter.variable()));
      for (Stmt.Loop.Parameter parameter : loop.parameters()) {
        if (pending.stream().anyMatch(outer -> outer.name().equals(parameter.variable().name()))) {
          return true;
        }
      }
      at = at.parent();
    }
    return false;
  }
}
