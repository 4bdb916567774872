package io.github.bouligand.internal.search.randomized;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Solves TBTA's series of LPs, each over a branch within a box around the iterate.
 *
 * <p>A branch holds one side of every pair at zero, and a tableau would update those columns at
 * every pivot for nothing. A member is <em>dormant</em> if the other side of its pair is several
 * radii away, so that no draw will soon release it. Where many are, the LPs are solved on an engine
 * without their columns. A draw that does release one brings a new engine, so the LPs stay the
 * same.
 */
final class BoxLp {
  /** The LPs between two searches for dormant members, and whose radii such a search goes by. */
  private static final int PERIOD = 8;

  /** The radii by which the other side must be away. */
  private static final double MARGIN = 3;

  /** A new engine costs about two LPs, and must spare this share of the columns, and this many. */
  private static final double LEAST_SHARE = 0.1;

  private static final int FEWEST = 16;

  private final Problem problem;
  private final Sides sides;
  private final Engine own;
  private final int n;
  private final boolean hasTableau;
  private final double[] radii = new double[PERIOD];
  private final double[] lower;
  private final double[] upper;
  private TwinEngines twins;
  private BitSet dormant = new BitSet();

  /** The variables that the engines have, in increasing order. */
  private int[] live;

  private long solved;
  private double[] point = {};

  /** Starts on the relaxation's engine, and reads the limits of each LP from the two arrays. */
  BoxLp(Problem problem, Relaxation relaxation, double[] lower, double[] upper) {
    this.problem = problem;
    this.lower = lower;
    this.upper = upper;
    sides = relaxation.sides();
    own = relaxation.engine();
    n = problem.variables().size();
    hasTableau = own.hasTableau();
    twins = new TwinEngines(own);
    live = Kernels.identity(n);
  }

  /** The vertex moves with its box, and the primal simplex goes on from there. */
  Outcome solve(double[] costs, int[] labels, double[] centre, double radius) {
    radii[(int) (solved++ % PERIOD)] = radius;
    if (hasTableau) {
      reviewColumns(labels, centre);
    }
    double[] liveCosts = ofLive(costs);
    Engine chosen = twins.chooseFor(liveCosts);
    chosen.setCosts(liveCosts);
    for (int k = 0; k < chosen.size(); k++) {
      int j = k < live.length ? live[k] : n + k - live.length;
      chosen.moveBounds(k, lower[j], upper[j]);
    }
    Outcome outcome = chosen.catchUp();
    if (outcome == Outcome.OPTIMAL) {
      // A step proves nothing, so refinement in the working precision will do.
      outcome = chosen.solve(null, Double.POSITIVE_INFINITY, false);
    }
    if (outcome == Outcome.OPTIMAL) {
      outcome = chosen.regainFeasibility();
    }
    double[] values = chosen.point();
    twins.record(ofLive(centre), values);
    point = new double[n];
    for (int k = 0; k < live.length; k++) {
      point[live[k]] = values[k];
    }
    return outcome;
  }

  /** Returns where the last LP ended. */
  double[] point() {
    return point;
  }

  /** Returns the number of columns that the last LP was solved on. */
  int columns() {
    return live.length;
  }

  private void reviewColumns(int[] labels, double[] centre) {
    boolean releases = false;
    for (int j = dormant.nextSetBit(0); j >= 0; j = dormant.nextSetBit(j + 1)) {
      releases |= !isHeldAtZero(j);
    }
    if (releases || solved % PERIOD == 0) {
      BitSet found = findDormant(labels, centre);
      int spared = found.cardinality() - dormant.cardinality();
      if (releases || spared >= Math.max(FEWEST, LEAST_SHARE * live.length)) {
        leaveOut(found, centre);
      }
    }
  }

  private boolean isHeldAtZero(int j) {
    return lower[j] == 0 && upper[j] == 0;
  }

  private BitSet findDormant(int[] labels, double[] centre) {
    double[] values = Regions.values(problem, centre);
    double far = MARGIN * Kernels.maxAbs(radii, 0, PERIOD);
    BitSet found = new BitSet();
    for (int side : labels) {
      if (sides.distance(Sides.opposite(side), values) > far) {
        for (int e = sides.begin(side); e < sides.end(side); e++) {
          int j = sides.member(e);
          found.set(j, j < n && isHeldAtZero(j) && !isBasicSlack(j));
        }
      }
    }
    return found;
  }

  /**
   * Such a variable has no column in the tableau, and the row's logical would only take its place.
   */
  private boolean isBasicSlack(int j) {
    SparseMatrix matrix = problem.matrix();
    return !dormant.get(j)
        && matrix.columnStart(j + 1) - matrix.columnStart(j) == 1
        && twins.latest().isBasic(Arrays.binarySearch(live, j));
  }

  private void leaveOut(BitSet members, double[] centre) {
    dormant = members;
    live = IntStream.range(0, n).filter(j -> !members.get(j)).toArray();
    SparseMatrix whole = problem.matrix();
    SparseMatrix.Builder entries = SparseMatrix.builder(whole.nonzeros());
    double[] sizes = new double[live.length];
    for (int k = 0; k < live.length; k++) {
      sizes[k] = own.unit(live[k]);
      for (int e = whole.columnStart(live[k]); e < whole.columnStart(live[k] + 1); e++) {
        entries.add(whole.entryRow(e), k, whole.entryValue(e));
      }
    }
    Bounds box = Bounds.of(ofLive(lower), ofLive(upper));
    Engine engine =
        new Engine(
            entries.build(whole.rows(), live.length),
            box,
            problem.rowBounds(),
            sizes,
            own.budget());
    engine.setPricing(own.pricing());
    engine.crash(ofLive(centre));
    twins = new TwinEngines(engine);
  }

  private double[] ofLive(double[] all) {
    double[] values = new double[live.length];
    for (int k = 0; k < live.length; k++) {
      values[k] = all[live[k]];
    }
    return values;
  }
}
