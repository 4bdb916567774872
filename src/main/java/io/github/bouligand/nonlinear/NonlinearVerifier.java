package io.github.bouligand.nonlinear;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Checks the certificate of a {@link NonlinearResult} with the problem's functions and {@link
 * Verifier}, in floating point. It repeats no search.
 *
 * <pre>{@code
 * boolean isFeasible = NonlinearVerifier.verifyFeasible(curved, point).holds();
 * }</pre>
 */
public final class NonlinearVerifier {
  /** The descent that counts as none. The terms of a function's slope are not known. */
  static final double TOLERANCE = 1e-6;

  /** How far a row or the objective may move, beside its value or 1, on the way to the branch. */
  private static final double BRANCH_TOLERANCE = 2 * Residuals.COMPLEMENTARITY_TOLERANCE;

  private NonlinearVerifier() {}

  /**
   * Checks that a point is feasible and B-stationary for the problem linearised there, or that the
   * bounds, the linear rows and the pairs among them already have no solution.
   *
   * @param point the point that the claim is about; ignored, and may be null, for infeasibility
   */
  public static Verdict verify(
      NonlinearProblem problem, double @Nullable [] point, Certificate certificate) {
    if (certificate instanceof Certificate.Infeasible) {
      return Verifier.verify(problem.linearPart(), null, certificate);
    }
    if (!provesStationarity(certificate)) {
      return new Verdict(
          false, "optimality and unboundedness have no proof in a nonlinear problem");
    }
    int n = problem.base().variables().size();
    if (point == null || point.length != n) {
      return new Verdict(false, "the claim needs a point with " + n + " entries");
    }
    return verify(new Evaluation(problem, point), certificate);
  }

  /**
   * Checks that a point is feasible, also once it is put on its branch: with each variable within
   * its bounds and on the nearer side of its pairs. The objective must be about the same there.
   */
  public static Verdict verifyFeasible(NonlinearProblem problem, double[] point) {
    int n = problem.base().variables().size();
    return point.length == n
        ? verifyFeasible(new Evaluation(problem, point))
        : new Verdict(false, "the claim needs a point with " + n + " entries");
  }

  static Verdict verifyFeasible(Evaluation at) {
    if (!at.residuals().isFeasible()) {
      return new Verdict(false, "the point is not feasible: " + at.residuals());
    }
    Problem base = at.problem.base();
    Region region = new Region(base);
    for (Pair pair : base.pairs()) {
      boolean first = at.distance(pair.first()) <= at.distance(pair.second());
      if (!region.impose(first ? pair.first() : pair.second())
          && !region.impose(first ? pair.second() : pair.first())) {
        return new Verdict(false, "no side of pair " + pair.name() + " fits the point's branch");
      }
    }
    Problem branch = region.toProblem();
    double[] moved = Region.clip(at.point, branch.variableBounds());
    Evaluation there = Arrays.equals(moved, at.point) ? at : new Evaluation(at.problem, moved);
    double[] met = Region.clip(there.rows, branch.rowBounds());
    for (int i = 0; i < met.length; i++) {
      double miss = Math.abs(there.rows[i] - met[i]);
      if (!(miss <= BRANCH_TOLERANCE * Math.max(1, Math.abs(at.rows[i])))) {
        return new Verdict(
            false,
            "row %s is missed by %s once the point is put on its branch"
                .formatted(base.rows().get(i).name(), miss));
      }
    }
    double change = Math.abs(there.objective - at.objective);
    return change <= BRANCH_TOLERANCE * Math.max(1, Math.abs(at.objective))
        ? new Verdict(true, "the point is feasible")
        : new Verdict(
            false,
            "the objective is %s, but %s once the point is put on its branch"
                .formatted(at.objective, there.objective));
  }

  private static boolean provesStationarity(Certificate certificate) {
    return certificate instanceof Certificate.Stationary
        || certificate instanceof Certificate.Separable
        || (certificate instanceof Certificate.MixedMonotone mixed && !mixed.global())
        || (certificate instanceof Certificate.Monotone monotone && !monotone.global());
  }

  static Verdict verify(Evaluation at, Certificate claim) {
    Verdict feasible = verifyFeasible(at);
    if (!feasible.holds()) {
      return feasible;
    }
    if (!at.isDifferentiable()) {
      return new Verdict(false, "a function has no derivative at the point");
    }
    Linearization model = new Linearization(at);
    Verdict verdict = Verifier.verify(model.lpcc, model.point, claim, TOLERANCE);
    return verdict.holds()
        ? new Verdict(true, "the point is B-stationary for the linearised problem, within 1e-6")
        : verdict;
  }
}
