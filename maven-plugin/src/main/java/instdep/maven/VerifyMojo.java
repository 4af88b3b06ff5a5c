package instdep.maven;

import instdep.api.Region;
import instdep.api.SourceRange;
import instdep.api.Verification;
import instdep.cli.format.Escape;
import instdep.cli.format.Text;
import instdep.cli.report.RegionReport;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Fails the build on a race that no comment accepts, or on a pin that does not hold. */
@Mojo(
    name = "verify",
    defaultPhase = LifecyclePhase.VERIFY,
    requiresDependencyResolution = ResolutionScope.COMPILE,
    threadSafe = true)
public final class VerifyMojo extends SourcesMojo {
  @Override
  void run() throws MojoFailureException {
    Verification result = verify();
    List<Region> failing = result.regions().stream().filter(Region::fails).toList();
    for (Region region : result.regions()) {
      if (region.fails()) {
        getLog().error(describe(region));
        region.remedy().ifPresent(remedy -> getLog().error("  " + Escape.plain(remedy)));
      } else if (region.verdict() == Region.Safety.UNKNOWN
          || region.verdict() == Region.Safety.RACE) {
        getLog().info(describe(region));
      }
    }
    Map<Region.Safety, Long> counts =
        result.regions().stream()
            .collect(Collectors.groupingBy(Region::verdict, TreeMap::new, Collectors.counting()));
    getLog()
        .info(
            Text.count(result.regions().size(), "region")
                + counts.entrySet().stream()
                    .map(count -> count.getValue() + " " + count.getKey())
                    .collect(Collectors.joining(", ", counts.isEmpty() ? "" : ": ", "")));
    if (!failing.isEmpty()) {
      long pins = failing.stream().filter(region -> region.kind() == Region.Kind.PINNED).count();
      throw new MojoFailureException(
          Text.count(failing.size() - pins, "race")
              + " and "
              + Text.count(pins, "broken pin")
              + ". The first: "
              + describe(failing.get(0)));
    }
    if (result.hasErrors()) {
      throw new MojoFailureException(
          "Some sources or comments could not be read; see the errors above.");
    }
  }

  private static String describe(Region region) {
    SourceRange at = region.position();
    return Escape.plain(
        place(at.file().path(), at.line(), at.column())
            + region.verdict()
            + ": "
            + RegionReport.subject(region)
            + ": "
            + region.reason()
            + region.accepted().map(reason -> " (accepted: " + reason + ")").orElse(""));
  }
}
