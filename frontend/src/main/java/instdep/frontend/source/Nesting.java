package instdep.frontend.source;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Follows the brackets of a file, to refuse at once what JavaParser would take too long over. It
 * scans each expression statement ahead twice, so its work doubles with every body that is nested
 * inside an expression: a lambda's, a switch's or an anonymous class's.
 */
final class Nesting {
  /** An open bracket. {@code weight} bounds the work for each token directly inside it. */
  private static final class Level {
    final char bracket;
    final long weight;
    boolean afterNew;

    Level(char bracket, long weight) {
      this.bracket = bracket;
      this.weight = weight;
    }
  }

  private final Deque<Level> outer = new ArrayDeque<>();
  private Level level = new Level('{', 1);
  private int tokens;
  private long work;

  int depth() {
    return outer.size();
  }

  void token() {
    tokens++;
    work += level.weight;
  }

  /** Notes the keyword {@code new}. */
  void creation() {
    level.afterNew = true;
  }

  void separator(char c, boolean afterArrow) {
    boolean isBody = c == '{' && (afterArrow || level.afterNew || level.bracket != '{');
    level.afterNew &= c != '{' && c != ';';
    if (c == '(' || c == '[' || c == '{') {
      outer.push(level);
      level = new Level(c, isBody ? 2 * level.weight : level.weight);
    } else if ((c == ')' || c == ']' || c == '}') && !outer.isEmpty()) {
      level = outer.pop();
    }
  }

  /** Names the limit that the tokens so far exceed, if any. */
  @Nullable String excess() {
    if (tokens > Limits.TOKENS) {
      return "the file has more than " + Limits.TOKENS + " tokens, which is the limit";
    } else if (depth() > Limits.BRACKETS) {
      return "brackets are nested more than " + Limits.BRACKETS + " deep, which is the limit";
    } else if (work > Limits.WEIGHTED_TOKENS) {
      return "lambdas, switches or anonymous classes are nested too deeply to parse; move the inner ones into methods";
    }
    return null;
  }
}
