package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.Triplets;

/**
 * Smooth functions that are added to the objective and to the rows of a problem. A point may have
 * more entries than they read, and there may be more rows than they write to. Where a function or a
 * slope does not exist, the number is not finite.
 */
public interface Functions {
  /** No functions at all. */
  Functions NONE = new Functions() {};

  /** Adds the functions' values to the rows, and returns what they add to the objective. */
  default double addValues(double[] x, double[] rows) {
    return 0;
  }

  /** Adds first derivatives: those of the objective times a weight, and those of the rows. */
  default void addSlopes(double[] x, double weight, double[] gradient, Triplets jacobian) {}

  /**
   * Adds the Hessian of {@code weight objective + multipliers' rows}. An entry off the diagonal is
   * given once, in either triangle.
   */
  default void addCurvature(double[] x, double weight, double[] multipliers, Triplets hessian) {}

  /**
   * Returns how many of the Hessian's last entries are the products of pairs. Each joins two
   * variables that a bound holds, and may be weakened where it alone spoils the inertia.
   */
  default int couplings() {
    return 0;
  }
}
