package instdep.solver.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads formulas such as {@code 0 <= j < n, i*n + j == x || x < 0}. A comma binds loosest. */
final class Formulas {
  private static final Pattern TOKEN = Pattern.compile("\\w+|[<>=!]=|&&|\\|\\||\\S");

  private final Map<String, Symbol> symbols = new HashMap<>();
  private final Deque<String> tokens = new ArrayDeque<>();

  List<Formula> parse(String text) {
    TOKEN.matcher(text).results().forEach(match -> tokens.add(match.group()));
    List<Formula> formulas = new ArrayList<>();
    do {
      formulas.addAll(disjunction().conjuncts());
    } while (accept(","));
    assertThat(tokens).isEmpty();
    return formulas;
  }

  private boolean accept(String token) {
    return token.equals(tokens.peek()) && tokens.poll() != null;
  }

  private Formula disjunction() {
    Formula first = conjunction();
    return accept("||") ? Formula.or(first, disjunction()) : first;
  }

  private Formula conjunction() {
    List<Formula> parts = new ArrayList<>();
    Term left = sum();
    while (!tokens.isEmpty() && tokens.peek().matches("[<>]=?|[=!]=")) {
      String operator = tokens.poll();
      Term right = sum();
      parts.add(
          switch (operator) {
            case "<" -> Formula.lt(left, right);
            case "<=" -> Formula.le(left, right);
            case ">" -> Formula.lt(right, left);
            case ">=" -> Formula.le(right, left);
            case "==" -> Formula.eq(left, right);
            default -> Formula.ne(left, right);
          });
      left = right;
    }
    return accept("&&") ? Formula.and(Formula.and(parts), conjunction()) : Formula.and(parts);
  }

  private Term sum() {
    Term sum = product();
    while ("+".equals(tokens.peek()) || "-".equals(tokens.peek())) {
      sum = tokens.poll().equals("+") ? sum.plus(product()) : sum.minus(product());
    }
    return sum;
  }

  private Term product() {
    String token = tokens.poll();
    Term factor;
    if (token.equals("-")) {
      return product().negate();
    } else if (token.equals("(")) {
      factor = sum();
      tokens.poll();
    } else {
      factor =
          Character.isDigit(token.charAt(0))
              ? Term.of(Long.parseLong(token))
              : Term.of(symbols.computeIfAbsent(token, Symbol::new));
    }
    return accept("*") ? factor.times(product()) : factor;
  }
}
