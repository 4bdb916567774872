package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.arithmetic.CompensatedSum;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's place in the trees over some {@link Premises}: the limits of a region, which cost
 * only the path between two regions to move. It prices only the rows that have a multiplier, hands
 * the result to a {@link LeafSum} or a {@link SlopeCheck}, and repairs nothing.
 */
public final class Cursor {
  final Premises premises;
  private final Polyhedron root;
  private final @Nullable TangentProblem steps;
  private final int n;
  private final double[] lower;
  private final double[] upper;
  private final List<Level> path = new ArrayList<>();
  private final List<Saved> trail = new ArrayList<>();
  private int tightenings;

  private final CompensatedSum[] reduced;
  private final boolean[] isTouched;
  private final int[] touched;
  private int count;
  private @Nullable SplitRow split;

  Cursor(Premises premises) {
    this.premises = premises;
    root = premises.checker.relaxation;
    n = root.matrix.columns();
    steps = premises.steps;
    lower = steps == null ? premises.lower.clone() : steps.lower();
    upper = steps == null ? premises.upper.clone() : steps.upper();
    tightenings = premises.tightened.size();
    reduced = new CompensatedSum[n];
    isTouched = new boolean[n];
    touched = new int[n];
  }

  public Premises premises() {
    return premises;
  }

  /** Takes the limits of a region, and returns whether some of them cross. */
  boolean moveTo(ProofTree.Region region) {
    if (tightenings < premises.tightened.size()) {
      backTo(0);
      for (; tightenings < premises.tightened.size(); tightenings++) {
        int k = premises.tightened.get(tightenings);
        lower[k] = premises.lower[k];
        upper[k] = premises.upper[k];
      }
    }
    Deque<ProofTree.Region> down = new ArrayDeque<>();
    ProofTree.Region at = region;
    for (; at.parent != null && !isOnPath(at); at = at.parent) {
      down.push(at);
    }
    backTo(at.depth);
    for (ProofTree.Region next : down) {
      boolean crossed = isCrossed();
      int mark = trail.size();
      for (int e = 0; e < next.members(); e++) {
        int k = next.member(e);
        trail.add(new Saved(k, lower[k], upper[k]));
        if (steps == null) {
          lower[k] = Math.max(lower[k], next.low);
          upper[k] = Math.min(upper[k], next.high);
        } else {
          steps.narrow(k, next.low, next.high, lower, upper);
        }
        crossed |= premises.doubts.cross(k, lower, upper);
      }
      path.add(new Level(next, mark, crossed));
    }
    return isCrossed();
  }

  private boolean isOnPath(ProofTree.Region region) {
    return region.depth <= path.size() && path.get(region.depth - 1).region == region;
  }

  private boolean isCrossed() {
    return !path.isEmpty() && path.get(path.size() - 1).crossed;
  }

  private void backTo(int depth) {
    while (path.size() > depth) {
      int mark = path.remove(path.size() - 1).mark;
      while (trail.size() > mark) {
        Saved saved = trail.remove(trail.size() - 1);
        lower[saved.position] = saved.lower;
        upper[saved.position] = saved.upper;
      }
    }
  }

  /** Returns the lower and the upper limits of the present region, those of the cuts included. */
  double[][] limits() {
    double[][] limits = {premises.polyhedron().lower.clone(), premises.polyhedron().upper.clone()};
    System.arraycopy(lower, 0, limits[0], 0, lower.length);
    System.arraycopy(upper, 0, limits[1], 0, upper.length);
    return limits;
  }

  Floor refute(Alternative alternative) {
    return alternative.refute(lower, upper);
  }

  /** Bounds a lemma's function where one more row holds, which is numbered after all others. */
  Floor bound(Form form, SparseVector multipliers, SplitRow half) {
    split = half;
    try {
      return bound(form, multipliers, LeafSum.Purpose.LEMMA);
    } finally {
      split = null;
    }
  }

  /** Bounds a linear function over the present region. */
  Floor bound(Form form, SparseVector multipliers, LeafSum.Purpose purpose) {
    // Later steps may turn a lemma into a contradiction, which rounding must not cause.
    double margin =
        purpose == LeafSum.Purpose.OBJECTIVE ? CompensatedSum.EPSILON : Tolerances.SIGNIFICANT;
    LeafSum sum = new LeafSum(root, premises.doubts, lower, upper, purpose, margin);
    for (int e = 0; e < form.index().length; e++) {
      reducedCost(form.index()[e]).add(form.value()[e]);
    }
    priceRows(multipliers, sum);
    for (int t = 0; t < count; t++) {
      int j = touched[t];
      CompensatedSum rate = reduced[j];
      sum.addColumn(j, rate.value(), rate.radius(), rate.terms(), 0, false);
    }
    forgetPrices();
    if (purpose == LeafSum.Purpose.LEMMA && sum.excuses()) {
      sum.measure(form);
    }
    return sum.total(form.constant());
  }

  /** Returns zero as a bound on the slope of every step from an exact point, or no bound. */
  Floor slope(TangentProblem tangent, SparseVector multipliers) {
    for (int j : tangent.sloped) {
      tangent.plane.slope(j, reducedCost(j));
    }
    priceRows(multipliers, null);
    Floor floor = SlopeCheck.RIGOROUS;
    for (int t = 0; t < count; t++) {
      int j = touched[t];
      double descent =
          SlopeCheck.descent(reduced[j].value(), reduced[j].radius(), lower[j], upper[j]);
      floor = SlopeCheck.worse(floor, tangent, j, descent, reduced[j].terms());
    }
    forgetPrices();
    return floor;
  }

  private void forgetPrices() {
    for (; count > 0; count--) {
      isTouched[touched[count - 1]] = false;
    }
  }

  /** Leaves out each multiplier that points to a limit which does not exist. */
  private void priceRows(SparseVector multipliers, @Nullable LeafSum sum) {
    SparseMatrix byRows = root.byRows();
    int[] rows = multipliers.indices();
    double[] y = multipliers.values();
    for (int r = 0; r < rows.length; r++) {
      int k = n + rows[r];
      SplitRow half = rows[r] == premises.rows() ? split : null;
      double limit = half == null ? limit(k, y[r]) : half.limit(y[r]);
      if (Double.isInfinite(limit)) {
        continue;
      }
      if (sum != null) {
        sum.addRow(k, y[r], 0, limit);
      }
      if (k < lower.length) {
        for (int e = byRows.columnStart(rows[r]), end = byRows.columnStart(rows[r] + 1);
            e < end;
            e++) {
          subtract(byRows.entryRow(e), y[r], byRows.entryValue(e));
        }
      } else {
        Form cut = half == null ? premises.cuts.get(k - lower.length) : half.form;
        for (int e = 0; e < cut.index().length; e++) {
          subtract(cut.index()[e], y[r], cut.value()[e]);
        }
      }
    }
  }

  /** Returns the limit of the present region at which a variable or row costs least, at a price. */
  public double limit(int k, double price) {
    if (k < lower.length) {
      return price > 0 ? lower[k] : upper[k];
    }
    return price > 0 ? premises.lower(k) : premises.upper(k);
  }

  private void subtract(int j, double multiplier, double entry) {
    if (!premises.doubts.isZero(j, lower, upper)) {
      reducedCost(j).addProduct(-multiplier, entry);
    }
  }

  private CompensatedSum reducedCost(int j) {
    if (!isTouched[j]) {
      isTouched[j] = true;
      touched[count++] = j;
      reduced[j] = reduced[j] == null ? new CompensatedSum() : reduced[j].clear();
    }
    return reduced[j];
  }

  /** A row that holds on one half of a split. */
  record SplitRow(Form form, double lower, double upper) {
    double limit(double price) {
      return price > 0 ? lower : upper;
    }
  }

  private record Level(ProofTree.Region region, int mark, boolean crossed) {}

  private record Saved(int position, double lower, double upper) {}
}
