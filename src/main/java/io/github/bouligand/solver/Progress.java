package io.github.bouligand.solver;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The immutable state of a run, for a {@link Listener}. Values are in the problem's own sense. An
 * outer method, or the test of a listener, makes its own with {@link #of}.
 */
public final class Progress {
  private final String phase;
  private final double seconds;
  private final long pivots;
  private final long nodes;
  private final double objective;
  private final double bound;
  private final double @Nullable [] point;

  Progress(
      String phase,
      double seconds,
      long pivots,
      long nodes,
      double objective,
      double bound,
      double @Nullable [] point) {
    this.phase = Objects.requireNonNull(phase, "phase");
    this.seconds = seconds;
    this.pivots = pivots;
    this.nodes = nodes;
    this.objective = objective;
    this.bound = bound;
    this.point = point;
  }

  /** Returns the state of a run that has no objective, bound or point yet. */
  public static Progress of(String phase, double seconds, long pivots) {
    return new Progress(phase, seconds, pivots, 0, Double.NaN, Double.NaN, null);
  }

  /** Returns this state with an objective. A value that is not finite stands for none. */
  public Progress withObjective(double value) {
    return new Progress(phase, seconds, pivots, nodes, value, bound, point);
  }

  /** Returns this state with a bound. A value that is not finite stands for none. */
  public Progress withBound(double value) {
    return new Progress(phase, seconds, pivots, nodes, objective, value, point);
  }

  /** Returns this state with a copy of a new best point. */
  public Progress withPoint(double[] values) {
    return new Progress(phase, seconds, pivots, nodes, objective, bound, values.clone());
  }

  /** Returns a word for what the solver is doing. It is for people to read, and may change. */
  public String phase() {
    return phase;
  }

  /** Returns the wall-clock seconds since the solve began. */
  public double seconds() {
    return seconds;
  }

  /** Returns the work so far, as {@link Result#pivots()} counts it. */
  public long pivots() {
    return pivots;
  }

  /** Returns the number of tree nodes so far. */
  public long nodes() {
    return nodes;
  }

  /** Returns the gap as {@link Result#gap()} does. */
  public OptionalDouble gap() {
    return ifFinite(Math.abs(objective - bound) / Math.max(1, Math.abs(objective)));
  }

  /** Returns the value of the best feasible point, if there is one. */
  public OptionalDouble objective() {
    return ifFinite(objective);
  }

  /** Returns a limit that no feasible point beats, if one is known. */
  public OptionalDouble bound() {
    return ifFinite(bound);
  }

  /** Returns a copy of the best feasible point, if it is new with this report. */
  public Optional<double[]> point() {
    return point == null ? Optional.empty() : Optional.of(point.clone());
  }

  private static OptionalDouble ifFinite(double value) {
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  @Override
  public String toString() {
    return "%s after %s pivots".formatted(phase, pivots)
        + (Double.isFinite(objective) ? ", objective " + objective : "")
        + (Double.isFinite(bound) ? ", bound " + bound : "");
  }
}
