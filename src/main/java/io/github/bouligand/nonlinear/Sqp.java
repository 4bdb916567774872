package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.nlp.Filter;
import io.github.bouligand.model.Bounds;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A trust-region filter SQP method with exact Hessians, for NLPs without pairs (Fletcher and
 * Leyffer, Nonlinear programming without a penalty function, 2002). Where the linearised rows are
 * inconsistent, a restoration phase minimises the sum of the violations. A point at which a
 * function or a gradient does not exist is rejected like any poor one, which shortens the step.
 *
 * <p>One object solves a sequence of NLPs that differ in bounds and objective, and carries the
 * duals and the basis from each to the next.
 */
final class Sqp {
  /** The absolute violation of a row that a solution aims for. */
  private static final double FEASIBLE = 1e-9;

  /** The absolute violation that is put up with where no step removes it. */
  private static final double NEARLY_FEASIBLE = 1e-7;

  /** The absolute violation of a row that is put down to rounding. */
  private static final double ROUNDING = 1e-12;

  /** Radii are relative to {@code max(1, |x|)}. */
  private static final double FIRST_RADIUS = 1;

  private static final double LEAST_RADIUS = 1e-11;
  private static final double LARGEST_RADIUS = 100;
  private static final double DIVERGED = 1e15;
  private static final int MAX_STEPS = 300;

  /** Steps in a row that gain nothing mean that the rounding errors of the QP have been reached. */
  private static final int MAX_FLAT_STEPS = 8;

  /** The sum of violations that iterates may reach, unless the start is worse. */
  private static final double CEILING = 100;

  /** The margins of the {@link Filter}. */
  private static final double VIOLATION_MARGIN = 1e-2;

  private static final double COST_MARGIN = 1e-4;

  /** How often a solve that lost its best point starts again, and how the ceiling then falls. */
  private static final int RETRIES = 2;

  private static final double CAUTION = 1e-3;

  /** The share of a predicted decrease that a step must achieve. */
  private static final double SUFFICIENT = 0.1;

  /** A step serves the cost if it predicts a fall of this many times the squared violation. */
  private static final double SWITCH = 1e-4;

  /** Restoration gives up after this many steps that together leave this share of the violation. */
  private static final int PATIENCE = 25;

  private static final double MILESTONE = 0.9;

  /** It also gives up where a unit radius promises less than this share of the violation. */
  private static final double FLAT = 1e-6;

  private final Run run;
  private final StepQp model;
  private double[] duals;
  private double radius;
  private int steps;
  private boolean ranOut;

  /** The best feasible iterate of this solve. */
  private @Nullable Evaluation best;

  /** Whether the last restoration reached its goal. */
  private boolean restored;

  Sqp(Run run, NonlinearProblem shape) {
    this.run = run;
    model = new StepQp(run, shape);
    duals = new double[shape.base().rows().size()];
  }

  /**
   * Returns a local solution or else the best feasible iterate, or null if there was none.
   *
   * @param tolerance the relative error of stationarity at which to stop
   * @param cautious whether to keep close to the start and to the feasible set
   */
  @Nullable Evaluation solve(
      NonlinearProblem nlp, double[] start, double tolerance, boolean cautious) {
    Evaluation at = Starts.usable(run, nlp, start);
    if (at == null) {
      return null;
    }
    best = worst(at) <= FEASIBLE ? at : null;
    double caution = cautious ? CAUTION : 1;
    Evaluation last = descend(at, tolerance, caution);
    // A filter lets the iterates leave a feasible point for good, so a retry keeps them closer.
    for (int k = 0; k < RETRIES && best != null && isWorse(last, best); k++) {
      caution *= CAUTION;
      last = descend(best, tolerance, caution);
    }
    if (best != null && isWorse(last, best)) {
      return best;
    }
    return last.residuals().isFeasible() ? last : null;
  }

  private static boolean isWorse(Evaluation last, Evaluation feasible) {
    return !last.residuals().isFeasible()
        || last.cost() > feasible.cost() + NEARLY_FEASIBLE * Math.max(1, Math.abs(feasible.cost()));
  }

  private Evaluation descend(Evaluation start, double tolerance, double caution) {
    radius = FIRST_RADIUS * Math.sqrt(caution);
    steps = 0;
    Filter filter =
        new Filter(
            Math.max(CEILING * caution, 2 * entry(start).violation()),
            VIOLATION_MARGIN,
            COST_MARGIN);
    Evaluation last = iterate(start, filter, tolerance);
    ranOut = steps > MAX_STEPS;
    if (ranOut) {
      steps = MAX_STEPS / 2; // further steps, only to end at a feasible point
      last = restore(last, point -> worst(point) <= FEASIBLE);
    }
    return last;
  }

  /** Returns whether the last solve ran out of steps or diverged. */
  boolean ranOut() {
    return ranOut;
  }

  private Evaluation iterate(Evaluation start, Filter filter, double tolerance) {
    Evaluation at = start;
    int flatSteps = 0;
    while (mayGoOn(at)) {
      StepQp.Step step = model.solve(at, duals, radius, false, 0);
      if (step == null && worst(at) <= NEARLY_FEASIBLE) {
        step = model.solve(at, duals, radius, false, NEARLY_FEASIBLE);
      }
      Filter.Entry here = entry(at);
      if (step == null) {
        filter.add(here);
        Evaluation before = at;
        at = restore(at, point -> filter.accepts(entry(point)));
        if (!restored || worst(before) <= NEARLY_FEASIBLE) {
          return at;
        }
        continue;
      }
      Evaluation trial = new Evaluation(at.problem, step.point());
      boolean flat = isFlat(at, step, tolerance);
      flatSteps = flat ? flatSteps + 1 : 0;
      if (flatSteps > MAX_FLAT_STEPS) {
        return at;
      }
      if (flat && step.residual() <= tolerance * at.gradientScale()) {
        duals = step.duals();
        if (worst(trial) <= FEASIBLE && trial.hasSlopes()) {
          return trial;
        }
        if (worst(at) <= FEASIBLE || step.length() < LEAST_RADIUS) {
          return at;
        }
      }
      boolean servesCost = step.decrease() > SWITCH * here.violation() * here.violation();
      StepQp.Step forCost = servesCost ? step : null;
      Evaluation next =
          search(at, step, trial, point -> accepts(filter, here, entry(point), forCost));
      if (next != null) {
        if (!servesCost) {
          filter.add(here);
        }
        duals = step.duals();
        at = next;
      } else if (step.decrease() >= 0 || worst(at) > FEASIBLE || !model.forget()) {
        // A warm start can end in a local solution of the model that is worse than no step.
        shrink(step);
      }
    }
    return at;
  }

  /** Returns whether the point is all but feasible, and the step all but keeps its cost. */
  private static boolean isFlat(Evaluation at, StepQp.Step step, double tolerance) {
    return worst(at) <= NEARLY_FEASIBLE
        && Math.abs(step.decrease()) <= tolerance * Math.max(1, Math.abs(at.cost()));
  }

  private static boolean accepts(
      Filter filter, Filter.Entry here, Filter.Entry trial, StepQp.@Nullable Step forCost) {
    return filter.accepts(trial)
        && filter.improves(trial, here)
        && (forCost == null
            || here.cost() - trial.cost() + here.noise() >= SUFFICIENT * forCost.decrease());
  }

  /**
   * Lowers the violation until the linearised rows are consistent at a point that will do, or until
   * it falls no further.
   */
  private Evaluation restore(Evaluation start, Predicate<Evaluation> willDo) {
    Evaluation at = start;
    double milestone = entry(at).violation();
    int idle = 0;
    while (worst(at) > FEASIBLE && idle++ < PATIENCE && mayGoOn(at)) {
      StepQp.Step step = model.solve(at, duals, radius, true, 0);
      if (step == null) {
        radius /= 10;
        continue;
      }
      double violation = entry(at).violation();
      double predicted = violation - step.violation() + step.decrease();
      if (predicted <= FLAT * violation * Math.min(1, radius)) {
        break;
      }
      Evaluation trial = new Evaluation(at.problem, step.point());
      Evaluation next =
          search(
              at,
              step,
              trial,
              point -> violation - entry(point).violation() >= SUFFICIENT * predicted);
      if (next != null) {
        at = next;
        if (entry(at).violation() < MILESTONE * milestone) {
          milestone = entry(at).violation();
          idle = 0;
        }
        if (step.violation() <= FEASIBLE && willDo.test(at)) {
          restored = true;
          return at;
        }
      } else {
        shrink(step);
      }
    }
    restored = worst(at) <= NEARLY_FEASIBLE;
    return at;
  }

  private boolean mayGoOn(Evaluation at) {
    if (Arrays.stream(at.point).anyMatch(value -> Math.abs(value) > DIVERGED)) {
      steps = MAX_STEPS;
    }
    if (steps++ >= MAX_STEPS || radius < LEAST_RADIUS) {
      return false;
    }
    run.countIteration();
    return true;
  }

  /** Returns the step's end or else its correction, if one of them is good enough. */
  private @Nullable Evaluation search(
      Evaluation at, StepQp.Step step, Evaluation trial, Predicate<Evaluation> isGood) {
    Predicate<Evaluation> isUsable =
        point -> point.hasValues() && isGood.test(point) && point.hasSlopes();
    if (isUsable.test(trial)) {
      return advance(trial, step);
    }
    Evaluation corrected = model.correct(at, step, trial);
    return corrected != null && isUsable.test(corrected) ? advance(corrected, step) : null;
  }

  private Evaluation advance(Evaluation trial, StepQp.Step step) {
    radius = Math.min(LARGEST_RADIUS, Math.max(radius, 2 * step.length()));
    if (worst(trial) <= FEASIBLE && (best == null || trial.cost() < best.cost())) {
      best = trial;
    }
    if (trial.residuals().isFeasible()) {
      run.offer(trial.point);
    }
    return trial;
  }

  private void shrink(StepQp.Step step) {
    radius = Math.min(radius, step.length()) / 4;
  }

  private static double worst(Evaluation at) {
    return at.residuals().linear();
  }

  private static Filter.Entry entry(Evaluation at) {
    Bounds bounds = at.problem.base().rowBounds();
    double sum = 0;
    for (int i = 0; i < at.rows.length; i++) {
      double violation = Math.max(bounds.lower(i) - at.rows[i], at.rows[i] - bounds.upper(i));
      sum += Math.max(0, violation - ROUNDING);
    }
    return new Filter.Entry(sum, at.cost());
  }
}
