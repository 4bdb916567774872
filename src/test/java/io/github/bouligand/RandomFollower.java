package io.github.bouligand;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.Follower;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * A leader with two variables and a random LP or QP follower, whose KKT system can be written in
 * the ways that users and their tools do. The follower has an optimum for every decision. All data
 * are small whole numbers, and all scalings powers of two, so that enumeration stays exact.
 */
public final class RandomFollower {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final int LEADERS = 2;

  /** How an inequality with its multiplier is written. */
  public enum Style {
    /** The pair is on the row. */
    ROW,
    /** An equation defines a slack, as in an MPS file. */
    SLACK,
    /** An equation defines a free variable, and the pair is on a row that holds it alone. */
    PYOMO,
    /** That row has a slack of its own, as after a conversion of such a model to MPS. */
    CONVERTED
  }

  private final SeededRandom random;
  private final int n;

  /** The rows, and then the follower's bounds, over its own variables and then the leader's. */
  private final List<double[]> rows = new ArrayList<>();

  private final List<double[]> limits = new ArrayList<>();
  private final double[] costs;
  private final double[] curvatures;
  private final double[] prices;
  private final double[] leaderCosts;

  public RandomFollower(long seed, int variables, int constraints, boolean quadratic) {
    random = new SeededRandom(seed);
    n = variables;
    costs = new double[n];
    curvatures = new double[n];
    prices = new double[n];
    leaderCosts = new double[n + LEADERS];
    Arrays.setAll(leaderCosts, j -> between(-4, 4));
    for (int i = 0; i < constraints; i++) {
      double[] row = new double[n + LEADERS];
      Arrays.setAll(row, j -> j < n && random.nextInt(3) > 0 ? nonzero() : 0);
      // Each row has a variable in common with the last, and the first row holds them all.
      for (int j = 0; j < n; j++) {
        row[j] = row[j] == 0 && (i == 0 || j == i % n) ? nonzero() : row[j];
      }
      int kind = i == 0 ? 1 : random.nextInt(4);
      row[n] = kind == 0 ? 0 : i == 0 ? 1 : random.nextInt(2);
      rows.add(row);
      // The origin is feasible while the first of the leader's variables is in [0, 2].
      limits.add(
          new double[] {kind == 1 ? -INF : 0, kind == 0 ? 0 : kind == 2 ? INF : between(2, 5)});
    }
    for (int j = 0; j < n; j++) {
      curvatures[j] = quadratic && (j == 0 || random.nextBoolean()) ? between(1, 3) : 0;
      prices[j] = j == 0 || random.nextBoolean() ? 1 : 0;
      int kind = random.nextInt(3);
      costs[j] = kind == 0 && curvatures[j] == 0 ? between(0, 3) : between(-4, 4);
      leaderCosts[j] = kind == 0 && curvatures[j] == 0 ? Math.abs(leaderCosts[j]) : leaderCosts[j];
      boolean free = curvatures[j] > 0 && kind == 0;
      double[] unit = new double[n + LEADERS];
      unit[j] = 1;
      rows.add(unit);
      limits.add(new double[] {free ? -INF : kind == 2 ? -1 : 0, kind == 0 ? INF : between(1, 4)});
    }
  }

  private int between(int least, int greatest) {
    return least + random.nextInt(greatest - least + 1);
  }

  private double nonzero() {
    return between(1, 5) * (random.nextBoolean() ? 1 : -1);
  }

  private static LinearExpression sum(double[] coefficients, List<LinearExpression> terms) {
    LinearExpression sum = LinearExpression.ZERO;
    for (int j = 0; j < coefficients.length; j++) {
      sum = sum.plus(coefficients[j], terms.get(j));
    }
    return sum;
  }

  /** Returns the model, in which the leader's variables are called x0 and x1. */
  public BilevelModel model() {
    BilevelModel model = new BilevelModel();
    Follower follower = model.addFollower("follower");
    int constraints = rows.size() - n;
    List<Variable> all = new ArrayList<>();
    for (double[] bounds : limits.subList(constraints, rows.size())) {
      all.add(follower.addVariable("y" + all.size(), bounds[0], bounds[1]));
    }
    all.add(model.leader().addVariable("x0", 0, 2));
    all.add(model.leader().addVariable("x1", 0, 3));
    List<LinearExpression> terms = all.stream().map(v -> v.times(1)).toList();
    for (int i = 0; i < constraints; i++) {
      follower.addRow("r" + i, limits.get(i)[0], sum(rows.get(i), terms), limits.get(i)[1]);
    }
    for (int j = 0; j < n; j++) {
      follower.addQuadraticTerm(curvatures[j] / 2, all.get(j), all.get(j));
      follower.addQuadraticTerm(prices[j], all.get(j), all.get(n + 1));
    }
    follower.minimize(sum(costs, terms));
    model.leader().minimize(sum(leaderCosts, terms));
    return model;
  }

  /**
   * Returns the same problem with a multiplier for each limit, its variables and rows shuffled and
   * scaled, and nothing declared. The leader's variables keep their names and units.
   */
  public Problem written(Style style) {
    Draft draft = new Draft(style);
    List<LinearExpression> terms = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      terms.add(draft.variable(-INF));
    }
    terms.add(draft.builder.addVariable("x0", 0, 2).times(1));
    terms.add(draft.builder.addVariable("x1", 0, 3).times(1));
    LinearExpression[] gradient = new LinearExpression[n];
    Arrays.setAll(
        gradient,
        j -> terms.get(j).times(curvatures[j]).plus(prices[j], terms.get(n + 1)).plus(costs[j]));
    for (int i = 0; i < rows.size(); i++) {
      LinearExpression dual = draft.constrain(sum(rows.get(i), terms), limits.get(i));
      for (int j = 0; j < n; j++) {
        gradient[j] = gradient[j].plus(-rows.get(i)[j], dual);
      }
    }
    Arrays.stream(gradient).forEach(draft::equation);
    Collections.shuffle(draft.steps, new Random(random.nextInt(1000)));
    draft.steps.forEach(Runnable::run);
    return draft.builder.minimize(sum(leaderCosts, terms)).build();
  }

  /** A problem whose variables come from a shuffled stock, and whose rows wait to be shuffled. */
  private final class Draft {
    final ProblemBuilder builder = Problem.builder();
    final List<Runnable> steps = new ArrayList<>();
    private final List<Variable> stock;
    private final Style style;
    private int names;

    Draft(Style style) {
      this.style = style;
      stock = new ArrayList<>(builder.addVariables("v", n + 6 * rows.size(), 0, 0));
      Collections.shuffle(stock, new Random(random.nextInt(1000)));
    }

    private double scale() {
      return Math.scalb(1.0, between(-3, 3));
    }

    private Variable bare(double lower) {
      Variable variable = stock.remove(stock.size() - 1);
      builder.setBounds(variable, lower, INF);
      return variable;
    }

    LinearExpression variable(double lower) {
      return bare(lower).times(scale());
    }

    void equation(LinearExpression zero) {
      LinearExpression scaled = zero.times(random.nextBoolean() ? scale() : -scale());
      steps.add(() -> builder.addEqual("e" + names++, scaled, 0));
    }

    /** Returns the dual of a row within its limits. */
    LinearExpression constrain(LinearExpression body, double[] range) {
      if (range[0] == range[1]) {
        equation(body.plus(-range[0]));
        return variable(-INF);
      }
      LinearExpression dual = LinearExpression.ZERO;
      for (int end = 0; end < 2; end++) {
        double sign = 1 - 2 * end;
        if (Double.isFinite(range[end])) {
          Variable multiplier = bare(0);
          complement(multiplier, body.plus(-range[end]).times(sign * scale()));
          dual = dual.plus(sign * scale(), multiplier);
        }
      }
      return dual;
    }

    private void complement(Variable multiplier, LinearExpression slack) {
      LinearExpression member = slack;
      if (style == Style.PYOMO || style == Style.CONVERTED) {
        member = bare(-INF).times(2);
        equation(member.minus(slack));
      }
      if (style == Style.SLACK || style == Style.CONVERTED) {
        Variable own = bare(0);
        equation(member.minus(own));
        member = own.times(1);
      }
      LinearExpression second = member;
      steps.add(() -> builder.addPair("p" + names++, multiplier.times(1), second));
    }
  }

  /** Returns a problem with the leader's variables fixed. */
  public static Problem fixed(Problem problem, double x0, double x1) {
    ProblemBuilder builder = problem.toBuilder();
    builder.setBounds(problem.variable("x0").orElseThrow(), x0, x0);
    return builder.setBounds(problem.variable("x1").orElseThrow(), x1, x1).build();
  }
}
