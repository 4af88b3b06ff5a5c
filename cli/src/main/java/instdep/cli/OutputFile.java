package instdep.cli;

import instdep.api.InstdepException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.Random;

/** Writes a report to a file without ever damaging an input or leaving half of it. */
final class OutputFile {
  private OutputFile() {}

  /** Refuses a file that is an input, or that cannot be created. */
  static void check(Path file, List<Path> inputs) {
    try {
      if (Files.isDirectory(file)) {
        throw refusal(file, "it is a directory");
      }
      if (!Files.exists(file)) {
        if (!Files.isDirectory(file.toAbsolutePath().resolveSibling("."))) {
          throw refusal(file, "its directory does not exist");
        }
        return;
      }
      for (Path input : inputs) {
        if (Files.exists(input) && Files.isSameFile(input, file)) {
          throw refusal(file, "it is an input");
        }
      }
      // This covers the sources that are found by walking a directory, through links too.
      if (Files.isRegularFile(file)
          && (file.toString().endsWith(".java")
              || file.toRealPath().toString().endsWith(".java"))) {
        throw refusal(file, "it is a source file");
      }
    } catch (IOException e) {
      throw refusal(file, describe(e));
    }
  }

  /** Writes beside the file, then renames. A device or pipe is written directly. */
  static void write(Path file, OutputOptions.Report report) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        stream(file, StandardOpenOption.WRITE, report);
        return;
      }
      Path target = Files.exists(file) ? file.toRealPath() : file;
      Path partial = target.resolveSibling(".instdep-" + Long.toHexString(new Random().nextLong()));
      partial.toFile().deleteOnExit();
      try {
        stream(partial, StandardOpenOption.CREATE_NEW, report);
        if (Files.exists(target)
            && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(target));
        }
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw refusal(file, describe(e));
    }
  }

  private static void stream(Path file, StandardOpenOption mode, OutputOptions.Report report)
      throws IOException {
    try (PrintWriter out =
        new PrintWriter(
            new BufferedWriter(
                new OutputStreamWriter(
                    Files.newOutputStream(file, mode), StandardCharsets.UTF_8)))) {
      report.write(out);
      if (out.checkError()) {
        throw new IOException("the device is full or failed");
      }
    }
  }

  private static String describe(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        e instanceof FileSystemException f && f.getReason() != null
            ? f.getReason()
            : e.getMessage());
  }

  private static InstdepException refusal(Path file, String cause) {
    return new InstdepException("cannot write " + file + ": " + cause);
  }
}
