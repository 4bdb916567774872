package io.github.bouligand.nonlinear;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Termination;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Runs the two phases, in several ways and from further starts, and keeps the result worth
 * reporting. Until a point is certified, the attempts go on. After that they run only within a
 * share of effort, unless the method is {@code IMPROVE}.
 */
final class Search {
  private static final List<Attempt> ATTEMPTS = List.of(Attempt.values());

  /** The attempts from random starts. */
  private static final int RESTARTS = 14;

  /**
   * The {@linkplain Run#effort effort} of the whole solve, up to which it looks for better points
   * in every way. It is a few tenths of a second.
   */
  private static final long CHEAP_EFFORT = 20_000_000;

  /**
   * The effort for one more attempt that is likely to pay, or else as much as all before it: the
   * first two schedules, and whatever follows a clear gain. It is also the effort of the whole
   * solve, once the problem has shown several local solutions.
   */
  private static final long PROMISING_EFFORT = 200_000_000;

  /**
   * By how much, relative to {@code max(1, |f|)}, a merely feasible point must beat a certified one
   * to be preferred. Less may come from using up the tolerances of feasibility.
   */
  private static final double CLEARLY_BETTER = 1e-3;

  private final Run run;
  private final Branches branches;
  private final PhaseOne phaseOne;
  private final PhaseTwo phaseTwo;
  private PhaseTwo.@Nullable Certified certified;
  private @Nullable Certificate infeasibility;
  private double @Nullable [] lastRescued;

  /** Whether the last attempt found a clearly better solution, and whether any two differed so. */
  private boolean gained;

  private boolean varied;

  Search(Run run) {
    this.run = run;
    branches = new Branches(run);
    phaseOne = new PhaseOne(run, branches);
    phaseTwo = new PhaseTwo(run, branches);
  }

  NonlinearResult solve(double[] start) {
    Termination termination = Termination.COMPLETED;
    try {
      search(Region.clip(start, run.problem.base().variableBounds()));
    } catch (Run.Stop stop) {
      termination = stop.reason;
    } catch (OutOfMemoryError full) {
      termination = Termination.OUT_OF_MEMORY;
    }

    if (certified != null && (termination == Termination.COMPLETED || overlooked() == null)) {
      return new NonlinearResult(
          run,
          termination,
          certified.at(),
          certified.certificate(),
          certified.multipliers().orElse(null));
    }
    if (termination == Termination.COMPLETED && run.best() != null) {
      termination = Termination.NUMERICAL_FAILURE;
    }
    return new NonlinearResult(run, termination, run.best(), infeasibility, null);
  }

  private void search(double[] given) {
    Evaluation start = new Evaluation(run.problem, given);
    if (run.offer(start, "is not feasible") && start.hasSlopes()) {
      run.enter("start", "the start's own branch");
      run.within(PROMISING_EFFORT, () -> descend(branches.improve(start)));
    }
    Bounds bounds = run.problem.base().variableBounds();
    Random random = new Random(run.options.seed());
    for (int k = 0; k < ATTEMPTS.size() + RESTARTS && !isSettled(); k++) {
      Attempt attempt = ATTEMPTS.get(k % ATTEMPTS.size());
      boolean fromGiven = k < ATTEMPTS.size();
      // Every other random start lies around zero, in case the given one is far out.
      double[] centre = k % 2 == 0 ? given : new double[given.length];
      double[] from = fromGiven ? given : Starts.scattered(centre, bounds, random);
      if (fromGiven && isRedundant(attempt)) {
        continue;
      }
      long allowed =
          allowedEffort(fromGiven && (attempt == Attempt.QUICK || attempt == Attempt.CAREFUL));
      if (allowed > 0) {
        gained = false;
        run.within(allowed, () -> attempt(attempt, from));
      }
      if (k == 1 && run.best() == null && provesInfeasibility()) {
        return;
      }
      if (k > 0) {
        run.within(
            certified == null && k + 1 == ATTEMPTS.size() + RESTARTS
                ? Long.MAX_VALUE
                : PROMISING_EFFORT,
            this::rescue);
      }
    }
  }

  /** Without an objective, no point is better than another. */
  private boolean isSettled() {
    return certified != null && !run.problem.hasObjective();
  }

  /** Without pairs, the schedules that differ in their treatment alone are one. */
  private boolean isRedundant(Attempt attempt) {
    return run.problem.base().pairs().isEmpty()
        && attempt != Attempt.QUICK
        && attempt != Attempt.NEWTON
        && attempt != Attempt.DIRECT
        && attempt != Attempt.ELASTIC;
  }

  private long allowedEffort(boolean promising) {
    if (certified == null || run.options.method() == Method.IMPROVE) {
      return Long.MAX_VALUE;
    }
    if (promising || gained) {
      return Math.max(PROMISING_EFFORT, run.effort());
    }
    return (varied ? PROMISING_EFFORT : CHEAP_EFFORT) - run.effort();
  }

  private void attempt(Attempt attempt, double[] start) {
    run.check();
    // Just beside a pole, the slopes are of no use to Newton's method.
    boolean movesInside =
        attempt == Attempt.NEWTON && !new Evaluation(run.problem, start).hasSlopes();
    Evaluation from =
        Starts.usable(
            run,
            run.problem,
            movesInside ? Starts.inside(start, run.problem.base().variableBounds()) : start);
    if (from == null) {
      run.note(new Evaluation(run.problem, start), "found no start");
      return;
    }
    if (attempt == Attempt.NEWTON && run.problem.hasObjective()) {
      // The point takes no account of the cost, and is only something to fall back on.
      if (run.best() == null || run.problem.isSquare()) {
        Evaluation root = new Roots(run, from).find();
        if (root != null) {
          run.within(CHEAP_EFFORT, () -> descend(branches.improve(root)));
        }
      }
      return;
    }
    Evaluation feasible = phaseOne.solve(from, attempt);
    if (feasible != null) {
      descend(feasible);
    }
  }

  private void descend(Evaluation feasible) {
    PhaseTwo.Certified end = phaseTwo.solve(feasible);
    if (end != null && certified != null) {
      gained = isClearlyBelow(end.at(), certified.at());
      varied |= gained || isClearlyBelow(certified.at(), end.at());
    }
    if (end != null && (certified == null || end.at().cost() < certified.at().cost())) {
      certified = end;
    }
  }

  /** Follows up the best point seen on the way. Its lead may come from using up the tolerances. */
  private void rescue() {
    Evaluation best = overlooked();
    if (best != null) {
      lastRescued = best.point;
      Evaluation polished = branches.solve(Branches.nearest(best), best, 1);
      descend(polished == null ? best : polished);
      lastRescued = Objects.requireNonNull(run.best()).point;
    }
  }

  /**
   * Returns the best feasible point seen on the way, unless it has been followed up or a certified
   * one is about as good.
   */
  private @Nullable Evaluation overlooked() {
    Evaluation best = run.best();
    if (best == null || Arrays.equals(best.point, lastRescued)) {
      return null;
    }
    return certified == null || isClearlyBelow(best, certified.at()) ? best : null;
  }

  private static boolean isClearlyBelow(Evaluation point, Evaluation other) {
    return point.cost() < other.cost() - CLEARLY_BETTER * Math.max(1, Math.abs(other.cost()));
  }

  private boolean provesInfeasibility() {
    Result result = run.solve(run.problem.linearPart(), Options.builder());
    infeasibility =
        result.certificate().filter(Certificate.Infeasible.class::isInstance).orElse(null);
    return infeasibility != null;
  }
}
