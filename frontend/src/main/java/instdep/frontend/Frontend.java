package instdep.frontend;

import com.github.javaparser.ast.Node;
import instdep.frontend.attribution.Attribution;
import instdep.frontend.effects.Effects;
import instdep.frontend.lowering.Dispatch;
import instdep.frontend.lowering.Lowering;
import instdep.frontend.lowering.Lowering.Elide;
import instdep.frontend.lowering.TaskHelpers;
import instdep.frontend.names.Scope;
import instdep.frontend.source.DeferredBody;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.source.Sources;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.tree.Census;
import instdep.frontend.tree.Routine;
import instdep.model.Concurrency;
import instdep.model.Diagnostic;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.SourceFile;
import instdep.model.Stmt;
import instdep.model.Workers;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads Java sources into a {@link Program}.
 *
 * <p>Files are parsed in outline, then their classes are declared, then each file's code is parsed
 * and attributed to typed trees, and last, when every override and lambda is known, each procedure
 * is lowered. All steps but the second run in parallel, and the result does not depend on their
 * timing.
 */
public final class Frontend {
  /**
   * The program made of the files that could be read, and what was wrong with the input.
   *
   * @param concurrency no marks, unless the program is a serial elision
   */
  public record Result(Program program, List<Diagnostic> diagnostics, Concurrency concurrency) {}

  private Frontend() {}

  /**
   * Lowers one source text.
   *
   * @throws IllegalArgumentException if it has a syntax error
   */
  public static Program lower(String path, String text) {
    Result result = lower(Sources.parse(path, text), List.of(), List.of());
    for (Diagnostic problem : result.diagnostics()) {
      if (problem.severity() == Diagnostic.Severity.ERROR) {
        throw new IllegalArgumentException(
            problem.file()
                + ":"
                + problem.line()
                + ":"
                + problem.column()
                + ": "
                + problem.message());
      }
    }
    return result.program();
  }

  /**
   * Reads files, directories and source archives.
   *
   * @param encoding the charset of files without a byte-order mark, or null to detect it
   * @param classpath jars and directories whose classes supply types; their code is opaque
   * @param effectsFiles the user's entries for library methods
   * @throws EffectsException if an effects file cannot be read or is malformed
   */
  public static Result read(
      List<Path> inputs,
      @Nullable Charset encoding,
      List<Path> classpath,
      List<Path> effectsFiles) {
    // An input such as a pipe cannot be read again.
    if (inputs.stream().allMatch(input -> Files.isDirectory(input) || Files.isRegularFile(input))) {
      try {
        return lower(
            new Pending(
                Workers.both(
                    () -> Sources.outline(inputs, encoding), () -> Effects.load(effectsFiles))),
            classpath,
            null);
      } catch (DeferredBody.Malformed e) {
        // Other files have seen the classes of one that must be left out, so all is done again.
      }
    }
    return lower(
        new Pending(Sources.read(inputs, encoding), Effects.load(effectsFiles)), classpath, null);
  }

  /** The same, for files that are parsed already. */
  public static Result lower(Sources sources, List<Path> classpath, List<Path> effectsFiles) {
    return lower(new Pending(sources, Effects.load(effectsFiles)), classpath, null);
  }

  /**
   * The same, with parallel work as its serial elision, and with {@code allStreams} every stream.
   */
  public static Result elide(
      Sources sources, List<Path> classpath, List<Path> effectsFiles, boolean allStreams) {
    return lower(
        new Pending(sources, Effects.loadConcurrent(effectsFiles)),
        classpath,
        new Elide(allStreams, TaskHelpers.NONE));
  }

  /** Resolves names and types without lowering, and tells the observer the scope at each node. */
  public static void attribute(
      Sources sources, List<Path> classpath, BiConsumer<Node, Scope> observer) {
    Attribution.of(
        new ArrayDeque<>(sources.files()),
        new ClassTable(new ClassPath(classpath).loader()),
        Effects.load(List.of()),
        observer);
  }

  /** The input in a form that lets go of each syntax tree as soon as it has been used. */
  private record Pending(Deque<ParsedFile> files, List<Diagnostic> diagnostics, Effects effects) {
    Pending(Workers.Both<Sources, Effects> read) {
      this(read.first(), read.second());
    }

    Pending(Sources sources, Effects effects) {
      this(new ArrayDeque<>(sources.files()), new ArrayList<>(sources.diagnostics()), effects);
    }
  }

  private static Result lower(Pending input, List<Path> classpath, @Nullable Elide elide) {
    List<Diagnostic> diagnostics = input.diagnostics();
    ClassPath libraries = new ClassPath(classpath);
    ClassTable table = new ClassTable(libraries.loader());
    Attribution attribution = Attribution.of(input.files(), table, input.effects());
    diagnostics.addAll(attribution.diagnostics());
    List<Routine> routines =
        attribution.units().stream()
            .flatMap(unit -> unit.routines().stream())
            .map(Frontend::exposeToUnseenCode)
            .toList();
    Census census = Census.of(attribution.units().stream().map(Attribution.Unit::census).toList());
    Dispatch dispatch = new Dispatch(table, input.effects(), routines, census);
    List<Concurrency.Mark> marks = new ArrayList<>();
    Set<Stmt> ownAccesses = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Procedure> procedures = new ArrayList<>();
    for (Lowering.Outcome outcome : lower(routines, dispatch, elide)) {
      procedures.add(outcome.procedure());
      marks.addAll(outcome.marks());
      ownAccesses.addAll(outcome.ownAccesses());
      outcome.failure().ifPresent(diagnostics::add);
    }
    diagnostics.addAll(libraries.diagnostics(table.failures()));
    List<SourceFile> files = attribution.units().stream().map(Attribution.Unit::source).toList();
    return new Result(
        new Program(files, procedures, table),
        List.copyOf(diagnostics),
        new Concurrency(
            List.copyOf(marks), marks.isEmpty() ? Set.of() : volatiles(table), ownAccesses));
  }

  /** Only a first serial elision shows which methods are helpers for tasks. */
  private static List<Lowering.Outcome> lower(
      List<Routine> routines, Dispatch dispatch, @Nullable Elide elide) {
    List<Lowering.Outcome> first =
        Workers.map(routines, routine -> Lowering.lower(routine, dispatch, elide));
    TaskHelpers helpers = elide == null ? TaskHelpers.NONE : TaskHelpers.in(first);
    return elide == null || helpers.isEmpty()
        ? first
        : Workers.map(
            routines,
            routine -> Lowering.lower(routine, dispatch, new Elide(elide.allStreams(), helpers)));
  }

  private static Set<Field> volatiles(ClassTable table) {
    return table.subclasses(table.object().symbol()).stream()
        .flatMap(type -> type.fields().values().stream())
        .filter(field -> Modifier.isVolatile(field.modifiers()))
        .map(FieldSymbol::model)
        .collect(Collectors.toSet());
  }

  private static Routine exposeToUnseenCode(Routine routine) {
    boolean callable =
        routine.kind() == Procedure.Kind.METHOD || routine.kind() == Procedure.Kind.CONSTRUCTOR;
    return callable && routine.closure().type().hasUnseenMembers() ? routine.exposed() : routine;
  }
}
