package io.github.bouligand.testing;

import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The exact minimum of an objective on every branch of a problem. */
final class Enumeration {
  private final int variables;
  private final List<List<Side>> choices;
  private final ExactObjective objective;
  private final List<Rational[]> optima = new ArrayList<>();
  private boolean unbounded;

  /** Searches the rows and bounds of a problem, with one side from each list in place of pairs. */
  Enumeration(Problem problem, List<List<Side>> choices) {
    if (problem.lowerLevel().isPresent()) {
      throw new IllegalArgumentException(
          "enumeration cannot take a bilevel problem that has no single-level form");
    }
    this.choices = choices;
    variables = problem.variables().size();
    objective = new ExactObjective(problem.objective());
    ExactPolyhedron root = new ExactPolyhedron(problem.matrix());
    if (impose(root, 0, problem.variableBounds()) && impose(root, variables, problem.rowBounds())) {
      branch(root, 0);
    }
  }

  boolean isUnbounded() {
    return unbounded;
  }

  /** Returns a minimiser of each branch that has one, the best first. */
  List<double[]> optima() {
    optima.sort((x, y) -> objective.value(x).compare(objective.value(y)));
    return optima.stream()
        .map(x -> Arrays.stream(x, 0, variables).mapToDouble(Rational::toDouble).toArray())
        .toList();
  }

  /** Returns the least value of the minimised objective; some branch must have a minimiser. */
  double minimum() {
    return optima.stream().map(objective::value).min(Rational::compare).orElseThrow().toDouble();
  }

  private static boolean impose(ExactPolyhedron region, int offset, Bounds bounds) {
    return IntStream.range(0, bounds.size())
        .allMatch(k -> region.restrict(offset + k, bounds.lower(k), bounds.upper(k)));
  }

  private boolean impose(ExactPolyhedron region, Side side) {
    for (Quantity quantity : side.quantities()) {
      int index = quantity.index() + (quantity instanceof Variable ? 0 : variables);
      if (!region.restrict(index, side.lower(), side.upper())) {
        return false;
      }
    }
    return true;
  }

  private void branch(ExactPolyhedron region, int depth) {
    if (depth == choices.size()) {
      List<Rational[]> candidates = new ArrayList<>();
      if (searchFace(region, new BitSet(), candidates)) {
        optima.add(
            Collections.min(candidates, (x, y) -> objective.value(x).compare(objective.value(y))));
      } else {
        unbounded = true;
      }
      return;
    }
    for (Side side : choices.get(depth)) {
      ExactPolyhedron child = new ExactPolyhedron(region);
      if (impose(child, side)) {
        branch(child, depth + 1);
      }
    }
  }

  /**
   * Collects points among which a minimiser of the face lies, or returns false if it is unbounded.
   * Along a direction of negative curvature every point of the face lies either on an improving
   * ray, or on a segment with an end that is no worse. So only the facets that stop this direction
   * need a search, and a convex face needs none.
   *
   * @param searched the bounds whose facets an earlier call has covered
   */
  private boolean searchFace(ExactPolyhedron face, BitSet searched, List<Rational[]> candidates) {
    Rational[] direction = objective.concaveDirection(face.edges());
    if (direction == null) {
      boolean bounded = face.minimize(objective);
      candidates.add(face.point());
      return bounded;
    }
    BitSet covered = (BitSet) searched.clone();
    for (int way = -1; way <= 1; way += 2) {
      boolean stopped = false;
      for (int i = 0; i < direction.length; i++) {
        int sign = way * direction[i].signum();
        Rational bound = face.bound(i, sign);
        int id = 2 * i + (sign > 0 ? 1 : 0);
        stopped |= bound != null;
        if (bound != null && !covered.get(id)) {
          ExactPolyhedron facet = new ExactPolyhedron(face);
          if (facet.tighten(i, -sign, bound) && !searchFace(facet, covered, candidates)) {
            return false;
          }
          covered.set(id);
        }
      }
      if (!stopped) {
        return false;
      }
    }
    return true;
  }
}
