package io.github.bouligand.internal.text;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/** Writes a file so that nobody ever sees half of it, and a failure leaves the old one intact. */
public final class OutputFiles {
  private static final int BUFFER_BYTES = 1 << 16;

  private OutputFiles() {}

  /** What a file is to hold. */
  @FunctionalInterface
  public interface Content {
    /** Writes the content to a buffered stream, which it may close. */
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Writes a new file beside the given one, and moves it into place once it is complete. A name
   * that ends in {@code .gz} is compressed. A symbolic link is followed, permissions are kept, and
   * a pipe or a device is written to directly.
   */
  public static void replace(Path file, Content content) throws IOException {
    checkWritable(file);
    boolean gzip = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    boolean exists = Files.exists(file);
    // A link that leads nowhere must not be replaced. On some systems /dev/stdout looks like one.
    if (exists ? !Files.isRegularFile(file) : Files.isSymbolicLink(file)) {
      write(file, gzip, content);
      return;
    }
    Path target = exists ? file.toRealPath() : file;
    Path draft = createDraft(target);
    try {
      PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
      if (exists && old != null) {
        Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
      }
      write(draft, gzip, content);
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /**
   * Checks that {@link #replace} can write a file, which is worth knowing before a long solve.
   *
   * @throws IOException if the file is a folder or read-only, or its folder is missing or read-only
   */
  public static void checkWritable(Path file) throws IOException {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new FileSystemException(file.toString(), null, "is a folder, not a file");
    }
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(file.toString(), null, "its folder does not exist");
    }
    boolean exists = Files.exists(file);
    boolean needsDraft = exists ? Files.isRegularFile(file) : !Files.isSymbolicLink(file);
    if ((exists && !Files.isWritable(file))
        || (needsDraft && !Files.isWritable(exists ? file.toRealPath().getParent() : folder))) {
      throw new FileSystemException(file.toString(), null, "it or its folder is read-only");
    }
  }

  /** Returns the cause of a failure in words, without the file's name. */
  public static String reason(IOException failure) {
    String text =
        failure instanceof FileSystemException refused ? refused.getReason() : failure.getMessage();
    return text == null ? failure.getClass().getSimpleName() : text;
  }

  /** Unlike a temporary file, the draft gets the permissions of any other new file. */
  private static Path createDraft(Path target) throws IOException {
    int attempt = 0;
    while (true) {
      String name = ".bouligand-" + ProcessHandle.current().pid() + "-" + attempt + ".part";
      try {
        return Files.createFile(target.resolveSibling(name));
      } catch (FileAlreadyExistsException taken) {
        attempt++;
      }
    }
  }

  private static void write(Path file, boolean gzip, Content content) throws IOException {
    try (OutputStream raw = Files.newOutputStream(file);
        OutputStream out =
            new BufferedOutputStream(
                gzip ? new GZIPOutputStream(raw, BUFFER_BYTES) : raw, BUFFER_BYTES)) {
      content.writeTo(out);
    }
  }
}
