package instdep.dependence.result;

/** Whether the work at a site can run side by side. */
public enum Verdict {
  PARALLEL,
  CONDITIONAL,
  SEQUENTIAL,
  UNKNOWN
}
