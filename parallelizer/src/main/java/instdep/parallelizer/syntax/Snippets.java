package instdep.parallelizer.syntax;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParseResult;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.SimpleName;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Short expressions that are handled as text: those in needs, steps and loop headers. */
public final class Snippets {
  private Snippets() {}

  /** Parses an expression, or refuses. */
  public static Expression parse(String text) {
    ParseResult<Expression> result = new JavaParser().parseExpression(text);
    Refusal.unless(result.isSuccessful(), "`" + text + "` has no name in the source");
    return result.getResult().orElseThrow();
  }

  /** The simple names that an expression uses. */
  public static Set<String> names(Node e) {
    return Trees.uses(e).stream()
        .map(SimpleName::getIdentifier)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** An expression on one line, with each simple name replaced by the function's text for it. */
  public static String substitute(Expression e, UnaryOperator<String> replacement) {
    if (e instanceof NameExpr name) {
      return replacement.apply(name.getNameAsString());
    }
    Expression copy = e.clone();
    Trees.uses(copy)
        .forEach(
            name -> name.setIdentifier(Trees.operand(replacement.apply(name.getIdentifier()))));
    return copy.toString();
  }
}
