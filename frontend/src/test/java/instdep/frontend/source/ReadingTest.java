package instdep.frontend.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From paths to decoded files. */
class ReadingTest {
  private static final String TEXT = "class A {\r\n\tint gr\u00f6\u00dfe; // \u20ac\r\n}";

  @TempDir Path directory;

  private Path write(String name, byte[] bytes) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, bytes);
  }

  private Path write(String name, String text) throws IOException {
    return write(name, text.getBytes(UTF_8));
  }

  private Path zip(String name, String... namesAndTexts) throws IOException {
    Path file = directory.resolve(name);
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        out.putNextEntry(new ZipEntry(namesAndTexts[i]));
        out.write(namesAndTexts[i + 1].getBytes(UTF_8));
      }
    }
    return file;
  }

  /** Overwrites the size that the archive's directory gives for its only entry. */
  private static Path declareSize(Path archive, int size) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(archive)).order(ByteOrder.LITTLE_ENDIAN);
    int directoryStart = bytes.getInt(bytes.limit() - 6);
    return Files.write(archive, bytes.putInt(directoryStart + 24, size).array());
  }

  private static Sources read(Path... paths) {
    return Sources.read(List.of(paths), null);
  }

  private List<String> messages(Sources sources) {
    return sources.diagnostics().stream()
        .map(
            d ->
                d.severity()
                    + " "
                    + d.file().substring(directory.toString().length() + 1)
                    + ":"
                    + d.line()
                    + ":"
                    + d.column()
                    + " "
                    + d.message())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "UTF-32BE, true"
  })
  void unicodeIsDetectedAndWrittenBackAlike(Charset charset, boolean mark) throws IOException {
    byte[] bytes = ((mark ? "\ufeff" : "") + TEXT).getBytes(charset);
    Sources sources = read(write("A.java", bytes));
    assertThat(sources.diagnostics()).isEmpty();
    assertThat(sources.files().get(0).source().text()).isEqualTo(TEXT);
    assertThat(sources.files().get(0).encoding().encode(TEXT)).isEqualTo(bytes);
  }

  @Test
  void aCodePageIsAGuessUnlessNamed() throws IOException {
    Charset windows = Charset.forName("windows-1252");
    Path file = write("A.java", TEXT.getBytes(windows));
    assertThat(read(file).files().get(0).source().text()).isEqualTo(TEXT);
    assertThat(messages(read(file)))
        .containsExactly(
            "WARNING A.java:2:8 not valid UTF-8, so read as windows-1252; --encoding names another charset");
    assertThat(messages(Sources.read(List.of(file), windows))).isEmpty();
    assertThat(messages(Sources.read(List.of(file), UTF_8)))
        .containsExactly("ERROR A.java:2:8 these bytes are not valid UTF-8");
  }

  @Test
  void aWrongGuessStillKeepsEveryByte() throws IOException {
    byte[] bytes = "class A {} // \u3001".getBytes("Shift_JIS");
    ParsedFile file = read(write("A.java", bytes)).files().get(0);
    assertThat(file.encoding().encode(file.source().text())).isEqualTo(bytes);
  }

  @Test
  void aMarkOverridesTheNamedCharset() throws IOException {
    assertThat(
            Sources.read(List.of(write("A.java", "\ufeff" + TEXT)), Charset.forName("Shift_JIS"))
                .files()
                .get(0)
                .source()
                .text())
        .isEqualTo(TEXT);
  }

  @Test
  void filesComeOnceAndInOrder() throws IOException {
    Path b = write("src/p/B.java", "class B {}");
    write("src/A.java", "class A {}");
    write("src/._A.java", "\0\5");
    write("src/notes.txt", "#");
    Files.createSymbolicLink(directory.resolve("src/p/loop"), directory.resolve("src"));
    Path jar = zip("lib.jar", "q/D.java", "class D {}", "C.java", "class C {}", "C.class", "#");
    Sources sources = read(directory.resolve("src"), jar, b, jar);
    assertThat(sources.diagnostics()).isEmpty();
    assertThat(sources.files())
        .extracting(ParsedFile::name)
        .containsExactly("A.java", "p/B.java", "C.java", "q/D.java");
    assertThat(sources.files().get(3).source().path()).isEqualTo(jar + "/q/D.java");
  }

  @Test
  void badInputsDoNotStopTheRest() throws IOException {
    Sources sources =
        read(
            directory.resolve("Absent.java"),
            write("Bad.java", "class"),
            write("a.txt", ""),
            Files.createDirectory(directory.resolve("empty")),
            write("broken.zip", "no archive"),
            zip("classes.jar", "A.class", ""),
            write("Good.java", "class Good {}"));
    assertThat(sources.files()).extracting(ParsedFile::name).containsExactly("Good.java");
    assertThat(messages(sources))
        .containsExactly(
            "ERROR Absent.java:0:0 no such file or directory",
            "ERROR Bad.java:1:5 syntax error: unexpected end of file",
            "ERROR a.txt:0:0 not a .java file, a directory, or a .jar or .zip of sources",
            "ERROR empty:0:0 the directory holds no .java file",
            "ERROR broken.zip:0:0 the archive is damaged: zip END header not found",
            "ERROR classes.jar:0:0 the archive holds no .java file; compiled classes go on --classpath");
  }

  @Test
  void sizesAreLimited() throws IOException {
    Sources sources =
        read(
            write("Big.java", new byte[(Limits.FILE_MEGABYTES << 20) + 1]),
            declareSize(zip("big.zip", "A.java", "class A {}"), 1 << 30),
            declareSize(zip("false.zip", "A.java", "class A {}" + " ".repeat(1000)), 10));
    assertThat(messages(sources))
        .containsExactly(
            "ERROR Big.java:0:0 the file is larger than 16 MB, which is the limit",
            "ERROR big.zip:0:0 the archive's sources expand to more than 256 MB, which is the limit",
            "ERROR false.zip/A.java:0:0 the archive is damaged: the entry does not match its size or checksum");
  }
}
