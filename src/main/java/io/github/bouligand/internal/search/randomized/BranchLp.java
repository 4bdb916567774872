package io.github.bouligand.internal.search.randomized;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.lp.LinearProgram;
import io.github.bouligand.lp.LpBackend;
import io.github.bouligand.lp.LpSession;
import io.github.bouligand.lp.LpSolution;
import io.github.bouligand.lp.LpStatus;
import io.github.bouligand.lp.StopSignal;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import org.jspecify.annotations.Nullable;

/** Solves LPs over a branch, on the bundled engine or on a backend whose answers are checked. */
public final class BranchLp implements AutoCloseable {
  private final Problem problem;
  private final Relaxation relaxation;
  private final Engine engine;
  private final BoxLp boxes;
  private final @Nullable LpSession session;
  private final double[] lower;
  private final double[] upper;
  private double[] point = {};

  /** Solves on the backend, or on the relaxation's own engine if that is null. */
  public BranchLp(Problem problem, Relaxation relaxation, @Nullable LpBackend backend) {
    this.problem = problem;
    this.relaxation = relaxation;
    engine = relaxation.engine();
    relaxation.releaseAll();
    engine.removeHessian();
    lower = new double[engine.size()];
    upper = new double[engine.size()];
    boxes = new BoxLp(problem, relaxation, lower, upper);
    session = backend == null ? null : backend.open(problem.matrix());
  }

  /** Minimises over a branch within a radius, which may be infinite, of a point on or near it. */
  Outcome solve(double[] costs, int[] labels, double[] centre, double radius) {
    if (!setLimits(labels, centre, radius)) {
      return Outcome.INFEASIBLE;
    }
    if (session != null) {
      Outcome outcome = solveOnBackend(session, costs, centre);
      if (outcome != Outcome.UNBOUNDED) {
        return outcome;
      }
      // A ray is needed as proof, and a backend need not give one.
    }
    if (Double.isFinite(radius)) {
      Outcome outcome = boxes.solve(costs, labels, centre, radius);
      point = boxes.point();
      return outcome;
    }
    engine.setCosts(costs);
    for (int j = 0; j < lower.length; j++) {
      engine.setBounds(j, lower[j], upper[j]);
    }
    Outcome outcome = engine.solve();
    point = engine.point();
    return outcome;
  }

  private boolean setLimits(int[] labels, double[] centre, double radius) {
    Sides sides = relaxation.sides();
    for (int j = 0; j < lower.length; j++) {
      lower[j] = j < centre.length ? Math.max(sides.lower(j), centre[j] - radius) : sides.lower(j);
      upper[j] = j < centre.length ? Math.min(sides.upper(j), centre[j] + radius) : sides.upper(j);
    }
    for (int side : labels) {
      for (int e = sides.begin(side); e < sides.end(side); e++) {
        int j = sides.member(e);
        lower[j] = Math.max(lower[j], sides.low(e));
        upper[j] = Math.min(upper[j], sides.high(e));
      }
    }
    for (int j = 0; j < lower.length; j++) {
      if (lower[j] > upper[j]) {
        return false;
      }
    }
    return true;
  }

  private Outcome solveOnBackend(LpSession backend, double[] costs, double[] centre) {
    int n = centre.length;
    Bounds variables = Forms.bounds(lower, upper, 0, n);
    Bounds rows = Forms.bounds(lower, upper, n, lower.length);
    Budget budget = engine.budget();
    LpSolution answer =
        backend.solve(
            LinearProgram.of(problem.matrix(), costs, variables, rows).withHint(centre),
            new Signal(budget));
    budget.charge(Math.max(1, answer.pivots()));
    if (answer.status() == LpStatus.INFEASIBLE) {
      return Outcome.INFEASIBLE;
    }
    if (answer.status() == LpStatus.UNBOUNDED) {
      return Outcome.UNBOUNDED;
    }
    point = answer.point().orElse(new double[0]);
    if (answer.status() != LpStatus.OPTIMAL
        || point.length != n
        || !(variables.violation(point) <= Residuals.LINEAR_TOLERANCE)
        || !(rows.violation(problem.matrix().times(point)) <= Residuals.LINEAR_TOLERANCE)) {
      budget.check();
      throw Halt.numerical();
    }
    for (int j = 0; j < n; j++) {
      point[j] = lower[j] == upper[j] ? lower[j] : point[j];
    }
    return Outcome.OPTIMAL;
  }

  /** Returns the point of the last optimal or unbounded outcome. */
  double[] point() {
    return point;
  }

  /** Gives the engine its own bounds and costs back. */
  @Override
  public void close() {
    if (session != null) {
      session.close();
    }
    for (int j = 0; j < lower.length; j++) {
      engine.setBounds(j, relaxation.sides().lower(j), relaxation.sides().upper(j));
    }
    engine.setCosts(Forms.costs(problem));
  }

  private record Signal(Budget budget) implements StopSignal {
    @Override
    public boolean isRaised() {
      return budget.getAsBoolean();
    }

    @Override
    public double secondsLeft() {
      return budget.secondsLeft();
    }
  }
}
