package instdep.api;

import instdep.dependence.DependenceAnalysis;
import instdep.dependence.ranking.OperationCounts;
import instdep.dependence.result.Findings;
import instdep.model.Program;
import instdep.model.Workers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sources that have been read, and that questions can be asked of. */
public final class Codebase {
  private final Program program;
  private final Instances instances;
  private final List<Diagnostic> diagnostics;
  private @Nullable OperationCounts operationCounts;

  Codebase(Program program, List<Diagnostic> diagnostics) {
    this.program = program;
    this.instances = new Instances(program);
    this.diagnostics = diagnostics;
  }

  /**
   * The same sources with only the named methods ({@code Class.method}) as roots. By default, and
   * with no names, every method that is not private may be called with any arguments.
   *
   * @throws InstdepException if one names no method
   */
  public Codebase withEntries(List<String> names) {
    names.forEach(this::methods);
    return new Codebase(program.withEntries(names), diagnostics);
  }

  /** Needs a deep stack. */
  synchronized OperationCounts operationCounts() {
    if (operationCounts == null) {
      operationCounts = new OperationCounts(program);
    }
    return operationCounts;
  }

  Program program() {
    return program;
  }

  /** The files that could be read, in a fixed order. */
  public List<SourceText> files() {
    return program.files().stream().map(SourceText::new).toList();
  }

  /** What was wrong with the input. The files without an error are analysed all the same. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  /** Whether some input could not be read. */
  public boolean hasErrors() {
    return diagnostics.stream().anyMatch(d -> d.severity() == Diagnostic.Severity.ERROR);
  }

  /** All the methods that have code, in a fixed order. */
  public List<Method> methods() {
    return program.procedures().stream().map(Method::new).toList();
  }

  /**
   * The overloads of a name.
   *
   * @param name {@code Class.method}, with as much of the package as one likes
   * @throws InstdepException if it names none
   */
  public List<Method> methods(String name) {
    List<Method> named =
        program.procedures().stream().filter(p -> p.isNamed(name)).map(Method::new).toList();
    if (named.isEmpty()) {
      String simple = name.substring(name.lastIndexOf('.') + 1);
      String hint =
          program.procedures().stream()
              .filter(p -> p.isNamed(simple))
              .findFirst()
              .map(p -> "; did you mean " + p.name() + "?")
              .orElse("");
      throw new InstdepException("the sources have no method " + name + hint);
    }
    return named;
  }

  /** What a method reads, writes and calls, in the order in which Java evaluates it. */
  public List<Operation> operations(Method method) {
    return Operation.all(method.procedure(), program);
  }

  /** The invariants, preconditions, remaining run-time checks and faults of each method. */
  public List<MethodInvariants> invariants(InvariantOptions options) {
    return Workers.call(() -> MethodInvariants.all(program, options));
  }

  /** Control words, the control automaton, binding functions, and queries on two instances. */
  public Instances instances() {
    return instances;
  }

  /** The verdict of every site, with the dependences that explain it. */
  public Analysis analyze() {
    return analyze(AnalysisOptions.defaults());
  }

  /** The sites and dependences that the options ask for. */
  public Analysis analyze(AnalysisOptions options) {
    return Workers.call(
        () -> {
          Findings findings =
              DependenceAnalysis.run(
                  instances.controlAutomaton(),
                  new DependenceAnalysis.Options(
                      options.allDependences(),
                      options.lightCalls() ? null : this::operationCounts,
                      options.allWitnesses(),
                      options.footprints(),
                      procedure -> options.methods().test(new Method(procedure)),
                      options.progress()::advance));
          if (!options.allWitnesses()) {
            Analysis proofs = new Analysis(this, findings, options);
            findings = findings.withWitnesses().apply(Ranking.likelyNearMisses(proofs));
          }
          return new Analysis(this, findings, options);
        });
  }
}
