package io.github.bouligand.internal.search.cuts;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Gain;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.control.Heap;
import io.github.bouligand.internal.control.Task;
import io.github.bouligand.internal.search.presolve.Prover;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.search.reply.ReplyBook;
import io.github.bouligand.internal.search.tree.Optimum;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Strengthens the root, by one round of one {@link Separator} at a time. It always turns to the
 * cheapest family that has not stalled, and a gain by a dearer one gives the cheaper ones another
 * turn. A round gains if it closes a share of the gap, or settles a share of the pairs. Every
 * family gets another turn once the cutoff has fallen by such a share.
 */
public final class CutLoop implements Task {
  /** The share of the gap that a round must close for its family to go on. */
  private static final double LEAST_GAIN = 0.02;

  /** The memory of the steps, in numbers, at which no more are derived. */
  private static final long MOST_NUMBERS = Heap.fit(4_000_000);

  private final RootLp root;
  private final Prover prover;
  private final Incumbent incumbent;
  private final Set<Technique> techniques;

  /** The families that are switched on, the cheapest first. */
  private final List<Separator> families = new ArrayList<>();

  private final Set<Separator> stalled = new HashSet<>();
  private double cutoff = Double.POSITIVE_INFINITY;

  /** The family at which the search for one that has not stalled begins. */
  private int first;

  public CutLoop(RootLp root, Set<Technique> techniques, @Nullable ReplyBook replies) {
    this.root = root;
    this.techniques = techniques;
    prover = root.prover;
    incumbent = root.incumbent;
    if (replies != null) {
      add(Technique.REPLY_CUTS, new ReplyCuts(root, replies));
    }
    add(Technique.SET_CUTS, new SetCuts(root));
    add(Technique.PROBING, new ProbingLimits(root, techniques.contains(Technique.REDUCED_COSTS)));
    if (incumbent.checker().products() != null) {
      // The cycles say far more than the cuts of single splits, which would only slow the LP down.
      add(Technique.CYCLE_CUTS, new CycleCuts(root));
      return;
    }
    add(Technique.PAIR_MULTIPLIERS, new PairMultipliers(root));
    add(Technique.HULL_CUTS, new HullCuts(root));
    add(Technique.ROUNDING_CUTS, new RoundingCuts(root, techniques.contains(Technique.COVER_CUTS)));
    add(Technique.GOMORY_CUTS, new GomoryCuts(root));
    add(Technique.DUALITY_CUTS, new DualityCuts(root));
    add(Technique.TANGENT_CUTS, new TangentCuts(root));
    add(Technique.BLOCK_CUTS, new BlockCuts(root));
    add(Technique.LP_LIMITS, new LpLimits(root));
    add(Technique.TABLEAU_CUTS, new TableauCuts(root));
  }

  private void add(Technique technique, Separator family) {
    if (techniques.contains(technique)) {
      families.add(family);
    }
  }

  /** Returns whether some family has not stalled, or the cutoff has fallen far since they did. */
  @Override
  public boolean isReady() {
    double latest = Optimum.cutoff(incumbent);
    return root.value() < latest
        && prover.numbers() <= MOST_NUMBERS
        && (next() != null || (isFarBelow(latest) && !families.isEmpty()));
  }

  private boolean isFarBelow(double latest) {
    return latest < cutoff && !(cutoff - latest < LEAST_GAIN * gap());
  }

  /** Runs one round of one family. */
  @Override
  public Gain run(long pivots, Budget budget) {
    incumbent.enter("cuts");
    double latest = Optimum.cutoff(incumbent);
    if (isFarBelow(latest)) {
      stalled.clear();
      first = 0;
    }
    if (latest < cutoff) {
      cutoff = latest;
      root.assumeCutoff(cutoff);
    }
    double value = root.value();
    round(Objects.requireNonNull(next()), pivots, budget);
    return Gain.ofBound(value, root.value(), cutoff);
  }

  private @Nullable Separator next() {
    for (int t = 0; t < families.size(); t++) {
      Separator family = families.get((first + t) % families.size());
      if (!stalled.contains(family) || family.hasNews()) {
        return family;
      }
    }
    return null;
  }

  private double gap() {
    return Double.isFinite(cutoff) ? cutoff - root.value() : Math.abs(root.value());
  }

  private void round(Separator family, long pivots, Budget budget) {
    double value = root.value();
    double gap = gap();
    int steps = prover.steps().size();
    int pairs = root.subproblem().sides().pairs();
    Budget part = budget.part(pivots);
    try {
      family.separate(part);
    } catch (Halt halt) {
      halt.rethrowUnlessLocalTo(part);
    }
    boolean derived = prover.steps().size() > steps;
    if (derived) {
      root.resolve(false, budget);
    }

    if (derived && family.actsThroughOthers()) {
      for (Separator other : families) {
        if (other.restsOnLimits()) {
          round(other, pivots, budget);
        }
      }
    }
    boolean gained =
        derived
            && (root.value() - value > LEAST_GAIN * gap
                || Double.isInfinite(value)
                || root.subproblem().sides().pairs() < (1 - 2 * LEAST_GAIN) * pairs);
    if (gained) {
      first = 0;
      for (Separator cheaper : families.subList(0, families.indexOf(family))) {
        if (cheaper.readsCuts() || family.actsThroughOthers()) {
          stalled.remove(cheaper);
        }
      }
    } else if (derived && part.remaining() <= 0 && !family.actsThroughOthers()) {
      // It was cut short, and goes on once the others have had their turn.
      first = families.indexOf(family) + 1;
    } else if (!family.widen()) {
      stalled.add(family);
    }
  }
}
