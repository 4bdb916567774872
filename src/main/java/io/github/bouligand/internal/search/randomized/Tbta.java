package io.github.bouligand.internal.search.randomized;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.model.Problem;
import org.jspecify.annotations.Nullable;

/**
 * The thresholded branch trust-region algorithm. Each iteration runs the linearised branch
 * trust-region search (LBTRS) on a random compatible branch. If some pair is nearly biactive it
 * runs it again on a branch drawn as if that pair were biactive, and keeps the better trial.
 *
 * <p>At the point x, with the gradient g, the Hessian Q and the radius r, LBTRS solves the LP
 *
 * <pre>
 *   minimise  g'd   subject to x + d on the branch, and |d_j| &lt;= r for each j
 * </pre>
 *
 * <p>The predicted decrease is {@code -g'd}, and the actual one is {@code -g'd - d'Qd / 2}. A step
 * is accepted if the actual decrease is a set share of the predicted one, and otherwise r shrinks.
 * If the branch holds x and descends, the prediction falls like r and its error like {@code r^2},
 * so a small enough radius succeeds. The second draw keeps the iterates from converging along one
 * branch to a point at which another branch descends.
 *
 * <p>See Hu, Liu, Zeng and Zhang, "Randomized Branch Methods with Inexact Subproblems for Bouligand
 * Stationarity in Linear and Quadratic Programs with Complementarity Constraints".
 */
public final class Tbta {
  /** A predicted decrease below this, at the first radius, counts as zero. Absolute. */
  private static final double NO_DECREASE = 1e-6;

  /** A radius that has shrunk to this share of its first is lost in rounding. */
  private static final double SMALLEST_RADIUS = 1e-16;

  /** A step of this share of the radius has reached it. */
  private static final double ON_BOUNDARY = 1 - 1e-9;

  /** The growth of the radius at which the iterates are taken to diverge. */
  private static final double DIVERGENCE = 1e4;

  private final BranchRun run;
  private final BranchLp lp;
  private final Problem problem;
  private final double sign;
  private Trial current;

  private Tbta(BranchRun run, BranchLp lp) {
    this.run = run;
    this.lp = lp;
    problem = run.incumbent.problem();
    sign = problem.objective().sense().sign();
    double[] gradient = Forms.gradient(problem, run.start());
    current =
        new Trial(run.start(), gradient, run.incumbent.value(), run.settings.region().radius());
  }

  /**
   * Runs until the stopping rule is met, or the only compatible branch has no descent.
   *
   * @return false if the radius grew without end, which suggests a ray that LPs in a box cannot
   *     show
   */
  public static boolean run(BranchRun run, BranchLp lp) {
    return new Tbta(run, lp).iterate();
  }

  private boolean iterate() {
    double threshold = run.settings.threshold();
    while (run.goesOn()) {
      double[] values = Regions.values(problem, current.point);
      int biactive =
          run.sampler.draw(values, BranchSampler.ZERO, run.labels, false, current.radius);
      Trial best = search();
      if (best == null) {
        if (biactive == 0) {
          return true;
        }
        run.recordStep(true);
        continue;
      }
      if (run.sampler.hasNearlyBiactive(values, threshold)) {
        run.sampler.draw(values, threshold, run.labels, true, current.radius);
        Trial auxiliary = search();
        best = auxiliary != null && auxiliary.value < best.value ? auxiliary : best;
      }
      if (best.value < current.value
          && !run.incumbent.offer(best.point, best.value, 0)
          && !problem.residuals(best.point).isFeasible()) {
        throw Halt.numerical();
      }
      run.recordStep(run.isSmallRelativeStep(current.point, best.point, current.value, best.value));
      current = best;
      if (current.radius > DIVERGENCE * Math.max(1, run.settings.region().radius())) {
        return false;
      }
    }
    return true;
  }

  /** LBTRS on the drawn branch; returns null for zero, and the current trial for failure. */
  private @Nullable Trial search() {
    BranchSettings.TrustRegion region = run.settings.region();
    double[] x = current.point;
    for (double radius = current.radius; ; radius *= region.shrink()) {
      if (lp.solve(current.gradient, run.labels, x, radius) != Outcome.OPTIMAL) {
        return current;
      }
      double[] step = lp.point().clone();
      Kernels.axpy(step, -1, x, 0, x.length);
      double predicted = -Kernels.dot(current.gradient, step, 0, x.length);
      if (radius == current.radius && predicted < NO_DECREASE) {
        return null;
      }
      if (!(predicted > 0) || radius < SMALLEST_RADIUS * current.radius) {
        return current;
      }
      double[] curvature = problem.objective().hessian().times(step);
      double actual = predicted - sign * Kernels.dot(step, curvature, 0, x.length) / 2;
      if (actual >= region.accept() * predicted) {
        boolean widen =
            actual >= region.expand() * predicted
                && Kernels.maxAbs(step, 0, x.length) >= radius * ON_BOUNDARY;
        double[] gradient = current.gradient.clone();
        Kernels.axpy(gradient, sign, curvature, 0, x.length);
        double next = Math.max(region.minimum(), widen ? region.grow() * radius : radius);
        return new Trial(lp.point(), gradient, current.value - actual, next);
      }
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
  private record Trial(double[] point, double[] gradient, double value, double radius) {}
}
