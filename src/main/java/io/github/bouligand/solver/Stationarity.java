package io.github.bouligand.solver;

import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.internal.search.tree.Solution;
import io.github.bouligand.internal.strategy.PointCheck;
import io.github.bouligand.model.Branch;
import io.github.bouligand.model.Problem;

/**
 * Decides whether a point of the user's own is B-stationary. Safe on separate threads.
 *
 * <pre>{@code
 * StationarityResult check = Stationarity.check(problem, point);
 * boolean isLocal = check.decision() == StationarityResult.Decision.B_STATIONARY;
 * }</pre>
 */
public final class Stationarity {
  private Stationarity() {}

  /** As {@link #check(Problem, double[], Options)}, with no limit. */
  public static StationarityResult check(Problem problem, double[] point) {
    return check(problem, point, Options.defaults());
  }

  /**
   * Decides over every compatible branch. Of the options, only the limits and the listener apply.
   *
   * @throws IllegalArgumentException if the point is not feasible
   */
  public static StationarityResult check(Problem problem, double[] point, Options options) {
    return check(problem, point, options, 0);
  }

  /**
   * As {@link #check(Problem, double[], Options)}, for a point that an iterative method found to a
   * tolerance. The {@link io.github.bouligand.certificate.Verifier} says what that allows, and
   * checks the certificate.
   *
   * @throws IllegalArgumentException if the point is not feasible, or the tolerance is negative
   */
  public static StationarityResult check(
      Problem problem, double[] point, Options options, double tolerance) {
    Parameters.require("the tolerance", tolerance, tolerance >= 0, "at least 0");
    Run run = new Run(problem, options, tolerance);
    accept(run, point);
    Solution step = null;
    Termination termination = Termination.NUMERICAL_FAILURE;
    try {
      step = PointCheck.decide(run.incumbent, run.clock, run.budget);
    } catch (Halt halt) {
      termination = Run.terminationOf(halt);
    }
    if (step != null) {
      boolean[] second = new boolean[step.labels().length];
      for (int pair = 0; pair < second.length; pair++) {
        second[pair] = Sides.isSecond(step.labels()[pair]);
      }
      return new StationarityResult(
          run.result(Termination.COMPLETED, null), step.point(), Branch.of(second));
    }
    boolean decided = run.incumbent.claim() != null;
    return new StationarityResult(
        run.result(decided ? Termination.COMPLETED : termination, null), null, null);
  }

  /**
   * Returns the sampled branch-descent diagnostic of Hu, Liu, Zeng and Zhang: the steepest
   * first-order decrease with {@code |d| <= 1}, over {@code max(1, |gradient|)} in the 1-norm,
   * among up to 16 compatible labels drawn without replacement. They count 1e-3 or less as a pass.
   * It is no proof.
   *
   * @throws IllegalArgumentException if the point is not feasible
   * @throws ArithmeticException if rounding errors keep an LP from being solved
   */
  public static double sampledDescent(Problem problem, double[] point, long seed) {
    Run run = new Run(problem, Options.defaults(), 0);
    accept(run, point);
    try {
      return PointCheck.sampledDescent(run.incumbent, new SeededRandom(seed));
    } catch (Halt halt) {
      throw new ArithmeticException("a branch LP could not be solved: " + halt.reason());
    }
  }

  private static void accept(Run run, double[] point) {
    Problem problem = run.incumbent.problem();
    BilevelLimits.refuse(problem, "the test of stationarity");
    Solver.checkPoint("point", problem, point);
    if (!run.incumbent.begin(point.clone())) {
      throw new IllegalArgumentException("the point is not feasible: " + problem.residuals(point));
    }
  }
}
