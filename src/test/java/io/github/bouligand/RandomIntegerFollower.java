package io.github.bouligand;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.BilevelResult;
import io.github.bouligand.bilevel.Follower;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Status;
import io.github.bouligand.testing.BruteForce;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * A small seeded bilevel model with an integer follower, and its answer by enumeration of both
 * levels.
 */
public final class RandomIntegerFollower {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * The enumeration's optimal cost is a rounded fraction, which the leader may exceed by this much.
   */
  private static final double ROUNDING = 1e-11;

  /** What a model has besides integer variables and rows with small whole coefficients. */
  public enum Kind {
    /** Costs from -1 to 1, so that the follower is often indifferent. */
    TIES,
    /** Rows of the leader that hold the follower's variables. */
    COUPLED,
    /** Continuous variables at both levels, and coefficients in quarters. */
    MIXED,
    /** Coefficients in tenths, whose sums meet a limit only up to rounding. */
    DECIMAL,
    /** Equations, which leave the follower without a reply to many decisions. */
    EQUATIONS,
    /** A variable without an upper bound at each level. */
    UNBOUNDED,
    /** Items that the leader can remove, some of them divisible. */
    INTERDICTION
  }

  public final BilevelModel model = new BilevelModel();
  private final ProblemBuilder leader = model.leader();
  private final Follower follower = model.addFollower("follower");
  private final List<Variable> linking = new ArrayList<>();
  private final List<Variable> own = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private final Random random;
  private final Kind kind;

  /** The follower's objective, as it is minimised. */
  private final LinearExpression cost;

  public RandomIntegerFollower(Kind kind, long seed) {
    this.kind = kind;
    random = new Random(new SplittableRandom(seed).nextLong());
    cost = kind == Kind.INTERDICTION ? interdiction() : general();
    if (random.nextBoolean()) {
      follower.minimize(cost);
    } else {
      follower.maximize(cost.times(-1).plus(3, linking.get(0)));
    }
  }

  private LinearExpression general() {
    for (int j = 0; j < 2; j++) {
      linking.add(leader.setInteger(leader.addVariable("x" + j, -random.nextInt(2), 2)));
      own.add(follower.addInteger("y" + j, -random.nextInt(2), 3));
    }
    List<Variable> all = new ArrayList<>(linking);
    if (kind == Kind.MIXED || kind == Kind.UNBOUNDED) {
      own.add(follower.addVariable("z", 0, kind == Kind.MIXED ? 2.5 : INFINITY));
    }
    all.addAll(own);
    for (int i = 0; i < (kind == Kind.UNBOUNDED ? 2 : 3); i++) {
      double limit = random.nextInt(8) - 1;
      double lower =
          kind == Kind.EQUATIONS && i == 0 ? limit : random.nextInt(4) == 0 ? limit - 6 : -INFINITY;
      rows.add(follower.addRow("row" + i, lower, draw(all, 3), limit));
    }
    if (kind == Kind.MIXED || kind == Kind.UNBOUNDED) {
      all.add(leader.addVariable("w", 0, kind == Kind.MIXED ? 4 : INFINITY));
    }
    if (kind != Kind.TIES && (kind == Kind.COUPLED || random.nextBoolean())) {
      leader.addAtMost("coupling", draw(all, 3), random.nextInt(5));
    }
    if (random.nextBoolean()) {
      leader.minimize(draw(all, 5));
    } else {
      leader.maximize(draw(all, 5));
    }
    return draw(own, kind == Kind.TIES ? 1 : 4);
  }

  private LinearExpression interdiction() {
    for (int j = 0; j < 4; j++) {
      Variable binary = leader.addBinary("x" + j);
      int most = 1 + random.nextInt(2);
      Variable item =
          j > 0 && random.nextInt(4) == 0
              ? follower.addVariable("y" + j, 0, most)
              : follower.addInteger("y" + j, 0, most);
      boolean removesAtOne = random.nextInt(4) > 0;
      rows.add(
          follower.addAtMost(
              "link" + j, item.plus(removesAtOne ? most : -most, binary), removesAtOne ? most : 0));
      linking.add(binary);
      own.add(item);
    }
    rows.add(follower.addAtMost("capacity", positive(own), 6 + random.nextInt(10)));
    if (random.nextInt(3) == 0) {
      // A reply without its removed items may break this row, so its cut would be false.
      rows.add(follower.addAtMost("rule", draw(own, 2), random.nextInt(3) - 1));
    }
    leader.addAtMost("budget", positive(linking), 4 + random.nextInt(8));
    LinearExpression profit = positive(own);
    leader.minimize(random.nextBoolean() ? profit : profit.plus(1, draw(linking, 4)));
    return profit.times(-1);
  }

  private LinearExpression draw(List<Variable> variables, int most) {
    int parts =
        switch (kind) {
          case MIXED -> 4;
          case DECIMAL -> 10;
          default -> 1;
        };
    return LinearExpression.sum(
        variables,
        variable ->
            variable.times((double) (random.nextInt(2 * most * parts + 1) - most * parts) / parts));
  }

  private LinearExpression positive(List<Variable> variables) {
    return LinearExpression.sum(variables, variable -> variable.times(1 + random.nextInt(9)));
  }

  /**
   * Returns the least value of the leader's minimised objective, which is infinite if there is
   * none.
   */
  public double enumerate() {
    return enumerate(leader.build(), 0);
  }

  private double enumerate(Problem problem, int fixed) {
    if (fixed == linking.size()) {
      double least = leastCost(problem);
      if (Double.isInfinite(least)) {
        return INFINITY;
      }
      ProblemBuilder optimistic = problem.toBuilder();
      optimistic.addAtMost("optimal", cost, least + ROUNDING);
      return least(optimistic.build());
    }
    Variable next = linking.get(fixed);
    double best = INFINITY;
    for (double value = problem.variableBounds().lower(next.index());
        value <= problem.variableBounds().upper(next.index());
        value++) {
      best =
          Math.min(
              best,
              enumerate(problem.toBuilder().setBounds(next, value, value).build(), fixed + 1));
    }
    return best;
  }

  /** Returns by how much the follower could lower its cost at a point. */
  public double regret(BilevelResult result) {
    ProblemBuilder fixed = leader.build().toBuilder();
    linking.forEach(
        variable -> fixed.setBounds(variable, result.value(variable), result.value(variable)));
    return result.result().value(cost) - leastCost(fixed.build());
  }

  private double leastCost(Problem decided) {
    ProblemBuilder alone = decided.toBuilder().minimize(cost);
    decided.rows().stream()
        .filter(row -> !rows.contains(row))
        .forEach(row -> alone.setBounds(row, -INFINITY, INFINITY));
    return least(alone.build());
  }

  private static double least(Problem problem) {
    BruteForce.Answer answer = BruteForce.solve(problem);
    if (answer.status() == Status.OPTIMAL) {
      return problem.objective().sense().sign() * answer.objective();
    }
    return answer.status() == Status.UNBOUNDED ? -INFINITY : INFINITY;
  }
}
