package instdep.solver.fixpoint;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/**
 * Equations and inequations over lattices, after Éluard (1998).
 *
 * <p>An unknown may have any number of constraints of either kind. Each right side is monotone and
 * reads only the inputs that it declares. The solver finds the least values that lie above all
 * right sides, then checks the equations. Building a system is not thread-safe; solving leaves it
 * unchanged.
 */
public final class ConstraintSystem {
  final List<Unknown<?>> unknowns = new ArrayList<>();
  final List<Constraint<?>> constraints = new ArrayList<>();

  /** Adds an unknown. The name is printed in messages only. */
  public <V> Unknown<V> unknown(Object name, Lattice<V> lattice) {
    Unknown<V> unknown = new Unknown<>(unknowns.size(), name, lattice);
    unknowns.add(unknown);
    return unknown;
  }

  /** Requires {@code target ⊒ rightSide}. */
  public <V> Constraint<V> atLeast(
      Unknown<V> target, Collection<? extends Unknown<?>> inputs, Function<Values, V> rightSide) {
    return add(target, false, inputs, rightSide, false);
  }

  /** Requires {@code target = rightSide}. */
  public <V> Constraint<V> equal(
      Unknown<V> target, Collection<? extends Unknown<?>> inputs, Function<Values, V> rightSide) {
    return add(target, true, inputs, rightSide, false);
  }

  /** Requires {@code target = a ⊓ b}, which is not evaluated while either operand is bottom. */
  public <V> Constraint<V> equalToMeet(Unknown<V> target, Unknown<V> a, Unknown<V> b) {
    if (!(target.lattice instanceof Lattice.WithMeet<V> lattice)) {
      throw new IllegalArgumentException("the lattice of " + target + " has no meet");
    }
    return add(
        target, true, List.of(a, b), values -> lattice.meet(values.get(a), values.get(b)), true);
  }

  public Solution solve() {
    return solve(Options.DEFAULT);
  }

  public Solution solve(Options options) {
    return new Iteration(this, options).run();
  }

  private <V> Constraint<V> add(
      Unknown<V> target,
      boolean equality,
      Collection<? extends Unknown<?>> inputs,
      Function<Values, V> rightSide,
      boolean strict) {
    requireOwn(target);
    inputs.forEach(this::requireOwn);
    Constraint<V> constraint =
        new Constraint<>(
            constraints.size(), target, equality, List.copyOf(inputs), rightSide, strict);
    constraints.add(constraint);
    target.constraints.add(constraint);
    return constraint;
  }

  private void requireOwn(Unknown<?> unknown) {
    if (unknown.index >= unknowns.size() || !unknowns.get(unknown.index).equals(unknown)) {
      throw new IllegalArgumentException(unknown + " belongs to another system");
    }
  }
}
