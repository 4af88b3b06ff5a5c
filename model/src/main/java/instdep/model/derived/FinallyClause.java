package instdep.model.derived;

import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A {@code finally}, or the closing of a resource. Its code stands once, after the {@code try} that
 * it protects and before the statements that resume whatever jump or exception led to it.
 */
public record FinallyClause(Stmt.Try attempt, List<Stmt> code) {
  /** The clauses of a procedure, outer ones first. */
  public static List<FinallyClause> in(Procedure procedure) {
    List<FinallyClause> found = new ArrayList<>();
    search(procedure.body(), found);
    return found;
  }

  private static void search(List<Stmt> statements, List<FinallyClause> found) {
    for (int i = 0; i < statements.size(); i++) {
      Stmt statement = statements.get(i);
      Stmt first =
          statement instanceof Stmt.Block block && !block.body().isEmpty()
              ? block.body().get(0)
              : statement;
      if (first instanceof Stmt.Try attempt
          && attempt.handlers().stream().anyMatch(Stmt.Try.Handler::rethrows)
          && i + 1 < statements.size()) {
        Predicate<Stmt> rethrows =
            inner -> inner instanceof Stmt.Throw && inner.span().equals(attempt.span());
        found.add(
            new FinallyClause(
                attempt,
                statements.stream()
                    .skip(i + 1)
                    .takeWhile(next -> flatten(List.of(next)).stream().noneMatch(rethrows))
                    .toList()));
      }
      statement.bodies().forEach(body -> search(body, found));
    }
  }

  private static List<Stmt> flatten(List<Stmt> statements) {
    List<Stmt> all = new ArrayList<>();
    Stmt.walk(statements, all::add);
    return all;
  }

  /** Whether the code runs after an exception in the statement. */
  public boolean protects(Stmt statement) {
    return flatten(attempt.body()).stream().anyMatch(inner -> inner == statement);
  }

  /** Whether the code may jump out, and so drop the exception as a catch of everything would. */
  public boolean swallows() {
    List<Stmt> own = flatten(code.stream().filter(next -> !resumes(next)).toList());
    return own.stream()
        .anyMatch(
            statement ->
                statement instanceof Stmt.Return
                    || (statement instanceof Stmt.Exit exit
                        && own.stream()
                            .noneMatch(
                                other ->
                                    other instanceof Stmt.Block block
                                        && block.id() == exit.block())));
  }

  private boolean resumes(Stmt statement) {
    return !statement.bodies().isEmpty() && statement.span().equals(attempt.span());
  }
}
