package io.github.bouligand.nonlinear;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.model.Residuals;
import org.jspecify.annotations.Nullable;

/**
 * Checks the certificate of a {@link NonlinearResult} with the problem's functions and {@link
 * Verifier}. It runs no solver code.
 */
public final class NonlinearVerifier {
  /** The descent that counts as none. The terms of a function's slope are not known. */
  static final double TOLERANCE = 1e-6;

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

  private static boolean provesStationarity(Certificate certificate) {
    return certificate instanceof Certificate.Stationary
        || certificate instanceof Certificate.Separable
        || (certificate instanceof Certificate.MixedMonotone mixed && !mixed.global())
        || (certificate instanceof Certificate.Monotone monotone && !monotone.global());
  }

  static Verdict verify(Evaluation at, Certificate claim) {
    Residuals residuals = at.residuals();
    if (!residuals.isFeasible()) {
      return new Verdict(false, "the point is not feasible: " + residuals);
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
