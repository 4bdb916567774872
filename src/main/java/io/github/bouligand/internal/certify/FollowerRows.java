package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.LowerLevel;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The {@link LowerLevel} of a problem in arrays. <em>Positions</em> count the variables and then
 * the rows. The <em>linking</em> variables are the leader's that occur in the follower's rows.
 * Immutable; nobody may change the arrays.
 */
public final class FollowerRows {
  /** The gap within which a reply is optimal: a share of its cost, and of the least coefficient. */
  private static final double GAP = 1e-7;

  private static final double GAP_AT_ZERO = 1e-9;

  public final Problem problem;
  public final int n;
  public final SparseMatrix byRows;

  /** The problem's own limits, by position. */
  public final double[] lower;

  public final double[] upper;

  /** The follower's variables, the positions of its rows, and the linking variables. */
  public final int[] variables;

  public final int[] rows;
  public final int[] linking;

  /** The position of the follower's cost, and the cost of each variable. */
  public final int cost;

  public final double[] costs;

  /** The positions of the follower's variables and rows. */
  private final BitSet own = new BitSet();

  private final BitSet whole = new BitSet();
  private final int[] leaderPart;
  private final double leastCost;

  FollowerRows(Problem problem, LowerLevel follower) {
    this.problem = problem;
    n = problem.variables().size();
    byRows = problem.matrix().transpose();
    lower = Regions.lower(problem);
    upper = Regions.upper(problem);
    variables = follower.variables().stream().mapToInt(Variable::index).sorted().toArray();
    rows = follower.rows().stream().mapToInt(row -> n + row.index()).sorted().toArray();
    cost = n + follower.cost().index();
    IntStream.concat(Arrays.stream(variables), Arrays.stream(rows)).forEach(own::set);
    costs = new double[n];
    entries(cost).forEach(e -> costs[byRows.entryRow(e)] = byRows.entryValue(e));
    leastCost = entries(cost).mapToDouble(e -> Math.abs(byRows.entryValue(e))).min().orElse(0);
    linking =
        Arrays.stream(rows)
            .flatMap(this::entries)
            .map(byRows::entryRow)
            .filter(j -> !own.get(j))
            .sorted()
            .distinct()
            .toArray();
    Map<Map<Integer, Double>, Integer> unlimited = new HashMap<>();
    for (int k = 0; k < lower.length; k++) {
      whole.set(k, k < n ? problem.isInteger(k) : entries(k).allMatch(this::isWholeTerm));
      if (k >= n && !own.get(k) && lower[k] == -upper[k] && Double.isInfinite(lower[k])) {
        unlimited.putIfAbsent(terms(k, j -> true), k);
      }
    }
    leaderPart = Kernels.unset(lower.length);
    for (int k : rows) {
      leaderPart[k] = unlimited.getOrDefault(terms(k, j -> !own.get(j)), -1);
    }
  }

  private IntStream entries(int row) {
    return IntStream.range(byRows.columnStart(row - n), byRows.columnStart(row - n + 1));
  }

  private boolean isWholeTerm(int e) {
    return problem.isInteger(byRows.entryRow(e))
        && byRows.entryValue(e) == Math.rint(byRows.entryValue(e));
  }

  private Map<Integer, Double> terms(int row, IntPredicate kept) {
    Map<Integer, Double> terms = new HashMap<>();
    entries(row)
        .filter(e -> kept.test(byRows.entryRow(e)))
        .forEach(e -> terms.put(byRows.entryRow(e), byRows.entryValue(e)));
    return terms;
  }

  /** Returns whether a variable or row is the follower's. */
  public boolean owns(int position) {
    return own.get(position);
  }

  /** Returns whether a variable or row is whole at every feasible point. */
  public boolean isWhole(int position) {
    return whole.get(position);
  }

  /** Returns the row that has just the leader's terms of a follower's row, or -1. */
  public int leaderPart(int row) {
    return leaderPart[row];
  }

  /** Returns the follower's cost at a point. */
  public double costAt(double[] point) {
    return Kernels.dot(costs, point, 0, n);
  }

  /** Returns by how much a reply may cost more than the least cost. */
  public double gap(double least) {
    return GAP * Math.abs(least) + GAP_AT_ZERO * leastCost;
  }

  /** Returns the follower's own problem at a point. All variables and rows keep their places. */
  public Problem problemAt(double[] point) {
    double[] least = lower.clone();
    double[] greatest = upper.clone();
    for (int k = own.nextClearBit(0); k < least.length; k = own.nextClearBit(k + 1)) {
      least[k] = k < n ? point[k] : Double.NEGATIVE_INFINITY;
      greatest[k] = k < n ? point[k] : Double.POSITIVE_INFINITY;
    }
    return problem
        .withLowerLevel(null)
        .withPairs(pair -> false)
        .withVariableBounds(Bounds.of(Arrays.copyOf(least, n), Arrays.copyOf(greatest, n)))
        .withRowBounds(
            Bounds.of(
                Arrays.copyOfRange(least, n, least.length),
                Arrays.copyOfRange(greatest, n, least.length)))
        .withObjective(Objective.linear(Sense.MINIMIZE, 0, costs));
  }

  /**
   * Returns whether a reply stays optimal along a ray: the follower sees no change, and pays no
   * more.
   */
  boolean staysOptimalAlong(double[] ray) {
    double terms = Arrays.stream(variables).mapToDouble(j -> Math.abs(costs[j] * ray[j])).sum();
    return Arrays.stream(linking).allMatch(j -> ray[j] == 0)
        && costAt(ray) <= Tolerances.ROUNDING * terms;
  }
}
