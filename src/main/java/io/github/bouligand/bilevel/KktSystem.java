package io.github.bouligand.bilevel;

import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A bilevel model with each follower replaced by its optimality conditions. For a follower with
 * objective {@code f}, variables {@code y} and rows {@code A}, in the follower's own sense:
 *
 * <pre>
 *   reduced costs = df/dy - A'duals
 * </pre>
 *
 * <p>When minimising, a dual or reduced cost may be positive only at a lower bound and negative
 * only at an upper one; when maximising, the other way round. The constraints are linear, so these
 * conditions are necessary, and with convexity they are sufficient. No multiplier gets a bound.
 */
final class KktSystem {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Problem primal;
  private final SparseMatrix byRows;
  private final ProblemBuilder builder;
  private final Map<Quantity, LinearExpression> duals = new HashMap<>();

  private final List<DualBounds> assumptions = new ArrayList<>();
  private final Problem problem;

  KktSystem(Problem primal, Iterable<Follower> followers) {
    this.primal = primal;
    byRows = primal.matrix().transpose();
    builder = primal.toBuilder();
    for (Follower follower : followers) {
      add(follower);
    }
    problem = builder.build();
  }

  Problem problem() {
    return problem;
  }

  /** Returns the dual of each follower's row, and the reduced cost of each follower's variable. */
  Map<Quantity, LinearExpression> duals() {
    return duals;
  }

  List<DualBounds> assumptions() {
    return assumptions;
  }

  private void add(Follower follower) {
    Goal goal = follower.goal();
    List<Variable> own = follower.choices().stream().map(Follower.Choice::variable).toList();
    check(follower, goal, own);
    double sign = goal.sense().sign();
    Map<Variable, LinearExpression> reduced = goal.gradient(own);
    for (AbsoluteValue value : follower.absoluteValues()) {
      if (!value.check(
          follower, primal, Objects.requireNonNull(reduced.get(value.size())).times(sign))) {
        // The follower may be indifferent to a larger value, so the leader rules that out.
        builder.addPair(value.size() + ".tight", atLimit(value.above()), atLimit(value.below()));
      }
    }
    assumptions.addAll(follower.assumed().values());
    for (Row row : follower.rows()) {
      Variable dual =
          addDual(row, sign > 0, follower.duals().get(row), follower.assumed().get(row));
      Follower.Indicator indicator = follower.indicators().get(row);
      if (indicator != null) {
        addSwitch(row, dual, indicator);
      }
      duals.put(row, dual.times(1));
      for (int k = byRows.columnStart(row.index()); k < byRows.columnStart(row.index() + 1); k++) {
        double coefficient = byRows.entryValue(k);
        reduced.computeIfPresent(
            primal.variables().get(byRows.entryRow(k)), (v, sum) -> sum.plus(-coefficient, dual));
      }
    }
    for (Variable variable : own) {
      LinearExpression cost = Objects.requireNonNull(reduced.get(variable));
      builder.addMixedPair(
          variable + ".stationarity", variable, LinearExpression.ZERO.plus(sign, cost));
    }
    duals.putAll(reduced);
  }

  private Side atLimit(Row row) {
    return Side.equalTo(row, primal.rowBounds().lower(row.index()));
  }

  /** A row that is off has no dual, and a free variable makes up what it lacks. */
  private void addSwitch(Row row, Variable dual, Follower.Indicator indicator) {
    Variable binary = indicator.binary();
    int j = primal.indexOf(binary);
    if (!primal.isInteger(j)
        || primal.variableBounds().lower(j) < 0
        || primal.variableBounds().upper(j) > 1) {
      throw new IllegalArgumentException(
          "the indicator " + binary + " of row " + row + " is not binary");
    }
    Variable excess = builder.addVariable(row + ".excess", -INFINITY, INFINITY);
    builder.addCoefficient(row, excess, 1);
    double on = indicator.value() ? 1 : 0;
    builder.addPair(row + ".on", Side.equalTo(binary, 1 - on), Side.equalTo(excess, 0));
    builder.addPair(row + ".off", Side.equalTo(binary, on), Side.equalTo(dual, 0));
  }

  private void check(Follower follower, Goal goal, List<Variable> own) {
    new Ownership(primal, byRows).check(follower);
    for (Variable variable : own) {
      if (primal.isInteger(variable.index())) {
        throw new IllegalArgumentException(
            "%s belongs to follower %s and is integer, so no KKT conditions describe that follower's optima: use solve or toBilevelProblem"
                .formatted(variable, follower));
      }
    }
    Optional<Variable> offender = Convexity.offender(goal, own);
    if (offender.isPresent()) {
      throw new IllegalArgumentException(
          "follower "
              + follower
              + (goal.sense() == Sense.MINIMIZE
                  ? " minimises an objective that is not convex in "
                  : " maximises an objective that is not concave in ")
              + offender.get()
              + ", so its KKT conditions do not describe its optima");
    }
  }

  /** Bounds that the leader has put on a dual stay, as limits on the leader's own choice. */
  private Variable addDual(
      Row row, boolean minimising, @Nullable Variable asked, @Nullable DualBounds assumed) {
    double lower = primal.rowBounds().lower(row.index());
    double upper = primal.rowBounds().upper(row.index());
    double positiveAt = minimising ? lower : upper;
    double negativeAt = minimising ? upper : lower;
    Variable dual = asked == null ? builder.addVariable(row + ".dual") : asked;
    double least = Double.isFinite(negativeAt) ? -INFINITY : 0;
    double greatest = Double.isFinite(positiveAt) ? INFINITY : 0;
    if (asked != null) {
      least = Math.max(least, primal.variableBounds().lower(asked.index()));
      greatest = Math.min(greatest, primal.variableBounds().upper(asked.index()));
    }
    if (assumed != null) {
      if (assumed.lower() > greatest || assumed.upper() < least) {
        throw new IllegalArgumentException(
            "it is assumed that %s, but that dual can only lie in [%s, %s]"
                .formatted(assumed, least, greatest));
      }
      least = Math.max(least, assumed.lower());
      greatest = Math.min(greatest, assumed.upper());
    }
    builder.setBounds(dual, least, greatest);
    if (Double.isFinite(lower) != Double.isFinite(upper)) {
      double limit = Double.isFinite(lower) ? lower : upper;
      builder.addPair(row.name(), Side.equalTo(dual, 0), Side.equalTo(row, limit));
    } else if (Double.isFinite(lower) && lower < upper) {
      builder.addPair(row + ".positive", Side.atMost(dual, 0), Side.equalTo(row, positiveAt));
      builder.addPair(row + ".negative", Side.atLeast(dual, 0), Side.equalTo(row, negativeAt));
    } else if (lower == upper) {
      builder.setPartner(row, dual);
    }
    return dual;
  }
}
