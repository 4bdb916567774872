package io.github.bouligand.internal.search.reply;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Alternative;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.proof.ReplySteps;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.model.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The splits that narrow a node until an alternative is feasible for the follower throughout. Each
 * keeps the node's relaxed point in the half that is taken, so the other half cuts that point off.
 */
final class Objection {
  /** The absolute distance within which a value is on a limit. */
  static final double TOLERANCE = 1e-7;

  /**
   * The share of the follower's gap that the cost may keep above a reply's, to outweigh rounding.
   */
  private static final double GAP_SHARE = 0.01;

  /** The most that it needs: a share of the cost's terms, and one of the gap at a cost of zero. */
  private static final double TERMS_SHARE = 1e-9;

  private static final double ZERO_SHARE = 1e-5;

  final List<Decision> halves = new ArrayList<>();
  final ProofStep.Reply leaf;

  private final FollowerRows follower;

  /** The limits after those halves. */
  private final double[] lower;

  private final double[] upper;

  Objection(NodeView node, ProofStep.Reply leaf) {

    this.leaf = leaf;
    follower = node.follower;
    lower = node.lower.clone();
    upper = node.upper.clone();
  }

  /**
   * Returns the greatest cost that the reply in a point leaves the follower. The leader can gain by
   * the margin, so it is kept as small as rounding allows.
   */
  static double mostCost(FollowerRows follower, double[] point) {
    double cost = follower.costAt(point);
    double terms =
        Arrays.stream(follower.variables)
            .mapToDouble(j -> Math.abs(follower.costs[j] * point[j]))
            .sum();
    double margin =
        Math.min(
            GAP_SHARE * follower.gap(cost), TERMS_SHARE * terms + ZERO_SHARE * follower.gap(0));
    return follower.isWhole(follower.cost) ? cost : cost + margin;
  }

  /**
   * Returns the objection of an optimal reply to the node's linking variables.
   *
   * @param point the relaxed point with that reply, and with whole linking variables
   * @param byParts whether to split the leader's parts of rows, where those exist, and not their
   *     variables
   */
  static Objection ofReply(NodeView node, double[] point, boolean byParts) {
    FollowerRows follower = node.follower;
    double[] reply = Arrays.stream(follower.variables).mapToDouble(j -> point[j]).toArray();
    Objection objection = new Objection(node, ReplySteps.stored(follower.variables, reply));
    for (int k : follower.rows) {
      objection.makeRoom(k, 1, point, byParts);
      objection.makeRoom(k, -1, point, byParts);
    }
    double most = mostCost(follower, point);
    objection.halves.add(
        Decision.ofInterval(
            follower.cost, most, follower.isWhole(follower.cost) ? most + 1 : most, true));
    return objection;
  }

  /**
   * Limits the leader's part of a row, times a sign, to what the reply leaves of the row's limit.
   */
  private void makeRoom(int k, int sign, double[] point, boolean byParts) {
    double room = sign > 0 ? follower.upper[k] : -follower.lower[k];
    if (room == Double.POSITIVE_INFINITY) {
      return;
    }
    SparseMatrix byRows = follower.byRows;
    double terms = Math.abs(room);
    double most = 0;
    for (int e = byRows.columnStart(k - follower.n);
        e < byRows.columnStart(k - follower.n + 1);
        e++) {
      int j = byRows.entryRow(e);
      double rate = sign * byRows.entryValue(e);
      if (follower.owns(j)) {
        room -= rate * point[j];
        terms += Math.abs(rate * point[j]);
      } else {
        most += rate * (rate > 0 ? upper[j] : lower[j]);
      }
    }
    room += Alternative.ROUNDING / 2 * terms;
    int part = follower.leaderPart(k);
    if (most <= room || (part >= 0 && reach(part, sign) <= room)) {
      return;
    }
    if (byParts && part >= 0 && follower.isWhole(part)) {
      limit(part, sign, Math.floor(room));
    } else {
      narrowVariables(k, sign, point, most - room);
    }
  }

  /** Moves the limits of a row's linking variables towards the point, the most effective first. */
  private void narrowVariables(int k, int sign, double[] point, double excess) {
    SparseMatrix byRows = follower.byRows;
    for (double left = excess; left > 0; ) {
      int best = -1;
      double bestGain = 0;
      for (int e = byRows.columnStart(k - follower.n);
          e < byRows.columnStart(k - follower.n + 1);
          e++) {
        int j = byRows.entryRow(e);
        double rate = sign * byRows.entryValue(e);
        double gain = follower.owns(j) ? 0 : rate * ((rate > 0 ? upper[j] : lower[j]) - point[j]);
        best = gain > bestGain ? e : best;
        bestGain = Math.max(bestGain, gain);
      }
      if (best < 0) {
        return;
      }
      int j = byRows.entryRow(best);
      double rate = sign * byRows.entryValue(best);
      int side = rate > 0 ? 1 : -1;
      double before = reach(j, side);
      double after = Math.max(side * point[j], Math.floor(before - left / Math.abs(rate)));
      limit(j, side, Math.min(before - 1, after));
      left -= Math.abs(rate) * (before - reach(j, side));
    }
  }

  private double reach(int position, int sign) {
    return sign > 0 ? upper[position] : -lower[position];
  }

  /** Takes the half in which a whole variable or row, times a sign, is at most a whole number. */
  void limit(int position, int sign, double most) {
    if (sign > 0) {
      upper[position] = most;
      halves.add(Decision.ofInterval(position, most, most + 1, false));
    } else {
      lower[position] = 0 - most;
      halves.add(Decision.ofInterval(position, -most - 1, 0 - most, true));
    }
  }
}
