package instdep.analysis;

/**
 * The limits of the heap analysis and of symbolic evaluation. Past one, a value or a reference is
 * less well known, which is always sound.
 */
public final class AnalysisBudgets {
  // The heap

  /** A site that finds a pointer this full escapes, so that propagation stays near linear. */
  public static final int SITES = 16;

  /** Writes to more sites than this count as writes to every container of the type. */
  public static final int WRITTEN_SITES = 2 * SITES;

  /** A call on an outside receiver with more targets treats them all as outside code. */
  public static final int LINKED_TARGETS = 8;

  /** Uses followed for one slot, which could otherwise lead through the whole program. */
  public static final int OWNERSHIP_STEPS = 2000;

  /** Statements, through calls, that are searched for what builds or changes a tree. */
  public static final int SHAPE_STATEMENTS = 50_000;

  /** Methods that a tree is followed through, between the one that builds it and a site's. */
  public static final int SHAPE_WRAPPERS = 2;

  /** Uses of one variable that are compared in pairs. */
  public static final int COMPARED_USES = 32;

  // Integers

  /** The degree of a polynomial: enough for a cube stored in one array. */
  public static final int DEGREE = 3;

  /** The length of a polynomial, which repeated products would square. */
  public static final int MONOMIALS = 32;

  /** Definitions added to one query; each may bring in more symbols. */
  public static final int AXIOMS = 80;

  /** The latest facts of a path that are consulted, so that long methods are not quadratic. */
  public static final int PATH_FACTS = 96;

  /** Atoms in the disjunction at a merge, which nested branches would double. */
  public static final int MERGED_ATOMS = 96;

  /** Variables with no closed form in one loop: candidates relate them in pairs. */
  public static final int LOOP_VARIABLES = 6;

  /** Candidate invariants of one loop, each a query a round. */
  public static final int LOOP_CANDIDATES = 200;

  /** Loops of one method that get candidates, all of which are solved together. */
  public static final int LOOPS = 24;

  // References

  /** A choice among more old objects is unknown. New ones cost less to follow. */
  public static final int CHOICES = 8;

  /** Fields along which a reference may come; more say as little as any field. */
  public static final int SOURCE_FIELDS = 12;

  /** An initializer's elements that are followed one by one, each as a store. */
  public static final int KNOWN_ELEMENTS = 8;

  /** Stores that one load looks back over, so that long methods are not quadratic. */
  public static final int LOAD_STEPS = 400;

  /** References reached by following the links that a region has stored. */
  public static final int CLOSURE = 32;

  /** How deep, and to how many sources, a reference is traced: each source copies its accesses. */
  public static final int PROVENANCE = 6;

  // Across calls

  /** Calls inside a larger cycle of procedures are taken to return anything. */
  public static final int CYCLE = 8;

  /** A larger cycle is cut apart, or one native method in it would be an effect of all. */
  public static final int WHOLE_CYCLE = 256;

  /** In such a cycle a call with more targets is cut: it is seldom free of effects anyway. */
  public static final int UNCUT_TARGETS = 8;

  /** Procedures above a method whose calls are solved together for its context. */
  public static final int CALLERS = 12;

  /** Calls of one method that are consulted: so many seldom agree on anything. */
  public static final int CALLS = 24;

  /** Atoms in a result's exact formula, which is copied to every call. */
  public static final int RESULT_ATOMS = 24;

  /** Stores that a summary replays at every call. */
  public static final int SUMMARY_STORES = 12;

  /** Fields that a summary names as relinked. */
  public static final int SUMMARY_LINKS = 48;

  /** Types of exception that a summary names, before it says any. */
  public static final int SUMMARY_THROWS = 32;

  private AnalysisBudgets() {}
}
