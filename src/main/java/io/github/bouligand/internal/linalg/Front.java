package io.github.bouligand.internal.linalg;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A dense block of a multifrontal factorisation.
 *
 * <p>Pivots are taken from the last index down to {@code border}, and only entries {@code j <= i}
 * are stored: {@code columns[i][j] = A[j][i]} and {@code rows[i][j] = A[i][j]}, one and the same
 * array for a symmetric matrix. Every update is then a loop from zero over whole arrays, which the
 * JIT vectorises. An eliminated pivot leaves its column and row in place, with its reciprocal on
 * the diagonal, or zero there if it was dropped. What is left of the border is the parent's update.
 */
final class Front {
  /** Pivots that are applied together, so that each array is read from memory once for all. */
  static final int PANEL = 32;

  /** A semidefinite pivot gives way to one that is this many times larger. */
  private static final double BETTER_PIVOT = 16;

  /** A pivot is put off if an entry of its column is this many times larger. */
  private static final double GROWTH = 10;

  /** A pivot below this share of its floor is all rounding, and is replaced by a larger one. */
  private static final double LOST_PIVOT = 0.5;

  /** How much larger: the unknown is damped, which costs accuracy but prevents growth. */
  private static final double LOST_PIVOT_GROWTH = 100;

  private static final double[] RELEASED = {};

  final int[] unknowns;

  /** How many unknowns are left to the parent; it grows if pivots are put off. */
  int border;

  /** The largest entry in the column of a pivot that was dropped. */
  double dropped;

  /** For a quasi-definite matrix, by unknown, the sign and the least size of its pivot. */
  double @Nullable [] floors;

  final double[][] columns;
  final double[][] rows;
  private final ArrayPool pool;

  private Front(int[] unknowns, int border, boolean symmetric, ArrayPool pool) {
    this.pool = pool;
    this.unknowns = unknowns;
    this.border = border;
    columns = triangle(unknowns.length);
    rows = symmetric ? columns : triangle(unknowns.length);
  }

  /**
   * Returns the front of a node with the updates of its children, and notes it among the fronts.
   * Its unknowns are the border, the node's own pivots, and those that the children put off.
   *
   * @param local receives the index here of each of these unknowns
   */
  static Front of(
      AssemblyTree tree, int s, Front[] fronts, boolean symmetric, ArrayPool pool, int[] local) {
    int[] unknowns = tree.unknowns(s);
    for (int child = tree.firstChild[s]; child >= 0; child = tree.nextSibling[child]) {
      int planned = tree.border[child].length;
      int count = fronts[child].border - planned;
      if (count > 0) {
        unknowns = Arrays.copyOf(unknowns, unknowns.length + count);
        System.arraycopy(fronts[child].unknowns, planned, unknowns, unknowns.length - count, count);
      }
    }
    Front front = new Front(unknowns, tree.border[s].length, symmetric, pool);
    for (int i = 0; i < unknowns.length; i++) {
      local[unknowns[i]] = i;
    }
    for (int child = tree.firstChild[s]; child >= 0; child = tree.nextSibling[child]) {
      front.takeUpdate(fronts[child], local);
    }
    fronts[s] = front;
    return front;
  }

  private double[][] triangle(int order) {
    double[][] triangle = new double[order][];
    for (int i = 0; i < order; i++) {
      triangle[i] = pool.take(i + 1);
    }
    return triangle;
  }

  private boolean isSymmetric() {
    return rows == columns;
  }

  /** Adds a child's update and releases it; {@code local} maps an unknown to its index here. */
  private void takeUpdate(Front child, int[] local) {
    int[] target = new int[child.border];
    for (int i = 0; i < target.length; i++) {
      target[i] = local[child.unknowns[i]];
      scatter(child.columns[i], target, columns[target[i]]);
      if (!isSymmetric()) {
        scatter(child.rows[i], target, rows[target[i]]);
      }
      pool.give(child.columns[i]);
      child.columns[i] = RELEASED;
      child.rows[i] = RELEASED;
    }
  }

  private static void scatter(double[] values, int[] target, double[] sum) {
    for (int j = 0; j < values.length; j++) {
      sum[target[j]] += values[j];
    }
  }

  /**
   * Eliminates the pivots. Returns false if stopped or if a pivot is not acceptable.
   *
   * @param semidefinite whether pivots must be positive, and may be reordered to keep them large
   * @param zero the size up to which a pivot whose whole column is as small is dropped. If it is
   *     positive, unstable pivots are left to the parent, so that the rank comes out right.
   */
  boolean eliminate(boolean semidefinite, double zero, BooleanSupplier stop) {
    double[] diagonal = new double[semidefinite ? unknowns.length : 0];
    for (int high = unknowns.length; high > border; high -= PANEL) {
      if (high > PANEL && stop.getAsBoolean()) {
        return false;
      }
      int low = Math.max(border, high - PANEL);
      for (int i = border; semidefinite && i < high; i++) {
        diagonal[i] = columns[i][i];
      }
      for (int k = high - 1; k >= low; k--) {
        if (semidefinite) {
          choosePivot(k, diagonal);
        }
        update(k, k + 1, high);
        if (zero > 0 && border > 0 && isUnstable(columns[k], zero)) {
          for (int i = 0; i < k; i++) {
            update(i, k + 1, high);
          }
          border = k + 1;
          return true;
        }
        if (!invertPivot(k, semidefinite, zero)) {
          return false;
        }
        if (semidefinite) {
          lowerDiagonal(k, diagonal);
        }
      }
      for (int i = 0; i < low; i++) {
        update(i, low, high);
      }
    }
    return true;
  }

  private void choosePivot(int k, double[] diagonal) {
    int best = k;
    for (int i = border; i < k; i++) {
      best = diagonal[i] > diagonal[best] ? i : best;
    }
    if (best != k && diagonal[best] > BETTER_PIVOT * diagonal[k]) {
      exchange(best, k);
      diagonal[best] = diagonal[k];
    }
  }

  /** Exchanges unknowns {@code i <= k} of a symmetric front. */
  void exchange(int i, int k) {
    if (i == k) {
      return;
    }
    for (int j = 0; j < unknowns.length; j++) {
      if (j != i && j != k) {
        swap(columns[Math.max(i, j)], Math.min(i, j), columns[Math.max(k, j)], Math.min(k, j));
      }
    }
    swap(columns[i], i, columns[k], k);
    int unknown = unknowns[i];
    unknowns[i] = unknowns[k];
    unknowns[k] = unknown;
  }

  private static void swap(double[] first, int i, double[] second, int j) {
    double value = first[i];
    first[i] = second[j];
    second[j] = value;
  }

  private void lowerDiagonal(int k, double[] diagonal) {
    double[] column = columns[k];
    for (int i = border; i < k; i++) {
      diagonal[i] -= column[i] * column[i] * column[k];
    }
  }

  /** A small pivot would magnify rounding until a later zero pivot no longer looks like one. */
  private static boolean isUnstable(double[] column, double zero) {
    double pivot = column[column.length - 1];
    return pivot >= -zero && !isWithin(column, Math.max(zero, GROWTH * pivot));
  }

  private boolean invertPivot(int k, boolean semidefinite, double zero) {
    double[] column = columns[k];
    double pivot = column[k];
    if (floors != null && pivot / floors[unknowns[k]] < LOST_PIVOT) {
      pivot =
          Math.copySign(
              LOST_PIVOT_GROWTH * Math.max(Math.abs(pivot), Math.abs(floors[unknowns[k]])),
              floors[unknowns[k]]);
    }
    if (semidefinite && Math.abs(pivot) <= zero && isWithin(column, zero)) {
      dropped = Math.max(dropped, Kernels.maxAbs(column, 0, column.length));
      column[k] = 0;
      return true;
    }
    column[k] = 1 / pivot;
    rows[k][k] = 1 / pivot;
    return Double.isFinite(pivot) && Double.isFinite(column[k]) && (pivot > 0 || !semidefinite);
  }

  private static boolean isWithin(double[] values, double limit) {
    for (double value : values) {
      if (!(Math.abs(value) <= limit)) {
        return false;
      }
    }
    return true;
  }

  /** Applies the pivots {@code low} to {@code high - 1} to the column and row of index i. */
  private void update(int i, int low, int high) {
    update(columns, rows, i, low, high);
    if (!isSymmetric()) {
      update(rows, columns, i, low, high);
    }
  }

  private static void update(double[][] lines, double[][] across, int i, int low, int high) {
    int k = low;
    for (; k + 4 <= high; k += 4) {
      double a = -across[k][i] * across[k][k];
      double b = -across[k + 1][i] * across[k + 1][k + 1];
      double c = -across[k + 2][i] * across[k + 2][k + 2];
      double d = -across[k + 3][i] * across[k + 3][k + 3];
      if (a != 0 || b != 0 || c != 0 || d != 0) {
        Kernels.axpy4(
            lines[i], a, lines[k], b, lines[k + 1], c, lines[k + 2], d, lines[k + 3], 0, i + 1);
      }
    }
    for (; k < high; k++) {
      if (across[k][i] != 0) {
        Kernels.axpy(lines[i], -across[k][i] * across[k][k], lines[k], 0, i + 1);
      }
    }
  }

  /** Does this front's part of a solve with the lower factor. */
  void solveForward(double[] x, double[] work) {
    gather(x, work);
    for (int k = unknowns.length - 1; k >= border; k--) {
      Kernels.axpy(work, -work[k] * columns[k][k], columns[k], 0, k);
    }
    for (int i = 0; i < unknowns.length; i++) {
      x[unknowns[i]] = work[i];
    }
  }

  /** Does this front's part of a solve with the pivots and the upper factor. */
  void solveBackward(double[] x, double[] work) {
    gather(x, work);
    for (int k = border; k < unknowns.length; k++) {
      work[k] = (work[k] - Kernels.dot(rows[k], work, 0, k)) * rows[k][k];
      x[unknowns[k]] = work[k];
    }
  }

  private void gather(double[] x, double[] work) {
    for (int i = 0; i < unknowns.length; i++) {
      work[i] = x[unknowns[i]];
    }
  }

  /** Frees the columns of the pivots of a symmetric front, once they have been copied. */
  void releasePivots() {
    for (int k = border; k < columns.length; k++) {
      pool.give(columns[k]);
      columns[k] = RELEASED;
    }
  }
}
