package instdep.benchmarks;

import instdep.dependence.DependenceAnalysis;
import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.frontend.Frontend;
import instdep.model.Program;
import instdep.model.Span;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Lists the verdicts on the loops of ejml-ddense that follow a comment from which EJML generates a
 * concurrent loop, and counts them. The analysis does not read comments.
 */
public final class MarkedLoops {
  private static final Path LIBRARIES =
      Path.of(System.getProperty("instdep.root", "."), "target", "libraries");
  private static final Pattern MARK = Pattern.compile("//CONCURRENT_BELOW.*loop");

  private MarkedLoops() {}

  public static void main(String[] args) {
    new Thread(null, MarkedLoops::count, "benchmark", 512L << 20).start();
  }

  private static void count() {
    Program program =
        Frontend.read(
                List.of(
                    LIBRARIES.resolve("ejml-ddense-0.46.1-sources.jar"),
                    LIBRARIES.resolve("ejml-core-0.46.1-sources.jar")),
                null,
                List.of(),
                List.of())
            .program();
    List<Site> marked =
        DependenceAnalysis.run(
                program,
                new DependenceAnalysis.Options(
                    false,
                    procedure -> MARK.matcher(procedure.span().text()).find(),
                    (done, total) -> {}))
            .sites()
            .stream()
            .filter(MarkedLoops::isMarked)
            .toList();
    for (Site site : marked) {
      System.out.printf(
          "%s:%d %s %s%n",
          site.procedure().name(),
          site.shape().position().line(),
          site.verdict(),
          site.verdict() == Verdict.CONDITIONAL
              ? site.needs().stream().map(Need::text).toList()
              : site.reason());
    }
    System.out.printf("%n| verdict | of %d marked loops |%n|---|---|%n", marked.size());
    for (Verdict verdict : Verdict.values()) {
      System.out.printf(
          "| %s | %d |%n",
          verdict.name().toLowerCase(Locale.ROOT),
          marked.stream().filter(site -> site.verdict() == verdict).count());
    }
  }

  private static boolean isMarked(Site site) {
    Span loop = site.shape().position();
    int lineAbove = loop.file().offset(Math.max(1, loop.line() - 1), 1);
    return site.shape() instanceof Site.Iterations
        && MARK.matcher(loop.file().text().substring(lineAbove, loop.start())).find();
  }
}
