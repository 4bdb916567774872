package io.github.bouligand.internal.io.common;

import io.github.bouligand.internal.expression.Expander;
import io.github.bouligand.internal.expression.Graph;
import io.github.bouligand.internal.expression.LimitExceededException;
import io.github.bouligand.internal.expression.QuadraticForm;
import io.github.bouligand.internal.expression.Shape;
import io.github.bouligand.internal.expression.Sum;
import io.github.bouligand.internal.expression.Terms;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes the nonlinear parts of a file's model as rows and pairs, where all of them are pairs in
 * disguise. A product that must vanish is a pair. Any other product with a binary variable is a new
 * variable, by {@link BinaryProducts}. The greater of two terms is a new variable above both, which
 * needs a pair only if something could gain from its being too large.
 */
public final class Reformulation {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The deepest nesting that is followed, and the most variables that may be added. */
  private static final int MOST_DEPTH = 200;

  private static final int MOST_VARIABLES = 1_000_000;

  private final Problem base;
  private final Expander expander;
  private final ProblemBuilder builder;
  private final List<Variable> variables;
  private final List<Added> added = new ArrayList<>();
  private final Map<List<Variable>, Variable> binaryProducts = new HashMap<>();
  private final Map<Map<Variable, Double>, Row> linearRows = new HashMap<>();
  private int names;
  private final Set<Row> withTerms = new HashSet<>();
  private final Set<Quantity> members = new HashSet<>();

  private Reformulation(Problem base, Expander expander, Set<Row> nonlinear) {
    this.base = base;
    this.expander = expander;
    builder = base.toBuilder();
    variables = new ArrayList<>(base.variables());
    SparseMatrix rows = base.matrix().transpose();
    for (Row row : base.rows()) {
      Map<Variable, Double> terms = new HashMap<>();
      for (int e = rows.columnStart(row.index()); e < rows.columnStart(row.index() + 1); e++) {
        terms.put(variables.get(rows.entryRow(e)), rows.entryValue(e));
      }
      if (!nonlinear.contains(row)) {
        linearRows.putIfAbsent(terms, row);
      } else if (!terms.isEmpty()) {
        withTerms.add(row);
      }
    }
    base.pairs()
        .forEach(
            pair ->
                List.of(pair.first(), pair.second())
                    .forEach(side -> members.addAll(side.quantities())));
  }

  /**
   * Returns the linear or quadratic form of a model, or null if it has none.
   *
   * @param base the model without its nonlinear parts
   * @param rows the weighted nodes that some rows have besides
   * @param objective the weighted nodes that the objective has besides
   */
  public static @Nullable Linear of(
      Problem base, Graph graph, Map<Row, Terms> rows, Terms objective) {
    Reformulation form = new Reformulation(base, new Expander(graph), rows.keySet());
    try {
      for (Map.Entry<Row, Terms> row : rows.entrySet()) {
        if (!form.addToRow(row.getKey(), row.getValue())) {
          return null;
        }
      }
      Problem problem = form.finish(objective);
      return problem == null ? null : new Linear(problem, form::extend);
    } catch (LimitExceededException | IllegalArgumentException e) {
      // The model stays nonlinear, in which form it has been read already.
      return null;
    }
  }

  /** Adds the weighted nodes of a row, and returns whether that was possible. */
  private boolean addToRow(Row row, Terms nodes) throws LimitExceededException {
    if (addProducts(row, nodes)) {
      return true;
    }
    boolean below = base.rowBounds().lower(row.index()) > -INFINITY || members.contains(row);
    boolean above = base.rowBounds().upper(row.index()) < INFINITY || members.contains(row);
    LinearExpression sum =
        linear(new Sum(0, new Terms(), nodes), below == above ? 0 : above ? 1 : -1, 0);
    if (sum != null) {
      sum.terms().forEach((variable, weight) -> builder.addCoefficient(row, variable, weight));
    }
    return sum != null;
  }

  /** Returns the problem once these nodes have joined its objective, or null if they cannot. */
  private @Nullable Problem finish(Terms nodes) throws LimitExceededException {
    Terms kinks = new Terms();
    Terms products = new Terms();
    for (int t = 0; t < nodes.size(); t++) {
      Shape shape = Shape.of(expander, nodes.index(t));
      (shape == null || shape.isProduct() ? products : kinks).add(nodes.index(t), nodes.weight(t));
    }
    Objective given = base.objective();
    LinearExpression sum = linear(new Sum(0, new Terms(), kinks), given.sense().sign(), 0);
    QuadraticForm form = QuadraticForm.of(expander, products, variables.size()).orElse(null);
    if (sum == null || form == null) {
      return null;
    }
    Problem problem = builder.build();
    double[] costs = problem.objective().costs();
    sum.terms().forEach((variable, weight) -> costs[variable.index()] += weight);
    form.addCosts(costs);
    return problem.withObjective(
        Objective.quadratic(
            given.sense(),
            given.constant() + form.constant(),
            costs,
            products.size() == 0 ? problem.objective().hessian() : form.hessian()));
  }

  /** Returns a point of the file's variables with the values that the added ones have there. */
  private double[] extend(double[] point) {
    double[] values = Arrays.copyOf(point, variables.size());
    for (int t = 0; t < added.size(); t++) {
      values[point.length + t] = added.get(t).value.applyAsDouble(values);
    }
    return values;
  }

  private static double value(LinearExpression expression, double[] values) {
    return expression.constant()
        + expression.terms().entrySet().stream()
            .mapToDouble(term -> term.getValue() * values[term.getKey().index()])
            .sum();
  }

  /**
   * Returns a sum as an affine expression, or null if it has a part that cannot be one.
   *
   * @param pressure 1 if the model can only gain from the sum's being lower, -1 if higher, else 0
   */
  private @Nullable LinearExpression linear(Sum sum, double pressure, int depth)
      throws LimitExceededException {
    LinearExpression result = LinearExpression.ZERO.plus(sum.constant());
    for (int t = 0; t < sum.linear().size(); t++) {
      result = result.plus(sum.linear().weight(t), variables.get(sum.linear().index(t)));
    }
    for (int t = 0; t < sum.nonlinear().size(); t++) {
      double weight = sum.nonlinear().weight(t);
      Shape shape =
          depth < MOST_DEPTH && added.size() < MOST_VARIABLES
              ? Shape.of(expander, sum.nonlinear().index(t))
              : null;
      if (shape == null) {
        return null;
      }
      LinearExpression part =
          shape.isProduct()
              ? product(shape, depth + 1)
              : extreme(shape, pressure * Math.signum(weight), depth + 1);
      if (part == null) {
        return null;
      }
      result = result.plus(weight, part);
    }
    return result;
  }

  /** Multiplies a product out, or returns null if two variables meet and neither is binary. */
  private @Nullable LinearExpression product(Shape shape, int depth) throws LimitExceededException {
    LinearExpression first = linear(shape.first(), 0, depth);
    LinearExpression second = first == null ? null : linear(shape.second(), 0, depth);
    if (first == null || second == null) {
      return null;
    }
    LinearExpression result =
        first.times(second.constant()).plus(first.constant(), second.plus(-second.constant()));
    Map<Variable, Double> others = second.terms();
    for (Map.Entry<Variable, Double> one : first.terms().entrySet()) {
      for (Map.Entry<Variable, Double> other : others.entrySet()) {
        Variable product = product(one.getKey(), other.getKey());
        if (product == null) {
          return null;
        }
        result = result.plus(one.getValue() * other.getValue(), product);
      }
    }
    return result;
  }

  private @Nullable Variable product(Variable first, Variable second) {
    boolean firstIsBinary =
        isBinary(first) && (!isBinary(second) || first.index() < second.index());
    Variable binary = firstIsBinary ? first : second;
    Variable factor = firstIsBinary ? second : first;
    if (!isBinary(binary) || added.size() >= MOST_VARIABLES) {
      return null;
    }
    return binary.equals(factor)
        ? binary
        : binaryProducts.computeIfAbsent(
            List.of(binary, factor), unused -> addProduct(binary, factor));
  }

  private Variable addProduct(Variable binary, Variable factor) {
    double lower = Math.min(0, lower(factor));
    double upper = Math.max(0, upper(factor));
    Variable product = builder.addVariable(freshName(), lower, upper);
    // A product of binaries is declared to be one only here, where it is a factor itself.
    builder.setInteger(binary);
    BinaryProducts.define(builder, product, binary, factor, lower(factor), upper(factor));
    variables.add(product);
    added.add(
        new Added(lower, upper, isBinary(factor), at -> at[binary.index()] * at[factor.index()]));
    return product;
  }

  private boolean isBinary(Variable variable) {
    int j = variable.index();
    int own = base.variables().size();
    return j < own
        ? base.isInteger(j) && lower(variable) >= 0 && upper(variable) <= 1
        : added.get(j - own).isBinary;
  }

  private double lower(Variable variable) {
    int t = variable.index() - base.variables().size();
    return t < 0 ? base.variableBounds().lower(variable.index()) : added.get(t).lower;
  }

  private double upper(Variable variable) {
    int t = variable.index() - base.variables().size();
    return t < 0 ? base.variableBounds().upper(variable.index()) : added.get(t).upper;
  }

  private @Nullable LinearExpression extreme(Shape shape, double pressure, int depth)
      throws LimitExceededException {
    LinearExpression first = linear(shape.first(), pressure, depth);
    LinearExpression second = first == null ? null : linear(shape.second(), pressure, depth);
    if (first == null || second == null) {
      return null;
    }
    String name = freshName();
    double sign = shape.sign();
    Variable value;
    if (pressure * sign > 0) {
      value = builder.addVariable(name, -INFINITY, INFINITY);
      builder.addAtLeast(name + ".first", value.times(sign).plus(-sign, first), 0);
      builder.addAtLeast(name + ".second", value.times(sign).plus(-sign, second), 0);
    } else {
      value = sign > 0 ? builder.addMax(name, first, second) : builder.addMin(name, first, second);
    }
    variables.add(value);
    added.add(
        new Added(
            -INFINITY,
            INFINITY,
            false,
            at -> sign * Math.max(sign * value(first, at), sign * value(second, at))));
    return value.times(1);
  }

  private String freshName() {
    String name;
    do {
      name = "_aux" + ++names;
    } while (base.variable(name).isPresent() || base.row(name).isPresent());
    return name;
  }

  /** One product that equals zero, or a sum of products of one sign that cannot have that sign. */
  private boolean addProducts(Row row, Terms nodes) throws LimitExceededException {
    double lower = base.rowBounds().lower(row.index());
    double upper = base.rowBounds().upper(row.index());
    List<LinearExpression> factors = new ArrayList<>();
    Set<Double> signs = new HashSet<>();
    for (int t = 0; t < nodes.size(); t++) {
      Shape shape =
          withTerms.contains(row) || members.contains(row)
              ? null
              : Shape.of(expander, nodes.index(t));
      if (shape == null
          || !shape.isProduct()
          || shape.first().nonlinear().size() + shape.second().nonlinear().size() > 0) {
        return false;
      }
      LinearExpression first = Objects.requireNonNull(linear(shape.first(), 0, 0));
      LinearExpression second = Objects.requireNonNull(linear(shape.second(), 0, 0));
      factors.addAll(List.of(first, second));
      signs.add(Math.signum(nodes.weight(t)) * sign(first) * sign(second) + 0.0);
    }
    boolean vanishes =
        (nodes.size() == 1 && lower == 0 && upper == 0)
            || (upper == 0 && signs.equals(Set.of(1.0)))
            || (lower == 0 && signs.equals(Set.of(-1.0)));
    for (int f = 0; vanishes && f < factors.size(); f += 2) {
      builder.addPair(
          nodes.size() == 1 ? row.name() : row.name() + "." + (f / 2 + 1),
          zero(factors.get(f)),
          zero(factors.get(f + 1)));
    }
    return vanishes;
  }

  /** Returns the sign that the bounds or one row give an expression, or 0. */
  private double sign(LinearExpression expression) {
    for (double sign = 1; sign >= -1; sign -= 2) {
      LinearExpression signed = expression.times(sign);
      double least = 0;
      for (Map.Entry<Variable, Double> term : signed.terms().entrySet()) {
        int j = term.getKey().index();
        least +=
            term.getValue() == 0
                ? 0
                : term.getValue()
                    * (term.getValue() > 0
                        ? base.variableBounds().lower(j)
                        : base.variableBounds().upper(j));
      }
      Row same = linearRows.get(signed.terms());
      Row negated = linearRows.get(signed.times(-1).terms());
      least = Math.max(least, same == null ? -INFINITY : base.rowBounds().lower(same.index()));
      least =
          Math.max(least, negated == null ? -INFINITY : -base.rowBounds().upper(negated.index()));
      if (least >= -signed.constant()) {
        return sign;
      }
    }
    return 0;
  }

  private Side zero(LinearExpression factor) {
    for (double sign = 1; sign >= -1; sign -= 2) {
      Map<Variable, Double> terms = factor.times(sign).terms();
      Quantity known =
          terms.size() == 1 && terms.containsValue(1.0)
              ? terms.keySet().iterator().next()
              : linearRows.get(terms);
      if (known != null) {
        return Side.equalTo(known, 0 - sign * factor.constant());
      }
    }
    return Side.equalTo(
        builder.addRow(freshName(), -INFINITY, factor, INFINITY), 0 - factor.constant());
  }

  /** An added variable: what is known of its values, and how a point of the others gives it. */
  private record Added(
      double lower, double upper, boolean isBinary, ToDoubleFunction<double[]> value) {}

  /** A reformulation, and the way from the file's points to its own. */
  public record Linear(Problem problem, UnaryOperator<double[]> extension) {}
}
