package io.github.bouligand.internal.search.cuts;

import io.github.bouligand.internal.control.Budget;

/**
 * One family of cuts or limits for a {@link RootLp}. A separator lives as long as its root, so it
 * may remember where its last round stopped. The {@link CutLoop} decides when it runs, solves the
 * LP again after it, and judges it by the bound.
 *
 * <p>A separator is not trusted. It hands each cut or limit to the root's prover, with a tree of
 * multipliers, and only what that tree proves becomes a premise.
 *
 * <p>A new family needs only {@link #separate}, and a line in the loop's constructor. The other
 * methods tell the loop how a family works together with the rest.
 */
interface Separator {
  /**
   * Runs one round. The root's LP may have no solution at that time. A budget that runs out may
   * halt the round at any point, and what was derived until then is kept.
   */
  void separate(Budget budget);

  /**
   * Is called after a round that gained too little. Returns whether the family has turned to a
   * wider search, and so has not stalled yet.
   */
  default boolean widen() {
    return false;
  }

  /** Returns whether the cuts of other families can give this one something new to find. */
  default boolean readsCuts() {
    return true;
  }

  /**
   * Returns whether this family derives limits that move the bound mainly through the cuts that
   * {@linkplain #restsOnLimits rest on them}. Its round is then judged together with theirs.
   */
  default boolean actsThroughOthers() {
    return false;
  }

  /** Returns whether this family's cuts are built from limits, and tighten as soon as those do. */
  default boolean restsOnLimits() {
    return false;
  }

  /** Returns whether the tree has found something that gives this family another turn. */
  default boolean hasNews() {
    return false;
  }
}
