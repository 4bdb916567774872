package io.github.bouligand.nonlinear;

import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import java.util.List;

/** Nonlinear models of any size, for tests. */
final class Models {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private Models() {}

  /**
   * Two sectors, capital and labour, with an income of its own and no price fixed. The first
   * variable is the first sector's output.
   *
   * @param withSlacks whether each function is given to a free variable first, as Pyomo writes it
   */
  static NonlinearProblem.Builder economy(boolean withSlacks) {
    ProblemBuilder variables = Problem.builder();
    List<Variable> z = variables.addVariables("z", 7, 0, INFINITY);
    List<Variable> slacks =
        variables.addVariables("slack", withSlacks ? 6 : 0, -INFINITY, INFINITY);
    Expression rent = Expression.of(z.get(4));
    Expression wage = Expression.of(z.get(5));
    Expression income = Expression.of(z.get(6));
    Expression first = rent.pow(0.7).times(wage.pow(0.3));
    Expression second = rent.pow(0.35).times(wage.pow(0.65));
    Expression toCapital =
        first.times(z.get(0)).times(0.7).plus(second.times(z.get(1)).times(0.35));
    Expression toLabour = first.times(z.get(0)).times(0.3).plus(second.times(z.get(1)).times(0.65));
    List<Expression> functions =
        List.of(
            first.minus(z.get(2)),
            second.minus(z.get(3)),
            income.times(-0.45).dividedBy(z.get(2)).plus(z.get(0)),
            income.times(-0.55).dividedBy(z.get(3)).plus(z.get(1)),
            toCapital.dividedBy(rent).negate().plus(70),
            toLabour.dividedBy(wage).negate().plus(130));
    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    model.addEqual("income", income.minus(rent.times(70)).minus(wage.times(130)), 0);
    for (int k = 0; k < functions.size(); k++) {
      if (withSlacks) {
        model.addEqual("function" + k, functions.get(k).minus(slacks.get(k)), 0);
      }
      model.addMixedPair(
          "condition" + k, z.get(k), withSlacks ? Expression.of(slacks.get(k)) : functions.get(k));
    }
    return model;
  }

  /**
   * Independent pairs {@code 0 <= x ⟂ exp(y) - 1 >= 0}, whose members are drawn towards the given
   * values, two for each pair. The least cost is the sum of the squares of the values, less that of
   * each pair's larger one if it is positive.
   */
  static NonlinearProblem.Builder separable(double[] targets) {
    ProblemBuilder variables = Problem.builder();
    List<Variable> z = variables.addVariables("z", targets.length, -INFINITY, INFINITY);
    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    Expression sum = Expression.of(0);
    for (int k = 0; k < targets.length; k += 2) {
      Expression x = Expression.of(z.get(k));
      Expression y = Expression.of(z.get(k + 1));
      model.addPair("pair" + k, x, y.exp().minus(1));
      sum = sum.plus(x.minus(targets[k]).pow(2)).plus(y.minus(targets[k + 1]).pow(2));
    }
    return model.minimize(sum);
  }

  static double leastOfSeparable(double[] targets) {
    double least = 0;
    for (int k = 0; k < targets.length; k += 2) {
      double kept = Math.max(0, Math.max(targets[k], targets[k + 1]));
      least += targets[k] * targets[k] + targets[k + 1] * targets[k + 1] - kept * kept;
    }
    return least;
  }
}
