package io.github.bouligand.internal.search.heuristic;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.nlp.Functions;
import io.github.bouligand.internal.nlp.Homotopy;
import io.github.bouligand.internal.nlp.Monitor;
import io.github.bouligand.internal.nlp.SemismoothNewton;
import io.github.bouligand.model.Problem;
import java.util.BitSet;
import java.util.function.Predicate;

/**
 * Looks for a feasible point by the methods for nonlinear problems. They change the sides of many
 * pairs in one step, so on a large sparse model they often arrive where pivoting gets lost.
 */
final class SmoothStart implements Monitor {
  /** With fewer pairs, or with more entries for each variable and row, pivoting is faster. */
  private static final int LEAST_PAIRS = 200;

  private static final int MOST_ENTRIES_PER_QUANTITY = 100;

  /** The multiply-adds for each variable and row that take as long as one pivot. */
  private static final int PIVOT_WORK = 100;

  private final Problem problem;
  private final Budget budget;

  SmoothStart(Problem problem, Budget budget) {
    this.problem = problem;
    this.budget = budget;
  }

  static boolean suits(Problem problem) {
    return problem.pairs().size() >= LEAST_PAIRS
        && problem.matrix().nonzeros() <= MOST_ENTRIES_PER_QUANTITY * size(problem);
  }

  private static long size(Problem problem) {
    return (long) problem.variables().size() + problem.rows().size();
  }

  /** Returns the end of Newton's method from the origin, which ignores the objective. */
  double[] byNewton() {
    return SemismoothNewton.solve(
        problem, Functions.NONE, new BitSet(), new double[problem.variables().size()], this);
  }

  /** Follows the interior-point path from the origin, until a point at its end is of use. */
  boolean byHomotopy(Predicate<double[]> use) {
    double[] origin = new double[problem.variables().size()];
    Homotopy path = new Homotopy(problem, Functions.NONE, origin, Homotopy.Schedule.QUICK, this);
    while (path.tighten()) {
      if (use.test(polished(path.point()))) {
        return true;
      }
    }
    return false;
  }

  /** Returns a point that is nearly feasible, moved to where it misses less. */
  double[] polished(double[] point) {
    return SemismoothNewton.project(problem, Functions.NONE, point, this);
  }

  @Override
  public Budget budget() {
    return budget;
  }

  @Override
  public void stepped(double[] point, double violation, long work) {
    budget.charge(1 + work / (PIVOT_WORK * size(problem)));
    budget.check();
  }
}
