package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Gain;
import io.github.bouligand.internal.control.Task;
import io.github.bouligand.internal.search.cuts.CutLoop;
import io.github.bouligand.internal.search.cuts.RootLp;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Bounds an objective that is not convex by the LP in which each product is a variable, with its
 * cuts. That is usually far stronger than the convex function below the objective. But its rows do
 * not follow the intervals that a tree splits, so it has only a root.
 */
final class ProductTask implements Task {
  private final SearchContext context;
  private @Nullable Stages stages;
  private boolean hasBegun;

  private record Stages(DerivedSearch search, RootLp root, CutLoop cuts) {}

  ProductTask(SearchContext context) {
    this.context = context;
  }

  @Override
  public boolean isReady() {
    return context.incumbent.point() != null
        && (!hasBegun || (stages != null && stages.cuts.isReady()));
  }

  @Override
  public Gain run(long pivots, Budget budget) {
    Incumbent incumbent = context.incumbent;
    double bound = incumbent.bound();
    if (stages != null) {
      stages.search.exchange();
      stages.cuts.run(pivots, budget);
    } else {
      hasBegun = true;
      stages = begin(budget);
    }
    if (stages != null) {
      stages.search.exchange();
      stages.search.claimByRoot();
    }
    return Gain.ofBound(bound, incumbent.bound(), incumbent.value());
  }

  private @Nullable Stages begin(Budget budget) {
    DerivedSearch search = DerivedSearch.defining(context, ProductChoice.ofObjective(context));
    if (search == null) {
      return null;
    }
    SearchContext lifted = search.proving;
    RootLp root = new RootLp(lifted.incumbent, lifted.relaxationAt(null), lifted::followers);
    root.solve(budget);
    return new Stages(
        search,
        root,
        new CutLoop(
            root,
            context.uses(Technique.CYCLE_CUTS) ? Set.of(Technique.CYCLE_CUTS) : Set.of(),
            null));
  }
}
