package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.IndefiniteFactor;
import io.github.bouligand.internal.linalg.SymmetricMatrix;
import io.github.bouligand.internal.linalg.Triplets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Newton's equations for a {@link StandardForm}, in the step {@code d} of the unknowns and the step
 * {@code e} of the rows' multipliers:
 *
 * <pre>
 *   (H + diag(weights) + delta I) d + M'e       = a
 *                             M d - softness e = b
 * </pre>
 *
 * <p>{@code H} is the Hessian of the Lagrangian, and {@code M} the Jacobian with the columns of the
 * logicals. The logicals are eliminated first, and fixed unknowns are left out. A step descends
 * only if the matrix has as many negative eigenvalues as rows, so {@code delta} grows until it has.
 * The softness makes up for rows that depend on each other, as those of a branch often do.
 */
final class PrimalDualSystem {
  private static final double FIRST_DELTA = 1e-4;
  private static final double LEAST_DELTA = 1e-20;
  private static final double LARGEST_DELTA = 1e20;
  private static final double DELTA_DECAY = 3;
  private static final double DELTA_GROWTH = 8;
  private static final double FIRST_DELTA_GROWTH = 100;

  /** The softness is this times the fourth root of the barrier parameter. */
  private static final double SOFTNESS = 1e-8;

  /** While every step needs a correction, a try without one is mostly a wasted factorisation. */
  private static final int STEPS_BETWEEN_PLAIN_TRIES = 3;

  /** The share of the largest entry that would leave a pair's block positive definite. */
  private static final double SAFE_COUPLING = 0.99;

  /** A delta this many times the last one shows that the last was no guide. */
  private static final double FAR_ABOVE = 1e5;

  private final Budget budget;
  private final int n;

  /** For each variable and then each row, its place in the matrix, or -1. */
  private final int[] place;

  private final int order;
  private final int rows;
  private final Triplets entries = new Triplets();
  private final SymmetricMatrix matrix;
  private final IndefiniteFactor factor;

  private StandardForm form;
  private double[] weights = {};
  private double delta;
  private double lastDelta;
  private double softness;
  private Triplets jacobian = new Triplets();
  private Triplets hessian = new Triplets();
  private boolean weakened;
  private double mu;
  private int corrected;

  PrimalDualSystem(StandardForm form, Budget budget) {
    this.form = form;
    this.budget = budget;
    n = form.n;
    place = new int[n + form.m];
    int count = 0;

    for (int k = 0; k < place.length; k++) {
      place[k] = k < n && form.isFixed(k) ? -1 : count++;
    }
    order = count;
    rows = form.m;
    matrix = new SymmetricMatrix(order);
    factor = new IndefiniteFactor(matrix);
  }

  /**
   * Sets the derivatives, for a form with the same program as the first. The Hessian may be
   * changed.
   */
  void load(StandardForm current, Triplets jacobian, Triplets hessian) {
    form = current;
    this.jacobian = jacobian;
    this.hessian = hessian;
    weakened = hessian.size() == 0;
    entries.clear();
    copy(jacobian, n);
    copy(hessian, 0);
    matrix.load(entries, budget);
  }

  private void copy(Triplets block, int firstRow) {
    for (int k = 0; k < block.size(); k++) {
      int i = place[firstRow + block.row(k)];
      int j = place[block.column(k)];
      if (i >= 0 && j >= 0) {
        entries.add(i, j, block.value(k));
      }
    }
  }

  /** Factorises with the least tried delta that gives the right inertia; false if none does. */
  boolean factor(double[] barrierWeights, double barrierParameter) {
    weights = barrierWeights;
    mu = barrierParameter;
    softness = softness > 0 ? softnessNow() : 0;
    delta =
        corrected % STEPS_BETWEEN_PLAIN_TRIES == 0
            ? 0
            : Math.max(LEAST_DELTA, lastDelta / DELTA_DECAY);
    if (delta > 0) {
      weaken();
    }

    boolean found = correct();
    corrected = delta > 0 ? corrected + 1 : 0;
    return found;
  }

  private double softnessNow() {
    return SOFTNESS * Math.sqrt(Math.sqrt(mu));
  }

  private boolean correct() {
    while (delta <= LARGEST_DELTA) {

      boolean regular = factor.factor(shifts(), budget);
      if (regular && factor.negatives() == rows) {
        lastDelta = delta > 0 ? delta : lastDelta;
        return true;
      }
      if (softness == 0 && (!regular || factor.negatives() < rows)) {
        softness = softnessNow();
      } else if (!weaken() && (!regular || factor.negatives() > rows || !factor.raiseThreshold())) {
        raiseDelta();
      }
    }
    return false;
  }

  /**
   * Cuts the entry of each pair's product until the barrier outweighs it, and returns whether that
   * changed any. It spares a delta, which would shorten the step of every variable.
   */
  private boolean weaken() {
    boolean changed = false;
    for (int k = hessian.size() - form.program.couplings(); !weakened && k < hessian.size(); k++) {
      double most = SAFE_COUPLING * Math.sqrt(weights[hessian.row(k)] * weights[hessian.column(k)]);
      if (Math.abs(hessian.value(k)) > most) {
        hessian.setValue(k, Math.copySign(most, hessian.value(k)));
        changed = true;
      }
    }
    if (changed) {
      load(form, jacobian, hessian);
    }
    weakened = true;
    return changed;
  }

  private void raiseDelta() {
    if (delta == 0) {
      delta = lastDelta == 0 ? FIRST_DELTA : Math.max(LEAST_DELTA, lastDelta / DELTA_DECAY);
    } else {
      delta *= lastDelta == 0 || delta > FAR_ABOVE * lastDelta ? FIRST_DELTA_GROWTH : DELTA_GROWTH;
    }
  }

  private double[] shifts() {
    double[] shifts = new double[order];
    for (int j = 0; j < n; j++) {
      if (place[j] >= 0) {
        shifts[place[j]] = weights[j] + delta;
      }
    }
    Arrays.fill(shifts, order - rows, order, -softness);
    for (int k = n; k < form.size; k++) {
      shifts[place[n + form.row(k)]] -= compliance(k);
    }
    return shifts;
  }

  /** Returns how far a logical moves for each unit of force on it. */
  private double compliance(int k) {
    return form.isFixed(k) ? 0 : 1 / Math.max(LEAST_DELTA, weights[k] + delta);
  }

  /** Returns {@code (d, e)} in one vector, or null if no factorisation gives an exact solution. */
  double @Nullable [] solve(double[] a, double[] b) {
    while (true) {
      double[] step = trySolve(a, b);
      if (step != null) {
        return step;
      }
      if (softness == 0) {
        softness = softnessNow();
      } else if (!factor.raiseThreshold()) {
        raiseDelta();
      }
      if (!correct()) {
        return null;
      }
    }
  }

  /** As {@link #solve}, but on the present factorisation alone. */
  double @Nullable [] trySolve(double[] a, double[] b) {
    double[] rightSide = new double[order];
    for (int k = 0; k < place.length; k++) {
      if (place[k] >= 0) {
        rightSide[place[k]] = k < n ? a[k] : b[k - n];
      }
    }
    for (int k = n; k < form.size; k++) {
      rightSide[place[n + form.row(k)]] -= form.entry(k) * compliance(k) * a[k];
    }
    double[] solution = factor.solve(rightSide);
    if (solution == null) {
      return null;
    }
    double[] step = new double[form.size + form.m];
    for (int k = 0; k < place.length; k++) {
      step[k < n ? k : form.size + k - n] = place[k] < 0 ? 0 : solution[place[k]];
    }
    for (int k = n; k < form.size; k++) {
      step[k] = compliance(k) * (a[k] - form.entry(k) * step[form.size + form.row(k)]);
    }
    return step;
  }

  /** Returns the multiply-adds of all factorisations and solves so far. */
  long work() {
    return factor.work();
  }
}
