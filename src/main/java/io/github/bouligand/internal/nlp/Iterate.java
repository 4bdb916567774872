package io.github.bouligand.internal.nlp;

/** The functions of a {@link StandardForm} at some unknowns. Immutable. */
final class Iterate {
  /**
   * The share of the barrier parameter that is charged for each unit of distance from a lone limit.
   * Without it, the barrier drives an unknown that nothing else holds to infinity.
   */
  static final double DAMPING = 1e-5;

  final double[] unknowns;
  final double[] x;
  final double cost;
  final double[] residual;

  /** The sum of the sizes of the residuals. */
  final double violation;

  private final double barrier;

  Iterate(StandardForm form, double[] unknowns, double[] x, double cost, double[] residual) {
    this.unknowns = unknowns;
    this.x = x;
    this.cost = cost;
    this.residual = residual;
    double sum = 0;
    for (double miss : residual) {
      sum += Math.abs(miss);
    }
    violation = sum;
    barrier = barrier(form, unknowns);
  }

  /** Takes one logarithm for many distances, of their product, while that stays in range. */
  private static double barrier(StandardForm form, double[] unknowns) {
    double sum = 0;
    double product = 1;
    for (int k = 0; k < unknowns.length; k++) {
      double below = unknowns[k] - form.lower[k];
      double above = form.upper[k] - unknowns[k];
      double nearer = Math.min(below, above);
      if (form.isFixed(k) || nearer == Double.POSITIVE_INFINITY) {
        continue;
      }
      if (!(nearer > 0)) {
        return Double.NaN;
      }
      boolean lone = below + above == Double.POSITIVE_INFINITY;
      product *= lone ? nearer : below * above;
      sum += lone ? DAMPING * nearer : 0;
      if (product < 1e-100 || product > 1e100) {
        sum -= StrictMath.log(product);
        product = 1;
      }
    }
    return sum - StrictMath.log(product);
  }

  /** Returns the cost plus the barrier. */
  double merit(double mu) {
    return cost + mu * barrier;
  }

  boolean isDefined() {
    return Double.isFinite(cost + violation + barrier);
  }
}
