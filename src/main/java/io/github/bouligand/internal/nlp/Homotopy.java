package io.github.bouligand.internal.nlp;

import io.github.bouligand.model.Problem;
import java.util.Arrays;

/**
 * Relaxes the pairs of a problem, and tightens them within one run of the {@link FilterBarrier}.
 * Each product of a pair's two {@link Gaps} is at most {@code tau}, and {@code tau} falls in step
 * with the barrier parameter {@code mu}. So no relaxed problem is solved more exactly than it
 * deserves. A penalty on the products, which grows while they exceed {@code tau}, can take the
 * place of the limit.
 *
 * <p>See Scholtes, "Convergence properties of a regularization scheme for mathematical programs
 * with complementarity constraints" (2001); Raghunathan and Biegler, "An interior point method for
 * mathematical programs with complementarity constraints" (2005); and Leyffer, López-Calva and
 * Nocedal, "Interior methods for mathematical programs with complementarity constraints" (2006).
 */
public final class Homotopy {
  /**
   * How the pairs are tightened.
   *
   * @param firstLimit the largest {@code tau}
   * @param lead the ratio of {@code tau} to {@code mu}. A small one is quick. With a large one the
   *     cost outweighs the barrier when the pairs take sides, which mostly gives a better point.
   * @param penalty the first weight of the products in the cost, or zero to limit them by rows
   * @param price the first price of a violated row, or zero if the rows are not elastic
   */
  public record Schedule(double firstLimit, double lead, double penalty, double price) {
    /** The quickest schedule, and the surest to end at a point. */
    public static final Schedule QUICK = new Schedule(1, 10, 0, 0);
  }

  private static final double FIRST_MU = 0.1;
  private static final double LEAST_MU = 1e-11;

  /** The {@code tau} at which a branch is first tried, the factor to the next, and the least. */
  private static final double FIRST_GOAL = 1e-7;

  private static final double GOAL_FALL = 100;
  private static final double LAST_GOAL = 1e-12;

  /** The share of {@code mu} that each round leaves. */
  private static final double SHRINK = 0.2;

  /** How far the start is moved inside its bounds, relative to them or 1. */
  private static final double PUSH = 1e-2;

  /** The factor by which a penalty grows, and the most that it reaches. */
  private static final double GROWTH = 10;

  private static final double LARGEST_PENALTY = 1e8;

  /** The steps of one round, after which the next begins all the same, and of all rounds. */
  private static final int ROUND_STEPS = 200;

  private static final int MOST_STEPS = 1200;

  private final Schedule schedule;
  private final Gaps gaps;
  private final GapProducts products;
  private final FilterBarrier method;
  private final int n;
  private final int m;
  private double mu = FIRST_MU;
  private double limit;
  private double nextGoal = FIRST_GOAL;
  private int steps;
  private FilterBarrier.Outcome outcome = FilterBarrier.Outcome.CENTRED;

  public Homotopy(
      Problem problem, Functions functions, double[] start, Schedule schedule, Monitor monitor) {
    this.schedule = schedule;
    n = start.length;
    double[] rows = problem.matrix().times(start);
    m = rows.length;
    functions.addValues(start, rows);
    gaps = new Gaps(problem);
    limit = Math.min(schedule.firstLimit, schedule.lead * mu);
    products = new GapProducts(gaps, functions, isPenalised());
    products.parameter = isPenalised() ? schedule.penalty : limit;
    method =
        FilterBarrier.from(
            products.program(),
            gaps.extend(start, rows),
            null,
            new FilterBarrier.Start(mu, PUSH, schedule.price),
            monitor);
  }

  private boolean isPenalised() {
    return schedule.penalty > 0;
  }

  /**
   * Goes on to a point from which a branch is worth trying, or as far as it can. Each call ends at
   * a smaller {@code tau}. Returns false, and does nothing, once the path has ended.
   */
  public boolean tighten() {
    if (nextGoal < LAST_GOAL) {
      return false;
    }
    nextGoal = tightenTo(nextGoal) ? nextGoal / GOAL_FALL : 0;
    return true;
  }

  private boolean tightenTo(double goal) {
    while (true) {
      int allowed = Math.min(ROUND_STEPS, MOST_STEPS - steps);
      outcome = method.centre(mu, allowed);
      steps += allowed - method.stepsLeft();
      if (steps >= MOST_STEPS || outcome.isFinal()) {
        return false;
      }
      if (method.raisePrice(mu)) {
        continue;
      }
      if (isPenalised() && largestProduct() > limit && products.parameter < LARGEST_PENALTY) {
        products.parameter *= GROWTH;
      } else if (limit <= goal) {
        return true;
      } else {
        limit =
            Math.min(
                schedule.firstLimit, mu > LEAST_MU ? schedule.lead * SHRINK * mu : SHRINK * limit);
        mu = Math.max(LEAST_MU, SHRINK * mu);
        products.parameter = isPenalised() ? products.parameter : limit;
      }
    }
  }

  private double largestProduct() {
    double[] x = method.point();
    double largest = 0;
    for (int pair = 0; pair < gaps.pairs(); pair++) {
      largest = Math.max(largest, gaps.first(pair).at(x) * gaps.second(pair).at(x));
    }
    return largest;
  }

  /** Returns the problem's own variables. */
  public double[] point() {
    return Arrays.copyOf(method.point(), n);
  }

  /** Returns the duals of the problem's own rows, for the cost. */
  public double[] duals() {
    return Arrays.copyOf(method.duals(), m);
  }

  /** Returns how the last round ended. */
  public FilterBarrier.Outcome outcome() {
    return outcome;
  }
}
