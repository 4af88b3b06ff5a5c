package instdep.frontend.source;

/** Bounds on the input, each above anything in the JDK's own sources. */
final class Limits {
  static final int FILE_MEGABYTES = 16;
  static final int ARCHIVE_MEGABYTES = 256;
  static final int TOKENS = 500_000;

  /** Tokens, each counted double for every body around it that stands in an expression. */
  static final int WEIGHTED_TOKENS = 8_000_000;

  /** Parentheses, brackets and braces that are open at once. */
  static final int BRACKETS = 200;

  /** The depth of the syntax tree, to which each link of an operator or else-if chain adds one. */
  static final int DEPTH = 10_000;

  private Limits() {}
}
