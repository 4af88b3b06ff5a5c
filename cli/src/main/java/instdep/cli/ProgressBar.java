package instdep.cli;

import instdep.api.AnalysisOptions;

/** Shows how far a long step has come, on a terminal only. It leaves nothing behind. */
final class ProgressBar implements AnalysisOptions.Progress, AutoCloseable {
  private static final int WIDTH = 30;
  private static final long QUIET_NANOS = 700_000_000;

  private final Console console;
  private final String title;
  private final long visibleFrom;
  private int shownPercent = -1;

  /** Creates a bar that stays hidden if the step turns out to be short. */
  ProgressBar(Console console, String title) {
    this(console, title, QUIET_NANOS);
  }

  ProgressBar(Console console, String title, long quietNanos) {
    this.console = console;
    this.title = title;
    visibleFrom = System.nanoTime() + quietNanos;
  }

  @Override
  public synchronized void advance(int done, int total) {
    if (!console.progress() || total <= 0 || System.nanoTime() - visibleFrom < 0) {
      return;
    }
    int percent = (int) Math.min(100, 100L * done / total);
    if (percent > shownPercent) {
      shownPercent = percent;
      int filled = WIDTH * percent / 100;
      draw(title + " [" + "#".repeat(filled) + " ".repeat(WIDTH - filled) + "] " + percent + "%");
    }
  }

  @Override
  public synchronized void close() {
    if (shownPercent >= 0) {
      draw("");
    }
  }

  private void draw(String line) {
    console.err().write("\r\033[K" + line);
    console.err().flush();
  }
}
