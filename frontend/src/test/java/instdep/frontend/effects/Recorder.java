package instdep.frontend.effects;

import java.lang.reflect.InvocationHandler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Formattable;
import java.util.List;
import java.util.stream.Stream;

/** Makes keys and functions that record each call which the JDK makes on them. */
final class Recorder {
  /** Ends a call on an endless stream. */
  private static final int MAX_CALLS = 3000;

  /** A call, with its receiver first. */
  record Call(String name, List<Object> operands) {}

  final List<Call> calls = Collections.synchronizedList(new ArrayList<>());

  /** What every function returns where its type allows. */
  final Key result = new Key(40);

  private void note(String name, Object... operands) {
    if (calls.size() > MAX_CALLS) {
      throw new IllegalStateException("endless");
    }
    calls.add(new Call(name, Arrays.asList(operands)));
  }

  /** All keys have one hash code, so that a hash table turns its bin into a tree. */
  final class Key implements Comparable<Key> {
    private final int rank;

    Key(int rank) {
      this.rank = rank;
    }

    @Override
    public int compareTo(Key other) {
      note("compareTo", this, other);
      return Integer.compare(rank, other.rank);
    }

    @Override
    public boolean equals(Object other) {
      note("equals", this, other);
      return other instanceof Key key && key.rank == rank;
    }

    @Override
    public int hashCode() {
      note("hashCode", this);
      return 0;
    }

    @Override
    public String toString() {
      note("toString", this);
      return "key" + rank;
    }
  }

  /** An object that formats itself. */
  Formattable formattable() {
    return function(Formattable.class, true);
  }

  /** An instance of a functional interface, whose tests all give {@code answer}. */
  <T> T function(Class<T> type, boolean answer) {
    InvocationHandler handler =
        (self, method, given) -> {
          Object[] arguments = given == null ? new Object[0] : given;
          if (method.isDefault()) {
            return InvocationHandler.invokeDefault(self, method, arguments);
          } else if (method.getDeclaringClass() != Object.class) {
            note(method.getName(), Stream.concat(Stream.of(self), Stream.of(arguments)).toArray());
          }
          if (method.getName().equals("compare")
              && arguments[0] instanceof Key a
              && arguments[1] instanceof Key b) {
            return Integer.compare(a.rank, b.rank);
          }
          return switch (method.getReturnType().getSimpleName()) {
            case "boolean" -> method.getName().equals("equals") ? self == arguments[0] : answer;
            case "int" -> 1;
            case "long" -> 1L;
            case "double" -> 1.0;
            case "String" -> "function";
            default -> result;
          };
        };
    return type.cast(
        java.lang.reflect.Proxy.newProxyInstance(
            Recorder.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
