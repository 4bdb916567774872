package io.github.bouligand.internal.search.heuristic;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.normal.NormalForm;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Complementary pivoting (Lemke, 1965), on pairs whose sides each hold one quantity at one of its
 * bounds. It starts from a complementary basis that an artificial variable makes feasible. When a
 * member reaches its side the partner is let go, until the artificial variable reaches zero.
 *
 * <p>For the plain system {@code 0 <= z ⟂ Mz + q >= 0}, with a covering vector {@code d > 0} and
 * the artificial variable t, the path consists of the points with
 *
 * <pre>
 *   w = Mz + q + t d,   w, z, t &gt;= 0,   w'z = 0
 * </pre>
 *
 * <p>It starts at {@code z = 0}, with the least t that makes w nonnegative. At each vertex one pair
 * has both members at zero, and raising the one that did not just arrive is the only way on.
 * Without ties no vertex can come twice, so the path ends at {@code t = 0}, which is a solution, or
 * in a ray.
 *
 * <p>The method pivots on the {@link LemkeSystem} of the problem's normal form, which turns boxes
 * and ranges into such pairs. Pairs of this kind that have no such system, as in {@code Ax + By =
 * c} with {@code x ⟂ y}, are taken as they are written.
 *
 * <p>The start is that of Cao and Ferris (1996): members that are confined to a polytope begin at a
 * vertex of it, and the artificial variable covers only the others. On the optimality conditions of
 * a game or of a QP over a polytope, convex or not, the path then cannot end in a ray. Ties are
 * broken by a random perturbation of the first basis, which is the lexicographic rule in effect.
 *
 * <p>Other bounds are ignored, and variables that the pairs do not determine stay where they are,
 * so in a larger model the result is only a guess at a branch.
 *
 * <p>See Lemke, "Bimatrix equilibrium points and mathematical programming" (1965); Lemke and
 * Howson, "Equilibrium points of bimatrix games" (1964); and Cao and Ferris, "A pivotal method for
 * affine variational inequalities" (1996).
 */
final class Lemke {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** In the engine's units: well above its tolerance, and far below any real slack. */
  private static final double PERTURBATION = 1e-7;

  /** What the problem and sides below were rewritten from; null if they are the user's own. */
  private final @Nullable LemkeSystem system;

  private final Problem problem;
  private final Sides sides;
  private final int n;
  private final int size;

  /** For each variable and row, the side at its lower and at its upper bound, or -1. */
  private final int[] atLower;

  private final int[] atUpper;

  /** Whether the variables keep the user's units. */
  private boolean unscaled;

  private Lemke(@Nullable LemkeSystem system, Problem problem, Sides sides) {
    this.system = system;
    this.problem = problem;
    this.sides = sides;
    n = problem.variables().size();
    size = n + problem.rows().size();
    atLower = Kernels.unset(size);
    atUpper = Kernels.unset(size);
  }

  /** Returns the method, or null if the pairs do not suit it. */
  static @Nullable Lemke of(Problem problem, Sides sides) {
    return of(NormalForm.of(problem, sides));
  }

  /** Returns the method, or null if the pairs do not suit it. */
  static @Nullable Lemke of(NormalForm form) {
    Lemke asWritten = ofPlainPairs(null, form.problem(), form.sides());
    if ((asWritten != null && !LemkeSystem.lostEquations(form).isEmpty())
        || !LemkeSystem.suits(form)) {
      return asWritten;
    }
    LemkeSystem system = new LemkeSystem(form);
    Sides sides = Sides.of(system.problem());
    return sides.pairs() == 0 ? null : ofPlainPairs(system, system.problem(), sides);
  }

  private static @Nullable Lemke ofPlainPairs(
      @Nullable LemkeSystem system, Problem problem, Sides sides) {
    Lemke lemke = new Lemke(system, problem, sides);
    for (int side = 0; side < 2 * sides.pairs(); side++) {
      int e = sides.begin(side);
      int j = sides.member(e);
      boolean low = sides.high(e) == sides.lower(j) && Double.isFinite(sides.lower(j));
      boolean high = sides.low(e) == sides.upper(j) && Double.isFinite(sides.upper(j));
      int[] at = low ? lemke.atLower : lemke.atUpper;
      if (sides.end(side) > e + 1 || low == high || at[j] >= 0) {
        return null;
      }
      at[j] = side;
    }
    return lemke;
  }

  /**
   * Returns the method in the user's units. Many entries that are only noise can mislead the
   * engine's scaling, until its tolerance and the perturbation are as large as the solution.
   */
  Lemke unscaled() {
    Lemke copy = Objects.requireNonNull(ofPlainPairs(system, problem, sides));
    copy.unscaled = true;
    return copy;
  }

  private int member(int side) {
    return sides.member(sides.begin(side));
  }

  private boolean isMember(int j) {
    return atLower[j] >= 0 || atUpper[j] >= 0;
  }

  /**
   * Follows one path, from a random start.
   *
   * @param rest the values of the variables and rows, for those that stay where they are
   * @return where it ended, or null for a ray or a singular start
   */
  @Nullable End follow(double[] rest, SeededRandom random, Budget budget) {
    if (system == null) {
      return followFrom(
          new LemkeStart(problem, sides, new BitSet(), random, budget), rest, random, budget);
    }
    LemkeStart start = new LemkeStart(problem, sides, system.constraints(), random, budget);
    End end = followFrom(start, system.values(rest), random, budget);
    return end == null ? null : new End(system.labels(end.labels), system.point(end.point));
  }

  private @Nullable End followFrom(
      LemkeStart start, double[] rest, SeededRandom random, Budget budget) {
    int[] labels = start.labels();
    boolean[] closed = new boolean[size];
    for (int side : labels) {
      closed[member(side)] = true;
    }
    double[] cover = new double[size];
    for (int j = 0; j < size; j++) {
      boolean covered = isMember(j) && !closed[j] && !start.isConfined(j);
      double unit = unscaled ? 1 : start.unit(j);
      cover[j] = covered ? unit * random.uniform(1, 2) * (atLower[j] >= 0 ? 1 : -1) : 0;
    }
    Engine engine = withArtificial(cover, budget);
    if (!enterBasis(engine, labels, closed, rest)) {
      return null;
    }
    End equilibrium = followHowson(engine, labels.clone(), random);
    if (equilibrium != null) {
      return equilibrium;
    }
    double height = 0;
    for (int j = 0; j < size; j++) {
      if (isMember(j)) {
        double slack = closed[j] ? 0 : PERTURBATION * random.uniform(1, 2) * engine.unit(column(j));
        double lower = atLower[j] < 0 ? -INFINITY : sides.lower(j) - slack;
        double upper = atUpper[j] < 0 ? INFINITY : sides.upper(j) + slack;
        double excess = Math.max(lower - engine.value(column(j)), engine.value(column(j)) - upper);
        height = excess > 0 ? Math.max(height, excess / Math.abs(cover[j])) : height;
        engine.setBounds(column(j), lower, upper);
      }
    }
    if (height == INFINITY) {
      return null;
    }
    engine.setBounds(0, 2 * height, 2 * height);
    engine.setBounds(0, 0, INFINITY);
    return pivot(engine, labels, engine.push(0, false), -1);
  }

  /**
   * The path of Lemke and Howson (1964), for w = Mz - 1 with a game's positive losses in M, where
   * an artificial variable ends in a ray. One strategy rises until the other player's rows all
   * hold, and the best reply to it does the same. Returns null if that leaves a row unmet.
   */
  private @Nullable End followHowson(Engine shared, int[] labels, SeededRandom random) {
    for (int side : labels) {
      if (shortfall(shared, Sides.opposite(side)) <= 0) {
        return null;
      }
    }
    shared.share();
    Engine engine = shared.copy();
    int dropped = random.nextInt(labels.length);
    BitSet met = new BitSet();
    int reply = lift(engine, labels, dropped, met, random);
    int pair = reply < 0 ? -1 : Sides.pairOf(Math.max(atLower[reply - 1], atUpper[reply - 1]));
    int blocker = pair < 0 || pair == dropped ? -1 : lift(engine, labels, pair, met, random);
    if (blocker < 0 || met.cardinality() < labels.length) {
      return null;
    }
    labels[pair] = Sides.opposite(labels[pair]);
    labels[dropped] = Relaxation.FREE;
    return pivot(engine, labels, blocker, dropped);
  }

  /** Returns how far a side's member lies beyond the bound of that side. */
  private double shortfall(Engine engine, int side) {
    int j = member(side);
    double value = engine.value(column(j));
    return atLower[j] == side ? sides.lower(j) - value : value - sides.upper(j);
  }

  /**
   * Moves a pair's closed member just far enough to meet all that it can; returns the last of
   * those.
   */
  private int lift(Engine engine, int[] labels, int pair, BitSet met, SeededRandom random) {
    double[] before = new double[labels.length];
    Arrays.setAll(before, other -> shortfall(engine, Sides.opposite(labels[other])));
    int j = member(labels[pair]);
    double from = engine.value(column(j));
    double step = (atLower[j] == labels[pair] ? 1 : -1) * engine.unit(column(j));
    engine.setBounds(column(j), from + step, from + step);
    engine.settle();
    double steps = 0;
    for (int other = 0; other < labels.length; other++) {
      int side = Sides.opposite(labels[other]);
      double gain = before[other] - shortfall(engine, side);
      int k = member(side);
      if (!met.get(other) && gain > engine.tolerance(column(k))) {
        met.set(other);
        steps = Math.max(steps, 2 * before[other] / gain);
        double slack = PERTURBATION * random.uniform(1, 2) * engine.unit(column(k));
        engine.setBounds(
            column(k),
            atLower[k] == side ? sides.lower(k) - slack : -INFINITY,
            atLower[k] == side ? INFINITY : sides.upper(k) + slack);
      }
    }
    engine.setBounds(column(j), from + steps * step, from + steps * step);
    engine.setBounds(column(j), step > 0 ? from : -INFINITY, step > 0 ? INFINITY : from);
    int blocker = steps > 0 ? engine.push(column(j), step < 0) : -1;
    return blocker > 0 && blocker != column(j) && isMember(blocker - 1) ? blocker : -1;
  }

  /** The artificial variable is the engine's first. */
  private static int column(int j) {
    return j + 1;
  }

  /**
   * In the engine, a covered member stands for itself plus its share of the artificial variable.
   */
  private Engine withArtificial(double[] cover, Budget budget) {
    SparseMatrix matrix = problem.matrix();
    SparseMatrix.Builder entries = SparseMatrix.builder(matrix.nonzeros() + matrix.rows());
    double[] effect = matrix.times(Arrays.copyOf(cover, n));
    for (int i = 0; i < effect.length; i++) {
      entries.add(i, 0, cover[n + i] - effect[i]);
    }
    for (int j = 0; j < n; j++) {
      for (int k = matrix.columnStart(j); k < matrix.columnStart(j + 1); k++) {
        entries.add(matrix.entryRow(k), column(j), matrix.entryValue(k));
      }
    }
    double[] lower = new double[column(size)];
    double[] upper = new double[lower.length];
    for (int j = 0; j < size; j++) {
      boolean fixed = sides.lower(j) == sides.upper(j);
      lower[column(j)] = fixed ? sides.lower(j) : -INFINITY;
      upper[column(j)] = fixed ? sides.upper(j) : INFINITY;
    }
    return new Engine(
        entries.build(matrix.rows(), column(n)),
        Forms.bounds(lower, upper, 0, column(n)),
        Forms.bounds(lower, upper, column(n), lower.length),
        unscaled ? Kernels.filled(column(n), 1) : null,
        budget);
  }

  /** Makes the open members basic, then rows, then other variables; returns whether that worked. */
  private boolean enterBasis(Engine engine, int[] labels, boolean[] closed, double[] rest) {
    int[] order = new int[size];
    int count = 0;
    for (int pass = 0; pass < 2; pass++) {
      for (int j = size - 1; j >= 0; j--) {
        if (!closed[j] && sides.lower(j) < sides.upper(j) && isMember(j) == (pass == 0)) {
          order[count++] = column(j);
          engine.setBounds(column(j), rest[j], rest[j]);
          engine.setBounds(column(j), -INFINITY, INFINITY);
        }
      }
    }
    for (int side : labels) {
      int j = member(side);
      double bound = side == atLower[j] ? sides.lower(j) : sides.upper(j);
      engine.setBounds(column(j), bound, bound);
    }
    engine.chooseBasis(Arrays.copyOf(order, count));
    for (int j = 0; j < size; j++) {
      if (isMember(j) && engine.isBasic(column(j)) == closed[j]) {
        return false;
      }
    }
    return engine.isFeasible();
  }

  /**
   * Pivots until the artificial variable blocks, or a member of the pair whose label was dropped.
   */
  private @Nullable End pivot(Engine engine, int[] labels, int first, int dropped) {
    int blocker = first;
    while (blocker > 0 && isMember(blocker - 1)) {
      boolean low = engine.value(blocker) <= engine.lower(blocker);
      int side = (low ? atLower : atUpper)[blocker - 1];
      if (side < 0 || labels[Sides.pairOf(side)] == side) {
        return null;
      }
      labels[Sides.pairOf(side)] = side;
      if (Sides.pairOf(side) == dropped) {
        return end(engine, labels);
      }
      int partner = member(Sides.opposite(side));
      if (dropped >= 0 && engine.lower(column(partner)) == engine.upper(column(partner))) {
        boolean rises = atLower[partner] == Sides.opposite(side);
        double bound = engine.lower(column(partner));
        engine.setBounds(column(partner), rises ? bound : -INFINITY, rises ? INFINITY : bound);
      }
      blocker = engine.push(column(partner), atLower[partner] == Sides.opposite(side));
    }
    return blocker == 0 ? end(engine, labels) : null;
  }

  private End end(Engine engine, int[] labels) {
    return new End(labels, Arrays.copyOfRange(engine.point(), column(0), column(n)));
  }

  /** The branch on which a path ended, and its point, which is feasible up to the perturbation. */
  @SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
  record End(int[] labels, double[] point) {}
}
