package io.github.bouligand.internal.search.heuristic;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.relaxation.ConstantObjective;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.search.tree.DepthFirstSearch;
import io.github.bouligand.internal.search.tree.Goal;
import io.github.bouligand.internal.search.tree.Solution;
import io.github.bouligand.internal.search.tree.Workspace;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds a feasible point, or proves that there is none: by the branch nearest a guess, by a {@link
 * SmoothStart}, by the product path from the relaxation, by complementary pivoting, from the
 * origin, and at last by the tree, which is complete.
 */
public final class FirstPoint {

  /** The pivots that a heuristic may take, for each variable and row and in addition. */
  private static final int PIVOTS_PER_VARIABLE = 40;

  private static final int SHORT_PIVOTS_PER_VARIABLE = 2;
  private static final int SPARE_PIVOTS = 2000;

  /** The paths of complementary pivoting: a point against the tree's delay. */
  private static final int LEMKE_PATHS = 8;

  /** The violation of a row up to which Newton's method may repair the end of such a path. */
  private static final double NEARLY_FEASIBLE = 1e-3;

  private static final int NODES_BEFORE_TOLERABLE_POINT = 50;

  private final Relaxation relaxation;
  private final Engine engine;
  private final Incumbent incumbent;
  private final Problem problem;
  private final SeededRandom random;

  public FirstPoint(Relaxation relaxation, Incumbent incumbent, SeededRandom random) {
    this.relaxation = relaxation;
    this.incumbent = incumbent;
    this.random = random;
    engine = relaxation.engine();
    problem = incumbent.problem();
  }

  /** Returns whether a branch has a point. If so, the engine stands at its optimum. */
  public boolean tryBranch(int[] labels) {
    incumbent.enter("first point");
    try {
      return relaxation.imposeAll(labels) && isKept(engine.solve());
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
      engine.crash(new double[problem.variables().size()]);
      return false;
    }
  }

  /**
   * As {@link #tryBranch}, but without refining the solution, which the descent after it does
   * anyway. It proves nothing, and a failure says nothing about the branch.
   */
  public boolean glanceAt(int[] labels) {
    incumbent.enter("first point");
    try {
      return relaxation.imposeAll(labels)
          && engine.solve(null, Double.POSITIVE_INFINITY, false) == Outcome.OPTIMAL
          && incumbent.offer(engine.point());
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
      return false;
    }
  }

  /** Returns whether a short product path from the relaxation's optimum ends at a point. */
  public boolean tryShortPath() {
    incumbent.enter("first point");
    try {
      relaxation.releaseAll();
      return engine.solve() == Outcome.OPTIMAL && followPath(null, SHORT_PIVOTS_PER_VARIABLE);
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
      engine.crash(new double[problem.variables().size()]);
      return false;
    }
  }

  /**
   * Follows the product path from the relaxation's optimum, at which the engine stands, and
   * descends. There is a point already, so the path gets less time to find another.
   */
  public void improveFromRelaxation() {
    incumbent.enter("product path");
    try {
      if (followPath(null, SHORT_PIVOTS_PER_VARIABLE)
          && relaxation.descend(true) == Outcome.OPTIMAL) {
        incumbent.offer(engine.point());
      }
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
    }
  }

  /**
   * Searches. On success the engine stands at the incumbent, with its labels imposed.
   *
   * @param guess the labels of a guess at which the engine stands, or null
   * @param nodes the limit on the tree, at which the search ends with nothing
   */
  public void find(int @Nullable [] guess, long nodes) {
    incumbent.enter("first point");
    boolean empty = false;
    try {
      relaxation.releaseAll();
      Outcome relaxed = guess == null ? engine.solve() : engine.regainFeasibility();
      empty = relaxed == Outcome.INFEASIBLE;
      if (!empty
          && !problem.hasIntegers()
          && ((relaxation.pairs() == 0 && isKept(relaxed)) || tryHeuristics(guess))) {
        return;
      }
    } catch (Halt halt) {
      // The objective may have led far out, where digits are lost. What follows does without it.
      halt.rethrowUnlessNumerical();
      engine.crash(new double[problem.variables().size()]);
    }
    engine.removeHessian();
    relaxation.releaseAll();
    relaxation.setBaseCosts(new double[problem.variables().size()]);
    try {
      if (hasTolerablePoint()) {
        settleForTolerablePoint();
      } else if (empty || problem.hasIntegers() || !followPath(null, PIVOTS_PER_VARIABLE)) {
        searchTree(nodes);
      }
    } finally {
      Forms.setObjective(relaxation, problem);
    }
  }

  private boolean tryHeuristics(int @Nullable [] guess) {
    boolean large = SmoothStart.suits(problem);
    // On a plain LCP the simplex is the faster, and a guess is the user's wish for a branch.
    boolean smoothFirst = guess == null && !ConstantObjective.of(problem);
    List<BooleanSupplier> heuristics =
        List.of(
            () -> large && smoothFirst && smooth(),
            () -> followPath(guess, PIVOTS_PER_VARIABLE),
            this::pivot,
            this::startAtOrigin,
            () -> large && !smoothFirst && smooth());
    for (int k = 0; k < heuristics.size() && !hasTolerablePoint(); k++) {
      if (heuristics.get(k).getAsBoolean()) {
        return true;
      }
    }
    return false;
  }

  private boolean hasTolerablePoint() {
    return ConstantObjective.tolerablePoint(incumbent) != null;
  }

  /** A small tree comes first, since it may show that the problem has no exact point at all. */
  private void settleForTolerablePoint() {
    searchTree(NODES_BEFORE_TOLERABLE_POINT);
    double[] point = ConstantObjective.tolerablePoint(incumbent);
    if (point != null
        && incumbent.point() == null
        && !incumbent.isSettled()
        && incumbent.begin(point)) {
      ConstantObjective.settle(incumbent, engine.budget());
    }
  }

  private boolean smooth() {
    Budget attempt = engine.budget().part((long) PIVOTS_PER_VARIABLE * engine.size());
    SmoothStart start = new SmoothStart(problem, attempt);
    try {
      return (ConstantObjective.of(problem) && startAt(start.byNewton()))
          || start.byHomotopy(this::startAt);
    } catch (Halt halt) {
      halt.rethrowUnlessLocalTo(attempt);
      return false;
    }
  }

  /** Moves to a point that the engine did not find, if that is feasible. */
  private boolean startAt(double[] point) {
    if (!incumbent.offer(point)) {
      return false;
    }
    if (!ConstantObjective.settle(incumbent, engine.budget())) {
      Forms.moveTo(relaxation, problem, Objects.requireNonNull(incumbent.point()));
    }
    return true;
  }

  private boolean isKept(Outcome outcome) {
    if (outcome == Outcome.INFEASIBLE) {
      return false;
    }
    double[] point = engine.point();
    return incumbent.offer(point) || incumbent.exact(point) != null;
  }

  private boolean followPath(int @Nullable [] guess, long pivotsPerVariable) {
    Budget outer = engine.budget();
    Budget attempt = outer.part(pivotsPerVariable * engine.size() + SPARE_PIVOTS);
    engine.setBudget(attempt);
    try {
      double[] gradient = problem.objective().gradient(engine.point());
      double slope =
          Math.max(
              PenaltyPath.typicalSlope(engine, gradient),
              problem.objective().isQuadratic()
                  ? PenaltyPath.typicalSlope(engine, Forms.costs(problem))
                  : 0);
      boolean complementary =
          guess == null
              ? new ProductPath(relaxation, slope, random).followFromRelaxation()
              : pushTowards(guess, slope);
      return complementary && isKept(engine.regainFeasibility());
    } catch (Halt halt) {
      halt.rethrowUnlessLocalTo(attempt);
      return false;
    } finally {
      engine.setBudget(outer);
    }
  }

  /** Path lengths vary widely, so several short attempts do better than one long one. */
  private boolean pivot() {
    Lemke lemke = relaxation.pairs() == 0 ? null : Lemke.of(problem, relaxation.sides());
    double[] rest = Regions.values(problem, engine.point());
    for (int path = 0; lemke != null && path < LEMKE_PATHS; path++) {
      Budget attempt =
          engine.budget().part(PivotingSearch.longestPath(relaxation.pairs()) + SPARE_PIVOTS);
      if (PivotingSearch.tryPath(
          path % 2 == 0 ? lemke : lemke.unscaled(),
          rest,
          random,
          attempt,
          end -> isFeasible(end, attempt))) {
        return true;
      }
    }
    return false;
  }

  private boolean startAtOrigin() {
    double[] origin = incumbent.exact(new double[problem.variables().size()]);
    if (origin == null || !incumbent.offer(origin)) {
      return false;
    }
    Forms.moveTo(relaxation, problem, origin);
    return true;
  }

  /**
   * Where the matrix is nearly singular, rounding can make the LP of a feasible branch look empty.
   */
  private boolean isFeasible(Lemke.End end, Budget attempt) {
    try {
      if (relaxation.imposeAll(end.labels()) && isKept(engine.regainFeasibility())) {
        return true;
      }
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
      engine.crash(end.point());
    }
    Residuals misses = problem.residuals(end.point());
    return startAt(end.point())
        || (misses.linear() <= NEARLY_FEASIBLE
            && startAt(new SmoothStart(problem, attempt).polished(end.point())));
  }

  private boolean pushTowards(int[] guess, double slope) {
    PenaltyPath path = new PenaltyPath(relaxation, slope, random);
    for (int side : guess) {
      path.include(side, PenaltyPath.FIRM);
    }
    return path.follow(PenaltyPath.ROUNDS_FOR_ALL);
  }

  private void searchTree(long nodes) {
    incumbent.enter("feasibility tree");
    // The last nearer sides guide the tree, as costs that make its relaxations nearly
    // complementary.
    double[] none = new double[problem.variables().size()];
    relaxation.releaseAll();
    relaxation.setBaseCosts(pullTowardsSides());
    ProofTree ledger = incumbent.checker().infeasibilityTree();
    Goal goal = new AnyPoint(ledger, incumbent);
    Workspace space =
        Workspace.of(incumbent.checker(), relaxation, goal, Set.of(Technique.PROPAGATION));
    DepthFirstSearch plunge = new DepthFirstSearch(space, goal, Double.POSITIVE_INFINITY);
    try {
      plunge.run(nodes);
    } finally {
      incumbent.count(0, plunge.nodes());
      relaxation.setBaseCosts(none);
    }
    Solution solution = plunge.solution();
    if (solution != null) {
      incumbent.offer(solution.point());
      relaxation.imposeAll(solution.labels());
      return;
    }
    if (!plunge.isOver()) {
      return;
    }
    List<ProofStep> proof = plunge.proof();
    if (!incumbent.claim(
        ledger.conclude(), proof == null ? null : new Certificate.Infeasible(proof), null)) {
      throw Halt.numerical();
    }
  }

  /** Returns costs that draw each variable towards the bound on which a side would hold it. */
  private double[] pullTowardsSides() {
    Sides sides = relaxation.sides();
    double[] costs = new double[problem.variables().size()];
    for (int e = 0; e < sides.begin(2 * sides.pairs()); e++) {
      int j = sides.member(e);
      if (j < costs.length && sides.high(e) <= sides.lower(j)) {
        costs[j] = 1 / engine.unit(j);
      } else if (j < costs.length && sides.low(e) >= sides.upper(j)) {
        costs[j] = -1 / engine.unit(j);
      }
    }
    return costs;
  }

  /** Any feasible point will do, so no node is closed by a bound. */
  private record AnyPoint(ProofTree ledger, Incumbent incumbent) implements Goal {
    @Override
    public boolean hasObjective() {
      return false;
    }

    @Override
    public double @Nullable [] accept(double[] point) {
      return incumbent.exact(point);
    }
  }
}
