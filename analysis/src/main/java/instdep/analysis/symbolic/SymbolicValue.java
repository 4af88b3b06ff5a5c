package instdep.analysis.symbolic;

import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A symbol with a meaning in the program. */
public final class SymbolicValue extends Symbol {
  private final Definition definition;
  private final Type type;
  private final int birth;
  private Formula axiom = Formula.TRUE;
  private @Nullable Term closedForm;

  /** Where a quantity's value comes from. */
  public sealed interface Definition {}

  /** The value of a parameter. */
  public record Parameter(int index) implements Definition {}

  /** What a place holds in the given version of memory. */
  public record Cell(AccessPath place, MemoryVersion version) implements Definition {}

  /** The length of an array. */
  public record Length(Ref array) implements Definition {}

  /** A number that identifies an object; null is zero. */
  public record Address(Ref object) implements Definition {}

  /** An operation that terms cannot express. {@code function} tells opaque ones apart. */
  public record Operation(Operator operator, String function, List<Term> operands, Type type)
      implements Definition {}

  /** One of two terms. */
  public record Choice(Formula condition, Term whenTrue, Term whenFalse, Type type)
      implements Definition {}

  /** A variable of a loop, in the iteration that the counter numbers. */
  public record Carried(Term counter, Term initial) implements Definition {}

  /** A value known only through facts. */
  public enum Free implements Definition {
    /** The number of finished iterations of a loop. */
    COUNTER,
    /** Can take every value that the facts allow. */
    EXACT,
    /** May be more constrained than the facts say. */
    APPROXIMATE
  }

  /** The operations with a known meaning, and the rest. */
  public enum Operator {
    DIVIDE,
    REMAINDER,
    FLOOR_DIVIDE,
    UNSIGNED_DIVIDE,
    POWER_OF_TWO,
    AND,
    MIN,
    MAX,
    COMPARE,
    NARROW,
    OPAQUE
  }

  SymbolicValue(String name, Definition definition, Type type, int birth) {
    super(name);
    this.definition = definition;
    this.type = type;
    this.birth = birth;
  }

  /** The quantity that a symbol of an evaluation is. */
  public static SymbolicValue of(Symbol symbol) {
    return (SymbolicValue) symbol;
  }

  /** The latest birth in a term. */
  public static int birth(Term term) {
    int latest = 0;
    for (int i = 0; i < term.size(); i++) {
      Term.Monomial monomial = term.monomial(i);
      for (int j = 0; j < monomial.degree(); j++) {
        latest = Math.max(latest, of(monomial.factor(j)).birth);
      }
    }
    return latest;
  }

  /** The latest birth in a formula. */
  public static int birth(Formula formula) {
    int[] latest = {0};
    formula.forEachSymbol(symbol -> latest[0] = Math.max(latest[0], of(symbol).birth));
    return latest[0];
  }

  public int birth() {
    return birth;
  }

  public Definition definition() {
    return definition;
  }

  public Type type() {
    return type;
  }

  /** What holds of the quantity wherever it is mentioned. */
  public Formula axiom() {
    return axiom;
  }

  /** An induction variable's value as a function of its loop's counter. */
  public @Nullable Term closedForm() {
    return closedForm;
  }

  /** The terms that an operation or a choice is computed from. */
  public List<Term> operands() {
    if (definition instanceof Choice choice) {
      List<Term> all = new ArrayList<>(List.of(choice.whenTrue(), choice.whenFalse()));
      choice.condition().forEachAtom(atom -> all.add(atom.term()));
      return all;
    }
    return definition instanceof Operation operation ? operation.operands() : List.of();
  }

  void assume(Formula formula) {
    if (!formula.isTrue()) {
      axiom = axiom.isTrue() ? formula : Formula.and(axiom, formula);
    }
  }

  void solve(Term value) {
    closedForm = value;
    assume(Formula.eq(Term.of(this), value));
  }
}
