package instdep.tracer.check;

import java.util.Map;

/** What the analysis says of control words. */
public interface InstanceClaims {
  /** Whether the control automaton accepts the word, from the procedure in which it starts. */
  boolean accepts(String word);

  /** Compares two accepted words in the order of execution. */
  int compare(String first, String second);

  /** The integer locals whose binding functions give a number at the word, by name. */
  Map<String, Long> valuesAt(String word);
}
