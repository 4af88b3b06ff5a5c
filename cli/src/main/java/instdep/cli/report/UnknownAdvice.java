package instdep.cli.report;

import instdep.api.Site;
import instdep.api.UnknownCause;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the programmer can do about an unknown verdict, by its cause. */
final class UnknownAdvice {
  private static final String ROOTS =
      "If callers never pass the values that cause trouble, make the method private or name the real roots with --entry.";
  private static final String CHECK =
      "`instdep check` runs the program, and shows whether the site conflicts on your data.";

  /** The advice for the causes that begin with a phrase. */
  private record Rule(String cause, String advice) {}

  private static final List<Rule> RULES =
      List.of(
          new Rule(
              "the native method",
              "Describe what that native method reads and writes in a file for --effects."),
          new Rule(
              "a callback that is run for its effects",
              "The callback returns nothing, so it is taken to write something. Add the sources of what implements it, or collect its arguments and call it afterwards."),
          new Rule(
              "a call with too many possible targets",
              "Declare the receiver of that call with the class that it really has, or name the real roots with --entry, so that fewer methods can be meant."),
          new Rule(
              "the code that builds an exception which is caught",
              "A catch relies on an exception from the call at that line. Test for the case before the call, so that the catch can go."),
          new Rule(
              "an exception that the method catches",
              "Move the try into the loop's body, or check the input before the loop, so that no catch sees how far it got."),
          new Rule(
              "a finally that reads what the work writes",
              "Let the work fill a local result, and store that once it has ended, so that the finally cannot see it half done."),
          new Rule(
              "class initializers that use each other",
              "Break the cycle between the static initializers, by moving what they share into a class of its own."),
          new Rule(
              "a loop that does not count",
              "Compute the number of iterations before the loop, and count up to that."),
          new Rule(
              "too many needs",
              "Allocate the arrays and objects that the work writes in this method, or make it private, so that they are known to be separate."),
          new Rule(
              "a subscript read from an array",
              "If no two tasks get the same subscript from that array, fill it in this method or a private one, so that its contents can be inferred."),
          new Rule(
              "a subscript whose value is not known",
              "Compute the subscript from the loop's counter or the call's arguments by sums and products, so that its range can be followed."),
          new Rule(
              "an object whose origin is not known",
              "Have each task allocate the object that it writes, or take it from an array by the task's number."),
          new Rule(
              "code between the calls",
              "Compute the arguments of both calls first, and move the rest of the code between them behind the second."),
          new Rule(
              "the budget for pairs of calls",
              "Move the calls that are to run together into a method of their own, which has a budget of its own."),
          new Rule(
              "the budget for cycles of calls",
              "The work calls into a very large cycle of methods. Declare receivers with their real classes, or name the real roots with --entry, to keep it out."));

  private UnknownAdvice() {}

  /** The advice that fits the cause best comes first. */
  static List<String> on(Site site) {
    String cause = site.cause().orElse("");
    Optional<String> specific =
        UnknownCause.of(List.of(site)).stream()
            .findFirst()
            .flatMap(UnknownCause::remedy)
            .or(() -> of(cause));
    return Stream.concat(specific.stream(), Stream.of(ROOTS, CHECK)).toList();
  }

  private static Optional<String> of(String cause) {
    return RULES.stream()
        .filter(rule -> cause.startsWith(rule.cause()))
        .map(Rule::advice)
        .findFirst();
  }
}
