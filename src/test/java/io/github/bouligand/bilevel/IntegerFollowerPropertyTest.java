package io.github.bouligand.bilevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.RandomIntegerFollower;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Status;
import io.github.bouligand.verification.Assurance;
import io.github.bouligand.verification.Verification;
import java.util.EnumSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random models with an integer follower, against enumeration of both levels. */
class IntegerFollowerPropertyTest {
  private static final int SEEDS = 30 * Integer.getInteger("bouligand.testScale", 1);

  @ParameterizedTest
  @EnumSource(RandomIntegerFollower.Kind.class)
  void everyClaimIsTrueAndPassesTheExactChecker(RandomIntegerFollower.Kind kind) {
    Set<Status> statuses = EnumSet.noneOf(Status.class);
    for (int seed = 0; seed < SEEDS; seed++) {
      statuses.add(check(kind, seed));
    }
    assertTrue(statuses.contains(Status.OPTIMAL), statuses::toString);
    if (kind == RandomIntegerFollower.Kind.UNBOUNDED) {
      assertEquals(Set.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED), statuses);
    }
  }

  @Test
  void theMarginOnAContinuousReplyLeavesAnOptimumOfZeroProven() {
    assertEquals(Status.OPTIMAL, check(RandomIntegerFollower.Kind.MIXED, 897));
  }

  private static Status check(RandomIntegerFollower.Kind kind, int seed) {
    String label = kind + " with seed " + seed;
    RandomIntegerFollower drawn = new RandomIntegerFollower(kind, seed);
    double truth = drawn.enumerate();
    BilevelResult found =
        drawn.model.solve(Options.builder().method(Method.GLOBAL).workLimit(100_000).build());
    Status expected = truth > 0 ? Status.INFEASIBLE : Status.UNBOUNDED;
    assertEquals(Double.isFinite(truth) ? Status.OPTIMAL : expected, found.status(), label);
    if (Double.isFinite(truth)) {
      assertEquals(
          truth,
          found.result().problem().objective().sense().sign() * found.objective(),
          1e-6,
          label);
    }
    if (found.hasPoint()) {
      assertEquals(0, drawn.regret(found), 1e-7, label);
    }
    Verification check = Verification.of(found.result());
    assertTrue(check.holds(), label + ": " + check);
    // A reply that meets a row only up to rounding is feasible for the solver, but not for the
    // exact checker.
    assertTrue(
        check.assurance() == Assurance.EXACT || kind == RandomIntegerFollower.Kind.DECIMAL,
        label + ": " + check);
    return found.status();
  }
}
