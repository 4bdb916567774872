package io.github.bouligand.nonlinear;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.Branch;
import io.github.bouligand.model.SparseVector;
import io.github.bouligand.solver.Multipliers;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.StationarityResult;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Descends from a feasible point to a B-stationary one. A trust-region LPCC proposes a branch,
 * whose NLP is solved; if that is no better the region shrinks, and in the end the tangent problem
 * either proves stationarity or gives a branch through the point that descends.
 */
record PhaseTwo(Run run, Branches branches) {
  /** Radii are relative to {@code max(1, |x|)}. */
  private static final double FIRST_RADIUS = 1e-2;

  private static final double LEAST_RADIUS = 1e-5;
  private static final double SHRINK = 0.1;

  /** The fall of the cost, relative to {@code max(1, |f|)}, that counts as progress. */
  private static final double PROGRESS = 1e-9;

  /** How often the tangent problem may offer descent that brings no progress. */
  private static final int PATIENCE = 3;

  private static final int MAX_ROUNDS = 10_000;

  /** A point with its proof of B-stationarity, and the multipliers of the linearised problem. */
  record Certified(Evaluation at, Certificate certificate, Optional<Multipliers> multipliers) {}

  /** Returns the end of the descent, or null if that could not be certified. */
  @Nullable Certified solve(Evaluation start) {
    run.enter("phase II", "the descent");
    Evaluation at = start;
    Branch branch = Branches.nearest(at);
    Set<Branch> tried = new HashSet<>();
    // On a large problem an LPCC costs as much as a whole attempt, and rarely leads further.
    boolean explores =
        run.isSmall() && at.problem.hasObjective() && !at.problem.base().pairs().isEmpty();
    double largestRadius = explores ? FIRST_RADIUS : 0;
    double radius = largestRadius;
    int idle = 0;
    for (int round = 0; round < MAX_ROUNDS && idle < PATIENCE && at.hasSlopes(); round++) {
      boolean tangent = radius < LEAST_RADIUS;
      Certified byOwnDuals = tangent ? certifyByDuals(at) : null;
      if (byOwnDuals != null) {
        return byOwnDuals;
      }
      Linearization model = new Linearization(at);
      Branch next;
      if (tangent) {
        StationarityResult verdict = run.decide(model);
        if (verdict == null) {
          return null;
        }
        if (verdict.branch().isEmpty()) {
          return certify(at, verdict);
        }
        next = verdict.branch().get();
      } else {
        Result result = run.solveLpcc(model, radius);
        double sign = model.lpcc.objective().sense().sign();
        if (!result.hasPoint() || !isProgress(at, sign * result.objective())) {
          radius = 0;
          continue;
        }
        next = Branches.reachedBy(result, branch);
      }
      Evaluation trial = tried.add(next) || tangent ? branches.solve(next, at, idle) : null;
      if (trial != null && isProgress(at, trial.cost() - at.cost())) {
        at = trial;
        branch = next;
        tried = new HashSet<>(Set.of(next));
        radius = Math.min(largestRadius, Math.max(LEAST_RADIUS, radius) / SHRINK);
      } else if (!tangent) {
        radius *= SHRINK;
      } else {
        idle++;
        // A point that is as good may be easier to certify.
        at = trial == null || isProgress(at, at.cost() - trial.cost()) ? at : trial;
      }
    }
    return null;
  }

  /** The duals that came with a point mostly prove it. Without an objective, zeros do. */
  private static @Nullable Certified certifyByDuals(Evaluation at) {
    double[] duals = at.problem.hasObjective() ? at.duals : new double[at.rows.length];
    if (duals == null || !(Kernels.dot(duals, duals, 0, duals.length) < ClampedEntries.LARGEST)) {
      return null;
    }
    Certificate proof =
        new Certificate.Stationary(List.of(new ProofStep.Bound(SparseVector.of(duals), null)));
    if (!NonlinearVerifier.verify(at, proof).holds()) {
      return null;
    }
    double[] rows = new double[duals.length];
    Kernels.axpy(rows, at.problem.base().objective().sense().sign(), duals, 0, rows.length);
    double[] variables = at.gradient().clone();
    Kernels.axpy(variables, -1, at.jacobian().transposeTimes(rows), 0, variables.length);
    return new Certified(
        at, proof, Optional.of(Multipliers.of(at.problem.base(), rows, variables)));
  }

  /** The solver only proposes a proof; the verifier makes it a claim. */
  private static @Nullable Certified certify(Evaluation at, StationarityResult verdict) {
    return verdict
        .certificate()
        .filter(proof -> NonlinearVerifier.verify(at, proof).holds())
        .map(proof -> new Certified(at, proof, verdict.multipliers()))
        .orElse(null);
  }

  private static boolean isProgress(Evaluation at, double change) {
    return change < -PROGRESS * Math.max(1, Math.abs(at.cost()));
  }
}
