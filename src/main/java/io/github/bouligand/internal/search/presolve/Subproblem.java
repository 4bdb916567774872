package io.github.bouligand.internal.search.presolve;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.Cursor;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.IndexedVector;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.elimination.BranchingLp;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Snapshot;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.SparseVector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a tree is searched on: some of the variables and rows of a proof's premises, with the way
 * back for points, rays, splits and multipliers. To leave a row or a pair out only relaxes the
 * problem, and a variable that is left out is fixed or in none of the rows, so this needs no step
 * in the proof. Positions are numbered as in an engine: the variables, and then the rows.
 */
public final class Subproblem {
  private final SparseMatrix matrix;
  private final Sides sides;

  /** The position of each variable and row in the premises, increasing. */
  private final int[] origin;

  /** The values of all the problem's variables that are fixed, and otherwise zero. */
  private final double[] base;

  private final Checker checker;
  private @Nullable SparseMatrix byRows;
  private int @Nullable [] place;

  /** The subproblem that presolve has made this one from, or null. */
  private @Nullable Presolved source;

  Subproblem(Checker checker, SparseMatrix matrix, Sides sides, int[] origin, double[] base) {
    this.checker = checker;
    this.matrix = matrix;
    this.sides = sides;
    this.origin = origin;
    this.base = base;
  }

  /** Returns all of a problem's variables and rows, under these limits and pairs. */
  public static Subproblem whole(Checker checker, Sides sides) {
    SparseMatrix matrix = checker.problem().matrix();
    return new Subproblem(
        checker,
        matrix,
        sides,
        Kernels.identity(matrix.columns() + matrix.rows()),
        new double[matrix.columns()]);
  }

  /**
   * Returns what presolve has left of this subproblem. It has the same pairs and integer variables,
   * but can derive no cut.
   */
  public Subproblem presolved(BranchingLp lp) {
    int[] origins = Arrays.stream(lp.origins()).map(this::origin).toArray();
    Subproblem rest = new Subproblem(checker, lp.matrix(), sides.on(lp), origins, base);
    rest.source = new Presolved(this, lp, lp.costs());
    return rest;
  }

  /** Returns this subproblem as it was before presolve. */
  public Subproblem plain() {
    return source == null ? this : source.plain;
  }

  /** Returns a decision of another subproblem with the same pairs as one of this. */
  public Decision adopt(Subproblem other, Decision decision) {
    return decision.isSide() || other == this
        ? decision
        : Decision.ofInterval(
            positionOf(other.origin[decision.variable()]),
            decision.below(),
            decision.above(),
            decision.second());
  }

  /** Returns the multipliers of a leaf that bounds a region by an engine's duals. */
  public SparseVector bounding(
      Engine engine, double[] duals, ProofTree.Region region, Cursor cursor) {
    int rows = cursor.premises().rows();
    if (source == null) {
      return multipliers(duals, rows);
    }
    double[] gradient = engine.isQuadratic() ? engine.gradient() : source.costs;
    return source.plain.multipliers(
        source.lp.multipliers(duals, gradient, source.at(region, cursor)), rows);
  }

  /**
   * Returns those of a leaf that shows it empty: by an engine's proof, or for an empty array
   * because bounds cross.
   */
  public SparseVector refuting(double[] farkas, ProofTree.Region region, Cursor cursor) {
    int rows = cursor.premises().rows();
    if (source == null) {
      return multipliers(farkas, rows);
    }
    BranchingLp.NodeBounds node = source.at(region, cursor);
    return source.plain.multipliers(
        farkas.length == 0 ? source.lp.crossing(node) : source.lp.multipliers(farkas, null, node),
        rows);
  }

  public SparseMatrix matrix() {
    return matrix;
  }

  public synchronized SparseMatrix byRows() {
    if (byRows == null) {
      byRows = matrix.transpose();
    }
    return byRows;
  }

  public Sides sides() {
    return sides;
  }

  public int columns() {
    return matrix.columns();
  }

  /** Returns the number of variables and rows together. */
  public int size() {
    return origin.length;
  }

  /**
   * Returns how many positions a tree may divide: the variables, and in a bilevel problem the rows.
   */
  public int dividable() {
    return checker.follower() == null ? columns() : size();
  }

  public int origin(int position) {
    return origin[position];
  }

  /** Returns the number that a row has in the premises. */
  public int rowOf(int row) {
    return origin[columns() + row] - base.length;
  }

  /** Returns the position here of a position in the premises, or a negative number. */
  public int positionOf(int original) {
    return Arrays.binarySearch(origin, original);
  }

  /** Returns whether a position is that of a variable or of one of the problem's own rows. */
  public boolean isStated(int position) {
    return origin[position] < base.length + checker.problem().rows().size();
  }

  /** Returns the natural size of a stated position, by the least of the limits near it. */
  public double leastSize(int position) {
    return checker.units().least(origin[position]);
  }

  public double typicalSize(int position) {
    return checker.units().typical(origin[position]);
  }

  /** Returns the point of the problem that has these values, and the fixed ones. */
  public double[] point(double[] values) {
    return source == null
        ? scatter(values, base.clone())
        : source.plain.point(source.lp.restore(values, 1));
  }

  public double[] ray(double[] rates) {
    return source == null
        ? scatter(rates, new double[base.length])
        : source.plain.ray(source.lp.restore(rates, 0));
  }

  private double[] scatter(double[] values, double[] into) {
    for (int j = 0; j < columns(); j++) {
      into[origin[j]] = values[j];
    }
    return into;
  }

  /** Returns the entries that belong here of a vector over the problem's variables. */
  public double[] gather(double[] all) {
    if (source != null) {
      return source.lp.reduce(source.plain.gather(all));
    }
    double[] values = new double[columns()];
    for (int j = 0; j < values.length; j++) {
      values[j] = all[origin[j]];
    }
    return values;
  }

  /** Returns coefficients of the variables here as a vector over the problem's. */
  public SparseVector coefficients(double[] values) {
    return lifted(values, 0, columns(), 0, base.length);
  }

  /** Returns multipliers of the rows here as a vector over so many rows of the premises. */
  public SparseVector multipliers(double[] y, int rows) {
    return lifted(y, columns(), y.length, base.length, rows);
  }

  private SparseVector lifted(double[] values, int first, int count, int offset, int size) {
    int[] indices = new int[count];
    double[] entries = new double[count];
    int kept = 0;
    for (int k = 0; k < count; k++) {
      if (values[k] != 0 && Double.isFinite(values[k])) {
        indices[kept] = origin[first + k] - offset;
        entries[kept++] = values[k];
      }
    }
    return SparseVector.ofEntries(size, Arrays.copyOf(indices, kept), Arrays.copyOf(entries, kept));
  }

  /** As {@link #coefficients(double[])}, at the cost of the entries; it sorts their list. */
  public SparseVector coefficients(IndexedVector values) {
    return lifted(values, 0, 0, base.length);
  }

  /** As {@link #multipliers(double[], int)}, at the cost of the entries; it sorts their list. */
  public SparseVector multipliers(IndexedVector y, int rows) {
    return lifted(y, columns(), base.length, rows);
  }

  private SparseVector lifted(IndexedVector values, int first, int offset, int size) {
    Arrays.sort(values.index, 0, values.count);
    int[] indices = new int[values.count];
    double[] entries = new double[values.count];
    for (int t = 0; t < indices.length; t++) {
      double value = values.value[values.index[t]];
      indices[t] = origin[first + values.index[t]] - offset;
      entries[t] = Math.abs(value) > Double.MIN_NORMAL && Double.isFinite(value) ? value : 0;
    }
    return SparseVector.ofEntries(size, indices, entries);
  }

  /** Adds a multiple of a variable or row to a function of the variables. */
  public void addTo(IndexedVector function, double factor, int position) {
    if (position < columns()) {
      function.add(position, factor);
      return;
    }
    SparseMatrix rows = byRows();
    int i = position - columns();
    for (int e = rows.columnStart(i); e < rows.columnStart(i + 1); e++) {
      function.add(rows.entryRow(e), factor * rows.entryValue(e));
    }
  }

  /** Returns the step of the split that a decision is a half of. */
  public ProofStep split(Decision decision) {
    return decision.isSide()
        ? new ProofStep.Split(sides.id(decision.pair()))
        : new ProofStep.Divide(origin[decision.variable()], decision.below(), decision.above());
  }

  /** Makes a split in the verifier's ledger. */
  public static ProofTree.Region[] halves(ProofTree.Region region, ProofStep split) {
    return split instanceof ProofStep.Divide divide
        ? region.divide(divide.variable(), divide.below(), divide.above())
        : region.split(((ProofStep.Split) split).pair());
  }

  /** Returns a relaxation with these costs on the variables. */
  public Relaxation open(double[] costs, Budget budget) {
    double[] lower = new double[size()];
    double[] upper = new double[size()];
    Arrays.setAll(lower, sides::lower);
    Arrays.setAll(upper, sides::upper);
    Engine engine =
        new Engine(
            matrix,
            Forms.bounds(lower, upper, 0, columns()),
            Forms.bounds(lower, upper, columns(), size()),
            budget);
    engine.setCosts(costs);
    return new Relaxation(sides, engine);
  }

  /** Gives a relaxation the basis of an engine on another subproblem, as far as they agree. */
  public void carry(Subproblem earlier, Engine from, Relaxation to) {
    int[] positions = new int[size()];
    Arrays.setAll(positions, k -> Math.max(-1, earlier.positionOf(origin[k])));
    to.engine().restore(new Snapshot(from.snapshot(), positions));
  }

  /**
   * Returns some positions, in increasing order, and pairs among them, at the cost of their
   * entries. Every variable of these rows that is left out must be fixed at its lower limit.
   */
  public Subproblem restrict(int[] positions, int[] pairs) {
    int[] to = place == null ? Kernels.unset(size()) : place;
    place = to;
    int n = 0;
    int[] original = new int[positions.length];
    double[] lower = new double[positions.length];
    double[] upper = new double[positions.length];
    for (int k = 0; k < positions.length; k++) {
      to[positions[k]] = k;
      n += positions[k] < columns() ? 1 : 0;
      original[k] = origin[positions[k]];
      lower[k] = sides.lower(positions[k]);
      upper[k] = sides.upper(positions[k]);
    }
    SparseMatrix rows = byRows();
    SparseMatrix.Builder entries = SparseMatrix.builder();
    for (int k = n; k < positions.length; k++) {
      int i = positions[k] - columns();
      double shift = 0;
      for (int e = rows.columnStart(i); e < rows.columnStart(i + 1); e++) {
        int j = rows.entryRow(e);
        if (to[j] >= 0) {
          entries.add(to[j], k - n, rows.entryValue(e));
        } else {
          shift += rows.entryValue(e) * sides.lower(j);
        }
      }
      lower[k] -= shift;
      upper[k] -= shift;
    }
    SparseMatrix transposed = entries.build(n, positions.length - n);
    Sides kept = sides.restrict(pairs, to, Arrays.copyOf(positions, n), lower, upper);
    for (int k : positions) {
      to[k] = -1;
    }
    Subproblem part = new Subproblem(checker, transposed.transpose(), kept, original, base);
    part.byRows = transposed;
    return part;
  }

  @SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
  private record Presolved(Subproblem plain, BranchingLp lp, double[] costs) {
    /** A held line has all its variables, so its limits in the ledger need no shift. */
    BranchingLp.NodeBounds at(ProofTree.Region region, Cursor cursor) {
      region.enter(cursor);
      return (line, price) -> cursor.limit(plain.origin(line), price);
    }
  }
}
