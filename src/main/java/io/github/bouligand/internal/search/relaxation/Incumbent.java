package io.github.bouligand.internal.search.relaxation;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.certify.DerivedProblem;
import io.github.bouligand.internal.certify.ProductVariables;
import io.github.bouligand.internal.certify.Proof;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.certify.ProvenBound;
import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.proof.BoundProofs;
import io.github.bouligand.internal.proof.ProofLog;
import io.github.bouligand.internal.proof.ReportedBound;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseVector;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a solve has established so far: the best feasible point, and the strongest claim. Every
 * point is checked against the original problem here. A claim takes a {@link Proof} and a bound a
 * {@link ProofTree}, which only the verifier can make, so no algorithm can make a status say more
 * than that. Values are those of the minimised objective.
 */
public final class Incumbent {
  /**
   * What a reported bound gives up, so that a check in exact arithmetic reaches it: a share of its
   * own size, and a share of the gap that optimality allows near zero.
   */
  private static final double ROOM_IN_SIZE = 0x1p-26;

  private static final double ROOM_IN_GAP_AT_ZERO = 0.25;

  private final Problem problem;
  private final Checker checker;
  private final BranchPoints branchPoints;
  private final double tolerance;
  private final Observer observer;

  private double @Nullable [] point;
  private double value = Double.POSITIVE_INFINITY;

  /** Whether the point is the user's own, and gives way to any that lies exactly on a branch. */
  private boolean provisional;

  /** The best point that was feasible in the user's units alone. */
  private double @Nullable [] lastResort;

  private ProvenBound bound;
  private final BoundProofs boundProofs;

  /** The steps that derive this problem from the user's, with which all its proofs begin. */
  private final List<ProofStep> scope;

  private @Nullable Proof proof;

  /** Under a claim of optimality, the bound that every leaf of its certificate reaches. */
  private double claimedBound;

  private @Nullable Certificate certificate;
  private @Nullable String lostProof;
  private double @Nullable [] duals;

  /** In a bilevel problem, proves that the follower replies optimally at a point. */
  private Predicate<double[]> replyTest = unproven -> false;

  private String phase = "start";
  private @Nullable String remark;
  private long iterations;
  private long nodes;

  /** The user seeks only points below this value. */
  private double cutoff = Double.POSITIVE_INFINITY;

  /**
   * Starts with nothing found.
   *
   * @param tolerance that of B-stationarity at an inexact point, or zero
   */
  public Incumbent(Problem problem, double tolerance, Observer observer) {
    this(new Checker(problem), tolerance, observer, new BoundProofs(), List.of());
  }

  private Incumbent(
      Checker checker,
      double tolerance,
      Observer observer,
      BoundProofs boundProofs,
      List<ProofStep> scope) {
    this.checker = checker;
    this.tolerance = tolerance;
    this.observer = observer;
    this.boundProofs = boundProofs;
    this.scope = scope;
    problem = checker.problem();
    bound = ProvenBound.none(problem);
    branchPoints = new BranchPoints(checker);
  }

  /**
   * Returns a new incumbent for a problem that some steps derive from this one, with the same least
   * value. Its proofs begin with those steps, and those of its bounds are kept here.
   */
  public Incumbent inScope(DerivedProblem derived, List<ProofStep> steps, Observer listener) {
    Incumbent inner =
        new Incumbent(derived.checker(), tolerance, listener, boundProofs, scoped(steps));
    inner.cutoff = cutoff;
    return inner;
  }

  /** Returns a new incumbent for this problem, whose optimum may leave only a share of the gap. */
  public Incumbent withNarrowerGap(double share) {
    return new Incumbent(
        new Checker(problem, share), tolerance, observer, new BoundProofs(), scope);
  }

  /** Returns the steps that derive this problem from the user's. */
  public List<ProofStep> scope() {
    return scope;
  }

  /** Lets the search leave aside whatever is not below a value. */
  public void setCutoff(double minimised) {
    cutoff = minimised;
  }

  public void setReplyTest(Predicate<double[]> test) {
    replyTest = test;
  }

  private boolean hasOptimalReply(double[] candidate) {
    return checker.follower() == null || replyTest.test(candidate);
  }

  public double cutoff() {
    return cutoff;
  }

  /**
   * Returns the user's cutoff plus so many times the {@linkplain #withRoom room} of a bound there.
   */
  public double cutoffWithRoom(double times) {
    return Double.isFinite(cutoff) ? cutoff + times * room(cutoff) : cutoff;
  }

  /** Returns whether the bound shows that no point is below the user's cutoff. */
  public boolean isCutOff() {
    return bound() >= cutoff && Double.isFinite(cutoff);
  }

  /** Returns some steps about this problem as steps about the user's. */
  public List<ProofStep> scoped(List<ProofStep> steps) {
    return scope.isEmpty() || (!steps.isEmpty() && steps.get(0).equals(scope.get(0)))
        ? steps
        : Stream.concat(scope.stream(), steps.stream()).toList();
  }

  private Certificate scoped(Certificate evidence) {
    if (evidence instanceof Certificate.Optimal tree) {
      return new Certificate.Optimal(scoped(tree.steps()));
    }
    return evidence instanceof Certificate.Infeasible tree
        ? new Certificate.Infeasible(scoped(tree.steps()))
        : evidence;
  }

  /** Returns the pairs that only say what the integrality of their variables says in this scope. */
  public BitSet pairsOfBinaries() {
    BitSet pairs = new BitSet();
    for (ProofStep step : scope) {
      if (step instanceof ProofStep.Binaries binaries) {
        binaries.ownPairs().forEach(pairs::set);
      }
    }
    return pairs;
  }

  public Problem problem() {
    return problem;
  }

  public Checker checker() {
    return checker;
  }

  public Sides sides() {
    return branchPoints.sides();
  }

  /** Returns for each pair the side that is nearer at a point. */
  public int[] labelsAt(double[] x) {
    return Forms.nearestLabels(sides(), Regions.values(problem, x));
  }

  public double tolerance() {
    return tolerance;
  }

  /** Returns a point moved exactly onto its branch, or null if it is not feasible there. */
  public double @Nullable [] exact(double[] candidate) {
    BranchPoints.Placed placed = branchPoints.place(candidate);
    return placed.accuracy() == BranchPoints.Accuracy.EXACT ? placed.point() : null;
  }

  /**
   * Offers the user's start. One that meets the tolerances but lies exactly on no branch says
   * nothing about the problem, which may still be infeasible, so it is only kept as a last resort.
   */
  public void offerStart(double[] start) {
    if (!offer(start) && lastResort == null && checker.infeasibility(start, 0) == null) {
      lastResort = start;
    }
  }

  /** Keeps a point of the user's as it is, if it is feasible within the tolerances. */
  public boolean begin(double[] given) {
    if (!problem.residuals(given).isFeasible()) {
      return false;
    }
    keep(given, minimised(given));
    provisional = exact(given) != given;
    return true;
  }

  /** Keeps a point, which must not change afterwards, if it is feasible and the best so far. */
  public boolean offer(double[] candidate) {
    // A relaxation leaves the variables for products loose, and only their true values make a
    // point.
    ProductVariables products = checker.products();
    double[] whole = products == null ? candidate : products.extend(candidate);
    return offer(whole, minimised(whole), 0);
  }

  /** As {@link #offer(double[])}, for a point whose value is known, with some slack for ties. */
  public boolean offer(double[] candidate, double candidateValue, double slack) {
    if (!provisional && !(candidateValue < value + slack)) {
      return false;
    }
    BranchPoints.Placed placed = branchPoints.place(candidate);
    if (placed.accuracy() != BranchPoints.Accuracy.EXACT) {
      boolean tolerable = placed.accuracy() == BranchPoints.Accuracy.TOLERABLE;
      if (tolerable && (lastResort == null || candidateValue < minimised(lastResort))) {
        lastResort = placed.point();
      }
      return false;
    }
    double placedValue = placed.point() == candidate ? candidateValue : minimised(placed.point());
    if (!Double.isFinite(placedValue)
        || (!provisional && !(placedValue < value + slack))
        || !hasOptimalReply(placed.point())) {
      return false;
    }
    keep(placed.point(), placedValue);
    return true;
  }

  private void keep(double[] kept, double keptValue) {
    boolean better = keptValue < value;
    point = kept;
    value = keptValue;
    provisional = false;
    proof = null;
    certificate = null;
    lostProof = null;
    duals = null;
    if (better) {
      observer.improved(this);
    }
  }

  /**
   * Keeps the end of a descent from the best point, even if its value is no better. A start that is
   * feasible only within the tolerance can lie a little below every exact point near it.
   */
  public boolean adopt(double[] candidate) {
    return offer(candidate, minimised(candidate), Double.POSITIVE_INFINITY);
  }

  double @Nullable [] lastResort() {
    return lastResort;
  }

  /** If the solve ends with no point and no claim, settles for the origin or a tolerable point. */
  public void finish() {
    if (checker.follower() != null) {
      // No time is left to prove a reply optimal.
      return;
    }
    if (point == null && proof == null) {
      offer(new double[problem.variables().size()]);
    }
    if (point == null && proof == null && lastResort != null) {
      keep(lastResort, minimised(lastResort));
    }
  }

  /** Returns the objective at a point, negated if it is to be maximised. */
  public double minimised(double[] x) {
    return problem.objective().sense().sign() * problem.objective().value(x);
  }

  /**
   * Makes a claim if it was proven of this problem and of the best point, or of there being none.
   *
   * @param evidence the proof as data, unless it was too large to keep
   * @param multipliers the row multipliers to report, if there are any
   */
  public boolean claim(
      Proof checked, @Nullable Certificate evidence, double @Nullable [] multipliers) {
    if (!checked.holdsFor(problem, point)) {
      return false;
    }
    boolean isCovered = certificate != null && lostProof == null && claim() == checked.claim();
    lostProof = evidence != null || isCovered ? null : ProofLog.TOO_LARGE;
    proof = checked;
    claimedBound = isCovered && evidence == null ? claimedBound : checked.bound();
    certificate = evidence == null ? certificate : scoped(evidence);
    duals = multipliers == null ? duals : multipliers;
    return true;
  }

  /** Returns whether a bound shows that the best point is optimal, or that there is none. */
  public boolean followsFrom(ProvenBound proven) {
    return checker.concludeOptimal(point, proven, 0).holds();
  }

  /** Makes the claim that follows from a bound, if one does; otherwise as {@link #claim}. */
  public boolean claimByBound(
      ProvenBound proven, @Nullable Certificate evidence, double @Nullable [] multipliers) {
    return claim(checker.concludeOptimal(point, proven, 0), evidence, multipliers);
  }

  /** Claims that the objective falls without limit from a point, along a ray of the engine. */
  public void proveUnbounded(double[] from, double[] ray, Budget budget) {
    if (!tryUnbounded(from, ray, budget)) {
      throw Halt.numerical();
    }
  }

  /** As {@link #proveUnbounded}, but returns false where the verifier does not accept the ray. */
  public boolean tryUnbounded(double[] from, double[] ray, Budget budget) {
    double[] base = exact(from);
    double[] direction = Arrays.copyOf(ray, from.length);
    Proof checked = base == null ? null : checker.unbounded(base, direction, budget);
    if (base == null || checked == null || !checked.holds() || !hasOptimalReply(base)) {
      offer(from);
      return false;
    }
    keep(base, minimised(base));
    return claim(checked, new Certificate.Unbounded(SparseVector.of(direction)), null);
  }

  /**
   * Lowers the bound of a claim of optimality to that of its weakest leaf. The ledger's may be
   * higher, since there a region also has the bounds of those that hold it.
   */
  public void limitClaimedBound(double weakestLeaf) {
    claimedBound = Math.min(claimedBound, weakestLeaf);
  }

  /**
   * Takes the bound of a growing tree. That steers the search, but is reported only once the tree
   * has left its proof among the {@link #boundProofs}.
   */
  public void raiseBound(ProofTree tree) {
    raiseBound(ProvenBound.of(tree));
  }

  /** As {@link #raiseBound(ProofTree)}, for a bound that was carried over from other problems. */
  public void raiseBound(ProvenBound proven) {
    bound = proven.isOn(problem) && proven.value() > bound.value() ? proven : bound;
  }

  /**
   * Returns the ledger's best bound; under a claim, the one that the claim's certificate proves.
   */
  public ProvenBound provenBound() {
    if (proof == null || !isSettled()) {
      return bound;
    }
    return proof.claim() == Claim.OPTIMAL ? proof.asBound().atMost(claimedBound) : proof.asBound();
  }

  /**
   * Takes the bound of a tree that is one leaf, and keeps its proof.
   *
   * @param lemmas the steps that derive the tree's premises
   * @param anchor where the leaf's tangent plane touches a quadratic objective
   */
  public void raiseBound(
      ProofTree tree, List<ProofStep> lemmas, SparseVector multipliers, double[] anchor) {
    raiseBound(tree);
    SparseVector named = problem.objective().isQuadratic() ? SparseVector.of(anchor) : null;
    boundProofs.offerRoot(
        tree.boundOn(problem), scoped(lemmas), new ProofStep.Bound(multipliers, named));
  }

  public BoundProofs boundProofs() {
    return boundProofs;
  }

  /** Returns what a result would report of a proven bound: a little less, and at most the value. */
  public double withRoom(double proven) {
    double least = Math.min(proven, value);
    return Double.isFinite(least) ? least - room(least) : least;
  }

  private double room(double least) {
    double[] at = point == null ? new double[problem.variables().size()] : point;
    return ROOM_IN_SIZE * Math.abs(least) + ROOM_IN_GAP_AT_ZERO * checker.allowedGap(at, 0);
  }

  /**
   * Returns the bound to report, with its proof, once the solve has ended.
   *
   * @param file where a large proof goes, or null
   */
  public ReportedBound finishBound(@Nullable Path file) {
    double sign = problem.objective().sense().sign();
    if (point != null && claim() == Claim.OPTIMAL) {
      double least = Math.max(withRoom(claimedBound), checker.leastBound(point, 0));
      return new ReportedBound(sign * least + 0.0, lostProof == null ? certificate : null, null);
    }
    return isSettled()
        ? new ReportedBound(Double.NaN, null, null)
        : boundProofs.finish(proven -> sign * withRoom(proven) + 0.0, file);
  }

  /** Returns whether nothing is left to find: the claim is optimal, infeasible or unbounded. */
  public boolean isSettled() {
    return proof != null && proof.claim() != Claim.STATIONARY;
  }

  /** Returns the best point, which must not be changed, or null. */
  public double @Nullable [] point() {
    return point;
  }

  /** Returns the best point's value, or positive infinity. */
  public double value() {
    return value;
  }

  /** Returns the gap within which the best point, which must exist, would count as optimal. */
  public double allowedGap() {
    return checker.allowedGap(Objects.requireNonNull(point), value);
  }

  /** Returns the proven lower bound, or negative infinity. */
  public double bound() {
    if (proof != null && proof.claim() == Claim.OPTIMAL) {
      return Math.min(claimedBound, value);
    }
    return isSettled() ? Double.NEGATIVE_INFINITY : Math.min(bound.value(), value);
  }

  public @Nullable Claim claim() {
    return proof == null ? null : proof.claim();
  }

  /** Returns whether there is a claim, and no rounding was excused in its proof. */
  public boolean isRigorous() {
    return proof != null && proof.isRigorous();
  }

  public @Nullable Certificate certificate() {
    return certificate;
  }

  /** Returns why the claim comes without its certificate, or null if it does not. */
  public @Nullable String lostProof() {
    return lostProof;
  }

  /** Names the cause, if the present claim lacks its certificate. */
  public void explainLostProof(String cause) {
    lostProof = lostProof == null ? null : cause;
  }

  public double @Nullable [] duals() {
    return duals;
  }

  /** Notes why no more could be proven, for the user. */
  public void remark(String text) {
    remark = text;
  }

  public @Nullable String remark() {
    return remark;
  }

  /** Returns a word for what the solve is doing. */
  public String phase() {
    return phase;
  }

  /** Names what the solve does next. */
  public void enter(String name) {
    phase = name;
  }

  public void count(long moreIterations, long moreNodes) {
    iterations += moreIterations;
    nodes += moreNodes;
  }

  /** Moves another search's counts to this one. */
  public void takeCounts(Incumbent other) {
    count(other.iterations, other.nodes);
    other.iterations = 0;
    other.nodes = 0;
  }

  /** Returns the number of branch draws and trials. */
  public long iterations() {
    return iterations;
  }

  public long nodes() {
    return nodes;
  }

  /** Hears of each better point. */
  @FunctionalInterface
  public interface Observer {
    void improved(Incumbent incumbent);
  }
}
