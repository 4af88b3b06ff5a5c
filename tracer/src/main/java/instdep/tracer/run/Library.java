package instdep.tracer.run;

import java.io.PrintStream;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What calls of JDK methods read and write, decided from their real receivers and arguments. It
 * records only accesses that the call is sure to have made, and notes the calls that it does not
 * know.
 */
final class Library {
  private static final String OUTPUT = "the output";

  /** Classes whose objects never change. */
  private static final Pattern VALUES =
      Pattern.compile(
          "java\\.(lang\\.(String|Integer|Long|Short|Byte|Character|Boolean|Double|Float|Class|Object)"
              + "|math\\..*|time\\..*|util\\.(Optional.*|Locale|UUID|regex\\.Pattern))");

  /** Classes whose static methods compute from their arguments alone. */
  private static final Pattern FUNCTIONS =
      Pattern.compile(
          "java\\.(lang\\.(Math|StrictMath|System|Enum|Record)|util\\.(Objects|Arrays|Collections|List|Set|Map|Comparator|stream\\..*|function\\..*))");

  private static final Set<String> STATELESS =
      names(
          "getClass requireNonNull isNull nonNull identityHashCode of entry singletonList singleton nCopies");
  private static final Set<String> QUERIES =
      names(
          "size isEmpty length charAt substring get getOrDefault containsKey intValue longValue doubleValue"
              + " cardinality nextSetBit nextClearBit sum hasNext hasPrevious peek peekFirst peekLast first last firstKey lastKey"
              + " floorKey ceilingKey floor ceiling higher lower contains indexOf lastIndexOf containsValue getFirst getLast");
  private static final Set<String> SCANS =
      names(
          "toString hashCode equals toArray forEach clone valueOf copyOf join max min frequency hash deepToString deepHashCode");
  private static final Set<String> REWRITES =
      names("sort replaceAll fill setAll shuffle reverse parallelSort");
  private static final Pattern MUTATORS =
      Pattern.compile(
          "(add|put|remove|retain|poll|offer|append|insert|delete|set|next|compute|getAnd|increment|decrement|print|write|read).*"
              + "|push|pop|clear|merge|replace|reverse|flip|previous|format|flush|close|compareAndSet|updateAndGet|accumulateAndGet");
  private static final Pattern VIEWS =
      Pattern.compile(
          "keySet|values|entrySet|(sub|head|tail|descending)(Map|Set)|(unmodifiable|synchronized).*");

  private final ShadowMemory memory;
  private final Containers containers;
  private final Set<ProbePoint> unseen = new LinkedHashSet<>();
  private final Map<Class<?>, Boolean> immutable = new HashMap<>();

  Library(ShadowMemory memory, Containers containers) {
    this.memory = memory;
    this.containers = containers;
  }

  private static Set<String> names(String spaced) {
    return Set.of(spaced.split(" ", -1));
  }

  List<ProbePoint> unseen() {
    return List.copyOf(unseen);
  }

  void unseen(ProbePoint call) {
    unseen.add(call);
  }

  /** A for-each loop has tested for the end (index -1), or has fetched that element. */
  void iterated(Stack.Operation header, Iterable<?> iterable, int index) {
    if (!Containers.isJdk(iterable) || !(iterable instanceof Collection)) {
      if (!header.entered) {
        unseen(header.point);
      }
    } else if (index < 0) {
      containers.state(header.point, iterable, false);
    } else if (iterable instanceof List) {
      containers.range(header.point, iterable, index, index + 1, false);
    }
  }

  /** Records the accesses of a call that has returned. */
  void called(Stack.Operation operation, @Nullable Object result) {
    Call call = new Call(operation.point, operation.arguments, result);
    Object receiver = operation.object;
    boolean known;
    if (STATELESS.contains(call.name())) {
      known = true;
    } else if (receiver == null) {
      known = function(call);
    } else if (isImmutable(receiver)) {
      known = onValue(call);
    } else if (receiver.getClass().isArray()) {
      known = !call.name().equals("clone") || readAll(call, receiver);
    } else {
      known =
          Containers.isJdk(receiver)
              ? onObject(call, receiver)
              : operation.entered
                  || SCANS.contains(call.name())
                  || (receiver.getClass().isHidden()
                      && call.arguments().stream().noneMatch(this::hasCells));
    }
    if (!known) {
      unseen(call.point());
    }
    if (result != null && !isImmutable(result)) {
      memory.allocated(result);
    }
  }

  private record Call(ProbePoint point, List<@Nullable Object> arguments, @Nullable Object result) {
    String name() {
      return point.name();
    }

    @Nullable Object at(int position) {
      return position < arguments.size() ? arguments.get(position) : null;
    }

    int intAt(int position) {
      return at(position) instanceof Character c
          ? c
          : at(position) instanceof Number n ? n.intValue() : 0;
    }
  }

  private boolean isImmutable(Object object) {
    return object instanceof Enum
        || object instanceof Throwable
        || immutable.computeIfAbsent(
            object.getClass(), type -> VALUES.matcher(type.getName()).matches());
  }

  /** Whether a library method could touch its cells without running code of the sources. */
  private boolean hasCells(@Nullable Object object) {
    return object != null
        && !isImmutable(object)
        && !object.getClass().isHidden()
        && (object.getClass().isArray() || Containers.isJdk(object));
  }

  private boolean readAll(Call call, @Nullable Object object) {
    if (object != null && hasCells(object)) {
      containers.all(call.point(), object, false);
      if (call.name().startsWith("deep") && object instanceof Object[] rows) {
        Arrays.stream(rows)
            .filter(row -> row != null && row.getClass().isArray() && row != object)
            .forEach(row -> containers.all(call.point(), row, false));
      }
    }
    return true;
  }

  /** Reads the arguments that are turned into text or copied; of the arrays, only chars are. */
  private boolean readArguments(Call call) {
    for (Object argument : call.arguments()) {
      if (argument != null
          && (!argument.getClass().isArray()
              || (argument instanceof char[]
                  && call.arguments().size() == 1
                  && !call.point().owner().isEmpty()))) {
        readAll(call, argument);
      }
    }
    return true;
  }

  private boolean onValue(Call call) {
    if (call.name().equals("getChars") && call.at(2) instanceof char[] target) {
      containers.range(
          call.point(), target, call.intAt(3), call.intAt(3) + call.intAt(1) - call.intAt(0), true);
      return true;
    }
    return call.arguments().stream().noneMatch(this::hasCells);
  }

  /** A static method or a constructor. */
  private boolean function(Call call) {
    String owner = call.point().owner();
    Object first = call.at(0);
    if (call.name().equals("random") && owner.equals("java.lang.Math")) {
      memory.touch(call.point(), null, "the state of Math.random", true);
      return true;
    }
    if (call.arguments().stream().noneMatch(this::hasCells)) {
      return owner.isEmpty()
          || call.name().equals("new")
          || VALUES.matcher(owner).matches()
          || FUNCTIONS.matcher(owner).matches();
    }
    if (first != null
        && first.getClass().isArray()
        && (owner.equals("java.util.Arrays") || call.name().equals("arraycopy"))) {
      return onArray(call, first);
    }
    if (first != null && owner.equals("java.util.Collections")) {
      return onCollection(call, first);
    }
    boolean copies =
        call.name().equals("new")
            && (call.result() instanceof Collection
                || call.result() instanceof Map
                || call.result() instanceof CharSequence);
    return (copies || SCANS.contains(call.name())) && readArguments(call);
  }

  private boolean onArray(Call call, Object array) {
    ProbePoint point = call.point();
    int length = Array.getLength(array);
    boolean ranged = call.arguments().size() >= 3;
    int from = ranged ? call.intAt(1) : 0;
    int to = ranged ? Math.min(length, call.intAt(2)) : length;
    switch (call.name()) {
      case "arraycopy" -> {
        containers.range(point, array, from, from + call.intAt(4), false);
        containers.range(
            point,
            Objects.requireNonNull(call.at(2)),
            call.intAt(3),
            call.intAt(3) + call.intAt(4),
            true);
      }
      case "sort", "parallelSort" -> {
        if (to - from > 1) {
          containers.range(point, array, from, to, false);
          containers.range(point, array, from, to, true);
        }
      }
      case "fill", "setAll" -> containers.range(point, array, from, to, true);
      case "copyOfRange" -> containers.range(point, array, from, to, false);
      case "copyOf" -> containers.range(point, array, 0, Math.min(length, call.intAt(1)), false);
      case "toString", "hashCode", "deepToString", "deepHashCode" -> readAll(call, array);
      case "asList" -> containers.view(Objects.requireNonNull(call.result()), array, 0);
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean onCollection(Call call, Object collection) {
    if (call.name().equals("swap")) {
      for (boolean write : new boolean[] {false, true}) {
        containers.range(call.point(), collection, call.intAt(1), call.intAt(1) + 1, write);
        containers.range(call.point(), collection, call.intAt(2), call.intAt(2) + 1, write);
      }
    } else if (REWRITES.contains(call.name())) {
      containers.all(call.point(), collection, true);
    } else if (call.result() != null && VIEWS.matcher(call.name()).matches()) {
      containers.view(call.result(), collection, 0);
    } else {
      return SCANS.contains(call.name()) && readAll(call, collection);
    }
    return true;
  }

  private boolean onObject(Call call, Object receiver) {
    ProbePoint point = call.point();
    String name = call.name();
    Object result = call.result();
    if (receiver instanceof PrintStream
        && (receiver.equals(System.out) || receiver.equals(System.err))) {
      readArguments(call);
      memory.touch(point, null, OUTPUT, true);
    } else if (receiver instanceof Iterator) {
      return onIterator(call, receiver);
    } else if (receiver instanceof List && (name.equals("get") || name.equals("set"))) {
      containers.range(point, receiver, call.intAt(0), call.intAt(0) + 1, name.equals("set"));
    } else if ((receiver instanceof AtomicIntegerArray || receiver instanceof AtomicLongArray)
        && call.at(0) instanceof Integer) {
      containers.range(point, receiver, call.intAt(0), call.intAt(0) + 1, !name.equals("get"));
    } else if (receiver instanceof List && REWRITES.contains(name)) {
      containers.all(point, receiver, true);
    } else if (result != null
        && (result instanceof Iterator
            || name.equals("subList")
            || VIEWS.matcher(name).matches())) {
      containers.view(result, receiver, name.equals("subList") ? call.intAt(0) : 0);
    } else if (!hasState(receiver)) {
      return receiver.getClass().isHidden();
    } else if (QUERIES.contains(name)) {
      containers.state(point, receiver, false);
    } else if (SCANS.contains(name)) {
      readAll(call, receiver);
    } else if (MUTATORS.matcher(name).matches()) {
      if (receiver instanceof Appendable || name.endsWith("All")) {
        readArguments(call);
      }
      containers.state(point, receiver, true);
      return call.arguments().stream().noneMatch(a -> a != null && a.getClass().isArray())
          || receiver instanceof Collection
          || receiver instanceof Map;
    } else {
      return false;
    }
    return true;
  }

  private static boolean hasState(Object object) {
    return object instanceof Collection
        || object instanceof Map
        || object instanceof Appendable
        || object instanceof Random
        || object instanceof BitSet
        || object.getClass().getPackageName().equals("java.util.concurrent.atomic");
  }

  /** An iterator has a position of its own, and reads or changes the collection under it. */
  private boolean onIterator(Call call, Object iterator) {
    boolean moves = !QUERIES.contains(call.name());
    memory.touch(call.point(), iterator, Containers.STATE, moves);
    Object collection = containers.baseOf(iterator);
    if (collection != null && (call.name().equals("remove") || call.name().equals("add"))) {
      containers.state(call.point(), collection, true);
    }
    return !call.name().equals("set");
  }
}
