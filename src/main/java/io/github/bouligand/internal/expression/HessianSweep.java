package io.github.bouligand.internal.expression;

import java.util.Arrays;

/**
 * The second derivatives of a {@link Tape} by its steps, during one reverse sweep. When the sweep
 * passes a step {@code s = f(a, b)}, the chain rule moves each derivative by {@code s} to {@code a}
 * and {@code b}. In the end only those by the arguments are left, and the work has followed the
 * nonzeros.
 *
 * <p>See Gower and Mello, "A new framework for the computation of Hessians" (2012), who call it
 * edge pushing. A step of -1 is a constant, by which nothing is differentiated.
 */
final class HessianSweep {
  /** Each entry is in the list of the later of its two steps. Entry 0 ends a list. */
  private final int[] head;

  private int[] next;
  private int[] other;
  private double[] value;
  private int entries = 1;

  /** For each step, the entry of the list being merged that holds it. */
  private final int[] seen;

  HessianSweep(int steps) {
    head = new int[steps];
    seen = new int[steps];
    next = new int[steps + 1];
    other = new int[steps + 1];
    value = new double[steps + 1];
  }

  /** Adds to the derivative by two steps, which is symmetric in them. */
  void add(int i, int j, double amount) {
    if (amount == 0 || i < 0 || j < 0) {
      return;
    }
    if (entries == next.length) {
      next = Arrays.copyOf(next, 2 * entries);
      other = Arrays.copyOf(other, 2 * entries);
      value = Arrays.copyOf(value, 2 * entries);
    }
    int later = Math.max(i, j);
    next[entries] = head[later];
    other[entries] = Math.min(i, j);
    value[entries] = amount;
    head[later] = entries++;
  }

  /** Adds a term and its mirror image, which fall together if the steps are the same. */
  void addBothWays(int i, int j, double amount) {
    add(i, j, i == j ? 2 * amount : amount);
  }

  /** Moves the derivatives by a step to its operands, given its slopes by those. */
  void push(int s, int a, double byA, int b, double byB) {
    merge(s);
    for (int e = head[s]; e > 0; e = next[e]) {
      if (other[e] == s) {
        add(a, a, byA * byA * value[e]);
        addBothWays(a, b, byA * byB * value[e]);
        add(b, b, byB * byB * value[e]);
      } else {
        addBothWays(a, other[e], byA * value[e]);
        addBothWays(b, other[e], byB * value[e]);
      }
    }
  }

  /** Reports the derivatives by an argument and each argument up to it. */
  void report(int j, Tape.Entries sink) {
    merge(j);
    for (int e = head[j]; e > 0; e = next[e]) {
      sink.add(j, other[e], value[e]);
    }
  }

  private void merge(int s) {
    for (int e = head[s], last = 0; e > 0; e = next[e]) {
      if (seen[other[e]] > 0) {
        value[seen[other[e]]] += value[e];
        next[last] = next[e];
      } else {
        seen[other[e]] = e;
        last = e;
      }
    }
    for (int e = head[s]; e > 0; e = next[e]) {
      seen[other[e]] = 0;
    }
  }
}
