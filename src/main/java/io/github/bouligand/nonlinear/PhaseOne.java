package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.nlp.Homotopy;
import io.github.bouligand.internal.nlp.SemismoothNewton;
import io.github.bouligand.model.Branch;
import io.github.bouligand.solver.Result;
import org.jspecify.annotations.Nullable;

/** Finds a feasible branch, and a local solution on it. */
record PhaseOne(Run run, Branches branches) {
  /** The violation of a row or a pair up to which a point is near enough to suggest a branch. */
  private static final double NEAR = 1e-2;

  /** The relative radius of the LPCC is this multiple of the violation, or else the least one. */
  private static final double REACH = 100;

  private static final double LEAST_RADIUS = 1e-3;

  /** Returns a local solution of a branch or else a feasible point, or null if none was found. */
  @Nullable Evaluation solve(Evaluation start, Attempt attempt) {
    if (attempt.schedule != null) {
      // A penalty is weak at first, and does better from a point that already meets the rows.
      return follow(
          attempt == Attempt.PENALTY ? new Roots(run, start).meetRows() : start, attempt.schedule);
    }
    if (attempt == Attempt.DIRECT) {
      run.enter("phase I", "the start's own branch");
      return roundOff(start);
    }
    Evaluation root = new Roots(run, start).find();
    return root == null ? null : branches.improve(root);
  }

  private @Nullable Evaluation follow(Evaluation start, Homotopy.Schedule schedule) {
    run.enter(
        "phase I",
        schedule.penalty() > 0 ? "the penalty on the pairs" : "the relaxation of the pairs");
    NonlinearProblem problem = run.problem;
    Homotopy path = new Homotopy(problem.base(), problem.functions(), start.point, schedule, run);
    while (path.tighten()) {
      Evaluation at = new Evaluation(problem, path.point(), path.duals());
      run.note(at, path.outcome().words);
      Evaluation solution = at.violation() <= NEAR ? finish(at) : null;
      if (solution != null) {
        return solution;
      }
    }
    return null;
  }

  /** Newton's method finds sides that fit together, where the nearer ones alone may not. */
  private @Nullable Evaluation finish(Evaluation at) {
    NonlinearProblem problem = run.problem;
    Evaluation moved =
        new Evaluation(
            problem,
            SemismoothNewton.project(problem.base(), problem.functions(), at.point, run),
            at.duals);
    return run.offer(moved, "ended near a branch that has no point close by")
        ? branches.improve(moved)
        : roundOff(at);
  }

  /** Solves the nearest branch or, if that fails, the one that the linearised problem suggests. */
  private @Nullable Evaluation roundOff(Evaluation at) {
    Branch nearest = Branches.nearest(at);
    Evaluation solution = branches.solve(nearest, at, 0);
    if (solution != null || nearest.size() == 0 || !at.hasSlopes() || !run.isSmall()) {
      return solution;
    }
    Result result =
        run.solveLpcc(new Linearization(at), Math.max(LEAST_RADIUS, REACH * at.violation()));
    if (!result.hasPoint()) {
      return null;
    }
    Branch suggested = Branches.reachedBy(result, nearest);
    return suggested.equals(nearest) ? null : branches.solve(suggested, at, 0);
  }
}
