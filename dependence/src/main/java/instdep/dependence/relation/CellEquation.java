package instdep.dependence.relation;

import instdep.automaton.State;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Application;
import instdep.dependence.word.Applications;
import instdep.dependence.word.Cell;
import instdep.dependence.word.WordScope;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** When two accesses touch one cell, in terms of the variables at the ends of their words. */
final class CellEquation {
  /**
   * An access in any of its instances.
   *
   * @param marks the counts that all which is particular to this side involves
   * @param local whether it is in the activation of the fork point, whose variables it then shares
   */
  record Side(Dependence.End end, WordScope scope, List<Term> marks, boolean local, Cell cell) {
    boolean owns(Application symbol) {
      return Application.involves(Term.of(symbol), inner -> marks.contains(Term.of(inner)));
    }
  }

  /** A term of the source and one of the sink that must be equal. */
  record Equality(Term source, Term sink, boolean references) {}

  private final RelationBuilder builder;
  private final Dependence.Fork fork;
  private final RelationWords words;
  private final Side source;
  private final Side sink;
  private final List<Equality> equalities = new ArrayList<>();
  private final List<Phrase> phrases = new ArrayList<>();
  private final boolean comparable;
  private final ObjectOrigins origins;

  CellEquation(
      RelationBuilder builder,
      Dependence.Fork fork,
      Dependence.End from,
      Dependence.End to,
      RelationWords words) {
    this.builder = builder;
    this.fork = fork;
    this.words = words;
    WordScope shared = shared(WordScope::openIteration);
    source = side(shared, from, words.source().isLocal(), WordScope::openIteration);
    sink = side(shared, to, words.sink().isLocal(), WordScope::openIteration);
    Cell a = source.cell();
    Cell b = sink.cell();
    comparable =
        a.end() == null
            && b.end() == null
            && (a.object().equals(b.object())
                || (Cell.isPlain(a.location()) && Cell.isPlain(b.location())));
    origins =
        a.object().equals(b.object())
            ? ObjectOrigins.ONE
            : ObjectOrigins.of(
                builder,
                words,
                fork,
                List.of(
                    Phrase.of(source.scope(), a.object(), true),
                    Phrase.of(sink.scope(), b.object(), true)));
    if (comparable) {
      if (origins != ObjectOrigins.ONE) {
        equateObjects(a.object(), b.object());
      }
      equate(a.index(), b.index());
    }
    for (Equality equality : equalities) {
      phrases.add(Phrase.of(source.scope(), equality.source(), equality.references()));
      phrases.add(Phrase.of(sink.scope(), equality.sink(), equality.references()));
    }
  }

  /** The scope that both instances are in, in a table of its own. */
  private WordScope shared(BiFunction<WordScope, Stmt.Loop, WordScope> enter) {
    WordScope scope = WordScope.start(new Applications(builder.analyses, false), fork.procedure());
    State state = words.fork();
    for (State node : state.pathFrom(builder.analyses.automaton().body(fork.procedure()))) {
      if (node.construct() instanceof Stmt.Loop loop
          && (node != state || fork instanceof Dependence.Sequenced)) {
        scope = enter.apply(scope, loop);
      }
    }
    return scope;
  }

  private static Side side(
      WordScope shared,
      Dependence.End end,
      boolean local,
      BiFunction<WordScope, Stmt.Loop, WordScope> enter) {
    WordScope outer =
        local
            ? shared
            : WordScope.start(shared.table(), end.procedure(), shared.table().free("activation"));
    WordScope scope = outer.around(end.statement(), enter);
    List<Term> counts = scope.counts();
    return new Side(
        end,
        scope,
        counts.subList(local ? shared.counts().size() : 0, counts.size()),
        local,
        Cell.of(scope, end.statement()));
  }

  /** Rows that their matrix owns are one object just if their subscripts are equal. */
  private void equateObjects(Term a, Term b) {
    Application x = Application.in(a);
    Application y = Application.in(b);
    if (x != null
        && y != null
        && x.operator() instanceof Application.Read read
        && read.equals(y.operator())
        && read.slot().field() == null
        && (read.slot().owning() || (Cell.isRow(x) && Cell.isRow(y)))
        && x.arguments().stream()
            .skip(2)
            .toList()
            .equals(y.arguments().stream().skip(2).toList())) {
      equateObjects(x.arguments().get(0), y.arguments().get(0));
      equate(x.arguments().get(1), y.arguments().get(1));
    } else if (!a.equals(b)) {
      equalities.add(new Equality(a, b, true));
    }
  }

  private void equate(Term a, Term b) {
    Term common = Term.ZERO;
    for (int i = 0; i < a.size(); i++) {
      Term part = Term.of(a.monomial(i)).times(a.coefficient(i));
      common = b.minus(part).size() < b.size() ? common.plus(part) : common;
    }
    if (!a.equals(b)) {
      equalities.add(new Equality(a.minus(common), b.minus(common), false));
    }
  }

  Side source() {
    return source;
  }

  Side sink() {
    return sink;
  }

  State forkState() {
    return words.fork();
  }

  List<Equality> equalities() {
    return equalities;
  }

  /** Whether equalities say when the cells are one: not so for ranges and views. */
  boolean isComparable() {
    return comparable;
  }

  /** Whether any two instances touch one cell. */
  boolean isOneCell() {
    return comparable && equalities.isEmpty();
  }

  List<Var> carriers() {
    return phrases.stream().flatMap(phrase -> phrase.carriers().stream()).toList();
  }

  /** Such as {@code k in the source = j in the sink}; empty where any two instances will do. */
  String text() {
    if (!comparable) {
      return source.end().span().excerpt()
          + " in the source and "
          + sink.end().span().excerpt()
          + " in the sink share a cell";
    }
    return IntStream.range(0, equalities.size())
        .mapToObj(
            i ->
                phrases.get(2 * i).text()
                    + (equalities.get(i).references() ? " in the source is " : " in the source = ")
                    + phrases.get(2 * i + 1).text()
                    + " in the sink")
        .collect(Collectors.joining(" and "));
  }

  /** Whether the two words and the inputs decide it. */
  boolean isExact() {
    if (!comparable || phrases.stream().anyMatch(Phrase::ambiguous)) {
      return false;
    }
    boolean objects =
        origins != ObjectOrigins.ANY || equalities.stream().noneMatch(Equality::references);
    List<Var> integers = new ArrayList<>();
    boolean affine = true;
    for (Phrase phrase : phrases) {
      affine &= phrase.level() == Application.Level.AFFINE;
      phrase.carriers().stream()
          .filter(carrier -> carrier.type().isIntegral())
          .forEach(integers::add);
    }
    return (objects && affine && builder.rules.areAffine(integers, words.letters()))
        || (source.local() && sink.local() && unknownsCancel());
  }

  /** Whether what is unknown drops out once the variables of loops are put in terms of counts. */
  private boolean unknownsCancel() {
    WordScope shared = shared(WordScope::someIteration);
    Formula meets =
        side(shared, source.end(), true, WordScope::someIteration)
            .cell()
            .meets(side(shared, sink.end(), true, WordScope::someIteration).cell(), shared.table());
    return Application.level(meets) == Application.Level.AFFINE
        && builder.rules.areAffine(Phrase.of(shared, meets).carriers(), words.prefix().letters());
  }
}
