package io.github.bouligand.solver;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Variable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a solution moves as a {@linkplain io.github.bouligand.model.ProblemBuilder#addParameter
 * parameter} does.
 *
 * <pre>{@code
 * Sensitivity.Slope up = Sensitivity.of(result, demand).up().orElseThrow();
 * double marginalCost = up.objective(); // holds until the demand reaches up.limit()
 * }</pre>
 *
 * <p>The point is a piecewise linear function of the parameter, so it has a slope on each side.
 * They are those of the local solution through the point, with the integer variables held. Another
 * branch elsewhere may become better within their limits. Immutable.
 */
public final class Sensitivity {
  /** Two rates that agree to this share of the largest count as one. */
  private static final double SAME_RATE = 1e-7;

  private final @Nullable Slope up;
  private final @Nullable Slope down;

  private Sensitivity(@Nullable Slope up, @Nullable Slope down) {
    this.up = up;
    this.down = down;
  }

  /**
   * Finds both slopes, by solving a few problems in the step that are about as large as the model.
   *
   * @throws IllegalArgumentException if the result is neither optimal nor B-stationary, or has no
   *     multipliers, or if the variable is not a continuous one with equal bounds
   */
  public static Sensitivity of(Result result, Variable parameter) {
    Problem problem = result.problem();
    BilevelLimits.refuse(problem, "a sensitivity");
    int j = problem.indexOf(parameter);
    if (problem.variableBounds().lower(j) != problem.variableBounds().upper(j)
        || problem.isInteger(j)) {
      throw new IllegalArgumentException(
          "variable " + parameter + " is no parameter, which is continuous and has equal bounds");
    }
    if (result.status() != Status.OPTIMAL && result.status() != Status.B_STATIONARY) {
      throw new IllegalArgumentException(
          "a sensitivity needs an optimal or B-stationary point, but the status is "
              + result.status());
    }
    ParametricStep path = new ParametricStep(result, j);
    return new Sensitivity(path.slope(1), path.slope(-1));
  }

  /**
   * Returns the slope as the parameter rises. There is none if the solution jumps or ends there.
   */
  public Optional<Slope> up() {
    return Optional.ofNullable(up);
  }

  /**
   * Returns the slope as the parameter falls. There is none if the solution jumps or ends there.
   */
  public Optional<Slope> down() {
    return Optional.ofNullable(down);
  }

  /** Returns whether the two slopes differ or one is missing, as may be at a biactive pair. */
  public boolean isOneSided() {
    if (up == null || down == null) {
      return true;
    }
    double largest = Kernels.maxAbs(up.rates, 0, up.rates.length);
    for (int j = 0; j < up.rates.length; j++) {
      if (Math.abs(up.rates[j] - down.rates[j]) > SAME_RATE * largest) {
        return true;
      }
    }
    return false;
  }

  /** The derivatives on one side of the parameter's value, each for a unit of rise. Immutable. */
  public static final class Slope {
    private final Problem problem;
    private final double[] rates;
    private final double objective;
    private final double limit;

    Slope(Problem problem, double[] rates, double objective, double limit) {
      this.problem = problem;
      this.rates = rates;
      this.objective = objective;
      this.limit = limit;
    }

    /** Returns the derivative of the objective. */
    public double objective() {
      return objective;
    }

    /** Returns the derivative of a variable. */
    public double of(Variable variable) {
      return rates[problem.indexOf(variable)];
    }

    /** Returns a copy of the derivative of the point, with one entry a variable. */
    public double[] point() {
      return rates.clone();
    }

    /**
     * Returns the value of the parameter, perhaps infinite, up to which the branch and the active
     * constraints stay. So far the point moves on a straight line.
     */
    public double limit() {
      return limit;
    }
  }
}
