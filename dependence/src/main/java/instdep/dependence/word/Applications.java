package instdep.dependence.word;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The symbols of one question, each made once. For one thread at a time. */
public final class Applications {
  /** A value that is nested deeper, such as the far end of a long list, is taken as unknown. */
  static final int MAX_DEPTH = 64;

  private record Key(Application.Operator operator, List<Term> arguments) {}

  private final WordAnalyses analyses;
  private final boolean followsLengths;
  private final Map<Key, Application> symbols = new HashMap<>();
  private final IdentityHashMap<Object, Integer> identities = new IdentityHashMap<>();
  private final Map<Object, Integer> numbers = new HashMap<>();
  private int serial;

  /** With {@code followsLengths}, an array that the word allocates has the length given there. */
  public Applications(WordAnalyses analyses, boolean followsLengths) {
    this.analyses = analyses;
    this.followsLengths = followsLengths;
  }

  public WordAnalyses analyses() {
    return analyses;
  }

  /** A number for a statement or an expression, which are compared by identity. */
  int identity(Object node) {
    return identities.computeIfAbsent(node, key -> ++serial);
  }

  /** A number for all keys that are equal to this one. */
  int number(Object key) {
    return numbers.computeIfAbsent(key, unused -> ++serial);
  }

  /** An integer of which nothing is known. */
  public Term free(String name) {
    return apply(name, new Application.Free(++serial), List.of());
  }

  public Term unknown(String name, Object key, List<Term> arguments) {
    return apply(name, new Application.Unknown(key), arguments);
  }

  /** A truth that is an unknown function of the terms. */
  public Formula test(Object key, List<Term> arguments) {
    return Formula.le(Term.ONE, unknown("?", key, arguments));
  }

  public Term floor(Term dividend, long divisor) {
    return apply("", new Application.Floor(divisor), List.of(dividend));
  }

  Term apply(String name, Application.Operator operator, List<Term> arguments) {
    Term known = fold(operator, arguments);
    return known != null
        ? known
        : Term.of(
            symbols.computeIfAbsent(
                new Key(operator, arguments), key -> new Application(name, operator, arguments)));
  }

  private @Nullable Term fold(Application.Operator operator, List<Term> arguments) {
    if (operator instanceof Application.Floor floor) {
      return IntegerOperations.floor(arguments.get(0), floor.divisor());
    }
    if (operator instanceof Application.Operation operation) {
      return IntegerOperations.fold(operation, arguments.get(0), arguments.get(1));
    }
    return operator instanceof Application.Length && followsLengths
        ? allocatedLength(arguments.get(0), 0)
        : null;
  }

  private static @Nullable Term allocatedLength(Term array, int dimension) {
    Application symbol = Application.in(array);
    if (symbol != null && symbol.operator() instanceof Application.Allocation made) {
      return dimension < made.dimensions() ? symbol.arguments().get(dimension) : null;
    }
    return symbol != null && Cell.isRow(symbol)
        ? allocatedLength(symbol.arguments().get(0), dimension + 1)
        : null;
  }

  /** Replaces symbols all at once, also in the arguments of others. */
  public Formula substitute(Formula formula, Map<Symbol, Term> values) {
    Map<Symbol, Term> done = new HashMap<>(values);
    return formula.substitute(symbol -> replace(symbol, done));
  }

  public Term substitute(Term term, Map<Symbol, Term> values) {
    Map<Symbol, Term> done = new HashMap<>(values);
    return term.substitute(symbol -> replace(symbol, done));
  }

  private Term replace(Symbol symbol, Map<Symbol, Term> done) {
    Term image = done.get(symbol);
    if (image == null) {
      Application old = Application.of(symbol);
      List<Term> arguments = new ArrayList<>();
      for (Term argument : old.arguments()) {
        arguments.add(argument.substitute(inner -> replace(inner, done)));
      }
      image =
          arguments.equals(old.arguments())
              ? Term.of(symbol)
              : apply(old.name(), old.operator(), arguments);
      done.put(symbol, image);
    }
    return image;
  }

  /** The formulas, and what the operators in them are known to satisfy. */
  public List<Formula> withAxioms(List<Formula> formulas) {
    List<Formula> all = new ArrayList<>(formulas);
    Set<Symbol> seen = new HashSet<>();
    for (int i = 0; i < all.size(); i++) {
      all.get(i)
          .forEachSymbol(
              symbol -> {
                if (Application.of(symbol).level() != Application.Level.AFFINE
                    && seen.add(symbol)) {
                  all.addAll(IntegerOperations.axiom(Application.of(symbol), this).conjuncts());
                }
              });
    }
    return all;
  }

  /** True only if the formulas cannot all hold. */
  public boolean refutes(List<Formula> formulas) {
    return formulas.stream().anyMatch(Formula::isFalse)
        || (!formulas.isEmpty() && Prover.refutes(withAxioms(formulas)));
  }
}
