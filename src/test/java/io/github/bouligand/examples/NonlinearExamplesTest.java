package io.github.bouligand.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.bouligand.internal.lp.qp.Hessian;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import io.github.bouligand.nonlinear.Expression;
import io.github.bouligand.nonlinear.NonlinearProblem;
import io.github.bouligand.nonlinear.NonlinearResult;
import io.github.bouligand.nonlinear.NonlinearSolver;
import io.github.bouligand.nonlinear.SmoothFunction;
import io.github.bouligand.solver.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The examples of docs/nonlinear.md. */
class NonlinearExamplesTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Test
  void aFirstModel() {
    // docs: first
    ProblemBuilder variables = Problem.builder();
    Variable x = variables.addVariable("x", 0, 5);
    Variable y = variables.addVariable("y");

    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    model.addMixedPair("response", y, Expression.of(x).exp().plus(y).minus(2));
    model.minimize(Expression.of(x.plus(2, y)));

    NonlinearResult result = NonlinearSolver.solve(model.build());
    Status status = result.status(); // B_STATIONARY
    double best = result.value(x); // 0.6931..., which is log 2
    // end
    assertEquals(Status.B_STATIONARY, status);
    assertEquals(Math.log(2), best, 1e-8);
  }

  @Test
  void aPendulumWithDryFriction() {
    // docs: pendulum
    int steps = 40;
    double h = 0.05;
    ProblemBuilder variables = Problem.builder();
    List<Variable> angle = variables.addVariables("angle", steps + 1, -INFINITY, INFINITY);
    List<Variable> speed = variables.addVariables("speed", steps + 1, -INFINITY, INFINITY);
    List<Variable> torque = variables.addVariables("torque", steps, -6, 6);
    List<Variable> friction = variables.addVariables("friction", steps, -1, 1);
    variables.setBounds(angle.get(0), 0, 0).setBounds(speed.get(0), 0, 0);

    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    Expression cost = Expression.of(0);
    for (int k = 0; k < steps; k++) {
      Expression nextAngle = Expression.of(angle.get(k + 1));
      Expression nextSpeed = Expression.of(speed.get(k + 1));
      Expression force = nextAngle.sin().times(-9.81).plus(torque.get(k)).plus(friction.get(k));
      model.addEqual("turn" + k, nextAngle.minus(angle.get(k)).minus(nextSpeed.times(h)), 0);
      model.addEqual("push" + k, nextSpeed.minus(speed.get(k)).minus(force.times(h)), 0);
      model.addMixedPair("slip" + k, friction.get(k), nextSpeed);
      Expression effort = Expression.of(torque.get(k)).pow(2).times(0.001);
      cost = cost.plus(nextAngle.minus(0.5).pow(2)).plus(effort);
    }
    NonlinearResult result = NonlinearSolver.solve(model.minimize(cost).build());
    double held = result.value(angle.get(30)); // 0.48, where friction carries a part of the weight
    // end
    assertEquals(Status.B_STATIONARY, result.status());
    assertEquals(0.48, held, 0.005);
    assertEquals(0, result.value(speed.get(30)), 1e-9);
    assertEquals(9.81 * Math.sin(held) - 1, result.value(torque.get(29)), 1e-6);
  }

  @Test
  void anEconomyWithNoPriceFixed() {
    // docs: economy
    double[] capitalShare = {0.7, 0.35};
    double[] budgetShare = {0.45, 0.55};
    ProblemBuilder variables = Problem.builder();
    List<Variable> output = variables.addVariables("output", 2, 0, INFINITY);
    List<Variable> price = variables.addVariables("price", 2, 0, INFINITY);
    Variable rent = variables.addVariable("rent");
    Variable wage = variables.addVariable("wage");

    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    Expression income = Expression.of(rent.times(70).plus(130, wage));
    Expression spareCapital = Expression.of(70);
    Expression spareLabour = Expression.of(130);
    for (int i = 0; i < 2; i++) {
      double a = capitalShare[i];
      Expression unitCost = Expression.of(rent).pow(a).times(Expression.of(wage).pow(1 - a));
      Expression demand = income.times(budgetShare[i]).dividedBy(price.get(i));
      model.addMixedPair("profit" + i, output.get(i), unitCost.minus(price.get(i)));
      model.addMixedPair("market" + i, price.get(i), Expression.of(output.get(i)).minus(demand));
      Expression costs = unitCost.times(output.get(i));
      spareCapital = spareCapital.minus(costs.times(a).dividedBy(rent));
      spareLabour = spareLabour.minus(costs.times(1 - a).dividedBy(wage));
    }
    model.addMixedPair("capital", rent, spareCapital);
    model.addMixedPair("labour", wage, spareLabour);

    NonlinearResult result = NonlinearSolver.solve(model.build());
    double first = result.value(output.get(0)); // 75.411
    double ratio = result.value(rent) / result.value(wage); // 1.9137
    // end
    assertEquals(Status.B_STATIONARY, result.status());
    assertEquals(75.41140711, first, 1e-5);
    // Capital earns 0.45 * 0.7 + 0.55 * 0.35 of all income.
    assertEquals(0.5075 / 0.4925 * 130 / 70, ratio, 1e-7);
  }

  @Test
  void aFunctionOfOnesOwn() {
    ProblemBuilder variables = Problem.builder();
    Variable x = variables.addVariable("x", -5, 5);
    variables.minimize(x.times(-2));
    // docs: own
    SmoothFunction exp =
        new SmoothFunction() {
          @Override
          public double value(double[] arguments) {
            return Math.exp(arguments[0]);
          }

          @Override
          public void gradient(double[] arguments, double[] gradient) {
            gradient[0] = Math.exp(arguments[0]);
          }

          @Override
          public void hessian(double[] arguments, Hessian hessian) {
            hessian.add(0, 0, Math.exp(arguments[0]));
          }
        };
    NonlinearProblem problem =
        NonlinearProblem.builder(variables.build()).addToObjective(exp, x).build();
    // end
    assertEquals(Math.log(2), NonlinearSolver.solve(problem).value(x), 1e-8);
  }
}
