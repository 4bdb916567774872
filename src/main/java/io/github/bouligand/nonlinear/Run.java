package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.nlp.Monitor;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.solver.Listener;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Progress;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Stationarity;
import io.github.bouligand.solver.StationarityResult;
import io.github.bouligand.solver.Termination;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The limits, the listener and the best feasible point of one solve, and its way to the solver. */
final class Run implements Monitor {
  /** The phase in which a point is sought with no regard to the objective. */
  static final String NEWTON = "Newton";

  /** Pivots for each variable and row of a subproblem, past which it counts as failed. */
  private static final long PIVOTS_PER_QUANTITY = 10;

  private static final long LEAST_PIVOTS = 1_000;
  private static final long CERTIFICATE_PIVOTS = 200_000;

  /** The {@linkplain #effort effort} of a step of SQP, and of any other, in pivots. */
  private static final long SQP_STEP_PIVOTS = 100;

  private static final long STEP_PIVOTS = 20;

  /**
   * The further effort of such another step: in any case, for each term, and for its arithmetic.
   */
  private static final long STEP_EFFORT = 2000;

  private static final long TERM_EFFORT = 10;
  private static final long WORK_PER_EFFORT = 10;

  /**
   * The most variables and rows of a small problem. Up to that, SQP and LPCCs are about as fast as
   * the interior-point method, and end exactly on their limits.
   */
  private static final long SMALL = 500;

  final NonlinearProblem problem;
  final Options options;

  private final long began = System.nanoTime();
  private String phase = "start";
  private String method = "the start";
  private final NearestMiss nearestMiss = new NearestMiss();
  private double @Nullable [] lastStep;
  private @Nullable Poles poles;
  private long pivots;
  private long iterations;
  private long allowedEffort = Long.MAX_VALUE;
  private long stepEffort;
  private @Nullable Evaluation best;

  Run(NonlinearProblem problem, Options options) {
    this.problem = problem;
    this.options = options;
  }

  /** Returns the budget of a subproblem, which {@link #charge} must settle. */
  Budget budgetFor(Problem subproblem) {
    check();
    long allowed = LEAST_PIVOTS + PIVOTS_PER_QUANTITY * size(subproblem);
    return new Budget(
        () -> isInterruptedOrLate() ? Halt.Reason.STOPPED : null,
        Math.min(allowed, options.workLimit() - pivots));
  }

  private boolean isInterruptedOrLate() {
    return Thread.currentThread().isInterrupted()
        || options.timeLimit().map(limit -> remaining(limit).isZero()).orElse(false);
  }

  /** Counts what a subproblem took, and throws {@link Stop} if a limit has been reached. */
  void charge(Budget spent) {
    pivots += spent.pivots();
    check();
  }

  /** Solves a subproblem within what is left of the limits. */
  Result solve(Problem subproblem, Options.Builder settings) {
    long size = size(subproblem);
    Result result =
        Solver.solve(subproblem, limited(settings, LEAST_PIVOTS + PIVOTS_PER_QUANTITY * size));
    pivots += result.pivots();
    noteEnd(result.termination());
    return result;
  }

  /** Solves a linearised problem near its point, with the caller's method and backend. */
  Result solveLpcc(Linearization model, double radius) {
    Method method =
        options.method() == Method.IMPROVE || options.method() == Method.AUTO
            ? Method.LOCAL
            : options.method();
    return solve(
        model.within(radius),
        options.toBuilder()
            .method(method)
            .listener(progress -> true)
            .iterationLimit(Long.MAX_VALUE)
            .start(model.point));
  }

  /**
   * Decides whether the point of a linearised problem is B-stationary for it. Null if rounding has
   * left the point infeasible there.
   */
  @Nullable StationarityResult decide(Linearization model) {
    if (!model.lpcc.residuals(model.point).isFeasible()) {
      return null;
    }
    long size = size(model.lpcc);
    Options limits = limited(Options.builder(), CERTIFICATE_PIVOTS + PIVOTS_PER_QUANTITY * size);
    StationarityResult verdict =
        Stationarity.check(model.lpcc, model.point, limits, NonlinearVerifier.TOLERANCE);
    pivots += verdict.pivots();
    noteEnd(verdict.termination());
    return verdict;
  }

  private Options limited(Options.Builder settings, long allowed) {
    check();
    settings.seed(options.seed()).workLimit(Math.min(allowed, options.workLimit() - pivots));
    options.timeLimit().ifPresent(limit -> settings.timeLimit(remaining(limit)));
    return settings.build();
  }

  private void noteEnd(Termination termination) {
    if (termination == Termination.TIME_LIMIT || termination == Termination.OUT_OF_MEMORY) {
      throw new Stop(termination);
    }
    if (termination != Termination.COMPLETED) {
      check();
    }
  }

  private Duration remaining(Duration limit) {
    Duration left = limit.minusNanos(System.nanoTime() - began);
    return left.isNegative() ? Duration.ZERO : left;
  }

  /** Throws {@link Stop} if a limit has been reached. */
  void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new Stop(Termination.INTERRUPTED);
    }
    if (options.timeLimit().map(limit -> remaining(limit).isZero()).orElse(false)) {
      throw new Stop(Termination.TIME_LIMIT);
    }
    if (pivots >= options.workLimit()) {
      throw new Stop(Termination.WORK_LIMIT);
    }
    if (effort() > allowedEffort) {
      throw new Stop(Termination.COMPLETED);
    }
  }

  /** Does work that the result does not need, and abandons it after some more effort. */
  void within(long more, Runnable work) {
    long outer = allowedEffort;
    allowedEffort = more == Long.MAX_VALUE ? outer : Math.min(outer, effort() + more);
    try {
      work.run();
    } catch (Stop stop) {
      if (stop.reason != Termination.COMPLETED) {
        throw stop;
      }
    } finally {
      allowedEffort = outer;
    }
  }

  private static long size(Problem problem) {
    return (long) problem.variables().size() + problem.rows().size();
  }

  /** Counts one SQP step, unless that passes a limit. */
  void countIteration() {
    count(SQP_STEP_PIVOTS * size(problem.base()));
  }

  private void count(long effort) {
    if (iterations >= options.iterationLimit()) {
      throw new Stop(Termination.WORK_LIMIT);
    }
    iterations++;
    stepEffort += effort;
    report(null);
  }

  /**
   * Returns the work so far, in a measure that no clock affects. A pivot counts once for each
   * variable and row, and a hundred million take about a second.
   */
  long effort() {
    return stepEffort + pivots * size(problem.base());
  }

  @Override
  public Budget budget() {
    return new Budget(
        () -> {
          check();
          return null;
        },
        Long.MAX_VALUE);
  }

  @Override
  public void stepped(double[] point, double violation, long work) {
    // Newton's method takes only a few steps more, and may yet disown the point.
    if (violation <= Residuals.LINEAR_TOLERANCE && !phase.equals(NEWTON)) {
      Evaluation candidate = ownPart(point);
      if (candidate.residuals().isFeasible()) {
        offer(candidate, "");
      }
    }
    lastStep = point;
    pivots++;
    count(
        STEP_EFFORT
            + STEP_PIVOTS * size(problem.base())
            + TERM_EFFORT * problem.terms().size()
            + work / WORK_PER_EFFORT);
    check();
  }

  /**
   * Names what the run does next, and tells the listener.
   *
   * @param description the method, as a message should name it
   */
  void enter(String name, String description) {
    phase = name;
    method = description;
    lastStep = null;
    report(null);
  }

  /**
   * Keeps a point if it is the best feasible one so far, and returns whether it is feasible.
   *
   * @param otherwise what the present method did, if it is not
   */
  boolean offer(Evaluation candidate, String otherwise) {
    if (poles != null && poles.hasCollapsed(candidate.point)) {
      return false;
    }
    boolean feasible = candidate.residuals().isFeasible();
    if (!feasible) {
      note(candidate, otherwise);
    } else if ((best == null || candidate.cost() < best.cost())
        && NonlinearVerifier.verifyFeasible(candidate).holds()) {
      best = candidate;
      report(candidate.point);
    }
    return feasible;
  }

  /** From now on refuses the collapsed points of a square system. */
  void avoidCollapse(Poles found) {
    poles = poles == null && problem.isSquare() ? found : poles;
  }

  /** Notes where the present method ended, and how, in case no feasible point is found. */
  void note(Evaluation end, String outcome) {
    if (best == null) {
      nearestMiss.note(end, method + ", which " + outcome);
    }
  }

  /** Says where the run got stuck, given that it has found no point. */
  String describeFailure() {
    if (lastStep != null) {
      note(ownPart(lastStep), "was cut short");
    }
    return nearestMiss.describe();
  }

  /** Offers a point of a subproblem, whose leading variables are the problem's. */
  void offer(double[] point) {
    offer(ownPart(point), "passed it on its way");
  }

  private Evaluation ownPart(double[] point) {
    return new Evaluation(problem, Region.clip(point, problem.base().variableBounds()));
  }

  private void report(double @Nullable [] point) {
    Listener listener = options.listener().orElse(null);
    if (listener == null) {
      return;
    }
    Progress progress =
        Progress.of(phase, seconds(), pivots)
            .withObjective(best == null ? Double.NaN : best.objective);
    if (!listener.onProgress(point == null ? progress : progress.withPoint(point))) {
      throw new Stop(Termination.STOPPED);
    }
  }

  @Nullable Evaluation best() {
    return best;
  }

  long pivots() {
    return pivots;
  }

  long iterations() {
    return iterations;
  }

  double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  /** Unwinds a solve whose limit has been reached. */
  static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    final Termination reason;

    Stop(Termination reason) {
      super(reason.name(), null, false, false);
      this.reason = reason;
    }
  }

  boolean isSmall() {
    return size(problem.base()) <= SMALL;
  }
}
