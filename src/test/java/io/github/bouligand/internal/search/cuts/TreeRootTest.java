package io.github.bouligand.internal.search.cuts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.RandomDiscrete;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Workers;
import io.github.bouligand.internal.search.Searched;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.search.tree.BranchAndBound;
import io.github.bouligand.internal.search.tree.Means;
import io.github.bouligand.internal.search.tree.Pseudocosts;
import io.github.bouligand.model.Problem;
import io.github.bouligand.solver.Status;
import io.github.bouligand.testing.BruteForce;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * A solve would try again without presolve if a leaf failed, so these run the presolved tree alone.
 */
class TreeRootTest {
  @Test
  void thePresolvedTreeProvesTheOptimumOfTheWholeProblem() {
    int presolved = 0;
    int seeds = 100 * Integer.getInteger("bouligand.testScale", 1);
    for (int seed = 0; seed < seeds; seed++) {
      Problem problem = RandomDiscrete.of(RandomDiscrete.Kind.REDUNDANT, seed);
      Searched searched = Searched.of(problem);
      Budget budget = searched.budget();
      RootLp root = searched.root();
      root.solve(budget);
      TreeRoot start = TreeRoot.presolved(root, budget);
      if (start.subproblem() == root.subproblem()) {
        continue;
      }
      presolved++;
      String label = "seed " + seed;
      // Of 14 rows, the caps, the boxes and one of the two parallel rows can always go.
      assertTrue(start.subproblem().matrix().rows() <= 8, label);
      Incumbent incumbent = searched.incumbent();
      Means means =
          new Means(
              new Workers(1, null, () -> null),
              seed % 2 == 0 ? Set.of() : Set.of(Technique.PROPAGATION),
              Pseudocosts.of(problem),
              null,
              null);
      BranchAndBound tree =
          new BranchAndBound(
              incumbent,
              start.subproblem(),
              start.relaxation(),
              root.objective(),
              incumbent.checker().optimalityTree(budget),
              List.of(),
              means);
      while (!tree.isFinished()) {
        tree.round(1000, budget);
      }
      assertTrue(tree.proves(), label);
      BruteForce.Answer truth = BruteForce.solve(problem);
      assertEquals(
          truth.status() == Status.OPTIMAL ? truth.objective() : Double.POSITIVE_INFINITY,
          incumbent.value(),
          1e-9,
          label);
    }
    assertTrue(presolved > seeds / 2, presolved + " were presolved");
  }
}
