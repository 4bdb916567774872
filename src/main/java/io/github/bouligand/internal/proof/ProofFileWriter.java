package io.github.bouligand.internal.proof;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.ProofFormat;
import io.github.bouligand.model.SparseVector;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes proof steps to a file, in the layout of {@link ProofFormat}. */
final class ProofFileWriter {
  private static final int BUFFER_BYTES = 1 << 16;

  private final DataOutputStream out;

  ProofFileWriter(Path file) throws IOException {
    this(new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), BUFFER_BYTES)));
  }

  ProofFileWriter(DataOutputStream out) throws IOException {
    this.out = out;
    out.writeLong(ProofFormat.SIGNATURE);
  }

  void write(ProofStep step) throws IOException {
    if (step instanceof ProofStep.Split split) {
      out.write(ProofFormat.SPLIT);
      out.writeInt(split.pair());
    } else if (step instanceof ProofStep.Empty empty) {
      out.write(ProofFormat.EMPTY);
      write(empty.multipliers());
    } else if (step instanceof ProofStep.Bound bound) {
      out.write(ProofFormat.BOUND);
      write(bound.multipliers());
      write(bound.anchor());
    } else if (step instanceof ProofStep.Divide divide) {
      out.write(ProofFormat.DIVIDE);
      out.writeInt(divide.variable());
      out.writeDouble(divide.below());
      out.writeDouble(divide.above());
    } else if (step instanceof ProofStep.Limit limit) {
      out.write(ProofFormat.LIMIT);
      out.writeInt(limit.position());
      out.writeBoolean(limit.upper());
      out.writeDouble(limit.value());
    } else if (step instanceof ProofStep.Cut cut) {
      out.write(ProofFormat.CUT);
      write(cut.coefficients());
      out.writeDouble(cut.least());
    } else if (step instanceof ProofStep.Rounding rounding) {
      out.write(ProofFormat.ROUNDING);
      write(rounding.cut().coefficients());
      out.writeDouble(rounding.cut().least());
      write(rounding.whole());
      out.writeDouble(rounding.below());
      write(rounding.first());
      write(rounding.second());
    } else if (step instanceof ProofStep.Reply reply) {
      out.write(ProofFormat.REPLY);
      writeReply(reply);
    } else if (step instanceof ProofStep.ReplyCut cut) {
      out.write(ProofFormat.REPLY_CUT);
      writeReply(cut.reply());
    } else if (step instanceof ProofStep.Cycle cycle) {
      out.write(ProofFormat.CYCLE);
      write(cycle.variables());
      write(cycle.odd());
    } else if (step instanceof ProofStep.Cutoff cutoff) {
      out.write(ProofFormat.CUTOFF);
      out.writeDouble(cutoff.value());
    } else if (step instanceof ProofStep.Envelope envelope) {
      out.write(ProofFormat.ENVELOPE);
      write(envelope.products());
      write(envelope.anchor());
    } else if (step instanceof ProofStep.Convexify convexify) {
      out.write(ProofFormat.CONVEXIFY);
      write(convexify.products());
      write(convexify.diagonal());
    } else if (step instanceof ProofStep.Gap gap) {
      out.write(ProofFormat.GAP);
      write(gap);
    } else if (step instanceof ProofStep.Duality leaf) {
      out.write(ProofFormat.DUALITY);
      out.writeDouble(leaf.weight());
      write(leaf.parameters());
      out.writeInt(leaf.reply().size());
      for (SparseVector vector : leaf.reply()) {
        write(vector);
      }
      write(leaf.multipliers());
      write(leaf.anchor());
    } else if (step instanceof ProofStep.Tangent tangent) {
      out.write(ProofFormat.TANGENT);
      write(tangent.products());
      write(tangent.anchor());
    } else if (step instanceof ProofStep.Resumed resumed) {
      out.write(ProofFormat.RESUMED);
      out.writeLong(resumed.index());
    } else if (step instanceof ProofStep.Deferred) {
      out.write(ProofFormat.DEFERRED);
    } else {
      writeScope(step);
    }
  }

  private void writeReply(ProofStep.Reply reply) throws IOException {
    write(reply.variables());
    write(reply.values());
    write(reply.sources());
    write(reply.slopes());
  }

  private void writeScope(ProofStep step) throws IOException {
    if (step instanceof ProofStep.Cases cases) {
      out.write(ProofFormat.CASES);
      out.writeInt(cases.variable());
      out.writeDouble(cases.below());
      out.writeDouble(cases.above());
      out.writeLong(cases.steps());
    } else if (step instanceof ProofStep.Vertices vertices) {
      out.write(ProofFormat.VERTICES);
      write(vertices.gap());
      out.writeDouble(vertices.weight());
      write(vertices.variables());
      write(vertices.ownRows());
    } else if (step instanceof ProofStep.Binaries binaries) {
      out.write(ProofFormat.BINARIES);
      write(binaries.variables());
      write(binaries.ownPairs());
    } else if (step instanceof ProofStep.Twins twins) {
      out.write(ProofFormat.TWINS);
      write(twins.equations());
      write(twins.twins());
    } else if (step instanceof ProofStep.Define define) {
      out.write(ProofFormat.DEFINE);
      write(define.left());
      write(define.right());
      write(define.sides());
      write(define.anchor());
    } else if (step instanceof ProofStep.Fix fix) {
      out.write(ProofFormat.FIX);
      write(fix.forcingRows());
    } else if (step instanceof ProofStep.Lift lift) {
      out.write(ProofFormat.LIFT);
      write(lift.positions());
      write(lift.levels());
    } else if (step instanceof ProofStep.Block block) {
      out.write(ProofFormat.BLOCK);
      write(block.positions());
      out.writeDouble(block.bound());
      out.writeLong(block.steps());
    } else {
      throw new IllegalArgumentException("the proof file has no form for " + step);
    }
  }

  private void write(List<Integer> positions) throws IOException {
    out.writeInt(positions.size());
    for (int position : positions) {
      out.writeInt(position);
    }
  }

  private void write(ProofStep.Gap gap) throws IOException {
    out.writeInt(gap.sums().size());
    for (ProofStep.Products sum : gap.sums()) {
      write(sum);
    }
  }

  private void write(ProofStep.Products products) throws IOException {
    write(products.pairs());
    write(products.rows());
    for (int factor : products.factors()) {
      out.writeInt(factor);
    }
  }

  private void write(@Nullable SparseVector vector) throws IOException {
    out.writeInt(vector == null ? -1 : vector.size());
    if (vector != null) {
      int[] indices = vector.indices();
      ByteBuffer bytes = ByteBuffer.allocate(indices.length * (Integer.BYTES + Double.BYTES));
      bytes.asIntBuffer().put(indices);
      bytes.position(indices.length * Integer.BYTES).asDoubleBuffer().put(vector.values());
      out.writeInt(indices.length);
      out.write(bytes.array());
    }
  }

  void flush() throws IOException {
    out.flush();
  }

  void close() throws IOException {
    try (out) {
      out.write(ProofFormat.END);
    }
  }

  /** Closes and deletes the file, as far as the disk allows. */
  void abandon(Path file) {
    try (out) {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      file.toFile().deleteOnExit();
    }
  }
}
