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

  /** Null until bounds are changed without their sides. */
  private final @Nullable PairedBounds pairedBounds;

  Problem(
      Names names,
      Objective objective,
      SparseMatrix matrix,
      Bounds variableBounds,
      Bounds rowBounds,
      List<Pair> pairs,
      @Nullable BitSet integers,
      @Nullable PairedBounds pairedBounds) {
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
    this.pairedBounds = pairedBounds;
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

  /** Returns the rows that were {@linkplain ProblemBuilder#setAssumed marked} as assumptions. */
  public List<Row> assumedRows() {
    List<Row> assumed = names.assumed();
    return assumed == null ? List.of() : assumed;
  }

  /** Returns the follower that must reply optimally, if this is a bilevel problem. */
  public Optional<LowerLevel> lowerLevel() {
    return Optional.ofNullable(names.lowerLevel());
  }

  /**
   * Returns this problem with a follower, or for null without one. {@link #residuals} do not show
   * whether the follower's reply is optimal.
   *
   * @throws IllegalArgumentException if one of its handles belongs to another problem
   */
  public Problem withLowerLevel(@Nullable LowerLevel follower) {
    if (follower != null) {
      follower.variables().forEach(this::indexOf);
      follower.rows().forEach(this::indexOf);
      indexOf(follower.cost());
    }
    Names named =
        new Names(
            names.problem,
            names.variables,
            names.rows,
            names.variablesByName,
            names.rowsByName,
            names.partners,
            names.assumed,
            follower);
    return new Problem(
        named, objective, matrix, variableBounds, rowBounds, pairs, integers, pairedBounds);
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
    return new Problem(
        names, objective, matrix, variableBounds, rowBounds, pairs, integers, pairedBounds);
  }

  /** Returns this problem with another linear cost for one variable. */
  public Problem withCost(Variable variable, double cost) {
    double[] costs = objective.costs();
    costs[indexOf(variable)] = Checks.finite("the cost of", variable.name(), cost);
    return withObjective(objective.withCosts(costs));
  }

  /**
   * Returns this problem with another value for a {@linkplain ProblemBuilder#addParameter
   * parameter}.
   *
   * @throws IllegalArgumentException if the variable's bounds differ, so that it is no parameter
   */
  public Problem withParameter(Variable parameter, double value) {
    int j = indexOf(parameter);
    if (variableBounds.lower(j) != variableBounds.upper(j)) {
      throw new IllegalArgumentException(
          "variable " + parameter + " is no parameter, since its bounds differ");
    }
    Checks.finite("the value of parameter", parameter.name(), value);
    return moved(variableBounds.with(j, value, value), rowBounds, pairs);
  }

  /**
   * Returns this problem with other bounds on one variable or row. The pairs' sides stay as they
   * are, as for {@link #withVariableBounds} and {@link #withRowBounds}.
   */
  public Problem withBounds(Quantity quantity, double lower, double upper) {
    int k = indexOf(quantity);
    boolean isRow = quantity instanceof Row;
    Checks.interval(isRow ? "row" : "variable", quantity.name(), lower, upper);
    return isRow
        ? withRowBounds(rowBounds.with(k, lower, upper))
        : withVariableBounds(variableBounds.with(k, lower, upper));
  }

  /** Returns this problem with another matrix of the same size. */
  public Problem withMatrix(SparseMatrix matrix) {
    return new Problem(
        names, objective, matrix, variableBounds, rowBounds, pairs, integers, pairedBounds);
  }

  /**
   * Returns this problem with other bounds on the variables. The pairs' sides stay as they are,
   * which suits branching and fixing. To move them too, use {@link #withBoundsAndSides}.
   */
  public Problem withVariableBounds(Bounds bounds) {
    return new Problem(names, objective, matrix, bounds, rowBounds, pairs, integers, paired());
  }

  /**
   * Returns this problem with other bounds on the rows. The pairs' sides stay as they are, which
   * suits branching. To change the model's data, use {@link #withRightHandSides}.
   */
  public Problem withRowBounds(Bounds bounds) {
    return new Problem(names, objective, matrix, variableBounds, bounds, pairs, integers, paired());
  }

  /**
   * Returns this problem with another right-hand side for one row, in its bounds and in its pairs.
   * The right-hand side is the row's one finite bound, or the value of an equation, after the
   * expression's constant has moved there. For {@code 0 <= x ⟂ x - q >= 0} it is {@code q}:
   *
   * <pre>{@code
   * Problem changed = problem.withRightHandSide(row, 3); // 0 <= x ⟂ x - 3 >= 0
   * }</pre>
   *
   * @throws IllegalArgumentException if the row is a range or has no right-hand side, and as {@link
   *     #withRightHandSides} does
   */
  public Problem withRightHandSide(Row row, double value) {
    indexOf(row);
    SideMover mover = new SideMover(this, true);
    mover.moveRightHandSide(row, value);
    return moved(variableBounds, mover.bounds(), mover.pairs());
  }

  /**
   * Returns this problem with other bounds on the rows, and with every side that stood at a bound
   * moved along with it. Other sides stay as they are.
   *
   * <p>The row of an indicator, or of a mixed pair whose variable has two bounds, has no bounds of
   * its own and gets none. Its entry replaces the interval in its sides, which for the mixed pair
   * is a single value. An entry that is infinite at both ends, as in {@link #rowBounds()}, leaves
   * such a row as it is.
   *
   * @throws IllegalArgumentException with the row's name, if the change would need other pairs: a
   *     row with a side or a partner gains or loses a finite bound, or stops being an equation.
   *     Likewise if a side would become empty, has been {@linkplain #partedSides parted} from the
   *     row, or disagrees with another side about the right-hand side of a row without bounds
   */
  public Problem withRightHandSides(Bounds bounds) {
    Checks.size("the number of row bounds", bounds.size(), rowBounds.size());
    SideMover mover = new SideMover(this, true);
    for (Row row : rows()) {
      mover.move(row, bounds.lower(row.index()), bounds.upper(row.index()));
    }
    return moved(variableBounds, mover.bounds(), mover.pairs());
  }

  /**
   * Returns this problem with other bounds on one variable, and with every side that stood at one
   * of them moved along with it. This changes the range of a follower's variable, or of the
   * variable in a mixed pair.
   *
   * @throws IllegalArgumentException as {@link #withRightHandSides} does for a row. Likewise if a
   *     side would move that may mean its value and not the bound: a value of an integer variable,
   *     or a zero in a pair between variables, as in a set or a semi-continuous variable
   */
  public Problem withBoundsAndSides(Variable variable, double lower, double upper) {
    indexOf(variable);
    SideMover mover = new SideMover(this, false);
    mover.move(variable, lower, upper);
    return moved(mover.bounds(), rowBounds, mover.pairs());
  }

  /**
   * Returns those sides of one of this problem's pairs that stood at a bound, and stayed behind
   * when {@link #withRowBounds} or {@link #withVariableBounds} moved it. A side of a row without
   * bounds counts too, once the row is given bounds elsewhere. A side that {@link
   * #withBoundsAndSides} would not move does not count, and a problem fresh from a builder has
   * none.
   *
   * @throws IllegalArgumentException if the pair belongs to another problem
   */
  public List<Side> partedSides(Pair pair) {
    if (pair.index() < 0 || pair.index() >= pairs.size() || !pairs.get(pair.index()).equals(pair)) {
      throw new IllegalArgumentException("pair " + pair + " does not belong to this problem");
    }
    if (pairedBounds == null) {
      return List.of();
    }
    List<Side> parted = new ArrayList<>();
    for (Side side : List.of(pair.first(), pair.second())) {
      boolean onRow = side.quantities().get(0) instanceof Row;
      Bounds before = onRow ? pairedBounds.rows() : pairedBounds.variables();
      if (SideMover.isParted(this, pair, side, before, onRow ? rowBounds : variableBounds)) {
        parted.add(side);
      }
    }
    return List.copyOf(parted);
  }

  private PairedBounds paired() {
    return pairedBounds == null ? new PairedBounds(variableBounds, rowBounds) : pairedBounds;
  }

  private Problem moved(Bounds variables, Bounds rows, List<Pair> movedPairs) {
    PairedBounds paired =
        pairedBounds == null
            ? null
            : new PairedBounds(
                pairedBounds.variables().withChanges(variableBounds, variables),
                pairedBounds.rows().withChanges(rowBounds, rows));
    return new Problem(names, objective, matrix, variables, rows, movedPairs, integers, paired);
  }

  /** Returns this problem with only those of its pairs that pass a test, numbered anew. */
  public Problem withPairs(Predicate<Pair> kept) {
    List<Pair> some = new ArrayList<>();
    for (Pair pair : pairs) {
      if (kept.test(pair)) {
        some.add(new Pair(some.size(), pair.name(), pair.first(), pair.second()));
      }
    }
    return new Problem(
        names, objective, matrix, variableBounds, rowBounds, some, integers, pairedBounds);
  }

  /**
   * Returns this problem without its pairs and its follower, and with every variable continuous.
   */
  public Problem relaxation() {
    return new Problem(
        names.lowerLevel == null ? names : withLowerLevel(null).names,
        objective,
        matrix,
        variableBounds,
        rowBounds,
        List.of(),
        null,
        null);
  }

  @Override
  public String toString() {
    String kind =
        (hasIntegers() ? "MI" : "")
            + (objective.isQuadratic() ? "QP" : "LP")
            + (pairs.isEmpty() ? "" : "CC");
    return "%s with %s variables, %s rows, %s pairs and %s nonzeros"
        .formatted(
            names.lowerLevel == null ? kind : "bilevel " + kind,
            variables().size(),
            rows().size(),
            pairs.size(),
            matrix.nonzeros());
  }

  /** The bounds for which the pairs' sides were made. */
  record PairedBounds(Bounds variables, Bounds rows) implements Serializable {}

  /**
   * The handles and their look-up tables, which problems derived from one another share.
   *
   * @param partners null in a problem that an earlier release serialised
   * @param assumed likewise
   * @param lowerLevel null unless the problem is bilevel
   */
  record Names(
      String problem,
      List<Variable> variables,
      List<Row> rows,
      Map<String, Variable> variablesByName,
      Map<String, Row> rowsByName,
      @Nullable Map<Row, Variable> partners,
      @Nullable List<Row> assumed,
      @Nullable LowerLevel lowerLevel)
      implements Serializable {}
}
