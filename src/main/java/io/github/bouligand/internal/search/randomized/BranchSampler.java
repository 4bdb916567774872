package io.github.bouligand.internal.search.randomized;

import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.relaxation.Sides;
import java.util.Arrays;

/** Draws labels uniformly from those compatible with a point. */
public final class BranchSampler {
  /** A member within this of its side counts as on it. Absolute, in the user's units. */
  public static final double ZERO = 1e-8;

  private final Sides sides;
  private final SeededRandom random;
  private final Draws user;
  private final int variables;

  public BranchSampler(Sides sides, SeededRandom random, Draws user, int variables) {
    this.user = user;
    this.variables = variables;
    this.sides = sides;
    this.random = random;
  }

  /**
   * Writes a side for each pair: a fair coin where both sides are within the threshold, and
   * otherwise the nearer one.
   *
   * @param values those of the variables and then the rows
   * @return the number of coins thrown
   */
  public int draw(double[] values, double threshold, int[] labels) {
    return draw(values, threshold, labels, false, Double.POSITIVE_INFINITY);
  }

  /** The same for TBTA, whose trace also hears which of its draws this is, and its radius. */
  int draw(double[] values, double threshold, int[] labels, boolean isAuxiliary, double radius) {
    int biactive = 0;
    double[] point = Arrays.copyOf(values, user.chooser() == null ? 0 : variables);
    for (int pair = 0; pair < labels.length; pair++) {
      double first = sides.distance(Sides.first(pair), values);
      double second = sides.distance(Sides.second(pair), values);
      boolean takeSecond = second < first;
      if (first <= threshold && second <= threshold) {
        takeSecond =
            user.chooser() == null ? random.nextBoolean() : user.chooser().test(pair, point);
        biactive++;
      }
      labels[pair] = Sides.of(pair, takeSecond);
    }
    if (user.trace() != null) {
      user.trace().onDraw(Arrays.copyOf(values, variables), labels, isAuxiliary, radius);
    }
    return biactive;
  }

  /** Returns whether some pair is biactive within the threshold, but not within {@link #ZERO}. */
  boolean hasNearlyBiactive(double[] values, double threshold) {
    for (int side = 0; side < 2 * sides.pairs(); side += 2) {
      double far =
          Math.max(sides.distance(side, values), sides.distance(Sides.opposite(side), values));
      if (far > ZERO && far <= threshold) {
        return true;
      }
    }
    return false;
  }
}
