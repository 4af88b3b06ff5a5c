package instdep.frontend.effects;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Type;
import instdep.model.Var;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Executes entries abstractly, on the objects of a real run. A reference has a set of possible
 * objects, as in the heap analysis, and an integer has its value where that is known.
 */
final class ModelRun extends Transcript {
  /** An object of the model, which may be one that the test has made. */
  static final class Node {
    final Object real;
    final Set<Node> elements = new HashSet<>();
    final Set<Node> source = new HashSet<>();
    boolean defers;

    Node(Object real) {
      this.real = real;
    }
  }

  /** An access to the elements in a range, or to a member if the container's type is null. */
  record Access(boolean writes, Set<Node> objects, Type container, long from, long to) {}

  /** A hidden call, with the receiver first. */
  record Callback(String name, List<Set<Node>> operands) {}

  final List<Access> accesses = new ArrayList<>();
  final List<Callback> callbacks = new ArrayList<>();

  /** Whether the last call may run code that is not seen, and whether it writes the world. */
  boolean opaque;

  boolean writesWorld;

  /** Stands for any object that outside code reaches, which is all that this one does. */
  private final Node outside = new Node(null);

  private final IdentityHashMap<Expr, Set<Node>> references = new IdentityHashMap<>();
  private final IdentityHashMap<Expr, Long> numbers = new IdentityHashMap<>();
  private final Node returned;
  private int depth;

  /** {@code returned} is what every callback with a result of no particular type returns. */
  ModelRun(Node returned) {
    this.returned = returned;
    outside.elements.add(outside);
    outside.source.add(outside);
  }

  /** Forgets the accesses and calls so far. */
  void startCall() {
    accesses.clear();
    callbacks.clear();
    lines().clear();
    opaque = false;
    writesWorld = false;
  }

  /** A variable that holds an object. */
  Var holding(Class<?> type, Node object) {
    Var variable = variable("v", type(type));
    references.put(variable, Set.of(object));
    return variable;
  }

  /**
   * The objects that a reference may be, among them all those that have escaped if it may be one.
   */
  Set<Node> objects(Expr value) {
    return widen(direct(value));
  }

  Set<Node> widen(Set<Node> objects) {
    Set<Node> all = new HashSet<>(objects);
    Deque<Node> pending = new ArrayDeque<>(objects.contains(outside) ? Set.of(outside) : Set.of());
    Set<Node> seen = new HashSet<>(pending);
    while (!pending.isEmpty()) {
      Node next = pending.remove();
      Stream.concat(next.elements.stream(), next.source.stream())
          .filter(seen::add)
          .forEach(pending::add);
    }
    all.addAll(seen);
    return all;
  }

  private Set<Node> direct(Expr value) {
    if (!value.type().isReference() || value instanceof Expr.Null) {
      return Set.of();
    } else if (value instanceof Var) {
      return references.getOrDefault(value, Set.of());
    }
    Set<Node> all = new HashSet<>();
    value.operands().forEach(operand -> all.addAll(direct(operand)));
    if (value instanceof Expr.Unknown) {
      outside.elements.addAll(all);
      return Set.of(outside);
    }
    return value instanceof Expr.Apply ? Set.of() : all;
  }

  private Long number(Expr value) {
    if (value instanceof Expr.Int constant) {
      return constant.value();
    } else if (value instanceof Expr.Length length) {
      Set<Node> arrays = direct(length.array());
      Object only = arrays.size() == 1 ? arrays.iterator().next().real : null;
      return only != null && only.getClass().isArray() ? (Long) (long) Array.getLength(only) : null;
    } else if (value instanceof Expr.Binary binary) {
      Long a = number(binary.left());
      Long b = number(binary.right());
      return a == null || b == null
          ? null
          : switch (binary.op()) {
            case ADD -> (Long) (a + b);
            case SUB -> (Long) (a - b);
            case MIN -> (Long) Math.min(a, b);
            default -> null;
          };
    }
    return numbers.get(value);
  }

  private Var result(Var variable, Set<Node> objects) {
    references.put(variable, objects);
    return variable;
  }

  /** Records an access, and returns the slots that it may touch. */
  private List<Set<Node>> access(Location location, boolean writes) {
    if (location instanceof Location.Static) {
      writesWorld |= writes;
      return List.of();
    }
    List<Expr> operands = location.operands();
    Set<Node> holders = direct(operands.get(0));
    if (location instanceof Location.Member member) {
      accesses.add(new Access(writes, holders, null, 0, 0));
      return member.field().equals(Field.SOURCE)
          ? holders.stream().map(holder -> holder.source).toList()
          : List.of();
    }
    Long from = number(operands.get(1));
    Long to =
        operands.size() == 3 ? number(operands.get(2)) : from == null ? null : (Long) (from + 1);
    accesses.add(
        new Access(
            writes,
            holders,
            operands.get(0).type(),
            from == null ? 0 : from,
            to == null ? Long.MAX_VALUE : to));
    return holders.stream().map(holder -> holder.elements).toList();
  }

  @Override
  public Var let(Expr value) {
    Var variable = result(super.let(value), direct(value));
    numbers.put(variable, number(value));
    return variable;
  }

  @Override
  public Var load(Location location, Type type) {
    Set<Node> loaded = new HashSet<>();
    access(location, false).forEach(loaded::addAll);
    // What has escaped may have been changed through a view.
    if (!(location instanceof Location.Static)
        && !Collections.disjoint(direct(location.operands().get(0)), widen(Set.of(outside)))) {
      loaded.add(outside);
    }
    return result(super.load(location, type), loaded);
  }

  @Override
  public void store(Location location, Expr value) {
    Set<Node> stored = Set.copyOf(direct(value));
    access(location, true).forEach(slot -> slot.addAll(stored));
  }

  @Override
  public Var allocate(Type.Named type) {
    return result(super.allocate(type), Set.of(new Node(null)));
  }

  @Override
  public Var allocateArray(Type.Array type, Expr length) {
    return result(super.allocateArray(type, length), Set.of(new Node(null)));
  }

  @Override
  public Var defer(Type.Named type, Deferred steps) {
    Var object = super.defer(type, steps);
    direct(object).forEach(node -> node.defers = true);
    return object;
  }

  @Override
  public Var opaque(List<Expr> operands, Type result, String cause) {
    assertThat(cause).doesNotContain("does not fit");
    opaque = true;
    outside.elements.add(returned);
    operands.forEach(operand -> outside.elements.addAll(direct(operand)));
    return result(bind(result, cause), Set.of(outside));
  }

  @Override
  public Expr call(Type.Named owner, String name, List<Expr> operands) {
    callbacks.add(new Callback(name, operands.stream().map(this::direct).toList()));
    // A function that the library has composed, and whose steps are lost, is a foreign call.
    if (functionalMethod(owner) != null
        && objects(operands.get(0)).stream().anyMatch(node -> node.defers)) {
      opaque(operands, Type.OBJECT, "foreign");
    }
    Expr value = super.call(owner, name, operands);
    return value == null ? null : result((Var) value, Set.of(opaque ? outside : returned));
  }

  @Override
  void nest(String head, Runnable body) {
    depth++;
    body.run();
    if (depth <= 2 && !head.startsWith("when")) {
      body.run();
    }
    depth--;
  }
}
