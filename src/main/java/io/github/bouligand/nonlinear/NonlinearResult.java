package io.github.bouligand.nonlinear;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Multipliers;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The immutable outcome of a nonlinear solve, in the problem's own variables and sense. A point,
 * where there is one, is feasible. Asking for a point that does not exist throws {@link
 * IllegalStateException}.
 */
public final class NonlinearResult {
  private final NonlinearProblem problem;
  private final Termination termination;
  private final double @Nullable [] point;
  private final double objective;
  private final @Nullable Certificate certificate;
  private final @Nullable Multipliers multipliers;
  private final @Nullable String remark;
  private final long pivots;
  private final long iterations;
  private final double seconds;

  NonlinearResult(
      Run run,
      Termination termination,
      @Nullable Evaluation at,
      @Nullable Certificate certificate,
      @Nullable Multipliers multipliers) {
    this.multipliers = multipliers;
    problem = run.problem;
    this.termination = termination;
    point = at == null ? null : at.point;
    objective = at == null ? Double.NaN : at.objective;
    this.certificate = certificate;
    remark = at == null && certificate == null ? run.describeFailure() : null;
    pivots = run.pivots();
    iterations = run.iterations();
    seconds = run.seconds();
  }

  /** Returns the problem that was solved. */
  public NonlinearProblem problem() {
    return problem;
  }

  /**
   * Returns what is proven. {@link Status#B_STATIONARY} refers to the problem linearised at the
   * point. {@link Status#INFEASIBLE} means that the linear constraints alone have no solution; any
   * other failure to find a point is {@link Status#UNKNOWN}. Optimality and unboundedness are never
   * claimed.
   */
  public Status status() {
    if (point == null) {
      return certificate == null ? Status.UNKNOWN : Status.INFEASIBLE;
    }
    return certificate == null ? Status.FEASIBLE : Status.B_STATIONARY;
  }

  /** Returns why the run stopped. */
  public Termination termination() {
    return termination;
  }

  /** Returns whether there is a feasible point. */
  public boolean hasPoint() {
    return point != null;
  }

  private double[] existingPoint() {
    if (point == null) {
      throw new IllegalStateException("no feasible point was found: the status is " + status());
    }
    return point;
  }

  /** Returns a copy of the point, with one entry a variable. */
  public double[] point() {
    return existingPoint().clone();
  }

  /** Returns a variable's value. */
  public double value(Variable variable) {
    return existingPoint()[problem.base().indexOf(variable)];
  }

  /** Returns the objective at the point. */
  public double objective() {
    existingPoint();
    return objective;
  }

  /** Returns how closely the point meets the rows, bounds and pairs. */
  public Residuals residuals() {
    return problem.residuals(existingPoint());
  }

  /**
   * Returns the multipliers of a B-stationary point, with the rows' Jacobian in place of {@code A}.
   * They are strongly stationary ones where those exist, and otherwise belong to one branch through
   * the point.
   */
  public Optional<Multipliers> multipliers() {
    // The linearised problem has one more variable, which comes last.
    int n = problem.base().variables().size();
    return Optional.ofNullable(multipliers)
        .map(all -> Multipliers.of(problem.base(), all.rows(), Arrays.copyOf(all.variables(), n)));
  }

  /** Returns the proof of a B-stationary or infeasible status, for {@link NonlinearVerifier}. */
  public Optional<Certificate> certificate() {
    return Optional.ofNullable(certificate);
  }

  /**
   * Returns where a run with the status {@link Status#UNKNOWN} got stuck: the method that came
   * nearest, and the row or pair that it missed most. The text is for people to read, and may
   * change.
   */
  public Optional<String> remark() {
    return Optional.ofNullable(remark);
  }

  /** Returns the number of pivots in all subproblems, where a Newton step counts as one. */
  public long pivots() {
    return pivots;
  }

  /** Returns the number of steps: those of the interior-point, Newton and SQP methods together. */
  public long iterations() {
    return iterations;
  }

  /** Returns the wall-clock seconds of the solve. */
  public double seconds() {
    return seconds;
  }

  @Override
  public String toString() {
    return status() + (point == null ? "" : " at " + objective) + " (" + termination + ")";
  }
}
