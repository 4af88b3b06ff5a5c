package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Decider;
import instdep.api.Dependence;
import instdep.api.Need;
import instdep.api.Site;
import instdep.api.Verdict;
import instdep.api.Witness;
import java.util.List;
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

  /** What ties the two ends: {@code Queens.board is written, then read}. */
  static String tie(Dependence dependence) {
    return switch (dependence.kind()) {
      case FLOW -> dependence.storage() + " is written, then read";
      case ANTI -> dependence.storage() + " is read, then overwritten";
      case OUTPUT -> dependence.storage() + " is written twice";
      case CONTROL -> "one statement decides whether another runs";
    };
  }

  /** The tie, its technical name, and whether it is certain. */
  static String headline(Dependence dependence) {
    return tie(dependence)
        + " ("
        + dependence.kind()
        + " dependence"
        + (dependence.witness().isPresent() ? ")" : ", not ruled out)");
  }

  /** What the first end does: {@code writes board[k]}. */
  static String sourceAction(Dependence dependence) {
    String verb =
        switch (dependence.kind()) {
          case FLOW, OUTPUT -> "writes ";
          case ANTI -> "reads ";
          case CONTROL -> "decides at ";
        };
    return verb + dependence.source().range().excerpt();
  }

  /** What the second end does: {@code reads board[j]}. */
  static String sinkAction(Dependence dependence) {
    String verb =
        switch (dependence.kind()) {
          case ANTI, OUTPUT -> "writes ";
          case FLOW -> "reads ";
          case CONTROL -> "may run ";
        };
    return verb + dependence.sink().range().excerpt();
  }

  /** A frame's variables: {@code i = 0, k = 1}. */
  static String values(Witness.Frame frame) {
    return frame.values().entrySet().stream()
        .map(entry -> entry.getKey() + " = " + entry.getValue())
        .collect(Collectors.joining(", "));
  }

  /** A frame's method with its variables: {@code Queens.queens with k = 1}. */
  static String activation(Witness.Frame frame) {
    return frame.method().name() + (frame.values().isEmpty() ? "" : " with " + values(frame));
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
    if (need instanceof Need.Reduction reduction) {
      return "Give each task its own "
          + reduction.variable()
          + " and combine them afterwards. `instdep parallelize` does that"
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
    String storage = dependence.storage();
    return switch (dependence.kind()) {
      case FLOW ->
          "Later work uses what earlier work left in "
              + storage
              + ". Compute that value directly, or move the part that passes it on into a sequential step of its own.";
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
