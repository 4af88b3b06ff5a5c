package instdep.cli;

import instdep.api.AnalysisOptions;
import instdep.api.Profile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that says where a run spent its time. */
final class ProfileOption {
  @Option(
      names = "--profile",
      paramLabel = "FILE.jfr",
      description = "Go by the time of a run recorded with -XX:StartFlightRecording.")
  @Nullable Path file;

  /** The default options with the profile, if one was given. Call it before the slow work. */
  AnalysisOptions options() {
    return file == null
        ? AnalysisOptions.defaults()
        : AnalysisOptions.defaults().withProfile(Profile.read(file));
  }
}
