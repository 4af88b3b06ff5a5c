package instdep.tracer.check;

import instdep.model.Span;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects the contradictions and blind spots, one for each place and kind. */
final class Ledger {
  private final Map<List<Object>, Report.Contradiction> contradictions = new LinkedHashMap<>();
  private final Set<Report.Note> notes = new LinkedHashSet<>();

  /** Records a contradiction, unless one with the same subject is known. */
  void refute(Report.Claim claim, Object subject, Span span, Supplier<String> message) {
    contradictions.computeIfAbsent(
        List.of(claim, subject),
        unused -> new Report.Contradiction(claim, Report.Place.of(span), message.get()));
  }

  void note(@Nullable Span span, String message) {
    notes.add(new Report.Note(span == null ? null : Report.Place.of(span), message));
  }

  List<Report.Contradiction> contradictions() {
    return List.copyOf(contradictions.values());
  }

  List<Report.Note> notes() {
    return List.copyOf(notes);
  }
}
