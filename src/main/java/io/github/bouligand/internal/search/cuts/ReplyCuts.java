package io.github.bouligand.internal.search.cuts;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.search.reply.Interdiction;
import io.github.bouligand.internal.search.reply.ReplyBook;
import java.util.HashSet;
import java.util.Set;

/**
 * The cuts of an {@link Interdiction}: those that the root's solution breaks, whole or not, and
 * those of the replies that the tree has met. All stay in the LP, since they bind deep in the tree.
 */
final class ReplyCuts implements Separator {
  /** The family is given up once the ledger has refused this many cuts more than it took. */
  private static final int MOST_REFUSALS = 5;

  private static final int MOST_CUTS = 2000;

  /**
   * The tree's replies are taken up once they number this many, and this share of the cuts so far.
   */
  private static final int LEAST_NEWS = 5;

  private static final double NEWS_SHARE = 0.3;

  private final RootLp root;
  private final ReplyBook book;
  private final Interdiction interdiction;
  private final Set<ProofStep.Reply> tried = new HashSet<>();
  private int read;
  private int cuts;

  ReplyCuts(RootLp root, ReplyBook book) {
    this.root = root;
    this.book = book;
    interdiction = book.interdiction;
    // A search that goes on from a checkpoint has cuts already, which are no news.
    for (ProofStep step : root.prover.steps()) {
      if (step instanceof ProofStep.ReplyCut cut && tried.add(cut.reply())) {
        cuts++;
      }
    }
  }

  private boolean isOpen() {
    return interdiction.isPresent()
        && tried.size() - cuts < cuts + MOST_REFUSALS
        && cuts < MOST_CUTS;
  }

  @Override
  public boolean hasNews() {
    return isOpen() && book.replies().size() - read >= Math.max(LEAST_NEWS, NEWS_SHARE * cuts);
  }

  @Override
  public void separate(Budget budget) {
    if (hasNews()) {
      int before = cuts;
      for (; read < book.replies().size() && isOpen(); read++) {
        add(book.replies().get(read));
      }
      root.news += cuts > before ? 1 : 0;
      return;
    }
    while (root.isSolved() && isOpen()) {
      double[] reply =
          interdiction.mostViolated(
              root.subproblem().point(root.relaxation().engine().point()), budget);
      if (reply == null || !add(reply)) {
        return;
      }
      root.resolve(false, budget);
    }
  }

  private boolean add(double[] reply) {
    ProofStep.Reply step = interdiction.affine(reply);
    if (!tried.add(step) || !root.prover.replyCut(new ProofStep.ReplyCut(step))) {
      return false;
    }

    root.pool.keepLast();
    cuts++;
    return true;
  }
}
