package io.github.bouligand.nonlinear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Status;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EquilibriumTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * The scale of the prices is free, and must not shrink until the tolerances hide the equations.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEconomyNeedsNeitherANumeraireNorAGoodStart(boolean withSlacks) {
    for (int seed = 0; seed < 12; seed++) {
      NonlinearProblem.Builder model = Models.economy(withSlacks);
      if (seed % 2 == 1) {
        model.minimize(Expression.of(model.build().base().variables().get(0)));
      }
      int n = model.build().base().variables().size();
      double[] start = seed < 2 ? new double[n] : new Random(seed).doubles(n, 0, seed).toArray();
      NonlinearResult result =
          NonlinearSolver.solve(model.build(), Options.builder().start(start).seed(seed).build());
      assertEquals(Status.B_STATIONARY, result.status(), "seed " + seed);
      assertEquals(75.41140711, result.point()[0], 1e-5, "seed " + seed);
      assertTrue(
          result.point()[5] > 1e-5, "the wage for seed " + seed + " is " + result.point()[5]);
    }
  }

  /** A strongly monotone function has one solution, which is planted with all kinds of bounds. */
  @Test
  void newtonsMethodAloneSolvesAMonotoneSystemInAFewSteps() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      int n = 5 + 20 * seed;
      double[] solution = random.doubles(n, -2, 2).toArray();
      double[] values = new double[n];
      ProblemBuilder variables = Problem.builder();
      List<Variable> z = new ArrayList<>();
      for (int j = 0; j < n; j++) {
        int place = random.nextInt(3) - 1;
        values[j] = -place * random.nextInt(3);
        double below = place < 0 ? 0 : random.nextBoolean() ? 1 : INFINITY;
        double above = place > 0 ? 0 : random.nextBoolean() ? 1 : INFINITY;
        z.add(variables.addVariable("z" + j, solution[j] - below, solution[j] + above));
      }
      NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
      for (int j = 0; j < n; j++) {
        int next = (j + 1) % n;
        Expression own = Expression.of(z.get(j)).minus(solution[j]);
        Expression coupling = Expression.of(z.get(next)).minus(solution[next]).sin();
        model.addMixedPair(
            "f" + j, z.get(j), own.times(2).plus(own.pow(3)).plus(coupling).plus(values[j]));
      }
      Set<String> phases = new HashSet<>();
      NonlinearResult result =
          NonlinearSolver.solve(
              model.build(),
              Options.builder()
                  .listener(
                      progress -> {
                        phases.add(progress.phase());
                        return true;
                      })
                  .build());
      assertArrayEquals(solution, result.point(), 1e-8, "seed " + seed);
      assertEquals(Set.of("Newton", "phase II"), phases, "seed " + seed);
      assertTrue(result.iterations() <= 25, result.iterations() + " steps for seed " + seed);
    }
  }

  /** The problem of Kojima and Shindo, whose linearisation at the origin has no solution. */
  @Test
  void solvesASystemThatIsNotMonotoneFromManyStarts() {
    ProblemBuilder variables = Problem.builder();
    List<Variable> z = variables.addVariables("z", 4, 0, INFINITY);
    double[][] weights = {
      {3, 2, 2, 0, 1, 3, -6},
      {2, 0, 1, 1, 10, 2, -2},
      {3, 1, 2, 0, 2, 9, -9},
      {1, 0, 3, 0, 2, 3, -3}
    };
    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    Expression a = Expression.of(z.get(0));
    Expression b = Expression.of(z.get(1));
    for (int k = 0; k < 4; k++) {
      double[] w = weights[k];
      LinearExpression linear =
          z.get(0).times(w[3]).plus(w[4], z.get(2)).plus(w[5], z.get(3)).plus(w[6]);
      model.addMixedPair(
          "f" + k,
          z.get(k),
          a.pow(2)
              .times(w[0])
              .plus(a.times(b).times(w[1]))
              .plus(b.pow(2).times(w[2]))
              .plus(linear));
    }
    for (int seed = 0; seed < 30; seed++) {
      double[] start =
          new Random(seed).doubles(4, 0, 1 + seed).map(value -> value < 1 ? 0 : value).toArray();
      double[] point =
          NonlinearSolver.solve(model.build(), Options.builder().start(start).build()).point();
      double[] expected =
          point[2] > 1 ? new double[] {1, 0, 3, 0} : new double[] {Math.sqrt(1.5), 0, 0, 0.5};
      assertArrayEquals(expected, point, 1e-7, "seed " + seed);
    }
  }
}
