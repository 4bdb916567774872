package io.github.bouligand.internal.strategy;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Proves that the follower of a bilevel problem replies optimally at a point. */
public final class OptimalReply {
  /** The shares of the follower's gap that the point and the search may each use up. */
  private static final double GAP_FOR_POINT = 0.5;

  private static final double GAP_FOR_SEARCH = 0.25;

  /** Those that suit a mixed-integer LP whose optimum is known already. */
  private static final Set<Technique> TECHNIQUES =
      Set.of(
          Technique.PLAIN_TREE_FIRST,
          Technique.PRESOLVE,
          Technique.PROPAGATION,
          Technique.PROBING,
          Technique.REDUCED_COSTS,
          Technique.ROUNDING_CUTS,
          Technique.COVER_CUTS,
          Technique.GOMORY_CUTS,
          Technique.STRONG_BRANCHING,
          Technique.SAVED_RELAXATIONS);

  private OptimalReply() {}

  /**
   * Makes the incumbent of a bilevel problem ask for a proof of each reply. A work limit does not
   * cut that proof short, or else a search in short slices could never take a point.
   */
  static void require(Incumbent incumbent, Clock clock, Budget budget) {
    FollowerRows follower = incumbent.checker().follower();
    if (follower != null) {
      incumbent.setReplyTest(
          point -> {
            Budget own = budget.aside(Long.MAX_VALUE);
            boolean isOptimal = proof(follower, point, clock, own) != null;
            budget.charge(own.pivots());
            return isOptimal;
          });
    }
  }

  /**
   * Returns the certificate of the optimum of the follower's {@linkplain FollowerRows#problemAt own
   * problem}, or null if the point's reply is not that good. Throws {@link Halt} if cut short.
   */
  public static @Nullable Certificate proof(
      FollowerRows follower, double[] point, Clock clock, Budget budget) {
    double cost = follower.costAt(point);
    Incumbent found =
        new Incumbent(follower.problemAt(point), 0, unused -> {}).withNarrowerGap(GAP_FOR_SEARCH);
    try {
      new Solve(
              PlainTreeStrategy.plan().with(TECHNIQUES, null, TreeMemory.none()),
              found,
              clock,
              budget)
          .run(point, null);
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
    }
    return found.claim() == Claim.OPTIMAL
            && cost - found.value() <= GAP_FOR_POINT * follower.gap(cost)
        ? found.certificate()
        : null;
  }
}
