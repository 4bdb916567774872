package io.github.bouligand.internal.search.cuts;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Premises;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.certify.Underestimator;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.linalg.IndexedVector;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.search.normal.Followers;
import io.github.bouligand.internal.search.normal.KktProducts;
import io.github.bouligand.internal.search.presolve.Prover;
import io.github.bouligand.internal.search.presolve.Reducer;
import io.github.bouligand.internal.search.presolve.Subproblem;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Secants;
import io.github.bouligand.internal.search.tree.Optimum;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.SparseVector;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The relaxation at the root, which is built anew from the premises as they grow. */
public final class RootLp {
  /** The entries of a matrix that cost as much to set up, or to visit, as a pivot. */
  private static final int SETUP_PER_PIVOT = 200;

  /** Beside a cut's largest entry: the least that an engine can use, and what is rounding. */
  private static final double FAINT = 1e-6;

  private static final double NOISE = 1e-14;

  /** The entries that a cut from the tableau may have: this many, and a share of the variables. */
  private static final int SHORT_CUT = 100;

  private static final double CUT_DENSITY = 0.2;

  final Incumbent incumbent;
  final Prover prover;
  final CutPool pool;

  /** By the problem's pair, its side in the last block that beat the incumbent at its own costs. */
  final Map<Integer, Integer> suggestions = new HashMap<>();

  private final Supplier<Followers> followers;
  private @Nullable KktProducts products;

  /**
   * Whether the LP was built for a round of cuts, and so may hold some that a tree is better
   * without.
   */
  private boolean holdsSlackCuts;

  private Subproblem subproblem;
  private Relaxation relaxation;
  private Objective objective;
  private double[] diagonal;
  private Outcome outcome = Outcome.STEPPED;
  private double value = Double.NEGATIVE_INFINITY;
  private int cutoffRow = -1;

  /** How often the LP has gained cuts that only a new tree can profit from. */
  int news;

  /** Takes over a relaxation of the whole problem, with its objective and no labels. */
  public RootLp(Incumbent incumbent, Relaxation whole, Supplier<Followers> followers) {
    this.followers = followers;
    this.incumbent = incumbent;
    prover = new Prover(incumbent.checker().premises());
    pool = new CutPool(prover.premises());
    subproblem = Subproblem.whole(incumbent.checker(), whole.sides());
    relaxation = whole;
    objective = incumbent.problem().objective();
    diagonal = new double[subproblem.columns()];
  }

  /** Returns the convex function that the engine minimises, before its secants. */
  public Objective objective() {
    return objective;
  }

  /** Goes over to a convex function, with the diagonal that its secants take off again. */
  void setObjective(Objective convex, double[] added) {
    objective = convex;
    diagonal = added;
  }

  Subproblem reduce(int[] cuts) {
    SparseMatrix hessian = objective.hessian();
    return Reducer.reduce(
        incumbent,
        prover.premises(),
        cuts,
        j -> diagonal[j] != 0 || hessian.columnStart(j) < hessian.columnStart(j + 1));
  }

  /** Makes it a premise that only points below a value matter, if the objective is linear. */
  void assumeCutoff(double cutoff) {
    cutoffRow = prover.assumeCutoff(cutoff) ? prover.premises().rows() - 1 : -1;
  }

  /** Returns the number of the latest cutoff's row among the premises, or -1. */
  int cutoffRow() {
    return cutoffRow;
  }

  /** Returns the subproblem with some cuts and with the cutoff, which the LP does without. */
  Subproblem reduceWithCutoff(int[] cuts) {
    IntStream cutoff = cutoffRow < 0 ? IntStream.empty() : IntStream.of(cutoffRow);
    return reduce(IntStream.concat(IntStream.of(cuts), cutoff).sorted().toArray());
  }

  public Subproblem subproblem() {
    return subproblem;
  }

  public Relaxation relaxation() {
    return relaxation;
  }

  /**
   * Puts the sides that the blocks chose among some labels, once; returns whether there were any.
   */
  public boolean suggest(int[] labels) {
    boolean any = !suggestions.isEmpty();
    suggestions.forEach((pair, side) -> labels[pair] = side);
    suggestions.clear();
    return any;
  }

  /** Returns how often the LP has gained cuts from the tree's own findings. */
  public int news() {
    return news;
  }

  public Prover prover() {
    return prover;
  }

  /** Returns the last relaxed value: infinite if there was no point, or no bound. */
  public double value() {
    return value;
  }

  public boolean isSolved() {
    return outcome == Outcome.OPTIMAL;
  }

  /** Returns the values of the subproblem's variables and rows. */
  double[] values() {
    double[] values = new double[subproblem.size()];
    Arrays.setAll(values, relaxation.engine()::value);
    return values;
  }

  /** Solves, proves the bound, and offers the solution to the incumbent. */
  public void solve(Budget budget) {
    Engine engine = relaxation.engine();
    engine.setBudget(budget);
    engine.setFollowsCurvature(false);
    try {
      outcome = Outcome.STEPPED;
      outcome = engine.solve();
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
    }
    if (!isSolved()) {
      value = outcome == Outcome.INFEASIBLE ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
      return;
    }
    double[] point = subproblem.point(engine.point());
    value = engine.objective() + Optimum.of(null, incumbent, subproblem, objective).offset();
    ProofTree ledger = prover.premises().objectiveTree(budget);
    SparseVector y = subproblem.multipliers(engine.duals(), prover.premises().rows());
    ledger.root().offerBound(y, point, ProofTree.nearly(value), prover.cursor(), budget);
    incumbent.raiseBound(ledger, prover.steps(), y, point);
    // Multiples of the pairs' products lead to points that all but meet the pairs, and gain by the
    // rest.
    if (objective.equals(incumbent.problem().objective())
        || !objective.isQuadratic()
        || relaxation.broken().isEmpty()) {
      incumbent.offer(point);
    }
  }

  /**
   * Goes back to the premises and the LP of a saved tree, and solves that. Returns whether the
   * objective has a convex function below it, without which there is no bound.
   */
  public boolean restore(SavedTree saved, Budget budget) {
    Premises premises = prover.premises();
    prover.replay(saved.lemmas(), Optimum.enough(incumbent), budget);
    Underestimator function = premises.underestimator(budget);
    if (function == null) {
      return false;
    }
    if (prover.steps().stream().anyMatch(ProofStep.Convexify.class::isInstance)) {
      setObjective(function.convexPart(), function.diagonal());
    }
    for (int row : saved.cuts()) {
      if (premises.cut(row).nonzeros() == 0) {
        continue;
      }
      if (incumbent.checker().follower() == null) {
        pool.add(row);
      } else {
        // Most are the cuts of replies, which bind only deep in the tree.
        pool.keep(row);
      }
    }
    resolve(true, budget);
    return true;
  }

  /** Returns the numbers, among the rows of the premises, of the cuts that the LP holds. */
  public List<Integer> cuts() {
    return IntStream.range(subproblem.columns(), subproblem.size())
        .filter(k -> !subproblem.isStated(k))
        .mapToObj(k -> subproblem.rowOf(k - subproblem.columns()))
        .toList();
  }

  /** Leaves in the LP only the cuts that a tree should carry. */
  public void dropSlackCuts(Budget budget) {
    if (holdsSlackCuts) {
      resolve(true, budget);
    }
  }

  KktProducts products() {
    if (products == null) {
      products = new KktProducts(followers.get(), incumbent.problem());
    }
    return products;
  }

  /**
   * Builds and solves the LP of the premises with the pool's cuts, which then age. A cut that had
   * left the LP and is violated again enters the next one, for a round or for a tree. Solving again
   * for it at once costs more pivots than it saves.
   */
  void resolve(boolean forTree, Budget budget) {
    Subproblem next = reduce(pool.rows(forTree));
    relaxation = open(next, budget);
    subproblem = next;
    holdsSlackCuts = !forTree;
    solve(budget);
    if (isSolved() && !forTree) {
      pool.age(subproblem.point(relaxation.engine().point()));
    }
  }

  /** Returns a relaxation of another subproblem, at the present basis. */
  Relaxation open(Subproblem next, Budget budget) {
    double[] costs = next.gather(objective.costs());
    Arrays.setAll(costs, j -> objective.sense().sign() * costs[j]);
    Relaxation opened = open(next, costs, budget);
    opened.setSecants(new Secants(next.gather(diagonal)));
    if (outcome != Outcome.STEPPED) {
      next.carry(subproblem, relaxation.engine(), opened);
    }
    return opened;
  }

  /** Returns a cold relaxation with these costs and the objective's Hessian. */
  Relaxation open(Subproblem next, double[] costs, Budget budget) {
    budget.charge(1 + (next.matrix().nonzeros() + next.size()) / SETUP_PER_PIVOT);
    Relaxation opened = next.open(costs, budget);
    if (objective.isQuadratic()) {
      opened.engine().setHessian(restricted(objective.hessian(), next), objective.sense().sign());
    }
    return opened;
  }

  static SparseMatrix restricted(SparseMatrix hessian, Subproblem to) {
    SparseMatrix.Builder entries = SparseMatrix.builder(hessian.nonzeros());
    for (int j = 0; j < to.columns(); j++) {
      for (int e = hessian.columnStart(to.origin(j));
          e < hessian.columnStart(to.origin(j) + 1);
          e++) {
        entries.add(to.positionOf(hessian.entryRow(e)), j, hessian.entryValue(e));
      }
    }
    return entries.build(to.columns(), to.columns());
  }

  /** Returns the entries beyond which a cut slows the LP down by more than it is likely to gain. */
  int mostEntries() {
    return (int) (SHORT_CUT + CUT_DENSITY * subproblem.columns());
  }

  /** Returns the first half of each split that the solution breaks, the worst first. */
  List<Decision> broken() {
    List<Decision> broken = relaxation.broken();
    broken.sort(
        Comparator.comparingDouble(
            first -> -Math.min(relaxation.distance(first), relaxation.distance(first.opposite()))));
    return broken;
  }

  /**
   * Adds a cut to the pool if its tree proves that it cuts off the solution by some amount.
   *
   * @param coefficients by the subproblem's variables; those that are mere noise are dropped
   */
  boolean addCut(IndexedVector coefficients, List<ProofStep> tree, double amount) {
    return addCut(coefficients, amount, (cut, above) -> prover.cut(cut, tree, above));
  }

  /**
   * As the method for a tree, with another way to prove that the cut's function is above a value.
   */
  boolean addCut(
      IndexedVector coefficients, double amount, BiPredicate<SparseVector, Double> proof) {
    Engine engine = relaxation.engine();
    double largest = 0;
    for (int t = 0; t < coefficients.count; t++) {
      int j = coefficients.index[t];
      largest = Math.max(largest, Math.abs(coefficients.value[j]) * engine.unit(j));
    }
    double activity = 0;
    for (int t = 0; t < coefficients.count; t++) {
      int j = coefficients.index[t];
      double entry = coefficients.value[j];
      if (Math.abs(entry) * engine.unit(j) < FAINT * largest) {
        // Towards a missing limit an entry can only grow, unless it is noise that a proof excuses.
        boolean free = Double.isInfinite(entry > 0 ? engine.upper(j) : engine.lower(j));
        boolean grows =
            free
                && Math.abs(entry) * engine.unit(j) > NOISE * largest
                && Double.isFinite(entry > 0 ? engine.lower(j) : engine.upper(j));
        coefficients.value[j] =
            grows ? Math.copySign(FAINT * largest / engine.unit(j), entry) : Double.MIN_NORMAL;
      }
      activity += coefficients.value[j] * engine.value(j);
    }
    boolean added = proof.test(subproblem.coefficients(coefficients), activity + amount);
    coefficients.clear();
    if (added) {
      pool.addLast();
    }
    return added;
  }
}
