package io.github.bouligand.certificate;

import io.github.bouligand.internal.certify.BlockLedger;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.certify.MonotoneForm;
import io.github.bouligand.internal.certify.PairRows;
import io.github.bouligand.internal.certify.Proof;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.certify.ProvenBound;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks a certificate on the original problem, in floating point. It repeats no search, but it is
 * the ledger that the solver itself keeps, and it calls the simplex to repair multipliers. The
 * check that shares nothing with the solver is {@code
 * io.github.bouligand.verification.Verification}.
 *
 * <pre>{@code
 * Verdict verdict = Verifier.verify(problem, result.point(), result.certificate().orElseThrow());
 * }</pre>
 *
 * <p>A point must pass {@link #verifyFeasible}. Optimality is proven to a gap of 1e-7 of the
 * objective, and B-stationarity to a descent of 1e-9 of the terms of each slope. Neither depends on
 * the units of the variables, the rows or the objective. Safe to call from several threads.
 */
public final class Verifier {
  private static final String BILEVEL =
      "only Verification can check that a follower's reply is optimal";

  private Verifier() {}

  /**
   * Checks that a certificate proves its claim. A malformed certificate or point gives a verdict
   * that does not hold, never an exception. An interrupt gives one that {@linkplain
   * Verdict#isInterrupted says so}.
   *
   * @param problem the problem as the user stated it
   * @param point the point that the claim is about; ignored, and may be null, for infeasibility and
   *     for a bound
   * @param certificate the claim and its proof
   */
  public static Verdict verify(
      Problem problem, double @Nullable [] point, Certificate certificate) {
    return verify(problem, point, certificate, 0);
  }

  /**
   * As {@link #verify(Problem, double[], Certificate)}, for a point that an iterative method found
   * to a tolerance. Unlike the exact check, this one depends on the units.
   *
   * @param tolerance the gap that counts as none, relative to the objective or 1; and the descent
   *     that counts as none over steps with no entry above 1: along each variable relative to its
   *     own terms or 1, and in all relative to the gradient's 1-norm or 1
   * @throws IllegalArgumentException if the tolerance is negative or not finite
   */
  public static Verdict verify(
      Problem problem, double @Nullable [] point, Certificate certificate, double tolerance) {
    if (!(tolerance >= 0 && Double.isFinite(tolerance))) {
      throw new IllegalArgumentException(
          "the tolerance is " + tolerance + ", but must be at least 0");
    }
    Budget budget = new Budget(new Clock(Long.MAX_VALUE), Long.MAX_VALUE);
    try {
      Verdict verdict = check(new Checker(problem), point, certificate, tolerance, budget);
      // An interrupt also closes a proof's file and ends a factorisation, which look like flaws.
      return !verdict.holds() && Thread.currentThread().isInterrupted()
          ? Verdict.interrupted()
          : verdict;
    } catch (Halt interrupted) {
      return Verdict.interrupted();
    }
  }

  /**
   * Checks that a point is feasible, and gains nothing from the tolerances of {@link
   * io.github.bouligand.model.Residuals}. The point is put on its branch: variables go into their
   * bounds, members to their sides and integers to whole values. There every row must still hold,
   * conditional ones too. The objective may change by 1e-6 of its size, or by rounding, and meeting
   * the rows exactly may cost no more than that.
   */
  public static Verdict verifyFeasible(Problem problem, double[] point) {
    String flaw =
        problem.lowerLevel().isPresent() ? BILEVEL : new Checker(problem).infeasibility(point, 0);
    return new Verdict(flaw == null, flaw == null ? "the point is feasible" : flaw);
  }

  private static Verdict check(
      Checker checker,
      double @Nullable [] point,
      Certificate certificate,
      double tolerance,
      Budget budget) {
    if (certificate instanceof Certificate.Infeasible proof) {
      return checkInfeasible(checker, proof.steps().iterator(), budget);
    }
    if (certificate instanceof Certificate.Stored proof && proof.infeasible()) {
      return ProofFileReader.check(proof.file(), steps -> checkInfeasible(checker, steps, budget));
    }
    if (certificate instanceof Certificate.Bounded proof) {
      return BoundCheck.check(checker, proof.value(), proof.steps().iterator(), budget);
    }
    if (certificate instanceof Certificate.StoredBound proof) {
      return ProofFileReader.check(
          proof.file(), steps -> BoundCheck.check(checker, proof.value(), steps, budget));
    }
    if (point == null) {
      return new Verdict(false, "the claim is about a point, but there is none");
    }
    String flaw = checker.follower() != null ? BILEVEL : checker.infeasibility(point, tolerance);
    if (flaw != null) {
      return new Verdict(false, flaw);
    }
    if (certificate instanceof Certificate.Stationary proof) {
      ProofTree tree = checker.stationarityTree(point, tolerance);
      flaw = new TreeCheck(tree, Claim.STATIONARY, point, 0, budget).flaw(proof.steps().iterator());
      return flaw != null ? new Verdict(false, flaw) : verdict(tree.conclude());
    }
    if (certificate instanceof Certificate.Separable proof) {
      return checkBlocks(checker, point, proof, budget);
    }
    if (certificate instanceof Certificate.Optimal proof) {
      return checkOptimal(checker, point, proof.steps().iterator(), tolerance, budget);
    }
    if (certificate instanceof Certificate.Stored proof) {
      return ProofFileReader.check(
          proof.file(), steps -> checkOptimal(checker, point, steps, tolerance, budget));
    }
    if (certificate instanceof Certificate.Monotone proof) {
      return checkMonotone(checker, point, proof, tolerance, budget);
    }
    if (certificate instanceof Certificate.MixedMonotone proof) {
      return checkMixed(checker, point, proof, tolerance, budget);
    }
    SparseVector ray = ((Certificate.Unbounded) certificate).ray();
    flaw = sizeFlaw("the ray", ray, point.length);
    return flaw != null
        ? new Verdict(false, flaw)
        : verdict(checker.unbounded(point, ray.toArray(), budget));
  }

  private static Verdict checkInfeasible(
      Checker checker, Iterator<ProofStep> steps, Budget budget) {
    ScopeCheck walk = new ScopeCheck(Claim.INFEASIBLE, budget);
    double[] origin = new double[checker.problem().variables().size()];
    ProvenBound bound = walk.check(checker, origin, steps, 0);
    String flaw = walk.flaw();
    return flaw != null
        ? new Verdict(false, flaw)
        : verdict(checker.concludeOptimal(null, bound, 0));
  }

  private static Verdict checkOptimal(
      Checker checker, double[] point, Iterator<ProofStep> steps, double tolerance, Budget budget) {
    ScopeCheck walk = new ScopeCheck(Claim.OPTIMAL, budget);
    ProvenBound bound = walk.check(checker, point, steps, checker.leastBound(point, tolerance));
    String flaw = walk.flaw();
    return flaw != null
        ? new Verdict(false, flaw)
        : verdict(checker.concludeOptimal(point, bound, tolerance));
  }

  private static Verdict verdict(Proof proof) {
    String flaw = proof.flaw();
    if (flaw != null) {
      return new Verdict(false, flaw);
    }
    String claim =
        switch (proof.claim()) {
          case OPTIMAL -> "the point is a global optimum";
          case STATIONARY -> "the point is B-stationary";
          case INFEASIBLE -> "the problem is infeasible";
          case UNBOUNDED -> "the problem is unbounded";
        };
    return Verdict.proven(claim, proof.isRigorous());
  }

  private static Verdict checkBlocks(
      Checker checker, double[] point, Certificate.Separable proof, Budget budget) {
    int m = checker.problem().rows().size();
    String flaw = sizeFlaw("the vector of shared multipliers", proof.multipliers(), m);
    if (flaw != null) {
      return new Verdict(false, flaw);
    }
    BlockLedger ledger = checker.stationarityBlocks(point, proof.multipliers().toArray());
    for (int b = 0; b < proof.blocks().size(); b++) {
      List<ProofStep> steps = proof.blocks().get(b);
      int[] tree = new int[steps.size()];
      List<SparseVector> changes = new ArrayList<>();
      for (int s = 0; s < tree.length; s++) {
        if (steps.get(s) instanceof ProofStep.Split split && split.pair() >= 0) {
          tree[s] = split.pair();
        } else if (steps.get(s) instanceof ProofStep.Bound leaf
            && sizeFlaw("", leaf.multipliers(), m) == null) {
          tree[s] = BlockLedger.LEAF;
          changes.add(leaf.multipliers());
        } else {
          return new Verdict(
              false,
              "block %s: step %s is neither a split on a pair nor a bound with %s multipliers"
                  .formatted(b, s, m));
        }
      }
      ledger.add(tree, changes, budget);
    }
    return verdict(ledger.conclude());
  }

  private static Verdict checkMonotone(
      Checker checker,
      double[] point,
      Certificate.Monotone proof,
      double tolerance,
      Budget budget) {
    int pairs = checker.problem().pairs().size();
    int m = checker.problem().rows().size();
    if (proof.rows().size() != pairs || proof.secondDefined().size() != pairs) {
      return new Verdict(
          false,
          "the certificate must name one row and one member for each of " + pairs + " pairs");
    }
    String flaw = sizeFlaw("the scaling", proof.scaling(), pairs);
    if (flaw == null) {
      flaw = sizeFlaw("the vector of multipliers", proof.multipliers(), m);
    }
    if (flaw == null) {
      flaw = sizeFlaw("the vector of invariant multipliers", proof.invariantMultipliers(), pairs);
    }
    if (flaw != null) {
      return new Verdict(false, flaw);
    }
    PairRows lcp =
        new PairRows(indices(proof.rows()), new boolean[pairs], proof.scaling().toArray());
    for (int k = 0; k < pairs; k++) {
      lcp.secondDefined()[k] = proof.secondDefined().get(k);
    }
    double[] y = proof.multipliers().toArray();
    double[] v = proof.invariantMultipliers().toArray();
    Claim claim = proof.global() ? Claim.OPTIMAL : Claim.STATIONARY;
    return verdict(checker.monotone(lcp, point, y, v, claim, tolerance, budget));
  }

  private static Verdict checkMixed(
      Checker checker,
      double[] point,
      Certificate.MixedMonotone proof,
      double tolerance,
      Budget budget) {
    int products = proof.carriers().size();
    if (proof.functions().size() != products
        || proof.definingRows().size() != proof.definedVariables().size()) {
      return new Verdict(
          false,
          "the certificate must name one function for each carrier, and one row for each defined"
              + " variable");
    }
    String flaw = sizeFlaw("the vector of weights", proof.weights(), products);
    if (flaw == null) {
      int m = checker.problem().rows().size();
      flaw = sizeFlaw("the vector of multipliers", proof.multipliers(), m);
    }
    if (flaw == null) {
      flaw =
          sizeFlaw("the vector of invariant multipliers", proof.invariantMultipliers(), products);
    }
    if (flaw != null) {
      return new Verdict(false, flaw);
    }
    MonotoneForm form =
        new MonotoneForm(
            indices(proof.carriers()),
            indices(proof.functions()),
            proof.weights().toArray(),
            indices(proof.definedVariables()),
            indices(proof.definingRows()),
            null);
    double[] y = proof.multipliers().toArray();
    double[] v = proof.invariantMultipliers().toArray();
    Claim claim = proof.global() ? Claim.OPTIMAL : Claim.STATIONARY;
    return verdict(checker.monotone(form, point, y, v, claim, tolerance, budget));
  }

  private static int[] indices(List<Integer> list) {
    int[] indices = new int[list.size()];
    for (int k = 0; k < indices.length; k++) {
      indices[k] = list.get(k);
    }
    return indices;
  }

  static @Nullable String sizeFlaw(String what, @Nullable SparseVector vector, int size) {
    if (vector == null) {
      return what + " is missing";
    }
    return vector.size() == size
        ? null
        : what + " has " + vector.size() + " entries, but must have " + size;
  }
}
