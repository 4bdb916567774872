package io.github.bouligand.internal.proof;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The proof of a growing tree. Once the tree is finished its steps prove a status. Before that they
 * can be pruned to the proof of a bound.
 *
 * <p>Every open node lies below a split at which a bound was proven, by a leaf that is logged as a
 * {@link Shortcut}. Putting those leaves in the place of their splits leaves a complete tree, with
 * no open node, which proves
 *
 * <pre>
 *   min(the shortcuts' bounds, the bounds of the leaves that are left).
 * </pre>
 *
 * <p>A best-first search goes far below such splits, so the pruned tree is much the smaller one.
 */
public final class TreeLog {
  private final @Nullable Path file;
  private final ProofLog steps;

  /** The leaves of the shortcuts, in the order of their positions. */
  private final ProofLog shortcuts;

  private double weakestLeaf = Double.POSITIVE_INFINITY;

  /**
   * Begins a proof.
   *
   * @param file where a large proof goes, or null
   * @param lemmas the steps that derive the tree's premises
   */
  public TreeLog(@Nullable Path file, List<ProofStep> lemmas) {
    this(file, "", lemmas);
  }

  /** Begins a proof beside another tree's, with a suffix that sets its unfinished files apart. */
  public TreeLog(@Nullable Path file, String suffix, List<ProofStep> lemmas) {
    this.file = file;
    steps = new ProofLog(file, suffix, ProofLog.FEW_NUMBERS, lemmas);
    // The open nodes hold most of these leaves anyway, so a file would save little memory.
    shortcuts = new ProofLog(file, suffix + ".leaves", ProofLog.MOST_NUMBERS, List.of());
  }

  public boolean isKept() {
    return steps.isKept();
  }

  /** Returns the position of the next step. */
  public long length() {
    return steps.length();
  }

  /** Adds steps, whose leaves all reach a bound. */
  public void add(List<ProofStep> more, double bound) {
    steps.add(more);
    weakestLeaf = Math.min(weakestLeaf, bound);
  }

  /** Adds a leaf for the split at a position, which must be past those of earlier shortcuts. */
  public Shortcut addShortcut(long position, ProofStep leaf, double bound) {
    Shortcut shortcut = new Shortcut(position, shortcuts.length(), bound);
    shortcuts.add(List.of(leaf));
    return shortcut;
  }

  /** Returns the bound that every leaf among the steps reaches. */
  public double weakestLeaf() {
    return weakestLeaf;
  }

  /** Returns whether some of the proof has outgrown the memory, with no file to take it. */
  public boolean isOverfull() {
    return steps.isOverfull() || shortcuts.isOverfull();
  }

  /** Gives up the shortcuts, and the steps too if they are too many. No bound can follow. */
  public void shed() {
    shortcuts.discard();
    if (steps.isOverfull()) {
      steps.discard();
    }
  }

  /**
   * Hands over the proof of the tree's present bound, if that is the best so far. The tree may go
   * on growing afterwards.
   *
   * @param ledgerBound the bound that the verifier's ledger has for the tree
   * @param open for each open node the shortcut above it, or null if it has none
   */
  public void keepBound(
      double ledgerBound, Collection<@Nullable Shortcut> open, BoundProofs proofs) {
    if (!steps.isKept() || !shortcuts.isKept()) {
      proofs.lose(ledgerBound, (steps.isKept() ? shortcuts : steps).causeOfLoss());
      return;
    }
    double bound = Math.min(ledgerBound, weakestLeaf);
    Map<Long, Long> indexAt = new HashMap<>();
    for (Shortcut shortcut : open) {
      if (shortcut == null) {
        return;
      }
      bound = Math.min(bound, shortcut.bound());
      indexAt.put(shortcut.position(), shortcut.index());
    }
    if (!(bound > proofs.value())) {
      return;
    }
    ProofLog pruned = proofs.newLog(file, steps.lemmas());
    boolean isHandedOver = false;
    try {
      prune(indexAt, pruned);
      isHandedOver = pruned.isKept() && !pruned.isOverfull();
    } catch (IOException e) {
      pruned.fail(e);
    } finally {
      if (isHandedOver) {
        proofs.keepTree(bound, pruned);
      } else {
        pruned.discard();
        proofs.lose(bound, pruned.causeOfLoss());
      }
    }
  }

  /** Copies the tree in one pass, with a shortcut's leaf for the subtree at each given position. */
  private void prune(Map<Long, Long> indexAt, ProofLog pruned) throws IOException {
    Map<Long, Long> renumbered = new HashMap<>();
    long deferrals = 0;
    long keptDeferrals = 0;
    long leavesRead = 0;
    long subtreesToSkip = 0;
    try (LogReader tree = steps.read();
        LogReader leaves = shortcuts.read()) {
      for (long position = 0; position < steps.length(); position++) {
        ProofStep step = subtreesToSkip > 0 ? tree.skim() : tree.next();
        Long index = subtreesToSkip == 0 ? indexAt.get(position) : null;
        if (index != null) {
          for (; leavesRead < index; leavesRead++) {
            leaves.skim();
          }
          pruned.add(List.of(leaves.next()));
          leavesRead++;
          subtreesToSkip = 1;
        }
        if (step instanceof ProofStep.Resumed resumed) {
          Long kept = renumbered.remove(resumed.index());
          if (kept == null) {
            subtreesToSkip = 1;
          } else {
            pruned.add(List.of(new ProofStep.Resumed(kept)));
          }
        } else if (subtreesToSkip > 0) {
          subtreesToSkip += LogWalk.isSplit(step) ? 1 : -1;
        } else {
          pruned.add(List.of(step));
          if (step instanceof ProofStep.Deferred) {
            renumbered.put(deferrals, keptDeferrals++);
          }
        }
        deferrals += step instanceof ProofStep.Deferred ? 1 : 0;
      }
    }
  }

  /** Returns the steps so far, which must be {@linkplain #isKept kept}. */
  public StepSource source() {
    return steps.source();
  }

  /**
   * Returns some shortcuts with their leaves, each once and in order; none if they were given up.
   */
  public List<Mark> marks(Collection<Shortcut> used) {
    Map<Long, Shortcut> byIndex = new HashMap<>();
    used.forEach(shortcut -> byIndex.put(shortcut.index(), shortcut));
    List<Mark> marks = new ArrayList<>();
    if (shortcuts.isKept() && !used.isEmpty()) {
      try (LogReader leaves = shortcuts.read()) {
        for (long index = 0; index < shortcuts.length(); index++) {
          Shortcut shortcut = byIndex.get(index);
          if (shortcut == null) {
            leaves.skim();
          } else {
            marks.add(new Mark(shortcut.position(), leaves.next(), shortcut.bound()));
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return marks;
  }

  /** Returns whether the steps take half of the memory that a log without a file may have. */
  public boolean isHalfFull() {
    return 2 * Math.max(steps.numbers(), shortcuts.numbers()) > ProofLog.MOST_NUMBERS;
  }

  /** Ends the proof of a finished tree, and returns it unless it was given up. */
  public @Nullable Certificate finish(boolean infeasible) {
    return steps.finish(infeasible);
  }

  /** Returns why the steps were given up, in words for the user. */
  public String causeOfLoss() {
    return steps.causeOfLoss();
  }

  /** Gives the proof up, and removes what was written of it unless it is finished. */
  public void discard() {
    steps.discard();
    shortcuts.discard();
  }
}
