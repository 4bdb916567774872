package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.arithmetic.CompensatedSum;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.SparseMatrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a point that gains from missing its rows within their tolerance. With a cost of 1e9, a miss
 * of 9e-7 is worth 900. No multiplier of the proof may price the miss, since the author chooses
 * those. So where it could matter, a {@link Correction} looks for a small move on the branch that
 * meets the rows. The point gains if there is such a move, but none that keeps the objective.
 */
final class RowGain {
  /** How far a row's price is taken to exceed the largest cost at most, in natural units. */
  private static final double MOST_LEVERAGE = 1e3;

  /** The share of its terms that rounding the point's entries leaves a row uncertain by. */
  private static final double LAST_DIGITS = 4 * CompensatedSum.EPSILON;

  private final Polyhedron root;
  private final double[] point;
  private final double[] gradient;
  private final int n;

  /** For each variable and row, the least and the greatest change that meets its limits. */
  private final double[] least;

  private final double[] greatest;

  private RowGain(Polyhedron root, double[] point, double[] lower, double[] upper) {
    this.root = root;
    this.point = point;
    n = point.length;
    gradient = root.objective.gradient(point);
    least = new double[lower.length];
    greatest = new double[lower.length];
    CompensatedSum[] rows = Columns.combine(root.matrix, point);
    for (int j = 0; j < n; j++) {
      least[j] = Math.min(0, lower[j] - point[j]);
      greatest[j] = Math.max(0, upper[j] - point[j]);
    }
    for (int k = n; k < lower.length; k++) {
      CompensatedSum value = rows[k - n];
      double rounding = LAST_DIGITS * root.creditedSize(k, value.terms());
      least[k] = lower[k] - value.value() - rounding;
      greatest[k] = upper[k] - value.value() + rounding;
    }
  }

  /** Returns what a point gains from the rows within the limits of its branch, or null. */
  static @Nullable String flaw(
      Problem problem, Polyhedron root, double[] point, double[] lower, double[] upper) {
    return new RowGain(root, point, lower, upper).flaw(problem);
  }

  private @Nullable String flaw(Problem problem) {
    if (!missesAnyRow()) {
      return null;
    }
    NaturalUnits units = root.units();
    int worst = -1;
    double total = 0;
    boolean gross = false;
    for (int k = n; k < least.length; k++) {
      if (miss(k) > 0) {
        total += miss(k) / units.typical(k);
        worst =
            worst < 0 || miss(k) / units.typical(k) > miss(worst) / units.typical(worst)
                ? k
                : worst;
        // Only the rounding of entries that are huge and cancel can have let such a miss pass.
        gross |= miss(k) > 2 * Residuals.COMPLEMENTARITY_TOLERANCE * Math.max(1, units.reach(k));
      }
    }

    double largestCost = 0;
    for (int j = 0; j < n; j++) {
      largestCost = Math.max(largestCost, Math.abs(gradient[j]) * units.typical(j));
    }
    double allowed = Feasibility.allowedGain(root, point);
    if ((!gross && MOST_LEVERAGE * total * largestCost <= allowed) || canMeetRows(allowed)) {
      return null;
    }
    String where = Regions.name(problem, worst) + " is missed by " + miss(worst);
    if (canMeetRows(Double.POSITIVE_INFINITY)) {
      return where + ", and the objective gains from that";
    }
    return gross ? where + ", and no point nearby meets the rows" : null;
  }

  private boolean missesAnyRow() {
    for (int k = n; k < least.length; k++) {
      if (miss(k) > 0) {
        return true;
      }
    }
    return false;
  }

  private double miss(int k) {
    return Math.max(least[k], -greatest[k]);
  }

  /**
   * Returns whether a small move meets the rows, and worsens the objective by an amount at most.
   */
  private boolean canMeetRows(double loss) {
    int m = least.length - n;
    Correction correction = new Correction(n, m + 1);
    SparseMatrix.Builder rates = SparseMatrix.builder(root.matrix.nonzeros() + n);
    double miss = 0;
    for (int i = 0; i < m; i++) {
      correction.require(i, least[n + i], greatest[n + i], root.units().typical(n + i));
      miss = Math.max(miss, miss(n + i) / root.units().typical(n + i));
    }
    boolean priced = loss > 0 && Double.isFinite(loss / miss);
    for (int j = 0; j < n; j++) {
      correction.allow(j, least[j], greatest[j]);
      Columns.copy(root.matrix, j, j, 0, rates);
      if (priced && gradient[j] != 0) {
        rates.add(m, j, root.objective.sense().sign() * gradient[j]);
      }
    }
    if (priced) {
      // At this size, the loss is magnified to 1 as the largest miss is.
      correction.require(m, Double.NEGATIVE_INFINITY, loss, loss / miss);
    }
    return correction.solve(List.of(rates.build(m + 1, n)), Budget.unlimited()) != null;
  }
}
