package instdep.api;

/** The test that settled a verdict. The first five are tried in this order. */
public enum Decider {
  /** The two sides use different variables, fields or objects, or only read. */
  STORAGE,
  /** They follow different paths through a tree or a list. */
  PATHS,
  /** Their subscripts lie in different ranges. */
  BOUNDS,
  /** What an index array holds keeps their subscripts apart. */
  CONTENTS,
  /** No number of iterations and calls makes their subscripts equal. */
  COUNTING,
  /** Two instances were found that touch one cell. */
  WITNESS,
  /** One side decides whether the other runs. */
  CONTROL,
  /** No test gave an answer. */
  NONE
}
