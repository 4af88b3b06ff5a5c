package instdep.desugar;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Applies {@link Desugaring} to instdep's own classes in jars, in place. */
public final class Jars {
  private Jars() {}

  /** Takes a jar, or a directory of jars. */
  public static void main(String[] args) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(args[0]))) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).toList()) {
        rewrite(jar);
      }
    }
  }

  /** The entries keep their order and the build's fixed date, so the result is reproducible. */
  private static void rewrite(Path jar) throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    LocalDateTime date;
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      List<? extends ZipEntry> entries = Collections.list(zip.entries());
      date = entries.get(0).getTimeLocal();
      for (ZipEntry entry : entries) {
        try (InputStream in = zip.getInputStream(entry)) {
          files.put(entry.getName(), in.readAllBytes());
        }
      }
    }
    Desugaring.of(
            files.entrySet().stream()
                .filter(file -> file.getKey().matches("instdep/.*\\.class"))
                .map(Map.Entry::getValue)
                .toList())
        .forEach((name, bytes) -> files.put(name + ".class", bytes));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(date);
        out.putNextEntry(entry);
        out.write(file.getValue());
      }
    }
    Files.write(jar, packed.toByteArray());
  }
}
