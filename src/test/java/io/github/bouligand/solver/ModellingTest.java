package io.github.bouligand.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.Structured;
import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.Follower;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import io.github.bouligand.testing.SolutionAssertions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Integers, piecewise terms, conflicts and the hooks of the paper's methods, as users meet them.
 */
class ModellingTest {
  private static final Options GLOBAL = Options.builder().method(Method.GLOBAL).build();

  private static Problem twoOptima() {
    ProblemBuilder builder = Problem.builder();
    Variable x = builder.addVariable("x", 0, 5);
    Variable y = builder.addVariable("y");
    builder.addAtMost("budget", x.times(1).plus(2, y), 10);
    builder.addPair("either", x, y);
    return builder.maximize(x.times(3).plus(4, y)).build();
  }

  @Test
  void theDefaultSettlesASmallProblemWithOrWithoutAStart() {
    Options.Builder started = Options.builder().start(4, 0);
    for (Options options : List.of(Options.defaults(), started.build())) {
      Result result = Solver.solve(twoOptima(), options);
      assertEquals(Status.OPTIMAL, result.status());
      assertEquals(20, result.objective());
    }
    Result local = Solver.solve(twoOptima(), started.method(Method.LOCAL).build());
    assertEquals(Status.B_STATIONARY, local.status());
    assertEquals(15, local.objective());
  }

  @ParameterizedTest
  @EnumSource(names = {"LOCAL", "AUTO", "IMPROVE"})
  void localMethodsHoldTheDiscreteChoices(Method method) {
    for (int seed = 0; seed < 100; seed++) {
      Result result =
          Solver.solve(Structured.discrete(seed), Options.builder().method(method).build());
      SolutionAssertions.assertClaimsHold(result);
      SolutionAssertions.assertCertified(result);
    }
  }

  @Test
  void thePapersMethodsRefuseIntegersByName() {
    Options options = Options.builder().method(Method.RPSA).build();
    String message =
        assertThrows(
                UnsupportedProblemException.class,
                () -> Solver.solve(Structured.discrete(0), options))
            .getMessage();
    assertTrue(message.contains("rpsa") && message.contains("b is integer"), message);
  }

  @Test
  void piecewiseTermsEqualTheirFunctions() {
    for (double at : new double[] {-2, 0.5, 3}) {
      ProblemBuilder builder = Problem.builder();
      LinearExpression x = builder.addVariable("x", at, at).times(1);
      Variable abs = builder.addAbs("abs", x);
      Variable max = builder.addMax("max", x, x.times(2), LinearExpression.ZERO.plus(0.75));
      Variable min = builder.addMin("min", x, x.times(2).plus(-1));
      Variable curve =
          builder.addPiecewise("curve", x, new double[] {-2, 0, 1, 3}, new double[] {4, 0, 1, -9});
      Result result =
          Solver.solve(
              builder.maximize(LinearExpression.sum(abs, max, curve).minus(min)).build(), GLOBAL);
      assertEquals(Math.abs(at), result.value(abs), 1e-9);
      assertEquals(Math.max(0.75, 2 * at), result.value(max), 1e-9);
      assertEquals(Math.min(at, 2 * at - 1), result.value(min), 1e-9);
      assertEquals(at < 0 ? 4 : at < 1 ? at : -9, result.value(curve), 1e-9);
    }
  }

  @Test
  void aProductWithoutBoundsIsNamed() {
    ProblemBuilder builder = twoOptima().toBuilder();
    Variable a = builder.addVariable("a");
    Variable b = builder.addVariable("b");
    Result result = Solver.solve(builder.addQuadraticTerm(-1, a, b).build(), GLOBAL);
    assertEquals(Termination.COMPLETED, result.termination());
    assertTrue(result.remark().orElseThrow().matches(".* in [ab], which has no finite bounds.*"));
  }

  @Test
  void aConflictIsInfeasibleAndNeedsEveryPart() {
    Problem feasible = twoOptima();
    ProblemBuilder builder = feasible.toBuilder();
    Row some = builder.addAtLeast("some x", feasible.variables().get(0).times(1), 1);
    builder.setBounds(feasible.variables().get(1), 1, 9);
    Result result = Solver.solve(builder.build());
    assertEquals(
        new Conflict(
            List.of(some), List.of(feasible.variables().get(1)), List.of(), feasible.pairs(), true),
        Conflict.of(result, Options.defaults()));
  }

  @Test
  void aChooserDrawsTheLabelsThatATraceHears() {
    for (boolean second : new boolean[] {false, true}) {
      List<Double> steps = new ArrayList<>();
      Options.Builder options =
          Options.builder()
              .method(Method.RPSA)
              .start(0, 0)
              .parameters(Parameters.defaults().withPenalty(100, 1));
      options
          .branchChooser((pair, point) -> second)
          .trace((point, labels, step) -> steps.add(labels[0] == second ? step : -1));
      assertEquals(second ? 15 : 20, Solver.solve(twoOptima(), options.build()).objective());
      assertEquals(List.of(0.0, 5.0, 0.0), steps.subList(0, 3));
    }
  }

  @Test
  void aFollowersRowsAndIntegersAreNotTheLeadersToChange() {
    BilevelModel model = new BilevelModel();
    Follower follower = model.addFollower("buyer");
    Variable y = follower.addVariable("y");
    Row row = follower.addAtMost("cap", y.times(1), 4);
    model.leader().setBounds(row, 0, 3);
    assertTrue(
        assertThrows(IllegalArgumentException.class, model::toProblem)
            .getMessage()
            .contains("changed row cap"));
    model.leader().setBounds(row, Double.NEGATIVE_INFINITY, 4);
    model.leader().setInteger(y);
    assertTrue(
        assertThrows(IllegalArgumentException.class, model::toProblem)
            .getMessage()
            .contains("is integer"));
  }
}
