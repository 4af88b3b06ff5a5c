package instdep.dependence.result;

/** The step that settled a question; the tests of the cascade are in order of cost. */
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
