package io.github.bouligand.benchmarks;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.Follower;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/** Generated bilevel models whose follower has integer variables, named as {@code removal-30}. */
enum IntegerFollower {
  /**
   * The leader removes some of so many items, and the follower packs a knapsack (DeNegre, 2011).
   */
  REMOVAL,
  /**
   * The leader removes edges between so many workers and as many jobs, and the follower matches
   * them.
   */
  MATCHING,
  /**
   * Twenty dense rows of the follower over so many general integers, half of them its own (DeNegre,
   * 2011).
   */
  DENSE,
  /** So many variables at each level, and half of the follower's continuous (Xu and Wang, 2014). */
  MIXED;

  private static final int DENSE_ROWS = 20;
  private static final int MOST_UNITS = 1500;

  static Optional<Problem> named(String name) {
    return Arrays.stream(values())
        .filter(
            kind -> name.matches(kind.name().toLowerCase(Locale.ROOT) + "-([2-9]|[1-9][0-9]{1,3})"))
        .findFirst()
        .map(kind -> kind.generate(name, Integer.parseInt(name.substring(name.indexOf('-') + 1))));
  }

  private Problem generate(String name, int size) {
    BilevelModel model = new BilevelModel();
    ProblemBuilder leader = model.leader().name(name);
    Follower follower = model.addFollower("follower");
    Random random = new Random(size);
    switch (this) {
      case REMOVAL -> {
        List<Variable> packed = interdict(leader, follower, size, 1000, random);
        follower.addAtMost("capacity", draw(packed, 1, 1000, random), 250 * size);
      }
      case MATCHING -> {
        List<Variable> edges = interdict(leader, follower, size * size, 20, random);
        for (int i = 0; i < size; i++) {
          int node = i;
          follower.addAtMost(
              "worker" + i,
              LinearExpression.sum(edges.subList(i * size, (i + 1) * size), edge -> edge.times(1)),
              1);
          follower.addAtMost(
              "job" + i,
              LinearExpression.sum(
                  Stream.iterate(0, k -> k + 1).limit(size).toList(),
                  k -> edges.get(k * size + node).times(1)),
              1);
        }
      }
      case DENSE -> dense(leader, follower, size, random);
      case MIXED -> mixed(leader, follower, size, random);
    }
    return model.toBilevelProblem();
  }

  /**
   * Adds items that the follower wants and the leader can remove within a budget, and returns them.
   */
  private static List<Variable> interdict(
      ProblemBuilder leader, Follower follower, int items, int most, Random random) {
    List<Variable> removed = new ArrayList<>();
    List<Variable> taken = new ArrayList<>();
    for (int j = 0; j < items; j++) {
      removed.add(leader.addBinary("x" + j));
      taken.add(follower.addInteger("y" + j, 0, 1));
      follower.addAtMost("link" + j, removed.get(j).plus(taken.get(j)), 1);
    }
    leader.addAtMost("budget", draw(removed, 1, most, random), items * most / 8);
    LinearExpression profit = draw(taken, 1, most, random);
    follower.maximize(profit);
    leader.minimize(profit);
    return taken;
  }

  private static void dense(ProblemBuilder leader, Follower follower, int size, Random random) {
    List<Variable> all = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      all.add(
          j < size / 2
              ? leader.setInteger(leader.addVariable("x" + j, 0, MOST_UNITS))
              : follower.addInteger("y" + j, 0, MOST_UNITS));
    }
    for (int i = 0; i < DENSE_ROWS; i++) {
      List<Variable> some = all.stream().filter(unused -> random.nextInt(5) > 0).toList();
      follower.addAtMost("row" + i, draw(some, 1, 50, random), 100 + random.nextInt(900));
    }
    follower.minimize(draw(all.subList(size / 2, size), -50, 50, random));
    leader.minimize(draw(all, -50, 50, random));
  }

  private static void mixed(ProblemBuilder leader, Follower follower, int size, Random random) {
    List<Variable> all = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      all.add(leader.setInteger(leader.addVariable("x" + j, 0, 10)));
    }
    for (int j = 0; j < size; j++) {
      all.add(
          random.nextBoolean()
              ? follower.addInteger("y" + j, 0, MOST_UNITS)
              : follower.addVariable("y" + j));
    }
    for (int i = 0; i < 0.4 * size; i++) {
      leader.addAtMost("upper" + i, draw(all, 0, 10, random), 30 + random.nextInt(101));
      follower.addAtMost("lower" + i, draw(all, 0, 10, random), 10 + random.nextInt(101));
    }
    follower.minimize(draw(all.subList(size, 2 * size), -50, 50, random));
    leader.minimize(draw(all, -50, 50, random));
  }

  /** Returns a sum with whole coefficients between two limits. */
  private static LinearExpression draw(
      List<Variable> variables, int least, int most, Random random) {
    return LinearExpression.sum(
        variables, variable -> variable.times(least + random.nextInt(most - least + 1)));
  }
}
