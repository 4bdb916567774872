package io.github.bouligand.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Says what each claim means. Most come down to a {@link Tree}, which must show that the points
 * that would deny the claim form an empty region. A claim states its tolerances, and the caps on
 * them here depend on the model and the point alone.
 */
public final class Claims {
  /** The gap of an optimum, and the slope at a stationary point, as shares of their sizes. */
  private static final Fraction GAP = Fraction.of(1e-7);

  private static final Fraction SLOPE = Fraction.of(1e-9);

  /** The same where those sizes vanish, as a share of the objective's least coefficient. */
  private static final Fraction NEAR_ZERO = Fraction.of(1e-9);

  /** No entry of a point is known better than this share of its weight in the largest square. */
  private static final Fraction NOISE = Fraction.of(1e-12);

  /** The share of the objective's terms that rounding the point to doubles may cost. */
  private static final Fraction ROUNDING = Fraction.of(0x1p-45);

  /** The furthest that a limit may be, and still count as reached at a stationary point. */
  private static final Fraction MOST_REACH = Fraction.of(1e-7);

  private final Model model;
  private final Optional<Point> point;
  private final Quadratic objective;

  /** The variables that the next claim of a bound or of infeasibility may use. */
  private NewVariables parts;

  Claims(Model model, Optional<Point> point) {
    this.model = model;
    this.point = point;
    objective = Quadratic.of(model.objective);
    parts = new NewVariables(model);
  }

  NewVariables newVariables() {
    return parts;
  }

  private Model takeParts() {
    Model extended = parts.extended();
    parts = new NewVariables(model);
    return extended;
  }

  /** Returns the widest gap that a claim of optimality may leave at a point of these sizes. */
  public static Fraction mostGap(Quadratic objective, Fraction value, Fraction[] sizes) {
    ExactSum terms = new ExactSum().add(objective.constant().abs());
    Fraction[] slopeTerms = slopeTerms(objective, sizes);
    for (int j = 0; j < sizes.length; j++) {
      terms.add(slopeTerms[j], sizes[j].abs());
    }
    return GAP.times(value.abs()).plus(ROUNDING.times(terms.value())).plus(nearZero(objective));
  }

  /** Returns the most descent that a claim of stationarity may allow along each variable. */
  public static Fraction[] mostDescent(Quadratic objective, Fraction[] sizes) {
    Fraction largestSquare = Fraction.ZERO;
    for (int j : objective.hessian().keySet()) {
      largestSquare =
          largestSquare.max(objective.diagonal(j).abs().times(sizes[j]).times(sizes[j]));
    }
    Fraction nearZero = nearZero(objective);
    Fraction[] caps = slopeTerms(objective, sizes);
    for (int j = 0; j < caps.length; j++) {
      Fraction noise = rootAbove(largestSquare.times(objective.diagonal(j).abs()));
      caps[j] = SLOPE.times(caps[j]).plus(nearZero).plus(NOISE.times(noise));
    }
    return caps;
  }

  /** Returns the least power of two whose square is at least a number, or zero for zero. */
  private static Fraction rootAbove(Fraction square) {
    if (square.isZero()) {
      return square;
    }
    int power = square.roughLog() / 2 - 2;
    while (Fraction.of(1, 2L * power).compare(square) < 0) {
      power++;
    }
    return Fraction.of(1, power);
  }

  /** Returns the sizes of the terms of each entry of the gradient. */
  private static Fraction[] slopeTerms(Quadratic objective, Fraction[] x) {
    Fraction[] terms = objective.linear().dense(x.length);
    Arrays.setAll(terms, j -> terms[j].abs().plus(objective.row(j).termsAt(x)));
    return terms;
  }

  private static Fraction nearZero(Quadratic objective) {
    return Stream.concat(Stream.of(objective.linear()), objective.hessian().values().stream())
        .flatMap(form -> Arrays.stream(form.coefficients()))
        .map(Fraction::abs)
        .reduce(Fraction::min)
        .orElse(Fraction.ZERO)
        .times(NEAR_ZERO);
  }

  Point point() {
    return point.orElseThrow(() -> new Rejection("this claim needs a point"));
  }

  /** Returns the objective at the point, as it is minimised. */
  Fraction value() {
    return objective.at(point().x);
  }

  /** No point is feasible. */
  Tree infeasible() {
    return new Tree(new Cell(takeParts(), 0), Optional.empty(), size());
  }

  /** No feasible point has a minimised objective below a bound. */
  Tree bounded(Fraction bound) {
    Polynomial denial = new Polynomial();
    denial.add(Fraction.ONE, model.objective);
    denial.add(Polynomial.ONE, Polynomial.ONE, bound.negate(), Fraction.ONE);
    return new Tree(new Cell(takeParts(), 0), Optional.of(denial), size());
  }

  /** The same, for a bound that is within the gap of the point's value. */
  Tree optimal(Fraction bound) {
    Rejection.unless(
        value().minus(bound).compare(mostGap(objective, value(), point().sizes)) <= 0,
        "the bound is too far from the objective for an optimum");
    return bounded(bound);
  }

  /**
   * The follower can do no better than a bound, which is within the gap of its cost at the point.
   */
  Tree optimalReply(Fraction bound) {
    return new Claims(model.existingFollower().modelAt(point().x), point).optimal(bound);
  }

  /** Returns the size that a radius is compared with: of the point, or else of the rows' limits. */
  private Fraction size() {
    if (point.isPresent()) {
      return point.get().size().max(Fraction.ONE);
    }
    return model.limits.stream()
        .skip(model.variables)
        .map(Interval::size)
        .reduce(Fraction.ONE, Fraction::max);
  }

  /**
   * No step x from the point, along a branch through it, has {@code g'x + e'|x| < 0}, where g is
   * the gradient and e the descent that is allowed along each variable. Integer variables stay
   * fixed. The steps are the feasible points of the <em>tangent model</em>, in which the sizes
   * {@code |x|} are further columns.
   */
  Tree stationary(Line line) {
    Rejection.unless(model.follower.isEmpty(), "stationarity has no meaning in a bilevel model");
    Point at = point();
    int n = model.variables;
    Fraction reach = Point.tolerance(line, MOST_REACH);
    Fraction[] allowed = LinearForm.read(line, n, 0).dense(n);
    Fraction[] caps = mostDescent(objective, at.sizes);
    Fraction[] gradient = objective.gradient(at.x);
    Polynomial denial = new Polynomial();
    for (int j = 0; j < n; j++) {
      if (allowed[j].signum() < 0 || allowed[j].compare(caps[j]) > 0) {
        throw new Rejection(
            "the descent allowed along " + model.describe(j) + " is beyond its cap");
      }
      denial.add(Polynomial.ONE, j, gradient[j], Fraction.ONE);
      denial.add(Polynomial.ONE, n + j, allowed[j], Fraction.ONE);
    }
    return new Tree(new Cell(tangentModel(at, reach), n), Optional.of(denial), Fraction.ONE);
  }

  /** A pair of which one side alone holds has that side imposed, and as both of its sides. */
  private Model tangentModel(Point at, Fraction reach) {
    Model tangent = new Model();
    tangent.variables = model.variables;
    tangent.names.addAll(model.names);
    tangent.forms.addAll(model.forms);
    Interval held = new Interval(Limit.at(Fraction.ZERO), Limit.at(Fraction.ZERO));
    for (int k = 0; k < model.limits.size(); k++) {
      tangent.limits.add(model.integers.get(k) ? held : at.cone(k, model.limits.get(k), reach));
    }
    for (int p = 0; p < model.pairs.size(); p++) {
      List<Model.Side> sides = new ArrayList<>();
      for (Model.Side side : model.pairs.get(p)) {
        if (side.equals(at.sides.get(p)) || at.meets(side, reach)) {
          Map<Integer, Interval> cones = new LinkedHashMap<>(side.members());
          cones.replaceAll((k, interval) -> at.cone(k, interval, reach));
          sides.add(new Model.Side(cones));
        }
      }
      if (sides.size() == 1) {
        sides
            .get(0)
            .members()
            .forEach((k, cone) -> tangent.limits.set(k, cone.intersect(tangent.limits.get(k))));
        sides.add(sides.get(0));
      }
      tangent.pairs.add(sides);
    }
    return tangent;
  }

  /**
   * The objective falls without limit along a ray from the point, which keeps every limit and the
   * point's sides. Some multiple of a rational ray is whole, so it keeps the integers too.
   */
  void unbounded(Line line) {
    Point from = point();
    Fraction[] ray = LinearForm.read(line, model.variables, 0).dense(model.variables);
    Fraction[] rates = model.forms.stream().map(form -> form.at(ray)).toArray(Fraction[]::new);
    for (int k = 0; k < rates.length; k++) {
      requireKept(k, model.limits.get(k), rates[k]);
    }
    for (Model.Side side : from.sides) {
      side.members().forEach((k, interval) -> requireKept(k, interval, rates[k]));
    }
    model.follower.ifPresent(follower -> follower.requireOptimalAlong(ray));
    Fraction[] gradient = objective.gradient(from.x);
    ExactSum slope = new ExactSum();
    for (int j = 0; j < ray.length; j++) {
      slope.add(gradient[j], ray[j]);
    }
    int curvature = objective.curvature(ray).signum();
    Rejection.unless(
        curvature < 0 || (curvature == 0 && slope.value().signum() < 0),
        "the objective does not improve without limit along the ray");
  }

  private void requireKept(int k, Interval interval, Fraction rate) {
    if (!rate.isZero() && interval.cheapest(-rate.signum()).exists()) {
      throw new Rejection("the ray takes " + model.describe(k) + " beyond a limit");
    }
  }
}
