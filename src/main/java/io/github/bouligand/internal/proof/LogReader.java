package io.github.bouligand.internal.proof;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.ProofFormat;
import io.github.bouligand.internal.certify.StoredVectors;
import io.github.bouligand.model.SparseVector;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goes once through the steps of an unfinished {@link ProofLog}, wherever they are. It gives back
 * only the steps of trees, and passes over the derived limits and cuts before them unread.
 */
final class LogReader implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final ProofStep UNREAD_LEAF = new ProofStep.Empty(SparseVector.of());

  private final List<ProofStep> steps;
  private final @Nullable DataInputStream in;
  private int next;

  LogReader(List<ProofStep> steps) {
    this.steps = steps;
    in = null;
  }

  /** Begins where a stream stands. */
  LogReader(DataInputStream in) {
    steps = List.of();
    this.in = in;
  }

  /** Begins at a byte of a file. */
  LogReader(Path file, long offset) throws IOException {
    steps = List.of();
    SeekableByteChannel channel = Files.newByteChannel(file).position(offset);
    in =
        new DataInputStream(
            new BufferedInputStream(Channels.newInputStream(channel), BUFFER_BYTES));
  }

  /** Returns the next step, which must exist. */
  ProofStep next() throws IOException {
    return in == null ? steps.get(next++) : read(in, in.readUnsignedByte());
  }

  /**
   * As {@link #next}, for a caller who needs only the shape of the tree: a leaf may come back
   * without its multipliers. They are nearly all of a file, which can have gigabytes.
   */
  ProofStep skim() throws IOException {
    if (in == null) {
      return next();
    }
    int tag = in.readUnsignedByte();
    if (tag != ProofFormat.BOUND && tag != ProofFormat.EMPTY) {
      return read(in, tag);
    }
    StoredVectors.skip(in);
    if (tag == ProofFormat.BOUND) {
      StoredVectors.skip(in);
    }
    return UNREAD_LEAF;
  }

  private static ProofStep read(DataInputStream in, int tag) throws IOException {
    return switch (tag) {
      case ProofFormat.BOUND ->
          new ProofStep.Bound(StoredVectors.read(in), StoredVectors.readOrNone(in));
      case ProofFormat.EMPTY -> new ProofStep.Empty(StoredVectors.read(in));
      case ProofFormat.SPLIT -> new ProofStep.Split(in.readInt());
      case ProofFormat.DIVIDE ->
          new ProofStep.Divide(in.readInt(), in.readDouble(), in.readDouble());
      case ProofFormat.RESUMED -> new ProofStep.Resumed(in.readLong());
      case ProofFormat.DUALITY ->
          new ProofStep.Duality(
              in.readDouble(),
              StoredVectors.readPositions(in),
              StoredVectors.readList(in),
              StoredVectors.read(in),
              StoredVectors.readOrNone(in));
      case ProofFormat.REPLY ->
          new ProofStep.Reply(
              StoredVectors.readPositions(in),
              StoredVectors.read(in),
              StoredVectors.readPositions(in),
              StoredVectors.read(in));
      case ProofFormat.DEFERRED -> new ProofStep.Deferred();
      default -> throw new IOException("the file was changed while the search was writing it");
    };
  }

  @Override
  public void close() throws IOException {
    if (in != null) {
      in.close();
    }
  }
}
