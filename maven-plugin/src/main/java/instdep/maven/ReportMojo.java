package instdep.maven;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.Codebase;
import instdep.api.SourceText;
import instdep.api.Verification;
import instdep.cli.report.HtmlReport;
import instdep.cli.report.RegionPage;
import instdep.cli.report.RegionSarif;
import instdep.cli.report.SarifReport;
import instdep.cli.report.Selection;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Writes the races, and what is worth forking, each as a page and as SARIF. It fails no build. */
@Mojo(
    name = "report",
    defaultPhase = LifecyclePhase.VERIFY,
    requiresDependencyResolution = ResolutionScope.COMPILE,
    threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the fields.
public final class ReportMojo extends SourcesMojo {
  /** Where the four files go. */
  @Parameter(
      property = "instdep.outputDirectory",
      defaultValue = "${project.build.directory}/instdep")
  private File outputDirectory;

  @Parameter(defaultValue = "${plugin.version}", readonly = true, required = true)
  private String version;

  @Override
  void run() throws IOException {
    Path directory = Files.createDirectories(outputDirectory.toPath());
    Verification races = verify();
    try (Writer page = Files.newBufferedWriter(directory.resolve("races.html"));
        Writer log = Files.newBufferedWriter(directory.resolve("races.sarif"))) {
      RegionPage.write(races, page);
      RegionSarif.write(races, version, log);
    }
    Codebase codebase = settings().read(inputs()).withEntries(entries());
    Predicate<SourceText> isOwn = ownFiles();
    Analysis analysis =
        codebase.analyze(
            AnalysisOptions.defaults()
                .withLightCalls(false)
                .withMethods(method -> isOwn.test(method.range().file())));
    try (Writer page = Files.newBufferedWriter(directory.resolve("parallelism.html"));
        Writer log = Files.newBufferedWriter(directory.resolve("parallelism.sarif"))) {
      HtmlReport.write(Selection.of(analysis), false, (done, total) -> {}, page);
      SarifReport.writeSummary(Selection.of(analysis), Integer.MAX_VALUE, version, log);
    }
    getLog().info("Wrote the reports to " + directory);
  }
}
