package io.github.bouligand.benchmarks;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.Follower;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;

/**
 * Generated bilevel applications, as a user would write them: with no dual by hand and no bound on
 * one. Each is named by its kind, its size and perhaps a seed, as {@code attack-30-2}.
 */
enum Leader {
  /**
   * An attacker cuts two lines of a power network of so many buses, and the operator sheds the
   * least load.
   */
  ATTACK,
  /**
   * A quarter of so many customers raise their demand, and as many depots serve them at least cost.
   */
  ROBUST,
  /** The penalty of a lasso, chosen by cross-validation on so many samples. */
  LASSO,
  /** The same for the weight of the errors in a support vector machine. */
  SVM;

  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final LinearExpression ZERO = LinearExpression.ZERO;
  private static final int FEATURES = 8;
  private static final int FOLDS = 3;

  static Optional<Problem> named(String name) {
    String[] parts = (name + "-0").split("-", -1);
    return Arrays.stream(values())
        .filter(
            kind ->
                name.matches(
                    kind.name().toLowerCase(Locale.ROOT)
                        + "-([4-9]|[1-9][0-9]{1,4})(-[0-9]{1,9})?"))
        .findFirst()
        .map(
            kind ->
                kind.generate(
                    name, Integer.parseInt(parts[1]), new Random(Integer.parseInt(parts[2]))));
  }

  private Problem generate(String name, int size, Random random) {
    BilevelModel model = new BilevelModel();
    model.leader().name(name);
    switch (this) {
      case ATTACK -> attack(model, size, random);
      case ROBUST -> robust(model, size, random);
      case LASSO, SVM -> crossValidation(model, size, random);
    }
    return model.toProblem();
  }

  /**
   * The network is a ring with a chord at every other bus, and flows follow the differences of the
   * angles.
   */
  private static void attack(BilevelModel model, int buses, Random random) {
    Follower operator = model.addFollower("operator");
    List<Variable> angle = new ArrayList<>();
    LinearExpression[] balance = new LinearExpression[buses];
    LinearExpression shed = ZERO;
    for (int b = 0; b < buses; b++) {
      angle.add(operator.addVariable("angle" + b, -INFINITY, INFINITY));
      double load = 20 + random.nextInt(60);
      Variable lost = operator.addVariable("shed" + b, 0, load);
      shed = shed.plus(1, lost);
      balance[b] = lost.plus(-load);
      if (b % 4 == 0) {
        balance[b] =
            balance[b].plus(1, operator.addVariable("output" + b, 0, 200 + random.nextInt(150)));
      }
    }
    LinearExpression cuts = ZERO;
    for (int line = 0; line < buses + buses / 2; line++) {
      int from = line < buses ? line : 2 * (line - buses);
      int to = (from + (line < buses ? 1 : 2 + random.nextInt(buses - 3))) % buses;
      double capacity = 80 + random.nextInt(80);
      Variable flow = operator.addVariable("flow" + line, -capacity, capacity);
      Variable cut = model.leader().addBinary("cut" + line);
      LinearExpression physics =
          angle.get(from).minus(angle.get(to)).times(5 + random.nextInt(15)).minus(flow);
      operator.addIndicator(cut, false, operator.addEqual("closed" + line, physics, 0));
      operator.addIndicator(cut, true, operator.addEqual("open" + line, flow, 0));
      balance[from] = balance[from].minus(flow);
      balance[to] = balance[to].plus(1, flow);
      cuts = cuts.plus(1, cut);
    }
    for (int b = 0; b < buses; b++) {
      operator.addEqual("balance" + b, balance[b], 0);
    }
    operator.minimize(shed);
    model.leader().maximize(shed).addAtMost("budget", cuts, 2);
  }

  private static void robust(BilevelModel model, int size, Random random) {
    Follower carrier = model.addFollower("carrier");
    LinearExpression[] sent = new LinearExpression[size];
    Arrays.fill(sent, ZERO);
    LinearExpression cost = ZERO;
    LinearExpression surges = ZERO;
    for (int j = 0; j < size; j++) {
      Variable surge = model.leader().addVariable("surge" + j, 0, 1);
      surges = surges.plus(1, surge);
      LinearExpression received = ZERO;
      for (int i = 0; i < size; i++) {
        Variable shipped = carrier.addVariable("ship" + i + "_" + j);
        received = received.plus(1, shipped);
        sent[i] = sent[i].plus(1, shipped);
        cost = cost.plus(1 + random.nextInt(100), shipped);
      }
      carrier.addAtLeast(
          "demand" + j, received.plus(-10 - random.nextInt(40), surge), 50 + random.nextInt(50));
    }
    for (int i = 0; i < size; i++) {
      carrier.addAtMost("supply" + i, sent[i], 110 + random.nextInt(40));
    }
    carrier.minimize(cost);
    model.leader().maximize(cost).addAtMost("budget", surges, size / 4);
  }

  /**
   * Each fold is a follower, who fits the samples of the other folds. The leader pays for its
   * errors on the rest.
   */
  private void crossValidation(BilevelModel model, int samples, Random random) {
    double[][] data = new double[samples][];
    double[] labels = new double[samples];
    for (int s = 0; s < samples; s++) {
      data[s] = random.doubles(FEATURES, -1, 1).toArray();
      double noisy =
          data[s][0] - 0.5 * data[s][1] + 0.25 * data[s][2] + 0.5 * random.nextGaussian();
      labels[s] = this == LASSO ? noisy : Math.signum(noisy);
    }
    Variable weight = model.leader().addVariable("weight", 0.01, this == LASSO ? samples : 10);
    LinearExpression losses = ZERO;
    for (int fold = 0; fold < FOLDS; fold++) {
      Follower fit = model.addFollower("fold" + fold);
      List<Variable> slopes = new ArrayList<>();
      for (int f = 0; f < FEATURES; f++) {
        Variable slope = fit.addVariable("slope" + fold + "_" + f, -INFINITY, INFINITY);
        slopes.add(slope);
        if (this == LASSO) {
          fit.addQuadraticTerm(1, weight, fit.addAbs("size" + fold + "_" + f, slope));
        } else {
          fit.addQuadraticTerm(0.5, slope, slope);
        }
      }
      for (int s = 0; s < samples; s++) {
        LinearExpression prediction = ZERO;
        for (int f = 0; f < FEATURES; f++) {
          prediction = prediction.plus(data[s][f], slopes.get(f));
        }
        boolean isHeldOut = s % FOLDS == fold;
        LinearExpression error = prediction.plus(-labels[s]);
        String name = fold + "_" + s;
        if (this == LASSO && isHeldOut) {
          model.leader().addProduct(1.0 / samples, error, error);
        } else if (this == LASSO) {
          fit.addSquare(1, error);
        } else if (isHeldOut) {
          Variable loss = model.leader().addVariable("loss" + name);
          model.leader().addAtLeast("margin" + name, prediction.times(labels[s]).plus(1, loss), 1);
          losses = losses.plus(1.0 / samples, loss);
        } else {
          Variable loss = fit.addVariable("loss" + name);
          fit.addAtLeast("margin" + name, prediction.times(labels[s]).plus(1, loss), 1);
          fit.addQuadraticTerm(1, weight, loss);
        }
      }
    }
    model.leader().minimize(losses);
  }
}
