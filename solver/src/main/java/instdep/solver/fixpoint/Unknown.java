package instdep.solver.fixpoint;

import java.util.ArrayList;
import java.util.List;

/** An unknown of one {@link ConstraintSystem}. */
public final class Unknown<V> {
  final int index;
  final Lattice<V> lattice;
  final List<Constraint<V>> constraints = new ArrayList<>(1);
  private final Object name;

  Unknown(int index, Object name, Lattice<V> lattice) {
    this.index = index;
    this.name = name;
    this.lattice = lattice;
  }

  @Override
  public String toString() {
    return name.toString();
  }
}
