package instdep.cli.report;

import instdep.api.Dependence;
import instdep.api.Need;
import instdep.api.Remedy;
import instdep.api.Site;
import java.util.List;
import java.util.stream.Stream;

/** What the programmer can do about a site. */
final class Advice {
  private Advice() {}

  /** A sentence or two for each need or dependence. */
  static List<String> on(Site site) {
    return switch (site.verdict()) {
      case PARALLEL ->
          List.of(
              "Nothing: the work is independent as it stands. `instdep parallelize` writes the fork/join code where that pays.");
      case CONDITIONAL -> site.needs().stream().map(Advice::on).distinct().toList();
      case SEQUENTIAL ->
          site.dependences().stream()
              .filter(d -> d.witness().isPresent())
              .map(Advice::on)
              .distinct()
              .toList();
      case UNKNOWN ->
          Stream.concat(
                  // A shared generator is an obstacle whatever else is not known.
                  site.dependences().stream()
                      .filter(d -> d.remedy() == Remedy.GENERATOR_PER_TASK)
                      .map(Advice::on)
                      .limit(1),
                  UnknownAdvice.on(site).stream())
              .toList();
    };
  }

  private static String on(Need need) {
    if (need instanceof Need.Reduction reduction) {
      String tool =
          !reduction.isExclusive()
              ? " The code that updates it serves other objects too, so `instdep parallelize` cannot."
              : reduction.changesRounding()
                  ? " `instdep parallelize` does that with --assume reduction, as rounding changes."
                  : " `instdep parallelize` does that.";
      return shares(reduction) + tool;
    }
    if (need instanceof Need.Privatize privatize) {
      return "Give each task its own copy of "
          + privatize.variable()
          + ". `instdep parallelize` does that.";
    }
    if (need instanceof Need.InTurn) {
      return "Let a task wait for the earlier ones before it reports a failure. `instdep parallelize` does that.";
    }
    if (need instanceof Need.Pure pure) {
      return "Add the sources of "
          + pure.callback()
          + ", or vouch for it with `instdep parallelize --assume pure`.";
    }
    return "Make sure that " + need.text() + ". `instdep parallelize` tests that at run time.";
  }

  private static String shares(Need.Reduction need) {
    String name = need.variable();
    if (need.operator() == Need.Reduction.Operator.APPEND) {
      String kind = need.type().startsWith("java.lang.") ? "a builder" : "a list";
      return "Give each task " + kind + " of its own, and add those to " + name + " in order.";
    } else if (!need.companions().isEmpty()) {
      return "Let each task find its own "
          + name
          + ", with "
          + String.join(" and ", need.companions())
          + ", and compare the results in order.";
    }
    return switch (need.extent()) {
      case LOCAL, CELL, OBJECT ->
          "Let each task accumulate its part of " + name + " in a local, and combine the parts.";
      case ARRAY ->
          "Give each task an array of its own to update, and combine those into " + name + ".";
      case EVERY_OBJECT, EVERY_ARRAY ->
          "Let each task keep its updates of "
              + name
              + " aside, and apply them once all have ended.";
    };
  }

  private static String on(Dependence dependence) {
    String storage = dependence.storage();
    return switch (dependence.remedy()) {
      case GENERATOR_PER_TASK ->
          "All the work draws from "
              + (dependence.isInputOutput()
                  ? "the program's one generator"
                  : "one generator, " + storage)
              + ". Give each task a generator of its own, seeded from its number or made by SplittableRandom.split. The numbers drawn will differ.";
      case LIST_PER_TASK ->
          "The work does more with "
              + storage
              + " than add to its end. Give each task a list or builder of its own, join those in order, and do the rest afterwards.";
      case COLLECTION_PER_TASK ->
          "All the work fills "
              + storage
              + ". Give each task a set or map of its own, and merge those afterwards.";
      case LOCAL_ACCUMULATOR ->
          "Later work uses the running value of "
              + storage
              + ". If only the total matters, let each task add to a local accumulator, and look at the total once all have ended.";
      case COLLECT_FIRST ->
          "The work moves the iterator "
              + storage
              + ". Take its elements into a list first, and index that.";
      case DEFER_OUTPUT ->
          "Input and output must keep their order. Collect the results, and print or write them afterwards.";
      case COMPUTE_DIRECTLY ->
          "Later work uses what earlier work left in "
              + storage
              + ". Compute that value directly, or pass it on in a sequential step of its own.";
      case READ_FROM_COPY ->
          "Later work overwrites what earlier work reads in "
              + storage
              + ". Read from a copy, or write the results somewhere else.";
      case PLACE_PER_TASK ->
          "The order of the writes to "
              + storage
              + " decides what is left there. Give each task a place of its own, and combine them in order afterwards.";
      case SETTLE_WORK ->
          "Line "
              + dependence.source().range().line()
              + " decides whether later work runs. Settle the amount of work beforehand, or do it all and pick the result afterwards.";
    };
  }
}
