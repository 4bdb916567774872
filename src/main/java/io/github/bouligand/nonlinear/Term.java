package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.linalg.Triplets;
import java.util.Arrays;

/** A function bound to its variables, and added to one row or to the objective. */
final class Term {
  /** The row of a term of the objective. */
  static final int OBJECTIVE = -1;

  final int row;
  final SmoothFunction function;
  final int[] variables;

  Term(int row, SmoothFunction function, int[] variables) {
    this.row = row;
    this.function = function;
    this.variables = variables;
  }

  /** Returns the value, or NaN where there is none. */
  double value(double[] point) {
    try {
      return function.value(arguments(point));
    } catch (ArithmeticException undefined) {
      return Double.NaN;
    }
  }

  /** Returns the derivatives by {@link #variables}, which are not finite where there are none. */
  double[] gradient(double[] point) {
    double[] gradient = new double[variables.length];
    try {
      function.gradient(arguments(point), gradient);
    } catch (ArithmeticException undefined) {
      Arrays.fill(gradient, Double.NaN);
    }
    return gradient;
  }

  /**
   * Adds one triangle of {@code weight} times the Hessian, without the entries that do not exist.
   */
  void addHessian(double[] point, double weight, Triplets entries) {
    try {
      function.hessian(
          arguments(point),
          (i, j, value) -> {
            // Two arguments may be one variable, whose diagonal then takes both mirror images.
            double entry = (i != j && variables[i] == variables[j] ? 2 : 1) * weight * value;
            if (Math.abs(entry) < ClampedEntries.LARGEST) {
              entries.add(variables[i], variables[j], entry);
            }
          });
    } catch (ArithmeticException undefined) {
      // The entries given so far stay: second derivatives only guide the steps.
    }
  }

  boolean isDifferentiableAt(double[] point) {
    return function.isDifferentiableAt(arguments(point));
  }

  private double[] arguments(double[] point) {
    double[] arguments = new double[variables.length];
    for (int k = 0; k < arguments.length; k++) {
      arguments[k] = point[variables[k]];
    }
    return arguments;
  }
}
