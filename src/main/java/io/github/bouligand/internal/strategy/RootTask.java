package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Gain;
import io.github.bouligand.internal.control.Task;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.search.cuts.Convexifier;
import io.github.bouligand.internal.search.cuts.RootLp;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.tree.Certifier;
import io.github.bouligand.internal.search.tree.Optimum;
import org.jspecify.annotations.Nullable;

/**
 * Solves the relaxation, once. For a convex objective that gives a bound, and the product path from
 * there a point. Any other objective is first made convex, which may fail and leave no bound.
 */
final class RootTask implements Task {
  private final SearchContext context;
  private final Incumbent incumbent;
  private @Nullable RootLp root;
  private boolean done;

  RootTask(SearchContext context) {
    this.context = context;
    incumbent = context.incumbent;
  }

  /** Returns the root; null before the turn, or if the objective gives no bound. */
  @Nullable RootLp root() {
    return root;
  }

  /** Returns whether the product path has been followed from the relaxation's optimum. */
  boolean hasFollowedPath() {
    return root != null && context.isConvex() && !context.needsDives();
  }

  boolean hasFailed() {
    return done && root == null;
  }

  @Override
  public boolean isReady() {
    return !done;
  }

  @Override
  public Gain run(long pivots, Budget budget) {
    done = true;
    incumbent.enter("relaxation");
    Relaxation own = context.relaxation();
    own.engine().share();
    // From the vertex of a reply the relaxation is further off than from a cold start.
    boolean cold = context.isConvex() && context.hint.start() == null && own.isLabelled();
    Relaxation relaxed = cold ? context.relaxationAt(null) : own.copyInto(null);
    relaxed.releaseAll();
    relaxed.holdIntegers(null);
    RootLp solved = new RootLp(incumbent, relaxed, context::followers);
    if (!context.isConvex()) {
      root = Convexifier.run(solved, budget) ? solved : null;
      return root == null ? Gain.NONE : Gain.FIRST;
    }
    solved.solve(budget);
    root = solved;
    if (solved.isSolved() && context.replies == null) {
      relaxed.engine().share();
      leaveRoot(solved, budget);
    }
    if (!incumbent.isSettled()) {
      Convexifier.restoreObjective(solved, budget);
    }
    return Gain.FIRST;
  }

  /** Takes its turn on the premises of a saved tree instead; returns whether they give a bound. */
  boolean restore(SavedTree saved, Budget budget) {
    incumbent.enter("relaxation");
    RootLp restored = new RootLp(incumbent, context.relaxationAt(null), context::followers);
    if (restored.restore(saved, budget)) {
      restored.relaxation().engine().setBudget(context.budget);
      root = restored;
      done = true;
    }
    return done;
  }

  /** Goes from the relaxation's optimum to a point, or proves the incumbent optimal by it. */
  private void leaveRoot(RootLp solved, Budget budget) {
    double[] point = incumbent.point();
    if (point == null) {
      context.relaxation().copyFrom(solved.relaxation());
    } else if (solved.value() >= Optimum.toBeat(incumbent)) {
      context.relaxation().copyFrom(solved.relaxation());
      context.relaxation().imposeAll(incumbent.labelsAt(point));
      Certifier.tryOptimality(solved.relaxation().engine(), incumbent);
    } else if (!context.needsDives()) {
      Relaxation trial = solved.relaxation().copyInto(null);
      trial.engine().setBudget(budget);
      FirstPointStage.heuristics(context, trial).improveFromRelaxation();
    }
  }
}
