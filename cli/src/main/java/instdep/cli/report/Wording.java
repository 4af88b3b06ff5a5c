package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Decider;
import instdep.api.Dependence;
import instdep.api.Site;
import instdep.api.Verdict;
import instdep.api.Witness;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The plain words that all the reports share. */
final class Wording {
  private Wording() {}

  /** What a site is: {@code loop in Sort.sort} or {@code two calls in Sort.sort}. */
  static String subject(Site site) {
    return (site instanceof CallsSite ? "two calls" : site.kind()) + " in " + site.method().name();
  }

  /** What a verdict says about its site. */
  static String meaning(Verdict verdict) {
    return switch (verdict) {
      case PARALLEL -> "can run in parallel";
      case CONDITIONAL -> "can run in parallel if the needs are met";
      case SEQUENTIAL -> "must run in order";
      case UNKNOWN -> "could not be decided";
    };
  }

  /** What ties the two ends, its technical name, and whether it is certain. */
  static String headline(Dependence dependence) {
    String tie =
        dependence.isInputOutput()
            ? "input and output happen in order"
            : switch (dependence.kind()) {
              case FLOW -> dependence.storage() + " is written, then read";
              case ANTI -> dependence.storage() + " is read, then overwritten";
              case OUTPUT -> dependence.storage() + " is written twice";
              case CONTROL -> "one statement decides whether another runs";
            };
    return tie
        + " ("
        + dependence.kind()
        + " dependence"
        + (dependence.witness().isPresent() ? ")" : ", not ruled out)");
  }

  /** Whether the two accesses are known to meet: by a witness, or as they have only one cell. */
  static boolean isShown(Dependence dependence) {
    return dependence.witness().isPresent() || dependence.relation().isOnOneCell();
  }

  /** What happens at the first end: {@code the write}. */
  static String sourceAction(Dependence dependence) {
    return dependence.isInputOutput()
        ? "input or output"
        : switch (dependence.kind()) {
          case FLOW, OUTPUT -> "the write";
          case ANTI -> "the read";
          case CONTROL -> "the decision";
        };
  }

  /** What happens at the second end: {@code the read}. */
  static String sinkAction(Dependence dependence) {
    return dependence.isInputOutput()
        ? "input or output"
        : switch (dependence.kind()) {
          case ANTI, OUTPUT -> "the write";
          case FLOW -> "the read";
          case CONTROL -> "the governed work";
        };
  }

  /** Variables: {@code i = 0, k = 1}. */
  static String values(Map<String, Long> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + " = " + entry.getValue())
        .collect(Collectors.joining(", "));
  }

  /** A frame's method with its variables: {@code Queens.queens with k = 1}. */
  static String activation(Witness.Frame frame) {
    return frame.method().name()
        + (frame.values().isEmpty() ? "" : " with " + values(frame.values()));
  }

  /** What the deciding test found. */
  static String test(Decider decider) {
    return switch (decider) {
      case STORAGE -> "storage: which variables, fields and objects each side reads and writes";
      case PATHS -> "paths: the links that each side follows through a tree or a list";
      case BOUNDS -> "bounds: the range of subscripts that each side uses";
      case CONTENTS -> "contents: what the index array holds";
      case COUNTING ->
          "counting: whether any number of iterations and calls makes two subscripts equal";
      case WITNESS -> "witness: two executions were found that touch one cell";
      case CONTROL -> "control: one side decides whether the other runs";
      case NONE -> "none of the tests gave an answer";
    };
  }

  /** What the programmer can do about a site, a sentence each. */
  static List<String> advice(Site site) {
    return Advice.on(site);
  }
}
