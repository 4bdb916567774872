package io.github.bouligand.internal.lp.engine;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.elimination.BranchingLp;
import io.github.bouligand.internal.lp.qp.Hessian;
import io.github.bouligand.internal.lp.simplex.Bookmark;
import io.github.bouligand.internal.lp.simplex.ContinuousSolver;
import io.github.bouligand.internal.lp.simplex.Crash;
import io.github.bouligand.internal.lp.simplex.Dictionary;
import io.github.bouligand.internal.lp.simplex.EntryRule;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.lp.simplex.PricingRule;
import io.github.bouligand.internal.lp.simplex.PrimalSimplex;
import io.github.bouligand.internal.lp.simplex.ScaledMatrix;
import io.github.bouligand.internal.lp.simplex.Snapshot;
import io.github.bouligand.internal.lp.simplex.SparseBasis;
import io.github.bouligand.internal.lp.simplex.Thresholds;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One LP or QP whose costs and bounds change in place, solved from wherever it last stood. It
 * translates from the user's units, chooses the solver for its objective, and delegates.
 *
 * <p>Index {@code j < n} is a variable and {@code n + i} the activity of row {@code i}; both have
 * bounds, a value and a cost. The objective is always minimised. Any call that computes may throw
 * {@link Halt}, after which the engine is still usable.
 */
public final class Engine {

  /** No cost counts as typical that is below this share of the largest. */
  private static final double TYPICAL_COST_FLOOR = 1e-5;

  private final Dictionary dictionary;
  private final SolveLoop loop;
  private final LpSolver lp;
  private final double[] scale;
  private final double[] linear;

  private @Nullable QpSolver qp;
  private double constant;

  /** Starts at the slack basis, with no costs. */
  public Engine(SparseMatrix matrix, Bounds variables, Bounds rows, Budget budget) {
    this(matrix, variables, rows, null, budget);
  }

  /** Starts likewise, and measures each variable in a given power of two unless that is null. */
  public Engine(
      SparseMatrix matrix,
      Bounds variables,
      Bounds rows,
      double @Nullable [] sizes,
      Budget budget) {
    this(Dictionary.of(new ScaledMatrix(matrix, variables, sizes), variables, rows, budget));
  }

  private Engine(Dictionary dictionary) {
    this.dictionary = dictionary;

    scale = dictionary.matrix.scale;
    linear = new double[scale.length];
    loop = new SolveLoop(dictionary);
    lp = new LpSolver(dictionary, linear);
  }

  private ContinuousSolver solver() {
    if (qp == null) {
      return lp;
    }
    lp.cold = false;
    return qp;
  }

  /** Returns the number of variables and rows together. */
  public int size() {
    return scale.length;
  }

  public Budget budget() {
    return dictionary.budget;
  }

  public void setBudget(Budget budget) {
    dictionary.budget = budget;
  }

  public PricingRule pricing() {
    return dictionary.pricing;
  }

  /** Returns whether the basis is held as a dense tableau, and not as sparse factors. */
  public boolean hasTableau() {
    return !(dictionary.basis instanceof SparseBasis);
  }

  public void setPricing(PricingRule rule) {
    dictionary.pricing = rule;
    dictionary.norms.invalidate();
  }

  /** Replaces all linear costs by those of the variables, and fits the dual tolerance to them. */
  public void setCosts(double[] costs) {
    for (int j = 0; j < linear.length; j++) {
      setCost(j, j < costs.length ? costs[j] : 0);
    }
    fitDualTolerance();
  }

  private void fitDualTolerance() {
    long exponents = 0;
    int count = 0;
    for (double cost : linear) {
      exponents += cost == 0 ? 0 : Math.getExponent(cost);
      count += cost == 0 ? 0 : 1;
    }
    double largest = Kernels.maxAbs(linear, 0, linear.length);
    largest = qp == null ? largest : Math.max(largest, qp.hessian.largest());
    double typical = count == 0 ? 0 : Math.scalb(1.0, (int) (exponents / count));
    double unit = largest == 0 ? 1 : Math.max(typical, TYPICAL_COST_FLOOR * largest);
    loop.dualTolerance = Thresholds.DUAL * unit;
    dictionary.dualTolerance = loop.dualTolerance;
  }

  /** Lets the primal simplex call a point optimal as soon as its objective is below this value. */
  public void setEnough(double value) {
    lp.primal.enough = value;
  }

  /** Changes one linear cost, and leaves the dual tolerance as it is. */
  public void setCost(int j, double cost) {
    linear[j] = cost * scale[j];
    if (qp == null) {
      dictionary.setCost(j, linear[j]);
    }
  }

  public double cost(int j) {
    return linear[j] / scale[j];
  }

  /** Adds {@code sign * x'Qx / 2} to the objective, once the costs are set. */
  public void setHessian(SparseMatrix q, double sign) {
    qp = new QpSolver(dictionary, lp, new Hessian(q, sign, dictionary.matrix), linear);
    fitDualTolerance();
  }

  /** Sets whether a confirmed solve searches its stationary points for negative curvature. */
  public void setFollowsCurvature(boolean follows) {
    loop.followsCurvature = follows;
  }

  /** Sets what {@link #objective} adds to the terms. */
  public void setConstant(double value) {
    constant = value;
  }

  public boolean isQuadratic() {
    return qp != null;
  }

  public void removeHessian() {
    qp = null;
    dictionary.setCosts(linear);
  }

  public void setBounds(int j, double lower, double upper) {
    dictionary.setBounds(j, lower / scale[j], upper / scale[j]);
  }

  /**
   * Changes all bounds. A nonbasic variable on a bound follows that bound, so that a vertex stays a
   * vertex and keeps the signs of its reduced costs.
   */
  public void setBounds(Bounds variables, Bounds rows) {
    int n = variables.size();
    for (int j = 0; j < scale.length; j++) {
      Bounds bounds = j < n ? variables : rows;
      moveBounds(j, bounds.lower(j < n ? j : j - n), bounds.upper(j < n ? j : j - n));
    }
  }

  /** As {@link #setBounds(Bounds, Bounds)}, for one variable or row. */
  public void moveBounds(int j, double lower, double upper) {
    Dictionary d = dictionary;
    boolean atLower = d.x[j] == d.lower[j];
    boolean atUpper = d.x[j] == d.upper[j];
    setBounds(j, lower, upper);
    double bound = atLower ? d.lower[j] : d.upper[j];
    if (atLower != atUpper && !d.isBasic(j) && Double.isFinite(bound)) {
      d.place(j, bound);
    }
  }

  public double lower(int j) {
    return dictionary.lower[j] * scale[j];
  }

  public double upper(int j) {
    return dictionary.upper[j] * scale[j];
  }

  /** Brings values and reduced costs up to date with every change so far. */
  public void settle() {
    dictionary.settle();
  }

  /** Returns a value, as of the last solve, step or {@link #settle}. */
  public double value(int j) {
    return dictionary.x[j] * scale[j];
  }

  /** Returns how far off a value may be and still count as on a bound. */
  public double tolerance(int j) {
    return dictionary.tolerance[j] * scale[j];
  }

  /** Returns the factor between a variable's own units and those in which all are comparable. */
  public double unit(int j) {
    return scale[j];
  }

  /** Returns a reduced cost, as of the last solve or step; stale for an equality row. */
  public double reducedCost(int j) {
    return dictionary.reduced[j] / scale[j];
  }

  public boolean isBasic(int j) {
    return dictionary.isBasic(j);
  }

  /** Returns the entries of the basis's sparse factors, or 0 for a dense tableau. */
  public long factorEntries() {
    return dictionary.factorEntries();
  }

  /** Returns how many steps so far have moved the point. */
  public long advances() {
    return dictionary.advances;
  }

  public boolean isFeasible() {
    dictionary.settle();
    return dictionary.isFeasible();
  }

  /** Returns whether every nonbasic variable is on a bound, where it has one. */
  public boolean isVertex() {
    Dictionary d = dictionary;
    d.settle();
    for (int j = 0; j < scale.length; j++) {
      if (!d.isBasic(j) && d.x[j] != d.nearestBound(j, d.x[j])) {
        return false;
      }
    }
    return true;
  }

  /** Returns the objective, as of the last solve, step or {@link #settle}. */
  public double objective() {
    double value = constant + Kernels.dot(linear, dictionary.x, 0, linear.length);
    return qp == null ? value : value + qp.activeSet.quadraticPart();
  }

  public double[] point() {
    double[] point = new double[dictionary.matrix.structurals];
    copyPoint(point);
    return point;
  }

  /** Writes the values of the variables; one within tolerance of a bound is put on it. */
  public void copyPoint(double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = cleanValue(j);
    }
  }

  /** As {@link #copyPoint(double[])}, for some variables and rows alone. */
  public void copyPoint(double[] out, int[] positions) {
    for (int j : positions) {
      out[j] = cleanValue(j);
    }
  }

  private double cleanValue(int j) {
    return dictionary.cleanValue(j) * scale[j] + 0.0;
  }

  /** Returns the gradient of the objective at the present point. */
  public double[] gradient() {
    double[] gradient = new double[dictionary.matrix.structurals];
    if (qp != null) {
      qp.hessian.times(dictionary.x, gradient);
    }
    Arrays.setAll(gradient, j -> (gradient[j] + linear[j]) / scale[j]);
    return gradient;
  }

  /** Returns the row multipliers of the variables' costs or gradient, positive on a lower bound. */
  public double[] duals() {
    dictionary.settle();
    return unscaledRows(dictionary.exact.duals());
  }

  /** Returns the multipliers that combine the rows into the tableau row of a basic variable. */
  public double[] tableauMultipliers(int basic) {
    return unscaledRows(dictionary.exact.inverseRow(basic));
  }

  /** Returns the proof of the last infeasible outcome, in the form of {@link #duals}. */
  public double[] farkas() {
    return unscaledRows(loop.farkas);
  }

  private double[] unscaledRows(double[] scaled) {
    double[] y = new double[scaled.length];
    for (int i = 0; i < y.length; i++) {
      y[i] = scaled[i] / scale[dictionary.matrix.structurals + i] + 0.0;
    }
    return y;
  }

  /** Returns the direction of the last unbounded outcome, over variables and rows. */
  public double[] ray() {
    double[] ray = new double[scale.length];
    solver().ray(ray);
    for (int j = 0; j < ray.length; j++) {
      ray[j] = ray[j] * scale[j] + 0.0;
    }
    return ray;
  }

  /**
   * Moves to a point, clipped to the bounds, and chooses a basis among the variables and rows that
   * are off their bounds there. Those that find no place in it stay where they are.
   */
  public void crash(double[] point) {
    lp.cold = false;
    Crash.at(dictionary, point);
  }

  /** Chooses a basis from these variables and rows, the earlier ones first. */
  public void chooseBasis(int[] order) {
    lp.cold = false;
    Crash.inOrder(dictionary, order);
  }

  /** See {@link PrimalSimplex#push}. */
  public int push(int j, boolean rising) {
    return lp.primal.push(j, rising);
  }

  /** Puts every nonbasic variable as near to zero as its bounds allow, and keeps the basis. */
  public void moveToOrigin() {
    Crash.atOrigin(dictionary);
  }

  public Snapshot snapshot() {
    dictionary.settle();
    return new Snapshot(dictionary);
  }

  public Bookmark bookmark() {
    return new Bookmark(dictionary);
  }

  /**
   * Returns to a snapshot under the present costs and bounds. A nonbasic variable follows the bound
   * that it was on, and a singular basis is repaired.
   */
  public void restore(Snapshot snapshot) {
    lp.cold = false;
    snapshot.restore(dictionary);
  }

  /** Solves to an optimum, or for a QP that is not convex to a local one. */
  public Outcome solve() {
    return solve(null, Double.POSITIVE_INFINITY, true);
  }

  /**
   * Solves: by the dual simplex until the point is feasible, then by the primal simplex or the QP.
   *
   * @param entry which bounds the primal phase may have lifted
   * @param cutoff for an LP, the objective at which the dual phase may give up
   * @param confirm whether to refine against the matrix before concluding; without it the outcome
   *     is good for steering a search, and proves nothing
   */
  public Outcome solve(@Nullable EntryRule entry, double cutoff, boolean confirm) {
    if (lp.cold && qp == null && entry == null && PresolvedStart.suits(dictionary) && !presolve()) {
      return Outcome.INFEASIBLE;
    }
    if (lp.cold && qp == null && entry == null) {
      lp.dual.flipIfWide();
    }
    return loop.solve(solver(), entry, cutoff - constant, confirm);
  }

  /** Moves to the basis that presolve leads to; returns false if that proves the LP infeasible. */
  boolean presolve() {
    return PresolvedStart.apply(dictionary, lp, loop.farkas);
  }

  /**
   * Returns what presolve leaves for a tree that will tighten some bounds, as {@link
   * BranchingLp#of} does.
   */
  public @Nullable BranchingLp presolveForTree(BitSet held, BitSet pinned) {
    return BranchingLp.of(dictionary, linear, held, pinned);
  }

  /** Solves an LP without presolve, and confirms nothing. */
  Outcome solveAsItIs() {
    return loop.solve(lp, null, Double.POSITIVE_INFINITY, false);
  }

  /** Chooses a basis at the present point anew, with larger pivots and none of the old factors. */
  public void restart() {
    loop.restart();
  }

  /**
   * As {@link #solve()}, and then goes on while some reduced cost is more than the rounding of its
   * own terms, however small it is beside the other costs. Tiny entries of the tableau count too.
   */
  public Outcome polish() {
    return loop.polish(solver());
  }

  /** Moves no further than needed to meet the bounds; the outcome is optimal or infeasible. */
  public Outcome regainFeasibility() {
    dictionary.refine();
    return meetBounds();
  }

  private Outcome meetBounds() {
    return isFeasible()
        ? Outcome.OPTIMAL
        : solver().regainFeasibility(false, Double.POSITIVE_INFINITY, loop.farkas);
  }

  /**
   * As {@link #regainFeasibility}, between the primal solves of a long series. It trusts the values
   * as they are updated, and on a tableau it takes the largest violation first: the weights of
   * steepest edge would have to follow every primal pivot too.
   */
  public Outcome catchUp() {
    dictionary.settle();
    PricingRule rule = dictionary.pricing;
    if (rule == PricingRule.STEEPEST_EDGE && hasTableau()) {
      dictionary.pricing = PricingRule.DANTZIG;
    }
    try {
      return meetBounds();
    } finally {
      dictionary.pricing = rule;
    }
  }

  /**
   * Takes one primal step of an LP: in phase I while the point is infeasible, else in phase II. Any
   * outcome but a step is confirmed by refinement.
   *
   * @param trustFeasible whether to go straight to phase II, as within a run of its steps
   */
  public Outcome step(boolean trustFeasible) {
    lp.cold = false;
    return loop.step(lp.primal, trustFeasible);
  }

  /** Readies this engine to be copied, also by several threads at once, until it next changes. */
  public void share() {
    dictionary.share();
  }

  /** Returns an independent copy of this engine, which must be shared. */
  public Engine copy() {
    Engine copy = new Engine(dictionary.blank());
    copy.copyFrom(this);
    return copy;
  }

  /**
   * Becomes a copy of a shared engine of the same matrix, and keeps its own budget. What it does
   * next depends on the source alone, bit for bit.
   */
  public void copyFrom(Engine source) {
    dictionary.copyFrom(source.dictionary);
    System.arraycopy(source.linear, 0, linear, 0, linear.length);
    constant = source.constant;
    lp.copyFrom(source.lp);
    loop.followsCurvature = source.loop.followsCurvature;
    loop.dualTolerance = source.loop.dualTolerance;
    if (source.qp == null) {
      qp = null;
      return;
    }
    if (qp == null || qp.hessian != source.qp.hessian) {
      qp = new QpSolver(dictionary, lp, source.qp.hessian, linear);
    }
    qp.copyFrom(source.qp);
  }
}
