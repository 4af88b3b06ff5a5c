package instdep.testkit.random;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The family of loops and recursions on shared {@link Data}. The first list of genes decides the
 * data. Each program is one file in the unnamed package.
 */
final class Shapes implements Family {
  @Override
  public String name() {
    return "shapes";
  }

  @Override
  public RandomProgram program(long seed, List<List<Integer>> genes) {
    String name = "Random" + Long.toUnsignedString(seed);
    Choices setup = new Choices(genes.get(0));
    String shared = setup.percent(35) ? "" : "static ";
    Map<Data, String> values = new EnumMap<>(Data.class);
    Set<Data> fields = EnumSet.noneOf(Data.class);
    int inFields = setup.percent(40) ? 1 + setup.below(Data.values().length) : 0;
    for (Data data : Data.values()) {
      values.put(data, data.initialValue(setup));
      if (fields.size() < inFields) {
        fields.add(data);
      }
    }
    StringBuilder methods = new StringBuilder();
    StringBuilder run = new StringBuilder();
    for (int i = 1; i < genes.size(); i++) {
      Choices choices = new Choices(genes.get(i));
      String modifiers = (choices.percent(50) ? "" : "private ") + shared;
      Set<Data> unpassed = choices.percent(30) ? Set.of() : fields;
      Kernel kernel = new Kernel("work" + i, choices);
      List<Data> passed =
          usedBy(kernel.methods()).stream().filter(data -> !unpassed.contains(data)).toList();
      methods.append(pass(kernel.methods().replace(Kernel.MODIFIERS, modifiers), passed));
      run.append(pass(kernel.call(), passed));
    }
    Set<Data> used = usedBy(methods + " " + run);
    List<Data> latestFirst = new ArrayList<>(values.keySet());
    Collections.reverse(latestFirst);
    latestFirst.stream()
        .filter(used::contains)
        .forEach(data -> used.addAll(usedBy(Objects.requireNonNull(values.get(data)))));
    StringBuilder declarations = new StringBuilder();
    StringBuilder locals = new StringBuilder();
    for (Data data : used) {
      String declaration = data.declaration() + " = " + values.get(data) + ";\n";
      if (fields.contains(data)) {
        declarations.append(setup.oneOf("private ", "", "final ") + shared + declaration);
      } else {
        locals.append(declaration);
      }
      run.append(data.digest().isEmpty() ? "" : "System.out.println(" + data.digest() + ");\n");
    }
    if (!Collections.disjoint(Support.names(methods), Set.of("count", "bump", "Late"))) {
      run.append("System.out.println(count);\n");
    }
    String main =
        ProgramText.MAIN
            + (shared.isEmpty() ? "new " + name + "().run();\n}\n\nprivate void run() {\n" : "")
            + locals
            + run
            + "}\n\n";
    String code = declarations + "\n" + methods + main;
    return new RandomProgram(
        name,
        Map.of(
            name + ".java",
            ProgramText.indent(
                "import java.util.*;\nimport java.util.function.*;\n\npublic class "
                    + name
                    + " {\n"
                    + code
                    + Support.neededBy(code)
                    + "}\n")));
  }

  private static Set<Data> usedBy(String code) {
    Set<String> names = Support.names(code);
    return Stream.of(Data.values())
        .filter(data -> names.contains(data.variable()))
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Data.class)));
  }

  private static String pass(String code, List<Data> passed) {
    Function<Function<Data, String>, String> list =
        form -> passed.stream().map(form).collect(Collectors.joining(", "));
    return code.replace(Kernel.PARAMETERS, list.apply(Data::declaration))
        .replace(Kernel.SAME, list.apply(Data::variable))
        .replace(
            Kernel.SWAPPED,
            list.apply(data -> (passed.contains(data.twin()) ? data.twin() : data).variable()))
        .replace(", )", ")");
  }
}
