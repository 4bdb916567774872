package io.github.bouligand.internal.search.tree;

import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.Cursor;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Heap;
import io.github.bouligand.internal.search.presolve.Explainer;
import io.github.bouligand.internal.search.presolve.Propagator;
import io.github.bouligand.internal.search.presolve.Subproblem;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Technique;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one thread needs to search a subproblem. It may serve one search after another. */
public final class Workspace {
  /** The memory of the relaxations that wait for a second child, in entries of their matrices. */
  private static final long MOST_SAVED_ENTRIES = Heap.fit(3_000_000);

  private static final int MOST_SAVED = 32;
  private static final int POSITIONS_PER_PIVOT = 400;

  /** What a variable or row adds to that memory. */
  private static final int ENTRIES_PER_POSITION = 16;

  final Subproblem subproblem;
  final Relaxation relaxation;
  final Set<Technique> techniques;
  final @Nullable Cursor cursor;
  final @Nullable Propagator propagator;
  final @Nullable Explainer explainer;
  final Pseudocosts pseudocosts;
  final PathLimits limits;

  /** What the passes over all variables and rows at a node cost, in pivots. */
  final long nodePivots;

  private final Deque<Relaxation> spare = new ArrayDeque<>();
  private @Nullable Relaxation trial;
  private long unmade;

  /**
   * Takes over a relaxation of the subproblem.
   *
   * @param cursor one on the premises of the searches' ledgers, or null if they prove nothing
   */
  public Workspace(
      Subproblem subproblem,
      Relaxation relaxation,
      @Nullable Cursor cursor,
      Set<Technique> techniques,
      Pseudocosts pseudocosts) {
    this.subproblem = subproblem;
    this.relaxation = relaxation;
    this.cursor = cursor;
    this.techniques = techniques;
    this.pseudocosts = pseudocosts;
    limits = new PathLimits(relaxation.pairs(), subproblem.dividable());
    propagator =
        techniques.contains(Technique.PROPAGATION) ? new Propagator(subproblem.plain()) : null;
    explainer =
        propagator == null || cursor == null ? null : new Explainer(propagator, cursor.premises());
    int members = subproblem.sides().begin(2 * relaxation.pairs());
    nodePivots = 1L + Math.max(subproblem.size(), members) / POSITIONS_PER_PIVOT;
    long entries = subproblem.matrix().nonzeros() + (long) ENTRIES_PER_POSITION * subproblem.size();
    unmade =
        techniques.contains(Technique.SAVED_RELAXATIONS)
            ? Math.min(MOST_SAVED, MOST_SAVED_ENTRIES / (entries + 1))
            : 0;
  }

  /** Prepares one search of a whole problem, or of its tangent problem. */
  public static Workspace of(
      Checker checker, Relaxation relaxation, Goal goal, Set<Technique> techniques) {
    ProofTree ledger = goal.ledger();
    return new Workspace(
        Subproblem.whole(checker, relaxation.sides()),
        relaxation,
        ledger == null ? null : ledger.premises().cursor(),
        techniques,
        Pseudocosts.of(checker.problem()));
  }

  /** Returns a copy of the relaxation for {@link #release}, or null if there is no room. */
  @Nullable Relaxation save() {
    if (spare.isEmpty() && unmade-- <= 0) {
      return null;
    }
    relaxation.engine().share();
    return relaxation.copyInto(spare.poll());
  }

  void release(Relaxation saved) {
    spare.push(saved);
  }

  /** Returns a copy of the relaxation that lasts until the next call. */
  Relaxation trial(Budget budget) {
    relaxation.engine().share();
    Relaxation copy = relaxation.copyInto(trial);
    copy.engine().setBudget(budget);
    trial = copy;
    return copy;
  }
}
