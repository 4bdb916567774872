package io.github.bouligand.nonlinear;

import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.UnsupportedProblemException;
import java.util.Set;

/**
 * Solves nonlinear problems locally, by a two-phase method after MPECopt (Nurkanović and Leyffer).
 * Phase I reaches a feasible branch by Newton's method, or by an interior-point method on relaxed
 * pairs. Phase II alternates a trust-region LPCC with the NLP of the branch it proposes, until the
 * point is B-stationary for the linearised problem. Separate calls share nothing.
 *
 * <pre>{@code
 * NonlinearProblem curved =
 *     NonlinearProblem.builder(problem).minimize(Expression.of(x).minus(2).pow(4)).build();
 * NonlinearResult result = NonlinearSolver.solve(curved);
 * }</pre>
 */
public final class NonlinearSolver {
  private static final Set<Method> METHODS =
      Set.of(Method.AUTO, Method.LOCAL, Method.RBLA, Method.RPSA, Method.IMPROVE);

  private NonlinearSolver() {}

  /** Solves with {@link Options#defaults()}. */
  public static NonlinearResult solve(NonlinearProblem problem) {
    return solve(problem, Options.defaults());
  }

  /**
   * Solves a problem from the options' start point, or else from the point of the bounds nearest to
   * zero. Every outcome, a limit or an interruption too, is a result.
   *
   * <p>The method {@code AUTO}, {@code RBLA} or {@code RPSA} solves the LPCCs, with the options'
   * backend and parameters. {@code IMPROVE} is {@code AUTO} from several starts. The iteration
   * limit counts the steps of all methods, and a warm start is ignored.
   *
   * @throws UnsupportedProblemException for any other method
   * @throws IllegalArgumentException if the start does not fit the problem
   */
  public static NonlinearResult solve(NonlinearProblem problem, Options options) {
    if (!METHODS.contains(options.method())) {
      throw new UnsupportedProblemException(
          options.method() + " cannot solve a nonlinear problem; use AUTO, RBLA, RPSA or IMPROVE");
    }
    if (options.cutoff().isPresent()
        || options.target().isPresent()
        || options.poolSize() > 1
        || options.callback().isPresent()
        || options.checkpoint().isPresent()) {
      throw new UnsupportedProblemException(
          "a nonlinear problem takes no cutoff, target, pool, callback or checkpoint");
    }
    for (Variable variable : problem.base().variables()) {
      if (problem.base().isInteger(variable.index())) {
        throw new UnsupportedProblemException(
            "a nonlinear problem needs continuous variables, but " + variable + " is integer");
      }
    }
    int n = problem.base().variables().size();
    double[] start = options.start().orElse(new double[n]);
    if (start.length != n) {
      throw new IllegalArgumentException(
          "the start has " + start.length + " entries, but the problem has " + n + " variables");
    }
    return new Search(new Run(problem, options)).solve(start);
  }
}
