package io.github.bouligand.nonlinear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExpressionTest {
  private final ProblemBuilder variables = Problem.builder();
  private final Variable x = variables.addVariable("x", -10, 10);
  private final Variable y = variables.addVariable("y", -10, 10);
  private final NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());

  private double valueOf(Expression expression) {
    return model.minimize(expression).build().objective(new double[] {0.7, -1.3});
  }

  @Test
  void eachOperationHasItsValue() {
    Expression a = Expression.of(x);
    Expression b = Expression.of(y);
    assertEquals(
        (0.7 - 1.3 + 2) * -1.3 / 0.7, valueOf(a.plus(b).plus(2).times(y).dividedBy(a)), 1e-15);
    assertEquals(
        (0.7 + 1.3 - 2.6 - 1) * 3 / 4,
        valueOf(a.minus(b).plus(y.times(2)).minus(1).times(3).dividedBy(4)),
        1e-15);
    assertEquals(
        (0.7 + 1.3) * -1.3 / 1.7, valueOf(a.minus(y).times(b).dividedBy(x.plus(1))), 1e-15);
    assertEquals(Math.pow(0.7, -1.3) + Math.pow(-1.3, 3), valueOf(a.pow(b).plus(b.pow(3))), 1e-15);
    assertEquals(-1.3 * 0.7 - 1.3, valueOf(a.min(b).times(a.max(b)).plus(b.abs().negate())), 1e-15);
    assertEquals(
        Math.log(Math.sqrt(0.7)) * Math.exp(-1.3), valueOf(a.sqrt().log().times(b.exp())), 1e-15);
    assertEquals(
        Math.tanh(Math.atan(2 * Math.tan(Math.cos(Math.sin(0.7))))),
        valueOf(a.sin().cos().tan().times(2).atan().tanh()),
        1e-15);
    assertEquals(0, valueOf(Expression.sum(List.<Variable>of(), Expression::of)));
  }

  @Test
  void whatIsAffineJoinsTheMatrixAndTheLimits() {
    Row row =
        model.addRow(
            "row", 1, Expression.of(x).plus(3).times(2).minus(Expression.of(y).dividedBy(4)), 7);
    NonlinearProblem problem = model.build();
    assertFalse(problem.hasFunctions());
    assertArrayEquals(
        new double[] {2, -0.25}, problem.base().matrix().transposeTimes(new double[] {1}));
    assertEquals(-5, problem.base().rowBounds().lower(row.index()));
    assertEquals(1, problem.base().rowBounds().upper(row.index()));
  }

  @Test
  void aLaterObjectiveReplacesTheEarlierOne() {
    model.minimize(Expression.of(x).exp());
    model.addAtLeast(
        "disc", Expression.of(25).minus(Expression.of(x).pow(2)).minus(Expression.of(y).pow(2)), 0);
    NonlinearResult result =
        NonlinearSolver.solve(model.maximize(Expression.of(x.times(3).plus(4, y).plus(1))).build());
    assertEquals(26, result.objective(), 1e-8);
  }

  @Test
  void aLongSumAndADeeplySharedPartNeedNeitherStackNorCopies() {
    Expression sum = Expression.of(0);
    for (int k = 0; k < 100_000; k++) {
      sum = sum.plus(x);
    }
    assertEquals(70_000, valueOf(sum), 1e-6);
    Expression shared = Expression.of(x);
    double expected = 0.7;
    for (int k = 0; k < 200; k++) {
      shared = shared.cos().plus(shared.sin());
      expected = Math.cos(expected) + Math.sin(expected);
    }
    assertEquals(expected, valueOf(shared), 1e-12);
  }

  @Test
  void aFaultNamesItsPlaceAndLeavesTheModelAsItWas() {
    Expression foreign = Expression.of(Problem.builder().addVariable("stranger")).exp();
    Expression undefined = Expression.of(-1).log().times(x).sin();
    Expression overflow = Expression.of(x).exp().dividedBy(0);
    for (Expression faulty : List.of(foreign, undefined, overflow)) {
      String message =
          assertThrows(
                  IllegalArgumentException.class,
                  () -> model.addPair("contact", Expression.of(x), faulty))
              .getMessage();
      assertTrue(message.startsWith("the expression of pair contact is refused: "), message);
    }
    assertEquals(List.of(), model.build().base().rows());
    assertThrows(IllegalArgumentException.class, () -> Expression.of(x).plus(Double.NaN));
  }

  @Test
  void aRunWithoutAPointSaysWhereItGotStuck() {
    model.addAtMost("easy", Expression.of(y).pow(2), 4);
    model.addEqual("impossible", Expression.of(x).pow(2), -3);
    String remark = NonlinearSolver.solve(model.build()).remark().orElseThrow();
    assertTrue(
        remark.matches(
            "no feasible point was found; the nearest came from .*, and misses row impossible by 3.0"),
        remark);
    model.addEqual("root", Expression.of(x).minus(20).sqrt(), 1);
    remark = NonlinearSolver.solve(model.build()).remark().orElseThrow();
    assertTrue(remark.contains("at the start row root has no value"), remark);
  }

  @Test
  void aModelWhoseVariablesAreAllFixedIsOnlyEvaluated() {
    NonlinearProblem.Builder fixed =
        NonlinearProblem.builder(variables.setBounds(x, 1, 1).setBounds(y, 2, 2).build());
    NonlinearResult result =
        NonlinearSolver.solve(fixed.minimize(Expression.of(x).exp().times(y)).build());
    assertEquals(Status.B_STATIONARY, result.status());
    assertEquals(2 * Math.E, result.objective(), 1e-15);
  }
}
