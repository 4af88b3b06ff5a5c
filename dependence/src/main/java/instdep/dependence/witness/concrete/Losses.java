package instdep.dependence.witness.concrete;

import instdep.analysis.heap.ModSet;
import instdep.analysis.heap.PointsToSet;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** What the skipped code of a run may have written, and when, by the clock of its memory. */
@SuppressWarnings("ReferenceEquality") // Each construct has one set of writes.
final class Losses {
  private final CodeIndex code;
  private final List<Havoc> havocs = new ArrayList<>();
  private final Map<String, Integer> lostClasses = new HashMap<>();
  private final IdentityHashMap<Expr, Scan> scans = new IdentityHashMap<>(4);
  private int latest = -1;

  private record Havoc(ModSet writes, int time) {}

  Losses(CodeIndex code) {
    this.code = code;
  }

  void add(ModSet writes, int time) {
    havocs.removeIf(havoc -> havoc.writes() == writes);
    havocs.add(new Havoc(writes, time));
    latest = time;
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
    int since = Math.max(bornAt, Math.max(cell.writtenAt, cell.sparedAt));
    for (int i = havocs.size() - 1; i >= 0 && havocs.get(i).time() > since; i--) {
      if (havocs.get(i).writes().mayWrite(field)) {
        return true;
      }
    }
    cell.sparedAt = latest;
    return false;
  }

  /** The same for an element. A loop asks about one container in every iteration. */
  boolean cover(Cell cell, int bornAt, Expr container) {
    int since = Math.max(bornAt, cell.writtenAt);
    if (latest <= since) {
      return false;
    }
    Scan scan = scans.get(container);
    if (scan == null) {
      scan = new Scan(code.heap().pointsToSet(container), container.type());
      scans.put(container, scan);
    }
    return scan.lastLoss() > since;
  }

  /** The search for the last loss of a container's elements, which goes on as losses are added. */
  private final class Scan {
    private final PointsToSet containers;
    private final Type type;
    private int scannedTo = -1;
    private int lastLoss = -1;

    Scan(PointsToSet containers, Type type) {
      this.containers = containers;
      this.type = type;
    }

    int lastLoss() {
      for (int i = havocs.size() - 1; i >= 0 && havocs.get(i).time() > scannedTo; i--) {
        if (havocs.get(i).writes().mayWriteElements(containers, type)) {
          lastLoss = havocs.get(i).time();
          break;
        }
      }
      scannedTo = latest;
      return lastLoss;
    }
  }
}
