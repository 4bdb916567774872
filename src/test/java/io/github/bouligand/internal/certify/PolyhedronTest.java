package io.github.bouligand.internal.certify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import org.junit.jupiter.api.Test;

class PolyhedronTest {
  private static double anySize(SeededRandom random) {
    return Math.scalb(random.uniform(-2, 2), random.nextInt(80) - 40);
  }

  private static Problem inMixedUnits(SeededRandom random) {
    ProblemBuilder builder = Problem.builder();
    Variable last = builder.addVariable("x");
    for (int i = 0; i < 4; i++) {
      double lower = anySize(random);
      Variable next = builder.addVariable("x" + i, lower, lower + Math.abs(anySize(random)));
      double level = random.nextBoolean() ? 0 : anySize(random);
      builder.addEqual("r" + i, last.times(anySize(random)).plus(anySize(random), next), level);
      last = next;
    }
    return builder.build();
  }

  @Test
  void creditsTheSameSizeWhetherOrNotTheUnitsWereMeasured() {
    for (int seed = 0; seed < 200; seed++) {
      SeededRandom random = new SeededRandom(seed);
      Problem problem = inMixedUnits(random);
      Polyhedron measured = Polyhedron.of(problem);
      NaturalUnits units = measured.units();
      for (int k = 0; k < measured.lower.length; k++) {
        double least = NaturalUnits.leastReach(measured.lower[k], measured.upper[k]);
        assertTrue(least <= units.reach(k), "seed " + seed);
        double value = anySize(random);
        assertEquals(
            units.creditedSize(k, value),
            Polyhedron.of(problem).creditedSize(k, value),
            "seed " + seed);
      }
    }
  }
}
