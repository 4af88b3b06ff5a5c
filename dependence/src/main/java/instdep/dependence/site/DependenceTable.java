package instdep.dependence.site;

import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.relation.RelationBuilder;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.dependence.witness.Confirmation;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The dependences of one procedure, each made once. */
public final class DependenceTable {
  private final ProgramAnalyses analyses;
  private final Confirmation confirmation;
  private final Map<Key, Dependence> entries = new LinkedHashMap<>();

  private record Key(
      Origin from, Origin to, Origin source, Origin sink, Dependence.Kind kind, String storage) {}

  public DependenceTable(ProgramAnalyses analyses, Procedure procedure) {
    this.analyses = analyses;
    this.confirmation = new Confirmation(analyses, procedure);
  }

  /** Where all the witnesses come from. */
  public Confirmation confirmation() {
    return confirmation;
  }

  public List<Dependence> dependences() {
    return List.copyOf(entries.values());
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

  /** The end of a dependence; for a local, its name where the statement first has it. */
  private static Dependence.End end(Origin origin, String storage) {
    Span span = origin.span();
    boolean local =
        !storage.isEmpty()
            && storage.chars().allMatch(Character::isJavaIdentifierPart)
            && (origin.statement() instanceof Stmt.Let
                || !(origin.statement() instanceof Stmt.Leaf));
    String text = local ? span.text() : "";
    for (int at = local ? text.indexOf(storage) : -1; at >= 0; at = text.indexOf(storage, at + 1)) {
      int end = at + storage.length();
      if ((at == 0 || !Character.isJavaIdentifierPart(text.charAt(at - 1)))
          && (end == text.length() || !Character.isJavaIdentifierPart(text.charAt(end)))) {
        return new Dependence.End(
            origin.procedure(),
            origin.statement(),
            new Span(span.file(), span.start() + at, span.start() + end));
      }
    }
    return origin.end();
  }

  boolean has(Dependence.Kind kind, Dependence.Fork fork, Origin source, Origin sink) {
    return entries.containsKey(key(kind, "", fork, source, sink));
  }

  /** The dependence between the statements; the first request for it fixes its witness. */
  public Dependence enter(
      Dependence.Kind kind,
      String storage,
      Dependence.Fork fork,
      Origin source,
      Origin sink,
      Dependence.@Nullable Witness witness) {
    Key key = key(kind, storage, fork, source, sink);
    Dependence known = entries.get(key);
    if (known == null || (known.witness() == null && witness != null)) {
      RelationBuilder relations = analyses.relations();
      if (known != null) {
        // A site may hold the earlier one, so both stay.
        entries.put(new Key(key.from(), key.to(), source, sink, kind, "unwitnessed"), known);
      }
      Dependence.End from = end(source, storage);
      Dependence.End to = end(sink, storage);
      known =
          new Dependence(
              kind, storage, from, to, fork, relations.relation(kind, fork, from, to), witness);
      entries.put(key, known);
    }
    return known;
  }
}
