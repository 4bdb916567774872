package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.search.relaxation.Technique;
import java.util.EnumSet;

/** Branch and bound with no monotone reduction and no cuts, whose proof is a tree alone. */
public final class PlainTreeStrategy implements Strategy {
  private PlainTreeStrategy() {}

  /** Returns the plan of such a search, on one thread and until its budget ends. */
  public static Plan plan() {
    return Plan.of(new PlainTreeStrategy(), EnumSet.of(Technique.STRONG_BRANCHING));
  }

  /** Returns that plan with every technique that a tree can use. */
  static Plan planWithTechniques() {
    return plan().with(EnumSet.allOf(Technique.class), null, TreeMemory.none());
  }

  @Override
  public void run(SearchContext context) {
    SearchStage.branchAndCut(context, Patience.upTo(Long.MAX_VALUE));
  }
}
