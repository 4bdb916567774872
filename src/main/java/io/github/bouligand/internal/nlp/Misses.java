package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.Triplets;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * By how much a point within its bounds misses the rows and the pairs of a problem, as a system of
 * equations. A row gives its excess over its limits. A pair whose sides are {@code a} and {@code b}
 * away gives {@code a + b - sqrt(a^2 + b^2)}, which is the function of Fischer and Burmeister, or
 * else {@code min(a, b)}. Each equation depends on two <em>quantities</em> at most: variables, or
 * rows numbered after them.
 */
final class Misses {
  final double[] x;

  /** Half the sum of the squares, and not finite where a function is undefined. */
  double merit;

  /** The largest miss of a row or a pair, in the problem's units. */
  double worst;

  /** The derivative of the merit by each quantity. */
  final double[] slopes;

  /** The Gauss-Newton Hessian of the merit by the quantities. */
  final Triplets curvature = new Triplets();

  private final SmoothProgram program;
  private final double[] values;
  private final double[] scale;

  /**
   * Evaluates at a point.
   *
   * @param scale for each quantity, the factor by which its misses count
   * @param smooth whether to take the function of Fischer and Burmeister
   */
  Misses(SmoothProgram program, List<Pair> pairs, double[] scale, boolean smooth, double[] x) {
    this.program = program;
    this.scale = scale;
    this.x = x;
    double[] rows = new double[program.m];
    merit = 0 * program.values(x, rows);
    values = Arrays.copyOf(x, program.n + program.m);
    System.arraycopy(rows, 0, values, program.n, program.m);
    slopes = new double[values.length];
    for (int k = program.n; k < values.length; k++) {
      Distance outside = distance(k, program.lower[k], program.upper[k]);
      merit += 0 * values[k];
      worst = Math.max(worst, outside.size / scale[k]);
      add(Math.max(0, outside.size), outside, outside.size < 0 ? 0 : 1, outside, 0);
    }
    for (Pair pair : pairs) {
      addPair(distance(pair.first()), distance(pair.second()), smooth);
    }
  }

  /** How far a quantity is outside an interval, negative if inside, and the derivative of that. */
  private record Distance(int quantity, double size, double slope) {}

  private Distance distance(int k, double lower, double upper) {
    double below = lower - values[k];
    double above = values[k] - upper;
    return below > above
        ? new Distance(k, scale[k] * below, -scale[k])
        : new Distance(k, scale[k] * above, scale[k]);
  }

  /** A limit of a side that is also one of its quantity is left to the quantity's own equation. */
  private Distance distance(Side side) {
    Distance furthest = null;
    for (Quantity quantity : side.quantities()) {
      int k = quantity instanceof Variable ? quantity.index() : program.n + quantity.index();
      Distance own =
          distance(
              k,
              side.lower() > program.lower[k] ? side.lower() : Double.NEGATIVE_INFINITY,
              side.upper() < program.upper[k] ? side.upper() : Double.POSITIVE_INFINITY);
      furthest = furthest == null || own.size > furthest.size ? own : furthest;
    }
    return Objects.requireNonNull(furthest);
  }

  private void addPair(Distance first, Distance second, boolean smooth) {
    double a = first.size;
    double b = second.size;
    double least = Math.min(a, b);
    worst = Math.max(worst, Math.min(a / scale[first.quantity], b / scale[second.quantity]));
    if (least < 0 || Math.max(a, b) == 0) {
      add(0, first, 0, second, 0);
    } else if (smooth) {
      double root = Math.sqrt(a * a + b * b);
      add(2 * a * b / (a + b + root), first, 1 - a / root, second, 1 - b / root);
    } else {
      add(least, first, a <= b ? 1 : 0, second, a <= b ? 0 : 1);
    }
  }

  /** Adds an equation, given its value and its derivatives by two distances. */
  private void add(double miss, Distance first, double byFirst, Distance second, double bySecond) {
    int i = first.quantity;
    int j = second.quantity;
    double alpha = byFirst * first.slope;
    double beta = bySecond * second.slope;
    merit += miss * miss / 2;
    slopes[i] += alpha * miss;
    slopes[j] += beta * miss;
    if (i == j) {
      curvature.add(i, i, (alpha + beta) * (alpha + beta));
    } else {
      curvature.add(i, i, alpha * alpha);
      curvature.add(j, j, beta * beta);
      curvature.add(i, j, alpha * beta);
    }
  }
}
