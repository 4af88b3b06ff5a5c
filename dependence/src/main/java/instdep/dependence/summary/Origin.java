package instdep.dependence.summary;

import instdep.dependence.result.Dependence;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import org.jspecify.annotations.Nullable;

/** The statement that makes an access. Statements are compared by identity. */
public final class Origin {
  private final Procedure procedure;
  private final Stmt statement;
  private final int hash;

  public Origin(Procedure procedure, Stmt statement) {
    this.procedure = procedure;
    this.statement = statement;
    this.hash = statement.span().start();
  }

  public Procedure procedure() {
    return procedure;
  }

  public Stmt statement() {
    return statement;
  }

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
    return hash;
  }
}
