package io.github.bouligand.verification;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.strategy.OptimalReply;
import io.github.bouligand.internal.strategy.PlainTreeStrategy;
import io.github.bouligand.internal.strategy.PointCheck;
import io.github.bouligand.internal.strategy.Solve;
import io.github.bouligand.model.Problem;
import io.github.bouligand.solver.Status;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * What a plain tree finds when it solves a small problem again. Its certificate uses no rule that
 * the exact checker lacks, and no number that the author of the first one chose.
 *
 * @param wasSought false if the problem is too large to try
 * @param certificate a new one for the same claim, or null
 * @param objection what the new solve found against the claim, or null
 */
record SecondOpinion(
    boolean wasSought, @Nullable Certificate certificate, @Nullable String objection) {
  /** The entries of the matrices, and the pivots, that keep this well below a second. */
  private static final int MOST_ENTRIES = 3000;

  private static final long MOST_PIVOTS = 20_000;

  /** A point must beat a claim by this many of its own gaps to contradict it. */
  private static final double CLEARLY = 10;

  static SecondOpinion on(Statement claim) {
    Problem problem = claim.problem();
    long entries = (long) problem.matrix().nonzeros() + problem.objective().hessian().nonzeros();
    if (entries + problem.variables().size() > MOST_ENTRIES || problem.lowerLevel().isPresent()) {
      return new SecondOpinion(false, null, null);
    }
    Incumbent found = new Incumbent(problem, 0, unused -> {});
    Clock clock = new Clock(Long.MAX_VALUE);
    Budget budget = new Budget(clock, MOST_PIVOTS);
    boolean isLocal = claim.status() == Status.B_STATIONARY;
    try {
      if (!isLocal) {
        new Solve(PlainTreeStrategy.plan(), found, clock, budget).run(claim.point(), null);
      } else if (found.begin(Objects.requireNonNull(claim.point()))
          && PointCheck.byTree(found, budget) != null) {
        return new SecondOpinion(true, null, "a branch through the point has descent");
      }
    } catch (Halt halt) {
      if (halt.reason() == Halt.Reason.INTERRUPTED) {
        throw new CancellationException();
      }
    }
    Certificate fresh = found.certificate();
    Status status = new Statement(problem, found.point(), fresh, Double.NaN).status();
    if (claim.isOfBound()) {
      fresh =
          fresh instanceof Certificate.Optimal proof
              ? new Certificate.Bounded(claim.bound(), proof.steps())
              : null;
    }
    return new SecondOpinion(
        true,
        claim.isOfBound() || status == claim.status() ? fresh : null,
        isLocal ? null : objection(claim, status, found));
  }

  /**
   * Solves the follower's problem at a point, and returns the proof that the point's reply is
   * optimal.
   */
  static Certificate.@Nullable Optimal onReply(Problem problem, double[] point) {
    Clock clock = new Clock(Long.MAX_VALUE);
    FollowerRows follower = Objects.requireNonNull(new Checker(problem).follower());
    try {
      return OptimalReply.proof(follower, point, clock, new Budget(clock, Long.MAX_VALUE))
              instanceof Certificate.Optimal proof
          ? proof
          : null;
    } catch (Halt interrupted) {
      throw new CancellationException();
    }
  }

  private static @Nullable String objection(Statement claim, Status status, Incumbent found) {
    Status claimed = claim.status();
    double[] point = claim.point();
    if (claimed == Status.INFEASIBLE) {
      return found.point() == null ? null : "solving again finds a feasible point";
    }
    if (claimed == Status.UNBOUNDED) {
      boolean isBounded = status == Status.OPTIMAL || status == Status.INFEASIBLE;
      return isBounded ? "solving again proves that the objective is bounded" : null;
    }
    double least = claim.isOfBound() ? claim.signed(claim.bound()) : Double.NEGATIVE_INFINITY;
    if (claimed == Status.OPTIMAL && point != null) {
      least = found.minimised(point);
    }
    boolean isBeaten =
        found.point() != null
            && (found.value() + CLEARLY * found.allowedGap() < least
                || (status == Status.UNBOUNDED && Double.isFinite(least)));
    return isBeaten ? "solving again finds a better point" : null;
  }
}
