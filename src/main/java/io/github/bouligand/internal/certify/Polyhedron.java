package io.github.bouligand.internal.certify;

import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The root region of a proof: a matrix, with limits on its variables and then its rows. What only
 * some checks need of it is computed on first use. Safe to share between threads.
 */
final class Polyhedron {
  final SparseMatrix matrix;
  final double[] lower;
  final double[] upper;
  final Objective objective;

  final Doubts doubts;

  private volatile @Nullable NaturalUnits units;
  private @Nullable ImpliedBounds implied;
  private @Nullable SparseMatrix byRows;

  /** Keeps the arrays. */
  Polyhedron(SparseMatrix matrix, double[] lower, double[] upper, Objective objective) {
    this(matrix, lower, upper, objective, new Doubts());
  }

  private Polyhedron(
      SparseMatrix matrix, double[] lower, double[] upper, Objective objective, Doubts doubts) {
    this.doubts = doubts;
    this.matrix = matrix;
    this.lower = lower;
    this.upper = upper;
    this.objective = objective;
  }

  static Polyhedron of(Problem problem) {
    return new Polyhedron(
        problem.matrix(), Regions.lower(problem), Regions.upper(problem), problem.objective());
  }

  /** Propagation asks at every step, so only the first call takes the lock. */
  NaturalUnits units() {
    NaturalUnits known = units;
    return known == null ? measure() : known;
  }

  /**
   * Returns {@link NaturalUnits#creditedSize}. Measuring takes several passes over the matrix, and
   * is spared where a limit that excludes zero already shows that the whole size counts.
   */
  double creditedSize(int k, double value) {
    boolean isWhole =
        units == null
            && Math.abs(value)
                <= Tolerances.LARGEST_ENTRY * NaturalUnits.leastReach(lower[k], upper[k]);
    return isWhole ? Math.abs(value) : units().creditedSize(k, value);
  }

  private synchronized NaturalUnits measure() {
    if (units == null) {
      units = new NaturalUnits(matrix, lower, upper, objective);
    }
    return units;
  }

  synchronized ImpliedBounds implied() {
    if (implied == null) {
      double[] least = lower.clone();
      double[] greatest = upper.clone();
      for (int k = 0; k < least.length; k++) {
        least[k] -= doubts.of(k, false, lower[k]);
        greatest[k] += doubts.of(k, true, upper[k]);
      }
      implied = new ImpliedBounds(matrix, least, greatest);
    }
    return implied;
  }

  /** Returns the transpose of the matrix. */
  synchronized SparseMatrix byRows() {
    if (byRows == null) {
      byRows = matrix.transpose();
    }
    return byRows;
  }

  /** Returns a part of this region, with more rows, that keeps its natural units. */
  Polyhedron within(SparseMatrix extended, double[] least, double[] greatest, Doubts doubtful) {
    Polyhedron part = new Polyhedron(extended, least, greatest, objective, doubtful);
    part.units = new NaturalUnits(units(), part.byRows());
    return part;
  }
}
