package io.github.bouligand.internal.strategy;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.certify.MonotoneForm;
import io.github.bouligand.internal.certify.Proof;
import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.certify.TangentProblem;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.search.monotone.MonotoneSystem;
import io.github.bouligand.internal.search.monotone.Reduction;
import io.github.bouligand.internal.search.normal.NormalForm;
import io.github.bouligand.internal.search.randomized.ReducedBackend;
import io.github.bouligand.internal.search.relaxation.ConstantObjective;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.internal.search.tree.Solution;
import io.github.bouligand.lp.LpBackend;
import io.github.bouligand.model.Problem;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem whose pairs form a monotone mixed LCP as the one LP or QP over its solutions. It
 * is a short cut: wherever it does not end in a proof, the general search takes over.
 *
 * <p>Under a constant objective any point is optimal, so there the system may also have parameters.
 * They are fixed at one value, and the system is then that of a narrower problem.
 */
record MonotoneRoute(MonotoneSystem system, Incumbent incumbent, Clock clock, Budget budget) {

  /** Returns the route, or null if the problem is not of this kind. */
  static @Nullable MonotoneRoute find(Incumbent incumbent, Clock clock, Budget budget) {
    Problem problem = incumbent.problem();
    MonotoneSystem system = MonotoneSystem.recognise(problem, incumbent.sides(), budget);
    if (system == null && incumbent.point() == null && ConstantObjective.of(problem)) {
      system =
          MonotoneSystem.withParametersFixed(NormalForm.of(problem, incumbent.sides()), budget);
    }
    budget.poll();
    return system == null ? null : new MonotoneRoute(system, incumbent, clock, budget);
  }

  /** Returns a solution of the LCP, which may break side constraints, or null if none was found. */
  double @Nullable [] solution() {
    if (incumbent.point() != null) {
      return incumbent.point();
    }
    incumbent.enter("first point");
    double[] guess = system.guess(budget);
    budget.poll();
    if (guess != null) {
      incumbent.offer(guess);
    }
    return guess;
  }

  /** Optimises over the polyhedron that a solution reveals; returns whether a proof came of it. */
  boolean solve(double[] solution, Plan plan) {
    if (ConstantObjective.settle(incumbent, budget)) {
      return true;
    }
    incumbent.enter("monotone reduction");
    Reduction reduction = system.reduceAt(solution);
    budget.poll();
    Incumbent.Observer lift =
        at -> incumbent.offer(reduction.lift(Objects.requireNonNull(at.point())));
    Incumbent reduced = new Incumbent(reduction.problem(), 0, lift);
    Halt cut = null;
    try {
      new Solve(plan.forReduction(), reduced, clock, budget)
          .run(reduction.restrict(solution), null);
    } catch (Halt halt) {
      cut = halt.reason() == Halt.Reason.NUMERICAL_FAILURE ? null : halt;
    }
    incumbent.count(reduced.iterations(), reduced.nodes());
    boolean proven = conclude(reduction, reduced);
    if (cut != null) {
      throw cut;
    }
    return proven;
  }

  private boolean conclude(Reduction reduction, Incumbent reduced) {
    double[] values = reduced.point();
    double[] duals = reduced.duals();
    if (values == null) {
      return false;
    }
    double[] point = reduction.lift(values);
    if (ConstantObjective.settle(incumbent, budget)) {
      return true;
    }
    if (reduced.certificate() instanceof Certificate.Unbounded unbounded) {
      return incumbent.tryUnbounded(point, reduction.liftRay(unbounded.ray().toArray()), budget);
    }
    double[] exact = Arrays.equals(point, incumbent.point()) ? point : incumbent.exact(point);
    return exact != null && duals != null && certify(exact, reduction.multipliers(values, duals));
  }

  /** Adopts a point, with the strongest claim that the verifier allows it, if any. */
  private boolean certify(double[] point, MonotoneSystem.Multipliers multipliers) {
    Checker checker = incumbent.checker();
    MonotoneForm form = system.form();
    double[] y = multipliers.rows();
    double[] v = multipliers.invariants();
    Proof proof = checker.monotone(form, point, y, v, Claim.OPTIMAL, 0, budget);
    if (!proof.holds()) {
      proof = checker.monotone(form, point, y, v, Claim.STATIONARY, incumbent.tolerance(), budget);
    }
    return proof.holds()
        && (Arrays.equals(point, incumbent.point()) || incumbent.adopt(point))
        && incumbent.claim(
            proof,
            system.certificate(proof.claim() == Claim.OPTIMAL, multipliers),
            system.branchMultipliers(point, multipliers));
  }

  /** Returns a backend for branch LPs, in the coordinates that the incumbent reveals. */
  LpBackend backend() {
    double[] point = Objects.requireNonNull(incumbent.point());
    return new ReducedBackend(incumbent.problem(), system.reduceAt(point), point, budget);
  }

  /** Returns whether {@link #decide} answers, either way, for the incumbent. */
  boolean settlesStationarity() {
    return decide(Objects.requireNonNull(incumbent.point())) != null || incumbent.claim() != null;
  }

  /**
   * Decides B-stationarity at a feasible point, which in a polyhedron takes one LP.
   *
   * @return a step of descent; or null, with a proof in the incumbent unless this route found none
   */
  @Nullable Solution decide(double[] point) {
    if (!system.problem().equals(incumbent.problem())
        && ConstantObjective.settle(incumbent, budget)) {
      return null;
    }
    Reduction reduction = system.reduceAt(point);
    budget.poll();
    double[] values = reduction.restrict(point);
    Incumbent reduced = new Incumbent(reduction.problem(), incumbent.tolerance(), unused -> {});
    if (!reduced.begin(values)) {
      return null;
    }
    Solution step = PointCheck.decide(reduced, clock, budget);
    if (step != null) {
      return confirmed(point, reduction.liftRay(step.point()));
    }
    double[] duals = reduced.duals();
    if (duals != null) {
      certify(point, reduction.multipliers(values, duals));
    }
    return null;
  }

  /** Returns a direction as a step of descent of the original problem, or null if it is none. */
  private @Nullable Solution confirmed(double[] point, double[] direction) {
    Problem problem = incumbent.problem();
    double[] step = new double[point.length];
    Kernels.axpy(
        step,
        1 / Math.max(1, Kernels.maxAbs(direction, 0, step.length)),
        direction,
        0,
        step.length);
    double[] moved = point.clone();
    Kernels.axpy(moved, 1, step, 0, step.length);
    TangentProblem tangent = incumbent.checker().tangentProblem(point, incumbent.tolerance());
    double slope = Kernels.dot(tangent.gradient(), step, 0, step.length);
    Sides sides = incumbent.sides();
    double[] before = Regions.values(problem, point);
    double[] after = Regions.values(problem, moved);
    int[] labels = new int[sides.pairs()];
    for (int pair = 0; pair < labels.length; pair++) {
      int first = Sides.first(pair);
      int second = Sides.second(pair);
      double miss = sides.distance(first, before) + sides.distance(first, after);
      labels[pair] =
          miss <= sides.distance(second, before) + sides.distance(second, after) ? first : second;
    }
    return slope < -tangent.totalAllowance()
            && tangent.descends(step)
            && problem.residuals(moved).isFeasible()
        ? new Solution(step, slope, labels, null, null)
        : null;
  }
}
