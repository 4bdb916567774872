package io.github.bouligand.internal.linalg;

import java.util.Arrays;

/**
 * A reusable list of sparse vectors, laid end to end. Vector {@code v} is the entries {@code
 * start[v]} to {@code start[v + 1] - 1}. The arrays only ever grow, so steady use allocates
 * nothing.
 */
public final class PackedVectors {
  int[] start = new int[17];
  int[] index = new int[16];
  double[] value = new double[16];
  private int vectors;
  private int entries;

  public PackedVectors() {}

  /** Wraps arrays without copying them. */
  public PackedVectors(int[] start, int[] index, double[] value) {
    this.start = start;
    this.index = index;
    this.value = value;
    vectors = start.length - 1;
    entries = start[vectors];
  }

  public void clear() {
    vectors = 0;
    entries = 0;
  }

  /** Adds an entry to the vector under construction. */
  public void add(int i, double entry) {
    if (entries == index.length) {
      reserve(2 * entries + 1);
    }
    index[entries] = i;
    value[entries++] = entry;
  }

  private void reserve(int capacity) {
    if (capacity > index.length) {
      index = Arrays.copyOf(index, capacity);
      value = Arrays.copyOf(value, capacity);
    }
  }

  /** Ends the vector under construction. */
  public void close() {
    if (vectors + 2 > start.length) {
      start = Arrays.copyOf(start, 2 * start.length);
    }
    start[++vectors] = entries;
  }

  public int size() {
    return vectors;
  }

  public int entries() {
    return entries;
  }

  /** Returns the number of a vector's first entry. */
  public int start(int v) {
    return start[v];
  }

  public int length(int v) {
    return start[v + 1] - start[v];
  }

  public int index(int entry) {
    return index[entry];
  }

  public double value(int entry) {
    return value[entry];
  }

  /** Adds {@code a} times vector {@code v} to {@code y}. */
  public void addTo(double[] y, double a, int v) {
    Kernels.scatter(y, a, index, value, start[v], start[v + 1]);
  }

  public double dot(int v, double[] y) {
    return Kernels.gather(y, index, value, start[v], start[v + 1]);
  }

  /** Renames each index {@code i} to {@code names[i]}, and drops those renamed to a negative. */
  void rename(int[] names) {
    int kept = 0;
    for (int v = 0, k = 0; v < vectors; v++) {
      for (int end = start[v + 1]; k < end; k++) {
        if (names[index[k]] >= 0) {
          index[kept] = names[index[k]];
          value[kept++] = value[k];
        }
      }
      start[v + 1] = kept;
    }
    entries = kept;
  }

  /** Becomes the transpose of {@code source}, whose indices are below {@code count}. */
  public void transposeOf(PackedVectors source, int count) {
    if (start.length < count + 2) {
      start = new int[count + 2];
    }
    if (source.entries > index.length) {
      reserve(Math.max(source.entries, 2 * index.length));
    }
    Arrays.fill(start, 0, count + 2, 0);
    for (int k = 0; k < source.entries; k++) {
      start[source.index[k] + 2]++;
    }
    for (int v = 2; v < count + 2; v++) {
      start[v] += start[v - 1];
    }
    for (int v = 0; v < source.vectors; v++) {
      for (int k = source.start[v]; k < source.start[v + 1]; k++) {
        int at = start[source.index[k] + 1]++;
        index[at] = v;
        value[at] = source.value[k];
      }
    }
    vectors = count;
    entries = source.entries;
  }

  public void copyFrom(PackedVectors source) {
    reserve(source.entries);
    if (start.length < source.start.length) {
      start = new int[source.start.length];
    }
    vectors = source.vectors;
    entries = source.entries;
    System.arraycopy(source.start, 0, start, 0, vectors + 1);
    System.arraycopy(source.index, 0, index, 0, entries);
    System.arraycopy(source.value, 0, value, 0, entries);
  }

  /** Returns whether two vectors list the same entries in the same order. */
  public boolean areEqual(int a, int b) {
    return Arrays.equals(index, start[a], start[a + 1], index, start[b], start[b + 1])
        && Arrays.equals(value, start[a], start[a + 1], value, start[b], start[b + 1]);
  }
}
