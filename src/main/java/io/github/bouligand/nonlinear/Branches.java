package io.github.bouligand.nonlinear;

import io.github.bouligand.model.Branch;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Side;
import io.github.bouligand.solver.Result;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses branches, and solves their NLPs. */
final class Branches {
  /** The relative error of stationarity at which a branch is solved. */
  private static final double TOLERANCE = 1e-9;

  /** The absolute difference within which a pair's sides are equally near. */
  private static final double TIE = 1e-11;

  /** The difference of two costs or two values that counts as none, relative to them or 1. */
  private static final double CLOSE = 1e-4;

  private final Run run;
  private @Nullable Sqp sqp;

  Branches(Run run) {
    this.run = run;
  }

  /** Returns the branch of the nearer sides at a point. */
  static Branch nearest(Evaluation at) {
    return choose(at.problem.base(), at.point, at.rows, null);
  }

  /** Returns a branch that the solution of an LPCC lies on, as close to the given one as can be. */
  static Branch reachedBy(Result lpcc, Branch previous) {
    double[] point = lpcc.point();
    return choose(lpcc.problem(), point, lpcc.problem().matrix().times(point), previous);
  }

  private static Branch choose(
      Problem problem, double[] point, double[] rows, @Nullable Branch previous) {
    boolean[] second = new boolean[problem.pairs().size()];
    for (Pair pair : problem.pairs()) {
      double lead = pair.first().distance(point, rows) - pair.second().distance(point, rows);
      second[pair.index()] =
          (previous != null && Math.abs(lead) <= TIE) ? previous.imposesSecond(pair) : lead > 0;
    }
    return Branch.of(second);
  }

  /**
   * Returns a local solution on a branch, or null if no feasible point of it was found.
   *
   * @param failures how many solves from this start have been of no use; each next one goes another
   *     way
   */
  @Nullable Evaluation solve(Branch branch, Evaluation start, int failures) {
    Problem base = run.problem.base();
    Region region = new Region(base.relaxation());
    for (Pair pair : base.pairs()) {
      Side other = branch.imposesSecond(pair) ? pair.first() : pair.second();
      if (!region.impose(branch.side(pair)) && !region.impose(other)) {
        return null;
      }
    }
    NonlinearProblem nlp = new NonlinearProblem(region.toProblem(), run.problem.terms());
    Evaluation end =
        run.isSmall()
            ? sqp().solve(nlp, start.point, TOLERANCE, failures > 0)
            : BarrierNlp.solve(run, nlp, start, failures);
    if (end == null) {
      return null;
    }
    Evaluation solution = new Evaluation(run.problem, end.point, end.duals);
    return run.offer(solution, "ended on a branch on which it found no point") ? solution : null;
  }

  /** Returns the solution of a feasible point's branch, or that point if there is none as good. */
  Evaluation improve(Evaluation feasible) {
    Evaluation solution = run.problem.hasObjective() ? solve(nearest(feasible), feasible, 0) : null;
    if (solution == null) {
      return feasible;
    }
    boolean asGood =
        solution.cost() <= feasible.cost() + CLOSE * Math.max(1, Math.abs(feasible.cost()));
    // A point beside the solution owes any lead to the tolerances of feasibility.
    boolean beside =
        IntStream.range(0, feasible.point.length)
            .allMatch(
                j ->
                    Math.abs(solution.point[j] - feasible.point[j])
                        <= CLOSE * Math.max(1, Math.abs(feasible.point[j])));
    return asGood || beside ? solution : feasible;
  }

  private Sqp sqp() {
    if (sqp == null) {
      sqp = new Sqp(run, run.problem);
    }
    return sqp;
  }
}
