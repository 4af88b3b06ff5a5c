package instdep.frontend.attribution;

import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.MethodSymbol;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Chooses among overloaded methods (JLS 15.12.2), and says so when the types do not settle it. */
record Overloads(List<Argument> arguments, ClassTable table) {
  /** A method that may be called; {@code spread} if its last arguments are packed in an array. */
  record Choice(Candidate candidate, boolean spread) {}

  private enum Phase {
    STRICT,
    LOOSE,
    SPREAD
  }

  /** The one method that is called, or all that may be, or none. */
  List<Choice> choose(List<Candidate> candidates) {
    List<Choice> choices = applicable(candidates, false);
    // In code that compiles some method fits, so a type argument was inferred otherwise than by
    // javac.
    return choices.isEmpty() ? applicable(candidates, true) : choices;
  }

  /** The most specific methods that may fit; with {@code erased}, whatever the type arguments. */
  List<Choice> applicable(List<Candidate> candidates, boolean erased) {
    Set<Choice> possible = new LinkedHashSet<>();
    for (Phase phase : Phase.values()) {
      List<Choice> certain = new ArrayList<>();
      List<Choice> applicable = new ArrayList<>();
      for (Candidate candidate : candidates) {
        Choice choice = new Choice(candidate, phase == Phase.SPREAD);
        Fit fit = fit(choice, phase, erased);
        if (fit != Fit.NO) {
          applicable.add(choice);
        }
        if (fit == Fit.YES) {
          certain.add(choice);
        }
      }
      for (Choice choice : List.copyOf(applicable)) {
        if (certain.stream()
            .anyMatch(
                other ->
                    !other.equals(choice)
                        && applicable.contains(other)
                        && isAsSpecific(other, choice)
                        && (!isAsSpecific(choice, other)
                            || certain.indexOf(other) < certain.indexOf(choice)))) {
          applicable.remove(choice);
        }
      }
      possible.addAll(applicable);
      if (!certain.isEmpty()) {
        break;
      }
    }
    return List.copyOf(possible);
  }

  /** Whether the method takes this number of arguments. */
  static boolean hasArity(MethodSymbol method, int count) {
    int declared = method.parameters().size();
    return method.isVarargs() ? count >= declared - 1 : count == declared;
  }

  private Fit fit(Choice choice, Phase phase, boolean erased) {
    Candidate candidate = choice.candidate();
    if (choice.spread()
        ? !candidate.method().isVarargs()
        : candidate.parameters().size() != arguments.size()) {
      return Fit.NO;
    }
    BoundSet bounds = new BoundSet(table, erased);
    bounds.declare(candidate.variables());
    for (int i = 0; i < arguments.size() && bounds.fit() != Fit.NO; i++) {
      Argument argument = arguments.get(i);
      if (argument.type() instanceof JType.ArrayOf
          && !choice.spread()
          && candidate.method().parameters().get(i) == Special.UNKNOWN) {
        // The few classes that an array belongs to are never missing.
        return Fit.NO;
      }
      argument.constrain(bounds, candidate.parameter(i, choice.spread()), phase != Phase.STRICT);
    }
    return bounds.resolve();
  }

  private boolean isAsSpecific(Choice first, Choice second) {
    int count =
        Math.max(
            arguments.size(),
            first.spread()
                ? Math.max(
                    first.candidate().parameters().size(), second.candidate().parameters().size())
                : 0);
    BoundSet bounds = new BoundSet(table, false);
    bounds.declare(second.candidate().variables());
    for (int i = 0; i < count; i++) {
      JType own = first.candidate().parameter(i, first.spread());
      JType other = second.candidate().parameter(i, second.spread());
      if (!(i < arguments.size()
          && arguments.get(i) instanceof Argument.Functional functional
          && functional.shape().prefers(own, other, bounds))) {
        bounds.subtype(own == Special.FREE ? table.object() : own, other);
      }
    }
    return bounds.fit() == Fit.YES;
  }
}
