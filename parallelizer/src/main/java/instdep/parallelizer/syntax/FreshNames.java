package instdep.parallelizer.syntax;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.nodeTypes.NodeWithIdentifier;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Makes up identifiers that differ from each other and from all those given. */
public final class FreshNames {
  private final Set<String> taken;

  /** Avoids the given names. */
  public FreshNames(Collection<String> taken) {
    this.taken = new HashSet<>(taken);
  }

  /** Every identifier under a node. */
  public static Set<String> in(Node root) {
    Set<String> names = new HashSet<>();
    root.walk(
        node -> {
          if (node instanceof NodeWithIdentifier<?> named) {
            names.add(named.getIdentifier());
          }
        });
    return names;
  }

  /** The wanted name, with a number if it is taken. */
  public String fresh(String wanted) {
    String name = wanted;
    for (int i = 2; !taken.add(name); i++) {
      name = wanted + i;
    }
    return name;
  }

  /** A name such as {@code ownBoard}. */
  public String fresh(String prefix, String name) {
    return fresh(prefix + Character.toUpperCase(name.charAt(0)) + name.substring(1));
  }
}
