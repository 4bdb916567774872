package io.github.bouligand.solver;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.model.Affine;
import io.github.bouligand.model.IndexSets;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The immutable outcome of a solve, in the problem's own variables and sense. A point, where there
 * is one, is feasible for the original problem. Asking for a point that does not exist throws
 * {@link IllegalStateException}.
 *
 * <pre>{@code
 * if (result.status() == Status.OPTIMAL) {
 *   double chosen = result.value(x);
 * } else if (result.termination() == Termination.TIME_LIMIT) {
 *   OptionalDouble leftOpen = result.gap();
 * }
 * }</pre>
 */
public final class Result implements Serializable {
  private static final long serialVersionUID = 1;

  private final Problem problem;
  private final Status status;
  private final Termination termination;
  private final Evidence evidence;
  private final Effort effort;

  /** The rows' values, once one has been asked for. */
  private transient volatile double @Nullable [] activities;

  Result(
      Problem problem, Status status, Termination termination, Evidence evidence, Effort effort) {
    this.problem = problem;
    this.status = status;
    this.termination = termination;
    this.evidence = evidence;
    this.effort = effort;
  }

  /** Returns this result with the work of earlier runs, and the seconds of all. */
  Result after(Effort earlier, double seconds) {
    Effort sum =
        new Effort(
            effort.pivots + earlier.pivots,
            effort.iterations + earlier.iterations,
            effort.nodes + earlier.nodes,
            seconds);
    return new Result(problem, status, termination, evidence, sum);
  }

  Result endedBy(Termination cause) {
    return new Result(problem, status, cause, evidence, effort);
  }

  /**
   * Returns the problem that was solved, with the lazy rows of a {@link Callback} after its own.
   */
  public Problem problem() {
    return problem;
  }

  /** Returns what is proven. */
  public Status status() {
    return status;
  }

  /** Returns why the run stopped. */
  public Termination termination() {
    return termination;
  }

  /** Returns whether there is a feasible point: all statuses but infeasible and unknown. */
  public boolean hasPoint() {
    return evidence.point != null;
  }

  private double[] existingPoint() {
    if (evidence.point == null) {
      throw new IllegalStateException("there is no point: the status is " + status);
    }
    return evidence.point;
  }

  /** Returns a copy of the point, with one entry a variable. */
  public double[] point() {
    return existingPoint().clone();
  }

  /** Returns a variable's value. */
  public double value(Variable variable) {
    return existingPoint()[problem.indexOf(variable)];
  }

  /** Returns an expression's value. */
  public double value(LinearExpression expression) {
    return new FeasiblePoint(problem, existingPoint()).value(expression);
  }

  /** Returns the value of a variable or an expression. */
  public double value(Affine function) {
    return value(function.toExpression());
  }

  /**
   * Returns a row's value: the sum of its terms, which its bounds limit. The constant of the
   * expression that the row was made from has moved to those bounds, and is no part of it.
   */
  public double value(Row row) {
    int i = problem.indexOf(row);
    double[] point = existingPoint();
    double[] known = activities;
    if (known == null) {
      known = problem.matrix().times(point);
      activities = known;
    }
    return known[i];
  }

  /**
   * Returns the best points that were found, as many as {@link Options.Builder#poolSize} asks for
   * and the best first. Any two differ in an integer variable or in a branch. None is as bad as the
   * cutoff, if a larger pool than the default was asked for.
   */
  public List<FeasiblePoint> pool() {
    if (evidence.pool == null) {
      return hasPoint() ? List.of(new FeasiblePoint(problem, existingPoint())) : List.of();
    }
    return evidence.pool.stream().map(point -> new FeasiblePoint(problem, point)).toList();
  }

  /** Returns the objective at the point, constant included. */
  public double objective() {
    existingPoint();
    return evidence.objective;
  }

  /** Returns how closely the point meets the rows, bounds and pairs. */
  public Residuals residuals() {
    return problem.residuals(existingPoint());
  }

  /** Returns which sides of the pairs hold at the point, and so its compatible branches. */
  public IndexSets indexSets() {
    return IndexSets.at(problem, existingPoint());
  }

  /**
   * Returns a proven limit that no feasible point beats, if one is known. Its proof is the {@link
   * #boundCertificate}. Under {@link Status#OPTIMAL} it differs from the objective by at most the
   * gap that this status allows, which is 1e-7 of the objective unless that is near zero.
   *
   * <p>The bound is a little weaker than what the search proved, so that a check in exact
   * arithmetic can reach it. It gives up 2^-26 of its size, and a quarter of the gap that is
   * allowed near zero. So a minimum of exactly 5 has a bound of about 4.99999993.
   */
  public OptionalDouble bound() {
    return Double.isFinite(evidence.bound)
        ? OptionalDouble.of(evidence.bound)
        : OptionalDouble.empty();
  }

  /**
   * Returns the proof of the {@link #bound}, for {@link Verifier}. Under {@link Status#OPTIMAL} it
   * is the status's own {@link #certificate}, and is absent only if that was {@linkplain
   * #lostProof() lost}. Any other bound always has one: a {@link Certificate.Bounded}, or a {@link
   * Certificate.StoredBound} if it is large and the options name a file.
   */
  public Optional<Certificate> boundCertificate() {
    return Optional.ofNullable(evidence.boundCertificate);
  }

  /** Returns {@code |objective - bound| / max(1, |objective|)}, if both exist. */
  public OptionalDouble gap() {
    return hasPoint() && bound().isPresent()
        ? OptionalDouble.of(
            Math.abs(objective() - evidence.bound) / Math.max(1, Math.abs(objective())))
        : OptionalDouble.empty();
  }

  /**
   * Returns the multipliers of a certified point. They are strongly stationary ones where those
   * exist, and otherwise belong to one branch through the point.
   */
  public Optional<Multipliers> multipliers() {
    return Optional.ofNullable(evidence.multipliers);
  }

  /** Returns the improving ray from the point, if the status is unbounded. */
  public Optional<double[]> ray() {
    return evidence.certificate instanceof Certificate.Unbounded unbounded
        ? Optional.of(unbounded.ray().toArray())
        : Optional.empty();
  }

  /**
   * Returns the proof of the status, for {@link Verifier}. Feasible and unknown results have none.
   * If the proof was {@linkplain #lostProof() lost}, an optimal result may carry a proof of
   * B-stationarity instead, and any other carries nothing.
   */
  public Optional<Certificate> certificate() {
    return Optional.ofNullable(evidence.certificate);
  }

  /**
   * Returns why a proof was lost, if one was: the proof file could not be written, or the proof was
   * too large for memory. A status that comes without its certificate stands all the same, since
   * each step was checked as it was made. A {@link #bound} whose proof was lost gives way to the
   * best one that still has a proof.
   */
  public Optional<String> lostProof() {
    return Optional.ofNullable(evidence.lostProof);
  }

  /**
   * Returns whether the status was proven for the data exactly as they are. Any other status beyond
   * feasible holds to rounding: for data that differ, entry by entry, in their last few digits.
   */
  public boolean isRigorous() {
    return evidence.rigorous;
  }

  /**
   * Returns the value from which to go on, or to solve a changed problem. Only an infeasible result
   * has none.
   */
  public Optional<WarmStart> warmStart() {
    return Optional.ofNullable(evidence.warmStart);
  }

  /**
   * Returns the text of the first of the {@link #remarks}. If a global search found no bound, that
   * says why, in words that name the variable at fault.
   */
  public Optional<String> remark() {
    return remarks().stream().findFirst().map(Remark::text);
  }

  /** Returns what else the caller should know about this result; usually nothing. */
  public List<Remark> remarks() {
    return Remark.on(problem, evidence.remark, evidence.lostCheckpoint);
  }

  /**
   * Returns the work done, which {@link Options.Builder#workLimit} limits. Each simplex or
   * active-set pivot counts as one. Nodes, propagation, cuts and the steps of other LP methods are
   * charged as the pivots that would cost as much.
   */
  public long pivots() {
    return effort.pivots;
  }

  /** Returns the number of branch draws, or of the local search's tries. */
  public long iterations() {
    return effort.iterations;
  }

  /** Returns the number of tree nodes. */
  public long nodes() {
    return effort.nodes;
  }

  /** Returns the wall-clock seconds of the solve. */
  public double seconds() {
    return effort.seconds;
  }

  @Override
  public String toString() {
    return status + (hasPoint() ? " at " + objective() : "") + " (" + termination + ")";
  }

  @SuppressWarnings("ArrayRecordComponent") // a private carrier that is never compared
  record Evidence(
      double @Nullable [] point,
      double objective,
      double bound,
      @Nullable Certificate boundCertificate,
      @Nullable Multipliers multipliers,
      @Nullable Certificate certificate,
      @Nullable String lostProof,
      boolean rigorous,
      @Nullable WarmStart warmStart,
      @Nullable String remark,
      @Nullable List<double[]> pool,
      @Nullable String lostCheckpoint)
      implements Serializable {}

  record Effort(long pivots, long iterations, long nodes, double seconds) implements Serializable {}
}
