package instdep.dependence.query;

import instdep.automaton.ControlWord;
import instdep.automaton.Transition;
import instdep.dependence.result.Dependence;
import instdep.model.Expr;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.transducers.Bindings;
import java.util.ArrayList;
import java.util.List;

/** Compares the local variables that two instances read and write. */
final class ScalarDependences {
  private final ControlWord source;
  private final ControlWord sink;
  private final int common;

  ScalarDependences(ControlWord source, ControlWord sink) {
    this.source = source;
    this.sink = sink;
    this.common = source.commonLength(sink);
  }

  /** An answer for each local that both statements touch and one of them writes. */
  List<QueryAnswer> compare(Stmt first, Stmt second) {
    List<QueryAnswer> answers = new ArrayList<>();
    if (common > 0 && staysInActivation(source) && staysInActivation(sink)) {
      List<Var> written = written(first, source);
      List<Var> overwritten = written(second, sink);
      meet(written, read(second), Dependence.Kind.FLOW, first, second, answers);
      meet(read(first), overwritten, Dependence.Kind.ANTI, first, second, answers);
      meet(written, overwritten, Dependence.Kind.OUTPUT, first, second, answers);
    }
    return answers;
  }

  private void meet(
      List<Var> before,
      List<Var> after,
      Dependence.Kind kind,
      Stmt first,
      Stmt second,
      List<QueryAnswer> answers) {
    for (Var a : before) {
      // A temporary matters only as the result of a call, which a later statement takes up.
      boolean matters =
          a.declaration() != null || (first instanceof Stmt.Call && kind == Dependence.Kind.FLOW);
      if (matters
          && after.stream()
              .anyMatch(
                  b ->
                      a.equals(b)
                          || (a.declaration() != null && a.declaration().equals(b.declaration())))
          && !isDeclaredAnew(a)) {
        String name =
            a.declaration() != null ? a.name() : "the result of " + first.span().excerpt();
        answers.add(
            new QueryAnswer(QueryAnswer.Outcome.SAME, kind, first.span(), second.span(), name, ""));
      }
    }
  }

  /** Whether the word makes no call after the fork, but the one that it may end in. */
  private boolean staysInActivation(ControlWord word) {
    return word.path().stream()
            .limit(word.path().size() - 1L)
            .skip(common)
            .noneMatch(letter -> letter.kind() == Transition.Kind.CALL)
        && !(word.last().kind() == Transition.Kind.CALL && common == word.path().size());
  }

  private static List<Var> read(Stmt statement) {
    List<Var> all = new ArrayList<>();
    // What an exit or a try passes to a merge is not read by the Java program.
    if (!(statement instanceof Stmt.Exit || statement instanceof Stmt.Try)) {
      statement.operands().forEach(operand -> operand.forEachVar(all::add));
    }
    return all;
  }

  /** A leaf's result; for a call, also the local that is assigned that result. */
  private static List<Var> written(Stmt statement, ControlWord word) {
    Var result = statement instanceof Stmt.Leaf leaf ? leaf.result() : null;
    if (result == null
        || (statement instanceof Stmt.Let let && let.value() instanceof Expr.Unset)) {
      return List.of();
    }
    List<Var> all = new ArrayList<>(List.of(result));
    if (statement instanceof Stmt.Call && result.isTemporary()) {
      Stmt.walk(
          word.last().source().statements(),
          later -> {
            if (later instanceof Stmt.Let let && let.value().equals(result)) {
              all.add(let.result());
            }
          });
    }
    return all;
  }

  /** Whether the words are in different iterations of a loop whose body declares the local. */
  private boolean isDeclaredAnew(Var local) {
    if (common == sink.path().size() || sink.path().get(common).kind() != Transition.Kind.NEXT) {
      return false;
    }
    Stmt.Loop loop = (Stmt.Loop) sink.path().get(common).node().construct();
    Span declaration = Bindings.declarationOf(local);
    return loop.span().contains(declaration)
        && loop.parameters().stream()
            .noneMatch(parameter -> declaration.equals(parameter.variable().declaration()));
  }
}
