package io.github.bouligand.internal.expression;

import java.util.Arrays;

/** A growing list of weighted indices: variables, or nodes of a graph. An index may repeat. */
public final class Terms {
  private int[] index = new int[4];
  private double[] weight = new double[4];
  private int size;

  public void add(int item, double factor) {
    if (size == index.length) {
      index = Arrays.copyOf(index, size + size / 2);
      weight = Arrays.copyOf(weight, index.length);
    }
    index[size] = item;
    weight[size++] = factor;
  }

  public int size() {
    return size;
  }

  public int index(int term) {
    return index[term];
  }

  public double weight(int term) {
    return weight[term];
  }
}
