package instdep.frontend.source;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** How a file's text is stored: its charset, and whether a byte-order mark comes first. */
public record Encoding(Charset charset, boolean byteOrderMark) {
  /** UTF-8 without a mark. */
  public static final Encoding UTF_8 = new Encoding(StandardCharsets.UTF_8, false);

  /** The bytes of a text stored this way. */
  public byte[] encode(String text) {
    return (byteOrderMark ? "\uFEFF" + text : text).getBytes(charset);
  }
}
