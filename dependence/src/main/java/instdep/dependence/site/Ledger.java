package instdep.dependence.site;

import instdep.dependence.cascade.Analyses;
import instdep.dependence.cascade.Question;
import instdep.dependence.counting.Relations;
import instdep.dependence.footprint.Origin;
import instdep.dependence.result.Dependence;
import instdep.model.Stmt;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The dependences of one procedure, each made once. */
public final class Ledger {
  private final Analyses analyses;
  private final Map<Key, Dependence> entries = new LinkedHashMap<>();

  private record Key(
      Origin from, Origin to, Origin source, Origin sink, Dependence.Kind kind, String storage) {}

  public Ledger(Analyses analyses) {
    this.analyses = analyses;
  }

  public List<Dependence> dependences() {
    return List.copyOf(entries.values());
  }

  static Dependence.Kind kind(Question question) {
    return !question.first().access().write()
        ? Dependence.Kind.ANTI
        : question.second().access().write() ? Dependence.Kind.OUTPUT : Dependence.Kind.FLOW;
  }

  private static Key key(
      Dependence.Kind kind, String storage, Dependence.Fork fork, Origin source, Origin sink) {
    Stmt from =
        fork instanceof Dependence.Sequenced pair
            ? pair.first()
            : ((Dependence.Carried) fork).loop();
    Stmt to = fork instanceof Dependence.Sequenced pair ? pair.second() : from;
    // A statement of the model touches one storage, unless it stands for a local.
    boolean local =
        !(source.statement() instanceof Stmt.Load || source.statement() instanceof Stmt.Store);
    return new Key(
        new Origin(fork.procedure(), from),
        new Origin(fork.procedure(), to),
        source,
        sink,
        kind,
        local ? storage : "");
  }

  boolean has(Dependence.Kind kind, Dependence.Fork fork, Origin source, Origin sink) {
    return entries.containsKey(key(kind, "", fork, source, sink));
  }

  /** The dependence between the statements; the first request for it fixes its witness. */
  Dependence enter(
      Dependence.Kind kind,
      String storage,
      Dependence.Fork fork,
      Origin source,
      Origin sink,
      Dependence.@Nullable Witness witness) {
    Key key = key(kind, storage, fork, source, sink);
    Dependence known = entries.get(key);
    if (known == null || (known.witness() == null && witness != null)) {
      Relations relations = analyses.relations();
      if (known != null) {
        // A site may hold the earlier one, so both stay.
        entries.put(new Key(key.from(), key.to(), source, sink, kind, "unwitnessed"), known);
      }
      known =
          new Dependence(
              kind,
              storage,
              source.end(),
              sink.end(),
              fork,
              relations.isExact(fork, source.end(), sink.end()),
              () -> relations.describe(fork, source.end(), sink.end()),
              witness);
      entries.put(key, known);
    }
    return known;
  }
}
