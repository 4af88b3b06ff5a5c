package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Type;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A call to a real method or constructor, on a receiver whose static type is {@code receiver}. */
record JdkCall(Class<?> receiver, Executable target) {
  static JdkCall of(Class<?> receiver, String name, Class<?>... parameters) {
    try {
      return new JdkCall(
          receiver,
          name.equals("new")
              ? receiver.getConstructor(parameters)
              : receiver.getMethod(name, parameters));
    } catch (NoSuchMethodException e) {
      throw new AssertionError(e);
    }
  }

  /** Everything that a program can call through the class. */
  static List<JdkCall> all(Class<?> receiver) {
    return Stream.<Executable[]>of(
            receiver.getMethods(),
            Object.class.getMethods(),
            receiver.getDeclaredMethods(),
            receiver.getDeclaredConstructors())
        .flatMap(Arrays::stream)
        .distinct()
        .filter(e -> (e.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
        .map(e -> new JdkCall(receiver, e))
        .toList();
  }

  /** The single abstract method of an interface, or null. */
  static Method functionalMethod(Class<?> type) {
    return type.isAnnotationPresent(FunctionalInterface.class)
        ? Arrays.stream(type.getMethods())
            .filter(m -> Modifier.isAbstract(m.getModifiers()) && !m.getName().equals("equals"))
            .findFirst()
            .orElseThrow()
        : null;
  }

  LibraryMethod method() {
    List<String> owners = new ArrayList<>();
    addOwners(receiver, owners);
    owners.remove("java.lang.Object");
    owners.add("java.lang.Object");
    return new LibraryMethod(
        owners,
        target instanceof Constructor ? "<init>" : target.getName(),
        Arrays.stream(target.getParameterTypes()).map(Transcript::type).toList(),
        Modifier.isStatic(target.getModifiers()));
  }

  private static void addOwners(Class<?> c, List<String> owners) {
    if (c != null && !owners.contains(c.getName())) {
      addOwners(c.getSuperclass(), owners);
      Arrays.stream(c.getInterfaces()).forEach(i -> addOwners(i, owners));
      owners.add(0, c.getName());
    }
  }

  /** The operands {@code this}, {@code a}, {@code b} and so on, of their declared types. */
  List<Operand> operands() {
    List<Operand> operands = new ArrayList<>();
    if (!method().isStatic()) {
      operands.add(Operand.of(Transcript.variable("this", Transcript.type(receiver))));
    }
    char name = 'a';
    for (Type type : method().parameters()) {
      operands.add(Operand.of(Transcript.variable(String.valueOf(name++), type)));
    }
    return operands;
  }

  List<String> expand(Effects effects) {
    return expand(effects, operands(), new Transcript());
  }

  List<String> expand(Effects effects, List<Operand> operands, Transcript out) {
    Type result = Transcript.type(target instanceof Method m ? m.getReturnType() : void.class);
    Expr value = effects.find(method()).orElseThrow().expand(operands, result, out);
    if (value != null) {
      out.lines().add("return " + Transcript.show(value));
    }
    return out.lines();
  }
}
