package instdep.solver.fixpoint;

/** A value for each unknown of a system. */
public interface Values {
  <V> V get(Unknown<V> unknown);
}
