package io.github.bouligand.internal.search.reply;

import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.tree.Critic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Objects to a relaxed point if the follower can do better there. At any point it looks for a short
 * {@linkplain Directions improving direction}. Once the linking variables are whole it finds the
 * optimal reply, which is also a candidate for the incumbent. Of the objections it takes the one
 * with the fewest splits.
 */
final class FollowerCritic implements Critic {
  /** The splits that a direction may take at a point which an ordinary split could cut off. */
  private static final int SPLITS_WHILE_FRACTIONAL = 1;

  /** The share of the follower's gap by which a point may cost more than the optimal reply. */
  private static final double GAP_SHARE = 0.3;

  private final ReplyBook book;
  private final FollowerRows follower;
  private final FollowerTree tree;
  private final Map<ReplyBook.Key, double[]> found = new HashMap<>();

  FollowerCritic(ReplyBook book) {
    this.book = book;
    follower = book.follower;
    tree = new FollowerTree(book.tree);
  }

  @Override
  public Opinion judge(Relaxation relaxation, boolean isUnbounded) {
    if (book.endless != null) {
      return new Opinion(List.of(), book.endless, null);
    }
    NodeView node = new NodeView(follower, relaxation);
    Directions.Search quick =
        book.directions.new Search(node, isUnbounded ? 0 : SPLITS_WHILE_FRACTIONAL);
    quick.trySingles();

    Objection objection = quick.best();

    double[] point = objection == null ? withReply(node, relaxation.engine().budget()) : null;
    if (point != null) {
      double cost = follower.costAt(point);
      boolean isDearer =
          isUnbounded || node.values[follower.cost] > cost + GAP_SHARE * follower.gap(cost);
      if (isDearer && node.upper[follower.cost] > Objection.mostCost(follower, point)) {
        objection = against(node, point, isUnbounded);
      }
    }
    return objection == null
        ? new Opinion(List.of(), null, point)
        : new Opinion(objection.halves, objection.leaf, point);
  }

  private Objection against(NodeView node, double[] point, boolean isUnbounded) {
    Objection byParts = Objection.ofReply(node, point, true);
    Objection byVariables = Objection.ofReply(node, point, false);
    Objection reply = byVariables.halves.size() <= byParts.halves.size() ? byVariables : byParts;
    if (isUnbounded) {
      return reply;
    }
    Directions.Search search = book.directions.new Search(node, reply.halves.size());
    search.trySingles();
    search.tryPairs();
    search.tryStepTo(point);
    return Objects.requireNonNullElse(search.best(), reply);
  }

  /**
   * Returns the node's point with the optimal reply; null if there is none, or the leader is
   * undecided.
   */
  private double @Nullable [] withReply(NodeView node, Budget budget) {
    double[] point = Arrays.copyOf(node.values, follower.n);
    double[] decision = new double[follower.linking.length];
    for (int t = 0; t < decision.length; t++) {
      int j = follower.linking[t];
      decision[t] = follower.isWhole(j) ? Math.rint(point[j]) + 0.0 : follower.lower[j];
      if (Math.abs(point[j] - decision[t]) > Objection.TOLERANCE) {
        return null;
      }
      point[j] = decision[t];
    }
    ReplyBook.Key key = new ReplyBook.Key(decision);
    double[] reply = found.getOrDefault(key, book.known(key));
    if (reply == null) {
      // A plunge's share of the work may be less than one reply takes, which would then never be
      // found.
      Budget own = budget.aside(Long.MAX_VALUE);
      reply = Objects.requireNonNullElse(tree.reply(point, tree.costs(), own), ReplyBook.NO_REPLY);
      budget.charge(own.pivots());
      found.put(key, reply);
      book.note(key, reply);
    }
    return reply.length < follower.variables.length ? null : book.withValues(point, reply);
  }

  /** In interdiction the cuts speak of the leader's variables alone, so those come first. */
  @Override
  public List<Decision> preferred(List<Decision> broken) {
    List<Decision> ofLeader =
        broken.stream()
            .filter(split -> split.isSide() || !follower.owns(split.variable()))
            .toList();
    return ofLeader.isEmpty() || !book.interdiction.isPresent() ? broken : ofLeader;
  }
}
