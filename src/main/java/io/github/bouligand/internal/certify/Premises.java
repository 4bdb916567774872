package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.arithmetic.CompensatedSum;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a proof may rest on: the problem's rows and bounds, and the limits and cuts derived so far.
 * Nothing enters without a {@link ProofTree} of its own, except a cutoff, which from then on caps
 * every bound that is proven. Cuts are numbered on from the problem's rows.
 */
public final class Premises {
  final Checker checker;

  /** The limits on the variables and the problem's own rows. */
  final double[] lower;

  final double[] upper;

  /** Each is at least zero. */
  final List<Form> cuts = new ArrayList<>();

  /** The positions of the limits, in the order in which they were tightened. */
  final List<Integer> tightened = new ArrayList<>();

  /** The problem whose limits take their place in a proof of stationarity. */
  final @Nullable TangentProblem steps;

  final Doubts doubts;

  private final int n;
  private double cutoff = Double.POSITIVE_INFINITY;
  private boolean rigorous = true;
  private @Nullable Polyhedron polyhedron;
  private @Nullable Underestimator rewritten;
  private @Nullable DualityGap gap;
  private double requiredWeight;

  Premises(Checker checker, @Nullable TangentProblem steps) {
    this(checker, steps, new Doubts());
  }

  private Premises(Checker checker, @Nullable TangentProblem steps, Doubts doubts) {
    this.doubts = doubts;
    this.steps = steps;
    this.checker = checker;
    n = checker.problem().variables().size();
    polyhedron = checker.relaxation;
    lower = polyhedron.lower.clone();
    upper = polyhedron.upper.clone();
  }

  /** Returns these premises as they are now, for a tree that later ones must not affect. */
  public Premises copy() {
    Premises copy = new Premises(checker, steps, doubts.copy());
    System.arraycopy(lower, 0, copy.lower, 0, lower.length);
    System.arraycopy(upper, 0, copy.upper, 0, upper.length);
    copy.cuts.addAll(cuts);
    copy.cutoff = cutoff;
    copy.rigorous = rigorous;
    copy.polyhedron = polyhedron;
    copy.rewritten = rewritten;
    copy.gap = gap;
    copy.requiredWeight = requiredWeight;
    return copy;
  }

  public Problem problem() {
    return checker.problem();
  }

  /** Returns the number of the problem's rows and the cuts together. */
  public int rows() {
    return lower.length - n + cuts.size();
  }

  /** Returns the lower limit of a variable, or past those of a row or cut. */
  public double lower(int k) {
    return k < lower.length ? lower[k] : -cuts.get(k - lower.length).constant() + 0.0;
  }

  public double upper(int k) {
    return k < upper.length ? upper[k] : Double.POSITIVE_INFINITY;
  }

  /** Returns the coefficients of a cut, by its number among the rows. */
  public SparseVector cut(int row) {
    Form cut = cuts.get(n + row - lower.length);
    return SparseVector.ofEntries(n, cut.index(), cut.value());
  }

  public Cursor cursor() {
    return new Cursor(this);
  }

  /** Begins a proof of optimality, or of infeasibility, which rests on these premises. */
  public ProofTree objectiveTree(Budget budget) {
    return new ProofTree(this, Claim.OPTIMAL, underestimator(budget), null, null, null);
  }

  /** Returns what stands for the objective in a bound, or null if nothing convex does yet. */
  public @Nullable Underestimator underestimator(Budget budget) {
    Convexity convexity = rewritten == null ? checker.convexity(budget) : null;
    return convexity == null
        ? rewritten
        : new Underestimator(problem().objective(), convexity, new int[0], new double[0]);
  }

  /** Returns the minimised objective plus products that vanish, or null if they need not. */
  public @Nullable Objective objectivePlus(
      SparseVector pairs, SparseVector rows, List<Integer> factors, Budget budget) {
    Expansion sum = Expansion.of(checker, pairs, rows, factors, budget);
    return sum == null ? null : sum.plusObjective();
  }

  /**
   * Returns the coefficients of some products by the variables of each term, or none if they need
   * not vanish.
   */
  public Map<List<Integer>, Double> multiplyOut(
      SparseVector pairs, SparseVector rows, List<Integer> factors, Budget budget) {
    Expansion sum = Expansion.of(checker, pairs, rows, factors, budget);
    Map<List<Integer>, Double> terms = new LinkedHashMap<>();
    if (sum != null) {
      sum.terms()
          .forEach(
              (term, value) ->
                  terms.put(
                      Stream.of(term.first(), term.second())
                          .filter(j -> j != Expansion.ONE)
                          .toList(),
                      value.value()));
    }
    return terms;
  }

  /** Has later trees bound {@link #objectivePlus}, if a diagonal makes that convex. */
  public boolean convexify(
      SparseVector pairs,
      SparseVector rows,
      List<Integer> factors,
      SparseVector diagonal,
      Budget budget) {
    Expansion sum = Expansion.of(checker, pairs, rows, factors, budget);
    Underestimator next;
    try {
      Objective function = sum == null || diagonal.size() != n ? null : sum.plusObjective();
      next = function == null ? null : Underestimator.of(function, diagonal, budget);
    } catch (IllegalArgumentException overflow) {
      return false;
    }
    if (sum != null && next != null) {
      rigorous &= sum.isRigorous();
      rewritten = next;
    }
    return next != null;
  }

  /** Begins the sum of a duality gap. */
  public DualityGap.Builder newGap(Budget budget) {
    return new DualityGap.Builder(checker, budget);
  }

  /** Names the duality gap for later leaves, and returns whether it is one of this problem. */
  public boolean nameGap(@Nullable DualityGap named) {
    gap = named != null && named.problem == problem() && requiredWeight == 0 ? named : null;
    return gap != null;
  }

  /** Has every bound from now on be one on the objective plus this multiple of a gap. */
  void requirePenalty(DualityGap given, double weight) {
    gap = given;
    requiredWeight = weight == 0 ? Double.NaN : weight;
  }

  /** Returns the weight that each bound must give the gap, or zero if any will do. */
  double requiredWeight() {
    return requiredWeight;
  }

  /** Returns the duality gap. Its planes take no account of doubt, so no limit may be derived. */
  @Nullable DualityGap gap() {
    return tightened.isEmpty() && rewritten == null ? gap : null;
  }

  /** Begins the proof of a least value of a linear function. */
  public ProofTree cutTree(SparseVector coefficients) {
    Objects.checkFromToIndex(0, coefficients.size(), n);
    return lemma(new Lemma(Form.of(coefficients, 0), Lemma.CUT, false));
  }

  /** Begins the proof of a least value of a variable or row, or of its negative. */
  public ProofTree limitTree(int position, boolean isUpper) {
    Form form = Form.at(Objects.checkIndex(position, lower.length), checker.relaxation);
    return lemma(new Lemma(form.times(isUpper ? -1 : 1), position, isUpper));
  }

  private ProofTree lemma(Lemma lemma) {
    return new ProofTree(this, Claim.OPTIMAL, null, null, null, lemma);
  }

  /** Adds the cut or limit of a tree, if it shows that its function is at least this value. */
  public boolean admit(ProofTree tree, double least) {
    Lemma lemma = tree.lemma;
    Floor floor = tree.rootFloor();
    if (lemma == null
        || tree.premises != this
        || !Double.isFinite(least)
        || !(floor.toRounding() >= least)
        || floor.guarded() == Double.NEGATIVE_INFINITY) {
      return false;
    }
    rigorous &= floor.rigorous() >= least;
    int k = lemma.position;
    if (k == Lemma.CUT) {
      add(new Form(lemma.form.index(), lemma.form.value(), -least), least - floor.guarded());
      return true;
    }
    double sign = lemma.isUpper ? -1 : 1;
    double[] limits = lemma.isUpper ? upper : lower;
    double before = sign * limits[k];
    double doubtBefore = doubts.of(k, lemma.isUpper, limits[k]);
    if (lemma.isUpper) {
      upper[k] = Math.max(lower[k], Math.min(upper[k], -least + 0.0));
    } else {
      lower[k] = Math.min(upper[k], Math.max(lower[k], least + 0.0));
    }
    double after = sign * limits[k];
    double doubt = Math.min(after - floor.guarded(), after - before + doubtBefore);
    doubts.set(k, lemma.isUpper, limits[k], doubt);
    tightened.add(k);
    polyhedron = null;
    return true;
  }

  /** Adds the cut that a linear objective, as it is minimised, is at most a value. */
  public boolean assumeCutoff(double value) {
    Objective objective = rewritten == null ? problem().objective() : rewritten.convexPart();
    Form negated = Form.of(objective).times(-1);
    double constant = new CompensatedSum().add(value).add(negated.constant()).above();
    if (objective.isQuadratic()
        || requiredWeight != 0
        || (rewritten != null && !rewritten.isWhole())
        || !Double.isFinite(constant)) {
      return false;
    }
    cutoff = Math.min(cutoff, value);
    add(new Form(negated.index(), negated.value(), constant), 0);
    return true;
  }

  /**
   * Adds the cut that a sum of products which vanish gives within the limits, if it cuts off the
   * anchor by more than a share of its terms, or in any case for a negative share. See {@link
   * Expansion}.
   */
  public boolean deriveEnvelope(
      SparseVector pairs,
      SparseVector rows,
      List<Integer> factors,
      double[] anchor,
      double violation,
      Budget budget) {
    return anchor.length == n
        && deriveEnvelope(pairs, rows, factors, j -> anchor[j], violation, budget);
  }

  /** As the method for an array, with the anchor's entries by variable. */
  public boolean deriveEnvelope(
      SparseVector pairs,
      SparseVector rows,
      List<Integer> factors,
      IntToDoubleFunction anchor,
      double violation,
      Budget budget) {
    return admit(Expansion.forEnvelope(checker, pairs, rows, factors, budget), anchor, violation);
  }

  /**
   * As {@link #deriveEnvelope}, with the tangent plane of the sum's convex part, which must exist.
   */
  public boolean deriveTangent(
      SparseVector pairs,
      SparseVector rows,
      List<Integer> factors,
      IntToDoubleFunction anchor,
      double violation,
      Budget budget) {
    Expansion sum = Expansion.forEnvelope(checker, pairs, rows, factors, budget);
    return sum != null && sum.keepConvexPart() && admit(sum, anchor, violation);
  }

  /** Adds the cut of an {@link OddCycle}, and returns whether the variables are one. */
  public boolean deriveCycle(List<Integer> cycle, List<Integer> odd) {
    ProductVariables products = checker.products();
    Form cut =
        products != null && OddCycle.fits(products, cycle, odd)
            ? OddCycle.cut(products, cycle, odd)
            : null;
    if (cut == null || !Double.isFinite(cut.constant())) {
      return false;
    }
    add(cut, 0);
    return true;
  }

  /** Adds the cut of an alternative for the follower, if that is feasible within the limits. */
  public boolean deriveReplyCut(@Nullable Alternative alternative) {
    if (alternative == null || !alternative.isFeasible(lower, upper)) {
      return false;
    }
    Form cut = alternative.cut();
    if (!Double.isFinite(cut.constant() + Kernels.maxAbs(cut.value(), 0, cut.value().length))) {
      return false;
    }
    rigorous &= alternative.isExact();
    add(cut, alternative.isExact() ? 0 : Alternative.ROUNDING * Math.abs(cut.constant()));
    return true;
  }

  public Checker checker() {
    return checker;
  }

  private boolean admit(@Nullable Expansion sum, IntToDoubleFunction anchor, double violation) {
    Form cut = sum == null ? null : sum.envelope(anchor, this);
    if (sum == null || cut == null) {
      return false;
    }
    CompensatedSum value = new CompensatedSum().add(cut.constant());
    for (int e = 0; e < cut.index().length; e++) {
      value.addProduct(cut.value()[e], anchor.applyAsDouble(cut.index()[e]));
    }
    if (violation >= 0 && -value.value() <= violation * value.terms()) {
      return false;
    }
    rigorous &= sum.isRigorous();
    add(cut, sum.doubt());
    return true;
  }

  private void add(Form cut, double doubt) {
    doubts.set(n + rows(), false, -cut.constant(), doubt);
    cuts.add(cut);
    polyhedron = null;
  }

  /** Returns what a bound over these premises says of the problem itself. */
  Floor onProblem(Floor floor) {
    return floor.min(
        checker.grid().raise(new Floor(rigorous ? cutoff : Double.NEGATIVE_INFINITY, cutoff)));
  }

  /** Returns the premises as one matrix with limits. */
  synchronized Polyhedron polyhedron() {
    if (polyhedron == null) {
      SparseMatrix stated = checker.relaxation.matrix;
      SparseMatrix.Builder entries = SparseMatrix.builder(stated.nonzeros());
      for (int j = 0; j < n; j++) {
        Columns.copy(stated, j, j, 0, entries);
      }
      for (int c = 0; c < cuts.size(); c++) {
        Form cut = cuts.get(c);
        for (int e = 0; e < cut.index().length; e++) {
          entries.add(stated.rows() + c, cut.index()[e], cut.value()[e]);
        }
      }
      double[] least = new double[n + rows()];
      double[] greatest = new double[least.length];
      Arrays.setAll(least, this::lower);
      Arrays.setAll(greatest, this::upper);
      polyhedron =
          checker.relaxation.within(entries.build(rows(), n), least, greatest, doubts.copy());
    }
    return polyhedron;
  }

  /** A function to bound from below, and the limit that it stands for unless it is a cut. */
  record Lemma(Form form, int position, boolean isUpper) {
    static final int CUT = -1;
  }
}
