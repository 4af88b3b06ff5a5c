package instdep.cli;

import instdep.api.InstdepException;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import picocli.CommandLine;

/** Picks the subcommand, runs it, and turns each kind of failure into one line and a status. */
public final class Main {
  /** In the order of the help. Only the chosen one is loaded. */
  static final List<String> COMMANDS =
      List.of(
          "analyze",
          "explain",
          "automaton",
          "bindings",
          "query",
          "invariants",
          "check",
          "parallelize",
          "completion");

  private static final long STACK_BYTES = 512L << 20;

  private final Console console;

  /** Creates a command line that writes UTF-8 to the two streams, without colour. */
  public Main(OutputStream out, OutputStream err) {
    this(new Console(writer(out), writer(err), false, false));
  }

  Main(Console console) {
    this.console = console;
  }

  public static void main(String[] args) {
    System.exit(
        new Main(new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err))
            .run(args));
  }

  static Subcommand command(String name) {
    return switch (name) {
      case "analyze" -> new AnalyzeCommand();

      // automaton

      // invariants

      // check

      // parallelize

      default -> throw new InstdepException("unknown command " + name);
    };
  }

  /** Runs one command, on a thread with a deep stack, and returns its exit status. */
  public int run(String... args) {
    Executor deep = work -> new Thread(null, work, "instdep", STACK_BYTES).start();
    return CompletableFuture.supplyAsync(() -> guarded(List.of(args)), deep).join();
  }

  private int guarded(List<String> args) {
    try {
      return dispatch(args);
    } catch (CommandLine.ParameterException
        | InstdepException
        | IOException
        | UncheckedIOException e) {
      console.report("instdep: " + e.getMessage());
      return Status.BAD_INPUT;
    } catch (RuntimeException | Error e) {
      console.report("instdep: internal error: " + e);
      e.printStackTrace(console.err());
      return Status.INTERNAL_ERROR;
    } finally {
      console.out().flush();
      console.err().flush();
    }
  }

  private int dispatch(List<String> args) throws IOException {
    boolean named = !args.isEmpty() && COMMANDS.contains(args.get(0));
    Subcommand command = command(named ? args.get(0) : "analyze");
    CommandLine parser =
        new CommandLine(command).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    parser.parseArgs(args.subList(named ? 1 : 0, args.size()).toArray(new String[0]));
    if (command.help) {
      parser.usage(console.out());
      return Status.OK;
    }
    return command.run(console);
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8)));
  }
}
