package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.arithmetic.CompensatedSum;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import java.util.List;

/**
 * The problem in the step {@code d} that decides B-stationarity at a feasible point: minimise
 * {@code gradient'd}, keeping the rows, the bounds and a compatible side of every pair. The zero
 * step lies in every region. Immutable.
 *
 * <p>At an exact point each region is a cone: a limit is zero where it is reached, and infinite
 * elsewhere. At a point that is known only to a tolerance, a limit that is nearly reached must
 * count for something, so the limits are the distances themselves, for steps with no entry above 1.
 */
public final class TangentProblem {
  /** Keeps the rounded reach {@code sum_j |a_ij|} of a row above the true one. */
  private static final double REACH_MARGIN = 1 + 1e-9;

  /** Terms that cancel beyond this factor widen no allowance: there a slope cannot be known. */
  private static final double MOST_CANCELLATION = 1e3;

  /**
   * No variable counts as smaller than this share of the size at which its square is the largest.
   */
  private static final double NOISE_OF_POINT = 1e-3;

  final Tangent plane;
  final double tolerance;

  /** The variables whose entry of the gradient has any terms. */
  final int[] sloped;

  private final Polyhedron root;
  private final List<Pair> pairs;
  private final int n;
  private final double[] costs;

  /** The root of the largest square in the objective. */
  private final double largestRoot;

  private final double[] values;
  private final double[] terms;
  private final double[] lower;
  private final double[] upper;
  private final int[] biactive;

  /** Each is computed on first use. */
  private double farthestLimit;

  private double carriedPrices = -1;

  TangentProblem(Problem problem, Polyhedron root, double[] point, double tolerance) {
    this.root = root;
    this.tolerance = tolerance;
    pairs = problem.pairs();
    n = point.length;
    plane = Tangent.ofSteps(problem.objective(), point);
    sloped = nonzeroPositions(plane.terms);
    costs = problem.objective().costs();
    double largest = 0;
    for (int j = 0; j < n; j++) {
      largest =
          Math.max(largest, Math.abs(root.objective.hessian().get(j, j)) * point[j] * point[j]);
    }
    largestRoot = Math.sqrt(largest);
    values = Regions.values(problem, point);
    terms = Regions.terms(problem.matrix(), point);
    lower = new double[values.length];
    upper = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      boolean held =
          (tolerance == 0 && root.lower[k] == root.upper[k]) || (k < n && problem.isInteger(k));
      lower[k] = held ? 0 : 0 - room(k, values[k] - root.lower[k]);
      upper[k] = held ? 0 : room(k, root.upper[k] - values[k]);
    }
    if (tolerance > 0) {
      double[] ones = Kernels.filled(n, 1);
      double[] reach = Regions.terms(problem.matrix(), ones);
      for (int k = 0; k < values.length; k++) {
        double most = k < n ? 1 : REACH_MARGIN * reach[k];
        lower[k] = Math.max(0 - most, lower[k]);
        upper[k] = Math.min(most, upper[k]);
      }
    }
    biactive = imposeSettledPairs();
  }

  private static int[] nonzeroPositions(double[] sizes) {
    int[] found = new int[sizes.length];
    int count = 0;
    for (int j = 0; j < sizes.length; j++) {
      found[count] = j;
      count += sizes[j] != 0 ? 1 : 0;
    }
    return Arrays.copyOf(found, count);
  }

  /** Returns how far a step may go towards a limit at this distance. */
  private double room(int k, double distance) {
    return isReached(k, distance) ? 0 : tolerance > 0 ? distance : Double.POSITIVE_INFINITY;
  }

  /** A distance must be slight in the user's units, and beside the value or its natural size. */
  private boolean isReached(int k, double distance) {
    double beyond = distance - Tolerances.ROUNDING * terms[k];
    if (beyond <= 0 && distance > Residuals.ACTIVE_TOLERANCE) {
      // Entries of the point that are huge and cancel would make any distance look like rounding.
      return distance <= Tolerances.MOST_EXCUSED * Math.abs(values[k])
          || distance <= Residuals.LINEAR_TOLERANCE * root.units().reach(k) * farthestLimit();
    }
    return beyond <= 0
        || (beyond <= Residuals.ACTIVE_TOLERANCE
            && (tolerance > 0
                || beyond <= Residuals.ACTIVE_TOLERANCE * terms[k]
                || beyond <= Residuals.ACTIVE_TOLERANCE * root.units().typical(k)));
  }

  /** Returns the factor by which a far limit on which the point lies widens its rounding, or 1. */
  private synchronized double farthestLimit() {
    if (farthestLimit == 0) {
      farthestLimit = 1;
      for (int k = 0; k < values.length; k++) {
        double gap =
            Math.min(Math.abs(values[k] - root.lower[k]), Math.abs(root.upper[k] - values[k]));
        if (gap <= Tolerances.ROUNDING * Math.abs(values[k])) {
          double size = Math.abs(values[k]) / root.units().reach(k);
          farthestLimit = Math.max(farthestLimit, size / Tolerances.LARGEST_ENTRY);
        }
      }
    }
    return farthestLimit;
  }

  private int[] imposeSettledPairs() {
    int[] open = new int[pairs.size()];
    int count = 0;
    for (int p = 0; p < open.length; p++) {
      double first = distance(pairs.get(p).first());
      double second = distance(pairs.get(p).second());
      if (first == second) {
        open[count++] = p;
      } else {
        impose(p, second < first, lower, upper);
      }
    }
    return Arrays.copyOf(open, count);
  }

  /** Returns how far a side is from holding, which is zero if it is reached. */
  public double distance(Side side) {
    double distance = 0;
    List<Quantity> quantities = side.quantities();
    for (int q = 0; q < quantities.size(); q++) {
      int k = Regions.position(quantities.get(q), n);
      double excess = Math.max(side.lower() - values[k], values[k] - side.upper());
      distance = isReached(k, excess) ? distance : Math.max(distance, excess);
    }
    return distance;
  }

  /** Returns a copy of the gradient of the minimised objective. */
  public double[] gradient() {
    return plane.gradient.clone();
  }

  /** Returns a copy of the root region's lower limits, on the variables and then the rows. */
  public double[] lower() {
    return lower.clone();
  }

  /** Returns a copy of the root region's upper limits, on the variables and then the rows. */
  public double[] upper() {
    return upper.clone();
  }

  /** Returns the pairs of which both sides hold; the root region imposes neither. */
  public int[] biactive() {
    return biactive.clone();
  }

  /** Narrows limits on the step by one side of a pair. */
  public void impose(int pair, boolean second, double[] lower, double[] upper) {
    Side side = second ? pairs.get(pair).second() : pairs.get(pair).first();
    List<Quantity> quantities = side.quantities();
    for (int q = 0; q < quantities.size(); q++) {
      narrow(Regions.position(quantities.get(q), n), side.lower(), side.upper(), lower, upper);
    }
  }

  /** Returns the two limits on a step that an interval for one variable or row gives by itself. */
  public double[] cone(int k, double low, double high) {
    return new double[] {0 - room(k, values[k] - low), room(k, high - values[k])};
  }

  /** Narrows limits on the step by an interval for the value of one variable or row. */
  void narrow(int k, double low, double high, double[] lower, double[] upper) {
    lower[k] = Math.max(lower[k], 0 - room(k, values[k] - low));
    upper[k] = Math.min(upper[k], room(k, high - values[k]));
  }

  /**
   * Returns the descent that one slope may have, apart from the rounding of the multipliers: a
   * share of its own terms, and for a slope that has none, such as one that dies away along a chain
   * of rows, the rounding of the objective's least term.
   */
  public double allowance(int j) {
    double natural = root.units().leastSlope(j);
    SparseMatrix hessian = root.objective.hessian();
    double atUnitPoint = 0;
    for (int k = hessian.columnStart(j); k < hessian.columnStart(j + 1); k++) {
      atUnitPoint += Math.abs(hessian.entryValue(k));
    }
    double own =
        plane.terms[j] + NOISE_OF_POINT * largestRoot * Math.sqrt(Math.abs(hessian.get(j, j)));
    double net = Math.abs(costs[j]) + Math.abs(plane.gradient[j]) + Math.max(natural, atUnitPoint);
    return Tolerances.SLOPE * Math.min(own, MOST_CANCELLATION * net)
        + Tolerances.GAP_AT_ZERO * natural;
  }

  /** Returns a number that is not above the {@link #allowance}, in constant time. */
  double leastAllowance(int j) {
    double net = Math.abs(costs[j]) + Math.abs(plane.gradient[j]);
    return Tolerances.SLOPE * Math.min(plane.terms[j], MOST_CANCELLATION * net);
  }

  /**
   * Returns the descent beyond the {@link #allowance} that the rounding of multipliers may cause.
   * They must carry the slopes of the variables that lie between their bounds, so they are no more
   * exact than the last digits of those. A costly variable that rests on its bound widens nothing.
   */
  synchronized double excusableSlope(int j) {
    NaturalUnits units = root.units();
    if (carriedPrices < 0) {
      carriedPrices =
          Arrays.stream(sloped)
              .filter(k -> lower[k] < 0 && upper[k] > 0)
              .mapToDouble(k -> Math.abs(plane.gradient[k]) * units.typical(k))
              .sum();
    }
    return units.excusableSlope(j) + Tolerances.ROUNDING * carriedPrices / units.typical(j);
  }

  /** Returns the descent that all slopes together may have at a point with a tolerance. */
  public double totalAllowance() {
    double norm = 0;
    for (double slope : plane.gradient) {
      norm += Math.abs(slope);
    }
    return tolerance * Math.max(1, norm);
  }

  /** Returns whether the objective falls along a step by more than its slopes are allowed. */
  public boolean descends(double[] step) {
    CompensatedSum change = new CompensatedSum();
    for (int j = 0; j < n; j++) {
      change.addProduct(plane.gradient[j], step[j]).addProduct(allowance(j), Math.abs(step[j]));
    }
    return change.above() < 0;
  }
}
