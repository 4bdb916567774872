package io.github.bouligand.internal.search.heuristic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FirstPointTest {
  /** A chain of contacts, whose matrix is not monotone, with a planted solution. */
  private static ProblemBuilder chain(int pairs, Random random) {
    ProblemBuilder builder = Problem.builder();
    List<Variable> z = builder.addVariables("z", pairs, 0, Double.POSITIVE_INFINITY);
    double[] solution = random.doubles(pairs, -1, 1).map(value -> Math.max(0, value)).toArray();
    for (int j = 0; j < pairs; j++) {
      double coupling = j == 0 ? 0 : 3 * random.nextDouble();
      int before = Math.max(0, j - 1);
      double constant = (solution[j] > 0 ? 0 : 1) - solution[j] + coupling * solution[before];
      builder.addMixedPair(
          "w" + j, z.get(j), z.get(j).plus(-coupling, z.get(before)).plus(constant));
    }
    return builder;
  }

  @Test
  void theSmoothMethodsSolveALargeSparseSystemWithoutAPivot() {
    Problem problem = chain(300, new Random(1)).build();
    assertTrue(SmoothStart.suits(problem));
    SmoothStart start = new SmoothStart(problem, Budget.unlimited());
    assertTrue(problem.residuals(start.byNewton()).isFeasible());
    assertTrue(start.byHomotopy(point -> problem.residuals(point).isFeasible()));
  }

  /**
   * The start solves a market split but for 5e-7, and no tree could show that none solves it
   * exactly.
   */
  @Test
  void withoutAnObjectiveAPointWithinTheTolerancesEndsTheSolve() {
    Random random = new Random(2);
    ProblemBuilder builder = Problem.builder();
    List<Variable> x = builder.addVariables("x", 40, 0, 1);
    x.forEach(each -> builder.addPair(each.name(), Side.equalTo(each, 0), Side.equalTo(each, 1)));
    double[] start = random.ints(40, 0, 2).asDoubleStream().toArray();
    for (int i = 0; i < 5; i++) {
      double[] weights = random.doubles(40, 0, 2e-3).toArray();
      LinearExpression sum = LinearExpression.sum(x, each -> each.times(weights[each.index()]));
      builder.addEqual("split" + i, sum, Kernels.dot(weights, start, 0, 40) + 5e-7);
    }
    Problem problem = builder.build();
    Result result = Solver.solve(problem, Options.builder().start(start).workLimit(20_000).build());
    assertEquals(Termination.COMPLETED, result.termination());
    assertEquals(Status.OPTIMAL, result.status());
    assertArrayEquals(start, result.point());
    assertTrue(Verifier.verify(problem, start, result.certificate().orElseThrow()).holds());
  }
}
