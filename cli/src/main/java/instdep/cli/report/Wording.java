package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Decider;
import instdep.api.Dependence;
import instdep.api.Need;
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
    return switch (site.verdict()) {
      case PARALLEL ->
          List.of(
              "Nothing: the work is independent as it stands. `instdep parallelize` writes the fork/join code where that pays.");
      case CONDITIONAL -> site.needs().stream().map(Wording::advice).distinct().toList();
      case SEQUENTIAL ->
          site.dependences().stream()
              .filter(d -> d.witness().isPresent())
              .map(Wording::advice)
              .distinct()
              .toList();
      case UNKNOWN ->
          List.of(
              "If the reason names code that was not given, add its sources, or describe it in a file for --effects.",
              "If callers never pass the values that cause trouble, make the method private or name the real roots with --entry.",
              "`instdep check` runs the program, and shows whether the site conflicts on your data.");
    };
  }

  private static String advice(Need need) {
    if (need instanceof Need.Reduction mask && mask.isInEveryObject()) {
      return "Update " + mask.variable() + " atomically. The order of the updates does not matter.";
    }
    if (need instanceof Need.Reduction reduction) {
      return "Let each task accumulate its own part of "
          + reduction.variable()
          + ", and combine the parts. `instdep parallelize` does that"
          + (reduction.changesRounding() ? " with --assume reduction, as rounding changes." : ".");
    }
    if (need instanceof Need.Privatize privatize) {
      return "Give each task its own copy of "
          + privatize.variable()
          + ". `instdep parallelize` does that.";
    }
    if (need instanceof Need.Pure pure) {
      return "Add the sources of "
          + pure.callback()
          + ", or vouch for it with `instdep parallelize --assume pure`.";
    }
    return "Make sure that " + need.text() + ". `instdep parallelize` tests that at run time.";
  }

  private static String advice(Dependence dependence) {
    if (dependence.isInputOutput()) {
      return "Input and output must keep their order. Collect the results, and print or write them afterwards.";
    }
    String storage = dependence.storage();
    return switch (dependence.kind()) {
      case FLOW ->
          "Later work uses what earlier work left in "
              + storage
              + ". Compute that value directly, or pass it on in a sequential step of its own.";
      case ANTI ->
          "Later work overwrites what earlier work reads in "
              + storage
              + ". Read from a copy, or write the results somewhere else.";
      case OUTPUT ->
          "The order of the writes to "
              + storage
              + " decides what is left there. Give each task a place of its own, and combine them in order afterwards.";
      case CONTROL ->
          "Line "
              + dependence.source().range().line()
              + " decides whether later work runs. Settle the amount of work beforehand, or do it all and pick the result afterwards.";
    };
  }
}
