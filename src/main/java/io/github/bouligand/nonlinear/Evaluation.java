package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.linalg.Triplets;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A problem's functions at one point. The first derivatives are computed when first needed. */
final class Evaluation {
  final NonlinearProblem problem;
  final double[] point;
  final double objective;
  final double[] rows;

  private double @Nullable [] gradient;
  private @Nullable SparseMatrix jacobian;
  private boolean slopesExist = true;

  /** The duals of the rows for the cost, if the method that found the point gave any. */
  final double @Nullable [] duals;

  /** Evaluates at a point, which nobody may change afterwards. */
  Evaluation(NonlinearProblem problem, double[] point) {
    this(problem, point, null);
  }

  Evaluation(NonlinearProblem problem, double[] point, double @Nullable [] duals) {
    this.duals = duals;
    this.problem = problem;
    this.point = point;
    rows = problem.base().matrix().times(point);
    objective =
        problem.base().objective().value(point) + problem.functions().addValues(point, rows);
  }

  /** Returns the objective as one to minimise. */
  double cost() {
    return problem.base().objective().sense().sign() * objective;
  }

  boolean hasValues() {
    return isUsable(objective)
        && Arrays.stream(rows).allMatch(Evaluation::isUsable)
        && Arrays.stream(point).allMatch(Evaluation::isUsable);
  }

  /** Returns whether the values and first derivatives all exist. */
  boolean hasSlopes() {
    if (!hasValues()) {
      return false;
    }
    gradient();
    jacobian();
    return slopesExist;
  }

  /** Returns whether the first derivatives describe the functions around the point. */
  boolean isDifferentiable() {
    return hasSlopes() && problem.terms().stream().allMatch(term -> term.isDifferentiableAt(point));
  }

  double[] gradient() {
    if (gradient == null) {
      double[] sum = problem.base().objective().gradient(point);
      for (Term term : problem.terms()) {
        if (term.row == Term.OBJECTIVE) {
          double[] slopes = slopes(term);
          for (int k = 0; k < slopes.length; k++) {
            sum[term.variables[k]] += slopes[k];
          }
        }
      }
      gradient = sum;
    }
    return gradient;
  }

  SparseMatrix jacobian() {
    if (jacobian == null) {
      ClampedEntries entries = new ClampedEntries();
      entries.add(problem.base().matrix(), 1);
      for (Term term : problem.terms()) {
        if (term.row != Term.OBJECTIVE) {
          double[] slopes = slopes(term);
          for (int k = 0; k < slopes.length; k++) {
            entries.add(term.row, term.variables[k], slopes[k]);
          }
        }
      }
      jacobian = entries.build(rows.length, point.length);
    }
    return jacobian;
  }

  private double[] slopes(Term term) {
    double[] slopes = term.gradient(point);
    for (int k = 0; k < slopes.length; k++) {
      if (!isUsable(slopes[k])) {
        slopesExist = false;
        slopes[k] = 0;
      }
    }
    return slopes;
  }

  /** Adds the Hessian of {@code weight * objective - duals' rows}. */
  void addHessian(double weight, double[] duals, ClampedEntries entries) {
    if (weight != 0) {
      entries.add(problem.base().objective().hessian(), weight);
    }
    double[] multipliers = new double[rows.length];
    Kernels.axpy(multipliers, -1, duals, 0, rows.length);
    Triplets triangle = new Triplets();
    problem.functions().addCurvature(point, weight, multipliers, triangle);
    for (int k = 0; k < triangle.size(); k++) {
      entries.add(triangle.row(k), triangle.column(k), triangle.value(k));
      if (triangle.row(k) != triangle.column(k)) {
        entries.add(triangle.column(k), triangle.row(k), triangle.value(k));
      }
    }
  }

  /** Returns how far the point is from feasible; both parts are NaN where values are missing. */
  Residuals residuals() {
    if (!hasValues()) {
      return new Residuals(Double.NaN, Double.NaN);
    }
    Problem base = problem.base();
    double pairs =
        base.pairs().stream()
            .mapToDouble(pair -> Math.min(distance(pair.first()), distance(pair.second())))
            .reduce(0, Math::max);
    return new Residuals(
        Math.max(base.variableBounds().violation(point), base.rowBounds().violation(rows)), pairs);
  }

  /** Returns the larger of the two residuals. */
  double violation() {
    Residuals residuals = residuals();
    return Math.max(residuals.linear(), residuals.complementarity());
  }

  /** Returns {@code max(1, |gradient|_1)}, against which descent is measured. */
  double gradientScale() {
    return Math.max(1, Arrays.stream(gradient()).map(Math::abs).sum());
  }

  double distance(Side side) {
    return side.distance(point, rows);
  }

  private static boolean isUsable(double value) {
    return Math.abs(value) < ClampedEntries.LARGEST;
  }
}
