package io.github.bouligand.internal.search.reply;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Heap;
import io.github.bouligand.internal.proof.ReplySteps;
import io.github.bouligand.internal.search.tree.Critic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * The optimal replies that a search has found, by the values of the linking variables. The plunges
 * of a round read only what earlier rounds have left, so the search is the same on any number of
 * threads.
 */
public final class ReplyBook {
  /** The numbers that the replies may take together, after which no more are kept. */
  private static final long MOST_NUMBERS = Heap.fit(4_000_000);

  /** Stands for the reply of a follower that has none. */
  static final double[] NO_REPLY = {};

  final FollowerRows follower;
  final FollowerTree tree;
  final Directions directions;
  public final Interdiction interdiction;

  /** A direction in which the follower's cost falls for ever, so that it never has an optimum. */
  final ProofStep.@Nullable Reply endless;

  private final Map<Key, double[]> known = new HashMap<>();
  private final Map<Key, double[]> fresh = new ConcurrentSkipListMap<>();
  private final List<double[]> replies = new ArrayList<>();

  /** The values of the linking variables. */
  @SuppressWarnings("ArrayRecordComponent") // compared by content
  record Key(double[] values) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      return Arrays.compare(values, other.values);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
      // Whole numbers differ in their leading bits alone, which the usual hash of doubles mixes
      // poorly.
      return Arrays.stream(values)
          .mapToInt(value -> (int) value)
          .reduce(0, (hash, value) -> 1_000_003 * hash + value);
    }
  }

  public ReplyBook(FollowerRows follower, boolean usesDirections, Budget budget) {
    this.follower = follower;
    tree = new FollowerTree(follower, budget);
    directions = new Directions(follower, usesDirections);
    double[] step = tree.endlessDirection(budget);
    endless = step == null ? null : ReplySteps.direction(follower.variables, step);
    interdiction = new Interdiction(follower, tree, endless == null);
  }

  /** Returns a critic for one plunge. */
  public Critic critic() {
    return new FollowerCritic(this);
  }

  double @Nullable [] known(Key key) {
    return known.get(key);
  }

  void note(Key key, double[] reply) {
    fresh.put(key, reply);
  }

  /** Takes in what the last round has found. No plunge may be running. */
  public void closeRound() {
    fresh.forEach(
        (key, reply) -> {
          if ((long) known.size() * follower.n < MOST_NUMBERS
              && known.put(key, reply) == null
              && reply.length > 0) {
            replies.add(reply);
          }
        });
    fresh.clear();
  }

  /** Returns the replies so far, in the order in which they were taken in. */
  public List<double[]> replies() {
    return Collections.unmodifiableList(replies);
  }

  /**
   * Returns a point with the follower's optimal reply to the rest of it, or null if there is none.
   */
  public double @Nullable [] withReply(double[] point, Budget budget) {
    double[] reply = endless == null ? tree.reply(point, tree.costs(), budget) : null;
    return reply == null ? null : withValues(point, reply);
  }

  double[] withValues(double[] point, double[] reply) {
    double[] answered = point.clone();
    for (int t = 0; t < reply.length; t++) {
      answered[follower.variables[t]] = reply[t];
    }
    return answered;
  }
}
