package io.github.bouligand.internal.linalg;

import io.github.bouligand.internal.control.Budget;
import org.jspecify.annotations.Nullable;

/**
 * The multifrontal factorisation {@code E (A + diag(shifts)) E = L D L'} of any symmetric matrix,
 * with its inertia. {@code E} is a diagonal scaling, and {@code D} has blocks of order one and two.
 *
 * <p>A pivot is taken only if no entry of its column of {@code L} exceeds {@code 1 / threshold}. An
 * unknown that has no such pivot in its own {@link Front} is put off to the parent. By Sylvester's
 * law {@code D} has as many negative eigenvalues as the matrix.
 *
 * <p>See Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear equations"
 * (1983). One object serves a sequence of factorisations, and is not safe to share between threads.
 */
public final class IndefiniteFactor {
  /** A low threshold keeps the factor sparse. It is raised whenever a solve comes out inexact. */
  private static final double FIRST_THRESHOLD = 1e-6;

  private static final double LAST_THRESHOLD = 1e-2;
  private static final double THRESHOLD_GROWTH = 100;

  /** A column of the scaled matrix with no larger entry counts as zero. */
  private static final double ZERO = 1e-20;

  /** The error of a solve, relative to the terms of the scaled system, at which refinement ends. */
  private static final double EXACT = 1e-12;

  /** The same error, above which a solve has failed. */
  private static final double USABLE = 1e-7;

  /** Terms beyond this multiple of the right side excuse no error: they show a singular matrix. */
  private static final double MOST_CANCELLATION = 1e4;

  private static final int MOST_REFINEMENTS = 5;

  private final SymmetricMatrix matrix;
  private final ArrayPool pool = new ArrayPool();
  private final double[] scale;
  private final int[] local;

  /** The columns of L, and the unknown of each, in the order of elimination. */
  private final PackedVectors columns = new PackedVectors();

  private final int[] unknown;

  /** The inverse of D: its diagonal, and the entry that joins a pivot to the next. */
  private final double[] inverse;

  private final double[] coupling;

  private double[] shifts = {};
  private double threshold = FIRST_THRESHOLD;
  private int negatives;
  private long work;

  public IndefiniteFactor(SymmetricMatrix matrix) {
    this.matrix = matrix;
    scale = new double[matrix.order];
    local = new int[matrix.order];
    unknown = new int[matrix.order];
    inverse = new double[matrix.order];
    coupling = new double[matrix.order];
  }

  /** Factorises the matrix as it is now, and keeps the array. Returns false if it is singular. */
  public boolean factor(double[] diagonalShifts, Budget budget) {
    shifts = diagonalShifts;
    matrix.equilibrate(shifts, scale);
    columns.clear();
    negatives = 0;
    AssemblyTree tree = matrix.tree();
    Front[] fronts = new Front[tree.nodes];
    for (int s = 0; s < tree.nodes; s++) {
      Front front = Front.of(tree, s, fronts, true, pool, local);
      load(front, tree.start[s + 1] - tree.start[s]);
      eliminate(front, budget);
      front.releasePivots();
    }
    return columns.size() == matrix.order;
  }

  /** Returns the number of negative eigenvalues. */
  public int negatives() {
    return negatives;
  }

  /** Returns the multiply-adds of all factorisations so far. */
  public long work() {
    return work;
  }

  /** Makes later factorisations more stable and less sparse; returns false if that is used up. */
  public boolean raiseThreshold() {
    boolean may = threshold < LAST_THRESHOLD;
    threshold = Math.min(LAST_THRESHOLD, THRESHOLD_GROWTH * threshold);
    return may;
  }

  private void load(Front front, int pivots) {
    PackedVectors below = matrix.below;
    for (int k = front.border; k < front.border + pivots; k++) {
      int j = front.unknowns[k];
      double[] column = front.columns[k];
      column[k] += (matrix.diagonal[j] + shifts[j]) * scale[j] * scale[j];
      for (int at = below.start[j], end = below.start[j + 1]; at < end; at++) {
        int i = below.index[at];
        column[local[i]] += below.value[at] * scale[i] * scale[j];
      }
    }
  }

  /** Takes pivots until every unknown that is left has been refused since the last one. */
  private void eliminate(Front front, Budget budget) {
    int live = front.unknowns.length;
    int candidate = live - 1;
    for (int refused = 0; refused < live - front.border; ) {
      if (candidate < front.border || candidate >= live) {
        candidate = live - 1;
      }
      int taken = tryPivot(front, candidate--, live);
      refused = taken == 0 ? refused + 1 : 0;
      live -= taken;
      work += (long) taken * live * live / 2 + live;
      if (live > Front.PANEL) {
        budget.poll();
      }
    }
    front.border = live;
  }

  /** Eliminates an unknown, alone or with a partner, and returns how many went. */
  private int tryPivot(Front front, int k, int live) {
    double[][] a = front.columns;
    double largest = largestBeside(a, k, k, live);
    if (Math.abs(a[k][k]) > ZERO && Math.abs(a[k][k]) >= threshold * largest) {
      front.exchange(k, live - 1);
      takeSingle(front, live - 1);
      return 1;
    }
    int partner = -1;
    double joint = 0;
    for (int i = front.border; i < live; i++) {
      double size = Math.abs(i < k ? a[k][i] : a[i][k]);
      if (i != k && size > joint) {
        partner = i;
        joint = size;
      }
    }
    if (!(joint > ZERO) || !isStable(a, k, partner, joint, live)) {
      return 0;
    }
    front.exchange(Math.max(k, partner), live - 1);
    front.exchange(Math.min(k, partner), live - 2);
    takeDouble(front, live - 1);
    return 2;
  }

  private boolean isStable(double[][] a, int k, int partner, double joint, int live) {
    double determinant = Math.abs(a[k][k] * a[partner][partner] - joint * joint);
    double own = largestBeside(a, k, partner, live);
    double other = largestBeside(a, partner, k, live);
    // A determinant that is the difference of two near numbers has lost its digits.
    return determinant >= joint * joint / 2
        && threshold * (Math.abs(a[partner][partner]) * own + joint * other) <= determinant
        && threshold * (joint * own + Math.abs(a[k][k]) * other) <= determinant;
  }

  /** Returns the largest entry of column k, apart from its diagonal and one more row. */
  private static double largestBeside(double[][] a, int k, int skipped, int live) {
    double largest =
        skipped < k
            ? Math.max(Kernels.maxAbs(a[k], 0, skipped), Kernels.maxAbs(a[k], skipped + 1, k))
            : Kernels.maxAbs(a[k], 0, k);
    for (int i = k + 1; i < live; i++) {
      double size = Math.abs(a[i][k]);
      if (size > largest && i != skipped) {
        largest = size;
      }
    }
    return largest;
  }

  private void takeSingle(Front front, int k) {
    double[] pivot = front.columns[k];
    double reciprocal = 1 / pivot[k];
    negatives += reciprocal < 0 ? 1 : 0;
    takeColumn(front, k, reciprocal, 0, pivot, pivot, k);
  }

  private void takeDouble(Front front, int k) {
    double[] first = front.columns[k];
    double[] second = front.columns[k - 1];
    double determinant = first[k] * second[k - 1] - first[k - 1] * first[k - 1];
    if (determinant < 0) {
      negatives++;
    } else if (first[k] < 0) {
      negatives += 2;
    }
    double joint = -first[k - 1] / determinant;
    takeColumn(front, k, second[k - 1] / determinant, joint, first, second, k - 1);
    takeColumn(front, k - 1, first[k] / determinant, joint, second, first, k - 1);
    coupling[columns.size() - 1] = 0;
  }

  /** Stores a column of L, {@code a own + b other}, and subtracts its product with {@code own}. */
  private void takeColumn(
      Front front, int k, double a, double b, double[] own, double[] other, int rest) {
    unknown[columns.size()] = front.unknowns[k];
    inverse[columns.size()] = a;
    coupling[columns.size()] = b;
    for (int i = 0; i < rest; i++) {
      double multiplier = a * own[i] + b * other[i];
      if (multiplier != 0) {
        columns.add(front.unknowns[i], multiplier);
        Kernels.axpy(front.columns[i], -multiplier, own, 0, i + 1);
      }
    }
    columns.close();
  }

  /** Returns the solution after iterative refinement, or null if that leaves it inexact. */
  public double @Nullable [] solve(double[] rightSide) {
    double[] x = substitute(rightSide);
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      double[] rest = rightSide.clone();
      double[] sizes = new double[x.length];
      matrix.subtractTimes(shifts, x, rest, sizes);
      double terms = Math.min(scaledNorm(sizes), MOST_CANCELLATION * scaledNorm(rightSide));
      double error = scaledNorm(rest) / Math.max(Double.MIN_NORMAL, terms);
      if (error <= EXACT || !(error < previous / 2) || round == MOST_REFINEMENTS) {
        return error <= USABLE ? x : null;
      }
      previous = error;
      Kernels.axpy(x, 1, substitute(rest), 0, x.length);
    }
  }

  private double scaledNorm(double[] vector) {
    double norm = 0;
    for (int j = 0; j < vector.length; j++) {
      norm += Math.abs(vector[j]) * scale[j];
    }
    return norm;
  }

  private double[] substitute(double[] rightSide) {
    double[] x = Kernels.times(scale, rightSide);
    for (int k = 0; k < x.length; k++) {
      if (x[unknown[k]] != 0) {
        columns.addTo(x, -x[unknown[k]], k);
      }
    }
    double carried = 0;
    for (int k = 0; k < x.length; k++) {
      double own = x[unknown[k]];
      x[unknown[k]] =
          inverse[k] * own + (coupling[k] == 0 ? carried : coupling[k] * x[unknown[k + 1]]);
      carried = coupling[k] * own;
    }
    for (int k = x.length - 1; k >= 0; k--) {
      x[unknown[k]] -= columns.dot(k, x);
    }
    work += 2L * columns.entries();
    return Kernels.times(scale, x);
  }
}
