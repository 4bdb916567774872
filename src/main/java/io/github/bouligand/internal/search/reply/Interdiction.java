package io.github.bouligand.internal.search.reply;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.proof.ReplySteps;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Makes replies that move with the leader's decision, so that they stay feasible and give cuts.
 *
 * <p>An <em>item</em> is a variable of the follower that a binary variable {@code x} of the leader
 * removes, by a row such as {@code y + u x <= u}. If the follower may always drop an item, a reply
 * {@code v} without the removed items is feasible whatever the leader does. So the follower's cost
 * is at most {@code sum_j cost_j v_j (1 - x_j)}. The ledger decides whether the other rows allow
 * that.
 *
 * <p>See Fischetti, Ljubić, Monaci and Sinnl, "Interdiction games and monotonicity, with
 * application to knapsack problems" (2019).
 */
public final class Interdiction {
  /** The share of the cost by which a cut must be violated. */
  private static final double LEAST_VIOLATION = 1e-4;

  private final FollowerRows follower;
  private final FollowerTree tree;
  private final boolean isPresent;

  /** For each of the follower's variables, the binary variable that removes it, or -1. */
  private final int[] remover;

  /** The value at which that variable removes it. */
  private final double[] removing;

  /** Finds the items. A follower whose cost can fall for ever has no reply to make a cut from. */
  Interdiction(FollowerRows follower, FollowerTree tree, boolean isBounded) {
    this.follower = follower;
    this.tree = tree;
    remover = Kernels.unset(follower.variables.length);
    removing = new double[remover.length];
    SparseMatrix byRows = follower.byRows;
    for (int k : follower.rows) {
      int first = byRows.columnStart(k - follower.n);
      if (byRows.columnStart(k - follower.n + 1) == first + 2) {
        recognise(k, first, first + 1);
        recognise(k, first + 1, first);
      }
    }
    isPresent = isBounded && Arrays.stream(remover).anyMatch(x -> x >= 0);
  }

  private void recognise(int k, int ofItem, int ofBinary) {
    int y = follower.byRows.entryRow(ofItem);
    int x = follower.byRows.entryRow(ofBinary);
    boolean isBinary = follower.isWhole(x) && follower.lower[x] == 0 && follower.upper[x] == 1;
    if (!follower.owns(y) || follower.owns(x) || !isBinary || follower.lower[y] != 0) {
      return;
    }
    double limit = follower.byRows.entryValue(ofItem) > 0 ? follower.upper[k] : follower.lower[k];
    if (limit == 0 || limit == follower.byRows.entryValue(ofBinary)) {
      int t = Arrays.binarySearch(follower.variables, y);
      remover[t] = x;
      removing[t] = limit == 0 ? 0 : 1;
    }
  }

  /** Returns whether the leader can remove anything. */
  public boolean isPresent() {
    return isPresent;
  }

  /** Returns the step of a reply without the items that the leader removes. */
  public ProofStep.Reply affine(double[] reply) {
    double[] values = reply.clone();
    double[] slopes = new double[reply.length];
    int[] sources = follower.variables.clone();
    for (int t = 0; t < reply.length; t++) {
      if (remover[t] >= 0 && reply[t] != 0) {
        sources[t] = remover[t];
        values[t] = removing[t] * reply[t];
        slopes[t] = removing[t] == 1 ? -reply[t] : reply[t];
      }
    }
    return ReplySteps.affine(follower.variables, values, sources, slopes);
  }

  /**
   * Returns the reply whose cut a point breaks most, or null if it breaks none. That is the
   * follower's optimum with every item at hand, and each cost scaled by the share of the item that
   * is left.
   */
  public double @Nullable [] mostViolated(double[] point, Budget budget) {
    double[] costs = tree.costs();
    double[] untouched = point.clone();
    for (int t = 0; t < costs.length; t++) {
      if (remover[t] >= 0) {
        costs[t] *= Math.abs(removing[t] - point[remover[t]]);
        untouched[remover[t]] = 1 - removing[t];
      }
    }
    double[] reply = tree.reply(untouched, costs, budget);
    double cost = reply == null ? 0 : Kernels.dot(costs, reply, 0, costs.length);
    return reply != null
            && follower.costAt(point) > cost + LEAST_VIOLATION * Math.abs(cost) + follower.gap(0)
        ? reply
        : null;
  }
}
