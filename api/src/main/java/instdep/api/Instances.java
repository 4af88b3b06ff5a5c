package instdep.api;

import instdep.analysis.heap.Heap;
import instdep.automaton.BadWordException;
import instdep.automaton.ControlAutomaton;
import instdep.dependence.query.Query;
import instdep.dependence.reaching.ReachingDefinitions;
import instdep.dependence.word.WordAnalyses;
import instdep.model.Program;
import instdep.model.Workers;
import instdep.transducers.Bindings;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The instances of a codebase's statements. An instance is named by its <em>control word</em>: the
 * labels of the calls, branches and loops that are open, with one more for each finished iteration,
 * joined by dots, such as {@code R.T.F.f.G.r}.
 *
 * <p>Everything is computed on demand, for the part of the codebase that a question reaches.
 */
public final class Instances {
  /** How binding functions are computed. The two give the same functions, written differently. */
  public enum Engine {
    /** From a transducer whose states pair a control state with a variable. */
    TRANSDUCER,
    /** By substituting matrices for the labels in the expression of the control words. */
    MATRIX;

    Bindings.Method method() {
      return Bindings.Method.valueOf(name());
    }

    /** The name in reports, in lower case. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final ControlAutomaton automaton;
  private final Bindings bindings;
  private @Nullable Heap heap;
  private @Nullable ReachingDefinitions definitions;

  Instances(Program program) {
    automaton = new ControlAutomaton(program);
    bindings = new Bindings(automaton);
  }

  ControlAutomaton controlAutomaton() {
    return automaton;
  }

  /** Whether the control automaton accepts the word. */
  public boolean accepts(String word) {
    return quickly(() -> automaton.accepts(word));
  }

  /**
   * The instance that a word names. Written {@code method:label}, its first label may be in any
   * method.
   *
   * @throws InstdepException if the word names none; the message says which label is wrong
   */
  public Instance at(String word) {
    try {
      return new Instance(bindings, quickly(() -> automaton.parse(word)));
    } catch (BadWordException e) {
      throw new InstdepException(String.valueOf(e.getMessage()), e);
    }
  }

  /**
   * Compares two words in the order of execution.
   *
   * @throws InstdepException if one names no instance
   */
  public int compare(String first, String second) {
    return at(first).compareTo(at(second));
  }

  /** The body of a method and its labelled parts, each before those inside it. */
  public List<ControlNode> nodes(Method method) {
    return quickly(() -> automaton.outline(method.procedure()).nodes()).stream()
        .map(node -> new ControlNode(automaton, node))
        .toList();
  }

  /** Whether a root is the method, or may call it at any depth. */
  public boolean isReached(Method method) {
    return quickly(() -> automaton.isReached(method.procedure()));
  }

  /**
   * The termination test: the methods that recurse or loop without end, whichever way their tests
   * go. If there is none, every word that the automaton accepts can be completed to a run.
   */
  public List<Method> endless() {
    return Workers.call(automaton::endless).stream().map(Method::new).toList();
  }

  /** The binding functions of a method's integer and reference variables, and of its accesses. */
  public List<Binding> bindings(Method method, Engine engine) {
    return quickly(() -> bindings.subjects(method.procedure())).stream()
        .map(subject -> new Binding(bindings, subject, engine))
        .toList();
  }

  /**
   * Whether a later instance depends on an earlier one through a cell or a local.
   *
   * @throws InstdepException if the sink runs before the source
   */
  public QueryResult query(Instance source, Instance sink) {
    if (Query.areExclusive(source.path(), sink.path())) {
      return new QueryResult(source, sink, true, List.of());
    }
    if (source.path().commonLength(sink.path()) > 0 && source.compareTo(sink) > 0) {
      throw new InstdepException("the sink runs before the source; swap the two");
    }
    return new QueryResult(
        source,
        sink,
        false,
        Workers.call(() -> Query.ask(bindings.assignments(), heap(), source.path(), sink.path())));
  }

  /**
   * The reads of elements and fields that an instance makes, in their order, each with its reaching
   * definitions. There are none unless the word ends at a statement.
   */
  public List<ReadInstance> reads(Instance instance) {
    ReachingDefinitions all = definitions();
    return quickly(
        () ->
            all.at(instance.path()).stream()
                .map(found -> new ReadInstance(found, all.isStep(found.read())))
                .toList());
  }

  /** The same for all the instances of the reads that start on a line. */
  public List<Read> reads(SourceText file, int line) {
    ReachingDefinitions all = definitions();
    return Workers.call(
        () ->
            all.onLine(file.path(), line).stream()
                .map(found -> new Read(found, all.isStep(found.read())))
                .toList());
  }

  private synchronized ReachingDefinitions definitions() {
    if (definitions == null) {
      if (heap == null) {
        heap = Workers.call(() -> Heap.of(automaton.program()));
      }
      definitions = new ReachingDefinitions(new WordAnalyses(automaton, heap));
    }
    return definitions;
  }

  synchronized Heap heap() {
    if (heap == null) {
      heap = Heap.of(automaton.program());
    }
    return heap;
  }

  /**
   * Runs work that is too small to be worth a thread, unless the caller's stack does not hold it.
   */
  static <T> T quickly(Supplier<T> work) {
    try {
      return work.get();
    } catch (StackOverflowError e) {
      return Workers.call(work);
    }
  }
}
