package io.github.bouligand.bilevel;

import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * One follower of a {@link BilevelModel}: an LP or convex QP in the variables added here. Every
 * other variable in its rows or objective, the leader's or another follower's, is a parameter that
 * it takes as given. Without an objective it accepts any feasible point. Names are shared with the
 * whole model. Not safe to share between threads.
 */
public final class Follower {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final String name;
  private final ProblemBuilder builder;
  private final List<Choice> choices = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private final Map<Row, Written> written = new HashMap<>();
  private final Map<Row, Variable> duals = new HashMap<>();
  private final List<Goal.Product> products = new ArrayList<>();
  private Sense sense = Sense.MINIMIZE;
  private LinearExpression affine = LinearExpression.ZERO;

  /** One of the follower's variables, with the bounds that the follower knows. */
  record Choice(Variable variable, double lower, double upper) {}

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

  /** Adds {@code expression = value}. */
  public Row addEqual(String name, LinearExpression expression, double value) {
    return addRow(name, value, expression, value);
  }

  /** Adds {@code expression <= value}. */
  public Row addAtMost(String name, LinearExpression expression, double value) {
    return addRow(name, -INFINITY, expression, value);
  }

  /** Adds {@code expression >= value}. */
  public Row addAtLeast(String name, LinearExpression expression, double value) {
    return addRow(name, value, expression, INFINITY);
  }

  /** Minimises the expression plus the quadratic terms, which must be convex in its variables. */
  public Follower minimize(LinearExpression expression) {
    sense = Sense.MINIMIZE;
    affine = Objects.requireNonNull(expression, "expression");
    return this;
  }

  /** Maximises the expression plus the quadratic terms, which must be concave in its variables. */
  public Follower maximize(LinearExpression expression) {
    minimize(expression).sense = Sense.MAXIMIZE;
    return this;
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
    products.add(new Goal.Product(coefficient, first, second));
    return this;
  }

  /**
   * Returns the dual of one of this follower's rows as a variable for the leader's use, such as a
   * market price. It has the sign of {@link BilevelResult#dual(Quantity)}.
   */
  public Variable dual(Row row) {
    if (!written.containsKey(row)) {
      throw new IllegalArgumentException("row " + row + " does not belong to follower " + name);
    }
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
    List<Variable> own = choices.stream().map(Choice::variable).toList();
    Map<Variable, LinearExpression> gradient = goal().gradient(own);
    own.forEach(y -> mentioned.addAll(Objects.requireNonNull(gradient.get(y)).terms().keySet()));
    return mentioned;
  }

  Goal goal() {
    return new Goal(sense, affine, products);
  }

  @Override
  public String toString() {
    return name;
  }
}
