package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.arithmetic.CompensatedSum;
import io.github.bouligand.internal.linalg.IndexedVector;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.SparseVector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Another choice {@code y'} for the follower of a bilevel problem, at each point {@code z}. Some of
 * its variables become {@code y'_j = value_j + slope_j z[source_j]}, and the others stay as they
 * are. If {@code y'} is feasible for the follower, an optimal reply {@code y} has {@code cost(y) <=
 * cost(y')}.
 *
 * <p>A row at {@code y'} is an affine function of {@code z}. Its greatest value in a region is
 * estimated by the limits of the variables. A <em>helper</em> row can do better: the function is
 * the helper plus a remainder, and the helper has limits of its own. The row itself serves a
 * direction, and the leader's part of it serves a stored reply. Not safe to share between threads.
 */
public final class Alternative {
  /** The share of a row's terms that rounding may leave between a reply and the row's limit. */
  public static final double ROUNDING = 1e-11;

  /** Sums of whole numbers below this have no rounding. */
  private static final double EXACT = 0x1p52;

  private static final int NO_HELPER = -1;

  private final FollowerRows follower;
  private final SparseMatrix byRows;
  private final int n;
  private final int[] listed;
  private final double[] value;
  private final double[] slope;
  private final int[] source;

  /** The function that was last built: its coefficients, and its constant and that one's terms. */
  private final IndexedVector function;

  private double constant;
  private double terms;
  private boolean isExact = true;

  private Alternative(FollowerRows follower, int[] listed) {
    this.follower = follower;
    this.listed = listed;
    byRows = follower.byRows;
    n = follower.n;
    value = new double[n];
    slope = Kernels.filled(n, 1);
    source = Kernels.identity(n);
    function = new IndexedVector(n);
  }

  /** Returns null unless the lists fit the follower, and keep its integer variables whole. */
  public static @Nullable Alternative of(
      Checker checker,
      List<Integer> variables,
      SparseVector values,
      List<Integer> sources,
      SparseVector slopes) {
    FollowerRows follower = checker.follower();
    int count = variables.size();
    if (follower == null
        || values.size() != count
        || sources.size() != count
        || slopes.size() != count
        || Set.copyOf(variables).size() < count) {
      return null;
    }
    Alternative alternative =
        new Alternative(follower, variables.stream().mapToInt(j -> j).toArray());
    double[] constants = values.toArray();
    double[] rates = slopes.toArray();
    for (int t = 0; t < count; t++) {
      int j = variables.get(t);
      int from = sources.get(t);
      if (Math.min(j, from) < 0 || Math.max(j, from) >= follower.n || !follower.owns(j)) {
        return null;
      }
      boolean staysWhole =
          isWhole(constants[t]) && isWhole(rates[t]) && (rates[t] == 0 || follower.isWhole(from));
      if (follower.isWhole(j) && !staysWhole) {
        return null;
      }
      alternative.value[j] = constants[t];
      alternative.slope[j] = rates[t];
      alternative.source[j] = from;
    }
    return alternative;
  }

  private static boolean isWhole(double number) {
    return number == Math.rint(number) && Math.abs(number) < EXACT;
  }

  /** Returns the positions of the follower's variables and rows that change. */
  public BitSet changed() {
    BitSet changed = new BitSet();
    SparseMatrix matrix = follower.problem.matrix();
    for (int j : listed) {
      changed.set(j);
      for (int e = matrix.columnStart(j); e < matrix.columnStart(j + 1); e++) {
        changed.set(n + matrix.entryRow(e), follower.owns(n + matrix.entryRow(e)));
      }
    }
    return changed;
  }

  /** Returns whether the alternative is feasible for the follower everywhere within some limits. */
  public boolean isFeasible(double[] lower, double[] upper) {
    BitSet changed = changed();
    for (int k = changed.nextSetBit(0); k >= 0; k = changed.nextSetBit(k + 1)) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double room = room(k, sign, lower, upper);
        if (room < Double.POSITIVE_INFINITY
            && !(Double.isFinite(room) && sign * constant <= room + ROUNDING * terms)) {
          return false;
        }
        isExact &= room == Double.POSITIVE_INFINITY || (sign * constant <= room && terms < EXACT);
      }
    }
    return true;
  }

  /**
   * Returns the most that the values may add to a variable or row, times a sign, if it is to stay
   * within its upper limit for the sign 1, or its lower limit for -1.
   */
  public double room(int k, int sign, double[] lower, double[] upper) {
    double limit = sign > 0 ? follower.upper[k] : -follower.lower[k];
    if (limit == Double.POSITIVE_INFINITY) {
      return limit;
    }
    double least = Double.POSITIVE_INFINITY;
    double leastTerms = 0;
    for (int helper : new int[] {NO_HELPER, k, follower.leaderPart(k)}) {
      double reach = helper == NO_HELPER ? 0 : sign > 0 ? upper[helper] : -lower[helper];
      if (reach < Double.POSITIVE_INFINITY
          && (helper != NO_HELPER || least == Double.POSITIVE_INFINITY)) {
        build(k, helper);
        double most = reach + greatest(sign, lower, upper);
        isExact &= isWhole(reach);
        leastTerms = most < least ? terms + Math.abs(reach) : leastTerms;
        least = Math.min(least, most);
      }
    }
    terms = leastTerms + Math.abs(limit);
    return limit - least;
  }

  /**
   * Returns whether the alternative is cheaper everywhere, by the limits of the variables alone.
   */
  public boolean isCheaperByVariables(double[] lower, double[] upper) {
    build(follower.cost, follower.cost);
    double most = constant + greatest(1, lower, upper);
    return most < -CompensatedSum.EPSILON * n * terms;
  }

  private boolean isCheaperByCostRow(double[] lower, double[] upper) {
    build(follower.cost, NO_HELPER);
    double most = constant + greatest(1, lower, upper);
    return most + CompensatedSum.EPSILON * n * terms < lower[follower.cost];
  }

  /** Returns what the alternative proves of a region: that it is empty, or nothing. */
  Floor refute(double[] lower, double[] upper) {
    if (!isFeasible(lower, upper)
        || !(isCheaperByVariables(lower, upper) || isCheaperByCostRow(lower, upper))) {
      return Floor.NONE;
    }
    return isExact ? Floor.EMPTY : new Floor(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /**
   * Returns {@code cost(y') - cost(y)}, which is not negative where the alternative is feasible.
   */
  Form cut() {
    build(follower.cost, follower.cost);
    int[] index =
        Arrays.stream(function.index, 0, function.count)
            .filter(j -> function.value[j] != Double.MIN_NORMAL)
            .sorted()
            .toArray();
    return new Form(
        index, Arrays.stream(index).mapToDouble(j -> function.value[j]).toArray(), constant);
  }

  /** Returns whether no number so far has been rounded. */
  boolean isExact() {
    return isExact;
  }

  /** Builds a variable or row at the alternative, less a helper at the point itself. */
  private void build(int k, int helper) {
    function.clear();
    constant = 0;
    terms = 0;
    if (k < n) {
      substitute(k, 1);
    }
    for (int e = start(k); e < start(k + 1); e++) {
      substitute(byRows.entryRow(e), byRows.entryValue(e));
    }
    if (helper >= 0 && helper < n) {
      function.add(helper, -1);
    }
    for (int e = start(helper); e < start(helper + 1); e++) {
      function.add(byRows.entryRow(e), -byRows.entryValue(e));
    }
  }

  private int start(int position) {
    return byRows.columnStart(Math.max(0, position - n));
  }

  private void substitute(int j, double coefficient) {
    constant += coefficient * value[j];
    terms += Math.abs(coefficient * value[j]);
    function.add(source[j], coefficient * slope[j]);
    isExact &= isWhole(coefficient) && isWhole(value[j]) && isWhole(slope[j]);
  }

  /** Returns the greatest value of the function without its constant, times a sign. */
  private double greatest(int sign, double[] lower, double[] upper) {
    double sum = 0;
    for (int t = 0; t < function.count; t++) {
      int j = function.index[t];
      // The vector keeps a sum that has cancelled as the least positive number.
      double rate = function.value[j] == Double.MIN_NORMAL ? 0 : sign * function.value[j];
      double term = rate == 0 ? 0 : rate * (rate > 0 ? upper[j] : lower[j]);
      sum += term;
      terms += Math.abs(term);
      isExact &= Double.isInfinite(term) || isWhole(term);
    }
    return sum;
  }
}
