package instdep.cli;

import java.io.IOException;
import java.util.List;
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

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  /**
   * Offers the arguments after {@code --}. A command that does not take them for a program that it
   * runs gets them as inputs.
   */
  boolean takeProgramArguments(List<String> arguments) {
    return false;
  }

  /** Does the work, once the options are filled in, and returns the exit status. */
  abstract int run(Console console) throws IOException;
}
