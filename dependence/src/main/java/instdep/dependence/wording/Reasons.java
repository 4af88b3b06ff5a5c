package instdep.dependence.wording;

import instdep.analysis.symbolic.Determinacy;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.dependence.summary.ReferencePaths;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The sentences that give reasons, in the programmer's own names. */
public final class Reasons {
  private Reasons() {}

  /** Why a pair of accesses stays open: the kind of cause, and the sentence. */
  public record UnknownReason(String kind, String reason) {}

  /** A statement's position, seen from a procedure: {@code at line 7}. */
  public static String where(Origin origin, Procedure from) {
    return where(origin.span(), from);
  }

  static String where(Span span, Procedure from) {
    String path = span.file().path();
    return span.file() == from.span().file()
        ? "at line " + span.line()
        : "at " + path.substring(path.lastIndexOf('/') + 1) + ":" + span.line();
  }

  /** A dependence, on the cell of its witness if it has one. */
  public static String conflict(Dependence dependence, Procedure from) {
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
    Dependence.Witness witness = dependence.witness();
    String address = witness == null ? dependence.storage() : witness.address();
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

  /** The same for storage in which no value passes from one side to the other. */
  public static String sharedScratch(Dependence dependence, Procedure from) {
    Dependence.Witness witness = dependence.witness();
    boolean isAnti = dependence.kind() == Dependence.Kind.ANTI;
    boolean isLoop = dependence.fork() instanceof Dependence.Carried;
    // What a first call reads may well be its input.
    return dependence.kind() == Dependence.Kind.OUTPUT || (isAnti && !isLoop)
        ? conflict(dependence, from)
        : (isLoop ? "the iterations" : "the calls")
            + " use "
            + (witness == null ? dependence.storage() : witness.address())
            + " as scratch space, written "
            + where((isAnti ? dependence.sink() : dependence.source()).span(), from)
            + " and read "
            + where((isAnti ? dependence.source() : dependence.sink()).span(), from)
            + ", and a copy for each is not shown to be safe";
  }

  private static String side(Stmt statement, String call) {
    return statement instanceof Stmt.Call ? call : "the code between the calls";
  }

  public static UnknownReason unknownReason(
      AccessPair accessPair, ForkContext forkContext, boolean exhausted) {
    Procedure from = forkContext.trace().procedure();
    Origin first = accessPair.first().access().origins().get(0);
    Origin second = accessPair.second().access().origins().get(0);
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
      return new UnknownReason(
          Budgets.Kind.PROOFS.text(), pair + ": the site's budget for proofs ran out");
    }
    for (AccessInstance accessInstance : List.of(accessPair.first(), accessPair.second())) {
      Ref base = accessInstance.place().base();
      if (base != null && !forkContext.isFixed(base.root())) {
        return new UnknownReason(
            "an object whose origin is not known",
            pair + ": it is not known which object " + base.root().name() + " is");
      }
    }
    for (AccessInstance accessInstance : List.of(accessPair.first(), accessPair.second())) {
      for (Term subscript : ReferencePaths.subscripts(accessInstance.place())) {
        SymbolicValue rough = Determinacy.blame(subscript);
        if (rough != null) {
          boolean indirect = rough.definition() instanceof SymbolicValue.Cell;
          return new UnknownReason(
              indirect ? "a subscript read from an array" : "a subscript whose value is not known",
              pair
                  + ": the subscript depends on "
                  + (indirect
                      ? "an element of " + ((SymbolicValue.Cell) rough.definition()).place().base()
                      : "a value that is not known"));
        }
      }
    }
    return accessPair.sameObject()
        ? new UnknownReason(
            "subscripts neither proved different nor shown equal",
            pair + ", though no example was found")
        : new UnknownReason(
            "references that may be one object", pair + ": the references may lead to one object");
  }

  /** Joins items as prose does, naming at most four. */
  public static String list(Collection<String> items) {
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
