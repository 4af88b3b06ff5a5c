package instdep.invariants.symbolic;

import instdep.model.Var;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Java locals at a point, the most recently bound first. */
public record Scope(@Nullable Scope outer, Var variable) {
  /** The current variable of each local, in the order of their binding. */
  public static List<Var> variables(@Nullable Scope scope) {
    Map<String, Var> latest = new LinkedHashMap<>();
    for (Scope at = scope; at != null; at = at.outer) {
      latest.putIfAbsent(at.variable.name(), at.variable);
    }
    List<Var> variables = new ArrayList<>(latest.values());
    Collections.reverse(variables);
    return variables;
  }
}
