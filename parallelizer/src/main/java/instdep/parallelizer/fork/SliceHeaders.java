package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.IntegerLiteralExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithBody;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Operation;
import instdep.frontend.symbols.JType;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Numbers the iterations of a loop, and writes the header that runs those of one slice. */
final class SliceHeaders {
  /**
   * How the iterations are numbered.
   *
   * @param size their number, as Java that is valid before the loop
   * @param header makes the header of a slice's loop, given the changes to the names in it
   */
  record Numbering(String size, String start, String end, Function<Edits, String> header) {}

  /** The statements that the numbering needs before the split. */
  final List<String> setup = new ArrayList<>();

  private final ParallelRegion region;
  private final Statement loop;
  private final Statement body;
  private final List<Expression> initialization;
  private final List<Expression> updates;
  private final CapturedLocals captures;
  private final String from;
  private final String to;
  private UnaryOperator<String> element = UnaryOperator.identity();

  /** A slice runs the updates, and its bounds have the two names. */
  SliceHeaders(
      ParallelRegion region,
      List<Expression> updates,
      CapturedLocals captures,
      String from,
      String to) {
    this.region = region;
    this.updates = updates;
    this.captures = captures;
    this.from = from;
    this.to = to;
    loop = Trees.unlabelled(region.first());
    body = ((NodeWithBody<?>) loop).getBody();
    initialization = loop instanceof ForStmt counted ? counted.getInitialization() : List.of();
  }

  /**
   * For a for-each that is numbered, Java for the element at an index that is given in parentheses.
   */
  String element(String index) {
    return element.apply(index);
  }

  Numbering walked(Walk ahead, InductionVariables counter, List<String> prologue, Edits changes) {
    if (!loop.isForEachStmt()) {
      captures.widen(LocalVariable.inScope(body));
    }
    initialization.forEach(e -> setup.add(region.file.text(e) + ";"));
    String turn = region.names.fresh("turn");
    ahead.plan(counter, captures, from, turn, prologue, changes);
    return new Numbering(
        ahead.size().orElse(""),
        "0",
        ahead.count(),
        edits ->
            loop instanceof ForEachStmt each
                ? "for ("
                    + region.file.text(each.getVariable())
                    + " : "
                    + ahead.elements()
                    + ".subList("
                    + from
                    + ", "
                    + to
                    + "))"
                : byTurns(turn, edits));
  }

  /** The header of a slice that counts its iterations itself, and runs the loop's updates. */
  private String byTurns(String turn, Edits edits) {
    return "for (int "
        + turn
        + " = "
        + from
        + "; "
        + turn
        + " < "
        + to
        + "; "
        + turn
        + "++"
        + updates.stream().map(e -> ", " + edits.apply(e)).collect(Collectors.joining())
        + ")";
  }

  /** Whether the loop is {@code for (int i = a; i < b; i++)}, with no other counter. */
  boolean isPlain(InductionVariables counter, InductionVariables.Bound test) {
    String name = test.low().toString();
    return initialization.size() == 1
        && Trees.declared(initialization.get(0)).size() == 1
        && Trees.declared(initialization.get(0)).get(0).getNameAsString().equals(name)
        && counter.steps().equals(Map.of(name, new IntegerLiteralExpr("1")))
        && updates.size() == 1
        && updates.get(0).isUnaryExpr()
        && Trees.assigned(updates.get(0)).contains(name)
        && !Trees.assigned(body).contains(name)
        && !Snippets.names(test.high()).contains(name)
        && counter.typeOf(test.low()).equals("int")
        && counter.typeOf(test.high()).equals("int");
  }

  Numbering plain(InductionVariables counter, InductionVariables.Bound test) {
    String name = test.low().toString();
    String start = counter.atEntry(test.low());
    String end =
        test.inclusive() ? Trees.operand(test.high().toString()) + " + 1" : test.high().toString();
    String size =
        start.equals("0")
            ? end
            : Trees.isQuiet(Snippets.parse(start)) && !test.inclusive()
                ? Trees.operand(end) + " - " + Trees.operand(start)
                : counter.trips(test, counter::atEntry);
    return new Numbering(
        size,
        start,
        end,
        edits ->
            "for (int "
                + name
                + " = "
                + from
                + "; "
                + name
                + " < "
                + to
                + "; "
                + region.file.text(updates.get(0))
                + ")");
  }

  Numbering counted(InductionVariables counter, InductionVariables.Bound test) {
    captures.widen(LocalVariable.inScope(body));
    initialization.forEach(e -> setup.add(region.file.text(e) + ";"));
    String count = region.names.fresh("count");
    String turn = region.names.fresh("turn");
    setup.add("int " + count + " = " + counter.trips(test, Node::toString) + ";");
    return new Numbering(
        counter.trips(test, counter::atEntry), "0", count, edits -> byTurns(turn, edits));
  }

  Numbering elements(ForEachStmt each) {
    Expression source = each.getIterable();
    String text = region.file.text(source);
    Refusal.unless(
        region.isRepeatable(source) && !source.isArrayCreationExpr(),
        "computing what the loop runs over does more than read");
    boolean isArray = region.typed(source, loop).type() instanceof JType.ArrayOf;
    List<Operation> header =
        region.operations(List.of(loop)).stream()
            .filter(op -> !region.file.covers(body, op.range()) && op.kind() != Operation.Kind.LOOP)
            .toList();
    boolean isCollection =
        header.stream()
                .anyMatch(
                    op ->
                        op.container()
                            .filter(c -> c.startsWith("java.util.") && !c.endsWith("[]"))
                            .isPresent())
            && header.stream()
                .noneMatch(
                    op ->
                        op.kind() == Operation.Kind.HIDDEN_CALL
                            || op.container().filter(c -> c.endsWith("[]")).isPresent());
    Refusal.unless(
        isArray || isCollection, "the loop runs over neither an array nor a collection of the JDK");
    String items = text;
    if (!isArray
        || !source.isNameExpr()
        || !captures.isLocal(text)
        || !captures.read(text).equals(text)) {
      items = region.names.fresh("items");
      setup.add(
          "var "
              + items
              + " = "
              + (isArray ? text : region.forks + ".snapshot(" + text + ")")
              + ";");
    }
    String all = items;
    element = index -> isArray ? all + "[" + index + "]" : all + ".get" + index;
    String slice =
        isArray
            ? region.javaName("java.util.Arrays")
                + ".copyOfRange("
                + items
                + ", "
                + from
                + ", "
                + to
                + ")"
            : items + ".subList(" + from + ", " + to + ")";
    return new Numbering(
        isArray ? Trees.operand(text) + ".length" : region.forks + ".count(" + text + ")",
        "0",
        items + (isArray ? ".length" : ".size()"),
        edits -> "for (" + region.file.text(each.getVariable()) + " : " + slice + ")");
  }
}
