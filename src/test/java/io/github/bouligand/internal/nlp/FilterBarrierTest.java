package io.github.bouligand.internal.nlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.Triplets;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class FilterBarrierTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final FilterBarrier.Start COLD = new FilterBarrier.Start(0.1, 1e-2, 0);

  private final ProblemBuilder builder = Problem.builder();
  private int steps;

  private final Monitor monitor =
      new Monitor() {
        @Override
        public Budget budget() {
          return Budget.unlimited();
        }

        @Override
        public void stepped(double[] point, double violation, long work) {
          steps++;
        }
      };

  /** Adds the square of the first variable to the first row. */
  private static final class Square implements Functions {
    @Override
    public double addValues(double[] x, double[] rows) {
      rows[0] += x[0] * x[0];
      return 0;
    }

    @Override
    public void addSlopes(double[] x, double weight, double[] gradient, Triplets jacobian) {
      jacobian.add(0, 0, 2 * x[0]);
    }

    @Override
    public void addCurvature(double[] x, double weight, double[] multipliers, Triplets hessian) {
      hessian.add(0, 0, 2 * multipliers[0]);
    }
  }

  private FilterBarrier solved(
      Functions functions, FilterBarrier.Start start, double @Nullable [] duals, double... point) {
    FilterBarrier method =
        FilterBarrier.from(
            new SmoothProgram(builder.build(), functions), point, duals, start, monitor);
    for (double mu = start.mu(); mu > 5e-10; mu /= method.raisePrice(mu) ? 1 : 10) {
      assertEquals(FilterBarrier.Outcome.CENTRED, method.centre(mu, 100));
    }
    return method;
  }

  /** Newton's step alone would go to the maximum at the origin. */
  @Test
  void correctsTheInertiaOfAConcaveCost() {
    Variable x = builder.addVariable("x", -1, 2);
    builder.addQuadraticTerm(-1, x, x);
    assertEquals(2, solved(Functions.NONE, COLD, null, 0.1).point()[0], 1e-8);
  }

  /** The example of Wächter and Biegler (2000), on which every step is cut short by the bounds. */
  @Test
  void restoresFeasibilityWhereTheStepsJam() {
    Variable x = builder.addVariable("x", -INFINITY, INFINITY);
    builder.addEqual("curve", builder.addVariable("s").times(-1), -1);
    builder.addEqual("line", x.minus(builder.addVariable("t")), 1);
    builder.minimize(x);
    assertArrayEquals(
        new double[] {1, 2, 0}, solved(new Square(), COLD, null, -3, 1, 1).point(), 1e-7);
  }

  @Test
  void copesWithRepeatedRowsThatLeaveNoInterior() {
    Variable x = builder.addVariable("x");
    Variable y = builder.addVariable("y");
    Variable z = builder.addVariable("z", 0, 3);
    builder.addEqual("once", x.plus(y), 0);
    builder.addEqual("twice", x.plus(y).times(2), 0);
    builder.maximize(z.plus(x));
    assertArrayEquals(
        new double[] {0, 0, 3}, solved(Functions.NONE, COLD, null, 1, 1, 1).point(), 1e-8);
  }

  @Test
  void reportsALocalMinimumOfTheViolation() {
    builder.addVariable("x", -5, 5);
    builder.addRow("negative", -INFINITY, -1);
    FilterBarrier method =
        FilterBarrier.from(
            new SmoothProgram(builder.build(), new Square()),
            new double[] {3},
            null,
            COLD,
            monitor);
    assertEquals(FilterBarrier.Outcome.INFEASIBLE, method.centre(1e-3, 200));
    assertEquals(0, method.point()[0], 1e-3);
  }

  @Test
  void aWarmStartTakesFewerStepsAndElasticRowsEndAtTheSamePoint() {
    Variable x = builder.addVariable("x", -5, 5);
    builder.addRow("disc", -INFINITY, 4);
    builder.minimize(x.times(8));
    FilterBarrier cold = solved(new Square(), COLD, null, 3);
    assertEquals(-2, cold.duals()[0], 1e-7);
    int coldSteps = steps;
    FilterBarrier warm =
        solved(new Square(), new FilterBarrier.Start(1e-9, 1e-9, 0), cold.duals(), cold.point());
    assertEquals(-2, warm.point()[0], 1e-8);
    assertTrue(steps - coldSteps < coldSteps / 2, steps + " steps in all");
    assertEquals(
        -2,
        solved(new Square(), new FilterBarrier.Start(0.1, 1e-2, 0.5), null, 3).point()[0],
        1e-8);
  }
}
