package io.github.bouligand.verification;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.check.Finding;
import io.github.bouligand.internal.check.ProofChecker;
import io.github.bouligand.internal.check.Rejection;
import io.github.bouligand.internal.completer.Completer;
import io.github.bouligand.internal.completer.IncompleteException;
import io.github.bouligand.solver.Status;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;

/**
 * The decision on one {@link Statement}. The exact checker decides if it can. Otherwise the
 * floating-point check does, and on a small problem a {@link SecondOpinion} may overrule that.
 *
 * @param claim the one that was decided, with a new certificate if the problem was solved again
 * @param bound the one that was confirmed, or NaN
 * @param radius infinite unless the assurance is conditional
 * @param reason why the claim failed, or why it has no exact proof; otherwise empty
 */
record Ruling(
    Statement claim,
    Assurance assurance,
    double bound,
    double radius,
    boolean solvedAgain,
    String reason) {
  /** Below a radius of this many sizes of the problem, the floating-point check must agree. */
  private static final double CONVINCING_RADIUS = 1e12;

  /** Decides a claim. Throws {@link CancellationException} if the thread is interrupted. */
  static Ruling on(Statement claim) {
    Ruling exact = exactly(claim, false);
    if (exact.assurance != Assurance.NONE) {
      return exact;
    }
    Verdict rounded = decided(claim.inFloatingPoint());
    if (!rounded.holds()) {
      return refusal(claim, rounded.reason());
    }
    SecondOpinion second = SecondOpinion.on(claim);
    if (second.objection() != null) {
      return new Ruling(claim, Assurance.NONE, Double.NaN, exact.radius, true, second.objection());
    }
    Certificate fresh = second.certificate();
    Ruling renewed = fresh == null ? exact : exactly(claim.with(fresh), true);
    if (renewed.assurance != Assurance.NONE) {
      return renewed;
    }
    double bound = claim.isOfBound() ? claim.bound() : Double.NaN;
    if (claim.status() == Status.OPTIMAL) {
      double[] point = Objects.requireNonNull(claim.point());
      bound = claim.signed(new Checker(claim.problem()).leastBound(point, 0));
    }
    return new Ruling(
        claim, Assurance.FLOATING_POINT, bound, exact.radius, second.wasSought(), exact.reason);
  }

  static Ruling refusal(Statement claim, String reason) {
    return new Ruling(claim, Assurance.NONE, Double.NaN, Double.POSITIVE_INFINITY, false, reason);
  }

  private static Ruling exactly(Statement claim, boolean solvedAgain) {
    try {
      ProofChecker checker = new ProofChecker();
      Completer completer = new Completer(claim.problem(), checker::accept);
      claim.begin(completer);
      double bound = claim.write(completer);
      completer.end();
      List<Finding> findings = checker.findings();
      OptionalInt power =
          findings.stream().flatMapToInt(finding -> finding.radiusPower().stream()).min();
      double radius = power.isPresent() ? Math.pow(10, power.getAsInt()) : Double.POSITIVE_INFINITY;
      if (radius < CONVINCING_RADIUS * completer.size()) {
        Verdict rounded = decided(claim.inFloatingPoint());
        if (!rounded.holds()) {
          return refusal(claim, rounded.reason());
        }
      }
      Assurance assurance =
          power.isPresent() || !checker.assumptions().isEmpty()
              ? Assurance.CONDITIONAL
              : Assurance.EXACT;
      return new Ruling(claim, assurance, bound, radius, solvedAgain, "");
    } catch (Rejection refused) {
      return refusal(claim, "the exact checker stopped at " + refused.getMessage());
    } catch (IncompleteException incomplete) {
      return refusal(claim, String.valueOf(incomplete.getMessage()));
    } catch (OutOfMemoryError full) {
      return refusal(claim, "the heap is too small for an exact proof");
    }
  }

  private static Verdict decided(Verdict verdict) {
    if (verdict.isInterrupted()) {
      throw new CancellationException();
    }
    return verdict;
  }
}
