package instdep.frontend;

import instdep.model.Diagnostic;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** The jars and directories that supply compiled classes, and what is wrong with them. */
public final class ClassPath {
  private static final Pattern CLASS_VERSION = Pattern.compile("class file version (\\d+)");

  /** The number of a class file's format exceeds that of its Java by this. */
  private static final int VERSION_OFFSET = 44;

  private final Map<Path, URL> entries = new LinkedHashMap<>();
  private final List<Diagnostic> faults = new ArrayList<>();
  private final URLClassLoader loader;

  ClassPath(List<Path> paths) {
    expand(paths).forEach(this::add);
    loader =
        new URLClassLoader(
            entries.values().toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  /** Replaces each entry {@code dir/*} by the jars in that directory, in order of name. */
  public static List<Path> expand(List<Path> paths) {
    List<Path> all = new ArrayList<>();
    for (Path path : paths) {
      List<Path> jars = isWildcard(path) ? jarsIn(path.resolveSibling("")) : List.of();
      all.addAll(jars.isEmpty() ? List.of(path) : jars);
    }
    return all;
  }

  private static boolean isWildcard(Path path) {
    return String.valueOf(path.getFileName()).equals("*");
  }

  private static List<Path> jarsIn(Path directory) {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
          .sorted()
          .toList();
    } catch (IOException e) {
      // The entry stays, and is reported when it is opened.
      return List.of();
    }
  }

  private void add(Path entry) {
    if (isWildcard(entry) && Files.isDirectory(entry.resolveSibling(""))) {
      faults.add(warning(entry, "this class path entry matches no jar"));
    } else if (!Files.exists(entry)) {
      faults.add(error(entry, "no such file or directory on the class path"));
    } else {
      try {
        if (Files.isDirectory(entry) || holdsClasses(entry)) {
          entries.put(entry, entry.toUri().toURL());
        }
      } catch (IOException | IllegalArgumentException e) {
        faults.add(
            warning(entry, "left off the class path, as it is no readable jar: " + e.getMessage()));
      }
    }
  }

  private boolean holdsClasses(Path archive) throws IOException {
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      boolean onlySources =
          zip.stream().noneMatch(file -> file.getName().endsWith(".class"))
              && zip.stream().anyMatch(file -> file.getName().endsWith(".java"));
      if (onlySources) {
        faults.add(warning(archive, "holds sources and no classes; give it as an input instead"));
      }
      return !onlySources;
    }
  }

  /** Sees the JDK and the class path, and none of this tool's own classes. */
  ClassLoader loader() {
    return entries.isEmpty() ? ClassLoader.getPlatformClassLoader() : loader;
  }

  /** The faults of the entries, and one warning for each cause that kept an entry's classes out. */
  List<Diagnostic> diagnostics(SortedMap<String, Throwable> failures) {
    Map<Map.Entry<Path, String>, List<String>> groups = new LinkedHashMap<>();
    failures.forEach(
        (name, failure) ->
            holder(name)
                .ifPresent(
                    entry ->
                        groups
                            .computeIfAbsent(
                                Map.entry(entry, cause(failure)), key -> new ArrayList<>())
                            .add(name)));
    List<Diagnostic> all = new ArrayList<>(faults);
    groups.forEach(
        (key, names) ->
            all.add(
                warning(
                    key.getKey(),
                    "class "
                        + names.get(0)
                        + (names.size() == 1 ? " is" : " and " + (names.size() - 1) + " more are")
                        + " left unresolved: "
                        + key.getValue())));
    return all;
  }

  private Optional<Path> holder(String className) {
    URL file = loader.findResource(className.replace('.', '/') + ".class");
    String place = String.valueOf(file).replaceFirst("^jar:", "");
    return entries.keySet().stream()
        .filter(entry -> file != null && place.startsWith(String.valueOf(entries.get(entry))))
        .max(Comparator.comparingInt(entry -> String.valueOf(entries.get(entry)).length()));
  }

  private static String cause(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    Matcher version = CLASS_VERSION.matcher(message);
    if (failure instanceof UnsupportedClassVersionError && version.find()) {
      return "compiled for Java "
          + (Integer.parseInt(version.group(1)) - VERSION_OFFSET)
          + ", but instdep runs on Java "
          + Runtime.version().feature()
          + "; set JAVA_HOME to a newer JDK";
    } else if (failure instanceof TypeNotPresentException missing) {
      return "the class path lacks " + missing.typeName();
    } else if (failure instanceof NoClassDefFoundError) {
      return message.contains("wrong name")
          ? "the file holds another class, so this entry is not the root of its packages"
          : "the class path lacks " + message.replace('/', '.');
    }
    return "the class file cannot be loaded (" + message.lines().findFirst().orElse("") + ")";
  }

  private static Diagnostic warning(Path entry, String message) {
    return new Diagnostic(Diagnostic.Severity.WARNING, entry.toString(), 0, 0, message);
  }

  private static Diagnostic error(Path entry, String message) {
    return new Diagnostic(Diagnostic.Severity.ERROR, entry.toString(), 0, 0, message);
  }
}
