package instdep.frontend.effects;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.text.FieldPosition;
import java.text.ParsePosition;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The JDK's objects with which a {@link JdkWalk} starts, and which it passes as arguments. */
final class JdkSamples {
  private JdkSamples() {}

  /** A new object of the type, if there is one. Collections hold the keys. */
  @SuppressWarnings("unchecked")
  static Object object(Class<?> type, List<Recorder.Key> keys, Object comparator, Random random) {
    Comparator<Object> order = (Comparator<Object>) comparator;
    Function<Collection<Object>, Object> filled =
        collection -> {
          collection.addAll(keys);
          return collection;
        };
    Function<Map<Object, Object>, Object> mapped =
        map -> {
          keys.forEach(key -> map.put(key, keys.get(0)));
          return map;
        };
    Map<Class<?>, Supplier<Object>> all = new LinkedHashMap<>();
    all.put(ArrayList.class, () -> new ArrayList<>(keys));
    all.put(LinkedList.class, () -> new LinkedList<>(keys));
    all.put(CopyOnWriteArrayList.class, () -> new CopyOnWriteArrayList<>(keys));
    all.put(Stack.class, () -> filled.apply(new Stack<>()));
    all.put(ArrayDeque.class, () -> new ArrayDeque<>(keys));
    all.put(PriorityQueue.class, () -> filled.apply(new PriorityQueue<>(order)));
    all.put(PriorityBlockingQueue.class, () -> new PriorityBlockingQueue<>(keys));
    all.put(HashSet.class, () -> new HashSet<>(keys));
    all.put(CopyOnWriteArraySet.class, () -> new CopyOnWriteArraySet<>(keys));
    all.put(TreeSet.class, () -> filled.apply(new TreeSet<>(random.nextBoolean() ? order : null)));
    all.put(ConcurrentSkipListSet.class, () -> filled.apply(new ConcurrentSkipListSet<>(order)));
    all.put(HashMap.class, () -> mapped.apply(new HashMap<>(64)));
    all.put(LinkedHashMap.class, () -> mapped.apply(new LinkedHashMap<>(64, 1, true)));
    all.put(Hashtable.class, () -> mapped.apply(new Hashtable<>()));
    all.put(WeakHashMap.class, () -> mapped.apply(new WeakHashMap<>()));
    all.put(ConcurrentHashMap.class, () -> mapped.apply(new ConcurrentHashMap<>(64)));
    all.put(TreeMap.class, () -> mapped.apply(new TreeMap<>(random.nextBoolean() ? order : null)));
    all.put(ConcurrentSkipListMap.class, () -> mapped.apply(new ConcurrentSkipListMap<>()));
    all.put(StringBuilder.class, () -> new StringBuilder("one two"));
    all.put(StringBuffer.class, () -> new StringBuffer("one two"));
    all.put(
        String.class, () -> List.of("%s %h", "1 2 3\n4", "UTF-8", "0.0").get(random.nextInt(4)));
    all.put(BitSet.class, () -> BitSet.valueOf(new long[] {6}));
    all.put(Random.class, () -> new Random(1));
    all.put(ByteArrayOutputStream.class, ByteArrayOutputStream::new);
    all.put(PrintStream.class, () -> new PrintStream(new ByteArrayOutputStream()));
    all.put(PrintWriter.class, () -> new PrintWriter(new StringWriter()));
    all.put(ByteArrayInputStream.class, () -> new ByteArrayInputStream(new byte[40]));
    all.put(StringReader.class, () -> new StringReader("1 2 3"));
    all.put(ByteBuffer.class, () -> ByteBuffer.allocate(40));
    all.put(BufferedImage.class, () -> new BufferedImage(5, 5, 1 + random.nextInt(13)));
    if (type != Object.class) {
      Stream.of(
              new IllegalStateException(),
              new ParsePosition(0),
              new FieldPosition(0),
              BigInteger.TEN,
              BigDecimal.ONE,
              Locale.ROOT,
              StandardCharsets.UTF_8,
              ByteOrder.LITTLE_ENDIAN,
              Duration.ofDays(1),
              Instant.EPOCH,
              LocalDate.EPOCH,
              LocalTime.NOON,
              LocalDateTime.MIN,
              ZoneOffset.UTC,
              DayOfWeek.MONDAY,
              ChronoUnit.DAYS,
              ChronoField.YEAR,
              DateTimeFormatter.ISO_DATE)
          .forEach(value -> all.put(value.getClass(), () -> value));
    }
    List<Class<?>> fitting = all.keySet().stream().filter(type::isAssignableFrom).toList();
    return fitting.isEmpty() ? null : all.get(fitting.get(random.nextInt(fitting.size()))).get();
  }

  /** The static types below {@code bound} that a variable for the object may have. */
  static List<Class<?>> typesOf(Object object, Class<?> bound) {
    return Stream.of(
            object.getClass(),
            bound,
            Collection.class,
            List.class,
            Queue.class,
            Set.class,
            NavigableSet.class,
            Map.class,
            NavigableMap.class,
            CharSequence.class,
            ByteBuffer.class)
        .filter(type -> type.isInstance(object) && bound.isAssignableFrom(type))
        .filter(type -> Modifier.isPublic(type.getModifiers()) && type != Object.class)
        .toList();
  }

  /** A small number as a value of a primitive type. */
  static Object primitive(Class<?> type, int number) {
    Object cell = Array.newInstance(type, 1);
    if (type == boolean.class) {
      return number % 2 == 0;
    } else if (type == char.class) {
      return (char) ('a' + number);
    }
    Array.setByte(cell, 0, (byte) number);
    return Array.get(cell, 0);
  }

  /** Changes a number in an array in such a way that doing so again restores it. */
  static void flip(Object array, int index) {
    if (array instanceof boolean[] a) {
      a[index] ^= true;
    } else if (array instanceof char[] a) {
      a[index] ^= 4;
    } else if (array instanceof byte[] a) {
      a[index] ^= 4;
    } else if (array instanceof short[] a) {
      a[index] ^= 4;
    } else if (array instanceof int[] a) {
      a[index] ^= 4;
    } else if (array instanceof long[] a) {
      a[index] ^= 4;
    } else if (array instanceof float[] a) {
      a[index] = -a[index];
    } else if (array instanceof double[] a) {
      a[index] = -a[index];
    }
  }

  /** The text of a result that is plain data. */
  static String digest(Object result) {
    boolean plain =
        result instanceof Number
            || result instanceof Boolean
            || result instanceof Character
            || result instanceof String
            || result instanceof OptionalInt
            || (result != null
                && result.getClass().isArray()
                && result.getClass().getComponentType().isPrimitive());
    return plain ? Arrays.deepToString(new Object[] {result}) : "";
  }
}
