package io.github.bouligand.internal.completer;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Alternative;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.check.Fraction;
import io.github.bouligand.internal.check.Polynomial;
import io.github.bouligand.internal.check.Quadratic;
import io.github.bouligand.internal.linalg.Kernels;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Writes another choice for the follower, which must be feasible exactly. Doubles rarely solve the
 * rows that are tight, so the values of continuous variables are first moved to the fractions that
 * do.
 */
final class ReplyCompleter {
  /** A row is tight if its slack is below this share of its terms. */
  private static final double TIGHT = 1e-9;

  private final ExactModel model;
  private final FollowerRows follower;
  private final Alternative alternative;
  private final ProofStep.Reply step;
  private final Fraction[] values;
  private final Fraction[] slopes;

  /** The limits of the region, as the checker has them for whole quantities. */
  private final double[] lower;

  private final double[] upper;

  ReplyCompleter(Box box, ProofStep.Reply step, Effort effort) {
    this.step = step;
    model = box.model;
    Alternative known =
        Alternative.of(
            model.ledger, step.variables(), step.values(), step.sources(), step.slopes());
    if (known == null) {
      throw new IncompleteException("a reply does not fit the follower");
    }
    alternative = known;
    follower = Objects.requireNonNull(model.ledger.follower());
    values = Linear.exact(step.values().toArray());
    slopes = Linear.exact(step.slopes().toArray());
    lower = new double[follower.lower.length];
    upper = new double[lower.length];
    Arrays.setAll(lower, k -> follower.isWhole(k) ? Math.ceil(box.lower(k)) : box.lower(k));
    Arrays.setAll(upper, k -> follower.isWhole(k) ? Math.floor(box.upper(k)) : box.upper(k));
    meetTightRows(effort);
  }

  private void meetTightRows(Effort effort) {
    double[] given = step.values().toArray();
    int[] movable = IntStream.range(0, given.length).filter(t -> isMovable(t, given[t])).toArray();
    if (movable.length == 0) {
      return;
    }
    Fraction[] exact = Linear.exact(new double[follower.n]);
    double[] rounded = new double[follower.n];
    for (int t = 0; t < values.length; t++) {
      exact[step.variables().get(t)] = values[t];
      rounded[step.variables().get(t)] = given[t];
    }
    double[] sums = model.problem.matrix().times(rounded);
    double[] terms = model.problem.matrix().termSizes(rounded);
    Map<Integer, Fraction> misses = new LinkedHashMap<>();
    for (int k : follower.rows) {
      int i = k - follower.n;
      for (int sign = -1; sign <= 1 && terms[i] > 0; sign += 2) {
        double room = sign * alternative.room(k, sign, lower, upper);
        if (Math.abs(room - sums[i]) <= TIGHT * terms[i]) {
          misses.put(i, Fraction.of(room).minus(model.quantities.get(k).form.at(exact)));
        }
      }
    }
    List<Linear> effects =
        Arrays.stream(movable)
            .mapToObj(t -> Linear.of(model.problem.matrix(), step.variables().get(t)))
            .toList();
    int[] rows = misses.keySet().stream().mapToInt(i -> i).toArray();
    Fraction[] changes =
        new Equations(effects, Kernels.filled(movable.length, 1), rows, Kernels.unset(sums.length))
            .solveExactly(misses.values().toArray(Fraction[]::new), effort);
    for (int u = 0; changes != null && u < movable.length; u++) {
      int t = movable[u];
      values[t] = values[t].plus(changes[u]);
      // An item that the leader removes must still fall to zero.
      slopes[t] =
          slopes[t].plus(values[t]).minus(changes[u]).isZero() ? values[t].negate() : slopes[t];
    }
  }

  private boolean isMovable(int t, double value) {
    int j = step.variables().get(t);
    return !follower.isWhole(j)
        && value != 0
        && value != follower.lower[j]
        && value != follower.upper[j];
  }

  /** Returns the line that makes the difference of the costs the checker's function. */
  Text line() {
    Text text = model.line("reply");
    for (int t = 0; t < values.length; t++) {
      text.quantity(step.variables().get(t)).number(values[t]);
      if (!slopes[t].isZero()) {
        text.word("plus").number(slopes[t]).quantity(step.sources().get(t));
      }
    }
    return text;
  }

  /** Returns the leaf that follows that line in a region where the other choice is cheaper. */
  Text leaf() {
    Text text = model.line("leaf f 1");
    return alternative.isCheaperByVariables(lower, upper)
        ? text
        : text.quantity(follower.cost).number(1);
  }

  /** Returns the difference of the costs. */
  Target function() {
    Polynomial difference = new Polynomial();
    for (int t = 0; t < values.length; t++) {
      int j = step.variables().get(t);
      Fraction cost = Fraction.of(follower.costs[j]);
      difference.add(Polynomial.ONE, j, cost, Fraction.ONE);
      difference.add(Polynomial.ONE, Polynomial.ONE, cost, values[t].negate());
      difference.add(Polynomial.ONE, step.sources().get(t), cost, slopes[t].negate());
    }
    return Target.of(Quadratic.of(difference), Map.of());
  }
}
