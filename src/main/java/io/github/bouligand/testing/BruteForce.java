package io.github.bouligand.testing;

import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An oracle for small problems, convex or not. It tries every branch, and every value of each
 * integer variable, in exact rational arithmetic and shares no code with the solver. Each number is
 * read as the decimal that it prints as, and no tolerance applies, so data that is only consistent
 * up to rounding can come out infeasible.
 *
 * <p>The work doubles with each pair, and for an indefinite objective it also grows with the number
 * of faces. Long decimals make long fractions: 10 pairs and 20 variables are practical with small
 * integers, and about half that with dense 17-digit data.
 *
 * <pre>{@code
 * double truth = BruteForce.solve(problem).objective();
 * }</pre>
 */
public final class BruteForce {
  /**
   * The descent, relative to {@code max(1, |gradient|)} in the 1-norm, up to which the paper's
   * diagnostic cannot tell a point from a stationary one. {@link #isBStationary} allows none of it.
   */
  public static final double DESCENT_TOLERANCE = 1e-6;

  /** How far an entry of a point may lie from the minimum of a quadratic, relative to its size. */
  private static final double POINT_DIGITS = 1e-9;

  /** How far a cost may lie from what it stands for, relative to its size. */
  private static final double LAST_DIGITS = 1e-13;

  private static final int MOST_VALUES = 1000;

  private BruteForce() {}

  /** Returns the global optimum, or says that there is none. */
  public static Answer solve(Problem problem) {
    return answer(enumerate(problem), problem.objective().sense());
  }

  /**
   * Returns a global optimum of each branch that has one, the best first. These are feasible
   * starts, and points at which B-stationarity may or may not hold.
   */
  public static List<double[]> branchOptima(Problem problem) {
    return enumerate(problem).optima();
  }

  /**
   * Returns the steepest step from a feasible point, as an answer whose point is the step {@code
   * d}: at most 1 in each entry, with {@code point + d} on a compatible branch. Its objective is
   * the slope of the minimised objective (negated if the problem maximises): negative, or zero if
   * the point is B-stationary. Bounds and sides within {@link Residuals#ACTIVE_TOLERANCE} count as
   * reached, and so do those within the rounding of a row.
   *
   * @throws IllegalArgumentException if the point is not feasible
   */
  public static Answer steepestDescent(Problem problem, double[] point) {
    Residuals residuals = problem.residuals(point);
    if (!residuals.isFeasible()) {
      throw new IllegalArgumentException("the point is not feasible: " + residuals);
    }
    return answer(steps(problem, point, slopes(problem, point), null), Sense.MINIMIZE);
  }

  private static double[] slopes(Problem problem, double[] point) {
    Rational[] exact = Arrays.stream(point).mapToObj(Rational::of).toArray(Rational[]::new);
    return Arrays.stream(new ExactObjective(problem.objective()).gradient(exact))
        .mapToDouble(Rational::toDouble)
        .toArray();
  }

  /** Searches the steps from a point, with a price on the size of each entry if those are given. */
  private static Enumeration steps(
      Problem problem, double[] point, double[] slopes, double @Nullable [] prices) {
    ReachedLimits at = new ReachedLimits(problem, point);
    List<List<Side>> choices =
        new ArrayList<>(problem.pairs().stream().map(at::compatibleSteps).toList());
    problem.variables().stream()
        .filter(v -> problem.isInteger(v.index()))
        .forEach(v -> choices.add(0, List.of(Side.equalTo(v, 0))));
    Problem steps =
        problem
            .withObjective(Objective.linear(Sense.MINIMIZE, 0, slopes))
            .withVariableBounds(at.steps(problem.variables(), problem.variableBounds(), 1))
            .withRowBounds(at.steps(problem.rows(), problem.rowBounds(), Double.POSITIVE_INFINITY));
    return new Enumeration(prices == null ? steps : withPrices(steps, prices), choices);
  }

  /** Adds {@code price * |d|} to the objective for each variable, through one more variable. */
  private static Problem withPrices(Problem steps, double[] prices) {
    ProblemBuilder builder = steps.toBuilder();
    double[] costs = Arrays.copyOf(steps.objective().costs(), 2 * prices.length);
    int count = prices.length;
    for (Variable step : steps.variables()) {
      if (prices[step.index()] > 0) {
        String name = "\0" + step.index();
        Variable size = builder.addVariable(name, 0, 1);
        builder.addAtLeast(name + "+", size.times(1).plus(1, step), 0);
        builder.addAtLeast(name + "-", size.times(1).plus(-1, step), 0);
        costs[count++] = prices[step.index()];
      }
    }
    return builder
        .build()
        .withObjective(Objective.linear(Sense.MINIMIZE, 0, Arrays.copyOf(costs, count)));
  }

  /**
   * Returns whether a point is feasible and no step has descent, however slight beside the other
   * slopes. The decision is exact, but for the last digits of the costs. A quadratic objective also
   * allows for the point, to nine digits, since it cannot hold a minimum such as one third.
   */
  public static boolean isBStationary(Problem problem, double[] point) {
    if (!problem.residuals(point).isFeasible()) {
      return false;
    }
    double[] slopes = slopes(problem, point);
    if (steps(problem, point, slopes, null).minimum() >= 0) {
      return true;
    }
    Objective objective = problem.objective();
    double[] costs = objective.costs();
    double[] prices = objective.hessian().termSizes(curvedSizes(objective.hessian(), point));
    Arrays.setAll(prices, j -> 2 * POINT_DIGITS * prices[j] + LAST_DIGITS * Math.abs(costs[j]));
    return steps(problem, point, slopes, prices).minimum() >= 0;
  }

  /** Returns each entry's size, with the noise that the largest square leaves in a zero. */
  private static double[] curvedSizes(SparseMatrix hessian, double[] point) {
    double[] roots = new double[point.length];
    Arrays.setAll(roots, j -> Math.sqrt(Math.abs(hessian.get(j, j))));
    double largest = 0;
    for (int j = 0; j < point.length; j++) {
      if (roots[j] > 0) {
        largest = Math.max(largest, Math.abs(point[j]) * roots[j]);
      }
    }
    double[] sizes = new double[point.length];
    for (int j = 0; j < sizes.length; j++) {
      sizes[j] =
          Math.abs(point[j]) + (roots[j] > 0 ? LAST_DIGITS / POINT_DIGITS * largest / roots[j] : 0);
    }
    return sizes;
  }

  private static Enumeration enumerate(Problem problem) {
    List<List<Side>> choices = new ArrayList<>();
    for (Variable variable : problem.variables()) {
      if (problem.isInteger(variable.index())) {
        choices.add(wholeValues(variable, problem.variableBounds()));
      }
    }
    problem.pairs().forEach(pair -> choices.add(List.of(pair.first(), pair.second())));
    return new Enumeration(problem, choices);
  }

  private static List<Side> wholeValues(Variable variable, Bounds bounds) {
    double least = Math.ceil(bounds.lower(variable.index()));
    double count = Math.floor(bounds.upper(variable.index())) - least + 1;
    if (!(count <= MOST_VALUES)) {
      throw new IllegalArgumentException(
          "the integer variable " + variable + " has more than " + MOST_VALUES + " values to try");
    }
    return IntStream.range(0, (int) count)
        .mapToObj(k -> Side.equalTo(variable, least + k))
        .toList();
  }

  private static Answer answer(Enumeration search, Sense sense) {
    List<double[]> optima = search.optima();
    if (search.isUnbounded() || optima.isEmpty()) {
      return new Answer(search.isUnbounded() ? Status.UNBOUNDED : Status.INFEASIBLE, 0, null);
    }
    return new Answer(Status.OPTIMAL, sense.sign() * search.minimum() + 0.0, optima.get(0));
  }

  /** An exact answer, rounded to {@code double} at the end. Immutable. */
  public static final class Answer {
    private final Status status;
    private final double objective;
    private final double @Nullable [] point;

    private Answer(Status status, double objective, double @Nullable [] point) {
      this.status = status;
      this.objective = objective;
      this.point = point;
    }

    /** Returns {@link Status#OPTIMAL}, {@link Status#INFEASIBLE} or {@link Status#UNBOUNDED}. */
    public Status status() {
      return status;
    }

    /** Returns the optimal value, or throws {@link IllegalStateException} if there is none. */
    public double objective() {
      optimum();
      return objective;
    }

    /** Returns an optimal point, or throws {@link IllegalStateException} if there is none. */
    public double[] point() {
      return optimum().clone();
    }

    private double[] optimum() {
      if (point == null) {
        throw new IllegalStateException("there is no optimum: the problem is " + status);
      }
      return point;
    }

    @Override
    public String toString() {
      return status + (point == null ? "" : " at " + objective + ", " + Arrays.toString(point));
    }
  }
}
