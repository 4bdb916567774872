package io.github.bouligand.internal.search.reply;

import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.linalg.Fractions;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.search.presolve.Subproblem;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.internal.search.tree.DepthFirstSearch;
import io.github.bouligand.internal.search.tree.Goal;
import io.github.bouligand.internal.search.tree.Pseudocosts;
import io.github.bouligand.internal.search.tree.Solution;
import io.github.bouligand.internal.search.tree.Workspace;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Solves the follower's own problem by a plunge that proves nothing. Every solve starts from the
 * same basis, so its result depends on its input alone. Not safe to share between threads, but
 * copies are.
 */
final class FollowerTree {
  /** The share of the follower's gap by which a further reply must be cheaper. */
  private static final double GAP_SHARE = 0.05;

  /**
   * The longest entry that is tried for a direction in which the follower's cost falls for ever.
   */
  private static final double LONGEST_STEP = 0x1p20;

  private static final double STEP_GROWTH = 32;

  private final FollowerRows follower;
  private final Subproblem subproblem;
  private final Relaxation base;
  private @Nullable Relaxation relaxation;

  FollowerTree(FollowerRows follower, Budget budget) {
    this.follower = follower;
    ProblemBuilder builder = Problem.builder();
    Variable[] copies = new Variable[follower.n];
    for (int j : follower.variables) {
      copies[j] = builder.addVariable("y" + j, follower.lower[j], follower.upper[j]);
      if (follower.isWhole(j)) {
        builder.setInteger(copies[j]);
      }
    }
    SparseMatrix byRows = follower.byRows;
    for (int k : follower.rows) {
      Row row = builder.addRow("r" + k, follower.lower[k], follower.upper[k]);
      for (int e = byRows.columnStart(k - follower.n);
          e < byRows.columnStart(k - follower.n + 1);
          e++) {
        if (follower.owns(byRows.entryRow(e))) {
          builder.addCoefficient(row, copies[byRows.entryRow(e)], byRows.entryValue(e));
        }
      }
    }
    Problem own = builder.build();
    subproblem = Subproblem.whole(new Checker(own), Sides.of(own));
    base = subproblem.open(costs(), budget);
    try {
      base.engine().solve();
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
    }
    base.engine().share();
  }

  FollowerTree(FollowerTree other) {
    follower = other.follower;
    subproblem = other.subproblem;
    base = other.base;
  }

  /** Returns the costs of the follower's variables, in their order. */
  double[] costs() {
    return Arrays.stream(follower.variables).mapToDouble(j -> follower.costs[j]).toArray();
  }

  /**
   * Returns the values of an optimal reply to the leader's part of a point, or null if there is
   * none.
   */
  double @Nullable [] reply(double[] point, double[] costs, Budget budget) {
    double[] leader = new double[follower.n];
    for (int j : follower.linking) {
      leader[j] = point[j];
    }
    double[] used = follower.problem.matrix().times(leader);
    Relaxation start = restart(budget);
    start.setBaseCosts(costs);
    for (int i = 0; i < follower.rows.length; i++) {
      int k = follower.rows[i];
      start.setLimits(
          costs.length + i,
          follower.lower[k] - used[k - follower.n],
          follower.upper[k] - used[k - follower.n]);
    }
    return search(start, costs, Double.POSITIVE_INFINITY);
  }

  /**
   * Returns a step that keeps every reply feasible and lowers its cost, or null if there is none.
   */
  double @Nullable [] endlessDirection(Budget budget) {
    double[] costs = costs();
    for (double reach = 1; reach <= LONGEST_STEP; reach *= STEP_GROWTH) {
      Relaxation cone = restart(budget);
      for (int k = 0; k < subproblem.size(); k++) {
        double most = k < costs.length ? reach : Double.POSITIVE_INFINITY;
        cone.setLimits(
            k,
            Double.isFinite(cone.least(k)) ? 0 : -most,
            Double.isFinite(cone.greatest(k)) ? 0 : most);
      }
      if (cone.engine().solve() != Outcome.OPTIMAL
          || cone.engine().objective() >= -follower.gap(0)) {
        return null;
      }
      double[] step = search(cone, costs, -follower.gap(0));
      if (step != null) {
        return step;
      }
    }
    throw Halt.numerical();
  }

  private Relaxation restart(Budget budget) {
    Relaxation copy = base.copyInto(relaxation);
    copy.engine().setBudget(budget);
    relaxation = copy;
    return copy;
  }

  private double @Nullable [] search(Relaxation start, double[] costs, double cutoff) {
    double step = 0;
    for (int t = 0; t < costs.length; t++) {
      step =
          costs[t] == 0 || follower.isWhole(follower.variables[t])
              ? Fractions.commonDivisor(step, costs[t])
              : Double.NaN;
      if (Double.isNaN(step)) {
        break;
      }
    }

    Workspace space = new Workspace(subproblem, start, null, Set.of(), Pseudocosts.of(subproblem));
    DepthFirstSearch plunge =
        new DepthFirstSearch(space, new LeastCost(follower, Double.isNaN(step) ? 0 : step), cutoff);
    plunge.run(Long.MAX_VALUE);
    Solution solution = plunge.solution();
    if (solution == null || solution.ray() != null) {
      return null;
    }
    double[] values = solution.point();
    for (int t = 0; t < values.length; t++) {
      double value = Math.max(start.sides().lower(t), Math.min(start.sides().upper(t), values[t]));
      values[t] =
          (follower.isWhole(follower.variables[t])
                  ? Math.rint(values[t])
                  : cutoff < 0 ? values[t] : value)
              + 0.0;
    }
    return values;
  }

  /** Takes the distance between two values of the cost, or zero if it can take any. */
  private record LeastCost(FollowerRows follower, double step) implements Goal {
    @Override
    public @Nullable ProofTree ledger() {
      return null;
    }

    @Override
    public double cutoffAfter(double[] point, double value) {
      double gap = Math.max(Double.MIN_NORMAL, GAP_SHARE * follower.gap(value));
      return value - Math.max(gap, 0.999 * step - gap);
    }
  }
}
