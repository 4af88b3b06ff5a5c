package instdep.parallelizer;

import instdep.api.Input;
import instdep.api.Instdep;
import instdep.parallelizer.fork.Settings;
import instdep.testkit.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Runs the parallelizer on source texts. */
final class Transforms {
  static final Path ROOT = Path.of(System.getProperty("instdep.root"));
  static final Settings EAGER = new Settings(Set.of(), true);
  static final Settings DEFAULT = new Settings(Set.of(), false);

  private Transforms() {}

  static Parallelizer transform(String name, String text, Settings settings) {
    List<Input> inputs = List.of(Input.ofText(name, text));
    return Parallelizer.run(Instdep.create().read(inputs).analyze(), inputs, null, settings);
  }

  /** The programs that change, each transformed on its own. */
  static Programs transformed(Programs programs, Settings settings) {
    Map<String, String> changed = new TreeMap<>();
    programs
        .texts()
        .forEach(
            (name, text) ->
                transform(name, text, settings).files().stream()
                    .filter(RewrittenFile::isChanged)
                    .forEach(file -> changed.put(name, file.text())));
    return new Programs(changed);
  }
}
