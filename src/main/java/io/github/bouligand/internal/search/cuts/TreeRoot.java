package io.github.bouligand.internal.search.cuts;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.lp.elimination.BranchingLp;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.search.presolve.Subproblem;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.model.SparseMatrix;
import java.util.BitSet;

/**
 * What a tree starts from: the root's subproblem after presolve, with its solved relaxation. Where
 * presolve removes little, they are the root's own.
 */
public record TreeRoot(Subproblem subproblem, Relaxation relaxation) {
  /**
   * The share of the rows that may be left. Beyond it, the way back for each leaf costs more than
   * the pivots save.
   */
  private static final double MOST_LEFT = 0.65;

  public static TreeRoot plain(RootLp root) {
    return new TreeRoot(root.subproblem(), root.relaxation());
  }

  public static TreeRoot presolved(RootLp root, Budget budget) {
    Subproblem plain = root.subproblem();
    // A secant follows the bounds of its own variable, and not those that ride on it.
    boolean suits = root.isSolved() && root.relaxation().secants().curved().length == 0;
    Engine engine = root.relaxation().engine();
    engine.setBudget(budget);
    BranchingLp lp = suits ? engine.presolveForTree(plain.sides().members(1), pinned(root)) : null;

    if (lp == null
        || lp.matrix().rows() >= MOST_LEFT * plain.matrix().rows()
        || lp.matrix().columns() == 0) {
      return plain(root);
    }
    Subproblem rest = plain.presolved(lp);
    Relaxation relaxation = root.open(rest, lp.costs(), budget);
    relaxation.engine().crash(rest.gather(plain.point(engine.point())));
    try {
      return relaxation.engine().solve() == Outcome.OPTIMAL
          ? new TreeRoot(rest, relaxation)
          : plain(root);
    } catch (Halt halt) {
      // The LP as it is may be better conditioned than its substitutions.
      halt.rethrowUnlessNumerical();
      return plain(root);
    }
  }

  /** Two members of one side must not come to ride on the same variable. */
  private static BitSet pinned(RootLp root) {
    Subproblem plain = root.subproblem();
    SparseMatrix hessian = root.objective().hessian();
    BitSet pinned = plain.sides().members(2);
    for (int j = 0; j < plain.columns(); j++) {
      if (plain.sides().isInteger(j)
          || hessian.columnStart(plain.origin(j)) < hessian.columnStart(plain.origin(j) + 1)) {
        pinned.set(j);
      }
    }
    return pinned;
  }
}
