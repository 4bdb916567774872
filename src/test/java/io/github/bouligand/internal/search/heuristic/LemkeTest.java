package io.github.bouligand.internal.search.heuristic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.monotone.MixedLcp;
import io.github.bouligand.internal.search.monotone.MixedLcp.Kind;
import io.github.bouligand.internal.search.monotone.MixedLcp.Writing;
import io.github.bouligand.internal.search.monotone.MonotoneSystem;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.lp.Backends;
import io.github.bouligand.lp.LinearProgram;
import io.github.bouligand.lp.LpSession;
import io.github.bouligand.lp.LpStatus;
import io.github.bouligand.lp.StopSignal;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LemkeTest {
  private static final int BOXES = 20;
  private static final int SEEDS = 10;

  /**
   * Returns the optimality conditions of an indefinite QP in a box. Each further kind is that of a
   * multiplier, whose row the origin meets, or of a variable with a curvature of its own.
   */
  private static Problem indefinite(long seed, Writing way, List<Kind> rows, List<Kind> curved) {
    SeededRandom random = new SeededRandom(seed);
    int primal = BOXES + curved.size();
    Kind[] kinds = new Kind[primal + rows.size()];
    double[][] m = new double[kinds.length][kinds.length];
    double[] q = new double[kinds.length];
    for (int i = 0; i < kinds.length; i++) {
      kinds[i] = i < BOXES ? Kind.BOX : i < primal ? curved.get(i - BOXES) : rows.get(i - primal);
      for (int j = 0; j < Math.min(i, BOXES); j++) {
        m[i][j] = random.nextInt(19) - 9;
        m[j][i] = i < primal ? m[i][j] : -m[i][j];
      }
      m[i][i] = i >= BOXES && i < primal ? 3 : 0;
      q[i] = i < primal ? random.nextInt(41) - 20 : kinds[i] == Kind.UPPER ? -1 : 1;
    }
    return new MixedLcp(m, q, kinds, List.of(way), random).build(0);
  }

  /** Expects the first path to end on a branch that has a point. */
  private static void assertSolves(Problem problem, long seed) {
    assertNull(MonotoneSystem.recognise(problem, () -> false));
    Lemke lemke = Lemke.of(problem, Sides.of(problem));
    assertNotNull(lemke, "seed " + seed);
    int n = problem.variables().size();
    double[] rest = Regions.values(problem, new double[n]);
    Lemke.End end = lemke.follow(rest, new SeededRandom(seed), Budget.unlimited());
    assertNotNull(end, "seed " + seed);
    int[] labels = end.labels();
    Residuals misses = problem.residuals(end.point());
    assertTrue(
        Math.max(misses.linear(), misses.complementarity()) < 1e-3, misses + " for seed " + seed);
    double[] lower = Regions.lower(problem);
    double[] upper = Regions.upper(problem);
    for (Pair pair : problem.pairs()) {
      Side side = Sides.isSecond(labels[pair.index()]) ? pair.second() : pair.first();
      Regions.impose(side, n, lower, upper);
    }
    LinearProgram branch =
        LinearProgram.of(
            problem.matrix(),
            new double[n],
            Forms.bounds(lower, upper, 0, n),
            Forms.bounds(lower, upper, n, lower.length));
    try (LpSession session = Backends.simplex().open(problem.matrix())) {
      assertEquals(
          LpStatus.OPTIMAL, session.solve(branch, StopSignal.NEVER).status(), "seed " + seed);
    }
  }

  private static void assertSolvesAll(Writing way, List<Kind> rows, List<Kind> curved) {
    for (int seed = 0; seed < SEEDS; seed++) {
      assertSolves(indefinite(seed, way, rows, curved), seed);
    }
  }

  @ParameterizedTest
  @EnumSource(Writing.class)
  void solvesBoxes(Writing way) {
    assertSolvesAll(way, List.of(), List.of());
  }

  @ParameterizedTest
  @EnumSource(Writing.class)
  void solvesRangesAndInequalities(Writing way) {
    assertSolvesAll(way, List.of(Kind.RANGE, Kind.RANGE, Kind.LOWER, Kind.UPPER), List.of());
  }

  @ParameterizedTest
  @EnumSource(Writing.class)
  void solvesEquationsWithTheirMultipliers(Writing way) {
    assertSolvesAll(way, List.of(Kind.EQUATION, Kind.EQUATION, Kind.RANGE), List.of());
  }

  @ParameterizedTest
  @EnumSource(Writing.class)
  void solvesFreeAndOneSidedVariables(Writing way) {
    assertSolvesAll(way, List.of(Kind.EQUATION), List.of(Kind.EQUATION, Kind.LOWER, Kind.UPPER));
  }

  @Test
  void aFixedCarrierAndAParameterStayWhereTheyAre() {
    ProblemBuilder builder = Problem.builder();
    Variable parameter = builder.addVariable("parameter", 0, 1);
    Variable[] x = new Variable[3];
    Arrays.setAll(x, j -> builder.addVariable("x" + j, 1, j == 1 ? 1 : 4));
    for (int j = 0; j < x.length; j++) {
      LinearExpression slope = LinearExpression.sum(x).times(-1).plus(1, parameter).plus(2 * j);
      builder.addMixedPair("slope" + j, x[j], slope);
    }
    assertSolves(builder.build(), 0);
  }
}
