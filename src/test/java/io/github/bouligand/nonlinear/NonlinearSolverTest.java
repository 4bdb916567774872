package io.github.bouligand.nonlinear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.io.Nl;
import io.github.bouligand.io.NlFixture;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseVector;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import io.github.bouligand.solver.UnsupportedProblemException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NonlinearSolverTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final ProblemBuilder builder = Problem.builder();

  private static NonlinearProblem duopoly() throws IOException {
    return Nl.read(NlFixture.DUOPOLY).nonlinearProblem();
  }

  private static NonlinearResult certified(NonlinearProblem problem, Options.Builder options) {
    NonlinearResult result = NonlinearSolver.solve(problem, options.build());
    assertEquals(Status.B_STATIONARY, result.status());
    Verdict verdict =
        NonlinearVerifier.verify(problem, result.point(), result.certificate().orElseThrow());
    assertTrue(verdict.holds(), verdict.reason());
    return result;
  }

  /** The values come from a search along the follower's response, found by root finding. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "RBLA", "RPSA", "IMPROVE"})
  void solvesTheDuopolyFromAStartWhereThePriceIsUndefined(Method method) throws IOException {
    NonlinearResult result = certified(duopoly(), Options.builder().method(method));
    assertEquals(205.2205183838, result.objective(), 1e-7);
    assertArrayEquals(new double[] {80.02659, 9.57382}, result.point(), 1e-4);
    assertEquals(Termination.COMPLETED, result.termination());
  }

  @Test
  void findsTheEquilibriumOfAnEconomyWhosePricesStartAtZero() throws IOException {
    NonlinearProblem economy =
        Nl.read(Path.of("src/test/resources/faults/economy-numeraire.nl")).nonlinearProblem();
    assertEquals(75.41140711, certified(economy, Options.builder()).objective(), 1e-5);
  }

  /** The branch y = 0 has a local solution at x = log 2, and the other branch the better one. */
  @Test
  void pairsAVariableWithANonlinearRow() {
    Variable x = builder.addVariable("x", -5, 5);
    Variable y = builder.addVariable("y");
    Row slack = builder.addAtLeast("slack", y.times(1), 2);
    builder.addPair("response", Side.equalTo(y, 0), Side.equalTo(slack, 2));
    builder.minimize(x.times(1).plus(2, y));
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build()).addToRow(slack, Curve.EXP, x).build();

    NonlinearResult result = certified(problem, Options.builder());
    assertEquals(-5, result.value(x), 1e-8);
    assertEquals(2 - Math.exp(-5), result.value(y), 1e-8);
  }

  @Test
  void givesDualsInTheProblemsOwnSense() {
    Variable x = builder.addVariable("x", -INFINITY, INFINITY);
    Variable y = builder.addVariable("y", -INFINITY, INFINITY);
    Row disc = builder.addRow("disc", -INFINITY, 25);
    builder.maximize(x.times(3).plus(4, y));
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build())
            .addToRow(disc, Curve.square(0), x)
            .addToRow(disc, Curve.square(0), y)
            .build();

    NonlinearResult result = certified(problem, Options.builder());
    assertArrayEquals(new double[] {3, 4}, result.point(), 1e-7);
    assertEquals(0.5, result.multipliers().orElseThrow().get(disc), 1e-7);
    assertArrayEquals(new double[2], result.multipliers().orElseThrow().variables(), 1e-7);
  }

  @Test
  void solvesMixedPairsAndSetsOfFreeVariables() {
    Variable boxed = builder.addVariable("boxed", -1, 2);
    Variable u = builder.addVariable("u", -INFINITY, INFINITY);
    Variable v = builder.addVariable("v", -INFINITY, INFINITY);
    Variable w = builder.addVariable("w", -INFINITY, INFINITY);
    builder.addMixedPair("mixed", boxed, u.times(1));
    builder.addSos1("set", List.of(u, v, w));
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build())
            .addToObjective(Curve.square(3), boxed)
            .addToObjective(Curve.square(-4), u)
            .addToObjective(Curve.square(1), v)
            .addToObjective(Curve.square(-0.5), w)
            .build();
    assertArrayEquals(
        new double[] {2, -4, 0, 0}, certified(problem, Options.builder()).point(), 1e-7);
  }

  @Test
  void provesThatALargeSetContradictsTheLinearRows() {
    Variable u = builder.addVariable("u", 0, 1);
    Variable v = builder.addVariable("v", 0, 1);
    Variable w = builder.addVariable("w", 0, 1);
    builder.addSos1("set", List.of(u, v, w));
    builder.addAtLeast("total", u.times(1).plus(1, v).plus(1, w), 1.5);
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build()).addToObjective(Curve.EXP, u).build();

    NonlinearResult result = NonlinearSolver.solve(problem);
    assertEquals(Status.INFEASIBLE, result.status());
    assertTrue(NonlinearVerifier.verify(problem, null, result.certificate().orElseThrow()).holds());
  }

  /** The relaxation descends along x = y, but neither branch does. */
  @Test
  void provesAPointThatIsNotStronglyStationary() {
    Variable x = builder.addVariable("x");
    Variable y = builder.addVariable("y");
    Variable z = builder.addVariable("z", -INFINITY, INFINITY);
    Row first = builder.addAtMost("first", x.times(-4), 1);
    Row second = builder.addAtMost("second", y.times(-4), 1);
    builder.addPair("pair", x, y);
    builder.minimize(LinearExpression.sum(x, y).plus(-1, z));
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build())
            .addToRow(first, Curve.EXP, z)
            .addToRow(second, Curve.EXP, z)
            .build();

    NonlinearResult result = certified(problem, Options.builder());
    assertArrayEquals(new double[3], result.point(), 1e-8);
    Certificate.Stationary proof = (Certificate.Stationary) result.certificate().orElseThrow();
    assertEquals(new ProofStep.Split(0), proof.steps().get(0));
    assertFalse(NonlinearVerifier.verify(problem, new double[] {1, 0, 0}, proof).holds());
    assertFalse(NonlinearVerifier.verify(problem, new double[] {0, 0, 1}, proof).holds());
  }

  /** Each pair is independent, so its better branch is known in closed form. */
  @Test
  void findsTheBetterBranchOfEverySeparablePair() {
    Random random = new Random(3);
    Map<Variable, Double> centres = new LinkedHashMap<>();
    double expected = 0;
    for (int k = 0; k < 30; k++) {
      Variable x = builder.addVariable("x" + k);
      Variable y = builder.addVariable("y" + k);
      builder.addPair("pair" + k, x, y);
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      centres.put(x, a);
      centres.put(y, b);
      double kept = Math.max(0, Math.max(a, b));
      expected += a * a + b * b - kept * kept;
    }
    NonlinearProblem.Builder problem = NonlinearProblem.builder(builder.build());
    centres.forEach((v, centre) -> problem.addToObjective(Curve.square(centre), v));
    assertEquals(expected, certified(problem.build(), Options.builder()).objective(), 1e-8);
  }

  /** The start lies on the branch x = 0, and only its end at the origin opens the other one. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "RBLA", "RPSA"})
  void phaseTwoChangesBranchAtABiactivePair(Method method) {
    Variable x = builder.addVariable("x");
    Variable y = builder.addVariable("y");
    builder.addPair("pair", x, y);
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build())
            .addToObjective(Curve.square(3), x)
            .addToObjective(Curve.EXP, y)
            .build();
    Run run = new Run(problem, Options.builder().method(method).build());
    PhaseTwo.Certified end =
        new PhaseTwo(run, new Branches(run)).solve(new Evaluation(problem, new double[] {0, 2}));
    assertNotNull(end);
    assertArrayEquals(new double[] {3, 0}, end.at().point, 1e-8);
  }

  /** The start misses the row by less than the tolerance, which is worth 0.5 in the objective. */
  @Test
  void prefersAnExactPointToOneThatUsesUpTheTolerance() {
    Variable x = builder.addVariable("x", -1, 1);
    Row cap = builder.addRow("cap", -INFINITY, 1);
    builder.maximize(x.times(1e6));
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build()).addToRow(cap, Curve.EXP, x).build();
    assertEquals(0, certified(problem, Options.builder().start(5e-7)).objective(), 1e-3);
  }

  @Test
  void shortensAStepThatLeavesTheDomain() {
    Variable x = builder.addVariable("x", -INFINITY, INFINITY);
    builder.maximize(x.times(-50));
    AtomicInteger errors = new AtomicInteger();
    Curve strict =
        new Curve(
            at -> {
              if (at <= 0) {
                throw new ArithmeticException("error " + errors.incrementAndGet());
              }
              return Math.log(at);
            },
            Curve.LOG.slope(),
            Curve.LOG.bend());
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build()).addToObjective(strict, x).build();

    assertEquals(0.02, certified(problem, Options.builder().start(3)).value(x), 1e-9);
    assertTrue(errors.get() > 0);
  }

  @Test
  void claimsInfeasibilityOnlyFromTheLinearConstraints() {
    Variable x = builder.addVariable("x", 1, 2);
    Variable y = builder.addVariable("y");
    Row tight = builder.addRow("tight", -INFINITY, 1);
    NonlinearResult local =
        NonlinearSolver.solve(
            NonlinearProblem.builder(builder.build()).addToRow(tight, Curve.EXP, x).build());
    assertEquals(Status.UNKNOWN, local.status());
    assertThrows(IllegalStateException.class, local::point);

    builder.setBounds(y, 1, 2).addPair("pair", x, y);
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build()).addToRow(tight, Curve.EXP, x).build();
    NonlinearResult proven = NonlinearSolver.solve(problem);
    assertEquals(Status.INFEASIBLE, proven.status());
    Certificate proof = proven.certificate().orElseThrow();
    assertTrue(NonlinearVerifier.verify(problem, null, proof).holds());
    assertFalse(NonlinearVerifier.verify(local.problem(), null, proof).holds());
  }

  /** At 0 the piece with slope 0 hides the descent of the other. */
  @Test
  void claimsNoStationarityAtAKink(@TempDir Path folder) throws IOException {
    String text = NlFixture.file(1, 0, 0, "O0 0|o1|v0|o15|v0|b|0 -1 0");
    NonlinearProblem problem = NlFixture.read(folder, text).nonlinearProblem();
    Certificate flat =
        new Certificate.Stationary(List.of(new ProofStep.Bound(SparseVector.of(), null)));
    assertFalse(NonlinearVerifier.verify(problem, new double[] {0}, flat).holds());
    assertEquals(-2, certified(problem, Options.builder()).objective(), 1e-9);
  }

  @Test
  void claimsNothingOfAnObjectiveThatFallsForEver() {
    Variable x = builder.addVariable("x");
    Variable y = builder.addVariable("y", -1, 1);
    builder.maximize(x.times(1));
    NonlinearProblem problem =
        NonlinearProblem.builder(builder.build()).addToObjective(Curve.EXP, y).build();
    assertEquals(Status.FEASIBLE, NonlinearSolver.solve(problem).status());
  }

  @Test
  void keepsAFeasibleStartAtEveryLimit() throws IOException {
    Options feasible = Options.builder().start(144, 0).build();
    Map<Termination, Options.Builder> limits =
        Map.of(
            Termination.TIME_LIMIT, feasible.toBuilder().timeLimit(Duration.ZERO),
            Termination.WORK_LIMIT, feasible.toBuilder().iterationLimit(0),
            Termination.STOPPED, feasible.toBuilder().listener(progress -> false),
            Termination.INTERRUPTED,
                feasible.toBuilder()
                    .listener(
                        progress -> {
                          Thread.currentThread().interrupt();
                          return true;
                        }));
    for (Map.Entry<Termination, Options.Builder> limit : limits.entrySet()) {
      NonlinearResult result = NonlinearSolver.solve(duopoly(), limit.getValue().build());
      assertEquals(limit.getKey() == Termination.INTERRUPTED, Thread.interrupted());
      assertEquals(limit.getKey(), result.termination());
      assertEquals(Status.FEASIBLE, result.status());
      assertEquals(144 * (100.0 / 12 - 8), result.objective(), 1e-9);
    }
  }

  @Test
  void aSeedRepeatsItsRun() throws IOException {
    Options.Builder options = Options.builder().method(Method.RPSA).seed(5);
    NonlinearResult first = certified(duopoly(), options);
    NonlinearResult second = certified(duopoly(), options);
    assertArrayEquals(first.point(), second.point());
    assertEquals(first.pivots(), second.pivots());
  }

  @Test
  void refusesAMethodOrStartThatDoesNotFit() throws IOException {
    NonlinearProblem problem = duopoly();
    assertThrows(
        UnsupportedProblemException.class,
        () -> NonlinearSolver.solve(problem, Options.builder().method(Method.GLOBAL).build()));
    assertThrows(
        IllegalArgumentException.class,
        () -> NonlinearSolver.solve(problem, Options.builder().start(1).build()));
  }
}
