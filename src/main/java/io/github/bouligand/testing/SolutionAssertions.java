package io.github.bouligand.testing;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Stationarity;
import io.github.bouligand.solver.StationarityResult;
import io.github.bouligand.solver.Status;
import io.github.bouligand.verification.Verification;
import java.util.Arrays;

/**
 * Checks for any test framework: each throws {@link AssertionError} with the cause.
 *
 * <pre>{@code
 * SolutionAssertions.assertCertified(Solver.solve(problem));
 * }</pre>
 */
public final class SolutionAssertions {
  /** How far an objective may be from the exact one, relative to {@code 1 + |exact|}. */
  private static final double OBJECTIVE_TOLERANCE = 1e-6;

  private static final int ORACLE_VARIABLES = 20;
  private static final int ORACLE_PAIRS = 10;

  private SolutionAssertions() {}

  /** Asserts that a point meets the rows, bounds and pairs; see {@link Residuals}. */
  public static void assertFeasible(Problem problem, double[] point) {
    Residuals residuals = problem.residuals(point);
    if (!residuals.isFeasible()) {
      throw failure(problem, "the point is not feasible: " + residuals);
    }
  }

  /**
   * Asserts that a point is feasible and B-stationary. {@link BruteForce} decides up to 20
   * variables and 10 pairs. Beyond that {@link Stationarity#check} does, with no limit on its time,
   * and {@link Verification} checks its certificate.
   */
  public static void assertBStationary(Problem problem, double[] point) {
    assertFeasible(problem, point);
    if (problem.variables().size() > ORACLE_VARIABLES || problem.pairs().size() > ORACLE_PAIRS) {
      assertProvablyStationary(problem, point);
    } else {
      assertExactlyStationary(problem, point);
    }
  }

  private static void assertProvablyStationary(Problem problem, double[] point) {
    StationarityResult check = Stationarity.check(problem, point);
    if (check.branch().isPresent()) {
      throw failure(
          problem, "the point is not B-stationary: branch " + check.branch().get() + " descends");
    }
    if (check.decision() == StationarityResult.Decision.UNDECIDED) {
      throw failure(problem, "B-stationarity could not be decided: " + check.termination());
    }
    check
        .certificate()
        .ifPresent(proof -> assertHolds(problem, Verification.of(problem, point, proof)));
  }

  private static void assertExactlyStationary(Problem problem, double[] point) {
    if (!BruteForce.isBStationary(problem, point)) {
      BruteForce.Answer descent = BruteForce.steepestDescent(problem, point);
      throw failure(
          problem,
          "the point is not B-stationary: the slope is %s along %s"
              .formatted(descent.objective(), Arrays.toString(descent.point())));
    }
  }

  /**
   * Asserts that a result of any size has a certificate of its status, and that {@link
   * Verification} accepts it and the bound. An optimal result fails if its tree was too large to
   * keep, for it then carries only a proof of B-stationarity. Solve with a proof file to keep a
   * tree of any size.
   */
  public static void assertCertified(Result result) {
    assertCertifiedAs(result.status(), result);
  }

  static void assertCertifiedAs(Status status, Result result) {
    Problem problem = result.problem();
    Certificate certificate =
        result.certificate().orElseThrow(() -> failure(problem, result + " has no certificate"));
    Verification check =
        status == result.status()
            ? Verification.of(result)
            : Verification.of(problem, result.hasPoint() ? result.point() : null, certificate);
    if (check.claim() != status) {
      throw failure(
          problem, "the status is " + status + ", but the certificate claims " + check.claim());
    }
    assertHolds(problem, check);
  }

  private static void assertHolds(Problem problem, Verification check) {
    if (!check.holds()) {
      throw failure(problem, "the certificate fails: " + check.reason().orElse(""));
    }
  }

  /**
   * Asserts, by {@link BruteForce}, that all that a result on a small problem claims is true: its
   * status, its point and its bound. A result that claims nothing passes.
   */
  public static void assertClaimsHold(Result result) {
    Problem problem = result.problem();
    Status status = result.status();
    if (status == Status.OPTIMAL || status == Status.B_STATIONARY) {
      assertFeasible(problem, result.point());
      assertExactlyStationary(problem, result.point());
    } else if (result.hasPoint()) {
      assertFeasible(problem, result.point());
    }
    BruteForce.Answer exact = BruteForce.solve(problem);
    boolean holds =
        switch (status) {
          case OPTIMAL ->
              exact.status() == status && isClose(result.objective(), exact.objective());
          case INFEASIBLE, UNBOUNDED -> exact.status() == status;
          case B_STATIONARY, FEASIBLE, UNKNOWN -> true;
        };
    if (!holds) {
      throw failure(problem, "the result is " + result + ", but enumeration gives " + exact);
    }
    if (result.bound().isPresent() && isBeaten(result.bound().getAsDouble(), exact, problem)) {
      throw failure(
          problem,
          "the bound is " + result.bound().getAsDouble() + ", but enumeration gives " + exact);
    }
  }

  private static boolean isBeaten(double bound, BruteForce.Answer exact, Problem problem) {
    if (exact.status() != Status.OPTIMAL) {
      return exact.status() == Status.UNBOUNDED;
    }
    return problem.objective().sense().sign() * (bound - exact.objective()) > 0
        && !isClose(bound, exact.objective());
  }

  static boolean isClose(double value, double exact) {
    return Math.abs(value - exact) <= OBJECTIVE_TOLERANCE * (1 + Math.abs(exact));
  }

  private static AssertionError failure(Problem problem, String cause) {
    return new AssertionError((problem.name().isEmpty() ? problem : problem.name()) + ": " + cause);
  }
}
