package instdep.api;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The calls of one method that are in sites, and which of them must wait for which. */
public final class TaskGraph {
  private final List<CallsSite.Call> calls;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<Long, CallsSite> pairs = new HashMap<>();
  private final Method method;

  /** The sites are those of one method, and not none. */
  TaskGraph(List<CallsSite> sites) {
    method = sites.get(0).method();
    Map<String, CallsSite.Call> byLabel = new LinkedHashMap<>();
    for (CallsSite site : sites) {
      byLabel.putIfAbsent(site.first().label(), site.first());
      byLabel.putIfAbsent(site.second().label(), site.second());
    }
    // A call runs when its closing parenthesis is reached, after those in its arguments.
    calls =
        byLabel.values().stream().sorted(Comparator.comparing(call -> call.range().end())).toList();
    calls.forEach(call -> numbers.put(call.label(), numbers.size()));
    sites.forEach(site -> pairs.put(key(number(site.first()), number(site.second())), site));
  }

  private static long key(int a, int b) {
    return (long) Math.min(a, b) << Integer.SIZE | Math.max(a, b);
  }

  private int number(CallsSite.Call call) {
    Integer number = numbers.get(call.label());
    if (number == null) {
      throw new InstdepException(call + " is not in the task graph of " + method);
    }
    return number;
  }

  private boolean isProved(int a, int b) {
    CallsSite site = pairs.get(key(a, b));
    return site != null && site.isProved();
  }

  private boolean isOrdered(int a, int b) {
    return pairs.containsKey(key(a, b)) && !isProved(a, b);
  }

  /** The method that makes the calls. */
  public Method method() {
    return method;
  }

  /** The calls, in the order in which they run. */
  public List<CallsSite.Call> calls() {
    return calls;
  }

  /** The site of two of the calls. There is none if no run makes both in one iteration. */
  public Optional<CallsSite> site(CallsSite.Call a, CallsSite.Call b) {
    return Optional.ofNullable(pairs.get(key(number(a), number(b))));
  }

  /** The pairs that are sequential or unknown, less those that two others imply. */
  public List<CallsSite> edges() {
    List<CallsSite> edges = new ArrayList<>();
    List<BitSet> ancestors = new ArrayList<>();
    for (int later = 0; later < calls.size(); later++) {
      BitSet reached = new BitSet();
      for (int earlier = later - 1; earlier >= 0; earlier--) {
        if (!reached.get(earlier) && isOrdered(earlier, later)) {
          site(calls.get(earlier), calls.get(later)).ifPresent(edges::add);
          reached.or(ancestors.get(earlier));
        }
      }
      reached.set(later);
      ancestors.add(reached);
    }
    return List.copyOf(edges);
  }

  /**
   * The calls in groups that can run together, as every pair in a group is parallel or conditional.
   * Each call is in the first group that takes it, or else alone.
   */
  public List<List<CallsSite.Call>> groups() {
    return groups(call -> true);
  }

  /** The same for some of the calls. */
  List<List<CallsSite.Call>> groups(Predicate<CallsSite.Call> accepted) {
    List<List<Integer>> groups = new ArrayList<>();
    for (int call : calls.stream().filter(accepted).map(this::number).toList()) {
      groups.stream()
          .filter(group -> group.stream().allMatch(member -> isProved(member, call)))
          .findFirst()
          .ifPresentOrElse(
              group -> group.add(call), () -> groups.add(new ArrayList<>(List.of(call))));
    }
    return groups.stream().map(group -> group.stream().map(calls::get).toList()).toList();
  }

  /** The first call after a group that is not proved independent of one in it. */
  Optional<CallsSite.Call> firstAfter(List<CallsSite.Call> group) {
    return IntStream.range(number(group.get(group.size() - 1)) + 1, calls.size())
        .filter(later -> group.stream().anyMatch(call -> isOrdered(number(call), later)))
        .mapToObj(calls::get)
        .findFirst();
  }
}
