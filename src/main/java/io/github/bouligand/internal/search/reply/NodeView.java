package io.github.bouligand.internal.search.reply;

import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.model.SparseMatrix;

/** The relaxed point and the limits of a node, by the positions of a bilevel problem. */
final class NodeView {
  final FollowerRows follower;
  final double[] values;
  final double[] lower;
  final double[] upper;

  /** For each row, its least and its greatest value by all limits; NaN until it is asked for. */
  private final double[] reach;

  NodeView(FollowerRows follower, Relaxation relaxation) {
    this.follower = follower;
    int size = follower.lower.length;
    values = new double[size];
    lower = new double[size];
    upper = new double[size];
    reach = Kernels.filled(2 * size, Double.NaN);
    Engine engine = relaxation.engine();
    for (int k = 0; k < size; k++) {
      values[k] = engine.value(k);
      lower[k] = engine.lower(k);
      upper[k] = engine.upper(k);
    }
  }

  /** Returns the greatest value that a variable or row, times a sign, can have in the node. */
  double reach(int k, int sign) {
    int at = 2 * k + (sign > 0 ? 1 : 0);
    if (Double.isNaN(reach[at])) {
      double most = k < follower.n ? Double.POSITIVE_INFINITY : 0;
      SparseMatrix byRows = follower.byRows;
      for (int e = k < follower.n ? 0 : byRows.columnStart(k - follower.n);
          k >= follower.n && e < byRows.columnStart(k - follower.n + 1);
          e++) {
        double rate = sign * byRows.entryValue(e);
        most += rate * (rate > 0 ? upper : lower)[byRows.entryRow(e)];
      }
      reach[at] = Math.min(most, sign > 0 ? upper[k] : -lower[k]);
    }
    return reach[at];
  }
}
