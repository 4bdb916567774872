package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.linalg.Components;
import io.github.bouligand.internal.linalg.CurtisReid;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The size that each variable and row has by the data alone, whatever units they are stated in. The
 * matrix relates the sizes within each connected component, and the <em>anchors</em> fix them: the
 * nonzero finite limits, and the minimum of each square in the objective. All are powers of two.
 *
 * <p>They give a scale to a sum that has no terms, as an objective has none at the origin, and tell
 * noise from signal in a repair. Immutable.
 */
public final class NaturalUnits {
  /** Keeps products of a few sizes finite. */
  private static final int LARGEST_EXPONENT = 250;

  /** The least size in a component without an anchor, whose only natural value is zero. In bits. */
  private static final int UNANCHORED = -24;

  private final double[] typical;
  private final double[] least;
  private final double[] reach;
  private final int[] component;
  private final double[] costs;
  private final double leastCost;
  private final double objectiveUnit;

  /** For each component, by its first member, the objective's least term there. */
  private final double[] leastTerm;

  /** Measures a matrix with limits on its variables and then its rows. */
  NaturalUnits(SparseMatrix matrix, double[] lower, double[] upper, Objective objective) {
    double[] logs = CurtisReid.logSizes(matrix);
    costs = objective.costs();
    reach = new double[logs.length];
    typical = new double[logs.length];
    least = new double[logs.length];
    component = new int[logs.length];
    leastTerm = new double[logs.length];
    double anchored = Double.POSITIVE_INFINITY;
    double unanchored = Double.POSITIVE_INFINITY;
    double anchoredCost = Double.POSITIVE_INFINITY;
    double unanchoredCost = Double.POSITIVE_INFINITY;
    for (int[] members : Components.of(matrix, costs.length).members()) {
      double[] anchors = new double[3 * members.length];
      int count = 0;
      double forced = Double.NEGATIVE_INFINITY;
      for (int k : members) {
        double fromZero = Math.max(lower[k], -upper[k]);
        forced = fromZero > 0 ? Math.max(forced, CurtisReid.log2(fromZero) - logs[k]) : forced;
        count = note(lower[k], logs[k], anchors, count);
        count = note(upper[k], logs[k], anchors, count);
        if (k < costs.length) {
          count = note(costs[k] / objective.hessian().get(k, k), logs[k], anchors, count);
        }
      }
      Arrays.sort(anchors, 0, count);
      double unit = Double.POSITIVE_INFINITY;
      for (int k : members) {
        component[k] = members[0];
        typical[k] = power(logs[k] + (count == 0 ? 0 : anchors[(count - 1) / 2]));
        least[k] = power(logs[k] + (count == 0 ? UNANCHORED : anchors[0]));
        reach[k] = Math.max(typical[k], power(logs[k] + forced));
        if (k < costs.length) {
          double square = Math.abs(objective.hessian().get(k, k)) * least[k];
          double term = Math.max(Math.abs(costs[k]), square) * least[k];
          unit = term > 0 ? Math.min(unit, term) : unit;
        }
      }
      leastTerm[members[0]] = unit;
      anchored = count > 0 ? Math.min(anchored, unit) : anchored;
      unanchored = Math.min(unanchored, unit);
      double cost = unit * (typical[members[0]] / least[members[0]]);
      anchoredCost = count > 0 ? Math.min(anchoredCost, cost) : anchoredCost;
      unanchoredCost = Math.min(unanchoredCost, cost);
    }
    objectiveUnit =
        Double.isFinite(anchored)
            ? anchored
            : Math.max(Double.isFinite(unanchored) ? unanchored : 0, leastProduct(objective));
    double cost = Double.isFinite(anchoredCost) ? anchoredCost : unanchoredCost;
    leastCost = Double.isFinite(cost) ? cost : objectiveUnit;
  }

  /** Returns the least term with two different variables, or 0 if the objective has none. */
  private double leastProduct(Objective objective) {
    SparseMatrix hessian = objective.hessian();
    double smallest = Double.POSITIVE_INFINITY;
    for (int j = 0; j < hessian.columns(); j++) {
      for (int e = hessian.columnStart(j); e < hessian.columnStart(j + 1); e++) {
        int i = hessian.entryRow(e);
        double term = Math.abs(hessian.entryValue(e)) * least[i] * least[j];
        smallest = i != j && term > 0 ? Math.min(smallest, term) : smallest;
      }
    }
    return Double.isFinite(smallest) ? smallest : 0;
  }

  /** Extends the units to more rows, given all rows as columns. Each is as large as its terms. */
  NaturalUnits(NaturalUnits stated, SparseMatrix byRows) {
    int size = byRows.rows() + byRows.columns();
    typical = Arrays.copyOf(stated.typical, size);
    least = Arrays.copyOf(stated.least, size);
    component = Arrays.copyOf(stated.component, size);
    reach = Arrays.copyOf(stated.reach, size);
    costs = stated.costs;
    leastCost = stated.leastCost;
    leastTerm = stated.leastTerm;
    objectiveUnit = stated.objectiveUnit;
    for (int k = stated.typical.length; k < size; k++) {
      int i = k - byRows.rows();
      for (int e = byRows.columnStart(i); e < byRows.columnStart(i + 1); e++) {
        int j = byRows.entryRow(e);
        typical[k] = Math.max(typical[k], Math.abs(byRows.entryValue(e)) * typical[j]);
        least[k] = Math.max(least[k], Math.abs(byRows.entryValue(e)) * least[j]);
        component[k] = component[j];
      }
      typical[k] = typical[k] == 0 ? 1 : power(CurtisReid.log2(typical[k]));
      least[k] = least[k] == 0 ? 1 : power(CurtisReid.log2(least[k]));
      reach[k] = typical[k];
    }
  }

  private static int note(double value, double log, double[] anchors, int count) {
    if (value == 0 || !Double.isFinite(value)) {
      return count;
    }
    anchors[count] = CurtisReid.log2(value) - log;
    return count + 1;
  }

  private static double power(double log) {
    return Math.scalb(
        1.0, (int) Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.round(log))));
  }

  /** Returns the size of a variable or row by the median anchor of its component. */
  public double typical(int k) {
    return typical[k];
  }

  /** Returns the size by the least anchor, which no huge bound inflates. */
  public double least(int k) {
    return least[k];
  }

  /**
   * Returns the typical size, or the one that a limit which excludes zero forces, if that is
   * larger. No tiny bound deflates it, and no stand-in for infinity forces anything.
   */
  double reach(int k) {
    return reach[k];
  }

  /**
   * Returns a number that is not above the {@link #reach} of a stated position with these limits.
   */
  static double leastReach(double lower, double upper) {
    // Rounding the logarithm takes less than one bit off a size.
    return Math.min(Math.max(0, Math.max(lower, -upper)) / 2, power(LARGEST_EXPONENT));
  }

  /**
   * Returns the lower median of the sizes that are not zero, or zero. Unlike the largest, it is the
   * same whatever one idle variable costs.
   */
  static double median(DoubleStream sizes) {
    double[] sorted = sizes.filter(size -> size > 0).sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
  }

  /** Returns the size of a point's entry, as far as it may widen a tolerance. */
  double creditedSize(int j, double value) {
    return Math.min(Math.abs(value), Tolerances.LARGEST_ENTRY * reach[j]);
  }

  /** Returns the objective's least term at the typical sizes, which no huge cost inflates. */
  double leastCost() {
    return leastCost;
  }

  /**
   * Returns the largest slope of the objective along a variable that may pass for rounding: the
   * last digits of its own cost, and a slight share of the least cost of all.
   */
  double excusableSlope(int j) {
    double slope = Math.min(leastCost, leastTerm[component[j]] * (typical[j] / least[j]));
    return Tolerances.ROUNDING * Math.abs(costs[j]) + Tolerances.MOST_EXCUSED * slope / typical[j];
  }

  /** Returns the objective's least term at the least sizes, which no huge cost inflates. */
  double objectiveUnit() {
    return objectiveUnit;
  }

  /** Returns the slope at which a variable would change the objective by its least term nearby. */
  double leastSlope(int j) {
    return Math.min(objectiveUnit, leastTerm[component[j]]) / least[j];
  }

  /** Returns for the price of each variable, and of each row if given, its component's largest. */
  double[] largestPrices(double[] prices) {
    double[] byComponent = new double[component.length];
    for (int k = 0; k < prices.length; k++) {
      int c = component[k];
      byComponent[c] = Math.max(byComponent[c], Math.abs(prices[k]) * typical[k]);
    }
    double[] largest = new double[prices.length];
    for (int k = 0; k < prices.length; k++) {
      largest[k] = byComponent[component[k]] / typical[k];
    }
    return largest;
  }
}
