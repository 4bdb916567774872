package io.github.bouligand.internal.strategy;

import io.github.bouligand.model.Problem;

/**
 * When a search stops short of a proof. Work is counted in pivots from the first local optimum on,
 * so the rule is reproducible and never ends a search that has no point.
 *
 * @param idlePivots the work without progress after which the search stops, unless the progress so
 *     far took longer than that
 * @param mostPivots the work after which it stops in any case
 */
record Patience(long idlePivots, long mostPivots) {
  /** The default's patience on a small model: points and proofs against waiting. */
  private static final long IDLE_PIVOTS = 45_000;

  private static final long MOST_PIVOTS = 150_000;

  /** The entries, variables and rows that double the cost of a pivot. */
  private static final double DOUBLING_SIZE = 100_000;

  /** A step of a QP passes over all variables and rows, so each of them counts this many times. */
  private static final long QP_WEIGHT = 50;

  /** The entries of the factors whose solves cost as much as a pivot of a small model. */
  private static final long FACTOR_ENTRIES = 12_000;

  /** Returns the patience that progress does not affect. */
  static Patience upTo(long pivots) {
    return new Patience(Long.MAX_VALUE, pivots);
  }

  /** Returns the patience of the default method, which takes about the same time on any model. */
  static Patience byDefault(Problem problem) {
    double cost = pivotCost(problem, problem.objective().isQuadratic());
    return new Patience((long) (IDLE_PIVOTS / cost), (long) (MOST_PIVOTS / cost));
  }

  /**
   * Returns the patience for a problem whose monotone reduction has been searched, and only lacks a
   * proof. Nearly every pair of such a problem is biactive, so a step costs the square of its size.
   */
  static Patience afterReduction(Problem problem) {
    double positions = (double) problem.variables().size() + problem.rows().size();
    double cost = 1 + positions * positions / DOUBLING_SIZE * QP_WEIGHT;
    return new Patience((long) (IDLE_PIVOTS / cost), (long) (MOST_PIVOTS / cost));
  }

  /** Returns this patience, cut down if the factors of the basis have filled in far. */
  Patience withFactors(long entries) {
    double cost = (double) entries / FACTOR_ENTRIES;
    return idlePivots == Long.MAX_VALUE
        ? this
        : new Patience(
            Math.min(idlePivots, (long) (IDLE_PIVOTS / cost)),
            Math.min(mostPivots, (long) (MOST_PIVOTS / cost)));
  }

  /** Returns what a pivot of a QP or an LP of a problem's size costs, beside one of a small LP. */
  static double pivotCost(Problem problem, boolean quadratic) {
    long positions = (long) problem.variables().size() + problem.rows().size();
    long size =
        positions * (quadratic ? QP_WEIGHT : 1)
            + problem.matrix().nonzeros()
            + problem.objective().hessian().nonzeros();
    return 1 + size / DOUBLING_SIZE;
  }
}
