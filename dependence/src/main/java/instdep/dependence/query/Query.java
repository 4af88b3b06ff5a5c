package instdep.dependence.query;

import instdep.analysis.heap.Heap;
import instdep.automaton.ControlAutomaton;
import instdep.automaton.ControlWord;
import instdep.automaton.Outline;
import instdep.automaton.State;
import instdep.dependence.result.Dependence;
import instdep.model.Expr;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.transducers.Assignments;
import instdep.transducers.Bindings;
import instdep.transducers.HeapPath;
import instdep.transducers.Indeterminate;
import instdep.transducers.Linear;
import instdep.transducers.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares every access of one instance with every access of a later instance. */
public final class Query {
  private final BackwardSubstitution rewind;
  private final MustAlias identity;
  private final Set<QueryAnswer> answers = new LinkedHashSet<>();

  private Query(Assignments assignments, Heap heap, ControlWord source, ControlWord sink) {
    this.rewind = new BackwardSubstitution(assignments, source, sink);
    this.identity = new MustAlias(assignments.automaton(), heap, rewind);
  }

  /**
   * An answer for each pair of accesses to one kind of storage, of which one writes. The source
   * must not be after the sink.
   */
  public static List<QueryAnswer> ask(
      Assignments assignments, Heap heap, ControlWord source, ControlWord sink) {
    Query query = new Query(assignments, heap, source, sink);
    ScalarDependences locals = new ScalarDependences(source, sink);
    List<Stmt> first = ownStatements(assignments.automaton(), source);
    List<Stmt> second = ownStatements(assignments.automaton(), sink);
    for (int i = 0; i < first.size(); i++) {
      for (int j = source.equals(sink) ? i + 1 : 0; j < second.size(); j++) {
        query.compareMemory(first.get(i), second.get(j));
        query.answers.addAll(locals.compare(first.get(i), second.get(j)));
      }
    }
    return List.copyOf(query.answers);
  }

  /** Whether other instances run inside this one, as they do in a call, an iteration or a block. */
  public static boolean isCompound(ControlWord word) {
    State state = word.state();
    return state.kind() == State.Kind.CALL
        ? !((Stmt.Call) state.construct()).targets().isEmpty()
        : state.kind() != State.Kind.STATEMENT;
  }

  /**
   * What an instance runs that has no longer word: its leaves, or the tests and jumps directly in
   * it.
   */
  private static List<Stmt> ownStatements(ControlAutomaton automaton, ControlWord word) {
    State node = word.last().node();
    Outline outline = automaton.outline(node.procedure());
    List<Stmt> own = new ArrayList<>();
    Stmt.walk(
        node.statements(),
        statement -> {
          if (outline.nodeOf(statement) == node) {
            own.add(statement);
          }
        });
    return own;
  }

  /** Whether the words part at the two branches of one conditional, so that no run has both. */
  public static boolean areExclusive(ControlWord source, ControlWord sink) {
    int common = source.commonLength(sink);
    if (common == 0 || common == source.path().size() || common == sink.path().size()) {
      return false;
    }
    Stmt construct = source.path().get(common).node().construct();
    return construct == sink.path().get(common).node().construct()
        && (construct instanceof Stmt.If || construct instanceof Stmt.Call);
  }

  static boolean isOpaque(Stmt statement) {
    return statement instanceof Stmt.Opaque
        || (statement instanceof Stmt.Call call && call.foreign() != null);
  }

  private void compareMemory(Stmt first, Stmt second) {
    Location a = Bindings.locationOf(first);
    Location b = Bindings.locationOf(second);
    boolean firstWrites = first instanceof Stmt.Store || isOpaque(first);
    boolean secondWrites = second instanceof Stmt.Store || isOpaque(second);
    if ((a == null && !firstWrites)
        || (b == null && !secondWrites)
        || !(firstWrites || secondWrites)) {
      return;
    }
    MustAlias.Finding finding =
        a == null || b == null
            ? new MustAlias.Finding(
                QueryAnswer.Outcome.UNKNOWN,
                "the effects of "
                    + (a == null ? first : second).span().excerpt()
                    + " are not known")
            : compare(a, b);
    if (finding != null) {
      answers.add(
          new QueryAnswer(
              finding.outcome(),
              kind(firstWrites, secondWrites),
              first.span(),
              second.span(),
              cell(first, b),
              finding.reason()));
    }
  }

  /** Null where the two are not the same kind of storage. */
  private MustAlias.@Nullable Finding compare(Location a, Location b) {
    if (a instanceof Location.Static || b instanceof Location.Static) {
      return a.equals(b) ? new MustAlias.Finding(QueryAnswer.Outcome.SAME, "") : null;
    }
    Expr first = a.operands().get(0);
    Expr second = b.operands().get(0);
    if (a instanceof Location.Member || b instanceof Location.Member) {
      return a instanceof Location.Member x
              && b instanceof Location.Member y
              && x.field().equals(y.field())
          ? identity.compare(first, second)
          : null;
    }
    MustAlias.Finding objects = identity.compare(first, second);
    if (objects.outcome() != QueryAnswer.Outcome.SAME
        && !(first.type() instanceof Type.Array && second.type() instanceof Type.Array)) {
      boolean primitive =
          Stream.of(first, second)
                  .anyMatch(
                      container ->
                          container.type() instanceof Type.Array array
                              && !array.element().isReference())
              && !Hierarchy.viewsNumbers(first.type())
              && !Hierarchy.viewsNumbers(second.type());
      return primitive && objects.outcome() == QueryAnswer.Outcome.DIFFERENT
          ? objects
          : new MustAlias.Finding(
              QueryAnswer.Outcome.UNKNOWN, "one container may be, or be a view of, the other");
    }
    MustAlias.Finding cells = compareSubscripts(a, b);
    return objects.outcome() == QueryAnswer.Outcome.DIFFERENT
            || cells.outcome() == QueryAnswer.Outcome.SAME
        ? objects
        : cells;
  }

  private MustAlias.Finding compareSubscripts(Location a, Location b) {
    List<Value> first = List.of(bound(true, a, false), bound(true, a, true));
    List<Value> second = List.of(bound(false, b, false), bound(false, b, true));
    String unknown = "";
    // Two ranges meet if each starts no later than both end. No subscript is negative.
    for (Value low : List.of(first.get(0), second.get(0))) {
      for (Value high : List.of(first.get(1), second.get(1))) {
        Value gap = high instanceof Linear end ? end.plus(-1, low) : high;
        if (gap instanceof Linear known && known.isConstant()) {
          if (known.constant() < 0) {
            return new MustAlias.Finding(
                QueryAnswer.Outcome.DIFFERENT,
                "the subscripts are " + range(first) + " and " + range(second));
          }
        } else if (!(isAll(a) && b instanceof Location.Element)
            && !(isAll(b) && a instanceof Location.Element)) {
          unknown =
              gap instanceof Indeterminate cause
                  ? cause.cause()
                  : gap.variables().stream()
                      .map(Var::displayName)
                      .distinct()
                      .collect(Collectors.joining(" and "));
        }
      }
    }
    return unknown.isEmpty()
        ? new MustAlias.Finding(QueryAnswer.Outcome.SAME, "")
        : new MustAlias.Finding(
            QueryAnswer.Outcome.UNKNOWN,
            "the subscripts depend on " + unknown + ", which the words do not determine");
  }

  private static boolean isAll(Location location) {
    return location.equals(Location.Slice.all(location.operands().get(0)));
  }

  /** The first or the last subscript of an element or a slice. */
  private Value bound(boolean inSource, Location location, boolean last) {
    boolean excluded = last && location instanceof Location.Slice;
    Value value =
        rewind.toStart(
            rewind.toFork(
                inSource,
                definitions -> definitions.valueOf(location.operands().get(excluded ? 2 : 1))));
    return excluded ? Linear.of(-1).plus(1, value) : value;
  }

  private static String range(List<Value> bounds) {
    return bounds.get(0).equals(bounds.get(1))
        ? bounds.get(0).toString()
        : bounds.get(0) + ".." + bounds.get(1);
  }

  /** The source's cell; but where the source has a slice, the sink's element. */
  private String cell(Stmt first, @Nullable Location inSink) {
    Location own = Bindings.locationOf(first);
    boolean ofSink = own instanceof Location.Slice && inSink instanceof Location.Element;
    Location location = ofSink ? inSink : own;
    Value cell =
        location == null
            ? null
            : rewind.toStart(
                rewind.toFork(!ofSink, definitions -> definitions.addressOf(location)));
    return cell instanceof HeapPath ? cell.toString() : first.span().excerpt();
  }

  private static Dependence.Kind kind(boolean firstWrites, boolean secondWrites) {
    return !firstWrites
        ? Dependence.Kind.ANTI
        : secondWrites ? Dependence.Kind.OUTPUT : Dependence.Kind.FLOW;
  }
}
