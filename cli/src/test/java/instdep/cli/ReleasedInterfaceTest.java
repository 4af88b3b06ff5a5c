package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import instdep.testkit.Expected;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Nothing that was released disappears. The lists in {@code released/} hold a line for each member
 * and flag; a regenerating run adds the new ones, and removes none.
 */
class ReleasedInterfaceTest {
  private static final Path RELEASED =
      Run.ROOT.resolve("cli/src/test/resources/instdep/cli/released");

  private static void holds(String list, Set<String> present) throws IOException {
    Path file = RELEASED.resolve(list);
    Set<String> both = new TreeSet<>(Files.readAllLines(file));
    both.addAll(present);
    assertThat(Expected.text(file, String.join("\n", both) + "\n").lines())
        .isNotEmpty()
        .filteredOn(line -> !present.contains(line))
        .as("released, and gone")
        .isEmpty();
  }

  @Test
  void theApiKeepsItsMembers() throws Exception {
    Set<String> members = new TreeSet<>();
    try (Stream<Path> files = Files.list(Run.ROOT.resolve("api/src/main/java/instdep/api"))) {
      for (String name : files.map(file -> file.getFileName().toString()).toList()) {
        if (name.matches("[A-Z].*\\.java")) {
          list(Class.forName("instdep.api." + name.replace(".java", "")), members);
        }
      }
    }
    holds("api.txt", members);
  }

  /** Inherited members count as a type's own, so that one may move to a supertype. */
  private static void list(Class<?> type, Set<String> members) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return;
    }
    List<String> own = new ArrayList<>(List.of(type.isInterface() ? "interface" : "class"));
    for (Class<?> above = type.getSuperclass(); above != null; above = above.getSuperclass()) {
      own.add("extends " + above.getName());
    }
    Stream.of(type.getGenericInterfaces())
        .forEach(face -> own.add("implements " + face.getTypeName()));
    Stream.of(type.getFields())
        .forEach(field -> own.add(field.getName() + " " + field.getGenericType().getTypeName()));
    Stream.of(type.getConstructors())
        .forEach(constructor -> own.add("new" + parameters(constructor)));
    Stream.of(type.getMethods())
        .filter(method -> method.getDeclaringClass().getName().startsWith("instdep."))
        .filter(method -> !method.isSynthetic())
        .forEach(
            method ->
                own.add(
                    (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                        + method.getName()
                        + parameters(method)
                        + " "
                        + method.getGenericReturnType().getTypeName()));
    own.remove("extends java.lang.Object");
    own.forEach(member -> members.add((type.getName() + " " + member).replace("instdep.api.", "")));
    Stream.of(type.getDeclaredClasses()).forEach(nested -> list(nested, members));
  }

  private static String parameters(Executable executable) {
    return Stream.of(executable.getGenericParameterTypes())
        .map(Type::getTypeName)
        .collect(Collectors.joining(", ", "(", executable.isVarArgs() ? " varargs)" : ")"));
  }

  @Test
  void theCommandsKeepTheirFlags() throws IOException {
    Set<String> flags = new TreeSet<>();
    Usage.overview()
        .getSubcommands()
        .forEach(
            (command, parser) -> {
              for (var option : parser.getCommandSpec().options()) {
                for (String name : option.names()) {
                  String flag = command + " " + name;
                  flags.add(flag + (option.arity().max() > 0 ? " VALUE" : ""));
                  Object[] choices = option.auxiliaryTypes()[0].getEnumConstants();
                  for (Object choice : choices == null ? new Object[0] : choices) {
                    flags.add(flag + " " + choice.toString().toLowerCase(Locale.ROOT));
                  }
                }
              }
            });
    holds("flags.txt", flags);
  }

  @Test
  void theJsonKeepsItsMembers() throws IOException {
    Path queens = Run.example("Queens");
    Set<String> members = new TreeSet<>();
    for (List<Object> command :
        List.<List<Object>>of(
            List.of(
                "analyze",
                Run.example("QuickSort"),
                Run.example("Stencil"),
                Run.example("PrefixSums"),
                "Absent.java"),
            List.of("explain", Run.example("PrefixSums"), "--line=6"),
            List.of("automaton", queens),
            List.of("bindings", queens),
            List.of("bindings", queens, "--at=R.T.F.f.U.Q.T.F.G.g.g.r"),
            List.of("query", queens, "--source=R.T.F.U.s", "--sink=R.T.F.U.Q.T.F.G.r"),
            List.of("invariants", Run.example("Scatter")),
            List.of("check", Run.example("PrefixSums")))) {
      Object[] arguments = Stream.concat(command.stream(), Stream.of("--format=json")).toArray();
      list(command.get(0) + " ", Run.of(arguments).json(), members);
    }
    holds("json.txt", members);
  }

  /** The members of {@code values} are named by the analysed program. */
  private static void list(String path, JsonNode node, Set<String> members) {
    if (!node.isNull()) {
      members.add(path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
    }
    if (node.isArray()) {
      node.forEach(item -> list(path + "[]", item, members));
    } else if (!path.endsWith(".values")) {
      node.properties()
          .forEach(member -> list(path + "." + member.getKey(), member.getValue(), members));
    }
  }

  @Test
  void aStoredReportFitsTheSchema() throws IOException {
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(Files.readString(Run.ROOT.resolve("docs/instdep.schema.json")))
                .validate(new ObjectMapper().readTree(RELEASED.resolve("report-1.json").toFile())))
        .isEmpty();
  }

  @Test
  void aStoredEffectsFileIsApplied(@TempDir Path scratch) throws IOException {
    Path source =
        Files.writeString(
            scratch.resolve("Sums.java"),
            """
            class Sums {
              void read(java.util.zip.CRC32 sum, long[] a) {
                for (int i = 0; i < a.length; i++) a[i] = sum.getValue();
              }
            }
            """);
    assertThat(Run.of(source).results()).contains("1 unknown");
    assertThat(Run.of(source, "--effects", RELEASED.resolve("library-1.effects")).results())
        .contains("1 parallel");
  }
}
