package io.github.bouligand.internal.search.reply;

import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.linalg.IndexedVector;
import io.github.bouligand.internal.linalg.PackedVectors;
import io.github.bouligand.internal.proof.ReplySteps;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds an <em>improving direction</em>: a whole step of the follower's variables that lowers its
 * cost. At an optimal reply the step must break one of the follower's rows or bounds, so a region
 * in which it never does is empty. The fewer splits it takes to reach such a region, the better the
 * direction.
 *
 * <p>That region is the bilevel-free set of Fischetti, Ljubić, Monaci and Sinnl, "A new
 * general-purpose algorithm for mixed-integer bilevel linear programs" (2017). They derive an
 * intersection cut from it; the tree here takes the whole disjunction, which is at least as strong.
 * Immutable.
 */
final class Directions {
  /** The pairs of variables that are tried at one point. */
  private static final int MOST_PAIRS = 2000;

  private final FollowerRows follower;
  private final boolean isUsed;

  /** The integer variables of the follower. */
  private final int[] integers;

  /** Each variable's entries in the follower's rows, by their positions. */
  private final PackedVectors columns = new PackedVectors();

  Directions(FollowerRows follower, boolean isUsed) {
    this.follower = follower;
    this.isUsed = isUsed;
    integers = Arrays.stream(follower.variables).filter(follower::isWhole).toArray();
    SparseMatrix matrix = follower.problem.matrix();
    for (int j = 0; j < follower.n; j++) {
      columns.add(j, 1);
      for (int e = matrix.columnStart(j); e < matrix.columnStart(j + 1); e++) {
        if (follower.owns(j) && follower.owns(follower.n + matrix.entryRow(e))) {
          columns.add(follower.n + matrix.entryRow(e), matrix.entryValue(e));
        }
      }
      columns.close();
    }
  }

  /** One search among the directions at a node. */
  final class Search {
    private final NodeView node;
    private final IndexedVector change;
    private int mostSplits;
    private int[] bestVariables = {};
    private double[] bestStep = {};

    /** Prepares to find a direction that takes at most so many splits. */
    Search(NodeView node, int mostSplits) {
      this.node = node;
      this.mostSplits = isUsed ? mostSplits : -1;
      change = new IndexedVector(node.values.length);
    }

    /** Tries each step of one unit in one variable. */
    void trySingles() {
      for (int j : integers) {
        if (follower.costs[j] != 0) {
          consider(new int[] {j}, new double[] {-Math.signum(follower.costs[j])});
        }
      }
    }

    /** Tries to exchange a unit of one variable for a unit of another. */
    void tryPairs() {
      int tried = 0;
      for (int j : integers) {
        boolean mayFall = node.values[j] - 1 >= follower.lower[j] - Objection.TOLERANCE;
        for (int t = 0; mayFall && t < integers.length && tried < MOST_PAIRS; t++) {
          if (follower.costs[integers[t]] < follower.costs[j]) {
            tried++;
            consider(new int[] {j, integers[t]}, new double[] {-1, 1});
          }
        }
      }
    }

    /** Tries the step from the node's point to a cheaper one, if that is whole. */
    void tryStepTo(double[] point) {
      int[] moved =
          Arrays.stream(follower.variables)
              .filter(j -> Math.abs(point[j] - node.values[j]) > Objection.TOLERANCE)
              .toArray();
      double[] step =
          Arrays.stream(moved).mapToDouble(j -> Math.rint(point[j] - node.values[j])).toArray();
      double gain = 0;
      for (int t = 0; t < moved.length; t++) {
        gain -= follower.costs[moved[t]] * step[t];
      }
      if (gain > follower.gap(follower.costAt(point))
          && Arrays.stream(moved).allMatch(follower::isWhole)) {
        consider(moved, step);
      }
    }

    private void consider(int[] variables, double[] step) {
      int splits = mostSplits < 0 ? Integer.MAX_VALUE : splits(variables, step, null);
      if (splits <= mostSplits) {
        mostSplits = splits - 1;
        bestVariables = variables;
        bestStep = step;
      }
    }

    /**
     * Counts the splits of a step, and makes them in an objection. There is none if the step is not
     * open.
     */
    private int splits(int[] variables, double[] step, @Nullable Objection objection) {
      change.clear();
      for (int t = 0; t < variables.length; t++) {
        int j = variables[t];
        for (int e = columns.start(j); e < columns.start(j + 1); e++) {
          change.add(columns.index(e), step[t] * columns.value(e));
        }
      }
      int splits = 0;
      for (int t = 0; t < change.count; t++) {
        int k = change.index[t];
        int sign = change.value[k] > 0 ? 1 : -1;
        double room =
            (sign > 0 ? follower.upper[k] : -follower.lower[k]) - Math.abs(change.value[k]);
        if (change.value[k] == Double.MIN_NORMAL || node.reach(k, sign) <= room) {
          continue;
        }
        if (!follower.isWhole(k)
            || sign * node.values[k] > Math.floor(room) + Objection.TOLERANCE
            || (objection == null && ++splits > mostSplits)) {
          return Integer.MAX_VALUE;
        }
        if (objection != null) {
          objection.limit(k, sign, Math.floor(room));
        }
      }
      return splits;
    }

    /** Returns the objection of the best direction so far, or null. */
    @Nullable Objection best() {
      if (bestStep.length == 0) {
        return null;
      }
      Objection objection = new Objection(node, ReplySteps.direction(bestVariables, bestStep));
      splits(bestVariables, bestStep, objection);
      return objection;
    }
  }
}
