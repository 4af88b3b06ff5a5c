package instdep.parallelizer.fork;

import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.SourceRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * The calls of each method. A lambda also counts as called where it is written, since a library
 * that is not understood may run it there.
 */
final class CallerIndex {
  /** A call, and the method that makes it. */
  record Call(Method caller, SourceRange range) {}

  private final Map<Method, List<Call>> calls = new HashMap<>();

  /** A union-find forest over the paths of files that calls connect. */
  private final Map<String, String> connected = new HashMap<>();

  CallerIndex(List<Method> methods, Function<Method, List<Operation>> operations) {
    Map<String, List<Method>> byFile = new HashMap<>();
    methods.forEach(
        m -> byFile.computeIfAbsent(m.range().file().path(), key -> new ArrayList<>()).add(m));
    for (Method method : methods) {
      for (Operation op : operations.apply(method)) {
        op.targets().forEach(target -> add(target, new Call(method, op.range())));
      }
      if (method.kind() == Method.Kind.LAMBDA) {
        byFile.getOrDefault(method.range().file().path(), List.of()).stream()
            .filter(outer -> !outer.equals(method) && outer.range().contains(method.range()))
            .min(Comparator.comparingInt(outer -> outer.range().end() - outer.range().start()))
            .ifPresent(outer -> add(method, new Call(outer, method.range())));
      }
    }
  }

  private void add(Method target, Call call) {
    calls.computeIfAbsent(target, key -> new ArrayList<>()).add(call);
    String from = component(call.range().file().path());
    String to = component(target.range().file().path());
    if (!from.equals(to)) {
      connected.put(from, to);
    }
  }

  /** A path that is the same for all the files that calls connect with the given one. */
  String component(String path) {
    String root = path;
    while (connected.containsKey(root)) {
      root = connected.get(root);
    }
    if (!root.equals(path)) {
      connected.put(path, root);
    }
    return root;
  }

  /** The calls that may run the method directly. */
  List<Call> of(Method method) {
    return calls.getOrDefault(method, List.of());
  }

  /** The calls that may be on the stack while the method runs, nearest first. */
  List<Call> leadingTo(Method method) {
    List<Call> all = new ArrayList<>(of(method));
    Set<Method> seen = new HashSet<>(Set.of(method));
    for (int i = 0; i < all.size(); i++) {
      if (seen.add(all.get(i).caller())) {
        all.addAll(of(all.get(i).caller()));
      }
    }
    return all;
  }
}
