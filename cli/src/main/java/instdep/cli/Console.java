package instdep.cli;

import instdep.cli.format.Text;
import java.io.OutputStream;
import java.io.PrintWriter;

/**
 * The streams of one run, and what they can show.
 *
 * @param out takes results
 * @param bytes the stream under {@code out}, for results that are not UTF-8
 * @param err takes diagnostics and progress
 * @param interactive whether {@code out} is a terminal
 * @param colour whether {@code out} shows colour
 * @param progress whether {@code err} can redraw a line
 */
record Console(
    PrintWriter out,
    OutputStream bytes,
    PrintWriter err,
    boolean interactive,
    boolean colour,
    boolean progress) {
  /** Writes one escaped line on the error stream, at once. */
  void report(String message) {
    new Text(err, false).line(message);
    err.flush();
  }
}
