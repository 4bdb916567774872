package io.github.bouligand.nonlinear;

import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;

/**
 * The variables on whose lower bounds some function or slope is undefined, as for prices in a
 * quotient.
 *
 * <p>Where only the ratios of such prices matter, the equations that are linear in them hold within
 * the tolerances once all are tiny. Such a <em>collapsed</em> point is no equilibrium.
 */
final class Poles {
  /** A term with more arguments is not searched, since each costs an evaluation. */
  private static final int MOST_ARGUMENTS = 200;

  /** The distance from a pole at which the tolerances begin to hide the equations. */
  private static final double COLLAPSED = 10 * Residuals.COMPLEMENTARITY_TOLERANCE;

  final BitSet variables = new BitSet();
  private final Bounds bounds;

  /** Probes each argument of each term, from a point at which all slopes exist. */
  Poles(Evaluation at) {
    bounds = at.problem.base().variableBounds();
    double[] probe = at.point.clone();
    for (Term term : at.problem.terms()) {
      for (int j : term.variables.length <= MOST_ARGUMENTS ? term.variables : new int[0]) {
        if (!variables.get(j) && Double.isFinite(bounds.lower(j)) && probe[j] > bounds.lower(j)) {
          probe[j] = bounds.lower(j);
          variables.set(
              j, !Double.isFinite(term.value(probe) + Arrays.stream(term.gradient(probe)).sum()));
          probe[j] = at.point[j];
        }
      }
    }
  }

  /** Returns whether a side would hold a variable on its pole. */
  boolean excludes(Side side) {
    return side.quantities().stream()
        .anyMatch(
            q ->
                q instanceof Variable
                    && variables.get(q.index())
                    && side.upper() <= bounds.lower(q.index()));
  }

  boolean hasCollapsed(double[] point) {
    return variables.cardinality() > 1
        && point[furthest(point)] - bounds.lower(furthest(point)) < COLLAPSED;
  }

  /** Returns the variable that is furthest from its pole. There must be one. */
  int furthest(double[] point) {
    return variables.stream()
        .boxed()
        .max(Comparator.comparingDouble(j -> point[j] - bounds.lower(j)))
        .orElseThrow();
  }
}
