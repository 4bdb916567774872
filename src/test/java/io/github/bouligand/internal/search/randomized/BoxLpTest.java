package io.github.bouligand.internal.search.randomized;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.lp.simplex.PricingRule;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Scale;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.testing.Family;
import io.github.bouligand.testing.Instance;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoxLpTest {
  /**
   * Small boxes let members go dormant, and each wide one brings some pairs to their other side.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void leavingDormantColumnsOutChangesNoOptimum(int seed) {
    Instance instance = Family.BILEVEL.generate(60, seed);
    Problem problem = instance.problem();
    int n = problem.variables().size();
    Incumbent incumbent = new Incumbent(problem, 0, unused -> {});
    Relaxation relaxation =
        Forms.linearPart(incumbent, Scale.MATRIX, PricingRule.STEEPEST_EDGE, Budget.unlimited());
    double[] lower = Regions.lower(problem);
    double[] upper = Regions.upper(problem);
    BoxLp boxes = new BoxLp(problem, relaxation, lower, upper);
    SeededRandom random = new SeededRandom(seed);
    BranchSampler sampler = new BranchSampler(relaxation.sides(), random, new Draws(null, null), n);
    int[] labels = new int[relaxation.pairs()];
    double[] centre = instance.start();
    int releases = 0;
    for (int round = 0; round < 24; round++) {
      double radius = round % 12 == 9 ? 1 : 1e-3;
      sampler.draw(Regions.values(problem, centre), BranchSampler.ZERO, labels);
      setLimits(problem, labels, centre, radius, lower, upper);
      double[] costs = new double[n];
      Arrays.setAll(costs, j -> random.nextGaussian());
      int before = boxes.columns();
      assertEquals(Outcome.OPTIMAL, boxes.solve(costs, labels, centre, radius));
      releases += boxes.columns() > before ? 1 : 0;
      centre = boxes.point();
      Engine whole =
          new Engine(
              problem.matrix(),
              Forms.bounds(lower, upper, 0, n),
              Forms.bounds(lower, upper, n, lower.length),
              Budget.unlimited());
      whole.setCosts(costs);
      assertEquals(Outcome.OPTIMAL, whole.solve());
      assertEquals(whole.objective(), Kernels.dot(costs, centre, 0, n), 1e-7, "round " + round);
      assertTrue(problem.residuals(centre).isFeasible(), "round " + round);
    }
    assertTrue(releases > 0);
  }

  private static void setLimits(
      Problem problem,
      int[] labels,
      double[] centre,
      double radius,
      double[] lower,
      double[] upper) {
    for (int j = 0; j < centre.length; j++) {
      lower[j] = Math.max(problem.variableBounds().lower(j), centre[j] - radius);
      upper[j] = Math.min(problem.variableBounds().upper(j), centre[j] + radius);
    }
    for (Pair pair : problem.pairs()) {
      boolean second = Sides.isSecond(labels[pair.index()]);
      Regions.impose(second ? pair.second() : pair.first(), centre.length, lower, upper);
    }
  }
}
