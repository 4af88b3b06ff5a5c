package instdep.dependence.relation;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.ControlWord;
import instdep.automaton.Outline;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Application;
import instdep.dependence.word.Applications;
import instdep.dependence.word.Cell;
import instdep.dependence.word.Nesting;
import instdep.dependence.word.WordAnalyses;
import instdep.dependence.word.WordPatterns;
import instdep.dependence.word.WordScope;
import instdep.dependence.word.WordValues;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.transducers.Bindings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pairs of control words that part at one fork point and end at two statements, such that for
 * some inputs both pass the tests on their ways and the statements touch one cell.
 *
 * <p>{@link #contains} runs the binding transducers on two given words. The description prints the
 * same transducers, letter by letter, beside the expressions of the words.
 */
final class InstanceRelation implements Dependence.Relation {
  /** The tests that count: those on integers that the word and the inputs determine. */
  static final Application.Level TESTS = Application.Level.ARITHMETIC;

  /** The most characters in the rules of the letters. */
  private static final int MAX_RULES = 1200;

  private final RelationBuilder builder;
  private final Dependence.Kind kind;
  private final Dependence.Fork fork;
  private final Dependence.End source;
  private final Dependence.End sink;
  private Dependence.@Nullable Description description;

  InstanceRelation(
      RelationBuilder builder,
      Dependence.Kind kind,
      Dependence.Fork fork,
      Dependence.End source,
      Dependence.End sink) {
    this.builder = builder;
    this.kind = kind;
    this.fork = fork;
    this.source =
        isJump(kind, fork)
            ? decision(builder.analyses, ((Dependence.Carried) fork).loop(), source)
            : source;
    this.sink = sink;
  }

  /** Whether the source may end the loop, and so governs all that a later iteration does. */
  private static boolean isJump(Dependence.Kind kind, Dependence.Fork fork) {
    return kind == Dependence.Kind.CONTROL && fork instanceof Dependence.Carried;
  }

  /** The test in front of a jump: it is what runs in an iteration that goes on. */
  private static Dependence.End decision(
      WordAnalyses analyses, Stmt.Loop loop, Dependence.End jump) {
    Nesting nesting = analyses.nesting(jump.procedure());
    Stmt at = jump.statement();
    if (at instanceof Stmt.Leaf) {
      return jump;
    }
    // Without a test around it, it is the one before it that lets the iteration go on.
    Stmt earlier = null;
    Nesting.Position position = nesting.position(at);
    for (Stmt statement : position.list().subList(0, position.index())) {
      earlier = statement instanceof Stmt.If ? statement : earlier;
    }
    while (at != null
        && !(at instanceof Stmt.Loop own && own.label().equals(loop.label()))
        && !(at instanceof Stmt.If)) {
      at = nesting.position(at).parent();
    }
    Stmt test = at instanceof Stmt.If ? at : earlier;
    return test == null ? jump : new Dependence.End(jump.procedure(), test, jump.span());
  }

  /** Whether the ends are two accesses to memory, and not to a local or by unknown code. */
  private boolean isThroughMemory() {
    return kind != Dependence.Kind.CONTROL
        && Bindings.locationOf(source.statement()) != null
        && Bindings.locationOf(sink.statement()) != null
        && (kind == Dependence.Kind.ANTI ? sink : source).statement() instanceof Stmt.Store;
  }

  @Override
  public boolean contains(ControlWord first, ControlWord second) {
    if (!endsAt(first, source)
        || !(isJump(kind, fork) || endsAt(second, sink))
        || !partAtFork(first, second)) {
      return false;
    }
    // A decision and the work that it prevents are in no one run, so their tests contradict.
    if (kind == Dependence.Kind.CONTROL) {
      return true;
    }
    try {
      Applications table = new Applications(builder.analyses, false);
      WordScope start = WordScope.start(table, first.path().get(0).target().procedure());
      WordValues earlier = WordValues.of(start, first, source.statement(), TESTS);
      WordValues later = WordValues.of(start, second, sink.statement(), TESTS);
      List<Formula> all = new ArrayList<>(earlier.facts());
      all.addAll(later.facts());
      if (isThroughMemory()) {
        all.add(
            Cell.of(earlier.scope(), source.statement())
                .meets(Cell.of(later.scope(), sink.statement()), table));
      }
      return !table.refutes(all);
    } catch (ArithmeticException overflow) {
      return true;
    }
  }

  private boolean endsAt(ControlWord word, Dependence.End end) {
    State node = builder.analyses.automaton().outline(end.procedure()).nodeOf(end.statement());
    return word.state() == node || word.last().node() == node;
  }

  private boolean partAtFork(ControlWord first, ControlWord second) {
    int common = first.commonLength(second);
    if (common == 0) {
      return false;
    }
    Transition left = common < first.path().size() ? first.path().get(common) : null;
    Transition right = common < second.path().size() ? second.path().get(common) : null;
    if (left != null && left.kind() == Transition.Kind.NEXT) {
      return false;
    }
    if (!(fork instanceof Dependence.Sequenced pair)) {
      return Transition.next(builder.patterns.state(fork)).equals(right);
    }
    Outline outline = builder.analyses.automaton().outline(fork.procedure());
    return (right == null || right.kind() != Transition.Kind.NEXT)
        && outline.nodeOf(pair.first()).encloses(leaves(first, common))
        && outline.nodeOf(pair.second()).encloses(leaves(second, common));
  }

  /**
   * The node at which a word ends, or leaves the activation that it is in after so many letters.
   */
  private static State leaves(ControlWord word, int letters) {
    return word.path().stream()
        .skip(letters)
        .filter(letter -> letter.kind() == Transition.Kind.CALL)
        .findFirst()
        .orElse(word.last())
        .node();
  }

  @Override
  public boolean carriesValues() {
    return kind == Dependence.Kind.FLOW && builder.definitions().mayFlow(fork, source, sink);
  }

  @Override
  public synchronized Dependence.Description describe() {
    if (description == null) {
      description = print();
    }
    return description;
  }

  private Dependence.Description print() {
    WordPatterns patterns = builder.patterns;
    RelationWords words =
        new RelationWords(
            patterns.state(fork),
            patterns.prefix(patterns.state(fork)),
            patterns.source(fork, source),
            isJump(kind, fork) ? patterns.later(fork) : patterns.sink(fork, sink));
    CellEquation equation =
        isThroughMemory() ? new CellEquation(builder, fork, source, sink, words) : null;
    boolean understood =
        kind != Dependence.Kind.CONTROL
            && Stream.of(source.statement(), sink.statement())
                .noneMatch(end -> end instanceof Stmt.Opaque || end instanceof Stmt.Call);
    LetterRules.Clauses rules =
        builder.rules.describe(
            equation == null ? List.of() : equation.carriers(),
            words.letters(),
            kind != Dependence.Kind.CONTROL);
    String where = String.join("; ", rules.texts());
    boolean fits = where.length() <= MAX_RULES && !rules.ambiguous();
    String cells = equation == null ? "" : equation.text();
    RelationSummary summary = new RelationSummary(builder.analyses, kind, equation);
    return new Dependence.Description(
        words.prefix().text().toString(),
        words.source().text().toString(),
        words.sink().text().toString(),
        cells,
        fits ? rules.texts() : List.of(ControlAutomaton.ELLIPSIS),
        understood ? summary.sentence() : "",
        summary.condition(),
        understood && fits && !words.isCut() && (equation == null || equation.isExact()),
        understood && (equation == null || equation.isOneCell()));
  }
}
