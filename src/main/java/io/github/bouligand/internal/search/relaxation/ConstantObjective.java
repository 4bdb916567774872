package io.github.bouligand.internal.search.relaxation;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.SparseVector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Under a constant objective every feasible point is optimal, with multipliers of zero. */
public final class ConstantObjective {
  /** The share of the largest row's terms by which such a point may miss. */
  private static final double SLIGHT = 1e-4;

  private ConstantObjective() {}

  public static boolean of(Problem problem) {
    Objective objective = problem.objective();
    double[] costs = objective.costs();
    return !objective.isQuadratic() && Kernels.maxAbs(costs, 0, costs.length) == 0;
  }

  /** Proves the incumbent optimal if there is one and the objective is constant. */
  public static boolean settle(Incumbent incumbent, Budget budget) {
    double[] point = incumbent.point();
    if (point == null || !of(incumbent.problem())) {
      return false;
    }
    double[] y = new double[incumbent.problem().rows().size()];
    ProofTree tree = incumbent.checker().optimalityTree(budget);
    tree.root().offerBound(y, point, incumbent.checker().leastBound(point, 0), budget);
    Certificate leaf =
        new Certificate.Optimal(List.of(new ProofStep.Bound(SparseVector.of(y), null)));
    return incumbent.claim(tree.concludeOptimal(point, 0), leaf, y);
  }

  /**
   * Returns a point that would do although it lies exactly on no branch: one that the incumbent has
   * turned away, and that passes the verifier's test of feasibility. Null if there is none.
   */
  public static double @Nullable [] tolerablePoint(Incumbent incumbent) {
    double[] point = incumbent.lastResort();
    Problem problem = incumbent.problem();
    if (point == null || !of(problem)) {
      return null;
    }
    // In units that make the whole problem tiny, any point at all is within the tolerances.
    double[] terms = problem.matrix().termSizes(point);
    Residuals misses = problem.residuals(point);
    boolean willDo =
        Math.max(misses.linear(), misses.complementarity())
                <= SLIGHT * Kernels.maxAbs(terms, 0, terms.length)
            && incumbent.checker().infeasibility(point, 0) == null;
    return willDo ? point : null;
  }
}
