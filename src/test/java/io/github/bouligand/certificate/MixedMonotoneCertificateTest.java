package io.github.bouligand.certificate;

import static io.github.bouligand.certificate.Rejections.assertRejected;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseVector;
import io.github.bouligand.model.Variable;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MixedMonotoneCertificateTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final Variable X = new Variable(0, "x");
  private static final Variable Y = new Variable(1, "y");
  private static final Variable PRICE = new Variable(2, "price");
  private static final Row BALANCE = new Row(2, "balance");
  private static final double[] BEST = {2, 0, 0};

  /** Two free supplies in [0, 2] meet a demand at a price; the objective prefers the first. */
  private static ProblemBuilder market(double least, double most) {
    ProblemBuilder builder = Problem.builder();
    builder.addVariable("x", 0, 2);
    builder.addVariable("y", 0, 2);
    builder.addVariable("price", -INF, INF);
    builder.addMixedPair("fx", X, PRICE.times(-1));
    builder.addMixedPair("fy", Y, PRICE.times(-1));
    builder.addRow("balance", least, X.times(1).plus(1, Y), most);
    return builder.minimize(X.times(1).plus(2, Y));
  }

  private static Certificate marketProof(boolean global, int variables, double... y) {
    List<Integer> rows = List.of(variables, variables + 1, variables + 2);
    SparseVector ones = SparseVector.of(1, 1, 1);
    SparseVector zeros = SparseVector.of(0, 0, 0);
    return new Certificate.MixedMonotone(
        global, List.of(0, 1, 2), rows, ones, List.of(), List.of(), SparseVector.of(y), zeros);
  }

  /** Returns a proof of optimality with one product, whose definitions are variable, row, ... */
  private static Certificate single(
      int carrier, int function, double weight, int rows, double v, int... definitions) {
    Integer[] variables = new Integer[definitions.length / 2];
    Integer[] equations = new Integer[variables.length];
    Arrays.setAll(variables, d -> definitions[2 * d]);
    Arrays.setAll(equations, d -> definitions[2 * d + 1]);
    return new Certificate.MixedMonotone(
        true,
        List.of(carrier),
        List.of(function),
        SparseVector.of(weight),
        List.of(variables),
        List.of(equations),
        SparseVector.of(new double[rows]),
        SparseVector.of(v));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void provesTheClaimThatItMakesAndNoOther(boolean global) {
    Problem problem = market(2, 2).build();
    Certificate proof = marketProof(global, 3, 0, 0, 1);
    assertEquals(
        Verdict.proven(
            global ? "the point is a global optimum" : "the point is B-stationary", false),
        Verifier.verify(problem, BEST, proof));
    assertRejected("gain", problem, new double[] {1, 1, 0}, proof);
    assertRejected("gain", problem, BEST, marketProof(global, 3, 0, 0, 0));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSideIsHeldOnlyWhereItsOppositeIsViolated(boolean global) {
    // With a demand of 2 the price is 0; with one of 4 it may be anything from 0 up.
    Certificate proof = marketProof(global, 3, 0, 1, 0);
    Problem spare = market(2, 2).maximize(PRICE.times(1)).build();
    assertTrue(Verifier.verify(spare, BEST, proof).holds());
    Problem scarce = market(4, 4).maximize(PRICE.times(1)).build();
    assertRejected("gain", scarce, new double[] {2, 2, 0}, proof);
  }

  @Test
  void aViolationThatThePointsErrorCanExplainHoldsNothing() {
    // Only x = 0 is feasible, so y may rise; but the row does not notice an x of 5e-7.
    ProblemBuilder builder = Problem.builder();
    builder.addVariable("x");
    builder.addVariable("y");
    Variable stock = builder.addVariable("stock", 1e6, 1e6);
    builder.addMixedPair("fx", X, Y.times(1));
    builder.addMixedPair("fy", Y, X.times(-1).minus(stock).plus(1e6));
    Certificate forged =
        new Certificate.MixedMonotone(
            true,
            List.of(0, 1),
            List.of(3, 4),
            SparseVector.of(1, 1),
            List.of(),
            List.of(),
            SparseVector.of(-1, 0),
            SparseVector.of(0, 0));
    assertRejected(
        "gain", builder.maximize(Y.times(1)).build(), new double[] {5e-7, 0, 1e6}, forged);
  }

  @Test
  void aRangeNeedsBothItsPairs() {
    Certificate proof = marketProof(true, 3, 0, 0, 1);
    ProblemBuilder builder = market(2, 3);
    assertRejected("row balance does not keep", builder.build(), BEST, proof);
    builder.addPair("low", Side.atMost(PRICE, 0), Side.equalTo(BALANCE, 2));
    assertRejected("pair low does not keep", builder.build(), BEST, proof);
    builder.addPair("high", Side.equalTo(BALANCE, 3), Side.atLeast(PRICE, 0));
    assertTrue(Verifier.verify(builder.build(), BEST, proof).holds());
  }

  @Test
  void halfLinesThatOverlapMakeNoRange() {
    ProblemBuilder builder = market(2, 3);
    builder.addPair("low", Side.atMost(PRICE, 1e-12), Side.equalTo(BALANCE, 2));
    builder.addPair("high", Side.atLeast(PRICE, 0), Side.equalTo(BALANCE, 3));
    assertRejected("does not keep", builder.build(), BEST, marketProof(true, 3, 0, 0, 1));
  }

  @Test
  void aWeightCannotTurnAConcaveSystemRound() {
    // The solutions are 0, 1 and 2, and a definite S would leave only the first.
    ProblemBuilder builder = Problem.builder();
    builder.addMixedPair("f", builder.addVariable("x", 0, 2), X.times(-1).plus(1));
    Problem problem = builder.maximize(X.times(1)).build();
    double[] origin = {0};
    assertRejected("does not keep", problem, origin, single(0, 1, -1, 1, -0.5));
    assertRejected("not monotone", problem, origin, single(0, 1, 1, 1, 0.5));
    assertRejected("weight 0", problem, origin, single(0, 1, 0, 1, 0));
  }

  @Test
  void aFunctionMayHoldNoParameter() {
    ProblemBuilder builder = market(2, 2);
    builder.addCoefficient(BALANCE, builder.addVariable("import"), 1);
    double[] point = {2, 0, 0, 0};
    assertRejected("variable import", builder.build(), point, marketProof(true, 4, 0, 0, 1));
  }

  /** Maximises x, where its copy y = 2x in [0, 4] is complementary to the slack s = x - 1. */
  private static ProblemBuilder copies() {
    ProblemBuilder builder = Problem.builder();
    builder.addVariable("x", -INF, INF);
    builder.addVariable("y", 0, 4);
    Variable s = builder.addVariable("s", -INF, INF);
    builder.addEqual("copy", Y.times(1).plus(-2, X), 0);
    builder.addEqual("slack", X.times(1).minus(s), 1);
    builder.addMixedPair("f", Y, s.times(1));
    return builder.maximize(X.times(1));
  }

  @Test
  void definitionsMustBeEquationsThatThePointMeets() {
    double[] point = {1, 2, 0};
    Certificate proof = single(1, 5, 1, 3, -0.5, 1, 0, 2, 1);
    assertTrue(Verifier.verify(copies().build(), point, proof).holds());
    for (Row row : List.of(new Row(0, "copy"), new Row(1, "slack"))) {
      Problem loose = copies().setBounds(row, row.index(), 5).build();
      assertRejected(row + " does not define", loose, point, proof);
    }
    assertRejected("only to", copies().build(), new double[] {1, 2 + 5e-7, 0}, proof);
    assertRejected("only to", copies().build(), new double[] {1 - 4e-7, 2 - 8e-7, 0}, proof);
  }

  @Test
  void rejectsAWrongStructure() {
    Problem problem = copies().build();
    double[] point = {1, 2, 0};
    assertRejected("does not exist", problem, point, single(1, 6, 1, 3, 0));
    assertRejected("does not exist", problem, point, single(-1, 5, 1, 3, 0));
    assertRejected("does not exist", problem, point, single(1, 5, 1, 3, 0, 1, 3));
    assertRejected("already defined", problem, point, single(1, 5, 1, 3, 0, 1, 0, 1, 0));
    assertRejected("does not define", problem, point, single(1, 5, 1, 3, 0, 2, 0));
    assertRejected("used twice", problem, point, single(1, 5, 1, 3, 0, 1, 0, 0, 0));
    assertRejected("depends on variable s", problem, point, single(1, 5, 1, 3, 0, 1, 0));
    assertRejected("variable of its own", problem, point, single(3, 4, 1, 3, 0));
    assertRejected("has 2 entries", problem, point, single(1, 5, 1, 2, 0));
  }
}
