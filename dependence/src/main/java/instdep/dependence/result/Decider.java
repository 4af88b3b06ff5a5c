package instdep.dependence.result;

/** The step that settled a pair of accesses; the tests of the cascade are in order of cost. */
public enum Decider {
  STORAGE,
  PATHS,
  BOUNDS,
  CONTENTS,
  COUNTING,
  WITNESS,
  CONTROL,
  NONE
}
