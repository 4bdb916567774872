package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.nlp.FilterBarrier;
import io.github.bouligand.internal.nlp.SemismoothNewton;
import io.github.bouligand.internal.nlp.SmoothProgram;
import java.util.List;

/** Solves the NLP of a branch by the interior-point method. */
final class BarrierNlp {
  /**
   * From a point with duals the solution is near. From any other it may be far, which takes a
   * larger barrier. Elastic rows come last; they keep the duals bounded where the rows are
   * degenerate.
   */
  private static final List<FilterBarrier.Start> STARTS =
      List.of(
          new FilterBarrier.Start(1e-7, 1e-6, 0),
          new FilterBarrier.Start(1e-4, 1e-4, 0),
          new FilterBarrier.Start(1e-6, 1e-6, 1e3));

  /** The share of {@code mu} that each round leaves. */
  private static final double SHRINK = 0.01;

  /** The cost that the barrier may hold back in the end, and the range of the last {@code mu}. */
  private static final double GAP = 1e-7;

  private static final double LEAST_MU = 1e-12;
  private static final double LARGEST_LAST_MU = 1e-9;

  /** The steps of the first round, which may have far to go, and of each later one. */
  private static final int FIRST_STEPS = 150;

  private static final int LATER_STEPS = 40;

  /** The range of the violation in which Newton's method repairs the end. */
  private static final double FEASIBLE = 1e-7;

  private static final double NEAR = 1e-3;

  private BarrierNlp() {}

  /**
   * Returns where the method ended, which need not be feasible.
   *
   * @param failures how many solves from this point have been of no use
   */
  static Evaluation solve(Run run, NonlinearProblem nlp, Evaluation from, int failures) {
    FilterBarrier.Start start =
        STARTS.get((failures + (from.duals == null ? 1 : 0)) % STARTS.size());
    SmoothProgram program = new SmoothProgram(nlp.base(), nlp.functions());
    Evaluation end =
        follow(FilterBarrier.from(program, from.point, from.duals, start, run), nlp, start.mu());
    if (end.violation() > FEASIBLE && end.violation() <= NEAR) {
      return new Evaluation(
          nlp, SemismoothNewton.project(nlp.base(), nlp.functions(), end.point, run), end.duals);
    }
    return end;
  }

  /** Where a round fails, the end of the one before is mostly the better. */
  private static Evaluation follow(FilterBarrier method, NonlinearProblem nlp, double firstMu) {
    double lastMu = Math.max(LEAST_MU, Math.min(LARGEST_LAST_MU, method.muForGap(GAP)));
    double mu = firstMu;
    Evaluation centred = null;
    while (true) {
      FilterBarrier.Outcome outcome =
          method.centre(mu, centred == null ? FIRST_STEPS : LATER_STEPS);
      Evaluation end = new Evaluation(nlp, method.point(), method.duals());
      if (outcome != FilterBarrier.Outcome.CENTRED) {
        return centred == null || (end.violation() <= FEASIBLE && end.cost() <= centred.cost())
            ? end
            : centred;
      }
      centred = end;
      if (!method.raisePrice(mu)) {
        if (mu <= lastMu) {
          return end;
        }
        mu = Math.max(lastMu, SHRINK * mu);
      }
    }
  }
}
