package instdep.dependence.witness.concrete;

import instdep.analysis.heap.ModSet;
import instdep.analysis.heap.PointsToSet;
import instdep.model.Expr;
import instdep.model.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the skipped code of a run may have written, and when, by the clock of its memory. */
@SuppressWarnings("ReferenceEquality") // Each construct has one set of writes.
final class Losses {
  private final CodeIndex code;
  private final List<Havoc> havocs = new ArrayList<>();
  private final Map<String, Integer> lostClasses = new HashMap<>();

  private record Havoc(ModSet writes, int time) {}

  Losses(CodeIndex code) {
    this.code = code;
  }

  void add(ModSet writes, int time) {
    havocs.removeIf(havoc -> havoc.writes() == writes);
    havocs.add(new Havoc(writes, time));
  }

  void addStatics(String className, int time) {
    lostClasses.put(className, time);
  }

  /** Whether a static field's value is lost. */
  boolean coverStatic(Cell cell, Field field) {
    return cover(cell, -1, field) || lostClasses.getOrDefault(field.owner(), -1) > cell.writtenAt;
  }

  /** Whether the value of a field, in an object made at the given time, is lost. */
  boolean cover(Cell cell, int bornAt, Field field) {
    int since = Math.max(bornAt, cell.writtenAt);
    for (int i = havocs.size() - 1; i >= 0 && havocs.get(i).time() > since; i--) {
      if (havocs.get(i).writes().mayWrite(field)) {
        return true;
      }
    }
    return false;
  }

  /** The same for an element. */
  boolean cover(Cell cell, int bornAt, Expr container) {
    int since = Math.max(bornAt, cell.writtenAt);
    PointsToSet containers = null;
    for (int i = havocs.size() - 1; i >= 0 && havocs.get(i).time() > since; i--) {
      containers = containers == null ? code.heap().pointsToSet(container) : containers;
      if (havocs.get(i).writes().mayWriteElements(containers, container.type())) {
        return true;
      }
    }
    return false;
  }
}
