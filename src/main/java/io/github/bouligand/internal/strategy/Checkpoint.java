package io.github.bouligand.internal.strategy;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.internal.proof.BoundProofs;
import io.github.bouligand.internal.proof.CheckpointFile;
import io.github.bouligand.internal.proof.Fingerprint;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.text.OutputFiles;
import io.github.bouligand.model.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The file in which one solve finds the search so far, and saves its own. */
public final class Checkpoint {
  private final Path file;
  private final Incumbent incumbent;
  private final byte[] fingerprint;
  private final double interval;
  private @Nullable CheckpointFile saved;
  private long savedAt = System.nanoTime();
  private @Nullable String failure;

  /**
   * Reads the file if it exists.
   *
   * @param interval the seconds between two saves
   * @throws IllegalArgumentException if it is damaged, belongs to another model, or cannot be
   *     written
   */
  public Checkpoint(Path file, double interval, Incumbent incumbent) {
    this.file = file;
    this.interval = interval;
    this.incumbent = incumbent;
    fingerprint = Fingerprint.of(incumbent.problem());
    try {
      OutputFiles.checkWritable(file);
      if (Files.exists(file)) {
        CheckpointFile.checkWhole(file, fingerprint);
        saved = CheckpointFile.read(file);
      }
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "the checkpoint " + file + " cannot be used: " + OutputFiles.reason(e), e);
    }
  }

  /** Returns the best point of the search so far, or null. */
  public double @Nullable [] point() {
    return saved == null ? null : saved.point();
  }

  /** Returns the tree of the search so far, or null. */
  public @Nullable SavedTree tree() {
    return saved == null ? null : saved.tree();
  }

  /** Gives the incumbent the saved bound that did not come from the tree, if its proof holds. */
  public void restoreBound() {
    if (saved == null || saved.boundSteps().isEmpty()) {
      return;
    }
    Problem problem = incumbent.problem();
    for (double bound : new double[] {saved.bound(), incumbent.withRoom(saved.bound())}) {
      Certificate proof =
          new Certificate.Bounded(problem.objective().sense().sign() * bound, saved.boundSteps());
      if (Verifier.verify(problem, null, proof).holds()) {
        incumbent.boundProofs().offerSteps(bound, saved.boundSteps());
        return;
      }
    }
  }

  public boolean isDue() {
    return (System.nanoTime() - savedAt) / 1e9 >= interval;
  }

  /**
   * Saves the best point, the best bound and a tree. For null the file keeps the tree that it has.
   */
  public void save(@Nullable SavedTree grown) {
    SavedTree tree = grown == null ? tree() : grown;
    BoundProofs proofs = incumbent.boundProofs();
    boolean isBeyondTree =
        proofs.value() > (tree == null ? Double.NEGATIVE_INFINITY : tree.bound())
            && Double.isFinite(proofs.value());
    if (grown == null
        && saved != null
        && Arrays.equals(saved.point(), incumbent.point())
        && !(isBeyondTree && proofs.value() > saved.bound())) {
      return;
    }
    // An interrupt would close the file's channel, just when the search most needs to be saved.
    boolean interrupted = Thread.interrupted();
    try {
      new CheckpointFile(
              incumbent.point() == null ? point() : incumbent.point(),
              isBeyondTree ? proofs.value() : Double.NEGATIVE_INFINITY,
              isBeyondTree ? proofs.steps() : List.of(),
              tree)
          .write(file, fingerprint);
      saved = CheckpointFile.read(file);
      failure = null;
    } catch (IOException e) {
      failure = "the checkpoint " + file + " could not be written: " + OutputFiles.reason(e);
    } catch (UncheckedIOException e) {
      failure = "the checkpoint " + file + " could not be written: " + e.getMessage();
    } finally {
      savedAt = System.nanoTime();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Returns why the last save failed, or null. */
  public @Nullable String failure() {
    return failure;
  }
}
