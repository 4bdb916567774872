package io.github.bouligand.internal.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The follower of a bilevel model, and the rule that compares its choice with another.
 *
 * <p>A point is feasible only if the follower's variables {@code y} minimise its cost, within their
 * limits, their integrality and the follower's rows. So if another choice {@code y'} meets all of
 * those throughout a region, then {@code cost(y) - cost(y')} is not positive there.
 */
final class FollowerRule {
  /** The follower's variables and rows, as quantities. */
  private final BitSet own = new BitSet();

  /** For some of its rows, another row whose limits may help to estimate it. Any row will do. */
  private final Map<Integer, Integer> helpers = new HashMap<>();

  private final Model model;
  private final LinearForm cost;

  /** Reads the follower's variables with their costs. */
  FollowerRule(Model model, Line line) {
    this.model = model;
    Map<Integer, Fraction> costs = new LinkedHashMap<>();
    while (line.hasMore()) {
      int j = line.index('x', model.variables);
      costs.merge(j, line.number(), Fraction::plus);
      own.set(j);
    }
    cost = LinearForm.of(costs);
  }

  /** Reads one of the follower's rows, and perhaps its helper. */
  void readRow(Line line) {
    int row = model.variables + line.index('r', model.forms.size() - model.variables);
    own.set(row);
    if (line.hasMore()) {
      helpers.put(row, model.quantity(line, model.forms.size()));
    }
  }

  /**
   * Reads another choice, checks that it is feasible in a region, and returns the difference of
   * costs.
   */
  Polynomial compare(Line line, Cell region) {
    Map<Integer, Change> changes = new LinkedHashMap<>();
    while (line.hasMore()) {
      int j = line.index('x', model.variables);
      Fraction value = line.number();
      Change change =
          line.takes("plus")
              ? new Change(value, line.number(), line.index('x', model.variables))
              : new Change(value, Fraction.ZERO, j);
      Rejection.unless(
          own.get(j) && changes.put(j, change) == null,
          "only the follower's variables can change, each once");
      Rejection.unless(
          !model.integers.get(j) || change.isWhole(region), "the reply need not be whole");
    }
    Combination sum = new Combination(model.variables);
    for (int k = own.nextSetBit(0); k >= 0; k = own.nextSetBit(k + 1)) {
      if (Arrays.stream(model.forms.get(k).columns()).anyMatch(changes::containsKey)) {
        sum.clear();
        requireWithinLimits(k, substitute(model.forms.get(k), changes, sum), sum, region);
      }
    }
    sum.clear();
    Polynomial difference = new Polynomial();
    difference.add(
        Polynomial.ONE, Polynomial.ONE, substitute(cost, changes, sum), Fraction.ONE.negate());
    sum.add(Fraction.ONE.negate(), cost);
    LinearForm slopes = sum.form();
    for (int e = 0; e < slopes.length(); e++) {
      difference.add(
          Polynomial.ONE, slopes.columns()[e], slopes.coefficients()[e], Fraction.ONE.negate());
    }
    return difference;
  }

  /** Adds the terms of a form at the other choice to a sum, and returns its constant. */
  private static Fraction substitute(
      LinearForm form, Map<Integer, Change> changes, Combination sum) {
    ExactSum constant = new ExactSum();
    for (int e = 0; e < form.length(); e++) {
      Change change = changes.get(form.columns()[e]);
      if (change == null) {
        sum.touch(form.columns()[e]).add(form.coefficients()[e]);
      } else {
        constant.add(form.coefficients()[e], change.value);
        sum.touch(change.source).add(form.coefficients()[e], change.slope);
      }
    }
    return constant.value();
  }

  /** A function is any helper plus a remainder, so the limits of both together bound it. */
  private void requireWithinLimits(int k, Fraction constant, Combination function, Cell region) {
    Interval range =
        range(function.form(), new Interval(Limit.at(constant), Limit.at(constant)), region);
    for (int helper : List.of(helpers.getOrDefault(k, k), k)) {
      if (!isWithin(range, model.limits.get(k))) {
        function.add(Fraction.ONE.negate(), region.form(helper));
        Interval limits = region.limits(helper);
        Interval start =
            new Interval(
                plus(limits.lower(), Fraction.ONE, Limit.at(constant)),
                plus(limits.upper(), Fraction.ONE, Limit.at(constant)));
        range = range.intersect(range(function.form(), start, region));
        function.add(Fraction.ONE, region.form(helper));
      }
    }
    if (!isWithin(range, model.limits.get(k))) {
      throw new Rejection("the reply may take " + model.describe(k) + " beyond a limit");
    }
  }

  /** Adds to an interval the values that a form can take within the limits of the variables. */
  private static Interval range(LinearForm form, Interval start, Cell region) {
    Limit least = start.lower();
    Limit greatest = start.upper();
    for (int e = 0; e < form.length(); e++) {
      Fraction rate = form.coefficients()[e];
      if (!rate.isZero()) {
        least = plus(least, rate, region.limits(form.columns()[e]).cheapest(rate.signum()));
        greatest = plus(greatest, rate, region.limits(form.columns()[e]).cheapest(-rate.signum()));
      }
    }
    return new Interval(least, greatest);
  }

  private static Limit plus(Limit sum, Fraction rate, Limit limit) {
    return sum.exists() && limit.exists()
        ? Limit.at(sum.value().plus(rate.times(limit.value())))
        : Limit.NONE;
  }

  private static boolean isWithin(Interval range, Interval limits) {
    return (!limits.lower().exists() || range.isAtLeast(limits.lower().value()))
        && (!limits.upper().exists() || range.isAtMost(limits.upper().value()));
  }

  /**
   * Returns the follower's own model at a point: the leader's variables are fixed, and its rows
   * free.
   */
  Model modelAt(Fraction[] x) {
    Model lower = new Model();
    lower.variables = model.variables;
    lower.names.addAll(model.names);
    lower.forms.addAll(model.forms);
    lower.integers.or(model.integers);
    for (int k = 0; k < model.limits.size(); k++) {
      Interval others = k < x.length ? new Interval(Limit.at(x[k]), Limit.at(x[k])) : Interval.ALL;
      lower.limits.add(own.get(k) ? model.limits.get(k) : others);
    }
    for (int e = 0; e < cost.length(); e++) {
      lower.objective.add(Polynomial.ONE, cost.columns()[e], cost.coefficients()[e], Fraction.ONE);
    }
    return lower;
  }

  /**
   * Refuses a ray unless the follower's problem stays the same along it, and its cost does not
   * rise.
   */
  void requireOptimalAlong(Fraction[] ray) {
    boolean seesLeader =
        own.stream()
            .flatMap(k -> Arrays.stream(model.forms.get(k).columns()))
            .anyMatch(j -> !own.get(j) && !ray[j].isZero());
    Rejection.unless(
        !seesLeader && cost.at(ray).signum() <= 0,
        "the follower's reply need not stay optimal along the ray");
  }

  /** A variable's value in the other choice, which is {@code value + slope x[source]}. */
  private record Change(Fraction value, Fraction slope, int source) {
    boolean isWhole(Cell region) {
      return value.isWhole() && slope.isWhole() && (slope.isZero() || region.isWhole(source));
    }
  }
}
