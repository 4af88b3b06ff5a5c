package instdep.frontend;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Writes random sets of overloads with calls to them, and keeps the lines that javac accepts. */
final class OverloadSets {
  private static final List<String> NUMBERS =
      words(
          "int; long; char; byte; double; Integer; Long; Character; Number; Object; T; N; C;"
              + " Comparable<?>; String; CharSequence; int[]; Object[]; T[]; char[]");
  private static final List<String> VALUES =
      words(
          "1; 1L; 'c'; (byte) 1; 1f; boxed; null; \"s\"; x; new int[0]; new String[0]; id(1);"
              + " id(\"s\"); any(); number(); id(id(boxed)); flag ? 1 : 'c'; flag ? 1 : null;"
              + " flag ? boxed : 2L; flag ? \"s\" : 1; flag ? id(1) : 2; wild.get(0); raw.get(0);"
              + " switch (boxed) { case 1 -> 'a'; default -> 0; }; strings.get(0); bounded.get(0);"
              + " switch (boxed) { case 1 -> boxed; default -> 0L; }; Collections.max(integers)");
  private static final List<String> CONTAINERS =
      words(
          "List<T>; List<N>; List<C>; List<?>; List; List<String>; List<Object>; List<X>; T;"
              + " List<? extends Number>; List<? super Integer>; List<? extends T>; List<? super T>;"
              + " Collection<?>; Collection<T>; Collection<? extends N>; Iterable<?>; Object;"
              + " Iterable<String>; List<List<T>>; List<? extends List<?>>; ArrayList<T>; List<T[]>");
  private static final List<String> COLLECTIONS =
      words(
          "strings; integers; wild; bounded; lower; raw; nested; own; null; new ArrayList<>();"
              + " new ArrayList<>(strings); new ArrayList<Long>(); List.of(); List.of(1);"
              + " List.of(\"s\"); List.of(1, 2.0); List.of(strings); id(integers); id(wild);"
              + " Arrays.asList(new int[0]); Collections.unmodifiableList(raw); nested.get(0);"
              + " flag ? strings : integers; flag ? List.of(1) : integers; strings.subList(0, 1);"
              + " strings.stream().map(s -> s.length()).toList(); new ArrayList<>(raw)");
  private static final List<String> INTERFACES =
      words(
          "Runnable; Supplier<T>; Supplier<String>; Supplier<? extends Number>; IntSupplier;"
              + " LongSupplier; Function<T, N>; Function<String, T>; Function<String, Object>;"
              + " Function<? super String, ?>; UnaryOperator<String>; UnaryOperator<T>; Object;"
              + " Consumer<String>; Consumer<? super T>; ToIntFunction<String>; IntUnaryOperator;"
              + " LongUnaryOperator; Predicate<String>; Comparator<T>; Comparator<? super String>");
  private static final List<String> FUNCTIONS =
      words(
          "() -> 1; () -> \"s\"; () -> {}; () -> run(); () -> id(1); () -> boxed; s -> s; s -> {};"
              + " () -> { throw new Error(); }; () -> strings.size(); s -> run(); (String s) -> s;"
              + " (String s) -> s.length(); (Object s) -> s.toString(); (int i) -> -i; (a, b) -> 0;"
              + " (long i) -> i; (String s) -> s.isEmpty(); (String s) -> { return 1; }; this::run;"
              + " String::length; String::trim; String::valueOf; Object::new; String::compareTo;"
              + " Comparator.comparing(String::length); Function.identity(); null;"
              + " (Runnable) this::run; (Object) (Supplier<String>) String::new");

  private static final String HEADER =
      """
      import java.util.*;
      import java.util.function.*;
      class Sets<X extends Number> {
        boolean flag; Integer boxed; X x; List<X> own; List raw; List<?> wild;
        List<String> strings; List<Integer> integers; List<List<String>> nested;
        List<? extends Number> bounded; List<? super Integer> lower;
        <A> A id(A a) { return a; } <A> A any() { return null; }
        <A extends Number> A number() { return null; } void run() {}
      """;

  private final Random random;

  OverloadSets(long seed) {
    random = new Random(seed);
  }

  /** Splits at each semicolon that is not inside braces. */
  private static List<String> words(String text) {
    return List.of(text.split("; (?![^{]*})"));
  }

  /** A class {@code Sets} that compiles, with so many sets of overloads. */
  String program(int sets) {
    List<String> lines = new ArrayList<>(HEADER.lines().toList());
    for (int i = 0; i < sets; i++) {
      switch (i % 3) {
        case 0 -> add("m" + i, NUMBERS, VALUES, lines);
        case 1 -> add("m" + i, CONTAINERS, COLLECTIONS, lines);
        default -> add("m" + i, INTERFACES, FUNCTIONS, lines);
      }
    }
    lines.add("}");
    for (Set<Integer> bad = rejected(lines); !bad.isEmpty(); bad = rejected(lines)) {
      bad.forEach(line -> lines.set(line - 1, ""));
    }
    return String.join("\n", lines);
  }

  private void add(String name, List<String> types, List<String> arguments, List<String> lines) {
    int arity = random.nextInt(4) == 0 ? 2 : 1;
    for (int i = 0; i < 3 * arity + 1; i++) {
      StringJoiner parameters = new StringJoiner(", ");
      for (int p = 1; p <= arity; p++) {
        parameters.add(pick(types) + (p == arity && random.nextInt(8) == 0 ? "... p" : " p") + p);
      }
      lines.add(
          "<T, N extends Number, C extends Comparable<C>> void %s(%s) {}"
              .formatted(name, parameters));
    }
    for (int i = 0; i < 10; i++) {
      lines.add(
          "{ %s(%s); }"
              .formatted(name, pick(arguments) + (arity == 2 ? ", " + pick(arguments) : "")));
    }
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** The numbers of the lines with errors. */
  private static Set<Integer> rejected(List<String> lines) {
    JavaFileObject file =
        new SimpleJavaFileObject(Path.of("Sets.java").toUri(), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean lenient) {
            return String.join("\n", lines);
          }
        };
    Set<Integer> bad = new HashSet<>();
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(
                    null,
                    null,
                    problem -> {
                      if (problem.getKind() == javax.tools.Diagnostic.Kind.ERROR) {
                        bad.add((int) problem.getLineNumber());
                      }
                    },
                    List.of("-proc:none", "-Xmaxerrs", "1000000"),
                    null,
                    List.of(file));
    try {
      task.analyze();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bad;
  }
}
