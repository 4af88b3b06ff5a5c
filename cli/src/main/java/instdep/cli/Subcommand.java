package instdep.cli;

import java.io.IOException;
import picocli.CommandLine.Option;

/**
 * One thing that instdep can do. To refuse a request, throw {@link InstdepException}: its message
 * becomes one line on the error stream, and the status {@link Status#BAD_INPUT}.
 */
abstract class Subcommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Does the work, once the options are filled in, and returns the exit status. */
  abstract int run(Console console) throws IOException;
}
