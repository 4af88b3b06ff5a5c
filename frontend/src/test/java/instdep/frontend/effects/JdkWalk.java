package instdep.frontend.effects;

import instdep.frontend.effects.ModelRun.Node;
import instdep.model.Expr;
import instdep.model.Type;
import java.io.Closeable;
import java.io.StreamTokenizer;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.time.temporal.TemporalAdjuster;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.Collector;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random sequence of calls on real objects, each made beside the expansion of its entry. A result
 * becomes the next receiver, so views, iterators and pipelines are followed to their use.
 *
 * <p>All objects are in memory: no call opens a file or a connection, or touches the process.
 */
final class JdkWalk {
  private static final Effects EFFECTS = Effects.load(List.of());
  private static final int STEPS = 10;
  private static final int KEYS = 14;
  private static final Map<Class<?>, List<JdkCall>> METHODS = new HashMap<>();
  private static final Map<Class<?>, List<JdkCall>> PRODUCERS = new HashMap<>();

  /** The classes whose constructors and static methods may be called. */
  private static final Pattern IN_MEMORY =
      Pattern.compile(
          "java\\.(util|time|math|text|nio|awt)\\..*|java\\.lang\\.(String.*|Math|Integer|.*Exception)"
              + "|java\\.io\\.((ByteArray|CharArray|Buffered|Data|String).*|.*Stream(Read|Writ)er)");

  /**
   * These read the clock, draw a seed, print or start threads, so that a run could not be repeated.
   */
  private static final Pattern SKIPPED =
      Pattern.compile(
          ".*(\\.(now|random|randomUUID|current|printStackTrace|parallel|parallelStream)\\(.*|(Random|Date)\\(\\)"
              + "|shuffle\\(java.util.List\\))");

  private static final List<Class<?>> FACTORIES =
      Catalog.JDK.sections().stream()
          .flatMap(section -> section.classes().stream())
          .filter(IN_MEMORY.asMatchPredicate())
          .distinct()
          .<Class<?>>flatMap(name -> Transcript.find(name).stream())
          .toList();

  /** A real object, its static type, and what stands for it in the model. */
  private record Item(Object real, Class<?> type, Expr value) {}

  /** What the entries left out. */
  final Set<String> faults = new TreeSet<>();

  /** The entries whose call returned normally and was not opaque. */
  final Set<String> checked = new HashSet<>();

  /** Each call with its result, where that is a number, a text or an array of numbers. */
  final List<String> results = new ArrayList<>();

  /** The calls so far, by class and name. */
  final List<String> history = new ArrayList<>();

  private final Random random;
  private final boolean scrambles;
  private final Recorder recorder = new Recorder();
  private final IdentityHashMap<Object, Node> nodes = new IdentityHashMap<>();
  private final ModelRun model = new ModelRun(node(recorder.result));
  private final List<Recorder.Key> keys = new ArrayList<>();
  private final List<Item> pool = new ArrayList<>();

  /**
   * With {@code scrambles}, the cells that an entry does not touch hold other numbers meanwhile.
   */
  JdkWalk(int seed, boolean scrambles) {
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.scrambles = scrambles;
    IntStream.range(0, KEYS).forEach(rank -> keys.add(recorder.new Key(2 * rank)));
    Item last =
        switch (seed % 4) {
          case 0 -> sample(Object.class, true);
          case 1 -> produce(pick(List.of(Stream.class, Stream.class, BaseStream.class)));
          default -> null;
        };
    for (int step = 0; step < STEPS; step++) {
      boolean creates = last == null || random.nextInt(8) == 0;
      Item receiver = creates ? null : last;
      List<JdkCall> calls =
          methods(creates ? pick(FACTORIES) : last.type()).stream()
              .filter(call -> hasReceiver(call) != creates)
              .toList();
      // A stream is used once, and most of its variety lies in its collectors.
      JdkCall next =
          receiver != null && receiver.type() == Stream.class && random.nextInt(4) == 0
              ? JdkCall.of(Stream.class, "collect", Collector.class)
              : calls.isEmpty() ? null : pick(calls);
      Item result = next == null ? null : call(next, receiver);
      if (result == null && receiver != null && receiver.real() instanceof BaseStream) {
        pool.removeIf(item -> item.real() instanceof BaseStream);
        last = null;
      } else if (result != null || pool.isEmpty()) {
        last = result;
      } else if (next == null || random.nextInt(4) == 0) {
        last = pick(pool);
      }
    }
  }

  /** Whether it has met an array of numbers. */
  boolean hasNumbers() {
    return pool.stream().anyMatch(JdkWalk::isNumbers);
  }

  private static boolean isNumbers(Item item) {
    return item.type().isArray() && item.type().getComponentType().isPrimitive();
  }

  private static boolean hasReceiver(JdkCall call) {
    return call.target() instanceof Method && !Modifier.isStatic(call.target().getModifiers());
  }

  private static List<JdkCall> methods(Class<?> type) {
    return METHODS.computeIfAbsent(
        type,
        unused ->
            JdkCall.all(type).stream()
                .filter(call -> call.target().trySetAccessible() && !call.target().isSynthetic())
                .filter(call -> !SKIPPED.matcher(call.target().toString()).matches())
                .filter(call -> EFFECTS.find(call.method()).isPresent())
                .filter(call -> hasReceiver(call) || call.target().getDeclaringClass() == type)
                .sorted(Comparator.comparing(call -> call.target().toString()))
                .toList());
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Node node(Object real) {
    return nodes.computeIfAbsent(real, Node::new);
  }

  private Item item(Object real, Class<?> type) {
    return new Item(real, type, model.holding(type, node(real)));
  }

  private Item pooled(Item item) {
    pool.add(item);
    return item;
  }

  /** A value of the type, or null; {@code library} asks for one of the JDK's mutable objects. */
  private Item sample(Class<?> type, boolean library) {
    if (type.isPrimitive()) {
      Object value = JdkSamples.primitive(type, random.nextInt(4));
      return new Item(
          value,
          type,
          value instanceof Integer whole
              ? Expr.Int.of(whole)
              : Transcript.variable("n", Transcript.type(type)));
    } else if (!library && type.isAssignableFrom(Recorder.Key.class)) {
      return item(random.nextBoolean() ? pick(keys) : recorder.new Key(random.nextInt(30)), type);
    }
    if (type == Collector.class || (type == Comparator.class && random.nextInt(3) == 0)) {
      return produce(type);
    }
    List<Item> known = pool.stream().filter(item -> type.isAssignableFrom(item.type())).toList();
    if (!known.isEmpty() && random.nextInt(3) > 0) {
      return pick(known);
    } else if (type.isArray()) {
      return array(type);
    } else if (JdkCall.functionalMethod(type) != null && type != TemporalAdjuster.class) {
      return pooled(item(recorder.function(type, random.nextBoolean()), type));
    }
    Object comparator = recorder.function(Comparator.class, true);
    Object real = JdkSamples.object(type, keys, comparator, random);
    if (real == null) {
      return null;
    }
    Node node = node(real);
    if (real instanceof Collection || real instanceof Map) {
      keys.forEach(key -> node.elements.add(node(key)));
      node.source.add(node(comparator));
    }
    if (real instanceof Map) {
      Node entry = new Node(null);
      entry.source.add(node);
      node.elements.add(entry);
    }
    model.constructing(real.getClass(), 3).calling(real.getClass(), "new");
    return pooled(item(real, pick(JdkSamples.typesOf(real, type))));
  }

  /** The result of some static method that returns the type. */
  private Item produce(Class<?> type) {
    List<JdkCall> producers =
        PRODUCERS.computeIfAbsent(
            type,
            unused ->
                FACTORIES.stream()
                    .flatMap(factory -> methods(factory).stream())
                    .filter(call -> !hasReceiver(call) && call.target() instanceof Method)
                    .filter(call -> type.isAssignableFrom(((Method) call.target()).getReturnType()))
                    .toList());
    return call(pick(producers), null);
  }

  private Item array(Class<?> type) {
    Class<?> element = type.getComponentType();
    boolean formats = element == Object.class && random.nextInt(8) == 0;
    Object array = Array.newInstance(element, 8);
    for (int i = 0; i < 8; i++) {
      Item value = formats ? item(recorder.formattable(), element) : sample(element, false);
      if (value == null) {
        return null;
      }
      Array.set(array, i, value.real());
      node(array).elements.addAll(model.objects(value.value()));
    }
    model.overriding(formats ? List.of("formatTo") : List.of());
    return pooled(item(array, type));
  }

  /** Makes one call, and returns its result if the walk can go on with that. */
  private Item call(JdkCall call, Item receiver) {
    Executable target = call.target();
    List<Item> arguments = new ArrayList<>();
    for (Class<?> type : target.getParameterTypes()) {
      boolean library = target.getName().equals("equals") && receiver != null;
      arguments.add(sample(type, library));
    }
    if (arguments.contains(null)) {
      return null;
    }
    Class<?> type = target instanceof Method method ? method.getReturnType() : call.receiver();
    Effect effect = EFFECTS.find(call.method()).orElseThrow();
    history.add(call.receiver().getSimpleName() + "." + target.getName());
    Expr value = expand(call, receiver, arguments, type);
    List<Item> before = List.copyOf(pool);
    Snapshot snapshot =
        new Snapshot(before.stream().map(Item::real).toList(), JdkWalk::isOutOfScope);
    recorder.calls.clear();
    Runnable scramble = scrambler();
    scramble.run();
    Object result;
    try {
      Object[] reals = arguments.stream().map(Item::real).toArray();
      result =
          target instanceof Method method
              ? method.invoke(receiver == null ? null : receiver.real(), reals)
              : ((Constructor<?>) target).newInstance(reals);
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      recorder.calls.clear();
      return null;
    } finally {
      scramble.run();
    }
    String name = call.receiver().getSimpleName() + ": " + target;
    if (!model.opaque) {
      checked.add(((Match) effect).entry().origin());
      checkCallbacks(name);
      checkChanges(name, snapshot, before);
      if (result instanceof Recorder.Key && !model.objects(value).contains(node(result))) {
        faults.add(name + " returns a key that its entry cannot");
      }
    }
    results.add(name + " may read a cell that its entry does not: " + JdkSamples.digest(result));
    return result == null
            || type.isPrimitive()
            || type == Object.class
            || isOutOfScope(result) && !type.getName().startsWith("java.time")
        ? null
        : pooled(new Item(result, type, value));
  }

  private Expr expand(JdkCall call, Item receiver, List<Item> arguments, Class<?> type) {
    Executable target = call.target();
    boolean constructs = target instanceof Constructor;
    boolean makesValue = constructs && EFFECTS.isImmutable(Transcript.type(type));
    model.calling(call.receiver(), constructs ? "new" : target.getName());
    if (constructs) {
      model.constructing(type, 3);
    }
    Expr self =
        constructs
            ? model.allocate((Type.Named) Transcript.type(type))
            : receiver == null ? null : receiver.value();
    model.startCall();
    List<Operand> operands = new ArrayList<>();
    Stream.concat(Stream.ofNullable(self), arguments.stream().map(Item::value))
        .forEach(value -> operands.add(Operand.of(value)));
    Effect effect = EFFECTS.find(call.method()).orElseThrow();
    Type result = constructs && !makesValue ? Type.Primitive.VOID : Transcript.type(type);
    if (effect.isCallback()) {
      effect =
          target.equals(JdkCall.functionalMethod(call.receiver())) ? model.deferred(self) : null;
    }
    Expr value =
        effect == null
            ? model.opaque(operands.stream().map(Operand::value).toList(), result, "foreign")
            : effect.expand(operands, result, model);
    return constructs ? self : value;
  }

  private static boolean isOutOfScope(Object object) {
    Class<?> type = object.getClass();
    return (type.getClassLoader() != null && !type.isArray())
        || object instanceof Enum
        || object instanceof ClassLoader
        || object instanceof Thread
        || object instanceof Charset
        || type.getName().startsWith("java.time.")
        || EFFECTS.isImmutable(Transcript.type(type));
  }

  private void checkCallbacks(String name) {
    List<ModelRun.Callback> possible =
        model.callbacks.stream()
            .distinct()
            .map(
                c ->
                    new ModelRun.Callback(
                        c.name(), c.operands().stream().map(model::widen).toList()))
            .toList();
    for (Recorder.Call made : List.copyOf(recorder.calls)) {
      if (possible.stream().noneMatch(callback -> covers(callback, made))) {
        boolean named = possible.stream().anyMatch(c -> c.name().equals(made.name()));
        faults.add(name + " calls " + made.name() + (named ? " on other objects" : ""));
      }
    }
  }

  private boolean covers(ModelRun.Callback callback, Recorder.Call made) {
    return callback.name().equals(made.name())
        && callback.operands().size() == made.operands().size()
        && IntStream.range(0, made.operands().size())
            .filter(i -> i == 0 || made.operands().get(i) instanceof Recorder.Key)
            .allMatch(i -> callback.operands().get(i).contains(node(made.operands().get(i))));
  }

  private void checkChanges(String name, Snapshot snapshot, List<Item> before) {
    for (Snapshot.Change change : snapshot.changes()) {
      Item owner = before.get(change.owner());
      boolean isCell = owner.real() == change.holder() && owner.type().isArray();
      boolean inWorld =
          !isCell && (owner.real() instanceof Closeable || owner.real() instanceof StreamTokenizer);
      if (!(inWorld && model.writesWorld) && !touches(owner, isCell ? change.index() : -1, true)) {
        faults.add(name + " changes " + change.name() + " of " + owner.real().getClass().getName());
      }
    }
  }

  /** Whether the entry touches a cell of an array, or for index -1 any part of an object. */
  private boolean touches(Item item, int index, boolean onlyWrites) {
    Set<Node> own = model.objects(item.value());
    for (ModelRun.Access access : model.accesses) {
      if ((access.writes() || !onlyWrites)
          && !Collections.disjoint(own, model.widen(access.objects()))
          && (index < 0 || reaches(access, item, index))) {
        return true;
      }
    }
    return false;
  }

  /** A view numbers its cells in another way, and few classes can be views of numbers. */
  private boolean reaches(ModelRun.Access access, Item array, int index) {
    if (access.container() instanceof Type.Named view) {
      return !array.type().getComponentType().isPrimitive()
          || model.mayView(view, (Type.Array) Transcript.type(array.type()));
    }
    return access.container() != null && access.from() <= index && index < access.to();
  }

  /** Flips a bit in each number that the entry leaves alone; running it twice undoes it. */
  private Runnable scrambler() {
    List<Runnable> flips = new ArrayList<>();
    Set<Object> done = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Item item : scrambles && !model.opaque ? pool : List.<Item>of()) {
      if (isNumbers(item) && done.add(item.real())) {
        IntStream.range(0, Array.getLength(item.real()))
            .filter(i -> !touches(item, i, false))
            .forEach(i -> flips.add(() -> JdkSamples.flip(item.real(), i)));
      }
    }
    return () -> flips.forEach(Runnable::run);
  }
}
