package io.github.bouligand.certificate;

import io.github.bouligand.internal.certify.ProofFormat;
import io.github.bouligand.internal.certify.StoredVectors;
import io.github.bouligand.model.SparseVector;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the steps of a {@link Certificate.Stored} proof, one at a time. */
final class ProofFileReader implements Iterator<ProofStep> {

  private final DataInputStream in;
  private @Nullable ProofStep next;

  ProofFileReader(DataInputStream in) throws IOException {
    this.in = in;
    if (in.readLong() != ProofFormat.SIGNATURE) {
      throw new IOException("it is not a proof of a format that this release reads");
    }
    next = step();
  }

  /** Returns the verdict of a check on a file's steps, or says why they cannot be read. */
  static Verdict check(String file, Function<Iterator<ProofStep>, Verdict> check) {
    Exception failure;
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(Path.of(file))))) {
      return check.apply(new ProofFileReader(in));
    } catch (UncheckedIOException e) {
      failure = Objects.requireNonNull(e.getCause());
    } catch (IOException | IllegalArgumentException e) {
      failure = e;
    }
    String reason =
        failure instanceof EOFException
            ? "it is truncated"
            : failure instanceof NoSuchFileException ? "it does not exist" : failure.getMessage();
    return new Verdict(false, "the proof file " + file + " cannot be read: " + reason);
  }

  @Override
  public boolean hasNext() {
    return next != null;
  }

  @Override
  public ProofStep next() {
    ProofStep step = next;
    if (step == null) {
      throw new NoSuchElementException();
    }
    try {
      next = step();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return step;
  }

  private @Nullable ProofStep step() throws IOException {
    int tag = in.readUnsignedByte();
    return switch (tag) {
      case ProofFormat.END -> null;
      case ProofFormat.SPLIT -> new ProofStep.Split(in.readInt());
      case ProofFormat.EMPTY -> new ProofStep.Empty(vector());
      case ProofFormat.BOUND -> new ProofStep.Bound(vector(), StoredVectors.readOrNone(in));
      case ProofFormat.DIVIDE ->
          new ProofStep.Divide(in.readInt(), in.readDouble(), in.readDouble());
      case ProofFormat.LIMIT ->
          new ProofStep.Limit(in.readInt(), in.readBoolean(), in.readDouble());
      case ProofFormat.CUT -> new ProofStep.Cut(vector(), in.readDouble());
      case ProofFormat.CUTOFF -> new ProofStep.Cutoff(in.readDouble());
      case ProofFormat.ENVELOPE -> new ProofStep.Envelope(products(), vector());
      case ProofFormat.CONVEXIFY -> new ProofStep.Convexify(products(), vector());
      case ProofFormat.LIFT -> new ProofStep.Lift(StoredVectors.readPositions(in), vector());
      case ProofFormat.BLOCK ->
          new ProofStep.Block(StoredVectors.readPositions(in), in.readDouble(), in.readLong());
      case ProofFormat.CASES ->
          new ProofStep.Cases(in.readInt(), in.readDouble(), in.readDouble(), in.readLong());
      case ProofFormat.FIX -> new ProofStep.Fix(StoredVectors.readPositions(in));
      case ProofFormat.VERTICES ->
          new ProofStep.Vertices(
              gap(),
              in.readDouble(),
              StoredVectors.readPositions(in),
              StoredVectors.readPositions(in));
      case ProofFormat.TWINS ->
          new ProofStep.Twins(StoredVectors.readPositions(in), StoredVectors.readPositions(in));
      case ProofFormat.TANGENT -> new ProofStep.Tangent(products(), vector());
      case ProofFormat.ROUNDING ->
          new ProofStep.Rounding(
              new ProofStep.Cut(vector(), in.readDouble()),
              vector(),
              in.readDouble(),
              vector(),
              vector());
      case ProofFormat.DEFINE ->
          new ProofStep.Define(
              StoredVectors.readPositions(in), StoredVectors.readPositions(in), vector(), vector());
      case ProofFormat.CYCLE ->
          new ProofStep.Cycle(StoredVectors.readPositions(in), StoredVectors.readPositions(in));
      case ProofFormat.REPLY -> reply();
      case ProofFormat.REPLY_CUT -> new ProofStep.ReplyCut(reply());
      case ProofFormat.GAP -> gap();
      case ProofFormat.BINARIES ->
          new ProofStep.Binaries(StoredVectors.readPositions(in), StoredVectors.readPositions(in));
      case ProofFormat.DUALITY ->
          new ProofStep.Duality(
              in.readDouble(),
              StoredVectors.readPositions(in),
              StoredVectors.readList(in),
              StoredVectors.read(in),
              StoredVectors.readOrNone(in));
      case ProofFormat.DEFERRED -> new ProofStep.Deferred();
      case ProofFormat.RESUMED -> new ProofStep.Resumed(in.readLong());
      default -> throw new IOException(tag + " is not the tag of a step");
    };
  }

  private ProofStep.Gap gap() throws IOException {
    List<ProofStep.Products> sums = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      sums.add(products());
    }
    return new ProofStep.Gap(sums);
  }

  private ProofStep.Products products() throws IOException {
    SparseVector pairs = vector();
    SparseVector rows = vector();
    List<Integer> factors = new ArrayList<>();
    while (factors.size() < rows.nonzeros()) {
      factors.add(in.readInt());
    }
    return new ProofStep.Products(pairs, rows, factors);
  }

  private SparseVector vector() throws IOException {
    return StoredVectors.read(in);
  }

  private ProofStep.Reply reply() throws IOException {
    return new ProofStep.Reply(
        StoredVectors.readPositions(in), vector(), StoredVectors.readPositions(in), vector());
  }
}
