package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.nlp.SemismoothNewton;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds feasible points by Newton's method, with no regard to the objective.
 *
 * <p>One of the {@link Poles} attracts the method and is no solution, so its pair is first given
 * the other side. If the prices collapse, the largest is fixed as a numeraire, and the system is
 * solved again.
 */
final class Roots {
  private final Run run;
  private final Problem base;
  private final double[] start;
  private final Poles poles;

  /** Prepares to start from a point at which all slopes exist. */
  Roots(Run run, Evaluation start) {
    this.run = run;
    this.start = start.point;
    base = run.problem.base();
    poles = new Poles(start);
    run.avoidCollapse(poles);
  }

  /** Returns a feasible point, or null. */
  @Nullable Evaluation find() {
    if (poles.variables.isEmpty()) {
      return kept(solve(base, start));
    }
    Evaluation root = awayFromPoles(start);
    double[] plain = Starts.inside(new double[start.length], base.variableBounds());
    if (root == null && !Arrays.equals(plain, start)) {
      // Equal prices are a better start than ones that are out of proportion.
      root = awayFromPoles(plain);
    }
    return root != null ? root : kept(solve(base, start));
  }

  /** Returns a point that meets the rows as far as it can, whatever the pairs say. */
  Evaluation meetRows() {
    return solve(base.relaxation(), start);
  }

  private @Nullable Evaluation awayFromPoles(double[] from) {
    Region region = new Region(base);
    for (Pair pair : base.pairs()) {
      if (poles.excludes(pair.first()) != poles.excludes(pair.second())) {
        region.impose(poles.excludes(pair.first()) ? pair.second() : pair.first());
      }
    }
    Evaluation end = solve(region.toProblem(), from);
    if (poles.hasCollapsed(end.point)) {
      int numeraire = poles.furthest(end.point);
      region.narrow(numeraire, from[numeraire], from[numeraire]);
      end = solve(region.toProblem(), from);
    }
    return kept(end);
  }

  private @Nullable Evaluation kept(Evaluation end) {
    return run.offer(end, "stalled") ? end : null;
  }

  private Evaluation solve(Problem problem, double[] from) {
    run.enter(Run.NEWTON, "Newton's method");
    return new Evaluation(
        run.problem,
        SemismoothNewton.solve(problem, run.problem.functions(), poles.variables, from, run));
  }
}
