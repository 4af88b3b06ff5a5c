package instdep.api;

import instdep.automaton.ControlWord;
import instdep.model.Type;
import instdep.transducers.Bindings;
import instdep.transducers.Linear;
import instdep.transducers.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One execution of a statement, block, iteration or call. The order is that of execution. */
public final class Instance implements Comparable<Instance> {
  private final Bindings bindings;
  private final ControlWord path;

  Instance(Bindings bindings, ControlWord path) {
    this.bindings = bindings;
    this.path = path;
  }

  ControlWord path() {
    return path;
  }

  /** Its control word. */
  public String word() {
    return Instances.quickly(
        () -> bindings.assignments().automaton().spelling().spell(path.path()));
  }

  /** What it is an execution of. A word that ends in a call leads to the body of the target. */
  public ControlNode node() {
    return new ControlNode(bindings.assignments().automaton(), path.state());
  }

  /** The integer and reference locals as it starts, in the order of their declarations. */
  public List<VariableValue> values() {
    return values(Instances.Engine.TRANSDUCER);
  }

  /** The same, by the given engine. */
  public List<VariableValue> values(Instances.Engine engine) {
    return Instances.quickly(
        () ->
            bindings.scope(path.state()).stream()
                .map(
                    variable ->
                        new VariableValue(
                            variable.name(),
                            Bindings.declarationOf(variable),
                            wrapped(
                                variable.type(),
                                bindings.at(
                                    path,
                                    bindings.valueOf(path.state(), variable),
                                    engine.method()))))
                .toList());
  }

  /** The transducers only add and multiply, so an {@code int} that overflows keeps the low bits. */
  private static Value wrapped(Type type, Value value) {
    return type == Type.Primitive.INT && value instanceof Linear linear && linear.isConstant()
        ? Linear.of(linear.constant() << Integer.SIZE >> Integer.SIZE)
        : value;
  }

  /**
   * The cells of arrays and objects that the statement touches, each named as the access is
   * written.
   */
  public List<VariableValue> cells(Instances.Engine engine) {
    return Instances.quickly(
        () ->
            bindings.subjects(path.state().procedure()).stream()
                .filter(subject -> subject.isCell() && subject.state() == path.state())
                .map(
                    subject ->
                        new VariableValue(
                            subject.name(),
                            subject.span(),
                            bindings.at(path, subject.value(), engine.method())))
                .toList());
  }

  @Override
  public int compareTo(Instance other) {
    return ControlWord.compare(path, other.path);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Instance that && path.equals(that.path);
  }

  @Override
  public int hashCode() {
    return word().hashCode();
  }

  @Override
  public String toString() {
    return word();
  }
}
