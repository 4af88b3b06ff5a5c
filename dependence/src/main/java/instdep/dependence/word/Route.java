package instdep.dependence.word;

import instdep.model.Var;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A reference as the way to it from a variable or a static field, along links that nothing has
 * written since its activation started.
 *
 * @param root null if the first link is a static field
 * @param subscripts one for each link; zero for a field
 */
public record Route(@Nullable Var root, List<Slot> links, List<Term> subscripts) {
  /** Null for a reference that is got in any other way. */
  public static @Nullable Route of(Term reference) {
    List<Slot> links = new ArrayList<>();
    List<Term> subscripts = new ArrayList<>();
    Application at = Application.in(reference);
    while (at != null
        && at.operator() instanceof Application.Read read
        && read.version().kind() == Application.Version.Kind.ENTRY) {
      links.add(0, read.slot());
      subscripts.add(0, at.arguments().get(1));
      if (read.slot().isStatic()) {
        return new Route(null, links, subscripts);
      }
      at = Application.in(at.arguments().get(0));
    }
    return at != null && at.operator() instanceof Application.Carrier carrier
        ? new Route(carrier.variable(), links, subscripts)
        : null;
  }

  /** The variable or the static slot. */
  public Object origin() {
    return root != null ? root : links.get(0);
  }

  /** The links after the origin. */
  public List<Slot> steps() {
    return links.subList(root == null ? 1 : 0, links.size());
  }
}
