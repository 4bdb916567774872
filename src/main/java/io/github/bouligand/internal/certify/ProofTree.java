package io.github.bouligand.internal.certify;

import io.github.bouligand.internal.certify.LeafSum.Purpose;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.SparseVector;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The verifier's ledger of a tree of splits. Whoever searches may split a region and offer
 * multipliers for it, in any order. The ledger derives each region's limits itself, checks every
 * offer on its {@link Premises}, and keeps the least bound over all leaves, so no region can be
 * forgotten. A finished subtree takes no memory. Threads may work on different regions at once.
 *
 * <p>A bound to rounding stands once it is proven, also in the halves of its region. Rigour is
 * judged by the steps that a certificate would record: the last offer for a region that is not
 * split, and the two halves of one that is.
 */
public final class ProofTree {
  /** A rigorous bound on a lemma is preferred unless it is weaker by more than this, relatively. */
  private static final double PRICE_OF_RIGOUR = 1e-11;

  private static final double FIRST_BOUND_SLACK = 1e-9;

  final Premises premises;

  /** What is bounded, where that is not the objective. */
  final Premises.@Nullable Lemma lemma;

  private final Checker checker;
  private final Claim claim;
  private final @Nullable Underestimator function;
  private final @Nullable TangentProblem steps;
  private final double @Nullable [] point;
  private final Region root = new Region(null, false, -1, -1, 0, 0);
  private volatile @Nullable Tangent lastPlane;
  private volatile @Nullable Form costs;

  /** The regions whose bounds have changed since their parents heard of them. */
  private final PriorityQueue<Region> waiting =
      new PriorityQueue<>(Comparator.comparingInt(region -> -region.depth));

  ProofTree(
      Premises premises,
      Claim claim,
      @Nullable Underestimator function,
      @Nullable TangentProblem steps,
      double @Nullable [] point,
      Premises.@Nullable Lemma lemma) {
    this.premises = premises;
    this.claim = claim;
    this.function = function;
    this.steps = steps;
    this.point = point;
    this.lemma = lemma;
    checker = premises.checker;
  }

  /** Returns the target for a first bound, which gives a little of a relaxed value up. */
  public static double nearly(double value) {
    return value - FIRST_BOUND_SLACK * Math.abs(value);
  }

  public Region root() {
    return root;
  }

  public Premises premises() {
    return premises;
  }

  public TangentProblem steps() {
    return Objects.requireNonNull(steps);
  }

  /** Returns the proven lower bound on a problem's minimised objective, or negative infinity. */
  public double boundOn(Problem problem) {
    return steps == null && problem == checker.problem()
        ? floor().toRounding()
        : Double.NEGATIVE_INFINITY;
  }

  /** Returns whether the minimised objective is at least a value, with no rounding excused. */
  public boolean reachesRigorously(double value) {
    return steps == null && floor().rigorous() >= value;
  }

  double rigorousBound() {
    return steps == null ? floor().rigorous() : Double.NEGATIVE_INFINITY;
  }

  /** Returns the least value that is proven of a cut's or a limit's function. */
  public double least() {
    Floor floor = rootFloor();
    return floor.toRounding() - floor.rigorous() <= PRICE_OF_RIGOUR * Math.abs(floor.rigorous())
            && Double.isFinite(floor.rigorous())
        ? floor.rigorous()
        : floor.toRounding();
  }

  /** Returns how many levels it would take to bring the root's bound up to date. */
  public synchronized int levelsToRead() {
    return waiting.isEmpty() ? 0 : waiting.element().depth;
  }

  synchronized Floor rootFloor() {
    passUp();
    return root.floor;
  }

  /** The deepest regions go first, so that no region is visited twice. */
  private void passUp() {
    while (!waiting.isEmpty()) {
      Region at = waiting.remove();
      at.isWaiting = false;
      int next = waiting.isEmpty() ? -1 : waiting.element().depth;
      while (at != null && at.depth >= next) {
        at = at.report();
      }
      if (at != null) {
        at.isWaiting = true;
        waiting.add(at);
      }
    }
  }

  private Floor floor() {
    return lemma == null ? premises.onProblem(rootFloor()) : Floor.NONE;
  }

  /** Concludes a proof of stationarity, or one of infeasibility. */
  public Proof conclude() {
    return steps == null
        ? checker.conclude(Claim.INFEASIBLE, null, floor(), Double.POSITIVE_INFINITY, 0)
        : checker.conclude(claim, point, floor(), 0, steps.tolerance);
  }

  /** Concludes that no region holds a point better than this one. */
  public Proof concludeOptimal(double[] best, double tolerance) {
    Floor floor = claim == Claim.OPTIMAL ? floor() : Floor.NONE;
    return checker.conclude(
        Claim.OPTIMAL, best, floor, checker.leastBound(best, tolerance), tolerance);
  }

  /** Leaves often share a plane, and all do if the objective is linear. */
  private Tangent planeAt(Objective objective, double[] anchor) {
    Tangent plane = lastPlane;
    if (plane == null
        || plane.objective != objective
        || (objective.isQuadratic() && !Arrays.equals(plane.anchor, anchor))) {
      plane =
          Tangent.at(
              objective,
              objective.isQuadratic()
                  ? anchor.clone()
                  : new double[checker.problem().variables().size()]);
      lastPlane = plane;
    }
    return plane;
  }

  private Form costs(Objective objective) {
    Form form = costs;
    if (form == null) {
      form = Form.of(objective);
      costs = form;
    }
    return form;
  }

  /** The premises, narrowed by the splits on the path to a node. */
  public final class Region {
    final @Nullable Region parent;
    final int depth;

    /** The interval to which the last split holds its members. */
    final double low;

    final double high;
    private final boolean second;

    /** The pair of that split, or else its variable; the other is negative. */
    private final int pair;

    private final int variable;
    private Floor floor;
    private boolean isWaiting;

    /** The bounds of the two halves, once this region is split. */
    private Floor @Nullable [] halves;

    private Region(
        @Nullable Region parent, boolean second, int pair, int variable, double low, double high) {
      this.parent = parent;
      this.second = second;
      this.pair = pair;
      this.variable = variable;
      this.low = low;
      this.high = high;
      depth = parent == null ? 0 : parent.depth + 1;
      floor = parent == null ? Floor.NONE : Floor.NONE.orKnown(parent.floor.toRounding());
    }

    /** Splits this region, once, into the halves on a pair's first and second side. */
    public Region[] split(int index) {
      Pair split = checker.problem().pairs().get(index);
      synchronized (ProofTree.this) {
        halve();
        return new Region[] {
          new Region(this, false, index, -1, split.first().lower(), split.first().upper()),
          new Region(this, true, index, -1, split.second().lower(), split.second().upper())
        };
      }
    }

    /** Splits this region, once, into a variable's values up to one number and from another. */
    public Region[] divide(int index, double below, double above) {
      if (steps != null || !checker.covers(index, below, above)) {
        throw new IllegalArgumentException("the two halves do not cover the region");
      }
      synchronized (ProofTree.this) {
        halve();
        return new Region[] {
          new Region(this, false, -1, index, Double.NEGATIVE_INFINITY, below),
          new Region(this, true, -1, index, above, Double.POSITIVE_INFINITY)
        };
      }
    }

    private void halve() {
      if (halves != null) {
        throw new IllegalStateException("the region is split already");
      }
      raise(Floor.NONE);
      halves = new Floor[] {floor, floor};
    }

    int members() {
      return pair < 0 ? 1 : quantities().size();
    }

    int member(int entry) {
      return pair < 0
          ? variable
          : Regions.position(quantities().get(entry), checker.problem().variables().size());
    }

    private List<Quantity> quantities() {
      Pair split = checker.problem().pairs().get(pair);
      return (second ? split.second() : split.first()).quantities();
    }

    /** Offers a Farkas proof, and returns whether it shows that this region is empty. */
    public boolean offerEmpty(SparseVector y, Cursor cursor, Budget budget) {
      if (steps != null) {
        // The zero step lies in every region of a tangent problem.
        return false;
      }
      Floor floor =
          enter(cursor)
              ? Floor.EMPTY
              : cursor
                  .bound(Form.ZERO, y, Purpose.EMPTINESS)
                  .reaching(Double.MIN_NORMAL, Double.POSITIVE_INFINITY);
      if (lemma == null && floor.toRounding() < Double.POSITIVE_INFINITY) {
        double[][] limits = cursor.limits();
        Tangent flat = Tangent.flat(checker.problem().variables().size());
        floor =
            new LeafBound(premises.polyhedron())
                .onEmptiness(flat, y.toArray(), limits[0], limits[1], budget);
      }
      return raise(floor) == Double.POSITIVE_INFINITY;
    }

    /**
     * Offers an alternative for the follower, and returns whether it shows that this region is
     * empty.
     */
    public boolean offerAlternative(@Nullable Alternative alternative, Cursor cursor) {
      if (alternative == null || steps != null || lemma != null) {
        return false;
      }
      return raise(enter(cursor) ? Floor.EMPTY : cursor.refute(alternative))
          == Double.POSITIVE_INFINITY;
    }

    /** Moves a cursor here, and returns whether some limits cross. */
    public boolean enter(Cursor cursor) {
      if (cursor.premises != premises) {
        throw new IllegalArgumentException("the cursor belongs to other premises");
      }
      return cursor.moveTo(this);
    }

    /** As {@link #offerBound(double[], double[], double, Budget)}, at the cost of the rows used. */
    public double offerBound(
        SparseVector y, double[] anchor, double target, Cursor cursor, Budget budget) {
      boolean crossed = enter(cursor);
      if (steps != null) {
        return raise(slope(steps, y, cursor, budget));
      }
      if (lemma != null) {
        return raise(crossed ? Floor.EMPTY : cursor.bound(lemma.form(), y, Purpose.LEMMA));
      }
      if (function == null || premises.requiredWeight() != 0) {
        return Double.NEGATIVE_INFINITY;
      }
      Floor quick = Floor.NONE;
      if (function.isLinear()) {
        Form form = costs(function.convexPart());
        quick = crossed ? Floor.EMPTY : cursor.bound(form, y, Purpose.OBJECTIVE);
      }
      double bound = quick.toRounding();
      double needed = checker.grid().sufficient(target);
      boolean enough =
          bound >= needed || (target == Double.POSITIVE_INFINITY && Double.isFinite(bound));
      return raise(
          checker
              .grid()
              .raise(
                  enough
                      ? quick
                      : quick.then(thorough(function, y, anchor, needed, cursor, budget))));
    }

    /**
     * Offers multipliers, and returns the bound that they prove here: on the objective, or zero on
     * its slope.
     *
     * @param anchor where the tangent plane touches a quadratic objective
     * @param target the bound for which a repair is worth its cost; infinite for a quick look
     */
    public double offerBound(double[] y, double[] anchor, double target, Budget budget) {
      Cursor cursor = premises.cursor();
      if (steps == null) {
        return offerBound(SparseVector.of(y), anchor, target, cursor, budget);
      }
      // One leaf does not repay the transpose through which a cursor visits its rows.
      enter(cursor);
      return raise(thoroughSlope(steps, y, cursor, budget));
    }

    /**
     * Offers multipliers for the objective plus a multiple of an estimate of the {@link
     * DualityGap}, and returns the bound that they prove. It is never rigorous, since the gap's
     * terms cancel only to rounding.
     */
    public double offerDuality(
        Penalty penalty,
        SparseVector y,
        double[] anchor,
        double target,
        Cursor cursor,
        Budget budget) {
      if (enter(cursor)) {
        return raise(Floor.EMPTY);
      }
      DualityGap gap = premises.gap();
      boolean isAllowed =
          premises.requiredWeight() == 0
              || (premises.requiredWeight() == penalty.weight() && penalty.reply().isEmpty());
      if (gap == null || function == null || !isAllowed || !function.convexity.pinned().isEmpty()) {
        return Double.NEGATIVE_INFINITY;
      }
      double[][] limits = cursor.limits();
      DualityGap.Estimate estimate =
          gap.within(limits[0], limits[1], penalty.parameters(), penalty.reply());
      Objective sum = estimate == null ? null : gap.penalised(penalty.weight(), estimate);
      if (sum == null) {
        return Double.NEGATIVE_INFINITY;
      }
      double bound =
          sum.isQuadratic()
              ? Double.NEGATIVE_INFINITY
              : cursor.bound(Form.of(sum), y, Purpose.OBJECTIVE).toRounding();
      if (!(bound >= target)) {
        Floor floor =
            new LeafBound(premises.polyhedron())
                .onObjective(
                    planeAt(sum, anchor),
                    function.convexity,
                    y.toArray(),
                    limits[0],
                    limits[1],
                    target,
                    budget);
        bound = Math.max(bound, floor.toRounding());
      }
      Floor proven = new Floor(Double.NEGATIVE_INFINITY, bound);
      // At a moved point only the penalised objective is known, and that lies on no grid.
      return raise(premises.requiredWeight() == 0 ? checker.grid().raise(proven) : proven);
    }

    /**
     * Offers multipliers for a cut's function on the two halves of a split on a whole function, and
     * returns the lesser of the bounds that they prove. Each vector's last entry is the multiplier
     * of that function.
     */
    public double offerRounding(
        SparseVector whole, double below, SparseVector first, SparseVector second, Cursor cursor) {
      if (lemma == null
          || !Regions.covers(checker.problem(), whole, below)
          || first.size() != premises.rows() + 1
          || second.size() != first.size()) {
        return Double.NEGATIVE_INFINITY;
      }
      enter(cursor);
      Form row = Form.of(whole, 0);
      Floor atMost =
          cursor.bound(
              lemma.form(), first, new Cursor.SplitRow(row, Double.NEGATIVE_INFINITY, below));
      Floor atLeast =
          cursor.bound(
              lemma.form(), second, new Cursor.SplitRow(row, below + 1, Double.POSITIVE_INFINITY));
      return raise(atMost.min(atLeast));
    }

    private Floor slope(TangentProblem tangent, SparseVector y, Cursor cursor, Budget budget) {
      Floor quick = tangent.tolerance == 0 ? cursor.slope(tangent, y) : Floor.NONE;
      return quick.toRounding() >= 0 ? quick : thoroughSlope(tangent, y.toArray(), cursor, budget);
    }

    private Floor thoroughSlope(TangentProblem tangent, double[] y, Cursor cursor, Budget budget) {
      double[][] limits = cursor.limits();
      return SlopeCheck.of(tangent, checker.relaxation, y, limits[0], limits[1], budget);
    }

    private Floor thorough(
        Underestimator under,
        SparseVector y,
        double[] anchor,
        double target,
        Cursor cursor,
        Budget budget) {
      double[][] limits = cursor.limits();
      Objective below =
          under.isWhole()
              ? under.convexPart()
              : under.within(limits[0], limits[1], premises.doubts);
      if (below == null) {
        return Floor.NONE;
      }
      Tangent plane = planeAt(below, under.convexity.pin(anchor, checker.relaxation.lower));
      return new LeafBound(premises.polyhedron())
          .onObjective(plane, under.convexity, y.toArray(), limits[0], limits[1], target, budget);
    }

    /**
     * Enters a bound here. It is passed up later, together with others, so that a deep tree does
     * not pay its depth for each.
     */
    private double raise(Floor proven) {
      synchronized (ProofTree.this) {
        if (takes(halves == null ? proven : halves[0].min(halves[1]).orKnown(proven.toRounding()))
            && !isWaiting) {
          isWaiting = true;
          waiting.add(this);
        }
        if (waiting.size() > depth) {
          passUp();
        }
      }
      return proven.toRounding();
    }

    /**
     * Hands this region's bound to its parent. Returns the parent if its own bound has changed and
     * it is not waiting anyway.
     */
    private @Nullable Region report() {
      if (parent == null) {
        return null;
      }
      Floor[] both = Objects.requireNonNull(parent.halves);
      both[second ? 1 : 0] = floor;
      return parent.takes(both[0].min(both[1])) && !parent.isWaiting ? parent : null;
    }

    /** Takes the bound of the recorded steps, and returns whether that is a change. */
    private boolean takes(Floor recorded) {
      Floor before = floor;
      floor = recorded.orKnown(before.toRounding());
      return floor.rigorous() != before.rigorous()
          || floor.toRounding() != before.toRounding()
          || floor.guarded() != before.guarded();
    }
  }
}
