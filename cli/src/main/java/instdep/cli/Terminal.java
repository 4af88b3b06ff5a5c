package instdep.cli;

import java.util.Map;

/** Whether a person reads the results, whether in colour, and whether a line can be redrawn. */
record Terminal(boolean interactive, boolean colour, boolean progress) {
  static final Terminal NONE = new Terminal(false, false, false);

  /** Asks the launcher, which unlike Java can test each stream, or else the JDK. */
  static Terminal detect() {
    String told = System.getProperty("instdep.terminal");
    return of(told != null ? told : isInteractive() ? "out,err" : "", System.getenv());
  }

  /**
   * What can be shown when {@code streams} names the terminals: {@code out}, {@code err} or both.
   */
  static Terminal of(String streams, Map<String, String> environment) {
    if ("dumb".equals(environment.get("TERM"))) {
      return new Terminal(streams.contains("out"), false, false);
    }
    return new Terminal(
        streams.contains("out"),
        streams.contains("out") && environment.getOrDefault("NO_COLOR", "").isEmpty(),
        streams.contains("err"));
  }

  @SuppressWarnings("SystemConsoleNull") // isTerminal is called where the JDK has it.
  private static boolean isInteractive() {
    // The classic Windows console prints escape sequences as they are.
    boolean understandsEscapes =
        System.getenv("TERM") != null || System.getenv("WT_SESSION") != null;
    java.io.Console console = understandsEscapes ? System.console() : null;
    if (console == null) {
      return false;
    }
    try {
      return Runtime.version().feature() < 22
          || Boolean.TRUE.equals(java.io.Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
