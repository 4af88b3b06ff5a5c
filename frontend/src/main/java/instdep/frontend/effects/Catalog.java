package instdep.frontend.effects;

import instdep.frontend.source.Decoded;
import instdep.model.Diagnostic;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The sections of some effects files, by class. Those of later files come first. */
final class Catalog {
  private static final String VERSION = "1";
  private static final int MAX_BYTES = 16 << 20;

  /** What ships with the tool. Its entries are checked by tests, and so parsed only on need. */
  static final Catalog JDK =
      new Catalog(List.of(), Map.of())
          .plusBundled("jdk.effects")
          .plusBundled("streams.effects")
          .plusBundled("buffers.effects")
          .plusBundled("time.effects");

  private final List<Section> sections;
  private final Map<String, Term.Definition> definitions;
  private final Map<String, List<Section>> byClass = new HashMap<>();

  private Catalog(List<Section> sections, Map<String, Term.Definition> definitions) {
    this.sections = sections;
    this.definitions = definitions;
    for (Section section : sections) {
      for (String name : section.classes()) {
        List<Section> all = new ArrayList<>(of(name));
        all.add(section);
        byClass.put(name, all);
      }
    }
  }

  List<Section> sections() {
    return sections;
  }

  Term.Definition definition(String name) {
    return Objects.requireNonNull(definitions.get(name), name);
  }

  List<Section> of(String className) {
    return byClass.getOrDefault(className, List.of());
  }

  boolean marks(String className, Section.Modifier modifier) {
    for (Section section : of(className)) {
      if (section.is(modifier)) {
        return true;
      }
    }
    return false;
  }

  /** The JDK's entries, and those that hold only for a serial elision. */
  static Catalog concurrent() {
    return JDK.plus("concurrent.effects", bundled("concurrent.effects"), true);
  }

  /** This catalog and a user's file, which is checked in full. */
  Catalog plus(Path file) {
    String name = file.toString();
    byte[] bytes;
    try (InputStream stream = Files.newInputStream(file)) {
      bytes = stream.readNBytes(MAX_BYTES + 1);
    } catch (IOException e) {
      throw new EffectsException(
          name,
          0,
          0,
          e instanceof NoSuchFileException ? "no such file" : "cannot be read as a file");
    }
    if (bytes.length > MAX_BYTES) {
      throw new EffectsException(
          name, 0, 0, "the file is larger than " + (MAX_BYTES >> 20) + " MB, which is the limit");
    }
    Decoded decoded = Decoded.of(name, bytes, null);
    Diagnostic problem = decoded.problem();
    if (problem != null && problem.severity() == Diagnostic.Severity.ERROR) {
      throw new EffectsException(name, problem.line(), problem.column(), problem.message());
    }
    return plus(name, decoded.source().text(), true);
  }

  private Catalog plus(String file, String text, boolean check) {
    List<String> lines = text.lines().toList();
    Map<String, Term.Definition> defined = new HashMap<>(definitions);
    Set<String> own = new HashSet<>();
    List<Section> added = new ArrayList<>();
    int start = nextLine(lines, 0, false);
    checkVersion(file, lines, start);
    start = nextLine(lines, start + 1, false);
    while (start < lines.size()) {
      int end = nextLine(lines, start + 1, true);
      if (lines.get(start).startsWith("define")) {
        Tokens in = new Tokens(file, lines, start, end);
        in.expect("define");
        new EntryParser(in, defined).definition(own);
      } else {
        int body = afterHeader(lines, start, end);
        Section section =
            new Section(
                new Tokens(file, lines, start, body),
                () -> new Tokens(file, lines, body, end),
                defined);
        added.add(section);
        if (check) {
          section.entries();
        }
      }
      start = end;
    }
    added.addAll(sections);
    return new Catalog(added, defined);
  }

  private static void checkVersion(String file, List<String> lines, int index) {
    String line = index < lines.size() ? code(lines.get(index)) : "";
    String version = line.startsWith("effects") ? line.substring("effects".length()).strip() : "";
    if (!version.equals(VERSION)) {
      throw new EffectsException(
          file,
          Math.max(1, Math.min(index + 1, lines.size())),
          1,
          version.matches("\\d{1,9}")
              ? "the format's version is " + version + ", but this instdep reads version " + VERSION
              : "an effects file starts with the line 'effects " + VERSION + "'");
    }
  }

  /**
   * The index of the next line with code, or with {@code unindented} the next that starts a block.
   */
  private static int nextLine(List<String> lines, int from, boolean unindented) {
    int index = from;
    while (index < lines.size()) {
      String line = lines.get(index);
      if (!line.isEmpty()
          && !(unindented && Character.isWhitespace(line.charAt(0)))
          && !code(line).isEmpty()) {
        break;
      }
      index++;
    }
    return index;
  }

  /** A list of classes goes on after a line that ends with a comma. */
  private static int afterHeader(List<String> lines, int start, int end) {
    int last = start;
    while (last + 1 < end && code(lines.get(last)).endsWith(",")) {
      last++;
    }
    return last + 1;
  }

  private static String code(String line) {
    int comment = line.indexOf('#');
    return (comment < 0 ? line : line.substring(0, comment)).strip();
  }

  private Catalog plusBundled(String name) {
    return plus(name, bundled(name), false);
  }

  private static String bundled(String name) {
    try (InputStream stream = Objects.requireNonNull(Catalog.class.getResourceAsStream(name))) {
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
