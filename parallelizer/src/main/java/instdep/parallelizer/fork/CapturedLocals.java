package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.SimpleName;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Gives lambdas the locals that Java does not let them use, as final copies or as their own. */
final class CapturedLocals {
  private final ParallelRegion region;
  private final Map<String, LocalVariable> locals;
  private final Map<String, String> copies = new LinkedHashMap<>();
  private final Map<String, String> own = new HashMap<>();
  private final List<String> pending = new ArrayList<>();

  CapturedLocals(ParallelRegion region) {
    this.region = region;
    locals = new HashMap<>(region.locals);
  }

  /** Takes in locals that the forking branch declares outside its lambdas. */
  void widen(Map<String, LocalVariable> more) {
    locals.putAll(more);
  }

  boolean isLocal(String name) {
    return locals.containsKey(name);
  }

  /** Whether a lambda already reads a copy of the local. */
  boolean isCopied(String name) {
    return copies.containsKey(name);
  }

  /** The type of a local, or a refusal. */
  String typeOf(String name) {
    String type = Objects.requireNonNull(locals.get(name)).type();
    Refusal.unless(!type.equals("var"), "the type of " + name + " has no name");
    return type;
  }

  /** The name under which a lambda reads the value that a variable has before the fork. */
  String read(String name) {
    LocalVariable local = locals.get(name);
    if (local == null || !local.isAssigned()) {
      return name;
    }
    return copies.computeIfAbsent(
        name,
        key -> {
          String copy = region.names.fresh("final", name);
          pending.add(local.type() + " " + copy + " = " + name + ";");
          return copy;
        });
  }

  /** An expression that was valid before the fork, for use in a lambda. */
  String read(Expression e) {
    return Snippets.substitute(e, this::read);
  }

  /** The name of a task's own version of a variable. */
  String own(String name) {
    return own.computeIfAbsent(name, key -> region.names.fresh("own", name));
  }

  /** The declarations of the copies that were asked for since the last call. */
  List<String> drain() {
    List<String> declarations = List.copyOf(pending);
    pending.clear();
    return declarations;
  }

  /** The locals from outside that the nodes assign. */
  Set<String> assignedIn(List<? extends Node> nodes) {
    Set<String> assigned = new LinkedHashSet<>();
    for (Node node : nodes) {
      Trees.code(node)
          .forEach(
              inner ->
                  Trees.target(inner)
                      .filter(Expression::isNameExpr)
                      .ifPresent(name -> assigned.add(name.asNameExpr().getNameAsString())));
    }
    assigned.retainAll(locals.keySet());
    return assigned;
  }

  /** Renames the locals in code that moves into a lambda, where the given ones are its own. */
  void rename(List<? extends Node> nodes, Set<String> owned, Edits edits) {
    for (Node node : nodes) {
      for (SimpleName use : Trees.uses(node)) {
        String name = use.getIdentifier();
        String renamed = owned.contains(name) ? own(name) : read(name);
        if (!renamed.equals(name)) {
          edits.replace(use, renamed);
        }
      }
    }
  }
}
