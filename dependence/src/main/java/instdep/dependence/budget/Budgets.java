package instdep.dependence.budget;

/**
 * The limits on the work of deciding sites. All count steps, so verdicts are the same on every
 * machine. Running out costs precision and never soundness.
 */
public final class Budgets {
  /** The budgets that an unknown verdict names. */
  public enum Kind {
    FOOTPRINTS("footprints"),
    CYCLES("cycles of calls"),
    CALL_PAIRS("pairs of calls"),
    PROOFS("proofs"),
    WITNESSES("witnesses");

    private final String subject;

    Kind(String subject) {
      this.subject = subject;
    }

    public String text() {
      return "the budget for " + subject;
    }
  }

  // Sites

  /** Queries to the prover for one site: a site with hundreds of accesses has their square. */
  public static final int QUERIES = 1500;

  /** What one counting problem is worth in such queries. */
  public static final int QUERIES_PER_COUNT = 10;

  /** What a question about tiles is worth if it uses up its steps, as the next ones would. */
  public static final int QUERIES_PER_LONG_QUERY = 50;

  /** Accesses followed and compared for one call, whatever else its method holds. */
  public static final int PER_CALL = 120;

  /** With a smaller share of {@link #PER_METHOD}, a call's accesses are not all described. */
  public static final int AMPLE_SHARE = 2000;

  /** Events of a slice that one event is compared with, or the walk would be quadratic in them. */
  public static final int SLICE_EVENTS = 256;

  /** Those in which a must-conflict is sought instead; the first call is the likeliest. */
  public static final int MUST_CONFLICT_EVENTS = 3;

  /** Further accesses that the calls of one method share: a long formula has thousands of pairs. */
  public static final int PER_METHOD = 24_000;

  /** More calls than this in one method, as in generated code, would make millions of pairs. */
  public static final int CALLS = 512;

  /** In such a method a call is paired only with so many of the next ones. */
  public static final int PARTNERS = 16;

  /** Pairs of statements behind two accesses, each of which is a counting problem. */
  public static final int COUNTED_PAIRS = 100;

  /** Levels of callers searched for one object passed twice; each multiplies the search. */
  public static final int CALLERS_UP = 3;

  /** Cells of index arrays in one problem, whose facts come in pairs. */
  public static final int INDEX_CELLS = 8;

  // Needs

  /** Nobody would check a longer list of needs. */
  public static final int NEEDS = 12;

  /** So many assumptions will not merge into that many needs. */
  public static final int ASSUMPTIONS = 40;

  /** Inputs over which a range need is sought; the candidates grow as their square. */
  public static final int RANGE_SYMBOLS = 12;

  /** Facts that are chained to guess a bound on a tile; the guesses multiply with each. */
  public static final int TILE_BOUNDS = 4;

  /** Guesses that are put to the prover for one such bound. */
  public static final int TILE_GUESSES = 8;

  /** Procedures below a task whose loads are gathered; the need on more would be unreadable. */
  public static final int LINK_CALLEES = 64;

  // Updates

  /** Nested calls through which an accumulator is followed. */
  public static final int UPDATE_HELPERS = 4;

  /** Methods searched for a write, behind a call that a comparison with an accumulator controls. */
  public static final int READING_CALLEES = 16;

  /** Other tests in the code that such a comparison controls; each doubles the runs. */
  public static final int SELECTION_TESTS = 7;

  /** Definitions followed to bound a term of a modular sum; each may use the last one twice. */
  public static final int DEFINITION_DEPTH = 12;

  /** Operations in a definition that is compared by its structure. */
  public static final int SPELLED_OUT = 40;

  /** Procedures below a site that are searched for allocations, so that no site reads them all. */
  public static final int ALLOCATORS = 1000;

  // Witnesses

  /** Failed searches at one site: the likeliest pairs come first. */
  public static final int SEARCHES = 6;

  /** Pairs of accesses tested for a witness at a site that can no longer be proved. */
  public static final int PAIRS_WITHOUT_PROOF = 500;

  /** Failed searches between two statements in one method, which later pairs of calls repeat. */
  public static final int FAILED_SEARCHES = 6;

  /** Pairs of accesses tried for a must-conflict, which has to cost next to nothing. */
  public static final int MUST_CONFLICT_TRIES = 4;

  /** Paths solved in a first search: most witnesses are shallow. */
  public static final int FIRST_ATTEMPTS = 4;

  /** The same in a second one under recursion, where two or three levels must be unfolded. */
  public static final int ATTEMPTS = 40;

  // Footprints

  /** Accesses with paths in one footprint: each is translated at every call. */
  public static final int EXACT_ACCESSES = 160;

  /** Accesses without paths in one footprint, past which it is an unknown effect. */
  public static final int COARSE_ACCESSES = 600;

  /** Accesses kept beside an unknown effect, where they serve only as witnesses. */
  public static final int OPAQUE_ACCESSES = 48;

  /** Accesses of all the targets of one call, which may be hundreds of overrides. */
  public static final int TARGET_ACCESSES = 1000;

  /** Facts kept for an element, the latest ones: they pile up along a chain of calls. */
  public static final int CONDITION = 72;

  /** The same for a field, where facts seldom decide. */
  public static final int PLAIN_CONDITION = 8;

  /** Accesses of one shape kept apart: enough for a stencil. */
  public static final int VARIANTS = 12;

  /** The same for a flattened matrix, of whose subscripts a section's linear bounds say nothing. */
  public static final int FLATTENED_VARIANTS = 32;

  /** The same in a footprint that is too large already. */
  public static final int ROUGH_VARIANTS = 3;

  /** Inputs from which a section's bounds are proposed; each proposal is a query a round. */
  public static final int SECTION_INPUTS = 8;

  /** Further bounds proposed from an access's own facts. */
  public static final int SECTION_BOUNDS = 24;

  /** Steps of a path under recursion before it is folded, so that the fixpoint ends. */
  public static final int PATH_STEPS = 5;

  // Listing all dependences, on which no verdict rests

  /** Dependences listed for one method: nobody reads more. */
  public static final int LISTED = 4000;

  /** Pairs of accesses looked at for them. */
  public static final long LISTED_PAIRS = 4_000_000;

  /** Those that get a search for a witness, which costs more than the tests. */
  public static final int LISTED_WITNESSES = 80;

  /** Paths solved in each such search. */
  public static final int LISTED_ATTEMPTS = 5;

  private Budgets() {}
}
