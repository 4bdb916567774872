package io.github.bouligand.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable linear or quadratic program with complementarity constraints.
 *
 * <pre>
 *   minimise or maximise   constant + c'x + x'Qx / 2
 *   subject to             row bounds on Ax, bounds on x,
 *                          and for each pair, one of its two sides
 * </pre>
 *
 * <p>Build one from named parts with {@link #builder()}, or from matrices with {@link MatrixForm}.
 * The {@code with} methods share whatever they do not replace, so they are cheap enough for a loop
 * of warm re-solves. Safe to share between threads.
 */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1;

  private final Names names;
  private final Objective objective;
  private final SparseMatrix matrix;
  private final Bounds variableBounds;
  private final Bounds rowBounds;

  @SuppressWarnings("serial") // List.copyOf gives a serializable list
  private final List<Pair> pairs;

  /** The integer variables. Null for none, as in a problem that an earlier release serialised. */
  private final @Nullable BitSet integers;

  Problem(
      Names names,
      Objective objective,
      SparseMatrix matrix,
      Bounds variableBounds,
      Bounds rowBounds,
      List<Pair> pairs,
      @Nullable BitSet integers) {
    int n = names.variables().size();
    int m = names.rows().size();
    Checks.size("the number of costs", objective.hessian().rows(), n);
    Checks.size("the number of matrix columns", matrix.columns(), n);
    Checks.size("the number of matrix rows", matrix.rows(), m);
    Checks.size("the number of variable bounds", variableBounds.size(), n);
    Checks.size("the number of row bounds", rowBounds.size(), m);
    this.names = names;
    this.objective = objective;
    this.matrix = matrix;
    this.variableBounds = variableBounds;
    this.rowBounds = rowBounds;
    this.pairs = List.copyOf(pairs);
    this.integers = integers;
  }

  /** Returns an empty builder. */
  public static ProblemBuilder builder() {
    return new ProblemBuilder();
  }

  /** Returns a builder that holds this problem; this problem's handles are valid in it. */
  public ProblemBuilder toBuilder() {
    return new ProblemBuilder(this);
  }

  /** Returns the name, which may be empty. */
  public String name() {
    return names.problem();
  }

  /** Returns the variables, in the order of every point. */
  public List<Variable> variables() {
    return names.variables();
  }

  /** Returns the rows, in the order of the matrix. */
  public List<Row> rows() {
    return names.rows();
  }

  /** Returns the pairs, in the order of every branch label. */
  public List<Pair> pairs() {
    return pairs;
  }

  /** Returns the variable of that name, if there is one. */
  public Optional<Variable> variable(String name) {
    return Optional.ofNullable(names.variablesByName().get(name));
  }

  /** Returns the row of that name, if there is one. */
  public Optional<Row> row(String name) {
    return Optional.ofNullable(names.rowsByName().get(name));
  }

  /**
   * Returns the index of a variable or row.
   *
   * @throws IllegalArgumentException if the handle belongs to another problem
   */
  public int indexOf(Quantity quantity) {
    return Checks.owned(quantity, quantity instanceof Variable ? variables() : rows());
  }

  /** Returns whether the variable of this index takes only whole values. */
  public boolean isInteger(int variable) {
    return integers != null && integers.get(variable);
  }

  /** Returns whether some variable is integer. */
  public boolean hasIntegers() {
    return integers != null;
  }

  /**
   * Returns the variable that was {@linkplain ProblemBuilder#setPartner declared} to belong to an
   * equation, if there is one.
   */
  public Optional<Variable> partner(Row equation) {
    Map<Row, Variable> partners = names.partners();
    return Optional.ofNullable(partners == null ? null : partners.get(equation));
  }

  /** Returns the objective. */
  public Objective objective() {
    return objective;
  }

  /** Returns the matrix {@code A} of the rows. */
  public SparseMatrix matrix() {
    return matrix;
  }

  /** Returns the bounds on {@code x}. */
  public Bounds variableBounds() {
    return variableBounds;
  }

  /** Returns the bounds on {@code Ax}. */
  public Bounds rowBounds() {
    return rowBounds;
  }

  /** Returns how far a point is from feasible. */
  public Residuals residuals(double[] point) {
    double[] activities = matrix.times(point);
    double[] rounding = matrix.termSizes(point);
    double linear = variableBounds.violation(point);
    for (int i = 0; i < activities.length; i++) {
      rounding[i] *= Residuals.ROUNDING_ALLOWANCE;
      double excess =
          Math.max(rowBounds.lower(i) - activities[i], activities[i] - rowBounds.upper(i));
      linear =
          Math.max(
              linear,
              Double.isFinite(rounding[i]) ? (excess > rounding[i] ? excess : 0) : Double.NaN);
    }
    for (int j = 0; integers != null && j < point.length; j++) {
      linear = Math.max(linear, integers.get(j) ? Math.abs(point[j] - Math.rint(point[j])) : 0);
    }
    double complementarity = 0;
    for (Pair pair : pairs) {
      double first = pair.first().distance(point, activities, rounding);
      double second = pair.second().distance(point, activities, rounding);
      complementarity = Math.max(complementarity, Math.min(first, second));
    }
    return new Residuals(linear, complementarity);
  }

  /** Returns this problem with another objective. */
  public Problem withObjective(Objective objective) {
    return new Problem(names, objective, matrix, variableBounds, rowBounds, pairs, integers);
  }

  /** Returns this problem with another matrix of the same size. */
  public Problem withMatrix(SparseMatrix matrix) {
    return new Problem(names, objective, matrix, variableBounds, rowBounds, pairs, integers);
  }

  /** Returns this problem with other bounds on the variables. The pairs' sides stay as they are. */
  public Problem withVariableBounds(Bounds bounds) {
    return new Problem(names, objective, matrix, bounds, rowBounds, pairs, integers);
  }

  /** Returns this problem with other right-hand sides. The pairs' sides stay as they are. */
  public Problem withRowBounds(Bounds bounds) {
    return new Problem(names, objective, matrix, variableBounds, bounds, pairs, integers);
  }

  /** Returns this problem with only those of its pairs that pass a test, numbered anew. */
  public Problem withPairs(Predicate<Pair> kept) {
    List<Pair> some = new ArrayList<>();
    for (Pair pair : pairs) {
      if (kept.test(pair)) {
        some.add(new Pair(some.size(), pair.name(), pair.first(), pair.second()));
      }
    }
    return new Problem(names, objective, matrix, variableBounds, rowBounds, some, integers);
  }

  /** Returns this problem without its pairs, and with every variable continuous. */
  public Problem relaxation() {
    return new Problem(names, objective, matrix, variableBounds, rowBounds, List.of(), null);
  }

  @Override
  public String toString() {
    String kind =
        (hasIntegers() ? "MI" : "")
            + (objective.isQuadratic() ? "QP" : "LP")
            + (pairs.isEmpty() ? "" : "CC");
    return "%s with %s variables, %s rows, %s pairs and %s nonzeros"
        .formatted(kind, variables().size(), rows().size(), pairs.size(), matrix.nonzeros());
  }

  /**
   * The handles and their look-up tables, which problems derived from one another share.
   *
   * @param partners null in a problem that an earlier release serialised
   */
  record Names(
      String problem,
      List<Variable> variables,
      List<Row> rows,
      Map<String, Variable> variablesByName,
      Map<String, Row> rowsByName,
      @Nullable Map<Row, Variable> partners)
      implements Serializable {}
}
