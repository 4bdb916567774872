package io.github.bouligand.internal.search.relaxation;

/** What branch and cut uses beyond plain branching. Tests and ablations leave some out. */
public enum Technique {
  /** Presolve of the LP that the tree is searched on. */
  PRESOLVE,
  /** Sides that the rows imply at a node. */
  PROPAGATION,
  /** Limits from propagation at the root, and under both sides of a pair. */
  PROBING,
  /** Limits from the cutoff and the root's reduced costs. */
  REDUCED_COSTS,
  /** Limits on the members of pairs, each by an LP. */
  LP_LIMITS,
  HULL_CUTS,
  TABLEAU_CUTS,
  /** Cuts from a whole special ordered set. */
  SET_CUTS,
  /** Multiples of the pairs' products in a convex quadratic objective. */
  PAIR_MULTIPLIERS,
  /** Variables for products of bounded variables, and the cuts of their odd cycles. */
  PRODUCT_VARIABLES,
  CYCLE_CUTS,
  /** Integer variables for binaries that are written as pairs. */
  PAIRED_BINARIES,
  /** Mixed-integer rounding of the problem's rows, and divisibility. */
  ROUNDING_CUTS,
  /** Covers and flow covers among those. */
  COVER_CUTS,
  GOMORY_CUTS,
  DUALITY_CUTS,
  /** Strong duality with the tangent plane of a follower's convex term. */
  TANGENT_CUTS,
  /**
   * Equations that are written as two inequalities, read as one row where that shows a follower.
   */
  TWIN_ROWS,
  BLOCK_CUTS,
  STRONG_BRANCHING,
  /** A copy of a node's solved relaxation, from which its second child starts. */
  SAVED_RELAXATIONS,

  /** The followers' replies, and the search over a leader's decisions. */
  REPLIES,
  TABU_SEARCH,
  NEIGHBOURHOODS,

  /** Better points from the paths of complementary pivoting. */
  PIVOTING,
  /** A short plain tree before any work on the root, which settles an easy model sooner. */
  PLAIN_TREE_FIRST,
  /** A search of its own for each independent component. */
  BLOCKS,
  /** A search by blocks for each value of a few integer variables that link them. */
  CASES,
  /** Variables that make the two-sided conditions of followers plain pairs, for strong duality. */
  LIFTING,
  /** A tree that splits the leader's variables, and bounds by the followers' duality gap. */
  LEADER_SPLITS,

  /** The cuts of an integer follower's replies, where the leader removes its items. */
  REPLY_CUTS,
  /** Splits towards a region in which some step always improves an integer follower's reply. */
  DIRECTIONS
}
