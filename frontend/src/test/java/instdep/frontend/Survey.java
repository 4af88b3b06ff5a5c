package instdep.frontend;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Workers;
import instdep.testkit.ModelPrinter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Lowers the given inputs, validates the model, and ranks the causes of opaque statements. With
 * {@code -Dprint=true} it prints the model too.
 */
public final class Survey {
  private Survey() {}

  public static void main(String[] args) {
    long start = System.nanoTime();
    Frontend.Result result =
        Frontend.read(Arrays.stream(args).map(Path::of).toList(), null, List.of(), List.of());
    Program program = result.program();
    System.out.printf(
        "%d files, %d procedures, %.1f s%n",
        program.files().size(), program.procedures().size(), (System.nanoTime() - start) / 1e9);
    result.diagnostics().forEach(System.out::println);
    if (Boolean.getBoolean("print")) {
      System.out.print(ModelPrinter.print(program));
    }
    List<String> faults = Workers.call(() -> ModelValidator.faults(program));
    System.out.println(faults.size() + " faults");
    faults.stream().limit(40).forEach(System.out::println);
    Map<String, List<Span>> causes = new TreeMap<>();
    for (Procedure procedure : program.procedures()) {
      Stmt.walk(
          procedure.body(),
          statement -> {
            if (statement instanceof Stmt.Opaque opaque) {
              causes.computeIfAbsent(opaque.cause(), cause -> new ArrayList<>()).add(opaque.span());
            }
          });
    }
    System.out.println(causes.values().stream().mapToInt(List::size).sum() + " opaque statements");
    causes.entrySet().stream()
        .sorted(Comparator.comparingInt(cause -> -cause.getValue().size()))
        .forEach(
            cause ->
                System.out.println(
                    cause.getValue().size()
                        + " "
                        + cause.getKey()
                        + " at "
                        + cause.getValue().get(0)));
  }
}
