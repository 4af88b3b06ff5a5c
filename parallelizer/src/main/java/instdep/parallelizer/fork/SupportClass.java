package instdep.parallelizer.fork;

import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The source of the class that generated code calls. It is put together from the members of some
 * templates, which a blank line separates, and holds only those that are used.
 */
final class SupportClass {
  /** The start of the class's comment, by which a later run knows it. */
  static final String MARK = "/** Written by instdep parallelize.";

  /** The scheduler, which gives the class its name and comment, and then the other templates. */
  private static final List<String> TEMPLATES =
      Stream.of("Forks", "Slices", "Turns", "Iterations", "Checks", "Links", "Memo", "Shares")
          .map(SupportClass::load)
          .toList();

  private static final Pattern IMPORT = Pattern.compile("(?m)^import (.*);");
  private static final Pattern WORD = Pattern.compile("[A-Za-z_]\\w*");
  private static final Pattern USE = Pattern.compile("(?<![\\w.]|::)([a-z]\\w*\\(|\\w+)");
  private static final Pattern DECLARED =
      Pattern.compile("(?:class|interface) (\\w+)|([a-z]\\w*\\(|\\w+(?=\\(| =|;))");

  /** A member of a template, the name that it declares, and those that it may use. */
  private record Member(String text, String name, List<String> uses) {}

  private static final List<Member> MEMBERS =
      TEMPLATES.stream().flatMap(SupportClass::members).toList();
  private static final Set<String> WORDS = words(String.join("", TEMPLATES));
  private static final List<String> IMPORTS =
      TEMPLATES.stream()
          .flatMap(template -> IMPORT.matcher(template).results())
          .map(match -> match.group(1))
          .distinct()
          .sorted()
          .toList();
  private static final List<String> JAVA_LANG =
      WORDS.stream().filter(SupportClass::isInJavaLang).sorted().toList();

  private final String name;
  private final FreshNames constantNames = new FreshNames(WORDS);
  private final List<String> constants = new ArrayList<>();
  private final Set<String> used = new HashSet<>(Set.of("Forks"));

  SupportClass(String name) {
    this.name = name;
  }

  private static String load(String template) {
    try (InputStream in =
        Objects.requireNonNull(SupportClass.class.getResourceAsStream(template + ".java"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String uncommented(String code) {
    return code.replaceAll("(?s)/\\*.*?\\*/|//[^\n]*", "");
  }

  private static Set<String> words(String code) {
    return WORD.matcher(uncommented(code))
        .results()
        .map(match -> match.group())
        .collect(Collectors.toSet());
  }

  /** A name for the constant of a region in the named method. */
  String constantFor(String method) {
    String ascii =
        method
            .replaceAll("([a-z0-9])([A-Z])", "$1_$2")
            .replaceAll("[^A-Za-z0-9]+", "_")
            .replaceAll("^[_0-9]+|_$", "");
    return constantNames.fresh(ascii.isEmpty() ? "PLACE" : ascii.toUpperCase(Locale.ROOT));
  }

  void declare(String constant, ForkedRegion region) {
    constants.add(
        "  static final Forks "
            + constant
            + " = new Forks("
            + region.neverUpTo()
            + ", "
            + region.untilFirst()
            + ");");
  }

  /** Notes the members that some generated code calls or names. */
  void noteUses(String code) {
    Pattern.compile("\\b" + name + "\\.(?:[A-Z0-9_]+\\.)?(?:<[^()]*?>)?([a-z]\\w*\\(|\\w+)")
        .matcher(code)
        .results()
        .forEach(match -> used.add(match.group(1)));
  }

  /** The class with all its members, as a file of its own. */
  static String whole() {
    SupportClass all = new SupportClass("Forks");
    MEMBERS.forEach(member -> all.used.add(member.name));
    return IMPORTS.stream().map(name -> "import " + name + ";\n").collect(Collectors.joining())
        + all.code();
  }

  private static Stream<Member> members(String template) {
    return Stream.of(
            template
                .substring(template.indexOf("{\n") + 2, template.lastIndexOf("\n}"))
                .split("\n\n(?=  \\S)"))
        .map(text -> new Member(text, declaredName(text), uses(text)));
  }

  private static String declaredName(String member) {
    MatchResult declared =
        DECLARED
            .matcher(member.replaceAll("(?s)/\\*.*?\\*/|@[^\n]*", ""))
            .results()
            .findFirst()
            .orElseThrow();
    return declared.group(declared.group(1) == null ? 2 : 1);
  }

  private String code() {
    int before;
    do {
      before = used.size();
      MEMBERS.stream().filter(m -> used.contains(m.name)).forEach(m -> used.addAll(m.uses));
    } while (used.size() > before);
    String scheduler = TEMPLATES.get(0);
    List<String> kept =
        MEMBERS.stream()
            .filter(member -> used.contains(member.name))
            .map(Member::text)
            .collect(Collectors.toCollection(ArrayList::new));
    // The constructor reads the static fields, so the sites' constants must follow those.
    int statics =
        (int) kept.stream().takeWhile(member -> member.contains(" static final ")).count();
    kept.add(statics, String.join("\n", constants));
    return scheduler.substring(scheduler.indexOf(MARK), scheduler.indexOf("{\n") + 2)
        + String.join("\n\n", kept).replaceAll(";\n\n(?=  private [^(\n]*(;|=))", ";\n")
        + "\n}";
  }

  /**
   * The names in a member that may be those of others, a method's with its parenthesis. What is
   * selected from anything but the class or a {@code site} is not.
   */
  private static List<String> uses(String member) {
    return USE.matcher(
            uncommented(member)
                .replaceAll("\\bForks::(\\w+)", "$1(")
                .replaceAll("\\b(Forks|site)\\.(<[^()]*?>)?", ""))
        .results()
        .map(match -> match.group())
        .toList();
  }

  /**
   * Makes the scheduler fork on one core too, never pause, and start with the last part of each
   * fork, so that a test sees the parts out of order however short they are.
   */
  private static String eager(String code) {
    String forking =
        code.replaceFirst("CORES = (Runtime.*);", "CORES = Math.max(2, $1);")
            .replaceFirst("MAX_LOSS_NANOS = [\\d_]+;", "MAX_LOSS_NANOS = 1L << 62;")
            .replaceFirst("SHORT_NANOS = [\\d_]+;", "SHORT_NANOS = 0;")
            .replaceFirst("WARM_UP_NANOS = [\\d_]+;", "WARM_UP_NANOS = 0;")
            .replaceFirst("Math\\.min\\(16 \\* thinner.*;", "16L;");
    // A slice that waits for the earlier ones counts on the caller to take those first.
    return code.contains("awaitTurn(")
        ? forking
        : forking.replace(
            "      for (int i = 0; claim(); i++) {",
            """
                  if (claim()) {
                    perform(back.decrementAndGet(), false);
                  }
                  for (int i = 0; claim(); i++) {\
            """);
  }

  /**
   * The class, laid out like the given file.
   *
   * @param header the start of a file of its own, or null if the class is nested in that file
   * @param isHidden tells the classes, by qualified name, that their simple names do not mean there
   */
  String text(JavaFile model, @Nullable String header, Predicate<String> isHidden, boolean eager) {
    String code = (eager ? eager(code()) : code()).replaceAll("\\bForks\\b", name);
    StringBuilder imports = new StringBuilder();
    Set<String> words = words(code);
    for (String qualified : IMPORTS) {
      String simple = qualified.substring(qualified.lastIndexOf('.') + 1);
      if (words.contains(simple) && header == null) {
        code =
            qualify(code, simple, isHidden.test(qualified) ? qualified : model.nameOf(qualified));
      } else if (words.contains(simple)) {
        imports.append("import ").append(qualified).append(";\n");
      }
    }
    for (String simple : JAVA_LANG) {
      if (words.contains(simple) && isHidden.test("java.lang." + simple)) {
        code = qualify(code, simple, "java.lang." + simple);
      }
    }
    String unit = model.indentUnit();
    code =
        Pattern.compile("(?m)^(  )+")
            .matcher(code)
            .replaceAll(indent -> unit.repeat(indent.group().length() / 2));
    return header == null ? code : header + imports + "\n" + code + "\n";
  }

  private static boolean isInJavaLang(String simple) {
    Class<?> found = Class.forName(Object.class.getModule(), "java.lang." + simple);
    return found != null && Modifier.isPublic(found.getModifiers());
  }

  private static String qualify(String code, String simple, String qualified) {
    return code.replaceAll("(?<![\\w.])" + simple + "\\b", qualified);
  }
}
