package instdep.frontend.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import instdep.model.Diagnostic;
import instdep.model.SourceFile;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import org.jspecify.annotations.Nullable;

/**
 * A file's text, without its byte-order mark.
 *
 * @param problem an error if the text stops at bytes that are not valid, a warning if the encoding
 *     is a guess
 */
public record Decoded(SourceFile source, Encoding encoding, @Nullable Diagnostic problem) {
  /**
   * Decodes by the byte-order mark, else by the requested charset. Without either, zero bytes show
   * UTF-16, and what is not valid UTF-8 is taken for Windows-1252.
   */
  public static Decoded of(String path, byte[] bytes, @Nullable Charset requested) {
    Charset marked = marked(bytes);
    if (marked != null) {
      return strictly(path, bytes, new Encoding(marked, true));
    }
    Charset wide = wide(bytes);
    if (requested != null && !requested.equals(UTF_16)) {
      return strictly(path, bytes, new Encoding(requested, false));
    } else if (requested != null || wide != null) {
      return strictly(path, bytes, new Encoding(wide == null ? UTF_16BE : wide, false));
    }
    Decoded unicode = strictly(path, bytes, Encoding.UTF_8);
    Diagnostic invalid = unicode.problem;
    if (invalid == null) {
      return unicode;
    }
    Decoded legacy = strictly(path, bytes, new Encoding(Charset.forName("windows-1252"), false));
    if (legacy.problem != null) {
      // Windows-1252 leaves five bytes undefined; this charset keeps them all.
      legacy = strictly(path, bytes, new Encoding(ISO_8859_1, false));
    }
    String message =
        "not valid UTF-8, so read as "
            + legacy.encoding.charset()
            + "; --encoding names another charset";
    return new Decoded(
        legacy.source,
        legacy.encoding,
        new Diagnostic(
            Diagnostic.Severity.WARNING, path, invalid.line(), invalid.column(), message));
  }

  private static @Nullable Charset marked(byte[] bytes) {
    if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
      return UTF_8;
    } else if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    } else if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    } else if (startsWith(bytes, 0xFF, 0xFE)) {
      return UTF_16LE;
    }
    return startsWith(bytes, 0xFE, 0xFF) ? UTF_16BE : null;
  }

  /** Java text starts with an ASCII character, of which UTF-16 makes one byte zero. */
  private static @Nullable Charset wide(byte[] bytes) {
    if (bytes.length < 2 || bytes.length % 2 != 0 || (bytes[0] == 0) == (bytes[1] == 0)) {
      return null;
    }
    return bytes[0] == 0 ? UTF_16BE : UTF_16LE;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i == bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  private static Decoded strictly(String path, byte[] bytes, Encoding encoding) {
    CharsetDecoder decoder = encoding.charset().newDecoder();
    CharBuffer chars =
        CharBuffer.allocate((int) Math.ceil(bytes.length * (double) decoder.maxCharsPerByte()));
    boolean valid =
        !decoder.decode(ByteBuffer.wrap(bytes), chars, true).isError()
            && !decoder.flush(chars).isError();
    String text = chars.flip().toString();
    boolean skip = encoding.byteOrderMark() && text.startsWith("\uFEFF");
    SourceFile source = new SourceFile(path, skip ? text.substring(1) : text);
    return new Decoded(
        source,
        encoding,
        valid
            ? null
            : new Rejection(
                    source.text().length(), "these bytes are not valid " + encoding.charset())
                .in(source));
  }
}
