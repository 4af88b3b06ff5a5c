package instdep.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** Prints the script that completes commands and options in a shell. */
@Command(
    name = "completion",
    description = "Print a completion script for bash and zsh.",
    footer = {"%nExample:", "  source <(instdep completion)"})
final class CompletionCommand extends Subcommand {
  @Override
  int run(Console console) {
    console.out().write(AutoComplete.bash("instdep", Usage.overview()));
    return Status.OK;
  }
}
