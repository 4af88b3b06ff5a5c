package instdep.cli;

import instdep.api.InstdepException;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Remembers the first failure to write, which a {@code PrintWriter} on top would swallow. */
final class WatchedStream extends FilterOutputStream {
  private @Nullable IOException failure;

  WatchedStream(OutputStream out) {
    super(out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      if (failure == null) {
        out.write(bytes, offset, length);
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  /**
   * Throws if results were lost, unless their reader just stopped reading, as {@code head} does.
   */
  void check() {
    if (failure != null && !String.valueOf(failure.getMessage()).contains("pipe")) {
      throw new InstdepException("cannot write the results: " + failure.getMessage(), failure);
    }
  }
}
