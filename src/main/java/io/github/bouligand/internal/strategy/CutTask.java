package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Gain;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.control.Task;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.search.cuts.CutLoop;
import io.github.bouligand.internal.search.cuts.RootLp;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rounds of cuts at the root, and the point that the best sides of their blocks suggest. */
final class CutTask implements Task {
  private final SearchContext context;
  private final RootTask rootTask;
  private @Nullable CutLoop cuts;

  CutTask(SearchContext context, RootTask rootTask) {
    this.context = context;
    this.rootTask = rootTask;
  }

  @Override
  public boolean isReady() {
    return rootTask.root() != null && (cuts == null || cuts.isReady());
  }

  @Override
  public Gain run(long pivots, Budget budget) {
    RootLp root = Objects.requireNonNull(rootTask.root());
    cuts = cuts == null ? new CutLoop(root, context.plan.techniques(), context.replies) : cuts;
    // What the root gains matters less, the further the tree is ahead of it.
    double relevance =
        1
            - Gain.ofBound(root.value(), context.incumbent.bound(), context.incumbent.value())
                .share();
    Gain gain = cuts.isReady() ? cuts.run(pivots, budget) : Gain.NONE;
    combineBlocks(root);
    return new Gain(relevance * gain.share());
  }

  /** Tries the incumbent's branch with the blocks' own best sides, which may all fit together. */
  private void combineBlocks(RootLp root) {
    Incumbent incumbent = context.incumbent;
    Relaxation relaxation = context.relaxation();
    int[] labels = relaxation.labels();
    // Without a point the suggestions must cover every pair, and there is no value for an integer.
    boolean mayTry =
        incumbent.point() == null ? !context.problem.hasIntegers() : relaxation.isLabelled();
    if (!mayTry
        || incumbent.isSettled()
        || !root.suggest(labels)
        || Arrays.stream(labels).anyMatch(side -> side == Relaxation.FREE)) {
      return;
    }
    try {
      // Pricing would leave the branch before it has reached the optimum there.
      if (relaxation.imposeAll(labels)
          && relaxation.engine().solve() == Outcome.OPTIMAL
          && relaxation.descend(true) == Outcome.OPTIMAL) {
        incumbent.offer(relaxation.engine().point());
      }
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
    }
    DescentStage.descend(context);
  }
}
