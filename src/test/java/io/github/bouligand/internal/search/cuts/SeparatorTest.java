package io.github.bouligand.internal.search.cuts;

import static io.github.bouligand.model.LinearExpression.sum;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.search.Searched;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Each family runs alone on a model whose cut or limit is worked out in the test's comment. */
class SeparatorTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double ROUNDING = 1e-9;
  private static final int MOST_ROUNDS = 20;
  private static final long PIVOTS = 100_000;

  private final ProblemBuilder builder = Problem.builder();
  private final Budget budget = Budget.unlimited();

  /** Solves the model's relaxation, which must have this minimised value. */
  private RootLp relaxedTo(double value) {
    RootLp root = Searched.of(builder.build()).root();
    root.solve(budget);
    assertEquals(value, root.value(), ROUNDING);
    return root;
  }

  private RootLp strengthen(RootLp root, Technique... techniques) {
    CutLoop loop = new CutLoop(root, Set.of(techniques), null);
    for (int round = 0; loop.isReady(); round++) {
      assertTrue(round < MOST_ROUNDS, "the loop should have stalled");
      loop.run(PIVOTS, budget);
    }
    return root;
  }

  private static double upper(RootLp root, Variable variable) {
    return root.prover.premises().upper(variable.index());
  }

  /** The side u = 0 gives w >= 2, and the side v = 0 gives w >= 3. */
  @Test
  void probingKeepsTheWeakerLimitOfTheTwoSides() {
    Variable u = builder.addVariable("u", 0, 5);
    Variable v = builder.addVariable("v", 0, 5);
    Variable w = builder.addVariable("w", 0, 5);
    builder.addPair("either", u, v);
    builder.addAtLeast("first", sum(w, u), 2);
    builder.addAtLeast("second", sum(w, v), 3);
    builder.minimize(sum(w));
    RootLp root = strengthen(relaxedTo(0), Technique.PROBING);
    assertEquals(2, root.prover.premises().lower(w.index()), ROUNDING);
    assertEquals(2, root.value(), ROUNDING);
  }

  /**
   * A cutoff of 11 alone gives 2y <= 11. The relaxed value is 10 and the reduced cost of y is 1,
   * which gives y <= 1.
   */
  @Test
  void reducedCostsLimitWhatTheCutoffAloneCannot() {
    Variable a = builder.addVariable("a", 0, 20);
    Variable b = builder.addVariable("b", 0, 20);
    Variable y = builder.addVariable("y", 0, 20);
    builder.addAtLeast("demand", sum(a, b, y), 10);
    builder.minimize(sum(a, b).plus(2, y));
    RootLp root = relaxedTo(10);
    root.assumeCutoff(11);
    new ProbingLimits(root, false).separate(budget);
    assertEquals(5.5, upper(root, y), ROUNDING);
    new ProbingLimits(root, true).separate(budget);
    assertEquals(1, upper(root, y), ROUNDING);
  }

  /** The cut u/2 + v/3 <= 1 is the objective divided by 6. */
  @Test
  void hullCutsJoinTheEndsOfABoundedPair() {
    Variable u = builder.addVariable("u", 0, 2);
    Variable v = builder.addVariable("v", 0, 3);
    builder.addPair("either", u, v);
    builder.maximize(sum(u).times(3).plus(2, v));
    assertEquals(-6, strengthen(relaxedTo(-12), Technique.HULL_CUTS).value(), ROUNDING);
  }

  /**
   * For y = max(0, a + b - 1.5) on the unit square, the hull has y <= a/2. The pair's own cut 2y +
   * s/1.5 <= 1 would leave y = 1/4, at a = 0 and b = 1.
   */
  @Test
  void hullCutsUseTheTermsOfAReluRow() {
    Variable a = builder.addVariable("a", 0, 1);
    Variable b = builder.addVariable("b", 0, 1);
    Variable y = builder.addVariable("y", 0, 0.5);
    Variable s = builder.addVariable("s", 0, 1.5);
    builder.addEqual("relu", sum(a, b, s).minus(y), 1.5);
    builder.addPair("either", y, s);
    builder.maximize(sum(y).plus(-0.5, a));
    assertEquals(0, strengthen(relaxedTo(-0.5), Technique.HULL_CUTS).value(), ROUNDING);
  }

  /**
   * The follower minimises y >= x, with the dual u <= 1. Strong duality says that y = ux, and with
   * x <= 2 that gives the cut y <= 2u.
   */
  @Test
  void dualityCutsHoldAFollowerToItsOptimum() {
    Variable x = builder.addVariable("x", 1, 2);
    Variable y = builder.addVariable("y", 0, INFINITY);
    Variable u = builder.addVariable("u", 0, INFINITY);
    builder.addMixedPair("primal", u, sum(y).minus(x));
    builder.addMixedPair("dual", y, sum(u).times(-1).plus(1));
    builder.addAtMost("leader", sum(x, y), 11);
    builder.maximize(sum(y));
    assertEquals(-2, strengthen(relaxedTo(-10), Technique.DUALITY_CUTS).value(), ROUNDING);
  }

  /** Each of 80 components is worth 1.5 in the relaxation, and gets the cut u + v <= 1. */
  @Test
  void blockCutsSolveIndependentComponentsOutright() {
    LinearExpression total = LinearExpression.ZERO;
    for (int k = 0; k < 80; k++) {
      Variable u = builder.addVariable("u" + k, 0, 1);
      Variable v = builder.addVariable("v" + k, 0, 1);
      builder.addPair("either" + k, u, v);
      builder.addAtMost("both" + k, sum(u, v), 1.5);
      total = total.plus(1, u).plus(1, v);
    }
    builder.maximize(total);
    // A block's optimum is proven to 1e-10 of its terms, and 80 of them add up.
    assertEquals(-80, strengthen(relaxedTo(-120), Technique.BLOCK_CUTS).value(), 1e-7);
  }

  /** Returns u, which the sum of two rows holds to 3 + v. At v = 0, propagation only gets 6. */
  private Variable memberThatOnlyAnLpLimits() {
    Variable u = builder.addVariable("u", 0, 20);
    Variable v = builder.addVariable("v", 0, 6);
    Variable w = builder.addVariable("w", -INFINITY, INFINITY);
    builder.addPair("either", u, v);
    builder.addAtMost("plus", sum(u, w).minus(v), 2);
    builder.addAtMost("minus", sum(u).minus(w).minus(v), 4);
    builder.maximize(sum(v).plus(2, u));
    return u;
  }

  @Test
  void lpsLimitAMemberWhileItsPartnerIsZero() {
    Variable u = memberThatOnlyAnLpLimits();
    RootLp root = relaxedTo(-24);
    new LpLimits(root).separate(budget);
    assertEquals(3, upper(root, u), ROUNDING);
  }

  /** With v = 0 no point beats the value 6 of (0, 6), so the cutoff fixes u at zero. */
  @Test
  void limitsByLpsUseTheCutoff() {
    Variable u = memberThatOnlyAnLpLimits();
    RootLp root = relaxedTo(-24);
    assertTrue(root.incumbent.offer(new double[] {0, 6, 0}));
    assertEquals(0, upper(strengthen(root, Technique.LP_LIMITS), u), ROUNDING);
  }

  /** The limit u <= 3 gives the hull cut u/3 + v/6 <= 1, and with it the optimum of 6. */
  @Test
  void aRoundOfLimitsByLpsIncludesTheHullCutsThatRestOnThem() {
    Variable u = memberThatOnlyAnLpLimits();
    // A quadratic objective has no cutoff row, which would settle the pair without any cut.
    Variable apart = builder.addVariable("apart", 0, 1);
    builder.addQuadraticTerm(-1, apart, apart);
    RootLp root = relaxedTo(-24);
    CutLoop loop = new CutLoop(root, Set.of(Technique.HULL_CUTS, Technique.LP_LIMITS), null);
    for (int round = 0; round < MOST_ROUNDS && upper(root, u) == 20; round++) {
      loop.run(PIVOTS, budget);
    }
    assertEquals(-6, root.value(), ROUNDING);
  }

  /**
   * The side u = 0 needs s + t/2 >= 1, and the side v = 0 needs s/4 + t >= 1. The larger
   * coefficients give s + t >= 1.
   */
  @Test
  void tableauCutsTakeTheLargerRateOfEachNonbasicVariable() {
    Variable u = builder.addVariable("u", 0, INFINITY);
    Variable v = builder.addVariable("v", 0, INFINITY);
    Variable s = builder.addVariable("s", 0, INFINITY);
    Variable t = builder.addVariable("t", 0, INFINITY);
    builder.addPair("either", u, v);
    builder.addEqual("first", sum(u, t).plus(2, s), 2);
    builder.addEqual("second", sum(v, s).plus(4, t), 4);
    builder.minimize(sum(s, t));
    assertEquals(1, strengthen(relaxedTo(0), Technique.TABLEAU_CUTS).value(), ROUNDING);
  }
}
