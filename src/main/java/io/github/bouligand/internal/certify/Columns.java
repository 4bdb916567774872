package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.arithmetic.CompensatedSum;
import io.github.bouligand.model.SparseMatrix;

/** What the checks do with one column of a matrix. */
final class Columns {
  private Columns() {}

  /** Adds {@code sign} times a column's inner product with a vector to a sum, and returns it. */
  static CompensatedSum dot(
      CompensatedSum sum, SparseMatrix matrix, int j, double sign, double[] vector) {
    for (int k = matrix.columnStart(j), end = matrix.columnStart(j + 1); k < end; k++) {
      double factor = vector[matrix.entryRow(k)];
      if (factor != 0) {
        sum.addProduct(sign * matrix.entryValue(k), factor);
      }
    }
    return sum;
  }

  /** Returns the product of a matrix with a vector, as one sum for each row. */
  static CompensatedSum[] combine(SparseMatrix matrix, double[] vector) {
    CompensatedSum[] sums = new CompensatedSum[matrix.rows()];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = new CompensatedSum();
    }
    for (int j = 0; j < vector.length; j++) {
      if (vector[j] != 0) {
        addTo(sums, matrix, j, vector[j]);
      }
    }
    return sums;
  }

  private static void addTo(CompensatedSum[] sums, SparseMatrix matrix, int j, double factor) {
    for (int k = matrix.columnStart(j), end = matrix.columnStart(j + 1); k < end; k++) {
      sums[matrix.entryRow(k)].addProduct(matrix.entryValue(k), factor);
    }
  }

  /** Copies a column into column j of another matrix, with its rows moved by an offset. */
  static void copy(SparseMatrix from, int column, int j, int offset, SparseMatrix.Builder entries) {
    for (int e = from.columnStart(column), end = from.columnStart(column + 1); e < end; e++) {
      entries.add(offset + from.entryRow(e), j, from.entryValue(e));
    }
  }
}
