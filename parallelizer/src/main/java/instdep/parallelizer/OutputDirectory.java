package instdep.parallelizer;

import instdep.api.InstdepException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Writes the files below a directory, without touching an input or leaving half a file. */
public final class OutputDirectory {
  private OutputDirectory() {}

  /** Writes all the files under temporary names, and only then gives them their own. */
  public static void write(List<RewrittenFile> files, Path directory) {
    Map<Path, Path> staged = new LinkedHashMap<>();
    try {
      Map<Path, RewrittenFile> targets = targets(files, directory);
      try {
        for (Map.Entry<Path, RewrittenFile> entry : targets.entrySet()) {
          Path target = entry.getKey();
          Files.createDirectories(Objects.requireNonNull(target.getParent()));
          Path temporary =
              target.resolveSibling(
                  "." + ProcessHandle.current().pid() + "-" + staged.size() + ".tmp");
          staged.put(temporary, target);
          Files.write(temporary, entry.getValue().bytes(), StandardOpenOption.CREATE_NEW);
        }
        for (Map.Entry<Path, Path> entry : staged.entrySet()) {
          Files.move(entry.getKey(), entry.getValue(), StandardCopyOption.ATOMIC_MOVE);
        }
      } finally {
        for (Path temporary : staged.keySet()) {
          Files.deleteIfExists(temporary);
        }
      }
    } catch (IOException e) {
      throw new InstdepException("cannot write to " + directory + ": " + cause(e), e);
    }
  }

  private static String cause(IOException e) {
    if (e instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is not a directory";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return e instanceof FileSystemException f && f.getReason() != null
        ? f.getReason()
        : String.valueOf(e.getMessage());
  }

  private static Map<Path, RewrittenFile> targets(List<RewrittenFile> files, Path directory)
      throws IOException {
    Set<Path> inputs = new HashSet<>();
    for (RewrittenFile file : files) {
      if (Files.isRegularFile(Path.of(file.path()))) {
        inputs.add(Path.of(file.path()).toRealPath());
      }
    }
    Path base =
        Files.exists(directory) ? directory.toRealPath() : directory.toAbsolutePath().normalize();
    Map<Path, RewrittenFile> targets = new LinkedHashMap<>();
    for (RewrittenFile file : files) {
      Path target = base.resolve(file.name()).normalize();
      RewrittenFile other = targets.put(target, file);
      if (!target.startsWith(base)) {
        throw new InstdepException(file.path() + " would be written outside " + directory);
      } else if (other != null) {
        throw new InstdepException(
            other.path()
                + " and "
                + file.path()
                + " would both be written to "
                + directory.resolve(file.name())
                + "; give a directory that holds both");
      } else if (Files.isDirectory(target)) {
        throw new InstdepException(
            "cannot write " + directory.resolve(file.name()) + ": it is a directory");
      } else if (Files.exists(target) && inputs.contains(target.toRealPath())) {
        throw new InstdepException(
            "-o "
                + directory
                + " would overwrite the input "
                + file.path()
                + "; use --diff to change files in place");
      }
    }
    return targets;
  }
}
