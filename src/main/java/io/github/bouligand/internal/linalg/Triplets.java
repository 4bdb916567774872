package io.github.bouligand.internal.linalg;

import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;

/** A reusable list of the entries of a matrix. Entries may repeat, and then count as their sum. */
public final class Triplets {
  private int[] row = new int[16];
  private int[] column = new int[16];
  private double[] value = new double[16];
  private int size;

  public void clear() {
    size = 0;
  }

  /** Adds an entry. A zero is kept, since it tells where the matrix may have entries later. */
  public void add(int i, int j, double entry) {
    if (size == value.length) {
      row = Arrays.copyOf(row, 2 * size);
      column = Arrays.copyOf(column, 2 * size);
      value = Arrays.copyOf(value, 2 * size);
    }
    row[size] = i;
    column[size] = j;
    value[size++] = entry;
  }

  /** Adds all entries of a matrix. */
  public void add(SparseMatrix matrix) {
    for (int j = 0; j < matrix.columns(); j++) {
      for (int k = matrix.columnStart(j), end = matrix.columnStart(j + 1); k < end; k++) {
        add(matrix.entryRow(k), j, matrix.entryValue(k));
      }
    }
  }

  public int size() {
    return size;
  }

  public int row(int entry) {
    return row[entry];
  }

  public int column(int entry) {
    return column[entry];
  }

  public double value(int entry) {
    return value[entry];
  }

  /** Multiplies each row by its factor, and returns whether all entries are then finite. */
  public boolean scaleRows(double[] factors) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      value[k] *= factors[row[k]];
      sum += Math.abs(value[k]);
    }
    return Double.isFinite(sum);
  }

  /** Adds {@code A' y} to a vector. */
  public void addTransposeTimes(double[] y, double[] sum) {
    for (int k = 0; k < size; k++) {
      sum[column[k]] += value[k] * y[row[k]];
    }
  }

  /** Adds {@code |A|' |y|} to a vector. */
  public void addTransposeSizes(double[] y, double[] sum) {
    for (int k = 0; k < size; k++) {
      sum[column[k]] += Math.abs(value[k] * y[row[k]]);
    }
  }

  public void setValue(int entry, double entryValue) {
    value[entry] = entryValue;
  }
}
