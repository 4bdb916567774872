package io.github.bouligand.internal.search.randomized;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Bookmark;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.model.Objective;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The randomized penalty-objective simplex search. Each iteration draws a compatible branch {@code
 * J} and pivots on {@code c'u + rho psi_J(u)} over the relaxation, until the first better vertex
 * with {@code psi_J = 0}. That test is explicit, so no penalty can return a point off the branch; a
 * search that ends off it goes back to its vertex with a larger penalty.
 *
 * <p>Here c holds the costs, rho is the penalty, and {@code psi_J(u)} sums the distances of u from
 * the sides that J chooses. That sum is linear on the relaxation, and zero exactly on the branch.
 * The penalty is exact: where the penalised LP is bounded and rho is large enough, its solutions
 * are those of the branch's LP.
 *
 * <p>A penalised member that is basic at zero is held there instead. Its penalty would swamp every
 * reduced cost, and the search would spend hundreds of degenerate pivots before the first real one.
 * A search that fails keeps the basis it ended with, which is one of the same vertex.
 *
 * <p>The authors measured a version that takes the first vertex of a lower penalised objective, on
 * the branch or not. Without the branch test this class does that, and neither holds a member nor
 * raises the penalty.
 *
 * <p>See Hu, Liu, Zeng and Zhang, "Randomized Branch Methods with Inexact Subproblems for Bouligand
 * Stationarity in Linear and Quadratic Programs with Complementarity Constraints".
 */
public final class Rpsa {

  /** A vertex is better only by more than this, relative to {@code 1 + |f|}. */
  private static final double STRICT = 1e-12;

  /** Raises of the penalty in one search, after which the branch is imposed instead. */
  private static final int MAX_RAISES = 8;

  /**
   * The pivots of one search, for each variable and row and in addition, after which the branch is
   * imposed too. Under a large penalty rounding can send single steps round in a circle.
   */
  private static final int PIVOTS_PER_VARIABLE = 20;

  private static final int SPARE_PIVOTS = 1000;

  /** Checking a point costs as much as several pivots, so only some iterates are reported. */
  private static final int ITERATES_PER_REPORT = 500;

  private final BranchRun run;
  private final Relaxation relaxation;
  private final Engine engine;
  private final double[] costs;
  private final double offset;
  private final Bookmark vertex;

  /**
   * The positions that a search looks at: all variables, and the rows that are members of pairs.
   */
  private final int[] watched;

  private double[] values;

  /** The vertex on trial, and once that is accepted the one before it. */
  private double[] other;

  private double value;
  private double penalty;

  private Rpsa(BranchRun run) {
    this.run = run;
    relaxation = run.relaxation;
    engine = relaxation.engine();
    Objective objective = run.incumbent.problem().objective();
    costs = Forms.costs(run.incumbent.problem());
    offset = objective.sense().sign() * objective.constant();
    penalty = run.settings.penalty().initial();
    values = new double[engine.size()];
    other = new double[engine.size()];
    vertex = engine.bookmark();
    BitSet positions = relaxation.sides().members(1);
    positions.set(0, costs.length);
    watched = positions.stream().toArray();
    engine.copyPoint(values);
    value = valueOf(values);
  }

  /** Runs until the stopping rule is met or a branch is unbounded. */
  public static void run(BranchRun run) {
    Engine engine = run.relaxation.engine();
    run.relaxation.releaseAll();
    if (!engine.isVertex() || !engine.isFeasible()) {
      run.sampler.draw(
          Regions.values(run.incumbent.problem(), run.start()), BranchSampler.ZERO, run.labels);
      if (solveBranch(run) != Outcome.OPTIMAL) {
        return;
      }
      run.incumbent.offer(engine.point());
    }
    Rpsa search = new Rpsa(run);
    try {
      search.iterate();
    } finally {
      if (!run.incumbent.isSettled()) {
        search.report();
      }
    }
  }

  private static Outcome solveBranch(BranchRun run) {
    Engine engine = run.relaxation.engine();
    Outcome outcome = run.relaxation.imposeAll(run.labels) ? engine.solve() : Outcome.INFEASIBLE;
    if (outcome == Outcome.UNBOUNDED) {
      run.incumbent.proveUnbounded(engine.point(), engine.ray(), engine.budget());
    }
    return outcome;
  }

  private void iterate() {
    for (int done = 1; !run.incumbent.isSettled() && run.goesOn(); done++) {
      run.sampler.draw(values, BranchSampler.ZERO, run.labels);
      double before = value;
      if (run.settings.search().testsBranch() ? search() : searchWithoutTest()) {
        accept();
        run.recordStep(
            run.gainedLittle(before, value, BranchRun.SMALL_LP_STEP)
                && run.movedLittle(other, values, 1, BranchRun.SMALL_LP_STEP));
      } else {
        run.recordStep(true);
      }
      if (done % ITERATES_PER_REPORT == 0) {
        report();
      }
    }
  }

  /** Returns whether the engine now stands at a better vertex of the drawn branch. */
  private boolean search() {
    long cap = run.settings.search().mostPivots();
    long left = Math.min(cap, mostPivots());
    for (int raises = 0; raises < MAX_RAISES && left > 0; raises++) {
      penaliseBranch();
      Outcome outcome = Outcome.STEPPED;
      for (; outcome == Outcome.STEPPED && left > 0; left--) {
        long moves = engine.advances();
        outcome = engine.step(true);
        if (engine.advances() != moves && isAcceptable()) {
          return true;
        }
      }
      if (outcome == Outcome.OPTIMAL && relaxation.isOnBranch()) {
        return isAcceptable();
      }
      vertex.goBack();
      if (outcome == Outcome.OPTIMAL && run.settings.penalty().growth() == 1) {
        return false;
      }
      if (outcome == Outcome.UNBOUNDED && raises > 0) {
        break;
      }
      penalty *= run.settings.penalty().growth();
    }
    if (left == 0 && cap <= mostPivots()) {
      return false;
    }
    if (solveBranch(run) == Outcome.OPTIMAL && isAcceptable()) {
      return true;
    }
    relaxation.releaseAll();
    vertex.goBack();
    return false;
  }

  private long mostPivots() {
    return (long) PIVOTS_PER_VARIABLE * engine.size() + SPARE_PIVOTS;
  }

  /** Returns whether the engine now stands at a vertex of a lower penalised objective. */
  private boolean searchWithoutTest() {
    for (int side : run.labels) {
      relaxation.penalise(side, penalty);
    }
    double before = value + penalty * psi(values);
    Outcome outcome = Outcome.STEPPED;
    for (long left = Math.min(run.settings.search().mostPivots(), mostPivots());
        outcome == Outcome.STEPPED && left > 0;
        left--) {
      outcome = engine.step(true);
      engine.copyPoint(other, watched);
      if (valueOf(other) + penalty * psi(other) < before - STRICT * (1 + Math.abs(before))) {
        if (!relaxation.isOnBranch() && psi(values) <= BranchSampler.ZERO) {
          // The iterates may never return to a feasible point as good.
          report();
        }
        return true;
      }
    }
    vertex.goBack();
    return false;
  }

  private double psi(double[] point) {
    double sum = 0;
    for (int side : run.labels) {
      sum += relaxation.sides().distance(side, point);
    }
    return sum;
  }

  private void penaliseBranch() {
    for (int side : run.labels) {
      if (!relaxation.hasBasicMember(side) || !relaxation.impose(side)) {
        relaxation.penalise(side, penalty);
      }
    }
  }

  private boolean isAcceptable() {
    if (!relaxation.isOnBranch()) {
      return false;
    }
    engine.copyPoint(other, watched);
    return valueOf(other) < value - STRICT * (1 + Math.abs(value));
  }

  private double valueOf(double[] point) {
    return offset + Kernels.dot(costs, point, 0, costs.length);
  }

  private void accept() {
    double[] spare = values;
    values = other;
    other = spare;
    vertex.moveHere();
    value = valueOf(values);
  }

  private void report() {
    run.incumbent.offer(Arrays.copyOf(values, costs.length));
  }
}
