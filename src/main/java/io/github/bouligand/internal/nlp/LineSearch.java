package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.Kernels;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The filter line search for one barrier problem. A trial point must lower the violation or the
 * merit, which is the cost plus the barrier. Where the point is nearly feasible and the step
 * promises a clear fall of the merit, it must deliver a share of that. A full step that the
 * curvature of the rows spoils gets second-order corrections.
 */
final class LineSearch {
  private static final double VIOLATION_MARGIN = 1e-5;
  private static final double MERIT_MARGIN = 1e-8;

  /** The share of the promised fall that a step must deliver. */
  private static final double ARMIJO = 1e-8;

  /** Beside the first violation or 1: the most that is allowed, and what is nearly feasible. */
  private static final double CEILING = 1e4;

  private static final double NEARLY_FEASIBLE = 1e-4;

  /** A step serves the merit if its slope and the violation, to these powers, say so. */
  private static final double SLOPE_POWER = 2.3;

  private static final double VIOLATION_POWER = 1.1;

  private static final int MOST_CORRECTIONS = 4;

  /** The share of the violation that a correction may leave, if another is to follow. */
  private static final double CORRECTION_GAIN = 0.99;

  /** Halvings after which the direction is given up. */
  private static final int MOST_TRIALS = 25;

  /** Steps in a row that old entries of the filter cut short, after which it is emptied. */
  private static final int MOST_BLOCKED_STEPS = 5;

  private static final int MOST_RESETS = 5;

  /** Steps in a row that had to be shortened, after which a full one is risked. */
  private static final int MOST_SHORT_STEPS = 10;

  /** The factor by which such a step may raise the violation. */
  private static final double RISKED_GROWTH = 10;

  /** A shorter step cannot lower a violation by the margin, unless that is only rounding. */
  private static final double SHORTEST = VIOLATION_MARGIN / 20;

  private static final double ROUNDING = 1e-9;

  /** A step this small, beside the unknowns or 1, is below the rounding of the functions. */
  private static final double TINY = 1e-14;

  private final StandardForm form;
  private final BoundDuals bounds;
  private final PrimalDualSystem system;
  private final double firstViolation;
  private Filter filter;
  private int blockedSteps;
  private int shortSteps;
  private int resets;
  private boolean blocked;

  LineSearch(StandardForm form, BoundDuals bounds, PrimalDualSystem system, Iterate start) {
    this.form = form;
    this.bounds = bounds;
    this.system = system;
    firstViolation = Math.max(1, start.violation);
    filter = emptyFilter();
  }

  /** A point that was accepted, with the step and the multiple of it that led there. */
  @SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
  record Move(Iterate to, double[] step, double length) {}

  /** Returns the share of the way to a limit that a step may go. */
  static double share(double mu) {
    return Math.max(0.99, 1 - Math.max(mu, 1e-8));
  }

  private Filter emptyFilter() {
    return new Filter(CEILING * firstViolation, VIOLATION_MARGIN, MERIT_MARGIN);
  }

  /** Begins another barrier problem. */
  void reset() {
    filter = emptyFilter();
    blockedSteps = 0;
    shortSteps = 0;
  }

  /** Bars a point, and all that are no better. */
  void bar(Iterate at, double mu) {
    filter.add(entry(at, mu));
  }

  boolean admits(Iterate trial, double mu) {
    return trial.isDefined() && filter.accepts(entry(trial, mu));
  }

  private static Filter.Entry entry(Iterate at, double mu) {
    return new Filter.Entry(at.violation, at.merit(mu));
  }

  /**
   * Returns the first acceptable point along a step, or null.
   *
   * @param force the right side of the step's equations for the unknowns
   * @param slope the derivative of the merit along the step
   * @param isUsable a last test of an acceptable point
   */
  @Nullable Move search(
      Iterate at,
      double[] step,
      double[] force,
      double slope,
      double mu,
      Predicate<Iterate> isUsable) {
    double length = bounds.reach(at.unknowns, step, share(mu));
    boolean risked = shortSteps >= MOST_SHORT_STEPS || isTiny(at, step);
    blocked = false;
    for (int trials = 0; trials < MOST_TRIALS; trials++, length /= 2) {
      Move move = move(at, step, length);
      double promise = -length * slope;
      boolean servesMerit =
          slope < 0
              && at.violation <= NEARLY_FEASIBLE * firstViolation
              && length * StrictMath.pow(-slope, SLOPE_POWER)
                  > StrictMath.pow(at.violation, VIOLATION_POWER);
      Predicate<Iterate> isGood =
          trial -> accepts(at, trial, mu, servesMerit ? promise : Double.NaN);
      if (risked
          && trials == 0
          && move.to.isDefined()
          && move.to.violation < RISKED_GROWTH * Math.max(at.violation, NEARLY_FEASIBLE)
          && isUsable.test(move.to)) {
        reset();
        return move;
      }
      if (!isGood.test(move.to)) {
        boolean curved = trials == 0 && move.to.isDefined() && move.to.violation >= at.violation;
        move = curved ? correct(at, move, force, mu, isGood) : null;
      }
      if (move != null && isUsable.test(move.to)) {
        if (!servesMerit) {
          bar(at, mu);
        }
        note(trials);
        return move;
      }
      if (!servesMerit && length < SHORTEST && at.violation > ROUNDING) {
        break;
      }
    }
    return null;
  }

  private boolean isTiny(Iterate at, double[] step) {
    for (int k = 0; k < form.size; k++) {
      if (Math.abs(step[k]) > TINY * (1 + Math.abs(at.unknowns[k]))) {
        return false;
      }
    }
    return true;
  }

  private void note(int trials) {
    shortSteps = trials > 0 ? shortSteps + 1 : 0;
    blockedSteps = blocked ? blockedSteps + 1 : 0;
    if (blockedSteps >= MOST_BLOCKED_STEPS && resets++ < MOST_RESETS) {
      reset();
    }
  }

  private Move move(Iterate at, double[] step, double length) {
    double[] unknowns = at.unknowns.clone();
    Kernels.axpy(unknowns, length, step, 0, unknowns.length);
    for (int k = 0; k < unknowns.length; k++) {
      // Rounding can put an unknown on a limit that is large beside the distance from it.
      if (unknowns[k] <= form.lower[k] || unknowns[k] >= form.upper[k]) {
        unknowns[k] = at.unknowns[k];
      }
    }
    return new Move(form.evaluate(unknowns), step, length);
  }

  /** Takes the fall of the merit that a step promises, or NaN if it need not serve the merit. */
  private boolean accepts(Iterate at, Iterate trial, double mu, double promise) {
    Filter.Entry here = entry(at, mu);
    Filter.Entry there = entry(trial, mu);
    boolean better =
        Double.isNaN(promise)
            ? filter.improves(there, here)
            : here.cost() - there.cost() + here.noise() >= ARMIJO * promise;
    better &= trial.isDefined();
    boolean admitted = better && filter.accepts(there);
    blocked = admitted ? blocked : better;
    return admitted;
  }

  private @Nullable Move correct(
      Iterate at, Move spoilt, double[] force, double mu, Predicate<Iterate> isGood) {
    double[] target = new double[form.m];
    Kernels.axpy(target, -1, at.residual, 0, form.m);
    Move last = spoilt;
    for (int round = 0; round < MOST_CORRECTIONS; round++) {
      for (int i = 0; i < form.m; i++) {
        target[i] = last.length * target[i] - last.to.residual[i];
      }
      double[] step = system.trySolve(force, target);
      if (step == null) {
        return null;
      }
      Move next = move(at, step, bounds.reach(at.unknowns, step, share(mu)));
      if (isGood.test(next.to)) {
        return next;
      }
      if (!(next.to.violation < CORRECTION_GAIN * last.to.violation)) {
        return null;
      }
      last = next;
    }
    return null;
  }
}
