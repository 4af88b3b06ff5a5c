package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What one command did, run in this process. */
public record Run(int status, String out, String err) {
  /** The root of the checkout. */
  public static final Path ROOT = Path.of(System.getProperty("instdep.root"));

  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** Runs instdep; each argument is taken as its {@code toString}. */
  public static Run of(Object... args) {
    return on(Terminal.NONE, args);
  }

  static Run on(Terminal terminal, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        new Main(out, err, terminal)
            .run(Stream.of(args).map(Object::toString).toArray(String[]::new));
    return new Run(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** The source file of an example, by its class. */
  public static Path example(String name) {
    return ROOT.resolve("examples").resolve(name + ".java");
  }

  /** The results of a run that must have succeeded. */
  public String results() {
    assertThat(status).as(err).isZero();
    return out;
  }

  /** The results, parsed. */
  public JsonNode json() throws IOException {
    return MAPPER.readTree(out);
  }
}
