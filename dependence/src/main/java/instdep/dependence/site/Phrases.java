package instdep.dependence.site;

import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Question;
import instdep.dependence.cascade.Strand;
import instdep.dependence.footprint.Origin;
import instdep.dependence.footprint.Paths;
import instdep.dependence.result.Dependence;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Determinacy;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

/** The sentences that give reasons, in the programmer's own names. */
final class Phrases {
  private Phrases() {}

  /** Why a question stays open: the kind of obstacle, and the sentence. */
  record Doubt(String kind, String reason) {}

  /** A statement's position, seen from a procedure: {@code at line 7}. */
  static String where(Origin origin, Procedure from) {
    return where(origin.span(), from);
  }

  static String where(Span span, Procedure from) {
    String path = span.file().path();
    return span.file() == from.span().file()
        ? "at line " + span.line()
        : "at " + path.substring(path.lastIndexOf('/') + 1) + ":" + span.line();
  }

  /** A dependence with a witness. */
  static String conflict(Dependence dependence, Procedure from) {
    boolean loop = dependence.fork() instanceof Dependence.Carried;
    String first =
        loop
            ? "one iteration"
            : side(((Dependence.Sequenced) dependence.fork()).first(), "the first call");
    String second =
        loop
            ? "a later one"
            : side(((Dependence.Sequenced) dependence.fork()).second(), "the second");
    String source = where(dependence.source().span(), from);
    String sink = where(dependence.sink().span(), from);
    if (dependence.storage().equals("input and output")) {
      return first + " does input or output " + source + ", and so does " + second + " " + sink;
    }
    String address = Objects.requireNonNull(dependence.witness()).address();
    return first
        + (dependence.kind() == Dependence.Kind.ANTI ? " reads " : " writes ")
        + address
        + " "
        + source
        + ", and "
        + second
        + (dependence.kind() == Dependence.Kind.FLOW
            ? " reads it "
            : dependence.kind() == Dependence.Kind.ANTI ? " overwrites it " : " writes it again ")
        + sink;
  }

  private static String side(Stmt statement, String call) {
    return statement instanceof Stmt.Call ? call : "the code between the calls";
  }

  static Doubt doubt(Question question, Junction junction, boolean exhausted) {
    Procedure from = junction.trace().procedure();
    Origin first = question.first().access().origins().get(0);
    Origin second = question.second().access().origins().get(0);
    String pair =
        first.span().excerpt()
            + " "
            + where(first, from)
            + " and "
            + second.span().excerpt()
            + " "
            + where(second, from)
            + " may be one cell";
    if (exhausted) {
      return new Doubt("the budget for proofs", pair + ": the site's budget for proofs ran out");
    }
    for (Strand strand : List.of(question.first(), question.second())) {
      Ref base = strand.place().base();
      if (base != null && !junction.isFixed(base.root())) {
        return new Doubt(
            "an object whose origin is not known",
            pair + ": it is not known which object " + base.root().name() + " is");
      }
    }
    for (Strand strand : List.of(question.first(), question.second())) {
      for (Term subscript : Paths.subscripts(strand.place())) {
        Quantity rough = Determinacy.blame(subscript);
        if (rough != null) {
          boolean indirect = rough.definition() instanceof Quantity.Cell;
          return new Doubt(
              indirect ? "a subscript read from an array" : "a subscript whose value is not known",
              pair
                  + ": the subscript depends on "
                  + (indirect
                      ? "an element of " + ((Quantity.Cell) rough.definition()).place().base()
                      : "a value that is not known"));
        }
      }
    }
    return question.sameObject()
        ? new Doubt(
            "subscripts neither proved different nor shown equal",
            pair + ", though no example was found")
        : new Doubt(
            "references that may be one object", pair + ": the references may lead to one object");
  }

  /** Joins items as prose does, naming at most four. */
  static String list(Collection<String> items) {
    List<String> shown = new ArrayList<>(items.stream().limit(items.size() > 4 ? 3 : 4).toList());
    if (items.size() > 4) {
      shown.add((items.size() - 3) + " more");
    }
    return shown.size() < 2
        ? String.join("", shown)
        : String.join(", ", shown.subList(0, shown.size() - 1))
            + " and "
            + shown.get(shown.size() - 1);
  }
}
