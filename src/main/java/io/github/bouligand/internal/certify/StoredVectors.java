package io.github.bouligand.internal.certify;

import io.github.bouligand.model.SparseVector;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the vectors of a file in the layout of {@link ProofFormat}. */
public final class StoredVectors {
  private static final int ENTRY_BYTES = Integer.BYTES + Double.BYTES;

  private StoredVectors() {}

  public static SparseVector read(DataInputStream in) throws IOException {
    SparseVector vector = readOrNone(in);
    if (vector == null) {
      throw new IOException("a vector is missing");
    }
    return vector;
  }

  /** A damaged count costs no more memory than the file has bytes. */
  public static @Nullable SparseVector readOrNone(DataInputStream in) throws IOException {
    int size = in.readInt();
    if (size == -1) {
      return null;
    }
    int count = in.readInt();
    if (count < 0 || count > size || count > Integer.MAX_VALUE / ENTRY_BYTES) {
      throw new IOException("a vector of size " + size + " cannot have " + count + " entries");
    }
    ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(count * ENTRY_BYTES));
    if (bytes.remaining() < count * ENTRY_BYTES) {
      throw new EOFException();
    }
    int[] indices = new int[count];
    double[] values = new double[count];
    bytes.asIntBuffer().get(indices);
    bytes.position(count * Integer.BYTES).asDoubleBuffer().get(values);
    return SparseVector.ofEntries(size, indices, values);
  }

  /** Passes over a vector, or the mark of a missing one. */
  public static void skip(DataInputStream in) throws IOException {
    if (in.readInt() != -1) {
      in.skipNBytes((long) in.readInt() * ENTRY_BYTES);
    }
  }

  /** Reads a list of vectors. */
  public static List<SparseVector> readList(DataInputStream in) throws IOException {
    List<SparseVector> vectors = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      vectors.add(read(in));
    }
    return vectors;
  }

  /** Reads a list of positions. */
  public static List<Integer> readPositions(DataInputStream in) throws IOException {
    List<Integer> positions = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      positions.add(in.readInt());
    }
    return positions;
  }
}
