package instdep.cli;

import instdep.api.InstdepException;
import instdep.api.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Parses options, and words what the tool says about itself. */
final class Usage {
  private Usage() {}

  private static CommandLine parser(Subcommand command) {
    return new CommandLine(command)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Verdict.class, name -> choice(name, Verdict.values()))
        .registerConverter(Format.class, name -> choice(name, Format.values()))
        .registerConverter(
            AnalyzeCommand.Listed.class, name -> choice(name, AnalyzeCommand.Listed.values()));
  }

  private static <E extends Enum<E>> E choice(String name, E[] choices) {
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(name)) {
        return choice;
      }
    }
    String names =
        Arrays.stream(choices)
            .map(choice -> choice.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(", "));
    throw new CommandLine.TypeConversionException("'" + name + "' is none of " + names);
  }

  /** The whole tool: the main job with every command under it. */
  static CommandLine overview() {
    CommandLine tool = parser(new AnalyzeCommand()).setCommandName("instdep");
    Main.COMMANDS.forEach(name -> tool.addSubcommand(name, parser(Main.command(name))));
    tool.getCommandSpec()
        .usageMessage()
        .customSynopsis("instdep [COMMAND] [OPTIONS] INPUT...")
        .commandListHeading("%nCommands (analyze is the default; each has its own --help):%n")
        .exitCodeListHeading("%nExit status:%n")
        .exitCodeList(
            new TreeMap<>(
                Map.of(
                    "0",
                    "The input was analysed, whatever the verdicts.",
                    "1",
                    "check found a contradiction, or verify a race or a broken pin.",
                    "2",
                    "Bad usage or input. The other files were still analysed.",
                    "3",
                    "Internal error.")));
    return tool;
  }

  /** The help of a command, or with an empty name, of the whole tool. */
  static String help(String name) {
    CommandLine tool = overview();
    CommandLine chosen =
        name.isEmpty() ? tool : Objects.requireNonNull(tool.getSubcommands().get(name));
    chosen
        .getCommandSpec()
        .usageMessage()
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .descriptionHeading("%n")
        .parameterListHeading("%n")
        .longOptionsMaxWidth(26)
        .width(100);
    return chosen.getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  /** Fills in the options of the command that the user called {@code name}, which may be empty. */
  static void parse(Subcommand command, String name, List<String> arguments) {
    CommandLine parser = parser(command);
    parser.getCommandSpec().parser().collectErrors(true);
    List<Exception> errors = parser.parseArgs(arguments.toArray(new String[0])).errors();
    if (!errors.isEmpty()) {
      throw new InstdepException(
          complaint(errors) + " (see instdep " + (name.isEmpty() ? "" : name + " ") + "--help)");
    }
  }

  /** A mistyped option comes first, as it often causes the other errors. */
  private static String complaint(List<Exception> errors) {
    for (Exception error : errors) {
      if (error instanceof CommandLine.UnmatchedArgumentException unmatched
          && unmatched.isUnknownOption()) {
        return "unknown option " + unmatched.getUnmatched().get(0);
      }
    }
    String message = String.valueOf(errors.get(0).getMessage());
    return Character.toLowerCase(message.charAt(0)) + message.substring(1);
  }

  /** The release, which the build writes into a resource. */
  static String version() throws IOException {
    try (InputStream in = Objects.requireNonNull(Usage.class.getResourceAsStream("version.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    }
  }
}
