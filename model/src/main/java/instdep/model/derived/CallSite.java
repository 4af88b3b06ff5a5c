package instdep.model.derived;

import instdep.model.Procedure;
import instdep.model.Stmt;
import org.jspecify.annotations.Nullable;

/** A call, with the procedure that holds it. */
public record CallSite(Procedure caller, Stmt.Call call) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CallSite site && call.label().equals(site.call.label());
  }

  @Override
  public int hashCode() {
    return call.name().start();
  }
}
