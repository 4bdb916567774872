package io.github.bouligand.internal.search.presolve;

import io.github.bouligand.internal.certify.Premises;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.SparseVector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * Reduces the premises of a proof to the {@link Subproblem} that is left to search: without the
 * pairs that their limits settle, the variables that they fix, and the rows that they make
 * redundant. A row of one entry is one of those, once propagation has made it a limit.
 *
 * <p>With the limits {@code l <= x <= u}, a pair is settled if each member of one side is confined
 * to that side's interval. A variable is fixed if {@code l_j = u_j}, and its terms then move into
 * the rows' limits. A row {@code L <= a'x <= U} is redundant if
 *
 * <pre>
 *   L &lt;= sum_j min(a_j l_j, a_j u_j)   and   sum_j max(a_j l_j, a_j u_j) &lt;= U
 * </pre>
 *
 * <p>In each case the limits imply what is left out, so the feasible points stay the same. Each
 * test allows for rounding. That cannot make a false claim, because points are checked against the
 * whole problem and multipliers against the whole premises.
 */
public final class Reducer {
  /** A width or an excess below this share of its natural size is what outward rounding left. */
  private static final double NEGLIGIBLE = 1e-11;

  private final Subproblem full;
  private final Sides sides;
  private final int n;
  private final boolean[] needed;

  private final boolean isBilevel;

  private Reducer(Subproblem full, boolean isBilevel) {
    this.isBilevel = isBilevel;
    this.full = full;
    sides = full.sides();
    n = full.columns();
    needed = new boolean[full.size()];
  }

  /**
   * Returns what is left of the problem with some of the cuts, by their increasing row numbers.
   * Variables in which the objective is curved stay.
   */
  public static Subproblem reduce(
      Incumbent incumbent, Premises premises, int[] cuts, IntPredicate isCurved) {
    SparseMatrix stated = incumbent.problem().matrix();
    int n = stated.columns();
    int m = stated.rows();
    SparseMatrix.Builder entries = SparseMatrix.builder(stated.nonzeros());
    for (int j = 0; j < n; j++) {
      for (int e = stated.columnStart(j); e < stated.columnStart(j + 1); e++) {
        entries.add(stated.entryRow(e), j, stated.entryValue(e));
      }
    }
    int[] origin = Kernels.identity(n + m + cuts.length);
    for (int c = 0; c < cuts.length; c++) {
      origin[n + m + c] = n + cuts[c];
      SparseVector cut = premises.cut(cuts[c]);
      int[] indices = cut.indices();
      double[] values = cut.values();
      for (int e = 0; e < indices.length; e++) {
        entries.add(m + c, indices[e], values[e]);
      }
    }
    double[] lower = new double[origin.length];
    double[] upper = new double[origin.length];
    Arrays.setAll(lower, k -> premises.lower(origin[k]));
    Arrays.setAll(upper, k -> premises.upper(origin[k]));
    Sides all = incumbent.sides();
    Sides sides =
        all.restrict(Kernels.identity(all.pairs()), origin, Kernels.identity(n), lower, upper);
    double[] base = new double[n];
    Subproblem full =
        new Subproblem(incumbent.checker(), entries.build(m + cuts.length, n), sides, origin, base);
    return new Reducer(full, incumbent.checker().follower() != null)
        .reduce(isCurved, incumbent.pairsOfBinaries(), base);
  }

  private Subproblem reduce(IntPredicate isCurved, BitSet implied, double[] base) {
    int[] pairs = new int[sides.pairs()];
    int open = 0;
    for (int pair = 0; pair < pairs.length; pair++) {
      if (!implied.get(pair)
          && !alwaysHolds(Sides.first(pair))
          && !alwaysHolds(Sides.second(pair))) {
        pairs[open++] = pair;
        needMembers(pair);
      }
    }
    int[] positions = new int[needed.length];
    int count = 0;
    for (int k = 0; k < needed.length; k++) {
      boolean curved = k < n && isCurved.test(k);
      // A tree divides the rows of a bilevel problem, and names the variables of its replies.
      boolean isNamed = isBilevel && full.isStated(k);
      if (needed[k] || curved || isNamed || (k < n ? !isFixed(k) : !isRedundant(k))) {
        positions[count++] = k;
      } else if (k < n) {
        base[k] = sides.lower(k);
      }
    }
    return full.restrict(Arrays.copyOf(positions, count), Arrays.copyOf(pairs, open));
  }

  private boolean alwaysHolds(int side) {
    for (int e = sides.begin(side); e < sides.end(side); e++) {
      int k = sides.member(e);
      double slack = NEGLIGIBLE * full.leastSize(k);
      if (sides.lower(k) < sides.low(e) - slack || sides.upper(k) > sides.high(e) + slack) {
        return false;
      }
    }
    return true;
  }

  /** A row that is a member keeps all its variables, so that its sides need no shift. */
  private void needMembers(int pair) {
    SparseMatrix rows = full.byRows();
    for (int e = sides.begin(Sides.first(pair)); e < sides.end(Sides.second(pair)); e++) {
      int k = sides.member(e);
      needed[k] = true;
      for (int t = k < n ? 0 : rows.columnStart(k - n);
          k >= n && t < rows.columnStart(k - n + 1);
          t++) {
        needed[rows.entryRow(t)] = true;
      }
    }
  }

  private boolean isFixed(int j) {
    return sides.upper(j) - sides.lower(j) <= NEGLIGIBLE * full.leastSize(j);
  }

  private boolean isRedundant(int k) {
    SparseMatrix rows = full.byRows();
    double least = 0;
    double greatest = 0;
    double slack = 0;
    for (int e = rows.columnStart(k - n); e < rows.columnStart(k - n + 1); e++) {
      int j = rows.entryRow(e);
      double a = rows.entryValue(e);
      least += a * (a > 0 ? sides.lower(j) : sides.upper(j));
      greatest += a * (a > 0 ? sides.upper(j) : sides.lower(j));
      slack += NEGLIGIBLE * Math.abs(a) * full.leastSize(j);
    }
    return least >= sides.lower(k) - slack && greatest <= sides.upper(k) + slack;
  }
}
