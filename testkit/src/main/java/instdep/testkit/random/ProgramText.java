package instdep.testkit.random;

/** How generated files are laid out. */
final class ProgramText {
  /** Starts {@code main}, which follows the kernels and precedes the {@link Support}. */
  static final String MAIN = "public static void main(String[] args) {\n";

  private ProgramText() {}

  static String indent(String code) {
    StringBuilder text = new StringBuilder();
    int depth = 0;
    for (String line : code.lines().map(String::strip).toList()) {
      depth = Math.max(0, depth - (line.startsWith("}") ? 1 : 0));
      text.append(line.isEmpty() ? "" : "  ".repeat(depth)).append(line).append('\n');
      depth += line.endsWith("{") ? 1 : 0;
    }
    return text.toString();
  }
}
