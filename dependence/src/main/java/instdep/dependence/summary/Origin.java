package instdep.dependence.summary;

import instdep.dependence.result.Dependence;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import org.jspecify.annotations.Nullable;

/** The statement that makes an access. Statements are compared by identity. */
public record Origin(Procedure procedure, Stmt statement) {
  public Span span() {
    return statement.span();
  }

  public Dependence.End end() {
    return new Dependence.End(procedure, statement, statement.span());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Origin origin && statement == origin.statement;
  }

  @Override
  public int hashCode() {
    return statement.span().start();
  }
}
