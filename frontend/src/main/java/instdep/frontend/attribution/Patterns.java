package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.ComponentPatternExpr;
import com.github.javaparser.ast.expr.InstanceOfExpr;
import com.github.javaparser.ast.expr.PatternExpr;
import com.github.javaparser.ast.expr.RecordPatternExpr;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.type.VarType;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.Subtyping;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;

/** Turns patterns into tests that bind their variables. */
record Patterns(Body body) {
  /** The pattern variables that are in scope where a condition has the given value. */
  static List<Local> bindings(Tree condition, boolean value) {
    List<Local> found = new ArrayList<>();
    collect(condition, value, found);
    return found;
  }

  private static void collect(Tree condition, boolean value, List<Local> found) {
    if (condition instanceof Tree.Not not) {
      collect(not.operand(), !value, found);
    } else if (condition instanceof Tree.Logical logical && logical.isAnd() == value) {
      collect(logical.left(), value, found);
      collect(logical.right(), value, found);
    } else if (condition instanceof Tree.Sequence sequence) {
      collect(sequence.value(), value, found);
    } else if (condition instanceof Tree.Bind bind && value) {
      found.add(bind.local());
    }
  }

  Tree instanceOf(InstanceOfExpr node) {
    Span span = body.span(node);
    Tree subject = body.expressions.of(node.getExpression());
    PatternExpr pattern = node.getPattern().orElse(null);
    return pattern == null
        ? Trees.instanceOf(subject, body.type(node.getType()), span)
        : Trees.let(subject, value -> match(value, pattern, false));
  }

  /** Tests a temporary; with {@code admitsNull}, a pattern that covers its type always matches. */
  Tree match(Tree subject, ComponentPatternExpr node, boolean admitsNull) {
    Span span = body.span(node);
    if (!(node instanceof PatternExpr pattern)) {
      return Trees.truth(true, span);
    }
    boolean inferred =
        pattern.getType() instanceof VarType || pattern.getType().asString().equals("var");
    JType type = inferred ? subject.type() : body.type(pattern.getType());
    Tree test = Trees.instanceOf(subject, type, span);
    if (pattern instanceof RecordPatternExpr record) {
      JType narrowed =
          type instanceof ClassType raw && raw.isRaw() ? inferred(raw, subject.type()) : type;
      return new Tree.Logical(
          true,
          test,
          Trees.let(
              body.conversions.cast(subject, narrowed, span), object -> components(object, record)),
          span);
    }
    SimpleName name = ((TypePatternExpr) pattern).getName();
    Tree bind =
        new Tree.Bind(
            new Local(name.getIdentifier(), type, body.span(name)),
            body.conversions.cast(subject, type, span),
            span);
    boolean total =
        inferred
            || type == subject.type()
            || Subtyping.of(subject.type(), Types.raw(type)) == Fit.YES;
    return total && (admitsNull || type instanceof Primitive)
        ? bind
        : new Tree.Logical(true, test, bind, span);
  }

  private JType inferred(ClassType record, JType subject) {
    Inference inference = new Inference(record.symbol().typeParameters(), body.table);
    inference.expect(record.symbol().thisType(), subject);
    return inference.solve(record.symbol().thisType());
  }

  private Tree components(Tree object, RecordPatternExpr pattern) {
    List<String> names =
        object.type() instanceof ClassType type ? type.symbol().components() : List.of();
    Tree all = null;
    int index = 0;
    for (ComponentPatternExpr part : pattern.getPatternList()) {
      Span span = body.span(part);
      Tree component =
          index < names.size()
              ? body.calls.hidden(object, names.get(index), List.of(), span)
              : new Tree.Opaque(
                  List.of(object),
                  "the unresolved record " + pattern.getType(),
                  Special.UNKNOWN,
                  span);
      Tree test = Trees.let(component, value -> match(value, part, true));
      all = all == null ? test : new Tree.Logical(true, all, test, object.span());
      index++;
    }
    return all == null ? Trees.truth(true, object.span()) : all;
  }
}
