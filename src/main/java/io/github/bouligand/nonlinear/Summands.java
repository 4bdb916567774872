package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.expression.Expander;
import io.github.bouligand.internal.expression.Graph;
import io.github.bouligand.internal.expression.LimitExceededException;
import io.github.bouligand.internal.expression.Sum;
import io.github.bouligand.internal.expression.Tape;
import io.github.bouligand.internal.lp.qp.Hessian;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An {@link Expression} with its outer sums multiplied out: an affine part, and small functions
 * that are added to it.
 */
record Summands(LinearExpression affine, List<Tape> functions) {
  /**
   * Takes an expression apart.
   *
   * @param place what it is for, as an error should name that
   */
  static Summands of(String place, Expression expression, Problem base) {
    try {
      Graph graph = new Graph();
      int root = expression.addTo(graph, base::indexOf);
      if (IntStream.rangeClosed(0, root).anyMatch(graph::isUndefined)) {
        throw new IllegalArgumentException("a part of it has only constants, and no finite value");
      }
      Expander expander = new Expander(graph);
      Sum sum = expander.expand(root);
      LinearExpression affine = LinearExpression.ZERO.plus(sum.constant());
      for (int k = 0; k < sum.linear().size(); k++) {
        affine = affine.plus(sum.linear().weight(k), base.variables().get(sum.linear().index(k)));
      }
      List<Tape> functions = new ArrayList<>();
      for (int k = 0; k < sum.nonlinear().size(); k++) {
        if (!Double.isFinite(sum.nonlinear().weight(k))) {
          throw new IllegalArgumentException(
              "a part of it has the factor " + sum.nonlinear().weight(k));
        }
        functions.add(expander.tape(sum.nonlinear().index(k), sum.nonlinear().weight(k)));
      }
      return new Summands(affine, functions);
    } catch (LimitExceededException | IllegalArgumentException refused) {
      throw new IllegalArgumentException(
          "the expression of " + place + " is refused: " + refused.getMessage(), refused);
    }
  }

  /** Returns the functions as terms of a row, or of {@link Term#OBJECTIVE}. */
  List<Term> terms(int row) {
    return functions.stream()
        .map(tape -> new Term(row, new Taped(tape), tape.variables()))
        .toList();
  }

  private record Taped(Tape tape) implements SmoothFunction {
    @Override
    public double value(double[] arguments) {
      return tape.value(arguments);
    }

    @Override
    public void gradient(double[] arguments, double[] gradient) {
      tape.gradient(arguments, gradient);
    }

    @Override
    public void hessian(double[] arguments, Hessian hessian) {
      tape.hessian(arguments, hessian::add);
    }

    @Override
    public boolean isDifferentiableAt(double[] arguments) {
      return !tape.isNearKink(arguments, Residuals.ACTIVE_TOLERANCE);
    }
  }
}
