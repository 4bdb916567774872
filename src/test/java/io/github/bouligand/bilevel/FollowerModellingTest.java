package io.github.bouligand.bilevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.search.follower.LeaderSplits;
import io.github.bouligand.internal.search.normal.Followers;
import io.github.bouligand.internal.search.normal.NormalForm;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Status;
import io.github.bouligand.verification.Verification;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms that a follower can be written in, each against a calculation by hand. */
class FollowerModellingTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private final BilevelModel model = new BilevelModel();
  private final ProblemBuilder leader = model.leader();
  private final Follower follower = model.addFollower("f");
  private final Variable y = follower.addVariable("y", -INF, INF);

  private void assertRefused(String cause, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void squaresAndAnAbsoluteValueGiveSoftThresholding() {
    Variable penalty = leader.addVariable("penalty", 0, 20);
    Variable size = follower.addAbs("size", y.times(1));
    follower.addSquare(1, y.times(1).plus(3)).addSquare(1, y.times(1).plus(5));
    follower.addQuadraticTerm(1, penalty, size);
    // The follower's y is -max(0, 4 - penalty / 4).
    leader.addProduct(1, y.times(1).plus(1), y.times(1).plus(1)).minimize(penalty.times(0.25));
    BilevelResult result = model.solve();
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(10, result.value(penalty), 1e-5);
    assertEquals(1.5, result.value(size), 1e-5);
    assertEquals(1.5 * 1.5 + 3.5 * 3.5 + 15, result.objective(follower), 1e-4);
    assertTrue(Verification.of(result.result()).hasProof());
  }

  @Test
  void anAbsoluteValueThatCostsNothingIsStillExact() {
    Variable size = follower.addAbs("size", y.times(1).plus(-1));
    follower.addAtMost("room", size.times(1), 9);
    follower.addSquare(1, y.times(1).plus(2));
    leader.maximize(size.times(1));
    assertEquals(3, model.solve().objective(), 1e-7);
  }

  @Test
  void anAbsoluteValueThatTheObjectiveMayRewardIsRefused() {
    follower.addQuadraticTerm(
        1, leader.addVariable("price", -1, 1), follower.addAbs("size", y.times(1)));
    assertRefused("not convex in the absolute value size, since the objective", model::toProblem);
  }

  @Test
  void anAbsoluteValueThatARowPushesUpIsRefused() {
    follower.addAtLeast("far", follower.addAbs("size", y.times(1)).times(1), 1);
    assertRefused("row far limits it from below", model::toProblem);
  }

  @Test
  void aProductKeepsItsLinearTermsWhicheverComesFirst() {
    Variable x = leader.addVariable("x", 2, 2);
    follower.addProduct(-1, y.times(1).plus(-1), y.times(1).minus(x).plus(-3)).maximize(y.times(2));
    // 2y - (y - 1)(y - 5) is greatest at 4.
    BilevelResult result = model.solve();
    assertEquals(4, result.value(y), 1e-7);
    assertEquals(11, result.objective(follower), 1e-7);
    assertRefused("must be finite", () -> follower.addSquare(INF, y.times(1)));
  }

  @ParameterizedTest
  @CsvSource({"-Infinity, 1, 1", "1, 1, 1", "0, 2, 2", "7, Infinity, 7"})
  void aRowThatIsOffNeitherBindsNorLetsTheLeaderChoose(double lower, double upper, double held) {
    Variable on = leader.addBinary("on");
    Row row = follower.addRow("row", lower, y.times(1), upper);
    follower.addIndicator(on, true, row).addSquare(1, y.times(1).plus(-5));
    leader.maximize(y.times(1));
    BilevelResult off = model.evaluate(Map.of(on, 0.0));
    assertEquals(5, off.objective(), 1e-7);
    assertEquals(0, off.dual(row), 1e-7);
    BilevelResult applied = model.evaluate(Map.of(on, 1.0));
    assertEquals(held, applied.objective(), 1e-7);
    assertEquals(2 * (held - 5), applied.dual(row), 1e-7);
    assertEquals(Math.max(5, held), model.solve().objective(), 1e-7);
    assertRefused("on is missing", () -> model.evaluate(Map.of()));
  }

  @Test
  void anIndicatorMustBeOneBinaryOnARowOfTheFollower() {
    Variable level = leader.addVariable("level", 0, 1);
    Row row = follower.addAtMost("row", y.times(1), 1);
    follower.addIndicator(level, false, row);
    assertRefused("the indicator level of row row is not binary", model::toProblem);
    assertRefused("has an indicator already", () -> follower.addIndicator(level, true, row));
    Row leaders = leader.addAtMost("own", level.times(1), 1);
    assertRefused(
        "does not belong to follower f", () -> follower.addIndicator(level, true, leaders));
  }

  @Test
  void assumedBoundsOnADualAreUsedAndListed() {
    Variable quota = leader.addVariable("quota", 0, 10);
    Row limit = follower.addAtMost("limit", y.times(1).minus(quota), 0);
    follower.maximize(y.times(6)).addQuadraticTerm(-0.5, y, y);
    leader.minimize(quota.times(1));
    assertEquals(List.of(), model.solve().assumptions());
    // The dual is 6 - quota, so this false assumption loses every quota below 2.
    follower.assumeDualBounds(limit, -INF, 4);
    BilevelResult result = model.solve();
    assertEquals(2, result.objective(), 1e-7);
    DualBounds assumed = result.assumptions().get(0);
    assertEquals(
        List.of(limit, -INF, 4.0), List.of(assumed.row(), assumed.lower(), assumed.upper()));
    assertTrue(result.toString().contains("assuming [the dual of limit lies in [-Infinity, 4.0]]"));
    assertRefused("holds no number", () -> follower.assumeDualBounds(limit, 1, Double.NaN));
    follower.assumeDualBounds(limit, -3, -1);
    assertRefused("that dual can only lie in [0.0, Infinity]", model::toProblem);
  }

  /** Each line has two switches, which outnumber the follower's own pairs. */
  @Test
  void aRingWhoseLinesAreSwitchedBothWaysIsSolvedByItsDecisions() {
    int buses = 16;
    double free = Double.POSITIVE_INFINITY;
    BilevelModel ring = new BilevelModel();
    Follower operator = ring.addFollower("operator");
    List<Variable> angles = new ArrayList<>();
    List<Variable> flows = new ArrayList<>();
    for (int b = 0; b < buses; b++) {
      angles.add(operator.addVariable("angle" + b, -free, free));
      flows.add(operator.addVariable("flow" + b, -free, free));
    }
    LinearExpression cuts = LinearExpression.ZERO;
    LinearExpression shed = LinearExpression.ZERO;
    for (int b = 0; b < buses; b++) {
      Variable cut = ring.leader().addBinary("cut" + b);
      LinearExpression law = angles.get(b).minus(angles.get((b + 1) % buses)).minus(flows.get(b));
      operator.addIndicator(cut, false, operator.addEqual("closed" + b, law, 0));
      operator.addIndicator(cut, true, operator.addEqual("open" + b, flows.get(b), 0));
      Variable supply = operator.addVariable("supply" + b, 0, b == 0 ? 100 : 1);
      operator.addEqual(
          "balance" + b, supply.plus(flows.get((b + buses - 1) % buses)).minus(flows.get(b)), 1);
      cuts = cuts.plus(1, cut);
      shed = b == 0 ? shed : shed.plus(1, supply);
    }
    operator.minimize(shed);
    ring.leader().maximize(shed).addAtMost("budget", cuts, 2);

    BilevelResult result =
        ring.solve(Options.builder().method(Method.GLOBAL).workLimit(30_000).build());

    // Two cuts part the one plant from all other buses.
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(buses - 1, result.objective(), 1e-9);
    Problem problem = ring.toProblem();
    assertNotNull(LeaderSplits.of(new Followers(NormalForm.of(problem, Sides.of(problem)))));
    assertTrue(Verification.of(result.result()).holds());
  }
}
