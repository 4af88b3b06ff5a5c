package instdep.frontend.attribution;

import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Subtyping;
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
    Set<Choice> possible = new LinkedHashSet<>();
    for (Phase phase : Phase.values()) {
      List<Choice> certain = new ArrayList<>();
      List<Choice> applicable = new ArrayList<>();
      for (Candidate candidate : candidates) {
        Choice choice = new Choice(candidate, phase == Phase.SPREAD);
        Fit fit = fit(choice, phase);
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

  private Fit fit(Choice choice, Phase phase) {
    Candidate candidate = choice.candidate();
    Fit fit =
        Fit.of(
            choice.spread()
                ? candidate.method().isVarargs()
                : candidate.parameters().size() == arguments.size());
    for (int i = 0; i < arguments.size() && fit != Fit.NO; i++) {
      JType parameter = candidate.widest(candidate.parameter(i, choice.spread()));
      Argument argument = arguments.get(i);
      if (argument instanceof Argument.Functional functional) {
        fit = fit.and(functional.body().lambdas.fits(functional.shape(), parameter));
      } else if (argument.type() instanceof JType.ArrayOf
          && !choice.spread()
          && candidate.method().parameters().get(i) == Special.UNKNOWN) {
        // The few classes that an array belongs to are never missing.
        fit = Fit.NO;
      } else {
        fit =
            fit.and(
                phase == Phase.STRICT
                    ? Subtyping.of(argument.type(), parameter)
                    : Subtyping.loosely(argument.type(), parameter, table));
      }
    }
    return fit;
  }

  private boolean isAsSpecific(Choice first, Choice second) {
    int count =
        Math.max(
            arguments.size(),
            first.spread()
                ? Math.max(
                    first.candidate().parameters().size(), second.candidate().parameters().size())
                : 0);
    for (int i = 0; i < count; i++) {
      JType own = first.candidate().parameter(i, first.spread());
      JType other = second.candidate().parameter(i, second.spread());
      if (Subtyping.of(own == Special.FREE ? table.object() : own, second.candidate().widest(other))
          != Fit.YES) {
        return false;
      }
    }
    return true;
  }
}
