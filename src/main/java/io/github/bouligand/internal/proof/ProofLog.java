package io.github.bouligand.internal.proof;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.control.Heap;
import io.github.bouligand.internal.text.OutputFiles;
import io.github.bouligand.model.SparseVector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a proof as they come. They stay in memory while they are few. Then they go to the
 * user's file, and are given up if it cannot be written. Without a file, it is for the log's owner
 * to give them up once they are {@linkplain #isOverfull too many}.
 */
public final class ProofLog {
  public static final String TOO_LARGE = "the proof was too large to keep in memory";

  /** The numbers that stay in memory where there is a file, and where there is none. */
  static final long FEW_NUMBERS = 50_000;

  public static final long MOST_NUMBERS = Heap.fit(8_000_000);

  /** What a step takes besides its vectors, in numbers. */
  private static final long STEP_NUMBERS = 8;

  private final @Nullable Path file;
  private final String suffix;
  private final long fewNumbers;

  /** The steps that derive limits and cuts, which come first and always stay in memory. */
  private final List<ProofStep> lemmas;

  /** The steps of the tree that are not in the file, and the byte at which its first one is. */
  private final List<ProofStep> steps = new ArrayList<>();

  private long treeOffset;
  private long numbers;
  private long length;
  private boolean lost;
  private @Nullable String writeFailure;
  private @Nullable ProofFileWriter writer;

  /**
   * Begins a log with its lemmas. Several may grow beside the same file at once.
   *
   * @param suffix what sets the name of its unfinished file apart
   * @param fewNumbers the numbers that stay in memory although there is a file
   */
  ProofLog(@Nullable Path file, String suffix, long fewNumbers, List<ProofStep> lemmas) {
    this.file = file;
    this.suffix = suffix;
    this.fewNumbers = fewNumbers;
    this.lemmas = List.copyOf(lemmas);
    for (ProofStep step : lemmas) {
      numbers += size(step);
    }
  }

  /** Returns the memory that a step takes, in numbers. */
  public static long size(ProofStep step) {
    if (step instanceof ProofStep.Bound leaf) {
      return STEP_NUMBERS + size(leaf.multipliers()) + size(leaf.anchor());
    }
    if (step instanceof ProofStep.Rounding rounding) {
      return size(rounding.cut())
          + size(rounding.whole())
          + size(rounding.first())
          + size(rounding.second());
    }
    if (step instanceof ProofStep.Reply reply) {
      return STEP_NUMBERS + 4L * reply.variables().size();
    }
    if (step instanceof ProofStep.Duality leaf) {
      long reply = leaf.reply().stream().mapToLong(SparseVector::nonzeros).sum();
      return STEP_NUMBERS + reply + size(leaf.multipliers()) + size(leaf.anchor());
    }
    return STEP_NUMBERS
        + (step instanceof ProofStep.Empty empty
            ? empty.multipliers().nonzeros()
            : step instanceof ProofStep.Cut cut ? cut.coefficients().nonzeros() : 0);
  }

  private static long size(@Nullable SparseVector vector) {
    return vector == null ? 0 : vector.nonzeros();
  }

  long numbers() {
    return numbers;
  }

  boolean isKept() {
    return !lost;
  }

  /** Returns whether the steps have outgrown the memory, and there is no file to take them. */
  boolean isOverfull() {
    return !lost && file == null && numbers > MOST_NUMBERS;
  }

  /** Returns the number of the tree's steps so far, which is the position of the next. */
  long length() {
    return length;
  }

  void add(List<ProofStep> more) {
    if (lost) {
      return;
    }
    steps.addAll(more);
    length += more.size();
    for (ProofStep step : more) {
      numbers += size(step);
    }
    if (file != null && numbers > fewNumbers) {
      try {
        ProofFileWriter out = writer == null ? beginFile() : writer;
        for (ProofStep step : steps) {
          out.write(step);
        }
        steps.clear();
      } catch (IOException e) {
        fail(e);
      }
    }
  }

  private ProofFileWriter beginFile() throws IOException {
    ProofFileWriter out = new ProofFileWriter(unfinished());
    writer = out;
    for (ProofStep step : lemmas) {
      out.write(step);
    }
    out.flush();
    treeOffset = Files.size(unfinished());
    return out;
  }

  List<ProofStep> lemmas() {
    return lemmas;
  }

  /** Opens the steps of the tree so far, which must be kept. */
  LogReader read() throws IOException {
    if (writer == null) {
      return new LogReader(steps);
    }
    writer.flush();
    return new LogReader(unfinished(), treeOffset);
  }

  /** Returns the steps of the tree so far. Those in a file last only as long as this log does. */
  StepSource source() {
    if (writer == null) {
      return new StepSource.Listed(List.copyOf(steps));
    }
    long count = length;
    return new StepSource() {
      @Override
      public long length() {
        return count;
      }

      @Override
      public void forEach(Consumer<ProofStep> action) {
        try (LogReader reader = read()) {
          for (long position = 0; position < count; position++) {
            action.accept(reader.next());
          }
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  private List<ProofStep> allSteps() {
    List<ProofStep> all = new ArrayList<>(lemmas);
    all.addAll(steps);
    return all;
  }

  /** An earlier proof of the same name survives a run that ends with none. */
  private Path unfinished() {
    return Path.of(file + suffix + ".part");
  }

  /** Ends a proof of a status, and returns it unless it was given up. */
  @Nullable Certificate finish(boolean infeasible) {
    if (writer != null) {
      return publish() ? new Certificate.Stored(String.valueOf(file), infeasible) : null;
    }
    if (lost) {
      return null;
    }
    return infeasible
        ? new Certificate.Infeasible(allSteps())
        : new Certificate.Optimal(allSteps());
  }

  /** Ends a proof of a bound in the problem's own sense, and returns it unless it was given up. */
  @Nullable Certificate finishBound(double value) {
    if (writer != null) {
      return publish() ? new Certificate.StoredBound(String.valueOf(file), value) : null;
    }
    return lost ? null : new Certificate.Bounded(value, allSteps());
  }

  /** Gives the file its final name, and returns whether the disk allowed that. */
  private boolean publish() {
    try {
      Objects.requireNonNull(writer).close();
      Files.move(unfinished(), Objects.requireNonNull(file), StandardCopyOption.REPLACE_EXISTING);
      writer = null;
      return true;
    } catch (IOException e) {
      fail(e);
      return false;
    }
  }

  /** Gives the proof up because of what happened to its file. */
  void fail(IOException cause) {
    writeFailure = "the proof could not be written to " + file + ": " + OutputFiles.reason(cause);
    discard();
  }

  /** Returns why the proof was given up, in words for the user. */
  String causeOfLoss() {
    return writeFailure == null ? TOO_LARGE : writeFailure;
  }

  /** Gives the proof up, and removes what was written of it unless it is finished. */
  void discard() {
    lost = true;
    steps.clear();
    if (writer != null) {
      writer.abandon(unfinished());
      writer = null;
    }
  }
}
