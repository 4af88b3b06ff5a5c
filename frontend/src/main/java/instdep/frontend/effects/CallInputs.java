package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** What the values that an entry leaves open depend on: a call's operands, and all it has read. */
final class CallInputs {
  private final Match match;
  private final List<Expr> arguments;

  /** What was loaded or returned so far, and is still in scope. */
  private final List<Expr> seen = new ArrayList<>();

  private final Set<Expr> used = Collections.newSetFromMap(new IdentityHashMap<>());
  private int unknowns;

  CallInputs(Match match, List<Expr> arguments) {
    this.match = match;
    this.arguments = arguments;
  }

  void see(Expr value) {
    seen.add(value);
  }

  void use(Expr value) {
    used.add(value);
  }

  /** Makes what follows depend on the values that a deferred object keeps. */
  void recall(Deferred deferred) {
    deferred.kept().forEach(value -> seen.add(value.expr()));
  }

  int mark() {
    return seen.size();
  }

  /** Some value that depends on what was read since the mark, which now goes out of scope. */
  Expr forget(int mark, Type type) {
    List<Expr> recent = seen.subList(mark, seen.size());
    Expr value = numbered(recent, type);
    recent.clear();
    return value;
  }

  /** The operands that nothing has used. */
  List<Expr> unused() {
    List<Expr> unused = new ArrayList<>(arguments);
    unused.removeAll(used);
    return unused;
  }

  /** The operands, and then what was read. */
  List<Expr> all() {
    List<Expr> all = new ArrayList<>(arguments);
    all.addAll(seen);
    return all;
  }

  /** Some value that depends on the operands and on all that was read. */
  Expr dependent(Type type) {
    used.addAll(arguments);
    return numbered(all(), type);
  }

  /** Like {@link #dependent}, but a reference leads only to what the given values reach. */
  Expr unknown(List<Expr> from, Type type) {
    used.addAll(arguments);
    List<Expr> operands = new ArrayList<>(from);
    for (Expr other : all()) {
      if (!from.contains(other)
          && (!type.isReference() || match.effects().isImmutable(other.type()))) {
        operands.add(other);
      }
    }
    return numbered(operands, type);
  }

  /** The method's own function. Overloads differ in their operands' types. */
  Expr function(List<Expr> operands, Type type) {
    used.addAll(operands);
    return new Expr.Apply(match.displayName(), List.copyOf(operands), type);
  }

  private Expr numbered(List<Expr> operands, Type type) {
    return new Expr.Unknown(
        List.copyOf(operands),
        type,
        new Expr.Unknown.Source(match.owner(), match.method().name(), unknowns++));
  }
}
