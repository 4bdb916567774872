package io.github.bouligand.internal.linalg;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A sparse symmetric matrix whose values change from one factorisation to the next. Its pattern is
 * the union of all that it has held, and is analysed again only when it grows.
 */
public final class SymmetricMatrix {
  /** More passes balance the entries better, and each costs as much as a product with a vector. */
  private static final int SCALING_PASSES = 2;

  final int order;
  final double[] diagonal;

  /** For each unknown, its entries in the rows that are eliminated after it, by increasing row. */
  PackedVectors below;

  private @Nullable AssemblyTree tree;

  public SymmetricMatrix(int order) {
    this.order = order;
    diagonal = new double[order];
    below = new PackedVectors(new int[order + 1], new int[0], new double[0]);
  }

  /** Becomes the sum of some entries. One off the diagonal stands for its mirror image too. */
  public void load(Triplets entries, Budget budget) {
    if (tree == null || !fill(entries)) {
      analyse(entries, budget);
      fill(entries);
    }
  }

  AssemblyTree tree() {
    return Objects.requireNonNull(tree);
  }

  private boolean fill(Triplets entries) {
    int[] position = tree().position;
    Arrays.fill(diagonal, 0);
    Arrays.fill(below.value, 0);
    for (int k = 0; k < entries.size(); k++) {
      int i = entries.row(k);
      int j = entries.column(k);
      if (i == j) {
        diagonal[i] += entries.value(k);
        continue;
      }
      int early = position[i] < position[j] ? i : j;
      int at =
          Arrays.binarySearch(
              below.index, below.start[early], below.start[early + 1], i + j - early);
      if (at < 0) {
        return false;
      }
      below.value[at] += entries.value(k);
    }
    return true;
  }

  private void analyse(Triplets entries, Budget budget) {
    SparseMatrix.Builder union = SparseMatrix.builder(2 * (entries.size() + below.entries()));
    for (int j = 0; j < order; j++) {
      for (int k = below.start[j]; k < below.start[j + 1]; k++) {
        union.add(below.index[k], j, 1).add(j, below.index[k], 1);
      }
    }
    for (int k = 0; k < entries.size(); k++) {
      union.add(entries.row(k), entries.column(k), 1).add(entries.column(k), entries.row(k), 1);
    }
    SparseMatrix pattern = union.build(order, order);
    tree = AssemblyTree.of(pattern, budget);
    budget.poll();
    int[] position = tree().position;
    below = new PackedVectors();
    for (int j = 0; j < order; j++) {
      for (int k = pattern.columnStart(j); k < pattern.columnStart(j + 1); k++) {
        if (position[pattern.entryRow(k)] > position[j]) {
          below.add(pattern.entryRow(k), 0);
        }
      }
      below.close();
    }
  }

  /**
   * Subtracts {@code (A + diag(shifts)) x} from a vector, and adds the sizes of its terms to
   * another.
   */
  void subtractTimes(double[] shifts, double[] x, double[] rest, double[] sizes) {
    int[] index = below.index;
    double[] value = below.value;
    for (int j = 0; j < order; j++) {
      double sum = (diagonal[j] + shifts[j]) * x[j];
      double size = Math.abs(sum);
      for (int k = below.start[j], end = below.start[j + 1]; k < end; k++) {
        double along = value[k] * x[index[k]];
        double across = value[k] * x[j];
        sum += along;
        size += Math.abs(along);
        rest[index[k]] -= across;
        sizes[index[k]] += Math.abs(across);
      }
      rest[j] -= sum;
      sizes[j] += size;
    }
  }

  /**
   * Improves a diagonal scaling {@code E}, towards one for which the largest entry in each row of
   * {@code E (A + diag(shifts)) E} is 1 (Ruiz, "A scaling algorithm to equilibrate both rows and
   * columns norms in matrices", 2001).
   */
  void equilibrate(double[] shifts, double[] scale) {
    double[] largest = new double[order];
    for (int j = 0; j < order; j++) {
      scale[j] = 1 / Math.sqrt(Math.max(1, Math.abs(diagonal[j] + shifts[j])));
    }
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
      findLargest(shifts, scale, largest);
      for (int j = 0; j < order; j++) {
        scale[j] /= largest[j] > 0 ? Math.sqrt(largest[j]) : 1;
      }
    }
  }

  private void findLargest(double[] shifts, double[] scale, double[] largest) {
    int[] index = below.index;
    double[] value = below.value;
    Arrays.fill(largest, 0);
    for (int j = 0; j < order; j++) {
      double own = Math.max(largest[j], Math.abs(diagonal[j] + shifts[j]) * scale[j] * scale[j]);
      for (int k = below.start[j], end = below.start[j + 1]; k < end; k++) {
        double size = Math.abs(value[k]) * scale[j] * scale[index[k]];
        if (size > own) {
          own = size;
        }
        if (size > largest[index[k]]) {
          largest[index[k]] = size;
        }
      }
      largest[j] = own;
    }
  }
}
