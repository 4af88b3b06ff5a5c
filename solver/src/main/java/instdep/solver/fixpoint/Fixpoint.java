package instdep.solver.fixpoint;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Shorthands for the two commonest shapes of {@link ConstraintSystem}. */
public final class Fixpoint {
  private Fixpoint() {}

  /** The least {@code x ⊒ step(x)}, or nothing if the budget runs out. */
  public static <V> Optional<V> of(Lattice<V> lattice, Options options, UnaryOperator<V> step) {
    ConstraintSystem system = new ConstraintSystem();
    Unknown<V> x = system.unknown("x", lattice);
    system.atLeast(x, List.of(x), values -> step.apply(values.get(x)));
    Solution solution = system.solve(options);
    return solution.isSolved() ? Optional.of(solution.get(x)) : Optional.empty();
  }

  /**
   * The least table with {@code table(key) ⊒ step(key, table)} for every key, in the order of the
   * keys, or nothing if the budget runs out. The step looks up only the key's inputs; an input that
   * is not among the keys is bottom.
   */
  public static <K, V> Optional<Map<K, V>> table(
      Collection<K> keys,
      Function<K, ? extends Collection<K>> inputs,
      Lattice<V> lattice,
      Options options,
      BiFunction<K, Function<K, V>, V> step) {
    ConstraintSystem system = new ConstraintSystem();
    Map<K, Unknown<V>> unknowns = new LinkedHashMap<>();
    keys.forEach(key -> unknowns.computeIfAbsent(key, k -> system.unknown(k, lattice)));
    unknowns.forEach(
        (key, unknown) ->
            system.atLeast(
                unknown,
                inputs.apply(key).stream().map(unknowns::get).filter(Objects::nonNull).toList(),
                values ->
                    step.apply(
                        key,
                        other -> {
                          Unknown<V> input = unknowns.get(other);
                          return input == null ? lattice.bottom() : values.get(input);
                        })));
    Solution solution = system.solve(options);
    if (!solution.isSolved()) {
      return Optional.empty();
    }
    Map<K, V> table = new LinkedHashMap<>();
    unknowns.forEach((key, unknown) -> table.put(key, solution.get(unknown)));
    return Optional.of(table);
  }
}
