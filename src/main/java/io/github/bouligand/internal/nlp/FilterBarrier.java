package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.linalg.Triplets;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A primal-dual interior-point method for a {@link SmoothProgram} that need not be convex. For a
 * barrier parameter {@code mu} it takes Newton steps towards
 *
 * <pre>
 *   gradient + M'y - z = 0,   residual of each row = 0,   z_b distance_b = mu for each limit b
 * </pre>
 *
 * <p>in the terms of the {@link StandardForm}, with multipliers y for the rows and z for the
 * limits. The {@link PrimalDualSystem} corrects the inertia, and the {@link LineSearch} chooses the
 * length. Where no length is acceptable, a restoration phase runs this same method on the sum of
 * the violations.
 *
 * <p>The caller lowers {@code mu}, and may change the functions between two calls of {@link
 * #centre}; the point and the multipliers carry over.
 *
 * <p>See Wächter and Biegler, "On the implementation of an interior-point filter line-search
 * algorithm for large-scale nonlinear programming" (2006).
 */
public final class FilterBarrier {
  /** How an attempt to reach the central path ended. */
  public enum Outcome {
    CENTRED("reached its goal"),
    OUT_OF_STEPS("ran out of steps"),
    STUCK("found no acceptable step"),
    INFEASIBLE("reached a local minimum of the violation"),
    DIVERGED("went off to infinity"),
    UNDEFINED("started where a function is not defined");

    /** What happened, to follow the name of a method in a sentence. */
    public final String words;

    Outcome(String words) {
      this.words = words;
    }

    /** Returns whether another barrier problem from the same point would end alike. */
    boolean isFinal() {
      return this == INFEASIBLE || this == DIVERGED || this == UNDEFINED;
    }
  }

  /** A point counts as centred once its errors are at most this many times {@code mu}. */
  private static final double CENTRALITY = 10;

  /** The errors of the scaled rows and of stationarity that rounding excuses at any {@code mu}. */
  private static final double LEAST_VIOLATION = 1e-10;

  private static final double LEAST_STATIONARITY = 1e-8;

  /** Terms of a slope that are larger than this loosen the test of stationarity in proportion. */
  private static final double USUAL_TERMS = 100;

  /**
   * A feasible point also counts as centred after so many steps, of at least some length, that each
   * change the merit by a small share of {@code mu} for each limit. Where the cost is flat, the
   * centre itself is hard to find and of no use.
   */
  private static final int FLAT_STEPS = 4;

  private static final double FLAT_LENGTH = 0.1;
  private static final double FLAT_SHARE = 0.01;

  /** So many steps of less than some length, at an infeasible point, call for a restoration. */
  private static final int JAMMED_STEPS = 5;

  private static final double JAMMED_LENGTH = 0.02;

  /** A restoration forgets the multipliers, which does more harm than a violation below this. */
  private static final double WORTH_RESTORING = 1e-6;

  private static final double RESTORATION_PRICE = 1e3;

  /** The share of the violation that may be left at the end of a restoration. */
  private static final double RESTORED = 0.1;

  /** The {@code mu} at which a restoration that has not reached its goal gives up. */
  private static final double LAST_RESTORATION_MU = 1e-8;

  /** From this {@code mu} on a start is cold, and the limits' multipliers begin at 1. */
  private static final double COLD = 1e-2;

  /** A guess at a multiplier is not believed beyond this. */
  private static final double LARGEST_ESTIMATE = 1e3;

  private static final double PRICE_GROWTH = 10;
  private static final double LARGEST_PRICE = 1e6;
  private static final double DIVERGED = 1e15;

  /** The multiply-adds that take as long as finding one derivative. */
  static final long DERIVATIVE_WORK = 100;

  private final StandardForm form;
  private final PrimalDualSystem system;
  private final BoundDuals bounds;
  private final LineSearch search;
  private final Monitor monitor;
  private final Triplets hessian = new Triplets();
  private final double[] multipliers;
  private Triplets jacobian = new Triplets();
  private Triplets spareJacobian = new Triplets();
  private double[] gradient = {};
  private Iterate at;
  private int stepsLeft;

  /** Ends a restoration early. */
  private Predicate<Iterate> isEnough = iterate -> false;

  private FilterBarrier(
      StandardForm form, PrimalDualSystem system, double[] unknowns, Monitor monitor) {
    this.form = form;
    this.system = system;
    this.monitor = monitor;
    at = form.evaluate(unknowns);
    bounds = new BoundDuals(form);
    search = new LineSearch(form, bounds, system, at);
    multipliers = new double[form.m];
  }

  /**
   * How a solve begins. A small {@code mu} and push make a warm start.
   *
   * @param push how far the point is moved inside each limit, relative to the limit or 1
   * @param price what a unit of a row's violation costs at first, or zero if the rows must hold
   */
  public record Start(double mu, double push, double price) {}

  /**
   * Prepares to start near a point.
   *
   * @param duals those of an earlier solve with the same rows, if there was one
   */
  public static FilterBarrier from(
      SmoothProgram program,
      double[] point,
      double @Nullable [] duals,
      Start start,
      Monitor monitor) {
    double[] x = new double[program.n];
    Arrays.setAll(x, j -> Interior.of(point[j], program.lower[j], program.upper[j], start.push));
    StandardForm form = StandardForm.of(program, x);
    double[] unknowns = Interior.unknowns(form, point, start.push);
    if (start.price > 0) {
      unknowns = Interior.withViolations(form.evaluate(unknowns), start.mu / start.price);
      form = form.elastic(start.price);
    }
    FilterBarrier method =
        new FilterBarrier(form, new PrimalDualSystem(form, monitor.budget()), unknowns, monitor);
    if (method.at.isDefined() && method.differentiate(method.at)) {
      method.declarePattern();
      method.guessMultipliers(start, duals);
    }
    return method;
  }

  /** Shows the system a Hessian without chance zeros, so that one analysis mostly serves. */
  private void declarePattern() {
    double[] nearby = new double[form.n];
    Arrays.setAll(
        nearby, j -> Interior.of(at.x[j] + 1e-3 / (2 + j % 7), form.lower[j], form.upper[j], 1e-3));
    form.curvature(nearby, Kernels.filled(form.m, 1), hessian);
    system.load(form, jacobian, hessian);
  }

  /** Without duals, takes the multipliers that leave the least error of stationarity. */
  private void guessMultipliers(Start start, double @Nullable [] duals) {
    if (start.price > 0 || start.mu < COLD) {
      bounds.centre(at.unknowns, start.mu, Math.max(start.price, LARGEST_ESTIMATE));
    }
    if (duals != null) {
      Arrays.setAll(multipliers, i -> -duals[i] * form.weight / form.rowScale[i]);
    } else if (start.price == 0) {
      hessian.clear();
      system.load(form, jacobian, hessian);
      double[] step =
          newtonStep(
              Kernels.filled(form.size, 1),
              negated(bounds.withDuals(gradient, 0)),
              new double[form.m],
              start.mu);
      if (step != null && Kernels.maxAbs(step, form.size, step.length) <= LARGEST_ESTIMATE) {
        System.arraycopy(step, form.size, multipliers, 0, form.m);
      }
    }
  }

  /** Takes Newton steps until the point is near the central path at {@code mu}. */
  public Outcome centre(double mu, int mostSteps) {
    stepsLeft = mostSteps;
    at = form.evaluate(at.unknowns);
    if (!at.isDefined() || !differentiate(at)) {
      return Outcome.UNDEFINED;
    }
    search.reset();
    int flat = 0;
    int jammed = 0;
    while (flat < FLAT_STEPS && !isCentred(mu)) {
      if (stepsLeft == 0) {
        return Outcome.OUT_OF_STEPS;
      }
      stepsLeft--;
      double merit = at.merit(mu);
      double length = step(mu);
      if (Kernels.maxAbs(at.x, 0, form.n) > DIVERGED) {
        return Outcome.DIVERGED;
      }
      boolean feasible = violation() <= CENTRALITY * Math.max(LEAST_VIOLATION, mu);
      boolean level = Math.abs(at.merit(mu) - merit) <= FLAT_SHARE * mu * bounds.z.length;
      flat = feasible && level && length > FLAT_LENGTH ? flat + 1 : 0;
      jammed = !feasible && length < JAMMED_LENGTH ? jammed + 1 : 0;
      if (form.price == 0
          && violation() > WORTH_RESTORING
          && (length == 0 || jammed >= JAMMED_STEPS)) {
        jammed = 0;
        Outcome failure = restore(mu);
        if (failure != null) {
          return failure;
        }
      } else if (length == 0) {
        return Outcome.STUCK;
      }
      if (isEnough.test(at)) {
        break;
      }
    }
    return Outcome.CENTRED;
  }

  /** Takes over the first derivatives at a point, if they exist. */
  private boolean differentiate(Iterate point) {
    Triplets slopes = spareJacobian;
    double[] found = form.slopes(point, slopes);
    if (found != null) {
      gradient = found;
      spareJacobian = jacobian;
      jacobian = slopes;
    }
    return found != null;
  }

  /** Adds {@code M'y} to a gradient, and clears the entries of fixed unknowns. */
  private double[] withRows(double[] sum) {
    jacobian.addTransposeTimes(multipliers, sum);
    for (int k = 0; k < form.size; k++) {
      sum[k] += k < form.n ? 0 : form.entry(k) * multipliers[form.row(k)];
      sum[k] = form.isFixed(k) ? 0 : sum[k];
    }
    return sum;
  }

  private boolean isCentred(double mu) {
    double allowed = CENTRALITY * mu;
    if (violation() > Math.max(allowed, LEAST_VIOLATION)
        || bounds.offCentre(at.unknowns, mu) > allowed) {
      return false;
    }
    double[] rest = withRows(bounds.withDuals(gradient, mu));
    double[] terms = new double[form.n];
    jacobian.addTransposeSizes(multipliers, terms);
    for (int k = 0; k < form.size; k++) {
      double size = k < form.n ? terms[k] : Math.abs(multipliers[form.row(k)]);
      if (Math.abs(rest[k])
          > Math.max(allowed, LEAST_STATIONARITY) * Math.max(1, size / USUAL_TERMS)) {
        return false;
      }
    }
    return true;
  }

  /** Takes a step, and returns its length, which is zero if none was acceptable. */
  private double step(double mu) {
    long before = system.work();
    form.curvature(at.x, multipliers, hessian);
    system.load(form, jacobian, hessian);
    double[] meritGradient = bounds.withBarrier(gradient, at.unknowns, mu);
    double[] force = negated(withRows(meritGradient.clone()));
    double[] step = newtonStep(bounds.weights(at.unknowns), force, negated(at.residual), mu);
    LineSearch.Move move =
        step == null
            ? null
            : search.search(
                at,
                step,
                force,
                Kernels.dot(meritGradient, step, 0, form.size),
                mu,
                this::differentiate);
    if (move != null) {
      bounds.advance(at.unknowns, move.step(), move.to().unknowns, mu, LineSearch.share(mu));
      for (int i = 0; i < form.m; i++) {
        multipliers[i] += move.length() * move.step()[form.size + i];
      }
      at = move.to();
    }
    monitor.stepped(
        at.x,
        violation(),
        system.work() - before + DERIVATIVE_WORK * ((long) jacobian.size() + hessian.size()));
    return move == null ? 0 : move.length();
  }

  private double @Nullable [] newtonStep(
      double[] weights, double[] force, double[] target, double mu) {
    return system.factor(weights, mu) ? system.solve(force, target) : null;
  }

  private static double[] negated(double[] vector) {
    double[] negated = new double[vector.length];
    Kernels.axpy(negated, -1, vector, 0, vector.length);
    return negated;
  }

  /** Lowers the violation until the filter admits the point; returns null if that succeeds. */
  private @Nullable Outcome restore(double mu) {
    search.bar(at, mu);
    double ownMu = Math.max(mu, violation());
    double[] start = Interior.withViolations(at, ownMu / RESTORATION_PRICE);
    FilterBarrier inner =
        new FilterBarrier(
            form.restoration(RESTORATION_PRICE, start, Math.sqrt(mu)), system, start, monitor);
    inner.bounds.centre(start, ownMu, RESTORATION_PRICE);
    Iterate from = at;
    inner.isEnough =
        reached ->
            moveTo(
                reached,
                trial -> trial.violation <= RESTORED * from.violation && search.admits(trial, mu));
    Outcome outcome = Outcome.CENTRED;
    while (outcome == Outcome.CENTRED && at == from && ownMu >= Math.min(mu, LAST_RESTORATION_MU)) {
      outcome = inner.centre(ownMu, stepsLeft);
      stepsLeft = inner.stepsLeft;
      ownMu = Math.min(ownMu / 5, ownMu * Math.sqrt(ownMu));
    }
    if (at == from) {
      moveTo(inner.at, trial -> trial.violation < from.violation);
      return outcome == Outcome.CENTRED ? Outcome.INFEASIBLE : outcome;
    }
    bounds.centre(at.unknowns, mu, LARGEST_ESTIMATE);
    Arrays.fill(multipliers, 0);
    return null;
  }

  /** Moves to a point of the restoration, if that is good enough. */
  private boolean moveTo(Iterate restored, Predicate<Iterate> isGood) {
    Iterate trial = form.evaluate(Arrays.copyOf(restored.unknowns, form.size));
    boolean moves = isGood.test(trial) && differentiate(trial);
    at = moves ? trial : at;
    return moves;
  }

  /** Raises the price if an elastic row is violated by more than {@code mu} explains. */
  public boolean raisePrice(double mu) {
    double breach = Kernels.maxAbs(at.unknowns, form.n + form.m, form.size);
    boolean raises =
        breach > CENTRALITY * Math.max(LEAST_VIOLATION, mu) && form.price < LARGEST_PRICE;
    form.price *= raises ? PRICE_GROWTH : 1;
    return raises;
  }

  private double violation() {
    return Kernels.maxAbs(at.residual, 0, form.m);
  }

  /** Returns the variables, within their bounds. */
  public double[] point() {
    return form.program.clip(at.x);
  }

  /** Returns for each row the rate at which the least cost changes with the row's limit. */
  public double[] duals() {
    double[] duals = new double[form.m];
    Arrays.setAll(duals, i -> -multipliers[i] * form.rowScale[i] / form.weight);
    return duals;
  }

  /** Returns the {@code mu} at which the central path is within some gap of the least cost. */
  public double muForGap(double gap) {
    return gap * form.weight / Math.max(1, bounds.z.length);
  }

  /** Returns how many of the steps that the last call of {@link #centre} allowed are left. */
  int stepsLeft() {
    return stepsLeft;
  }
}
