package instdep.testkit.random;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The helper methods, fields and classes that generated code may use. */
final class Support {
  /** Each is a line {@code # name} and then a declaration, which may use those after it. */
  private static final List<String> MEMBERS =
      Pattern.compile("(?m)^# ").splitAsStream(resource("support.txt")).skip(1).toList();

  private Support() {}

  /** The text of a resource of this package. */
  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Support.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The identifiers in the code that do not follow a dot. */
  static Set<String> names(CharSequence code) {
    return Pattern.compile("(?<![\\w.])\\w+")
        .matcher(code)
        .results()
        .map(name -> name.group())
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** The declarations that the code needs. */
  static String neededBy(String code) {
    Set<String> wanted = names(code);
    StringBuilder needed = new StringBuilder();
    for (String member : MEMBERS) {
      int lineEnd = member.indexOf('\n');
      if (wanted.contains(member.substring(0, lineEnd))) {
        needed.append(member, lineEnd + 1, member.length());
        wanted.addAll(names(member));
      }
    }
    return needed.toString();
  }
}
