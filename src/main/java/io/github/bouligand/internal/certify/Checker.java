package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.model.Problem;
import org.jspecify.annotations.Nullable;

/**
 * The verifier's checks on one problem, and the only source of a {@link Proof} or a {@link
 * ProofTree}. It remembers what several checks share, such as the convexity of the objective.
 */
public final class Checker {
  /** Why no claim of optimality holds for some objectives. */
  public static final String NOT_CONVEX =
      "the objective is not convex, so its tangent planes bound nothing";

  final Polyhedron relaxation;

  private final Problem problem;
  private final double gapShare;
  private final ObjectiveGrid grid;
  private final @Nullable ProductVariables products;
  private final @Nullable FollowerRows follower;
  private @Nullable Convexity convexity;
  private boolean convexityIsKnown;

  /** Prepares for a problem, in time linear in its variables and rows. */
  public Checker(Problem problem) {
    this(problem, 1);
  }

  /** Prepares for a problem whose optimum may leave only a share of the usual gap. */
  public Checker(Problem problem, double gapShare) {
    this(problem, gapShare, null);
  }

  /** Prepares for a problem in which some variables stand for products. */
  Checker(ProductVariables products) {
    this(products.problem(), 1, products);
  }

  private Checker(Problem problem, double gapShare, @Nullable ProductVariables products) {
    this.products = products;
    this.gapShare = Math.min(1, gapShare);
    this.problem = problem;
    relaxation = Polyhedron.of(problem);
    grid = new ObjectiveGrid(problem);
    follower = problem.lowerLevel().map(level -> new FollowerRows(problem, level)).orElse(null);
  }

  public Problem problem() {
    return problem;
  }

  /** Returns the variables that stand for products, or null. */
  public @Nullable ProductVariables products() {
    return products;
  }

  /** Returns the follower that must reply optimally, or null unless the problem is bilevel. */
  public @Nullable FollowerRows follower() {
    return follower;
  }

  /**
   * Returns whether the halves of a division hold every value. A bilevel problem may divide a row.
   */
  public boolean covers(int position, double below, double above) {
    if (follower == null || position < follower.n || position >= follower.lower.length) {
      return Regions.covers(problem, position, below, above);
    }
    return Regions.covers(follower.isWhole(position), below, above);
  }

  public ObjectiveGrid grid() {
    return grid;
  }

  public NaturalUnits units() {
    return relaxation.units();
  }

  /** Returns whether the objective is convex, or near enough for the error to be charged. */
  public boolean isConvex(Budget budget) {
    return convexity(budget) != null;
  }

  @Nullable Convexity convexity(Budget budget) {
    if (!convexityIsKnown) {
      convexity = Convexity.within(problem.objective(), problem.variableBounds(), budget);
      budget.poll();
      convexityIsKnown = true;
    }
    return convexity;
  }

  /** Returns why a point is not {@linkplain Feasibility feasible on its branch}, or null. */
  public @Nullable String infeasibility(double[] point, double tolerance) {
    return Feasibility.flaw(problem, relaxation, point, tolerance);
  }

  /** Returns the least bound that proves a point optimal, to a tolerance or 0. */
  public double leastBound(double[] point, double tolerance) {
    double value = problem.objective().sense().sign() * problem.objective().value(point);
    return value - Math.max(allowedGap(point, value), tolerance * Math.max(1, Math.abs(value)));
  }

  /** Returns the gap that a proof of optimality may leave at a point, whose value is known. */
  public double allowedGap(double[] point, double value) {
    double[] gradient = problem.objective().gradient(point);
    double terms = Math.abs(problem.objective().constant());
    NaturalUnits units = units();
    for (int j = 0; j < point.length; j++) {
      terms += Math.abs(gradient[j]) * units.creditedSize(j, point[j]);
    }
    double nearZero =
        Math.max(Tolerances.GAP_IN_TERMS * terms, Tolerances.GAP_AT_ZERO * units.objectiveUnit());
    return Math.max(gapShare * Tolerances.OPTIMALITY_GAP * Math.abs(value), nearZero);
  }

  public ProofTree infeasibilityTree() {
    return new ProofTree(premises(), Claim.INFEASIBLE, null, null, null, null);
  }

  /** Returns the problem's own rows and bounds, to which derived ones may be added. */
  public Premises premises() {
    return new Premises(this, null);
  }

  /** Begins a proof of optimality. Unless the objective is convex, leaves can only be empty. */
  public ProofTree optimalityTree(Budget budget) {
    return premises().objectiveTree(budget);
  }

  /**
   * Begins a proof of B-stationarity.
   *
   * @param tolerance zero for an exact point; otherwise the absolute descent that counts as none
   */
  public ProofTree stationarityTree(double[] point, double tolerance) {
    Premises premises = new Premises(this, tangentProblem(point, tolerance));
    return new ProofTree(premises, Claim.STATIONARY, null, premises.steps, point.clone(), null);
  }

  /** Begins a proof of B-stationarity at an exact point, by blocks that share these multipliers. */
  public BlockLedger stationarityBlocks(double[] point, double[] multipliers) {
    return new BlockLedger(this, point, multipliers);
  }

  /** Returns the problem that decides B-stationarity, as for {@link #stationarityTree}. */
  public TangentProblem tangentProblem(double[] point, double tolerance) {
    return new TangentProblem(problem, relaxation, point, tolerance);
  }

  /** Checks that the objective improves without limit from a point along a ray. */
  public Proof unbounded(double[] point, double[] ray, Budget budget) {
    String flaw = infeasibility(point, 0);
    if (follower != null && !follower.staysOptimalAlong(ray)) {
      flaw = "the follower's reply need not stay optimal along the ray";
    }
    return flaw != null ? refusal(Claim.UNBOUNDED, flaw) : RayCheck.check(this, point, ray, budget);
  }

  /**
   * Checks multipliers over the solutions of a monotone system. The claim can only hold to
   * rounding.
   *
   * @param y one multiplier a row
   * @param v one multiplier a product, for the equations {@code S dx = 0}
   * @param claim optimality or stationarity
   * @param tolerance as for {@link #stationarityTree}
   */
  public Proof monotone(
      MonotoneForm form,
      double[] point,
      double[] y,
      double[] v,
      Claim claim,
      double tolerance,
      Budget budget) {
    String flaw = infeasibility(point, tolerance);
    if (flaw != null) {
      return refusal(claim, flaw);
    }
    try {
      if (claim == Claim.STATIONARY) {
        new MonotoneCheck(this, form, point, y, v).stationarity(tolerance, budget);
        return new Proof(problem, claim, point, null, false);
      }
      Convexity convex = convexity(budget);
      if (convex == null) {
        return refusal(claim, NOT_CONVEX);
      }
      double bound =
          new MonotoneCheck(this, form, point, y, v).optimality(convex, tolerance, budget);
      return new Proof(problem, Claim.OPTIMAL, point, null, false, bound);
    } catch (Flaw found) {
      budget.poll();
      return refusal(claim, String.valueOf(found.getMessage()));
    }
  }

  /** Checks the same for a plain LCP, which is named pair by pair. */
  public Proof monotone(
      PairRows lcp,
      double[] point,
      double[] y,
      double[] v,
      Claim claim,
      double tolerance,
      Budget budget) {
    try {
      MonotoneForm form = lcp.form(problem, relaxation);
      double[] signed = lcp.invariantMultipliers(problem, relaxation, v);
      return monotone(form, point, y, signed, claim, tolerance, budget);
    } catch (Flaw found) {
      return refusal(claim, String.valueOf(found.getMessage()));
    }
  }

  /** Concludes from a bound that a point is optimal, or for null that there is no point. */
  public Proof concludeOptimal(double @Nullable [] point, ProvenBound bound, double tolerance) {
    return point == null
        ? conclude(Claim.INFEASIBLE, null, bound.on(problem), Double.POSITIVE_INFINITY, 0)
        : conclude(
            Claim.OPTIMAL, point, bound.on(problem), leastBound(point, tolerance), tolerance);
  }

  Proof refusal(Claim claim, String flaw) {
    return new Proof(problem, claim, null, flaw, false);
  }

  /** Returns a proof that holds if the point is feasible and the floor reaches its target. */
  Proof conclude(
      Claim claim, double @Nullable [] point, Floor floor, double target, double tolerance) {
    if (!(floor.toRounding() >= target)) {
      return refusal(claim, "a region is left open");
    }
    String flaw = point == null ? null : infeasibility(point, tolerance);
    boolean rigorous = floor.rigorous() >= target;
    double bound = rigorous ? floor.rigorous() : floor.toRounding();
    return new Proof(
        problem,
        claim,
        point,
        flaw,
        rigorous,
        claim == Claim.OPTIMAL ? bound : Double.NEGATIVE_INFINITY);
  }
}
