package instdep.tracer.check;

import instdep.api.Verdict;
import instdep.model.Span;
import instdep.tracer.run.Ending;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one run showed.
 *
 * @param mainClass the binary name of the class that was run
 * @param sites in the order of the analysis
 * @param contradictions each claim that the run refuted, once
 * @param blindSpots what happened but could not be recorded or tested
 */
public record Report(
    String mainClass,
    Ending ending,
    Counts counts,
    List<SiteResult> sites,
    List<Contradiction> contradictions,
    List<Note> blindSpots)
    implements Serializable {
  /**
   * How much was checked.
   *
   * @param instances the accesses and assignments that have a control word
   * @param words those among them whose word was tested
   * @param conflicts the different pairs of accesses, each with its fork, that a dependence must
   *     hold
   * @param pairs the pairs of instances that were held against a relation
   * @param definitions the reads whose last writer was held against their reaching definitions
   */
  public record Counts(
      long accesses,
      long instances,
      long words,
      long bindings,
      long conflicts,
      long pairs,
      long definitions,
      long invariants)
      implements Serializable {}

  /** A piece of source text, and where it starts. */
  public record Place(String file, int line, int column, String text) implements Serializable {
    static Place of(Span span) {
      return new Place(span.file().path(), span.line(), span.column(), span.excerpt());
    }

    @Override
    public String toString() {
      return file + ":" + line + ":" + column;
    }
  }

  /** What was seen at a site. */
  public enum Seen {
    /** No run of the loop had two iterations, or no activation made both calls. */
    NOT_RUN,
    NO_CONFLICT,
    /** Conflicts, all on what a need splits or copies, or in runs that did not meet a need. */
    EXCUSED,
    CONFLICT
  }

  /**
   * A verdict beside what was seen.
   *
   * @param calls for a calls site both calls; for a loop empty
   * @param runs how often there was work that could have run side by side
   * @param detail the first conflict in words, or else empty
   * @param pair the first conflict, if it is one between accesses
   */
  public record SiteResult(
      Place place,
      String method,
      List<Place> calls,
      Verdict verdict,
      List<String> needs,
      String reason,
      Seen seen,
      long runs,
      String detail,
      @Nullable Pair pair)
      implements Serializable {
    /** Whether the verdict says that the work can run side by side. */
    public boolean isProved() {
      return verdict == Verdict.PARALLEL || verdict == Verdict.CONDITIONAL;
    }
  }

  /**
   * Two accesses to a cell, with their control words; a word is empty if it is not known or is very
   * long.
   */
  public record Pair(
      String kind, String cell, Place source, String sourceWord, Place sink, String sinkWord)
      implements Serializable {}

  /** Which kind of claim was wrong. */
  public enum Claim {
    VERDICT,
    DEPENDENCE,
    RELATION,
    DEFINITION,
    WORD,
    ORDER,
    BINDING,
    INVARIANT
  }

  /** A claim that the run refuted. */
  public record Contradiction(Claim claim, Place place, String message) implements Serializable {
    @Override
    public String toString() {
      return place + ": " + message;
    }
  }

  /** A remark about a place, or with none about the whole run. */
  public record Note(@Nullable Place place, String message) implements Serializable {}
}
