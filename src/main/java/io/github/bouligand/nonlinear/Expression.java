package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.expression.Graph;
import io.github.bouligand.internal.expression.LimitExceededException;
import io.github.bouligand.internal.expression.Operator;
import io.github.bouligand.model.Affine;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Variable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * An immutable formula in the variables of a problem. The solver finds its first and second
 * derivatives exactly, and only those that are not zero.
 *
 * <pre>{@code
 * Expression drag = Expression.of(speed).pow(2).times(0.3);
 * Expression rate = Expression.of(angle).sin().times(-9.81).minus(drag);
 * builder.addEqual("step", rate.times(0.1).plus(speed).minus(nextSpeed), 0);
 * }</pre>
 *
 * <p>Outside its domain, as for the logarithm of a negative number, an expression has no value. The
 * solver then takes a shorter step. Safe to share between threads.
 */
public final class Expression {
  private final Operator operator;

  /** None for a constant or a variable, and otherwise two; a function of one has it twice. */
  private final List<Expression> operands;

  private final double constant;
  private final @Nullable Variable variable;

  private Expression(
      Operator operator, List<Expression> operands, double constant, @Nullable Variable variable) {
    this.operator = operator;
    this.operands = operands;
    this.constant = constant;
    this.variable = variable;
  }

  /**
   * Returns a constant.
   *
   * @throws IllegalArgumentException if it is not finite
   */
  public static Expression of(double constant) {
    if (!Double.isFinite(constant)) {
      throw new IllegalArgumentException(
          "a constant of an expression must be finite, but is " + constant);
    }
    return new Expression(Operator.CONSTANT, List.of(), constant, null);
  }

  /** Returns a variable, or a linear expression. */
  public static Expression of(Affine affine) {
    if (affine instanceof Variable variable) {
      return new Expression(Operator.VARIABLE, List.of(), 0, variable);
    }
    LinearExpression linear = affine.toExpression();
    return sum(linear.terms().entrySet(), term -> of(term.getKey()).times(term.getValue()))
        .plus(linear.constant());
  }

  /** Returns the sum of an expression for each item. */
  public static <T> Expression sum(Iterable<T> items, Function<T, Expression> term) {
    Expression sum = null;
    for (T item : items) {
      sum = sum == null ? term.apply(item) : sum.plus(term.apply(item));
    }
    return sum == null ? of(0) : sum;
  }

  /** Returns {@code this + other}. */
  public Expression plus(Expression other) {
    return apply(Operator.PLUS, other);
  }

  /** Returns {@code this + other}. */
  public Expression plus(Affine other) {
    return apply(Operator.PLUS, of(other));
  }

  /** Returns {@code this + other}. */
  public Expression plus(double other) {
    return apply(Operator.PLUS, of(other));
  }

  /** Returns {@code this - other}. */
  public Expression minus(Expression other) {
    return apply(Operator.MINUS, other);
  }

  /** Returns {@code this - other}. */
  public Expression minus(Affine other) {
    return apply(Operator.MINUS, of(other));
  }

  /** Returns {@code this - other}. */
  public Expression minus(double other) {
    return apply(Operator.MINUS, of(other));
  }

  /** Returns {@code this * other}. */
  public Expression times(Expression other) {
    return apply(Operator.TIMES, other);
  }

  /** Returns {@code this * other}. */
  public Expression times(Affine other) {
    return apply(Operator.TIMES, of(other));
  }

  /** Returns {@code this * other}. */
  public Expression times(double other) {
    return apply(Operator.TIMES, of(other));
  }

  /** Returns {@code this / other}. */
  public Expression dividedBy(Expression other) {
    return apply(Operator.DIVIDE, other);
  }

  /** Returns {@code this / other}. */
  public Expression dividedBy(Affine other) {
    return apply(Operator.DIVIDE, of(other));
  }

  /** Returns {@code this / other}. */
  public Expression dividedBy(double other) {
    return apply(Operator.DIVIDE, of(other));
  }

  /** Returns this to a constant power. A negative base needs a whole exponent. */
  public Expression pow(double other) {
    return apply(Operator.POWER, of(other));
  }

  /** Returns this to a power that may vary, for which the base must be positive. */
  public Expression pow(Expression other) {
    return apply(Operator.POWER, other);
  }

  /** Returns the smaller of two values. No stationarity is claimed where they are equal. */
  public Expression min(Expression other) {
    return apply(Operator.MIN, other);
  }

  /** Returns the larger of two values. No stationarity is claimed where they are equal. */
  public Expression max(Expression other) {
    return apply(Operator.MAX, other);
  }

  /** Returns {@code -this}. */
  public Expression negate() {
    return apply(Operator.NEGATE, this);
  }

  /** Returns the absolute value. No stationarity is claimed where it is zero. */
  public Expression abs() {
    return apply(Operator.ABS, this);
  }

  /** Returns the square root. */
  public Expression sqrt() {
    return apply(Operator.SQRT, this);
  }

  /** Returns e to this power. */
  public Expression exp() {
    return apply(Operator.EXP, this);
  }

  /** Returns the natural logarithm. */
  public Expression log() {
    return apply(Operator.LOG, this);
  }

  /** Returns the sine of this angle in radians. */
  public Expression sin() {
    return apply(Operator.SIN, this);
  }

  /** Returns the cosine of this angle in radians. */
  public Expression cos() {
    return apply(Operator.COS, this);
  }

  /** Returns the tangent of this angle in radians. */
  public Expression tan() {
    return apply(Operator.TAN, this);
  }

  /** Returns the angle in radians that has this tangent. */
  public Expression atan() {
    return apply(Operator.ATAN, this);
  }

  /** Returns the hyperbolic tangent. */
  public Expression tanh() {
    return apply(Operator.TANH, this);
  }

  private Expression apply(Operator operation, Expression other) {
    return new Expression(operation, List.of(this, other), 0, null);
  }

  /**
   * Adds this to a graph, and returns its node. It does not recurse, since a long sum is as deep as
   * it is long.
   */
  int addTo(Graph graph, ToIntFunction<Variable> indices) throws LimitExceededException {
    IdentityHashMap<Expression, Integer> nodes = new IdentityHashMap<>();
    Deque<Expression> waiting = new ArrayDeque<>(List.of(this));
    while (!waiting.isEmpty()) {
      Expression part = waiting.element();
      if (nodes.containsKey(part)) {
        waiting.pop();
      } else if (part.variable != null) {
        nodes.put(part, graph.variable(indices.applyAsInt(part.variable)));
      } else if (part.operands.isEmpty()) {
        nodes.put(part, graph.constant(part.constant));
      } else {
        Integer first = nodes.get(part.operands.get(0));
        Integer second = nodes.get(part.operands.get(1));
        if (first == null || second == null) {
          waiting.push(part.operands.get(first == null ? 0 : 1));
        } else {
          nodes.put(part, graph.apply(part.operator, first, second));
        }
      }
    }
    return Objects.requireNonNull(nodes.get(this));
  }
}
