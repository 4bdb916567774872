package io.github.bouligand.bilevel;

import io.github.bouligand.model.Affine;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * One follower of a {@link BilevelModel}: an LP, a convex QP or a mixed-integer LP in the variables
 * added here. Every other variable in its rows or objective, the leader's or another follower's, is
 * a parameter that it takes as given. Without an objective it accepts any feasible point. Names are
 * shared with the whole model. Not safe to share between threads.
 */
public final class Follower {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final String name;
  private final ProblemBuilder builder;
  private final List<Choice> choices = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private final Map<Row, Written> written = new HashMap<>();
  private final Map<Row, Variable> duals = new HashMap<>();
  private final Map<List<Variable>, Double> products = new LinkedHashMap<>();
  private final List<AbsoluteValue> absoluteValues = new ArrayList<>();
  private final Map<Row, Indicator> indicators = new LinkedHashMap<>();
  private final Map<Row, DualBounds> assumed = new LinkedHashMap<>();
  private LinearExpression affineOfProducts = LinearExpression.ZERO;
  private Sense sense = Sense.MINIMIZE;
  private LinearExpression affine = LinearExpression.ZERO;

  /** One of the follower's variables, with the bounds that the follower knows. */
  record Choice(Variable variable, double lower, double upper) {}

  /** The value of a leader's binary variable at which a row applies. */
  record Indicator(Variable binary, boolean value) {}

  Follower(String name, ProblemBuilder builder) {
    this.name = name;
    this.builder = builder;
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Adds a variable in {@code [0, +inf)} that this follower chooses. */
  public Variable addVariable(String name) {
    return addVariable(name, 0, INFINITY);
  }

  /** Adds a variable in {@code [lower, upper]} that this follower chooses. */
  public Variable addVariable(String name, double lower, double upper) {
    Variable variable = builder.addVariable(name, lower, upper);
    choices.add(new Choice(variable, lower, upper));
    return variable;
  }

  /**
   * Adds a variable that this follower chooses among the whole numbers in {@code [lower, upper]}.
   * The follower's objective must then be linear, and the leader's variables in its rows must be
   * integers with two bounds.
   */
  public Variable addInteger(String name, double lower, double upper) {
    return builder.setInteger(addVariable(name, lower, upper));
  }

  /** Adds {@code lower <= expression <= upper} to this follower's constraints. */
  public Row addRow(String name, double lower, LinearExpression expression, double upper) {
    Row row = builder.addRow(name, lower, expression, upper);
    rows.add(row);
    written.put(
        row,
        new Written(
            lower - expression.constant(), expression.terms(), upper - expression.constant()));
    return row;
  }

  /**
   * As {@link #addRow(String, double, LinearExpression, double)}, where a variable may stand for an
   * expression.
   */
  public Row addRow(String name, double lower, Affine expression, double upper) {
    return addRow(name, lower, expression.toExpression(), upper);
  }

  /** Adds {@code expression = value}. */
  public Row addEqual(String name, LinearExpression expression, double value) {
    return addRow(name, value, expression, value);
  }

  /**
   * As {@link #addEqual(String, LinearExpression, double)}, where a variable may stand for an
   * expression.
   */
  public Row addEqual(String name, Affine expression, double value) {
    return addEqual(name, expression.toExpression(), value);
  }

  /** Adds {@code expression <= value}. */
  public Row addAtMost(String name, LinearExpression expression, double value) {
    return addRow(name, -INFINITY, expression, value);
  }

  /**
   * As {@link #addAtMost(String, LinearExpression, double)}, where a variable may stand for an
   * expression.
   */
  public Row addAtMost(String name, Affine expression, double value) {
    return addAtMost(name, expression.toExpression(), value);
  }

  /** Adds {@code expression >= value}. */
  public Row addAtLeast(String name, LinearExpression expression, double value) {
    return addRow(name, value, expression, INFINITY);
  }

  /**
   * As {@link #addAtLeast(String, LinearExpression, double)}, where a variable may stand for an
   * expression.
   */
  public Row addAtLeast(String name, Affine expression, double value) {
    return addAtLeast(name, expression.toExpression(), value);
  }

  /** Minimises the expression plus the quadratic terms, which must be convex in its variables. */
  public Follower minimize(LinearExpression expression) {
    sense = Sense.MINIMIZE;
    affine = Objects.requireNonNull(expression, "expression");
    return this;
  }

  /** As {@link #minimize(LinearExpression)}, where a variable may stand for an expression. */
  public Follower minimize(Affine expression) {
    return minimize(expression.toExpression());
  }

  /** Maximises the expression plus the quadratic terms, which must be concave in its variables. */
  public Follower maximize(LinearExpression expression) {
    minimize(expression).sense = Sense.MAXIMIZE;
    return this;
  }

  /** As {@link #maximize(LinearExpression)}, where a variable may stand for an expression. */
  public Follower maximize(Affine expression) {
    return maximize(expression.toExpression());
  }

  /**
   * Adds {@code coefficient * first * second} to the objective, with no factor of one half. A
   * product with a parameter, such as a price that the leader sets, is linear for the follower.
   */
  public Follower addQuadraticTerm(double coefficient, Variable first, Variable second) {
    if (!Double.isFinite(coefficient)) {
      throw new IllegalArgumentException(
          "the coefficient of %s times %s is %s, but must be finite"
              .formatted(first, second, coefficient));
    }
    boolean isInOrder = first.index() <= second.index();
    products.merge(
        isInOrder ? List.of(first, second) : List.of(second, first), coefficient, Double::sum);
    return this;
  }

  /**
   * Adds {@code coefficient * first * second} to the objective, with its linear terms and its
   * constant. It may come before or after {@link #minimize} or {@link #maximize}.
   */
  public Follower addProduct(double coefficient, Affine first, Affine second) {
    if (!Double.isFinite(coefficient)) {
      throw new IllegalArgumentException(
          "the coefficient of a product of follower %s is %s, but must be finite"
              .formatted(name, coefficient));
    }
    LinearExpression left = first.toExpression();
    LinearExpression right = second.toExpression();
    Map<Variable, Double> others = right.terms();
    left.terms()
        .forEach((x, a) -> others.forEach((y, b) -> addQuadraticTerm(coefficient * a * b, x, y)));
    affineOfProducts =
        affineOfProducts
            .plus(coefficient * right.constant(), left)
            .plus(coefficient * left.constant(), right.plus(-right.constant()));
    return this;
  }

  /** Adds a multiple of the square of an expression to the objective, such as one squared error. */
  public Follower addSquare(double coefficient, Affine expression) {
    return addProduct(coefficient, expression, expression);
  }

  /**
   * Adds a variable of this follower that equals the absolute value of an expression. The follower
   * must never gain from a larger value, or its problem would not be convex. So the variable may be
   * a cost, also at a price that is never negative, and a row may limit it from above. Any other
   * use is refused when the model is solved.
   */
  public Variable addAbs(String name, Affine expression) {
    Variable size = addVariable(name, -INFINITY, INFINITY);
    Row above = addAtLeast(name + ".above", size.times(1).minus(expression), 0);
    Row below = addAtLeast(name + ".below", size.times(1).plus(1, expression), 0);
    absoluteValues.add(new AbsoluteValue(size, above, below));
    return size;
  }

  /**
   * Makes one of this follower's rows apply only while a binary variable of the leader has a value.
   * Otherwise the follower does not see the row, and its dual is zero. No big-M is involved.
   *
   * @throws IllegalArgumentException if the row is another player's, or has an indicator already
   */
  public Follower addIndicator(Variable binary, boolean value, Row row) {
    checkOwn(row);
    if (indicators.putIfAbsent(row, new Indicator(Objects.requireNonNull(binary, "binary"), value))
        != null) {
      throw new IllegalArgumentException(
          "row %s of follower %s has an indicator already: add the row once for each"
              .formatted(row, name));
    }
    return this;
  }

  /**
   * States that the dual of one of this follower's rows is known to lie in an interval, which can
   * make a proof far shorter. Nothing checks this. A decision of the leader at which no optimal
   * dual lies in the interval is lost, so the result {@linkplain BilevelResult#assumptions lists it
   * as assumed}. A later call for the same row replaces this one.
   *
   * @throws IllegalArgumentException if the row is another player's, or the interval is empty
   */
  public Follower assumeDualBounds(Row row, double lower, double upper) {
    checkOwn(row);
    if (!(lower <= upper && lower < INFINITY && upper > -INFINITY)) {
      throw new IllegalArgumentException(
          "the dual of row %s is assumed to lie in [%s, %s], which holds no number"
              .formatted(row, lower, upper));
    }
    assumed.put(row, new DualBounds(row, lower, upper));
    return this;
  }

  boolean owns(Row row) {
    return written.containsKey(row);
  }

  private void checkOwn(Row row) {
    if (!owns(row)) {
      throw new IllegalArgumentException("row " + row + " does not belong to follower " + name);
    }
  }

  /**
   * Returns the dual of one of this follower's rows as a variable for the leader's use, such as a
   * market price. It has the sign of {@link BilevelResult#dual(Quantity)}.
   */
  public Variable dual(Row row) {
    checkOwn(row);
    return duals.computeIfAbsent(
        row, unused -> builder.addVariable(row + ".dual", -INFINITY, INFINITY));
  }

  /** A row as the follower wrote it. */
  record Written(double lower, Map<Variable, Double> terms, double upper) {}

  Written written(Row row) {
    return Objects.requireNonNull(written.get(row));
  }

  /** Returns the duals that the leader has asked for. */
  Map<Row, Variable> duals() {
    return duals;
  }

  List<AbsoluteValue> absoluteValues() {
    return absoluteValues;
  }

  Map<Row, Indicator> indicators() {
    return indicators;
  }

  Map<Row, DualBounds> assumed() {
    return assumed;
  }

  List<Choice> choices() {
    return choices;
  }

  List<Row> rows() {
    return rows;
  }

  /** Returns the variables in this follower's rows, and in its products with its own variables. */
  Set<Variable> mentioned() {
    Set<Variable> mentioned = new LinkedHashSet<>();
    rows.forEach(row -> mentioned.addAll(written(row).terms().keySet()));
    indicators.values().forEach(indicator -> mentioned.add(indicator.binary));
    List<Variable> own = choices.stream().map(Choice::variable).toList();
    Map<Variable, LinearExpression> gradient = goal().gradient(own);
    own.forEach(y -> mentioned.addAll(Objects.requireNonNull(gradient.get(y)).terms().keySet()));
    return mentioned;
  }

  Goal goal() {
    List<Goal.Product> terms = new ArrayList<>();
    products.forEach(
        (factors, weight) -> terms.add(new Goal.Product(weight, factors.get(0), factors.get(1))));
    return new Goal(sense, affine.plus(1, affineOfProducts), terms);
  }

  @Override
  public String toString() {
    return name;
  }
}
