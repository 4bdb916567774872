package io.github.bouligand.nonlinear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** Problems above the size at which the interior-point method also solves the branches. */
class LargeProblemTest {
  private static final double[] TARGETS = new Random(1).doubles(400, -1, 2).toArray();
  private static final NonlinearProblem SEPARABLE = Models.separable(TARGETS).build();

  @Test
  void endsAtALocalSolutionOfEveryPairWithACertificate() {
    NonlinearResult result = NonlinearSolver.solve(SEPARABLE);
    double least = Models.leastOfSeparable(TARGETS);
    assertEquals(least, result.objective(), 0.05 * least);
    double[] point = result.point();
    for (int k = 0; k < TARGETS.length; k += 2) {
      int free = point[k] > point[k + 1] ? k : k + 1;
      assertEquals(Math.max(0, TARGETS[free]), point[free], 1e-4);
      assertTrue(
          point[free] > 1e-4 || Math.max(TARGETS[k], TARGETS[k + 1]) < 1e-4, "pair " + k / 2);
    }
    assertTrue(
        NonlinearVerifier.verify(SEPARABLE, result.point(), result.certificate().orElseThrow())
            .holds());
    assertArrayEquals(result.point(), NonlinearSolver.solve(SEPARABLE).point());
  }

  /** The sum of x is largest on the ball at x = 1, where the ball's dual is 1/2. */
  @Test
  void givesTheDualsOfAMaximumInItsOwnSense() {
    ProblemBuilder variables = Problem.builder();
    List<Variable> x = variables.addVariables("x", 600, -5, 5);
    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    Row ball = model.addAtMost("ball", Expression.sum(x, each -> Expression.of(each).pow(2)), 600);
    NonlinearResult result =
        NonlinearSolver.solve(model.maximize(Expression.sum(x, Expression::of)).build());
    assertEquals(600, result.objective(), 1e-6);
    assertEquals(0.5, result.multipliers().orElseThrow().get(ball), 1e-7);
    assertArrayEquals(new double[600], result.multipliers().orElseThrow().variables(), 1e-7);
  }

  @Test
  void aFeasibleStartIsCertifiedBeforePhaseOneBegins() {
    double[] start = new double[TARGETS.length];
    Arrays.setAll(start, j -> j % 2 == 0 ? 5 : 0);
    Options options =
        Options.builder()
            .start(start)
            .listener(progress -> !progress.phase().equals("phase I"))
            .build();
    NonlinearResult result = NonlinearSolver.solve(SEPARABLE, options);
    assertEquals(Termination.STOPPED, result.termination());
    assertEquals(Status.B_STATIONARY, result.status());
    for (int k = 0; k < TARGETS.length; k += 2) {
      assertEquals(Math.max(0, TARGETS[k]), result.point()[k], 1e-4);
    }
  }

  @Test
  void everyLimitKeepsTheBestPointThatTheListenerHeardOf() {
    for (int limit = 0; limit < 100; limit += 7) {
      List<Double> heard = new ArrayList<>();
      Options.Builder options =
          Options.builder()
              .listener(
                  progress ->
                      progress.point().isEmpty() || heard.add(progress.objective().orElseThrow()));
      NonlinearResult result =
          NonlinearSolver.solve(
              SEPARABLE,
              (limit % 2 == 0 ? options.iterationLimit(limit) : options.workLimit(limit)).build());
      assertEquals(Collections.min(heard), result.objective(), 1e-3 * result.objective());
      assertTrue(NonlinearVerifier.verifyFeasible(SEPARABLE, result.point()).holds());
    }
  }

  @Test
  void aFunctionThatTurnsToNanKeepsTheBestPoint() {
    for (int calls : new int[] {5, 40, 120}) {
      AtomicInteger left = new AtomicInteger(calls);
      Curve failing = new Curve(x -> left.decrementAndGet() < 0 ? Double.NaN : 0, x -> 0, x -> 0);
      NonlinearProblem problem =
          Models.separable(TARGETS)
              .addToObjective(failing, SEPARABLE.base().variables().get(0))
              .build();
      NonlinearResult result = NonlinearSolver.solve(problem);
      assertTrue(left.get() < 0);
      assertTrue(SEPARABLE.residuals(result.point()).isFeasible());
      assertEquals(SEPARABLE.objective(result.point()), result.objective(), 1e-9);
    }
  }

  @Test
  void aFunctionIsNeverAskedAboutAPointOutsideTheBounds() {
    ProblemBuilder variables = Problem.builder();
    List<Variable> x = variables.addVariables("x", 600, 1, 2);
    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    DoubleUnaryOperator checked =
        value -> {
          assertTrue(value >= 1 && value <= 2, "asked about " + value);
          return Math.exp(value);
        };
    x.forEach(each -> model.addToObjective(new Curve(checked, checked, checked), each));
    assertEquals(600 * Math.E, NonlinearSolver.solve(model.build()).objective(), 1e-6);
  }
}
