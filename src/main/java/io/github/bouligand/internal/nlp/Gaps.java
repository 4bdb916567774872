package io.github.bouligand.internal.nlp;

import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A problem without its pairs, in which each side of a pair has a <em>gap</em> instead: a
 * variable's distance from one of its bounds, which can be zero just where the side holds. The
 * problem's own variables and rows come first.
 */
public final class Gaps {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Problem problem;
  private final ProblemBuilder builder;
  private final Map<Quantity, Variable> slacks = new LinkedHashMap<>();
  private final Map<Side, Variable> distances = new LinkedHashMap<>();
  private final Problem lifted;

  /** The first and then the second gap of each pair. */
  private final List<Gap> gaps = new ArrayList<>();

  private int names;

  /** The function {@code sign (x[variable] - origin)}. */
  public record Gap(int variable, double sign, double origin) {
    public double at(double[] x) {
      return sign * (x[variable] - origin);
    }
  }

  public Gaps(Problem problem) {
    this.problem = problem;
    builder = problem.relaxation().toBuilder();
    Map<Side, Gap> known = new HashMap<>();
    for (Pair pair : problem.pairs()) {
      gaps.add(known.computeIfAbsent(pair.first(), this::addGap));
      gaps.add(known.computeIfAbsent(pair.second(), this::addGap));
    }
    lifted = builder.build();
  }

  /** Where a side is one end of its quantity's range, the distance from that end is the gap. */
  private Gap addGap(Side side) {
    Quantity only = side.quantities().get(0);
    Bounds bounds = boundsOf(only);
    double lower = bounds.lower(only.index());
    double upper = bounds.upper(only.index());
    if (side.quantities().size() == 1 && side.upper() == lower) {
      return new Gap(variableFor(only).index(), 1, lower);
    }
    if (side.quantities().size() == 1 && side.lower() == upper) {
      return new Gap(variableFor(only).index(), -1, upper);
    }
    Variable distance = builder.addVariable(freshName());
    for (Quantity quantity : side.quantities()) {
      Variable value = variableFor(quantity);
      if (side.upper() < INFINITY) {
        builder.addAtMost(freshName(), value.minus(distance), side.upper());
      }
      if (side.lower() > -INFINITY) {
        builder.addAtLeast(freshName(), value.plus(distance), side.lower());
      }
    }
    distances.put(side, distance);
    return new Gap(distance.index(), 1, 0);
  }

  private Bounds boundsOf(Quantity quantity) {
    return quantity instanceof Variable ? problem.variableBounds() : problem.rowBounds();
  }

  /** Returns a variable itself, or a slack that takes over a row's value and bounds. */
  private Variable variableFor(Quantity quantity) {
    if (quantity instanceof Variable variable) {
      return variable;
    }
    return slacks.computeIfAbsent(
        quantity,
        row -> {
          Bounds bounds = boundsOf(row);
          Variable slack =
              builder.addVariable(
                  freshName(), bounds.lower(row.index()), bounds.upper(row.index()));
          builder.setBounds(row, 0, 0).addCoefficient((Row) row, slack, -1);
          return slack;
        });
  }

  private String freshName() {
    String name;
    do {
      name = "gap" + names++;
    } while (problem.variable(name).isPresent() || problem.row(name).isPresent());
    return name;
  }

  public Problem lifted() {
    return lifted;
  }

  /**
   * Returns the lifted problem with one more row for each pair, which is empty and at most zero.
   */
  public Problem withProductRows() {
    ProblemBuilder extended = lifted.toBuilder();
    for (int pair = 0; pair < pairs(); pair++) {
      extended.addRow(freshName(), -INFINITY, 0);
    }
    return extended.build();
  }

  public int pairs() {
    return gaps.size() / 2;
  }

  public Gap first(int pair) {
    return gaps.get(2 * pair);
  }

  public Gap second(int pair) {
    return gaps.get(2 * pair + 1);
  }

  /** Extends a point of the problem, whose rows have some values, by the added variables. */
  public double[] extend(double[] point, double[] rows) {
    double[] longer = Arrays.copyOf(point, lifted.variables().size());
    slacks.forEach((row, slack) -> longer[slack.index()] = rows[row.index()]);
    distances.forEach((side, distance) -> longer[distance.index()] = side.distance(point, rows));
    return longer;
  }
}
