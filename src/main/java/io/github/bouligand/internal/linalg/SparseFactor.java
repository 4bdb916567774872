package io.github.bouligand.internal.linalg;

import io.github.bouligand.model.SparseMatrix;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A multifrontal factorisation {@code E A E + diag(shift) = L D U} with pivots on the diagonal, for
 * a diagonal scaling {@code E}. That is stable for a semidefinite matrix, and exists for one that
 * is quasi-definite or whose symmetric part is positive definite. For a symmetric matrix {@code U =
 * L'} is not stored. Immutable once built.
 */
public final class SparseFactor {
  /** An entry of a scaled null vector that is this small, beside its leading 1, is noise. */
  private static final double NULL_NOISE = 1e-12;

  private final AssemblyTree tree;
  final Front[] fronts;
  private final double[] scale;
  private final ArrayPool pool;

  /** The matrix, if it was found semidefinite as it is. */
  private @Nullable SparseMatrix semidefinite;

  private SparseFactor(AssemblyTree tree, double[] scale, ArrayPool pool) {
    this.pool = pool;
    this.tree = tree;
    this.scale = scale;
    fronts = new Front[tree.nodes];
  }

  /**
   * Factorises a symmetric matrix that should be positive semidefinite, scaled to a unit diagonal.
   *
   * @param sign 1, or -1 to factorise the negated matrix
   * @param shift what to add to the scaled diagonal
   * @param zero the size up to which a scaled pivot and its column are dropped
   * @return null if the matrix is not semidefinite, or if stopped
   */
  public static @Nullable SparseFactor ofSemidefinite(
      SparseMatrix matrix, double sign, double shift, double zero, BooleanSupplier stop) {
    int n = matrix.columns();
    double[] scale = new double[n];
    double[] shifts = new double[n];
    for (int j = 0; j < n; j++) {
      boolean empty = matrix.columnStart(j) == matrix.columnStart(j + 1);
      double diagonal = empty ? 1 : sign * matrix.get(j, j);
      if (!(diagonal > 0)) {
        return null;
      }
      scale[j] = 1 / Math.sqrt(diagonal);
      shifts[j] = shift;
    }
    AssemblyTree tree = AssemblyTree.of(matrix, stop);
    if (tree == null) {
      return null;
    }
    SparseFactor factor = new SparseFactor(tree, scale, new ArrayPool());
    int[] local = new int[n];
    for (int s = 0; s < tree.nodes; s++) {
      if (!factor.assemble(s, matrix, null, sign, shifts, local).eliminate(true, zero, stop)) {
        return null;
      }
    }
    factor.pool.clear();
    factor.semidefinite = sign > 0 && shift <= 0 ? matrix : null;
    return factor;
  }

  /** Returns whether this shows a matrix semidefinite, but for scaled entries up to some size. */
  public boolean showsSemidefinite(SparseMatrix matrix, double negligible) {
    for (Front front : fronts) {
      if (front.dropped > negligible) {
        return false;
      }
    }
    return matrix.equals(semidefinite);
  }

  /**
   * Factorises {@code matrix + diag(shifts)} in the order of a tree that covers its pattern.
   *
   * @param transpose the transpose, or null if the matrix is symmetric
   * @return null if a pivot is zero or not finite, or if stopped
   */
  public static @Nullable SparseFactor of(
      AssemblyTree tree,
      SparseMatrix matrix,
      @Nullable SparseMatrix transpose,
      double[] shifts,
      BooleanSupplier stop) {
    double[] scale = Kernels.filled(shifts.length, 1);
    SparseFactor factor = new SparseFactor(tree, scale, new ArrayPool());
    int[] local = new int[shifts.length];
    for (int s = 0; s < tree.nodes; s++) {
      if (!factor.assemble(s, matrix, transpose, 1, shifts, local).eliminate(false, 0, stop)) {
        return null;
      }
    }
    factor.pool.clear();
    return factor;
  }

  /**
   * Factorises a symmetric {@code matrix + diag(shifts)} that is quasi-definite: each pivot has the
   * sign of its shift, and at least its size. One that rounding has left short of that is replaced,
   * so a solve needs refinement. Returns false if a pivot is not finite, or if stopped.
   */
  static boolean packQuasiDefinite(
      AssemblyTree tree,
      SparseMatrix matrix,
      double[] shifts,
      PackedFactor packed,
      BooleanSupplier stop) {
    SparseFactor factor = new SparseFactor(tree, Kernels.filled(shifts.length, 1), packed.pool);
    packed.clear();
    int[] local = new int[shifts.length];
    for (int s = 0; s < tree.nodes; s++) {
      Front front = factor.assemble(s, matrix, null, 1, shifts, local);
      front.floors = shifts;
      if (!front.eliminate(false, 0, stop)) {
        return false;
      }
      packed.append(front);
      front.releasePivots();
    }
    return true;
  }

  private Front assemble(
      int s,
      SparseMatrix matrix,
      @Nullable SparseMatrix transpose,
      double sign,
      double[] shifts,
      int[] local) {
    Front front = Front.of(tree, s, fronts, transpose == null, pool, local);
    for (int k = front.border; k < front.border + tree.start[s + 1] - tree.start[s]; k++) {
      int j = front.unknowns[k];
      load(matrix, j, sign, local, front.columns[k]);
      if (transpose != null) {
        load(transpose, j, sign, local, front.rows[k]);
      }
      front.columns[k][k] += shifts[j];
    }
    return front;
  }

  private void load(SparseMatrix matrix, int j, double sign, int[] local, double[] line) {
    int[] position = tree.position;
    double factor = sign * scale[j];
    for (int k = matrix.columnStart(j), end = matrix.columnStart(j + 1); k < end; k++) {
      int i = matrix.entryRow(k);
      if (position[i] >= position[j]) {
        line[local[i]] += matrix.entryValue(k) * factor * scale[i];
      }
    }
  }

  /**
   * Returns a matrix R such that {@code R R'} is the semidefinite matrix that was factorised, with
   * its shift, up to rounding.
   */
  public SparseMatrix root() {
    SparseMatrix.Builder entries = SparseMatrix.builder(scale.length);
    for (Front front : fronts) {
      for (int k = front.border; k < front.unknowns.length; k++) {
        double[] column = front.columns[k];
        double inverseRoot = Math.sqrt(column[k]);
        for (int a = 0; a <= k && inverseRoot > 0; a++) {
          int i = front.unknowns[a];
          double entry = a == k ? 1 / inverseRoot : column[a] * inverseRoot;
          entries.add(i, front.unknowns[k], entry / scale[i]);
        }
      }
    }
    return entries.build(scale.length, scale.length);
  }

  /** Returns a solution of the factorised system; the unknown of a dropped pivot is zero. */
  public double[] solve(double[] rightSide) {
    double[] x = Kernels.times(scale, rightSide);
    double[] work = new double[x.length];
    for (Front front : fronts) {
      front.solveForward(x, work);
    }
    for (int s = fronts.length - 1; s >= 0; s--) {
      fronts[s].solveBackward(x, work);
    }
    for (int j = 0; j < x.length; j++) {
      x[j] *= scale[j];
    }
    return x;
  }

  /**
   * Returns a basis of the null space as a square matrix. Column {@code j} is empty unless the
   * pivot of unknown {@code j} was dropped; then it has 1 in row {@code j} and no entry in the row
   * of any other dropped pivot.
   *
   * @param checkpoint runs before each vector, and may throw to end the work
   */
  public SparseMatrix nullSpace(Runnable checkpoint) {
    NullVector vector = new NullVector();
    SparseMatrix.Builder basis = SparseMatrix.builder(scale.length);
    for (int s = 0; s < fronts.length; s++) {
      Front front = fronts[s];
      for (int k = front.border; k < front.unknowns.length; k++) {
        if (front.columns[k][k] == 0) {
          checkpoint.run();
          vector.solve(s, front.unknowns[k], basis);
        }
      }
    }
    return basis.build(scale.length, scale.length);
  }

  /** Solves {@code L'x = e_j}, visiting only the fronts that a nonzero reaches. */
  private final class NullVector {
    private final double[] x = new double[scale.length];
    private final int[] support = new int[scale.length];
    private final int[] active = new int[scale.length];
    private final int[] pending = new int[fronts.length];
    private int count;

    void solve(int node, int j, SparseMatrix.Builder basis) {
      x[j] = 1;
      support[0] = j;
      count = 1;
      pending[0] = node;
      for (int waiting = 1; waiting > 0; ) {
        int s = pending[--waiting];
        if (substitute(fronts[s])) {
          for (int child = tree.firstChild[s]; child >= 0; child = tree.nextSibling[child]) {
            pending[waiting++] = child;
          }
        }
      }
      for (int k = 0; k < count; k++) {
        int i = support[k];
        basis.add(i, j, x[i] * scale[i] / scale[j]);
        x[i] = 0;
      }
    }

    private boolean substitute(Front front) {
      int nonzeros = 0;
      for (int k = 0; k < front.unknowns.length; k++) {
        int i = front.unknowns[k];
        if (k >= front.border && nonzeros > 0) {
          double[] column = front.columns[k];
          double sum = 0;
          for (int a = 0; a < nonzeros; a++) {
            sum -= column[active[a]] * x[front.unknowns[active[a]]];
          }
          if (Math.abs(sum * column[k]) > NULL_NOISE) {
            x[i] = sum * column[k];
            support[count++] = i;
          }
        }
        if (x[i] != 0) {
          active[nonzeros++] = k;
        }
      }
      return nonzeros > 0;
    }
  }
}
