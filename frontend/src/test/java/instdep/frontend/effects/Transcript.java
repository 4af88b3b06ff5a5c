package instdep.frontend.effects;

import static java.util.stream.Collectors.joining;

import instdep.model.Expr;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.model.Type;
import instdep.model.Var;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** An emitter that writes each statement as a line of text. */
class Transcript implements Emitter, Hierarchy {
  private static final Span SPAN = new Span(new SourceFile("T.java", ""), 0, 0);

  private static final Map<String, Optional<Class<?>>> CLASSES = new ConcurrentHashMap<>();

  private final List<String> lines = new ArrayList<>();
  private final Set<String> subclassed;
  private final Map<String, Integer> constructed = new HashMap<>();
  private final Map<Class<?>, Set<String>> called = new HashMap<>();
  private final Set<String> overridden = new HashSet<>();
  private final IdentityHashMap<Expr, Deferred> deferred = new IdentityHashMap<>();
  private int count;

  /** {@code subclassed} names the classes that the sources are taken to extend. */
  Transcript(String... subclassed) {
    this.subclassed = Set.of(subclassed);
  }

  /** Takes the sources to construct a class with that many arguments. */
  Transcript constructing(Class<?> type, int arguments) {
    constructed.put(type.getName(), arguments);
    return this;
  }

  /** Takes the sources to call a method of a class. */
  Transcript calling(Class<?> type, String method) {
    called.computeIfAbsent(type, unused -> new HashSet<>()).add(method);
    return this;
  }

  /** Takes the sources to override library methods of these names, in any class. */
  Transcript overriding(Collection<String> names) {
    overridden.addAll(names);
    return this;
  }

  static Type type(Class<?> c) {
    if (c.isPrimitive()) {
      return Type.Primitive.valueOf(c.getName().toUpperCase(Locale.ROOT));
    }
    return c.isArray() ? new Type.Array(type(c.getComponentType())) : new Type.Named(c.getName());
  }

  static Optional<Class<?>> find(String name) {
    return CLASSES.computeIfAbsent(name, Transcript::load);
  }

  private static Optional<Class<?>> load(String name) {
    try {
      return Optional.of(Class.forName(name, false, ClassLoader.getPlatformClassLoader()));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    }
  }

  static Var variable(String name, Type type) {
    return new Var(0, name, type, SPAN, null);
  }

  List<String> lines() {
    return lines;
  }

  Var bind(Type type, String text) {
    Var variable = variable("t" + count++, type);
    lines.add(variable.name() + " = " + text);
    return variable;
  }

  static String show(Expr expr) {
    if (expr instanceof Var v) {
      return v.name();
    } else if (expr instanceof Expr.Int i) {
      return Long.toString(i.value());
    } else if (expr instanceof Expr.Bool b) {
      return Boolean.toString(b.value());
    }
    String head =
        expr instanceof Expr.Binary b
            ? b.op().name()
            : expr instanceof Expr.Unary u
                ? u.op().name()
                : expr instanceof Expr.Apply a ? a.function() : expr.getClass().getSimpleName();
    return head + show(expr.operands());
  }

  private static String show(List<Expr> operands) {
    return operands.stream().map(Transcript::show).collect(joining(", ", "(", ")"));
  }

  private static String show(Location location) {
    if (location instanceof Location.Member m) {
      return show(m.object()) + "." + m.field().name();
    } else if (location instanceof Location.Element e) {
      return show(e.container()) + "[" + show(e.index()) + "]";
    } else if (location instanceof Location.Slice s) {
      return show(s.container())
          + "["
          + (s.equals(Location.Slice.all(s.container()))
              ? "*"
              : show(s.from()) + ":" + show(s.to()))
          + "]";
    }
    return ((Location.Static) location).field().name();
  }

  @Override
  public Span span() {
    return SPAN;
  }

  @Override
  public Hierarchy hierarchy() {
    return this;
  }

  @Override
  public boolean overrides(Type type, Set<String> ignored) {
    return subclassed.contains(type.toString());
  }

  @Override
  public boolean isConstructed(Type.Named type, int arguments, Type key) {
    return constructed.getOrDefault(type.name(), -1) >= arguments;
  }

  @Override
  public boolean overridesAny(Type type, List<String> names) {
    return !Collections.disjoint(overridden, names);
  }

  @Override
  public List<Type> calledKeys(Type.Named type, Set<String> names) {
    Class<?> wanted = find(type.name()).orElseThrow();
    boolean found =
        called.keySet().stream()
            .filter(wanted::isAssignableFrom)
            .anyMatch(site -> names.isEmpty() || !Collections.disjoint(names, called.get(site)));
    return found ? List.of(Type.OBJECT) : List.of();
  }

  @Override
  public String functionalMethod(Type type) {
    return find(type.toString()).map(JdkCall::functionalMethod).map(Method::getName).orElse(null);
  }

  @Override
  public Var defer(Type.Named type, Deferred steps) {
    Var object = allocate(type);
    deferred.put(object, steps);
    return object;
  }

  @Override
  public Deferred deferred(Expr object) {
    return object instanceof Expr.Cast cast ? deferred(cast.operand()) : deferred.get(object);
  }

  @Override
  public void count(Expr from, Expr to, boolean mayStop, Consumer<Expr> body) {
    Var index = variable("t" + count++, from.type());
    nest(
        (mayStop ? "some " : "each ") + index.name() + " in " + show(from) + ":" + show(to),
        () -> body.accept(index));
  }

  @Override
  public Var let(Expr value) {
    return bind(value.type(), show(value));
  }

  @Override
  public Var load(Location location, Type type) {
    return bind(type, show(location));
  }

  @Override
  public void store(Location location, Expr value) {
    lines.add(show(location) + " := " + show(value));
  }

  @Override
  public Var allocate(Type.Named type) {
    return bind(type, "new " + type);
  }

  @Override
  public Var allocateArray(Type.Array type, Expr length) {
    return bind(type, "new " + type.element() + "[" + show(length) + "]");
  }

  @Override
  public Var opaque(List<Expr> operands, Type result, String cause) {
    return bind(result, "opaque" + show(operands) + " " + cause);
  }

  @Override
  public Expr call(Type.Named owner, String name, List<Expr> operands) {
    Class<?> result =
        Arrays.stream(find(owner.name()).orElseThrow().getMethods())
            .filter(m -> m.getName().equals(name) && m.getParameterCount() == operands.size() - 1)
            .findFirst()
            .orElseThrow(() -> new AssertionError("no method " + owner + "." + name))
            .getReturnType();
    Var value = bind(type(result), "call " + name + show(operands));
    return result == void.class ? null : value;
  }

  @Override
  public void repeat(Runnable body) {
    nest("repeat", body);
  }

  @Override
  public void when(Expr condition, Runnable body) {
    nest("when " + show(condition), body);
  }

  void nest(String head, Runnable body) {
    lines.add(head + " {");
    body.run();
    lines.add("}");
  }

  @Override
  public void lock(Expr monitor) {
    lines.add("lock " + show(monitor));
  }

  @Override
  public boolean maybeSubtype(Type sub, Type sup) {
    return load(sup).isAssignableFrom(load(sub));
  }

  @Override
  public boolean isDeclared(Type type) {
    return false;
  }

  @Override
  public boolean mayOverlap(Type a, Type b) {
    Class<?> x = load(a);
    Class<?> y = load(b);
    return x.isAssignableFrom(y)
        || y.isAssignableFrom(x)
        || ((x.isInterface() || y.isInterface())
            && !Modifier.isFinal(x.getModifiers() | y.getModifiers()));
  }

  private static Class<?> load(Type type) {
    return find(type.toString()).orElse(Object[].class);
  }
}
