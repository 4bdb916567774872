package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.linalg.Triplets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SmoothProgram} as the barrier method sees it, scaled and with equations alone:
 *
 * <pre>
 *   minimise     weight f(x) + price sum(p + q) + sum_j pull_j (x_j - anchor_j)^2 / 2
 *   subject to   scale_i c_i(x) - s_i - p_i + q_i = 0,   limits on x and s,   p, q &gt;= 0
 * </pre>
 *
 * <p>A vector of <em>unknowns</em> holds x and then the logicals: the slacks s and, in an elastic
 * form, the violations p and q. The ordinary form has neither p, q nor an anchor. The elastic one
 * always has feasible points, and with a weight of zero it is the problem of restoration.
 */
final class StandardForm {
  /** Scaling leaves no slope of the cost or of a row above this at the start. */
  private static final double LARGEST_SLOPE = 100;

  private static final double LEAST_SCALE = 1e-8;

  /** A limit this far out is taken for none. */
  private static final double FAR = 1e19;

  /** Limits this near each other, relative to their size or 1, leave no interior. */
  private static final double NARROW = 1e-13;

  /**
   * How far each limit is moved out, in the problem's units. Where the rows hold a variable on its
   * bound there would be no interior otherwise, and the multipliers would grow without end.
   */
  private static final double GIVE = 1e-9;

  final SmoothProgram program;
  final int n;
  final int m;
  final int size;
  final double[] lower;
  final double[] upper;
  final double[] rowScale;
  final double weight;

  /** Zero in the ordinary form. In an elastic one it may be raised between barrier problems. */
  double price;

  private final double[] anchor;
  private final double[] pull;

  private StandardForm(
      SmoothProgram program,
      double[] rowScale,
      double weight,
      double price,
      double[] anchor,
      double[] pull) {
    this.program = program;
    this.rowScale = rowScale;
    this.weight = weight;
    this.price = price;
    this.anchor = anchor;
    this.pull = pull;
    n = program.n;
    m = program.m;
    size = n + (price > 0 ? 3 * m : m);
    lower = new double[size];
    upper = Kernels.filled(size, Double.POSITIVE_INFINITY);
    for (int k = 0; k < n + m; k++) {
      double scale = k < n ? 1 : rowScale[k - n];
      double low = program.lower[k];
      double high = program.upper[k];
      boolean fixed =
          Double.isFinite(high - low) && high - low <= NARROW * Math.max(1, Math.abs(low));
      double give = fixed ? 0 : GIVE;
      lower[k] = low < -FAR ? Double.NEGATIVE_INFINITY : scale * (low - give);
      upper[k] = high > FAR ? Double.POSITIVE_INFINITY : fixed ? lower[k] : scale * (high + give);
    }
  }

  /** Returns the ordinary form, scaled by the slopes at a point. */
  static StandardForm of(SmoothProgram program, double[] x) {
    Triplets jacobian = new Triplets();
    double[] gradient = program.slopes(x, 1, jacobian);
    double[] rowScale = Kernels.filled(program.m, 1);
    for (int k = 0; k < jacobian.size(); k++) {
      int i = jacobian.row(k);
      rowScale[i] = Math.min(rowScale[i], scaleFor(Math.abs(jacobian.value(k))));
    }
    double weight = scaleFor(Kernels.maxAbs(gradient, 0, gradient.length));
    return new StandardForm(program, rowScale, weight, 0, new double[0], new double[0]);
  }

  private static double scaleFor(double slope) {
    return slope > LARGEST_SLOPE ? Math.max(LEAST_SCALE, LARGEST_SLOPE / slope) : 1;
  }

  /** Returns the form in which each row may be violated, at a price. */
  StandardForm elastic(double violationPrice) {
    return new StandardForm(program, rowScale, weight, violationPrice, anchor, pull);
  }

  /** Returns the form that minimises the violation, near a point. */
  StandardForm restoration(double violationPrice, double[] unknowns, double strength) {
    double[] pulls = new double[n];
    Arrays.setAll(pulls, j -> strength / Math.max(1, unknowns[j] * unknowns[j]));
    return new StandardForm(
        program, rowScale, 0, violationPrice, Arrays.copyOf(unknowns, n), pulls);
  }

  boolean isFixed(int k) {
    return lower[k] == upper[k];
  }

  /** Returns the row of a logical. */
  int row(int k) {
    return (k - n) % m;
  }

  /** Returns the entry of a logical in its row. */
  double entry(int k) {
    return k < n + 2 * m ? -1 : 1;
  }

  /** Evaluates the functions at some unknowns, which nobody may change afterwards. */
  Iterate evaluate(double[] unknowns) {
    double[] x = Arrays.copyOf(unknowns, n);
    double[] residual = new double[m];
    double cost = weight * program.values(x, residual);
    for (int i = 0; i < m; i++) {
      residual[i] *= rowScale[i];
    }
    for (int k = n; k < size; k++) {
      residual[row(k)] += entry(k) * unknowns[k];
      cost += k < n + m ? 0 : price * unknowns[k];
    }
    for (int j = 0; j < anchor.length; j++) {
      cost += pull[j] * (x[j] - anchor[j]) * (x[j] - anchor[j]) / 2;
    }
    return new Iterate(this, unknowns, x, cost, residual);
  }

  /**
   * Writes the Jacobian by x, and returns the gradient by all unknowns; null if either is missing.
   */
  double @Nullable [] slopes(Iterate at, Triplets jacobian) {
    double[] gradient = Arrays.copyOf(program.slopes(at.x, weight, jacobian), size);
    Arrays.fill(gradient, n + m, size, price);
    for (int j = 0; j < anchor.length; j++) {
      gradient[j] += pull[j] * (at.x[j] - anchor[j]);
    }
    boolean exist =
        jacobian.scaleRows(rowScale) && Double.isFinite(Kernels.dot(gradient, gradient, 0, n));
    return exist ? gradient : null;
  }

  /** Writes one triangle of the Hessian of the Lagrangian. */
  void curvature(double[] x, double[] multipliers, Triplets hessian) {
    hessian.clear();
    for (int j = 0; j < anchor.length; j++) {
      hessian.add(j, j, pull[j]);
    }
    program.curvature(x, weight, Kernels.times(multipliers, rowScale), hessian);
  }
}
