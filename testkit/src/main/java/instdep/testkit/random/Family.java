package instdep.testkit.random;

import java.util.List;

/** A kind of random program. */
public interface Family {
  /** The name by which a run selects it. */
  String name();

  /**
   * The program that the genes spell, with classes named after the seed. The first list of genes is
   * for the program as a whole, and each further list decides one kernel.
   */
  RandomProgram program(long seed, List<List<Integer>> genes);
}
