package io.github.bouligand.internal.lp.engine;

import static io.github.bouligand.internal.lp.engine.Engines.assertProvenOptimal;
import static io.github.bouligand.internal.lp.engine.Engines.engineOf;
import static io.github.bouligand.internal.lp.engine.Engines.stepToTheEnd;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.lp.simplex.PricingRule;
import io.github.bouligand.internal.lp.simplex.Snapshot;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.model.Problem;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A tableau in which equal columns share a slot, judged by the verifier. */
class RepeatedColumnsTest {
  private static Problem repeated(boolean quadratic, long seed) {
    return Engines.random(70, 180, 0.5, quadratic, seed, 3);
  }

  @ParameterizedTest
  @EnumSource
  void theDualAndThePrimalReachAProvenOptimum(PricingRule rule) {
    for (int seed = 0; seed < 4; seed++) {
      Problem problem = repeated(false, seed);
      Engine dual = engineOf(problem, rule);
      assertEquals(Outcome.OPTIMAL, dual.solve());
      assertProvenOptimal(problem, dual);
      Engine primal = engineOf(problem, rule);
      assertEquals(Outcome.OPTIMAL, stepToTheEnd(primal));
      assertProvenOptimal(problem, primal);
      assertTrue(dual.hasTableau() && primal.hasTableau());
    }
  }

  @Test
  void aQpReachesAProvenOptimum() {
    for (int seed = 0; seed < 4; seed++) {
      Problem problem = repeated(true, seed);
      Engine engine = engineOf(problem, PricingRule.STEEPEST_EDGE);
      assertEquals(Outcome.OPTIMAL, engine.solve());
      assertProvenOptimal(problem, engine);
    }
  }

  @Test
  void copiesAndSnapshotsKeepTheirOwnChoiceAmongEqualColumns() {
    SeededRandom random = new SeededRandom(7);
    Problem problem = repeated(false, 7);
    Engine source = engineOf(problem, PricingRule.STEEPEST_EDGE);
    source.solve();
    double[] optimum = source.point();
    Snapshot saved = source.snapshot();
    source.share();
    Engine copy = source.copy();
    for (int round = 0; round < 6; round++) {
      double[] costs = new double[optimum.length];
      Arrays.setAll(costs, j -> random.nextGaussian());
      copy.setCosts(costs);
      assertEquals(Outcome.OPTIMAL, copy.solve());
      assertProvenOptimal(problem.withObjective(problem.objective().withCosts(costs)), copy);
      if (round % 2 == 0) {
        copy.copyFrom(source);
      } else {
        copy.setCosts(problem.objective().costs());
        copy.restore(saved);
      }
      assertArrayEquals(optimum, copy.point(), 1e-8);
      for (int j = 0; j < optimum.length; j++) {
        assertEquals(source.isBasic(j), copy.isBasic(j), "variable " + j);
      }
    }
    assertProvenOptimal(problem, source);
  }
}
