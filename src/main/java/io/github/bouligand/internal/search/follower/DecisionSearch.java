package io.github.bouligand.internal.search.follower;

import io.github.bouligand.internal.certify.Partition;
import io.github.bouligand.internal.certify.Piece;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.normal.Followers;
import io.github.bouligand.internal.search.normal.NormalForm;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds points of a bilevel problem through the leader's decisions. Each independent {@link Piece}
 * has a {@link LeaderSearch} of its own, and their best points are joined.
 *
 * <p>The parts share no constraint and no term, so the objective is a sum {@code f_1 + ... + f_k}
 * over a product of feasible sets. Any choice of one feasible point for each part is then feasible,
 * and the parts' gains add up.
 */
public final class DecisionSearch {
  /** The pivots of one part before the next has its turn. */
  private static final int TURN = 200;

  private final Followers followers;
  private final Incumbent incumbent;
  private final SeededRandom random;
  private final List<Piece> parts;
  private final List<LeaderSearch> searches = new ArrayList<>();
  private double @Nullable [] shared;
  private int next;

  private DecisionSearch(Followers followers, Incumbent incumbent, SeededRandom random) {
    this.followers = followers;
    this.incumbent = incumbent;
    this.random = random;
    parts = split(followers);
  }

  /** Returns one part for each component with a decision to make, and one for all the rest. */
  static List<Piece> split(Followers followers) {
    Problem whole = followers.form().problem();
    int n = whole.variables().size();
    List<int[]> groups = new ArrayList<>();
    IntStream.Builder rest = IntStream.builder();
    for (int[] component : Partition.components(whole)) {
      if (Arrays.stream(component).anyMatch(k -> k < n && followers.isLinking(k))) {
        groups.add(component);
      } else {
        Arrays.stream(component).forEach(rest);
      }
    }
    if (groups.size() < 2) {
      int[] all = Kernels.identity(n);
      return List.of(
          new Piece(
              whole,
              all,
              Kernels.identity(whole.rows().size()),
              Kernels.identity(whole.pairs().size()),
              all));
    }
    groups.add(rest.build().sorted().toArray());
    Partition partition = new Partition(whole);
    return groups.stream()
        .filter(group -> group.length > 0)
        .map(group -> Objects.requireNonNull(partition.cut(group)))
        .toList();
  }

  /** Returns the search, or null if the problem has no leader whose decisions settle most pairs. */
  public static @Nullable DecisionSearch of(
      Followers followers, Incumbent incumbent, SeededRandom random) {
    return settlesMostPairs(followers) && decidesFreely(followers)
        ? new DecisionSearch(followers, incumbent, random)
        : null;
  }

  static boolean settlesMostPairs(Followers followers) {
    // The leader's binary variable settles both pairs of a switch.
    int pairs = 2 * followers.switches().size();
    for (int[] block : followers.blocks()) {
      for (int k : block) {
        pairs += followers.form().conditions().get(k).pairs().size();
      }
    }
    return pairs > 0 && 2 * pairs >= followers.form().sides().pairs();
  }

  /**
   * In a control problem the states look like a leader's variables, but equations tie most of them
   * to the followers' own, so that nearly every decision is infeasible.
   */
  private static boolean decidesFreely(Followers followers) {
    NormalForm form = followers.form();
    Problem problem = form.problem();
    SparseMatrix matrix = problem.matrix();
    boolean[] ties = new boolean[matrix.rows()];
    for (int j = 0; j < matrix.columns(); j++) {
      for (int at = matrix.columnStart(j); at < matrix.columnStart(j + 1); at++) {
        ties[matrix.entryRow(at)] |= followers.owns(j);
      }
    }
    for (int k = 0; k < form.conditions().size(); k++) {
      int i = form.conditions().get(k).function().source() - matrix.columns();
      if (i >= 0 && followers.includes(k)) {
        ties[i] = false;
      }
    }
    int surplus = 0;
    for (int j = 0; j < matrix.columns(); j++) {
      boolean tied = false;
      for (int at = matrix.columnStart(j); at < matrix.columnStart(j + 1); at++) {
        int i = matrix.entryRow(at);
        tied |= ties[i] && problem.rowBounds().lower(i) == problem.rowBounds().upper(i);
      }
      if (followers.isLinking(j)) {
        surplus += tied ? -1 : 1;
      }
    }
    return surplus >= 0;
  }

  /** Offers the incumbent a first point, from the decision in a guess if there is one. */
  public void begin(double @Nullable [] guess, Budget budget) {
    incumbent.enter("replies");
    double[] whole = guess == null ? new double[incumbent.problem().variables().size()] : guess;
    try {
      while (searches.size() < parts.size()) {
        Piece part = parts.get(searches.size());
        LeaderSearch search = open(part, budget);
        searches.add(search);
        search.begin(part.gather(whole), budget);
      }
    } finally {
      join();
    }
  }

  private LeaderSearch open(Piece part, Budget budget) {
    Incumbent own = new Incumbent(part.problem(), 0, unused -> {});
    Followers found =
        parts.size() == 1 ? followers : new Followers(NormalForm.of(part.problem(), own.sides()));
    return new LeaderSearch(found, own, random.stream(searches.size()), budget);
  }

  /** Returns whether a turn could find anything. */
  public boolean isOpen() {
    boolean open = incumbent.point() != shared || searches.size() < parts.size();
    for (LeaderSearch search : searches) {
      open |= search.isOpen();
    }
    return open;
  }

  /** Searches for about so many pivots, from the incumbent wherever that is better. */
  public void run(long pivots, Budget budget) {
    long until = budget.pivots() + pivots;
    double[] best = incumbent.point();
    boolean isNew = best != shared;
    begin(best, budget);
    for (int p = 0; isNew && best != null && p < parts.size(); p++) {
      searches.get(p).adopt(parts.get(p).gather(best));
    }
    try {
      for (int closed = 0; closed < parts.size() && budget.pivots() < until; next++) {
        LeaderSearch search = searches.get(next % parts.size());
        closed = search.isOpen() ? 0 : closed + 1;
        long end = budget.pivots() + TURN;
        while (search.isOpen() && budget.pivots() < end) {
          search.step(budget);
        }
      }
    } finally {
      join();
      shared = incumbent.point();
    }
  }

  /** Offers the best points of the parts as one, with the incumbent's for a part that has none. */
  private void join() {
    double[] best = incumbent.point();
    double[] joined = best == null ? incumbent.problem().variableBounds().lower() : best.clone();
    for (int p = 0; p < parts.size(); p++) {
      double[] point = p < searches.size() ? searches.get(p).incumbent.point() : null;
      if (point != null) {
        parts.get(p).scatter(point, joined);
      } else if (best == null) {
        return;
      }
    }
    if (best == null || incumbent.minimised(joined) < incumbent.value() - incumbent.allowedGap()) {
      incumbent.offer(joined);
    }
  }
}
