package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.search.reply.ReplyBook;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;

/**
 * Branch and cut for a problem with a {@link io.github.bouligand.model.LowerLevel}. The relaxation
 * leaves out that the follower's reply must be optimal, and a critic in the tree objects where it
 * is not. A point becomes the incumbent only once a search of the follower's own problem has proven
 * its reply optimal.
 */
public final class BilevelStrategy implements Strategy {
  /** The techniques that keep every variable and row, and propose no points of their own. */
  private static final Set<Technique> SUITABLE =
      EnumSet.of(
          Technique.PROPAGATION,
          Technique.PROBING,
          Technique.REDUCED_COSTS,
          Technique.ROUNDING_CUTS,
          Technique.COVER_CUTS,
          Technique.GOMORY_CUTS,
          Technique.REPLY_CUTS,
          Technique.DIRECTIONS,
          Technique.STRONG_BRANCHING,
          Technique.SAVED_RELAXATIONS,
          Technique.PLAIN_TREE_FIRST);

  private final boolean exhausts;

  /**
   * Prepares a search until a proof if it exhausts, and otherwise one with the default patience.
   */
  public BilevelStrategy(boolean exhausts) {
    this.exhausts = exhausts;
  }

  @Override
  public void run(SearchContext whole) {
    Set<Technique> techniques = EnumSet.copyOf(SUITABLE);
    techniques.retainAll(whole.plan.techniques());
    Plan plan = whole.plan.with(techniques, whole.plan.proofFile(), whole.plan.memory());
    Incumbent incumbent = whole.incumbent;
    SearchContext context =
        new SearchContext(
            plan, incumbent, whole.clock, whole.budget, whole.scale, new Hint(null, null));
    FollowerRows follower = Objects.requireNonNull(incumbent.checker().follower());
    ReplyBook book = new ReplyBook(follower, context.uses(Technique.DIRECTIONS), context.budget);
    context.replies = book;
    double[] start = whole.hint.start();
    double[] answered =
        start == null || incumbent.point() != null ? null : book.withReply(start, context.budget);
    if (answered != null) {
      incumbent.offer(answered);
    }
    SearchStage.proveOnly(
        context, exhausts ? Patience.upTo(Long.MAX_VALUE) : Patience.byDefault(context.problem));
  }

  @Override
  public boolean endsAtIncumbent() {
    return false;
  }
}
