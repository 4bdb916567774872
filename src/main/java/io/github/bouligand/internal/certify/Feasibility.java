package io.github.bouligand.internal.certify;

import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Side;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Says why a point is not feasible. It must meet the tolerances of {@link Residuals} as it stands.
 * Those are absolute, and beside a large entry or cost a point could gain much from them. So it is
 * also judged on its <em>branch</em>: the variables go into their bounds, the members to their
 * nearer sides and the integers to whole values. There every row must hold, those of the sides too,
 * and the objective must be about the same. {@link RowGain} then prices what the rows still miss.
 */
final class Feasibility {
  /**
   * The share of its terms by which a row may miss on the branch, which the members' moves cause.
   */
  private static final double BRANCH_TOLERANCE = 2 * Residuals.COMPLEMENTARITY_TOLERANCE;

  private Feasibility() {}

  /**
   * Returns the first thing that keeps the point from being feasible, or null.
   *
   * @param tolerance zero for an exact point; otherwise its root widens the tests on the branch
   */
  static @Nullable String flaw(Problem problem, Polyhedron root, double[] point, double tolerance) {
    int n = problem.variables().size();
    if (point.length != n) {
      return "the point has " + point.length + " entries, but must have " + n;
    }
    double[] values = Regions.values(problem, point);
    double[] terms = Regions.terms(problem.matrix(), point);
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k]) || !Double.isFinite(terms[k])) {
        return Regions.name(problem, k) + " is " + values[k];
      }
      double violation = excess(values[k], k < n ? 0 : terms[k], root.lower[k], root.upper[k]);
      if (violation > Residuals.LINEAR_TOLERANCE) {
        return Regions.name(problem, k) + " is outside its bounds by " + violation;
      }
    }
    double[] lower = root.lower.clone();
    double[] upper = root.upper.clone();
    for (int j = 0; j < n; j++) {
      if (problem.isInteger(j)) {
        lower[j] = Math.rint(point[j]);
        upper[j] = lower[j];
        if (Math.abs(point[j] - lower[j]) > Residuals.LINEAR_TOLERANCE) {
          return Regions.name(problem, j) + " is integer, but has the value " + point[j];
        }
      }
    }
    for (Pair pair : problem.pairs()) {
      double first = distance(pair.first(), n, values, terms);
      double second = distance(pair.second(), n, values, terms);
      if (Math.min(first, second) > Residuals.COMPLEMENTARITY_TOLERANCE) {
        return "pair " + pair.name() + " is violated by " + Math.min(first, second);
      }
      Regions.impose(first <= second ? pair.first() : pair.second(), n, lower, upper);
    }
    double[] moved = new double[n];
    boolean same = true;
    for (int j = 0; j < n; j++) {
      moved[j] = Math.max(lower[j], Math.min(upper[j], point[j])) + 0.0;
      same &= moved[j] == point[j];
    }
    String flaw = same ? null : leak(problem, root, moved, tolerance);
    if (flaw == null && !same) {
      flaw = gain(root, point, moved, tolerance);
    }
    return flaw != null || tolerance > 0 ? flaw : RowGain.flaw(problem, root, moved, lower, upper);
  }

  private static double excess(double value, double terms, double lower, double upper) {
    double excess = Math.max(lower - value, value - upper);
    return excess <= Residuals.ROUNDING_ALLOWANCE * terms ? 0 : excess;
  }

  private static double distance(Side side, int n, double[] values, double[] terms) {
    double distance = 0;
    for (int q = 0; q < side.quantities().size(); q++) {
      int k = Regions.position(side.quantities().get(q), n);
      distance =
          Math.max(distance, excess(values[k], k < n ? 0 : terms[k], side.lower(), side.upper()));
    }
    return distance;
  }

  /** Finds a row that a variable carries from beyond its bound or side, through a large entry. */
  private static @Nullable String leak(
      Problem problem, Polyhedron root, double[] moved, double tolerance) {
    int n = moved.length;
    double[] values = Regions.values(problem, moved);
    double[] terms = Regions.terms(problem.matrix(), moved);
    double share = Math.max(BRANCH_TOLERANCE, Math.sqrt(tolerance));
    double[] allowed = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      double size = Math.min(terms[k], Math.max(Math.abs(values[k]), root.units().reach(k)));
      allowed[k] = share * Math.max(1, size);
      double violation = excess(values[k], terms[k], root.lower[k], root.upper[k]);
      if (violation > allowed[k]) {
        return "%s is outside its bounds by %s once the point is put on its branch"
            .formatted(Regions.name(problem, k), violation);
      }
    }
    for (Pair pair : problem.pairs()) {
      if (!holds(pair.first(), n, values, terms, allowed)
          && !holds(pair.second(), n, values, terms, allowed)) {
        return "pair " + pair.name() + " is violated once the point is put on its branch";
      }
    }
    return null;
  }

  private static boolean holds(
      Side side, int n, double[] values, double[] terms, double[] allowed) {
    return side.quantities().stream()
        .mapToInt(quantity -> Regions.position(quantity, n))
        .allMatch(k -> excess(values[k], terms[k], side.lower(), side.upper()) <= allowed[k]);
  }

  /** Finds a change of the objective that a variable causes from beyond its bound or side. */
  private static @Nullable String gain(
      Polyhedron root, double[] point, double[] moved, double tolerance) {
    // The slope halfway gives the change of a quadratic exactly, and no large terms cancel in it.
    double[] halfway = new double[point.length];
    Arrays.setAll(halfway, j -> (point[j] + moved[j]) / 2);
    double[] gradient = root.objective.gradient(halfway);
    double change = 0;
    for (int j = 0; j < point.length; j++) {
      change += gradient[j] * (moved[j] - point[j]);
    }
    double value = root.objective.value(moved);
    double allowed =
        Math.max(allowedGain(root, moved), Math.sqrt(tolerance) * Math.max(1, Math.abs(value)));
    return Math.abs(change) <= allowed
        ? null
        : "the objective is %s, but %s once the point is put on its branch"
            .formatted(root.objective.value(point), value);
  }

  /** Returns the change of the objective that counts as none: a share of its size, or rounding. */
  static double allowedGain(Polyhedron root, double[] point) {
    double[] gradient = root.objective.gradient(point);
    double terms = Math.abs(root.objective.constant());
    for (int j = 0; j < point.length; j++) {
      terms += Math.abs(gradient[j]) * root.units().creditedSize(j, point[j]);
    }
    double size = Math.max(Math.abs(root.objective.value(point)), root.units().objectiveUnit());
    return Tolerances.GAIN * size + Tolerances.SIGNIFICANT * terms;
  }
}
