package instdep.parallelizer.fork;

import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The source of the class that generated code calls, cut down to the members that it uses. */
final class SupportClass {
  /** The start of the class's comment, by which a later run knows it. */
  static final String MARK = "/** Written by instdep parallelize.";

  private static final String TEMPLATE = load();
  private static final Pattern WORD = Pattern.compile("[A-Za-z_]\\w*");
  private static final Pattern DECLARED =
      Pattern.compile("(?:class|interface) (\\w+)|(\\w+)(?:\\(| =|;)");

  private final String name;
  private final FreshNames constantNames = new FreshNames(words(TEMPLATE));
  private final List<String> constants = new ArrayList<>();
  private final Set<String> used = new HashSet<>(Set.of("Forks"));

  SupportClass(String name) {
    this.name = name;
  }

  private static String load() {
    try (InputStream in =
        Objects.requireNonNull(SupportClass.class.getResourceAsStream("Forks.java"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> words(String code) {
    return WORD.matcher(code.replaceAll("(?s)/\\*.*?\\*/|//[^\n]*", ""))
        .results()
        .map(match -> match.group())
        .toList();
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

  void declare(String constant, long neverUpTo) {
    constants.add("  static final Forks " + constant + " = new Forks(" + neverUpTo + ");");
  }

  /** Notes the members that some generated code calls. */
  void noteUses(String code) {
    Pattern.compile("\\b" + name + "\\.(?:[A-Z0-9_]+\\.|<\\w+>)?([a-z]\\w*)\\(")
        .matcher(code)
        .results()
        .forEach(match -> used.add(match.group(1)));
  }

  /**
   * The class, laid out like the given file.
   *
   * @param header the start of a file of its own, or null if the class is nested in that file
   * @param hidden the names that mean something else there than in {@code java.lang}
   */
  String text(JavaFile model, @Nullable String header, Set<String> hidden, boolean eager) {
    int open = TEMPLATE.indexOf("{\n") + 2;
    List<String> members =
        List.of(TEMPLATE.substring(open, TEMPLATE.lastIndexOf("\n}")).split("\n\n(?=  \\S)"));
    int before;
    do {
      before = used.size();
      members.stream().filter(this::isUsed).forEach(member -> used.addAll(words(member)));
    } while (used.size() > before);
    String code =
        TEMPLATE.substring(TEMPLATE.indexOf(MARK), open)
            + String.join("\n", constants)
            + "\n\n"
            + members.stream()
                .filter(this::isUsed)
                .collect(Collectors.joining("\n\n"))
                .replaceAll(";\n\n(?=  private [^(\n]*(;|=))", ";\n")
            + "\n}";
    code = code.replace("EAGER = false", "EAGER = " + eager).replaceAll("\\bForks\\b", name);
    StringBuilder imports = new StringBuilder();
    for (String qualified :
        Pattern.compile("import (.*);")
            .matcher(TEMPLATE)
            .results()
            .map(match -> match.group(1))
            .toList()) {
      String simple = qualified.substring(qualified.lastIndexOf('.') + 1);
      if (header == null) {
        code = qualify(code, simple, hidden.contains(simple) ? qualified : model.nameOf(qualified));
      } else if (used.contains(simple)) {
        imports.append("import ").append(qualified).append(";\n");
      }
    }
    for (String simple :
        List.of(
            "Object",
            "String",
            "Math",
            "Integer",
            "System",
            "Runtime",
            "Thread",
            "ThreadLocal",
            "Runnable",
            "Iterable",
            "Class",
            "Override",
            "Throwable",
            "RuntimeException")) {
      code = hidden.contains(simple) ? qualify(code, simple, "java.lang." + simple) : code;
    }
    String unit = model.indentUnit();
    code =
        Pattern.compile("(?m)^(  )+")
            .matcher(code)
            .replaceAll(indent -> unit.repeat(indent.group().length() / 2));
    return header == null ? code : header + imports + "\n" + code + "\n";
  }

  private static String qualify(String code, String simple, String qualified) {
    return code.replaceAll("(?<![\\w.])" + simple + "\\b", qualified);
  }

  private boolean isUsed(String member) {
    Matcher declared = DECLARED.matcher(member.replaceAll("(?s)/\\*.*?\\*/|@[^\n]*", ""));
    return declared.find() && used.contains(declared.group(declared.group(1) == null ? 2 : 1));
  }
}
