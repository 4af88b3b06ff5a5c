package instdep.api;

import instdep.dependence.result.RegionResult;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Work that the program itself runs side by side, or a site that a comment pins. */
public final class Region {
  /** What the work is. */
  public enum Kind {
    /** A stream that may be parallel, or {@code Arrays.parallelSetAll}. */
    STREAM,
    /** Fork/join tasks, threads or futures that one method starts. */
    TASKS,
    /** A loop or a pair of calls under the comment {@code instdep: parallel}. */
    PINNED;

    /** The name in reports, in lower case. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whether the work is free of races. A pinned site has its own {@link Verdict} instead. */
  public enum Safety {
    /** Proved: no two tasks conflict. */
    SAFE,
    /** The same, under the needs. */
    CONDITIONAL,
    /** The tasks share only guarded state. There is no data race, but the result may vary. */
    UNORDERED,
    /** Two accesses conflict with nothing to order them, and there is a witness. */
    RACE,
    /** Neither was shown. */
    UNKNOWN,
    /** A pinned site is parallel. */
    PARALLEL,
    /** A pinned site is sequential. */
    SEQUENTIAL;

    /** The name in reports, in lower case. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private record Parts(
      Kind kind,
      Method method,
      SourceRange position,
      Safety verdict,
      List<Need> needs,
      String reason,
      Optional<String> cause,
      Optional<String> remedy,
      boolean isAdvisory,
      Optional<Site> site) {}

  private final Parts parts;
  private final List<Dependence> dependences;
  private final Optional<String> accepted;

  Region(RegionResult result, List<Dependence> dependences, Optional<String> accepted) {
    this.parts =
        new Parts(
            result.isStream() ? Kind.STREAM : Kind.TASKS,
            new Method(result.procedure()),
            new SourceRange(result.position()),
            Safety.valueOf(result.safety().name()),
            result.needs().stream().map(Need::of).toList(),
            result.reason(),
            Optional.of(result.cause()).filter(text -> !text.isEmpty()),
            Optional.of(result.remedy()).filter(text -> !text.isEmpty()),
            result.isAdvisory(),
            Optional.empty());
    this.dependences = dependences;
    this.accepted = accepted;
  }

  Region(Site site, List<Dependence> dependences) {
    this.parts =
        new Parts(
            Kind.PINNED,
            site.method(),
            site.position(),
            Safety.valueOf(site.verdict().name()),
            site.needs(),
            site.reason(),
            site.cause(),
            Optional.empty(),
            false,
            Optional.of(site));
    this.dependences = dependences;
    this.accepted = Optional.empty();
  }

  /** What the work is. */
  public Kind kind() {
    return parts.kind();
  }

  /** The method that holds it. */
  public Method method() {
    return parts.method();
  }

  /** The name of the call that makes the work parallel, or the position of a pinned site. */
  public SourceRange position() {
    return parts.position();
  }

  /** Whether the work is free of races. */
  public Safety verdict() {
    return parts.verdict();
  }

  /** What a conditional or unordered verdict rests on. */
  public List<Need> needs() {
    return parts.needs();
  }

  /** Why, as one sentence without a full stop. Its wording may change. */
  public String reason() {
    return parts.reason();
  }

  /** For an unknown verdict, the kind of cause with no names or lines. */
  public Optional<String> cause() {
    return parts.cause();
  }

  /** For a race, what to change. */
  public Optional<String> remedy() {
    return parts.remedy();
  }

  /** The two accesses of a race with their witness, or those that could not be told apart. */
  public List<Dependence> dependences() {
    return dependences;
  }

  /** The site of a pin. */
  public Optional<Site> site() {
    return parts.site();
  }

  /** The reason that a comment {@code instdep: accept} gives for living with its race. */
  public Optional<String> accepted() {
    return accepted;
  }

  /** Whether it is a sequential stream, judged as if it were parallel. */
  public boolean isAdvisory() {
    return parts.isAdvisory();
  }

  /** Whether it is a race that nobody has accepted, or a pin that does not hold. */
  public boolean fails() {
    return site()
        .map(site -> !site.isProved())
        .orElse(verdict() == Safety.RACE && accepted.isEmpty() && !isAdvisory());
  }

  @Override
  public String toString() {
    return position() + ": " + kind() + " in " + method() + ": " + verdict();
  }
}
