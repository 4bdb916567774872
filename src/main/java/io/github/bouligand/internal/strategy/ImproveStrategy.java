package io.github.bouligand.internal.strategy;

/** A local optimum, and then a search for better ones until a limit. */
public final class ImproveStrategy implements Strategy {
  /** The pivots of a search that the user has not limited: for each pair, variable, and besides. */
  private static final long PIVOTS_PER_PAIR = 200;

  private static final long PIVOTS_PER_VARIABLE = 10;
  private static final long SPARE_PIVOTS = 2000;

  @Override
  public void run(SearchContext context) {
    if (MonotoneStage.solve(context)) {
      return;
    }
    FirstPointStage.find(context);
    DescentStage.certify(context);
    long work =
        context.plan.limited()
            ? Long.MAX_VALUE
            : SPARE_PIVOTS
                + PIVOTS_PER_PAIR * context.problem.pairs().size()
                + PIVOTS_PER_VARIABLE * context.problem.variables().size();
    if (context.problem.hasIntegers()) {
      // Only the tree and its neighbourhoods move every integer variable.
      SearchStage.branchAndCut(context, Patience.upTo(work));
    } else {
      SearchStage.improve(context, work);
    }
  }
}
