package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.linalg.Triplets;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;

/**
 * The program {@code minimise f(x)} subject to limits on the variables {@code x} and on the rows
 * {@code c(x)}. It is a {@link Problem} without its pairs, plus some {@link Functions}. A maximised
 * objective is negated, and called the cost.
 */
public final class SmoothProgram {
  final int n;
  final int m;

  /** The limits of the variables, and then of the rows. */
  final double[] lower;

  final double[] upper;

  private final Problem problem;
  private final Functions functions;
  private final double sign;

  public SmoothProgram(Problem problem, Functions functions) {
    this.problem = problem;
    this.functions = functions;
    n = problem.variables().size();
    m = problem.rows().size();
    sign = problem.objective().sense().sign();
    lower = Arrays.copyOf(problem.variableBounds().lower(), n + m);
    upper = Arrays.copyOf(problem.variableBounds().upper(), n + m);
    System.arraycopy(problem.rowBounds().lower(), 0, lower, n, m);
    System.arraycopy(problem.rowBounds().upper(), 0, upper, n, m);
  }

  /** Writes the values of the rows, and returns the cost. */
  double values(double[] x, double[] rows) {
    System.arraycopy(problem.matrix().times(x), 0, rows, 0, m);
    return sign * (problem.objective().value(x) + functions.addValues(clip(x), rows));
  }

  /** Writes the Jacobian, and returns the gradient of the cost times a weight. */
  double[] slopes(double[] x, double weight, Triplets jacobian) {
    double[] gradient = new double[n];
    Kernels.axpy(gradient, sign * weight, problem.objective().gradient(x), 0, n);
    jacobian.clear();
    jacobian.add(problem.matrix());
    functions.addSlopes(clip(x), sign * weight, gradient, jacobian);
    return gradient;
  }

  /** Adds one triangle of the Hessian of {@code weight cost + multipliers' rows}. */
  void curvature(double[] x, double weight, double[] multipliers, Triplets hessian) {

    SparseMatrix own = problem.objective().hessian();
    for (int j = 0; j < n; j++) {
      for (int k = own.columnStart(j); k < own.columnStart(j + 1) && own.entryRow(k) <= j; k++) {
        hessian.add(own.entryRow(k), j, sign * weight * own.entryValue(k));
      }
    }
    functions.addCurvature(clip(x), sign * weight, multipliers, hessian);
  }

  /** Returns the nearest point within the bounds. The functions are asked about no other. */
  double[] clip(double[] x) {
    double[] clipped = x.clone();
    for (int j = 0; j < n; j++) {
      if (x[j] < lower[j]) {
        clipped[j] = lower[j];
      } else if (x[j] > upper[j]) {
        clipped[j] = upper[j];
      }
    }
    return clipped;
  }

  int couplings() {
    return functions.couplings();
  }
}
