package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.Kernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The multipliers {@code z} of the limits of a {@link StandardForm}. On the central path each one
 * times the distance from its limit equals the barrier parameter {@code mu}.
 */
final class BoundDuals {
  /** A multiplier stays within this factor of its value on the central path. */
  private static final double SPREAD = 1e10;

  /** For each finite limit: its unknown, 1 if it is a lower one and otherwise -1, and its value. */
  private final int[] unknown;

  private final double[] sign;
  private final double[] limit;
  private final double[] damping;
  private final int size;
  final double[] z;

  BoundDuals(StandardForm form) {
    size = form.size;
    int[] finite =
        IntStream.range(0, 2 * size)
            .filter(
                k ->
                    !form.isFixed(k / 2)
                        && Double.isFinite((k % 2 == 0 ? form.lower : form.upper)[k / 2]))
            .toArray();
    unknown = new int[finite.length];
    sign = new double[finite.length];
    limit = new double[finite.length];
    damping = new double[finite.length];
    z = Kernels.filled(finite.length, 1);
    for (int b = 0; b < finite.length; b++) {
      int k = finite[b] / 2;
      unknown[b] = k;
      sign[b] = finite[b] % 2 == 0 ? 1 : -1;
      limit[b] = sign[b] > 0 ? form.lower[k] : form.upper[k];
      damping[b] = Double.isFinite(form.upper[k] - form.lower[k]) ? 0 : Iterate.DAMPING;
    }
  }

  private double distance(int b, double[] unknowns) {
    return sign[b] * (unknowns[unknown[b]] - limit[b]);
  }

  /** Puts each multiplier on the central path, but not above a ceiling. */
  void centre(double[] unknowns, double mu, double ceiling) {
    Arrays.setAll(z, b -> Math.min(ceiling, mu / distance(b, unknowns)));
  }

  /** Returns the curvature of the barrier, for each unknown. */
  double[] weights(double[] unknowns) {
    double[] weights = new double[size];
    for (int b = 0; b < z.length; b++) {
      weights[unknown[b]] += z[b] / distance(b, unknowns);
    }
    return weights;
  }

  /** Returns a gradient plus that of the barrier. */
  double[] withBarrier(double[] gradient, double[] unknowns, double mu) {
    double[] sum = gradient.clone();
    for (int b = 0; b < z.length; b++) {
      sum[unknown[b]] -= sign[b] * mu * (1 / distance(b, unknowns) - damping[b]);
    }
    return sum;
  }

  /** Returns a gradient less the multipliers. */
  double[] withDuals(double[] gradient, double mu) {
    double[] sum = gradient.clone();
    for (int b = 0; b < z.length; b++) {
      sum[unknown[b]] -= sign[b] * (z[b] - mu * damping[b]);
    }
    return sum;
  }

  /** Returns the largest difference between mu and a multiplier times its distance. */
  double offCentre(double[] unknowns, double mu) {
    double largest = 0;
    for (int b = 0; b < z.length; b++) {
      largest = Math.max(largest, Math.abs(z[b] * distance(b, unknowns) - mu));
    }
    return largest;
  }

  /**
   * Returns the longest multiple of a step, up to 1, that covers at most a share of each distance.
   */
  double reach(double[] unknowns, double[] step, double share) {
    double length = 1;
    for (int b = 0; b < z.length; b++) {
      double approach = -sign[b] * step[unknown[b]];
      double room = share * distance(b, unknowns);
      if (length * approach > room) {
        length = room / approach;
      }
    }
    return length;
  }

  /** Takes the multipliers' own part of a Newton step from one point, which has led to another. */
  void advance(double[] from, double[] step, double[] to, double mu, double share) {
    double[] change = new double[z.length];
    double length = 1;
    for (int b = 0; b < z.length; b++) {
      change[b] = (mu - z[b] * sign[b] * step[unknown[b]]) / distance(b, from) - z[b];
      if (-length * change[b] > share * z[b]) {
        length = -share * z[b] / change[b];
      }
    }
    for (int b = 0; b < z.length; b++) {
      double central = mu / distance(b, to);
      z[b] = Math.max(central / SPREAD, Math.min(central * SPREAD, z[b] + length * change[b]));
    }
  }
}
