package io.github.bouligand.verification;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.completer.Completer;
import io.github.bouligand.model.Problem;
import io.github.bouligand.solver.Status;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One thing to check, with its evidence: a status, a bound, or the feasibility of a point.
 *
 * @param certificate null if nothing is claimed beyond the point
 * @param bound the value that the certificate is to prove as a bound, or NaN
 * @param reply in a bilevel problem, the certificate that the follower replies optimally at the
 *     point
 */
@SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
record Statement(
    Problem problem,
    double @Nullable [] point,
    @Nullable Certificate certificate,
    double bound,
    Certificate.@Nullable Optimal reply) {
  Statement(
      Problem problem, double @Nullable [] point, @Nullable Certificate certificate, double bound) {
    this(problem, point, certificate, bound, null);
  }

  boolean isOfBound() {
    return certificate instanceof Certificate.Bounded
        || certificate instanceof Certificate.StoredBound;
  }

  /** Returns the status that holds if this claim does. */
  Status status() {
    if (certificate == null || isOfBound()) {
      return point == null ? Status.UNKNOWN : Status.FEASIBLE;
    }
    if (certificate instanceof Certificate.Stored stored) {
      return stored.infeasible() ? Status.INFEASIBLE : Status.OPTIMAL;
    }
    if (certificate instanceof Certificate.Monotone monotone) {
      return monotone.global() ? Status.OPTIMAL : Status.B_STATIONARY;
    }
    if (certificate instanceof Certificate.MixedMonotone mixed) {
      return mixed.global() ? Status.OPTIMAL : Status.B_STATIONARY;
    }
    if (certificate instanceof Certificate.Optimal) {
      return Status.OPTIMAL;
    }
    if (certificate instanceof Certificate.Infeasible) {
      return Status.INFEASIBLE;
    }
    return certificate instanceof Certificate.Unbounded ? Status.UNBOUNDED : Status.B_STATIONARY;
  }

  Statement with(Certificate other) {
    return new Statement(problem, point, other, bound, reply);
  }

  Statement withReply(Certificate.Optimal proof) {
    return new Statement(problem, point, certificate, bound, proof);
  }

  /** Writes the model and the point. */
  void begin(Completer completer) {
    completer.begin(point, certificate);
    if (reply != null) {
      completer.claimReply(reply);
    }
  }

  /** Writes this claim and its steps, and returns the bound that it states, or NaN. */
  double write(Completer completer) {
    if (certificate == null) {
      return Double.NaN;
    }
    if (isOfBound()) {
      completer.claimBound(bound, certificate);
      return bound;
    }
    return completer.claimStatus(certificate, bound);
  }

  /** Returns the verdict of the floating-point check. */
  Verdict inFloatingPoint() {
    if (certificate instanceof Certificate.Bounded proof) {
      return Verifier.verify(problem, point, new Certificate.Bounded(bound, proof.steps()));
    }
    if (certificate instanceof Certificate.StoredBound proof) {
      return Verifier.verify(problem, point, new Certificate.StoredBound(proof.file(), bound));
    }
    if (reply != null && status() == Status.OPTIMAL) {
      // The ledger has checked the reply while it was found, so only the bound is left.
      double least = signed(new Checker(problem).leastBound(Objects.requireNonNull(point), 0));
      return Verifier.verify(
          problem,
          null,
          certificate instanceof Certificate.Stored proof
              ? new Certificate.StoredBound(proof.file(), least)
              : new Certificate.Bounded(
                  least, ((Certificate.Optimal) Objects.requireNonNull(certificate)).steps()));
    }
    return certificate == null
        ? Verifier.verifyFeasible(
            reply == null ? problem : problem.withLowerLevel(null), Objects.requireNonNull(point))
        : Verifier.verify(problem, point, certificate);
  }

  /** Returns a value of the objective as it is minimised, or the other way. */
  double signed(double value) {
    return problem.objective().sense().sign() * value + 0.0;
  }
}
