package io.github.bouligand.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.testing.Family;
import io.github.bouligand.testing.Instance;
import io.github.bouligand.verification.Verification;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a researcher needs to repeat the paper's runs: its measured RPSA, and the details of each
 * draw.
 */
class PaperSettingsTest {
  private static final Instance LINEAR = Family.BILEVEL.generate(60, 0);

  private final List<Draw> draws = new ArrayList<>();

  private Result solve(Instance instance, Method method, Parameters parameters) {
    draws.clear();
    return Solver.solve(
        instance.problem(),
        Options.builder()
            .method(method)
            .parameters(parameters)
            .start(instance.start())
            .trace(Trace.of(draws::add))
            .build());
  }

  private boolean leavesTheFeasibleSet() {
    return draws.stream().anyMatch(draw -> !LINEAR.problem().residuals(draw.point()).isFeasible());
  }

  @Test
  void withoutTheBranchTestASmallPenaltyLeavesThePairsButTheResultDoesNot() {
    Parameters small = Parameters.defaults().withPenalty(1e-3, 1);
    solve(LINEAR, Method.RPSA, small);
    assertFalse(leavesTheFeasibleSet());

    Result result = solve(LINEAR, Method.RPSA, small.withBranchTest(false));
    assertTrue(leavesTheFeasibleSet());
    assertTrue(Verification.of(result).holds());
    double best =
        draws.stream()
            .map(Draw::point)
            .filter(point -> LINEAR.problem().residuals(point).complementarity() == 0)
            .mapToDouble(LINEAR.problem().objective()::value)
            .min()
            .orElseThrow();
    assertTrue(result.objective() <= best + 1e-9);
  }

  @Test
  void withoutTheBranchTestALargePenaltyStillDescendsOnTheBranches() {
    Result result =
        solve(
            LINEAR, Method.RPSA, Parameters.defaults().withPenalty(1000, 1).withBranchTest(false));
    assertFalse(leavesTheFeasibleSet());
    assertTrue(result.objective() < LINEAR.problem().objective().value(draws.get(1).point()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCappedSearchFailsWhereItNeedsMorePivots(boolean testsBranch) {
    // Without the test, only degenerate pivots make a search long, and the games have many.
    Parameters free = Parameters.defaults().withPenalty(5000, 1).withBranchTest(testsBranch);
    int shortened = 0;
    for (int seed = 0; seed < 5; seed++) {
      Instance instance =
          (testsBranch ? Family.BILEVEL.generate(90, seed) : Family.GNE.generate(4, seed));
      Result whole = solve(instance, Method.RPSA, free);
      assertArrayEquals(
          whole.point(), solve(instance, Method.RPSA, free.withSearchLimit(100_000)).point());
      shortened +=
          solve(instance, Method.RPSA, free.withSearchLimit(1)).objective() > whole.objective()
              ? 1
              : 0;
    }
    assertTrue(shortened > 0);
    assertThrows(IllegalArgumentException.class, () -> free.withSearchLimit(0));
  }

  @Test
  void aTraceTellsTheDrawsOfTbtaApartAndGivesTheRadius() {
    solve(
        Family.BILEVEL_CONVEX.generate(20, 0),
        Method.TBTA,
        Parameters.defaults().withThreshold(0.5).withRadius(3, 1e-4));
    assertEquals(OptionalDouble.of(3), draws.get(0).radius());
    assertTrue(draws.stream().anyMatch(draw -> draw.radius().orElseThrow() < 3));
    assertTrue(draws.stream().anyMatch(Draw::isAuxiliary));
    for (int k = 0; k < draws.size(); k++) {
      if (draws.get(k).isAuxiliary()) {
        assertFalse(draws.get(k - 1).isAuxiliary());
        assertArrayEquals(draws.get(k - 1).point(), draws.get(k).point());
      }
    }
    solve(LINEAR, Method.RBLA, Parameters.defaults());
    assertTrue(draws.stream().noneMatch(draw -> draw.isAuxiliary() || draw.radius().isPresent()));
  }
}
