package instdep.tracer;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.Codebase;
import instdep.api.Fault;
import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.InstdepException;
import instdep.api.Invariant;
import instdep.api.InvariantOptions;
import instdep.api.Method;
import instdep.api.MethodInvariants;
import instdep.api.SourceRange;
import instdep.api.internal.Internals;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.tracer.check.Assertion;
import instdep.tracer.check.Check;
import instdep.tracer.check.Claims;
import instdep.tracer.check.Report;
import instdep.tracer.instrument.CompileException;
import instdep.tracer.instrument.Instrumented;
import instdep.tracer.instrument.Javac;
import instdep.tracer.run.RunNode;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Analyses, instruments and runs a program in this JVM. */
public final class Checker {
  /** Enough to test every control word of a run of some hundred thousand accesses. */
  private static final long LETTERS = 10_000_000;

  private Checker() {}

  /**
   * Carries out the request.
   *
   * @throws InstdepException if the sources cannot be run
   */
  static Report check(Request request) {
    List<Path> classpath = paths(request.classpath());
    Instdep instdep =
        Instdep.create().withClasspath(classpath).withEffects(paths(request.effects()));
    Instdep decoding =
        request.encoding().isEmpty()
            ? instdep
            : instdep.withEncoding(Charset.forName(request.encoding()));
    Codebase codebase =
        decoding
            .read(paths(request.inputs()).stream().map(Input::of).toList())
            .withEntries(request.entries());
    try (Javac javac = new Javac(classpath)) {
      Instrumented program = Instrumented.of(javac, Internals.program(codebase).files());
      String mainClass = mainClass(program.mainClasses(), request.mainClass());
      requireRoot(codebase, mainClass, request.entries());
      Check check = new Check(claims(codebase, request.methods(), true), LETTERS);
      return check.report(
          mainClass,
          program.run(mainClass, request.arguments(), check.observers(), request.limits()));
    } catch (CompileException e) {
      throw new InstdepException(String.valueOf(e.getMessage()), e);
    }
  }

  private static List<Path> paths(List<String> names) {
    return names.stream().map(Path::of).toList();
  }

  private static String mainClass(List<String> candidates, String wanted) {
    List<String> named =
        candidates.stream()
            .filter(
                name ->
                    wanted.isEmpty()
                        || ("." + name.replace('$', '.')).endsWith("." + wanted.replace('$', '.')))
            .toList();
    if (named.size() == 1) {
      return named.get(0);
    }
    if (named.isEmpty()) {
      throw new InstdepException(
          wanted.isEmpty()
              ? "the sources have no main method to run"
              : "the sources have no class " + wanted + " with a main method");
    }
    throw new InstdepException(
        "several classes have a main method; choose with --main among " + String.join(", ", named));
  }

  /** Verdicts hold only for runs that start at a root. */
  private static void requireRoot(Codebase codebase, String mainClass, List<String> entries) {
    if (!entries.isEmpty()
        && entries.stream()
            .flatMap(entry -> codebase.methods(entry).stream())
            .noneMatch(
                method -> method.owner().equals(mainClass) && method.name().endsWith(".main"))) {
      throw new InstdepException(
          "the run starts at " + mainClass + ".main, so --entry must name that too");
    }
  }

  /**
   * Analyses the named methods, or all if there are no names, and collects what a run can refute.
   */
  static Claims claims(Codebase codebase, List<String> methods, boolean withInvariants) {
    Set<String> ids =
        methods.stream()
            .flatMap(name -> codebase.methods(name).stream())
            .map(Method::id)
            .collect(Collectors.toSet());
    Predicate<Method> selected = method -> ids.isEmpty() || ids.contains(method.id());
    return claims(analyse(codebase, selected), selected, withInvariants);
  }

  /** The verdicts and all the dependences of the selected methods. */
  static Analysis analyse(Codebase codebase, Predicate<Method> selected) {
    return codebase.analyze(
        AnalysisOptions.defaults().withAllDependences(true).withMethods(selected));
  }

  /** Collects what a run can refute, from an analysis of the selected methods. */
  static Claims claims(Analysis analysis, Predicate<Method> selected, boolean withInvariants) {
    Codebase codebase = analysis.codebase();
    List<Assertion> assertions =
        !withInvariants
            ? List.of()
            : codebase.invariants(InvariantOptions.defaults().withMethods(selected)).stream()
                .flatMap(method -> assertions(method, Internals.program(codebase)))
                .toList();
    return new Claims(analysis, selected, new ApiInstances(codebase.instances()), assertions);
  }

  /**
   * The invariants of a method that can be tested. Of a branch or loop body that never runs, false
   * is one.
   */
  private static Stream<Assertion> assertions(MethodInvariants method, Program program) {
    SourceFile file = program.procedure(new Procedure.Id(method.method().id())).span().file();
    Function<SourceRange, Span> span = range -> new Span(file, range.start(), range.end());
    Stream<Assertion> facts =
        method.invariants().stream()
            .filter(
                fact -> fact.condition().isPresent() || fact.topic() == Invariant.Topic.CONTENTS)
            .map(
                fact ->
                    new Assertion(
                        fact.position(),
                        span.apply(fact.range()),
                        fact.scope() == Invariant.Scope.ALL_RUNS,
                        fact.text(),
                        fact.condition().orElse("").replace("\\result", RunNode.RESULT),
                        fact.topic() == Invariant.Topic.CONTENTS ? fact : null));
    return Stream.concat(
        facts,
        method.faults().stream()
            .filter(fault -> fault.cause() == Fault.Cause.IMPOSSIBLE_BRANCH)
            .map(
                fault ->
                    new Assertion(
                        fault.range().text().matches("(?s)(for|while)\\b.*")
                            ? Invariant.Position.LOOP_BODY
                            : Invariant.Position.BEFORE,
                        span.apply(fault.range()),
                        true,
                        fault.message(),
                        "false",
                        null)));
  }
}
