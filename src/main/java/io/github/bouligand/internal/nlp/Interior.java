package io.github.bouligand.internal.nlp;

import java.util.Arrays;

/** Puts the unknowns of a {@link StandardForm} strictly inside their limits. */
final class Interior {
  private Interior() {}

  /** Returns a value that is at least a push from each limit, relative to the limit or 1. */
  static double of(double value, double lower, double upper, double push) {
    double width = upper - lower;
    if (Double.isFinite(lower)) {
      double least = lower + push * Math.min(width, Math.max(1, Math.abs(lower)));
      if (value < least) {
        return least;
      }
    }
    return Double.isFinite(upper)
        ? Math.min(value, upper - push * Math.min(width, Math.max(1, Math.abs(upper))))
        : value;
  }

  /** Returns the unknowns near a point, with each slack as near to its row's value as may be. */
  static double[] unknowns(StandardForm form, double[] point, double push) {
    double[] unknowns = new double[form.size];
    for (int j = 0; j < form.n; j++) {
      unknowns[j] = of(point[j], form.lower[j], form.upper[j], push);
    }
    double[] rows = form.evaluate(unknowns.clone()).residual;
    for (int k = form.n; k < form.size; k++) {
      unknowns[k] = of(rows[k - form.n], form.lower[k], form.upper[k], push);
    }
    return unknowns;
  }

  /**
   * Returns the unknowns of an elastic form. Each row is met by the {@code p} and {@code q} that
   * minimise {@code price (p + q) - mu log(p q)}.
   */
  static double[] withViolations(Iterate at, double muOverPrice) {
    int first = at.unknowns.length;
    int m = at.residual.length;
    double[] unknowns = Arrays.copyOf(at.unknowns, first + 2 * m);
    for (int i = 0; i < m; i++) {
      double miss = Math.abs(at.residual[i]);
      double root = Math.sqrt(muOverPrice * muOverPrice + miss * miss);
      double smaller = muOverPrice * (1 + muOverPrice / (root + miss)) / 2;
      unknowns[first + i] = smaller + Math.max(0, at.residual[i]);
      unknowns[first + m + i] = smaller + Math.max(0, -at.residual[i]);
    }
    return unknowns;
  }
}
