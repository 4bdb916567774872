package io.github.bouligand.internal.search.relaxation;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.certify.TangentProblem;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.elimination.BranchingLp;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Side;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The immutable region that a search works in: limits on the engine's variables and rows, and the
 * pairs' sides in flat arrays. Side {@code 2p} is the first of pair {@code p} and {@code 2p + 1}
 * the second; the static methods here are the home of that encoding. A side consists of entries,
 * each an interval for one member.
 */
public final class Sides {
  private static final int LONG_SIDE = 32;

  private final double[] lower;
  private final double[] upper;
  private final boolean[] integer;
  private final int[] integers;
  private final int[] pairIds;
  private final int[] firstEntry;
  private final int[] member;
  private final int[] sideOf;
  private final double[] low;
  private final double[] high;

  /** The entries of member {@code j} are {@code uses[firstUse[j] .. firstUse[j + 1])}. */
  private final int[] firstUse;

  private final int[] uses;

  /** Takes the first entry of each side, and then the entries. */
  private Sides(
      int[] pairIds,
      double[] lower,
      double[] upper,
      boolean[] integer,
      int[] firstEntry,
      Entries entries) {
    this.pairIds = pairIds;
    this.lower = lower;
    this.upper = upper;
    this.integer = integer;
    this.firstEntry = firstEntry;
    member = entries.member;
    low = entries.low;
    high = entries.high;
    sideOf = new int[member.length];
    firstUse = new int[lower.length + 2];
    for (int side = 0; side < 2 * pairIds.length; side++) {
      for (int e = firstEntry[side]; e < firstEntry[side + 1]; e++) {
        sideOf[e] = side;
        firstUse[member[e] + 2]++;
      }
    }
    for (int j = 2; j < firstUse.length; j++) {
      firstUse[j] += firstUse[j - 1];
    }
    uses = new int[member.length];
    for (int e = 0; e < member.length; e++) {
      uses[firstUse[member[e] + 1]++] = e;
    }
    int[] found = new int[integer.length];
    int count = 0;
    for (int j = 0; j < integer.length; j++) {
      found[count] = j;
      count += integer[j] ? 1 : 0;
    }
    integers = Arrays.copyOf(found, count);
  }

  private static Sides of(
      Problem problem, int[] pairIds, double[] lower, double[] upper, boolean[] integer) {
    int[] firstEntry = new int[2 * pairIds.length + 1];
    for (int side = 0; side < 2 * pairIds.length; side++) {
      firstEntry[side + 1] =
          firstEntry[side] + original(problem, pairIds, side).quantities().size();
    }
    Entries entries = new Entries(firstEntry[2 * pairIds.length]);
    int n = problem.variables().size();
    for (int side = 0; side < 2 * pairIds.length; side++) {
      Side given = original(problem, pairIds, side);
      for (int e = firstEntry[side]; e < firstEntry[side + 1]; e++) {
        entries.set(
            e,
            Regions.position(given.quantities().get(e - firstEntry[side]), n),
            given.lower(),
            given.upper());
      }
    }
    return new Sides(pairIds, lower, upper, integer, firstEntry, entries);
  }

  private static Side original(Problem problem, int[] pairIds, int side) {
    Pair pair = problem.pairs().get(pairIds[pairOf(side)]);
    return isSecond(side) ? pair.second() : pair.first();
  }

  /**
   * Returns some of the pairs within other limits.
   *
   * @param place the new position of each of their members
   * @param kept the variables that remain, in their new order
   */
  public Sides restrict(int[] pairs, int[] place, int[] kept, double[] least, double[] greatest) {
    int[] ids = new int[pairs.length];
    int[] starts = new int[2 * pairs.length + 1];
    for (int side = 0; side < 2 * pairs.length; side++) {
      int from = of(pairs[pairOf(side)], isSecond(side));
      ids[pairOf(side)] = pairIds[pairOf(from)];
      starts[side + 1] = starts[side] + end(from) - begin(from);
    }
    Entries entries = new Entries(starts[2 * pairs.length]);
    int next = 0;
    for (int pair : pairs) {
      for (int e = begin(first(pair)); e < end(second(pair)); e++) {
        entries.set(next++, place[member[e]], low[e], high[e]);
      }
    }
    boolean[] whole = new boolean[kept.length];
    for (int j = 0; j < whole.length; j++) {
      whole[j] = isInteger(kept[j]);
    }
    return new Sides(ids, least, greatest, whole, starts, entries);
  }

  /** Returns the members of the sides that have at least so many. */
  public BitSet members(int least) {
    BitSet members = new BitSet();
    for (int side = 0; side < 2 * pairs(); side++) {
      for (int e = begin(side); e < end(side) && end(side) - begin(side) >= least; e++) {
        members.set(member(e));
      }
    }
    return members;
  }

  /** Returns the same pairs on what presolve has left. */
  public Sides on(BranchingLp lp) {
    Entries entries = new Entries(member.length);
    for (int e = 0; e < member.length; e++) {
      double one = lp.translate(member[e], low[e]);
      double other = lp.translate(member[e], high[e]);
      entries.set(e, lp.placeOf(member[e]), Math.min(one, other), Math.max(one, other));
    }
    int[] origins = lp.origins();
    boolean[] whole = new boolean[lp.matrix().columns()];
    for (int j = 0; j < whole.length; j++) {
      whole[j] = isInteger(origins[j]);
    }
    return new Sides(pairIds, lp.bounds(false), lp.bounds(true), whole, firstEntry, entries);
  }

  public static int first(int pair) {
    return 2 * pair;
  }

  public static int second(int pair) {
    return 2 * pair + 1;
  }

  public static int opposite(int side) {
    return side ^ 1;
  }

  public static int pairOf(int side) {
    return side / 2;
  }

  public static boolean isSecond(int side) {
    return side % 2 == 1;
  }

  public static int of(int pair, boolean second) {
    return second ? second(pair) : first(pair);
  }

  public static Sides of(Problem problem) {
    int[] all = Kernels.identity(problem.pairs().size());
    boolean[] integer = new boolean[problem.variables().size()];
    for (int j = 0; j < integer.length; j++) {
      integer[j] = problem.isInteger(j);
    }
    return of(problem, all, Regions.lower(problem), Regions.upper(problem), integer);
  }

  /**
   * Returns the limits on a step, and the biactive pairs as limits on that step.
   *
   * @param radius for each variable, how far it may move where nothing else limits it
   */
  public static Sides of(Problem problem, TangentProblem tangent, double[] radius) {
    Sides sides = of(problem, tangent.biactive(), tangent.lower(), tangent.upper(), new boolean[0]);
    for (int j = 0; j < radius.length; j++) {
      sides.lower[j] = Double.isFinite(sides.lower[j]) ? sides.lower[j] : -radius[j];
      sides.upper[j] = Double.isFinite(sides.upper[j]) ? sides.upper[j] : radius[j];
    }
    double[] lower = new double[sides.lower.length];
    double[] upper = new double[lower.length];
    for (int side = 0; side < 2 * sides.pairs(); side++) {
      for (int e = sides.begin(side); e < sides.end(side); e++) {
        lower[sides.member[e]] = Double.NEGATIVE_INFINITY;
        upper[sides.member[e]] = Double.POSITIVE_INFINITY;
      }
      tangent.impose(sides.pairIds[pairOf(side)], isSecond(side), lower, upper);
      for (int e = sides.begin(side); e < sides.end(side); e++) {
        sides.low[e] = lower[sides.member[e]];
        sides.high[e] = upper[sides.member[e]];
      }
    }
    return sides;
  }

  public int pairs() {
    return pairIds.length;
  }

  /**
   * Returns whether some side has so many members that a step along the pairs is no longer cheap.
   */
  public boolean hasLongSides() {
    return IntStream.range(0, 2 * pairs()).anyMatch(side -> end(side) - begin(side) > LONG_SIDE);
  }

  /** Returns a pair's index in the problem. */
  public int id(int pair) {
    return pairIds[pair];
  }

  /** Returns the lower limit of a variable or row while no side is imposed. */
  public double lower(int j) {
    return lower[j];
  }

  /** Returns the upper limit of a variable or row while no side is imposed. */
  public double upper(int j) {
    return upper[j];
  }

  public int begin(int side) {
    return firstEntry[side];
  }

  public int end(int side) {
    return firstEntry[side + 1];
  }

  public int member(int entry) {
    return member[entry];
  }

  public double low(int entry) {
    return low[entry];
  }

  public double high(int entry) {
    return high[entry];
  }

  /** Returns how far a value lies outside an entry's interval; zero or less if it lies inside. */
  public double excess(int entry, double value) {
    double below = low[entry] - value;
    double above = value - high[entry];
    return below > above ? below : above;
  }

  /** Returns how far a side is from holding, given the values of all variables and rows. */
  public double distance(int side, double[] values) {
    double distance = 0;
    for (int e = begin(side); e < end(side); e++) {
      distance = Math.max(distance, excess(e, values[member[e]]));
    }
    return distance;
  }

  public int side(int entry) {
    return sideOf[entry];
  }

  public int firstUse(int j) {
    return firstUse[j];
  }

  public int use(int k) {
    return uses[k];
  }

  /** Returns whether some side restricts a variable or row. */
  public boolean isMember(int j) {
    return firstUse[j] < firstUse[j + 1];
  }

  public boolean isInteger(int j) {
    return j < integer.length && integer[j];
  }

  /** Returns the integer variables, in an array that must not be changed. */
  public int[] integers() {
    return integers;
  }

  /** The entries of the sides, while they are being listed. */
  private static final class Entries {
    final int[] member;
    final double[] low;
    final double[] high;

    Entries(int count) {
      member = new int[count];
      low = new double[count];
      high = new double[count];
    }

    void set(int entry, int position, double least, double greatest) {
      member[entry] = position;
      low[entry] = least;
      high[entry] = greatest;
    }
  }
}
