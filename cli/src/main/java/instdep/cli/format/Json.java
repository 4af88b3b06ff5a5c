package instdep.cli.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import instdep.api.SourceRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the members of a JSON object. Each method adds one member and returns this. */
public final class Json {
  private final JsonGenerator generator;

  private Json(JsonGenerator generator) {
    this.generator = generator;
  }

  /** Writes one indented object and a line end. */
  public static void write(Writer out, Consumer<Json> members) {
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("")
            .withObjectEmptySeparator("");
    document(
        out,
        new DefaultPrettyPrinter(separators)
            .withObjectIndenter(indenter)
            .withArrayIndenter(indenter),
        members);
  }

  /** Writes one object on one line, with no {@code <} in it, so that a web page can hold it. */
  public static void writeEmbedded(Writer out, Consumer<Json> members) {
    document(out, null, members);
  }

  private static void document(
      Writer out, @Nullable DefaultPrettyPrinter printer, Consumer<Json> members) {
    JsonFactory factory =
        JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .build();
    try (JsonGenerator generator = factory.createGenerator(out)) {
      generator.setPrettyPrinter(printer).setCharacterEscapes(new Escapes(printer == null));
      new Json(generator).braces(members);
      generator.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  // This and the next write millions of members, so they make no lambda for a step.
  public Json put(String name, String value) {
    try {
      generator.writeStringField(name, value);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Json put(String name, long value) {
    try {
      generator.writeNumberField(name, value);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Json put(String name, double value) {
    return step(() -> generator.writeNumberField(name, value));
  }

  public Json put(String name, boolean value) {
    return step(() -> generator.writeBooleanField(name, value));
  }

  public Json putNull(String name) {
    return step(() -> generator.writeNullField(name));
  }

  /** Adds {@code file}, {@code line} and {@code column}. */
  public Json position(SourceRange range) {
    return put("file", range.file().path()).put("line", range.line()).put("column", range.column());
  }

  /** Adds an object. */
  public Json object(String name, Consumer<Json> members) {
    return step(
        () -> {
          generator.writeFieldName(name);
          braces(members);
        });
  }

  /** Adds an array with an object for each item. */
  public <T> Json objects(String name, Iterable<T> items, BiConsumer<Json, T> members) {
    return array(name, items, item -> step(() -> braces(json -> members.accept(json, item))));
  }

  /** Adds an array of strings. */
  public Json strings(String name, Iterable<String> items) {
    return array(name, items, item -> step(() -> generator.writeString(item)));
  }

  /** Adds an array of integers. */
  public Json numbers(String name, Iterable<? extends Number> items) {
    return array(name, items, item -> step(() -> generator.writeNumber(item.longValue())));
  }

  /** Adds the {@code diagnostics} array that every command's JSON ends in. */
  public Json diagnostics(List<instdep.api.Diagnostic> diagnostics) {
    return objects(
        "diagnostics",
        diagnostics,
        (json, d) ->
            json.put("severity", d.severity().name().toLowerCase(Locale.ROOT))
                .put("file", d.file())
                .put("line", d.line())
                .put("column", d.column())
                .put("message", d.message()));
  }

  private <T> Json array(String name, Iterable<T> items, Consumer<T> element) {
    return step(
        () -> {
          generator.writeArrayFieldStart(name);
          items.forEach(element);
          generator.writeEndArray();
        });
  }

  private void braces(Consumer<Json> members) throws IOException {
    generator.writeStartObject();
    members.accept(this);
    generator.writeEndObject();
  }

  private Json step(Step step) {
    try {
      step.run();
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private interface Step {
    void run() throws IOException;
  }

  /** Escapes what JSON allows raw but a terminal or a page would act on. */
  private static final class Escapes extends CharacterEscapes {
    private static final long serialVersionUID = 1;

    private final int[] ascii = standardAsciiEscapesForJSON();

    Escapes(boolean embedded) {
      ascii[0x7f] = ESCAPE_STANDARD;
      if (embedded) {
        ascii['<'] = ESCAPE_STANDARD;
      }
    }

    @Override
    public int[] getEscapeCodesForAscii() {
      return ascii;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int c) {
      String safe = Escape.plain(String.valueOf((char) c));
      return safe.length() == 1 ? null : new SerializedString(safe);
    }
  }
}
