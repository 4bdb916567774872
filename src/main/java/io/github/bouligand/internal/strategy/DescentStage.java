package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.search.heuristic.Descent;
import io.github.bouligand.internal.search.heuristic.FirstPoint;
import io.github.bouligand.internal.search.heuristic.Saddles;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.tree.Certifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * From the incumbent to a local optimum, and to the proof that it is one. No descent keeps the
 * reply of an integer follower optimal, so a bilevel problem has none.
 */
final class DescentStage {
  private DescentStage() {}

  /** Moves the relaxation to the incumbent, and descends as far as pricing leads. */
  static void descend(SearchContext context) {
    if (context.incumbent.point() != null
        && !context.incumbent.isSettled()
        && context.replies == null) {
      Descent.from(context.relaxation(), context.incumbent);
    }
  }

  /** Descends to a certified B-stationary point, which its multipliers may also prove optimal. */
  static void certify(SearchContext context) {
    if (context.incumbent.isSettled()) {
      return;
    }
    try {
      descendToStationarity(context);
    } catch (Halt halt) {
      // The optimum of an LP or QP needs no proof of stationarity.
      halt.rethrowUnlessNumerical();
      if (!context.hasSplits()) {
        Descent.tryOptimality(context.relaxation(), context.incumbent);
      }
      if (!context.incumbent.isSettled()) {
        throw halt;
      }
    }
  }

  private static void descendToStationarity(SearchContext context) {
    try {
      runDescent(context);
    } catch (Halt halt) {
      // A degenerate QP may fail to settle on a point that is stationary all the same.
      halt.rethrowUnlessNumerical();
      Incumbent incumbent = context.incumbent;
      if (incumbent.claim() == null && !context.problem.pairs().isEmpty()) {
        PointCheck.decide(incumbent, context.clock, context.budget);
      }
      if (incumbent.claim() == null || !context.hasSplits()) {
        throw halt;
      }
    }
  }

  private static void runDescent(SearchContext context) {
    Relaxation at = context.relaxation();
    Incumbent incumbent = context.incumbent;
    at.holdIntegers(incumbent.point());

    if (!(at.isLabelled() && Descent.run(at, incumbent, context.isResolve()))) {
      // The point is feasible only within the tolerance, and its branch holds no exact one.
      if (Certifier.search(at.engine(), incumbent) == null && incumbent.claim() != null) {
        return;
      }
      int[] labels = incumbent.labelsAt(Objects.requireNonNull(incumbent.point()));
      FirstPoint search = FirstPointStage.heuristics(context, at);
      if (!search.tryBranch(labels)) {
        search.find(labels, Long.MAX_VALUE);
      }
      if (!incumbent.isSettled() && !Descent.run(at, incumbent)) {
        throw Halt.numerical();
      }
    }
    if (incumbent.claim() == Claim.STATIONARY) {
      Descent.tryOptimality(at, incumbent);
    }
  }

  /** Certifies the point that a search has left, wherever the relaxation stands. */
  static void certifyBest(SearchContext context) {
    Incumbent incumbent = context.incumbent;
    double[] best = incumbent.point();
    if (best == null || incumbent.claim() != null || context.replies != null) {
      return;
    }
    double enough = incumbent.value() + incumbent.allowedGap();
    try {
      Descent.place(context.relaxation(), incumbent);
      // The search may have overdrawn its share, and this takes no pivot.
      if (context.budget.remaining() > 0
          || !Certifier.tryMultipliers(context.relaxation().engine(), incumbent)) {
        descendToStationarity(context);
      }
    } finally {
      // A point that rounding keeps from being certified is not given up for a worse one.
      if (incumbent.value() > enough && !incumbent.isSettled() && incumbent.exact(best) == best) {
        incumbent.offer(best);
      }
    }
  }

  /** Descends further from each saddle that a move of one variable shows up. */
  static void leaveSaddles(SearchContext context) {
    Incumbent incumbent = context.incumbent;
    while (!incumbent.isSettled()
        && !context.isConvex()
        && Saddles.leave(context.relaxation(), incumbent)) {
      descend(context);
    }
  }

  /**
   * Tries for a while to give a point that is proven optimal its strongly stationary multipliers,
   * and returns those of its branch, or null.
   */
  static double @Nullable [] seekMultipliers(SearchContext context) {
    Incumbent incumbent = context.incumbent;
    Relaxation relaxation = context.relaxation();
    Engine engine = relaxation.engine();
    engine.setBudget(context.evidenceBudget());
    double[] duals = null;
    try {
      if (incumbent.claim() == null) {
        Descent.place(relaxation, incumbent);
        boolean atBest =
            relaxation.descend(true) == Outcome.OPTIMAL
                && incumbent.minimised(engine.point())
                    <= incumbent.value() + incumbent.allowedGap() / 4;
        duals = atBest && incumbent.adopt(engine.point()) ? engine.duals() : null;
      }
      if (duals != null) {
        Descent.run(relaxation, incumbent);
      }
      return duals;
    } catch (Halt ended) {
      // The proof of optimality stands without them, whatever stopped this.
      return duals;
    } finally {
      engine.setBudget(context.budget);
    }
  }
}
