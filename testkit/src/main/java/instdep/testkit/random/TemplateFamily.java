package instdep.testkit.random;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A family whose kernels are the {@link Template}s of one resource. After an introduction, each is:
 *
 * <pre>
 * # its name
 * static members of the main class
 * --- run
 * statements of main, which build the data, call the kernel and print all that it changed
 * --- file lib/$Other.java
 * a further file, without its package and imports; there may be any number
 * </pre>
 *
 * <p>{@code $} stands for a prefix that is the kernel's own, and {@code §} for the program's
 * package. All files import {@code java.util} and {@code java.util.function}, and the main class
 * has the {@link Support} that it names.
 */
record TemplateFamily(String name, List<String> kernels) implements Family {
  private static final String IMPORTS = "import java.util.*;\nimport java.util.function.*;\n\n";

  /** The families that a resource names, one a line. */
  static List<Family> listedIn(String index) {
    return Support.resource(index)
        .lines()
        .filter(line -> !line.isBlank())
        .<Family>map(
            name ->
                new TemplateFamily(
                    name,
                    Stream.of(Support.resource("families/" + name + ".txt").split("(?m)^# "))
                        .skip(1)
                        .toList()))
        .toList();
  }

  @Override
  public RandomProgram program(long seed, List<List<Integer>> genes) {
    String home = "random" + Long.toUnsignedString(seed);
    Map<String, String> files = new TreeMap<>();
    StringBuilder members = new StringBuilder();
    StringBuilder run = new StringBuilder();
    for (int i = 1; i < genes.size(); i++) {
      Choices choices = new Choices(genes.get(i));
      String text = new Template(choices).expand(choices.among(kernels));
      List<String> parts =
          new ArrayList<>(
              List.of(text.replace("$", "work" + i).replace("§", home).split("(?m)^--- ")));
      members.append("// ").append(parts.remove(0).strip()).append("\n\n");
      for (String part : parts) {
        String heading = part.substring(0, part.indexOf('\n')).strip();
        String body = part.substring(part.indexOf('\n')).strip() + "\n";
        if (heading.equals("run")) {
          run.append("{\n").append(body).append("}\n");
        } else if (heading.startsWith("file ")) {
          add(files, home + "/" + heading.substring("file ".length()), body);
        } else {
          throw new IllegalArgumentException(name + " has an unknown part: " + heading);
        }
      }
    }
    String code = members + ProgramText.MAIN + run + "}\n\n";
    add(
        files,
        home + "/Main.java",
        "public class Main {\n" + code + Support.neededBy(code) + "}\n");
    return new RandomProgram(home + ".Main", files);
  }

  private static void add(Map<String, String> files, String path, String types) {
    String home = path.substring(0, path.lastIndexOf('/')).replace('/', '.');
    files.put(path, ProgramText.indent("package " + home + ";\n\n" + IMPORTS + types));
  }
}
