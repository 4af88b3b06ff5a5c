package instdep.frontend.source;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The source files under the paths that a user gave, each once, in a fixed order. */
final class Inputs implements AutoCloseable {
  /** Opens a file, or fails as looking for it did. */
  interface Content {
    InputStream open() throws IOException;
  }

  /** A file with the path that reports show, and its name within its directory or archive. */
  record Input(String path, String name, Content content) {
    byte[] read() throws Rejection {
      int limit = Limits.FILE_MEGABYTES << 20;
      try (InputStream stream = content.open()) {
        byte[] bytes = stream.readNBytes(limit + 1);
        if (bytes.length > limit) {
          throw new Rejection(
              "the file is larger than " + Limits.FILE_MEGABYTES + " MB, which is the limit");
        }
        return bytes;
      } catch (NoSuchFileException e) {
        throw new Rejection("no such file or directory");
      } catch (AccessDeniedException e) {
        throw new Rejection("permission denied");
      } catch (ZipException e) {
        throw new Rejection("the archive is damaged: " + e.getMessage());
      } catch (IOException e) {
        String reason = e instanceof FileSystemException f ? f.getReason() : e.getMessage();
        throw new Rejection(reason == null ? "cannot be read" : reason);
      }
    }
  }

  private final List<Input> found = new ArrayList<>();
  private final List<ZipFile> archives = new ArrayList<>();
  private final Set<Path> seen = new HashSet<>();

  Inputs(List<Path> paths) {
    for (Path path : paths) {
      try {
        String name = String.valueOf(path.getFileName());
        String lower = name.toLowerCase(Locale.ROOT);
        if (Files.isDirectory(path)) {
          addDirectory(path);
        } else if (lower.endsWith(".jar") || lower.endsWith(".zip")) {
          addArchive(path);
        } else if (lower.endsWith(".java") || !Files.exists(path)) {
          addFile(path, name);
        } else {
          throw new IOException("not a .java file, a directory, or a .jar or .zip of sources");
        }
      } catch (IOException e) {
        addFailure(path, e);
      }
    }
  }

  List<Input> list() {
    return found;
  }

  private void addFailure(Path path, IOException failure) {
    found.add(
        new Input(
            path.toString(),
            "",
            () -> {
              throw failure;
            }));
  }

  private void addFile(Path file, String name) {
    try {
      if (seen.add(file.toRealPath())) {
        found.add(new Input(file.toString(), name, () -> Files.newInputStream(file)));
      }
    } catch (IOException e) {
      addFailure(file, e);
    }
  }

  private void addDirectory(Path root) throws IOException {
    Map<String, Runnable> additions = new TreeMap<>();
    Files.walkFileTree(
        root,
        EnumSet.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            String name = nameOf(file);
            if (isSource(name) && !attributes.isOther()) {
              additions.put(name, () -> addFile(file, name));
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure) {
            if (!(failure instanceof FileSystemLoopException)) {
              additions.put(nameOf(file), () -> addFailure(file, failure));
            }
            return FileVisitResult.CONTINUE;
          }

          private String nameOf(Path file) {
            return root.relativize(file)
                .toString()
                .replace(root.getFileSystem().getSeparator(), "/");
          }
        });
    if (additions.isEmpty()) {
      throw new IOException("the directory holds no .java file");
    }
    additions.values().forEach(Runnable::run);
  }

  private void addArchive(Path path) throws IOException {
    if (!seen.add(path.toRealPath())) {
      return;
    }
    ZipFile archive = open(path);
    archives.add(archive);
    Map<String, ZipEntry> entries = new TreeMap<>();
    long room = (long) Limits.ARCHIVE_MEGABYTES << 20;
    for (ZipEntry entry : Collections.list(archive.entries())) {
      String name = entry.getName().replace('\\', '/');
      if (isSource(name)) {
        entries.put(name, entry);
        room -= Math.max(0, entry.getSize());
        if (room < 0) {
          throw new IOException(
              "the archive's sources expand to more than "
                  + Limits.ARCHIVE_MEGABYTES
                  + " MB, which is the limit");
        }
      }
    }
    if (entries.isEmpty()) {
      throw new IOException("the archive holds no .java file; compiled classes go on --classpath");
    }
    entries.forEach(
        (name, entry) ->
            found.add(new Input(path + "/" + name, name, () -> extract(archive, entry))));
  }

  private static ZipFile open(Path path) throws IOException {
    try {
      return new ZipFile(path.toFile());
    } catch (ZipException e) {
      // Older tools write names in a code page.
      return new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
    }
  }

  /** The limit on expansion trusts the declared sizes, so an entry is held to its own. */
  private static InputStream extract(ZipFile archive, ZipEntry entry) throws IOException {
    try (InputStream stream = archive.getInputStream(entry)) {
      int limit = Limits.FILE_MEGABYTES << 20;
      byte[] bytes = stream.readNBytes((int) Math.min(Math.max(0, entry.getSize()), limit) + 1);
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      if (bytes.length <= limit
          && (bytes.length != entry.getSize() || checksum.getValue() != entry.getCrc())) {
        throw new ZipException("the entry does not match its size or checksum");
      }
      return new ByteArrayInputStream(bytes);
    }
  }

  /** macOS keeps a file's metadata in a companion whose name starts with {@code ._}. */
  private static boolean isSource(String name) {
    return name.endsWith(".java") && !name.startsWith("._", name.lastIndexOf('/') + 1);
  }

  @Override
  public void close() {
    for (ZipFile archive : archives) {
      try {
        archive.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
