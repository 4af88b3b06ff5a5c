package instdep.dependence.relation;

import instdep.automaton.State;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Application;
import instdep.dependence.word.Depths;
import instdep.dependence.word.Guards;
import instdep.dependence.word.TermText;
import instdep.dependence.word.WordAnalyses;
import instdep.dependence.word.WordScope;
import instdep.model.Stmt;
import instdep.model.derived.OverflowPremise;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A relation in the program's terms: {@code the write at depth k, and each later read with j = k}.
 * A variable of the sink gets a prime where the source has one of the same name.
 */
final class RelationSummary {
  private final WordAnalyses analyses;
  private final Dependence.Kind kind;
  private final List<String> ofSource = new ArrayList<>();
  private final List<String> ofSink = new ArrayList<>();
  private String place = "";
  private boolean vague;

  /** Without an equation, any two instances are meant. */
  RelationSummary(WordAnalyses analyses, Dependence.Kind kind, @Nullable CellEquation equation) {
    this.analyses = analyses;
    this.kind = kind;
    if (equation != null) {
      read(equation);
    }
  }

  private void read(CellEquation equation) {
    vague = !equation.isComparable();
    CellEquation.Side sink = equation.sink();
    Formula sourceTests = tests(equation.source(), equation.forkState());
    Set<Application> named = new LinkedHashSet<>();
    Consumer<Term> note =
        term ->
            Application.involves(
                term,
                symbol -> {
                  if (!(symbol.operator() instanceof Application.Free)) {
                    named.add(symbol);
                  }
                  return false;
                });
    equation.equalities().forEach(equality -> note.accept(equality.source()));
    List<Application> variables =
        named.stream()
            .filter(symbol -> symbol.operator() instanceof Application.Carrier)
            .filter(symbol -> !sink.local() || equation.source().owns(symbol))
            .sorted()
            .toList();
    sourceTests.forEachAtom(atom -> note.accept(atom.term()));
    Set<String> taken = named.stream().map(Application::name).collect(Collectors.toSet());
    TermText text =
        new TermText(
            symbol ->
                sink.owns(symbol) && taken.contains(symbol.name())
                    ? primed(symbol.name())
                    : symbol.name(),
            Comparator.comparing(sink::owns)
                .thenComparing(equation.source()::owns)
                .thenComparing(symbol -> symbol.level() == Application.Level.AFFINE));
    for (CellEquation.Equality equality : equation.equalities()) {
      Formula equal = Formula.eq(equality.source(), equality.sink());
      if (equality.references()) {
        ofSink.add(text.reference(equality.sink()) + " == " + text.reference(equality.source()));
      } else {
        (Application.involves(equal, sink::owns) ? ofSink : ofSource).add(text.of(equal));
      }
    }
    if (!ofSink.isEmpty() && !variables.isEmpty()) {
      place = (isDepth(equation.source(), variables) ? " at depth " : " at ") + names(variables);
    }
    add(sourceTests, text, ofSource);
    add(tests(sink, equation.forkState()), text, ofSink);
    ofSink.removeAll(ofSource);
  }

  private static String primed(String name) {
    return name.chars().allMatch(Character::isJavaIdentifierPart) ? name + "'" : "(" + name + ")'";
  }

  private static String names(List<Application> variables) {
    String all = variables.stream().map(Application::name).collect(Collectors.joining(", "));
    return variables.size() == 1 ? all : "(" + all + ")";
  }

  private boolean isDepth(CellEquation.Side side, List<Application> variables) {
    return variables.size() == 1
        && variables.get(0).operator() instanceof Application.Carrier carrier
        && Depths.isDepth(analyses, side.end().procedure(), carrier.variable());
  }

  private static void add(Formula tests, TermText text, List<String> clauses) {
    for (Formula test : tests.conjuncts()) {
      String clause = test instanceof Formula.Atom ? text.of(test) : "(" + text.of(test) + ")";
      if (!clauses.contains(clause)) {
        clauses.add(clause);
      }
    }
  }

  /** The tests between the fork point and an access in its activation, those of loops aside. */
  private static Formula tests(CellEquation.Side side, State fork) {
    List<Formula> all = new ArrayList<>();
    Stmt outer = fork.kind() == State.Kind.BODY ? null : fork.construct();
    Stmt inner = side.end().statement();
    WordScope scope = side.scope();
    while (side.local()) {
      all.add(
          0,
          Guards.between(
              scope,
              outer,
              inner,
              statement ->
                  !(statement instanceof Stmt.If test && OverflowPremise.isLoopTest(test))));
      Stmt loop = scope.entry();
      if (loop == null || loop == outer || !side.marks().contains(scope.count())) {
        break;
      }
      inner = loop;
      scope = Objects.requireNonNull(scope.parent());
    }
    return Application.weaken(Formula.and(all), InstanceRelation.TESTS);
  }

  /** What ties the two instances, such as {@code i' = i + 1}; empty if nothing does. */
  String condition() {
    return Stream.concat(ofSource.stream(), ofSink.stream()).collect(Collectors.joining(" and "));
  }

  String sentence() {
    String first = kind == Dependence.Kind.ANTI ? "read" : "write";
    return (place.isEmpty() ? "each " : "the ")
        + first
        + place
        + with(ofSource)
        + ", and each later "
        + (kind == Dependence.Kind.FLOW ? "read" : "write")
        + (vague ? " of one of its cells" : "")
        + with(ofSink);
  }

  private static String with(List<String> clauses) {
    return clauses.isEmpty() ? "" : " with " + String.join(" and ", clauses);
  }
}
