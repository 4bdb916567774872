package io.github.bouligand.bilevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.bouligand.RandomFollower;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Status;
import io.github.bouligand.testing.BruteForce;
import io.github.bouligand.testing.SolutionAssertions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Decisions that the user gives, to evaluate or to start from. */
class EvaluationTest {
  private final BilevelModel model = new BilevelModel();
  private final Variable offer = model.leader().addVariable("offer", 0, 100);
  private final Follower market = model.addFollower("market");
  private final Variable own = market.addVariable("own", 0, 60);
  private final Variable cheap = market.addVariable("cheap", 0, 70);
  private final Variable dear = market.addVariable("dear", 0, 200);
  private final Variable price =
      market.dual(market.addEqual("demand", LinearExpression.sum(own, cheap, dear), 100));

  EvaluationTest() {
    market.minimize(cheap.times(20).plus(50, dear)).addQuadraticTerm(1, offer, own);
    model.leader().maximize(own.times(-10)).addQuadraticTerm(1, price, own);
  }

  @ParameterizedTest
  @CsvSource({"15, 600", "20, 600", "35, 750", "50, 1200", "51, 0"})
  void tiesAmongTheRepliesGoTheLeadersWay(double bid, double profit) {
    BilevelResult result = model.evaluate(Map.of(offer, bid));
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(profit, result.objective(), 1e-7);
    assertEquals(bid, result.value(offer));
    SolutionAssertions.assertCertified(result.result());
  }

  @Test
  void theLeaderAlsoGetsTheBestOfSeveralDuals() {
    BilevelModel tight = new BilevelModel();
    Variable demand = tight.leader().addVariable("demand", 0, 9);
    Follower buyer = tight.addFollower("buyer");
    Variable first = buyer.addVariable("first", 0, 4);
    Variable second = buyer.addVariable("second");
    Row balance = buyer.addEqual("balance", LinearExpression.sum(first, second).minus(demand), 0);
    buyer.minimize(first.times(2).plus(7, second));
    tight.leader().maximize(buyer.dual(balance).times(1));
    assertEquals(7, tight.evaluate(Map.of(demand, 4.0)).objective(), 1e-9);
    tight.leader().minimize(buyer.dual(balance).times(1));
    assertEquals(2, tight.evaluate(Map.of(demand, 4.0)).objective(), 1e-9);
  }

  @Test
  void evaluationAgreesWithEnumeration() {
    for (int seed = 0; seed < 100; seed++) {
      BilevelModel random = new RandomFollower(seed, 3, 2, seed % 2 == 0).model();
      Problem problem = random.toProblem();
      BilevelResult result =
          random.evaluate(
              Map.of(
                  problem.variable("x0").orElseThrow(),
                  1.0,
                  problem.variable("x1").orElseThrow(),
                  2.0));
      assertEquals(Status.OPTIMAL, result.status(), "seed " + seed);
      double best = BruteForce.solve(RandomFollower.fixed(problem, 1, 2)).objective();
      assertEquals(best, result.objective(), 1e-7, "seed " + seed);
    }
  }

  @Test
  void aDecisionWhoseRepliesAllBreakTheLeadersRowsIsInfeasible() {
    model.leader().addAtLeast("mustRun", own.times(1), 1);
    assertEquals(Status.INFEASIBLE, model.evaluate(Map.of(offer, 80.0)).status());
    assertEquals(1200, model.solve(Map.of(offer, 80.0), Options.defaults()).objective(), 1e-7);
  }

  @Test
  void aDecisionAsAStartChoosesTheLocalOptimum() {
    Options local = Options.builder().method(Method.LOCAL).build();
    assertEquals(0, model.solve(Map.of(offer, 80.0), local).objective(), 1e-7);
    assertEquals(1200, model.solve(Map.of(offer, 35.0), local).objective(), 1e-7);
    assertEquals(1200, model.solve(Map.of(offer, 80.0), Options.defaults()).objective(), 1e-7);
  }

  @Test
  void aDecisionThatDoesNotFitIsRefusedByName() {
    Variable build = model.leader().addBinary("build");
    assertRefused("offer is missing, and follower market depends on it", Map.of(build, 1.0));
    assertRefused("offer is 101.0, outside [0.0, 100.0]", Map.of(offer, 101.0));
    assertRefused("build is 0.5, but must be whole", Map.of(offer, 1.0, build, 0.5));
    assertRefused("own belongs to follower market", Map.of(offer, 1.0, own, 1.0));
    assertRefused("demand.dual belongs to follower market", Map.of(offer, 1.0, price, 1.0));
  }

  private void assertRefused(String cause, Map<Variable, Double> decision) {
    assertEquals(
        "in the leader's decision, " + cause,
        assertThrows(IllegalArgumentException.class, () -> model.evaluate(decision)).getMessage());
  }
}
