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
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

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
          "reaching",
          "invariants",
          "check",
          "verify",
          "parallelize",
          "completion");

  private static final long STACK_BYTES = 512L << 20;

  private final WatchedStream results;
  private final Console console;

  /** Creates a command line that writes UTF-8 to the two streams, without colour. */
  public Main(OutputStream out, OutputStream err) {
    this(out, err, Terminal.NONE);
  }

  Main(OutputStream out, OutputStream err, Terminal terminal) {
    results = new WatchedStream(out);
    console =
        new Console(
            writer(results),
            results,
            writer(err),
            terminal.interactive(),
            terminal.colour(),
            terminal.progress());
  }

  public static void main(String[] args) {
    Terminal terminal = Terminal.detect();
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    OutputStream err = new FileOutputStream(FileDescriptor.err);
    System.exit(new Main(out, err, terminal).run(args));
  }

  static Subcommand command(String name) {
    return switch (name) {
      case "analyze" -> new AnalyzeCommand();
      case "explain" -> new ExplainCommand();
      case "automaton" -> new AutomatonCommand();
      case "bindings" -> new BindingsCommand();
      case "query" -> new QueryCommand();
      case "reaching" -> new ReachingCommand();
      case "invariants" -> new InvariantsCommand();
      case "verify" -> new VerifyCommand();
      case "check" -> new CheckCommand();
      case "parallelize" -> new ParallelizeCommand();
      case "completion" -> new CompletionCommand();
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
      int status = dispatch(args);
      console.out().flush();
      results.check();
      return status;
    } catch (InstdepException | InvalidPathException | IOException | UncheckedIOException e) {
      console.report("instdep: " + e.getMessage());
      return Status.BAD_INPUT;
    } catch (OutOfMemoryError e) {
      console.report(
          "instdep: out of memory; set INSTDEP_OPTS=-Xmx8g or the like, or give fewer sources");
      return Status.INTERNAL_ERROR;
    } catch (RuntimeException | Error e) {
      if (System.getenv("INSTDEP_DEBUG") == null) {
        console.report(
            "instdep: internal error: " + e + origin(e) + " (INSTDEP_DEBUG=1 shows more)");
      } else {
        e.printStackTrace(console.err());
      }
      return Status.INTERNAL_ERROR;
    } finally {
      console.out().flush();
      console.err().flush();
    }
  }

  /** The innermost frame in instdep's own code. */
  private static String origin(Throwable e) {
    return Stream.of(e.getStackTrace())
        .filter(frame -> frame.getClassName().startsWith("instdep."))
        .findFirst()
        .map(frame -> " at " + frame)
        .orElse("");
  }

  private int dispatch(List<String> args) throws IOException {
    if (args.isEmpty()) {
      throw new InstdepException("no input given (see instdep --help)");
    }
    String name = COMMANDS.contains(args.get(0)) ? args.get(0) : "";
    Subcommand command = command(name.isEmpty() ? "analyze" : name);
    List<String> rest = args.subList(name.isEmpty() ? 0 : 1, args.size());
    int separator = rest.indexOf("--");
    if (separator >= 0 && command.takeProgramArguments(rest.subList(separator + 1, rest.size()))) {
      rest = rest.subList(0, separator);
    }
    if (command instanceof AnalyzeCommand analyze && arePlainPaths(rest)) {
      // The commonest call has no options, and is spared the loading of their parser.
      for (String path : rest) {
        analyze.input.paths.add(Path.of(path));
      }
    } else {
      Usage.parse(command, name, rest);
    }
    if (command.help) {
      console.out().write(Usage.help(name));
      return Status.OK;
    }
    if (command.version) {
      console.out().write("instdep " + Usage.version() + "\n");
      return Status.OK;
    }
    return command.run(console);
  }

  private static boolean arePlainPaths(List<String> args) {
    return !args.isEmpty() && args.stream().noneMatch(arg -> arg.startsWith("-"));
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8)));
  }
}
