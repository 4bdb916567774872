package io.github.bouligand.internal.lp.simplex;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.linalg.IndexedVector;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.linalg.PackedVectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A basis as its condensed tableau: one dense column for each nonbasic variable, in a slot that the
 * leaving variable takes over at an exchange. The logical of a row whose unit column is a
 * structural is a multiple of that column and has no slot. The logicals of other equality rows
 * never enter again once they have left, and are then {@link RetiredColumns retired} from their
 * slots.
 *
 * <p>{@link EqualColumns} stay equal under every pivot, so only one variable of each class, its
 * <em>holder</em>, is basic or has a slot. The others take their entries from it.
 */
final class DenseBasis extends Basis {
  /** Retiring pays if it spares one slot in this many, and the pivots are not tiny anyway. */
  private static final int RETIRING_RATIO = 10;

  private static final int FEWEST_RETIRED = 8;

  private final DelayedTableau tableau;
  private final EqualColumns equal;

  /** By the first member of each class of equal columns, its holder. */
  private final int[] holder;

  /** All zero between uses. */
  private final double[] unitWeights;

  private final int[] slotOf;
  private final int[] variableIn;
  private final double[] bySlot;
  private final int[] packedSlots;
  private final double[] packedValues;
  private final IndexedVector loadColumn;
  private @Nullable RetiredColumns retired;

  DenseBasis(ScaledMatrix matrix, int[] unit) {
    this(matrix, unit, EqualColumns.of(matrix), null);
  }

  private DenseBasis(
      ScaledMatrix matrix, int[] unit, EqualColumns equal, @Nullable DelayedTableau blank) {
    super(matrix, unit);
    this.equal = equal;
    int slots = slots(matrix, unit) - equal.repeats;
    tableau = blank == null ? new DelayedTableau(matrix.rows, slots) : blank;
    holder = Kernels.identity(equal.span());
    unitWeights = new double[equal.repeats == 0 ? 0 : matrix.rows];
    slotOf = new int[matrix.variables];
    variableIn = new int[slots];
    bySlot = new double[slots];
    packedSlots = new int[slots];
    packedValues = new double[slots];
    loadColumn = new IndexedVector(matrix.rows);
    for (int i = 0; i < unit.length; i++) {
      slotOf[matrix.structurals + i] = -1;
    }
  }

  static int slots(ScaledMatrix matrix, int[] unit) {
    int slots = matrix.structurals;
    for (int j : unit) {
      slots -= j < matrix.structurals ? 1 : 0;
    }
    return slots;
  }

  @Override
  boolean holds(int variable) {
    return variable < matrix.structurals || position[variable] >= 0 || slotOf[variable] >= 0;
  }

  /** Returns the variable whose column in the tableau is this one's. */
  private int holderOf(int variable) {
    int first = equal.first(variable);
    return first < 0 ? variable : holder[first];
  }

  /** Gives a variable the position or the slot of its class. */
  private void makeHolder(int variable) {
    int former = holderOf(variable);
    if (former == variable) {
      return;
    }
    holder[equal.first(variable)] = variable;
    if (position[former] >= 0) {
      super.exchange(position[former], variable, loadColumn, loadColumn);
    } else {
      slotOf[variable] = slotOf[former];
      variableIn[slotOf[former]] = variable;
      slotOf[former] = -1;
    }
  }

  /** Retires once, when nearly all that ever could have left the basis. */
  @Override
  void retire(boolean[] fixedRows) {
    if (retired != null) {
      return;
    }
    int width = tableau.width();
    int count = 0;
    for (int slot = width - 1; slot >= 0; slot--) {
      packedSlots[count] = slot;
      count += isFixedLogical(variableIn[slot], fixedRows) ? 1 : 0;
    }
    int basic = 0;
    for (int j : head) {
      basic += isFixedLogical(j, fixedRows) ? 1 : 0;
    }
    if (count < FEWEST_RETIRED || count * RETIRING_RATIO < width || 4 * basic > count) {
      return;
    }
    int[] slots = Arrays.copyOf(packedSlots, count);
    int[] variables = new int[count];
    for (int k = 0; k < count; k++) {
      variables[k] = variableIn[slots[k]];
      variableIn[slots[k]] = variableIn[width - 1 - k];
      slotOf[variableIn[slots[k]]] = slots[k];
      slotOf[variables[k]] = -1;
    }
    retired = new RetiredColumns(head.clone(), variables, tableau.remove(slots));
  }

  private boolean isFixedLogical(int j, boolean[] fixedRows) {
    return j >= matrix.structurals && fixedRows[j - matrix.structurals];
  }

  @Override
  boolean hasRetired() {
    return retired != null;
  }

  @Override
  void extend(double[] products) {
    if (retired != null) {
      retired.extend(products, loadColumn.value, bySlot);
    }
  }

  @Override
  void rebuild(boolean[] wanted, double tolerance, Budget budget) {
    setHead(unit);
    retired = null;
    double[][] rows = tableau.reset();
    double[] inverse = loadColumn.value;
    for (int i = 0; i < unit.length; i++) {
      inverse[i] = 1 / matrix.soleEntry(unit[i]);
    }
    Arrays.fill(slotOf, -1);
    for (int j = 0, slot = 0; j < matrix.structurals; j++) {
      if (position[j] < 0 && holderOf(j) == j) {
        slotOf[j] = slot;
        variableIn[slot] = j;
        fill(rows, slot++, j, inverse);
      }
    }
    load(wanted, tolerance, budget);
    age = 0;
  }

  private void fill(double[][] rows, int slot, int j, double[] inverse) {
    PackedVectors columns = matrix.columns;
    for (int k = columns.start(j), end = columns.start(j + 1); k < end; k++) {
      int i = columns.index(k);
      rows[i][slot] = columns.value(k) * inverse[i];
    }
  }

  /** Gauss-Jordan elimination with pivoting along the row, from the basis as it stands. */
  @Override
  void load(boolean[] wanted, double tolerance, Budget budget) {
    for (int k = 0; retired != null && k < retired.variables.length; k++) {
      if (wanted[retired.variables[k]]) {
        rebuild(wanted, tolerance, budget);
        return;
      }
    }
    for (int i = 0; i < unit.length; i++) {
      wanted[unit[i]] |= wanted[matrix.structurals + i];
    }
    for (int j : equal.members) {
      if (wanted[j] && !wanted[holderOf(j)]) {
        makeHolder(j);
      }
    }
    for (int p = 0; p < head.length; p++) {
      if (wanted[head[p]]) {
        continue;
      }
      budget.poll();
      tableau.row(p, bySlot);
      int slot = largestWanted(wanted, tolerance);
      if (slot >= 0) {
        column(variableIn[slot], loadColumn);
        pivot(p, variableIn[slot], loadColumn);
      }
    }
  }

  private int largestWanted(boolean[] wanted, double tolerance) {
    int best = -1;
    double largest = tolerance;
    for (int slot = 0, width = tableau.width(); slot < width; slot++) {
      double size = Math.abs(bySlot[slot]);
      if (size > largest && wanted[variableIn[slot]]) {
        largest = size;
        best = slot;
      }
    }
    return best;
  }

  @Override
  public void column(int variable, IndexedVector out) {
    int j = holderOf(variable);
    if (position[j] >= 0) {
      Kernels.clear(out.value, out.value.length);
      out.value[position[j]] = 1;
    } else {
      tableau.column(slotOf[j], out.value);
    }
    out.reindex(Thresholds.DROP);
  }

  @Override
  public void row(int p, IndexedVector out) {
    tableau.row(p, bySlot);
    spread(out);
    if (equal.repeats > 0) {
      unitWeights[p] = 1;
      copyFromHolders(unitWeights, out);
      unitWeights[p] = 0;
    }
  }

  @Override
  public void combineRows(double[] weights, IndexedVector out) {
    tableau.combineRows(weights, bySlot);
    spread(out);
    copyFromHolders(weights, out);
  }

  /** Completes a combination of rows. A basic holder's entry is the weight of its row. */
  private void copyFromHolders(double[] weights, IndexedVector out) {
    for (int j : equal.members) {
      int source = holderOf(j);
      double entry = position[source] >= 0 ? weights[position[source]] : out.value[source];
      if (source != j && Math.abs(entry) > Thresholds.DROP) {
        out.put(j, entry);
      }
    }
  }

  private void spread(IndexedVector out) {
    out.clear();
    int count = 0;
    for (int slot = 0, width = tableau.width(); slot < width; slot++) {
      if (Math.abs(bySlot[slot]) > Thresholds.DROP) {
        out.value[variableIn[slot]] = bySlot[slot];
        out.index[count++] = variableIn[slot];
      }
    }
    out.count = count;
  }

  @Override
  public void combineColumns(IndexedVector weights, IndexedVector out) {
    Kernels.clear(bySlot, bySlot.length);
    double[] basicPart = loadColumn.value;
    Kernels.clear(basicPart, basicPart.length);
    boolean anyRetired = false;
    for (int k = 0; k < weights.count; k++) {
      int j = weights.index[k];
      if (holds(j)) {
        addWeight(j, weights.value[j]);
      } else if (unit[j - matrix.structurals] == j) {
        anyRetired = true;
      } else {
        int slack = unit[j - matrix.structurals];
        addWeight(slack, -weights.value[j] / matrix.soleEntry(slack));
      }
    }
    if (anyRetired && retired != null) {
      addRetiredWeights(retired, weights.value);
    }
    int count = 0;
    for (int slot = 0, width = tableau.width(); slot < width; slot++) {
      if (bySlot[slot] != 0) {
        packedSlots[count] = slot;
        packedValues[count++] = bySlot[slot];
      }
    }
    tableau.combineColumns(packedSlots, packedValues, count, out.value);
    Kernels.axpy(out.value, 1, basicPart, 0, basicPart.length);
    out.reindex(Thresholds.DROP);
  }

  private void addWeight(int variable, double weight) {
    int j = holderOf(variable);
    if (position[j] >= 0) {
      loadColumn.value[position[j]] += weight;
    } else {
      bySlot[slotOf[j]] += weight;
    }
  }

  private void addRetiredWeights(RetiredColumns columns, double[] weights) {
    for (int k = 0; k < columns.variables.length; k++) {
      packedValues[k] = weights[columns.variables[k]];
    }
    for (int p = 0; p < head.length; p++) {
      addWeight(columns.head[p], columns.weightAt(p, packedValues));
    }
  }

  @Override
  void exchange(int p, int entering, IndexedVector column, IndexedVector row) {
    makeHolder(entering);
    // A variable that has taken its place from an equal one changes nothing in the tableau.
    if (position[entering] < 0) {
      gather(row.value);
      pivot(p, entering, column);
    }
  }

  private void gather(double[] byVariable) {
    for (int slot = 0, width = tableau.width(); slot < width; slot++) {
      bySlot[slot] = byVariable[variableIn[slot]];
    }
  }

  /** Exchanges with the row in {@code bySlot}. */
  private void pivot(int p, int entering, IndexedVector column) {
    int slot = slotOf[entering];
    tableau.exchange(p, slot, column.value, bySlot);
    slotOf[entering] = -1;
    slotOf[head[p]] = slot;
    variableIn[slot] = head[p];
    super.exchange(p, entering, column, column);
  }

  @Override
  boolean isWorn() {
    return false;
  }

  @Override
  void share() {
    tableau.share();
  }

  @Override
  Basis copy(@Nullable Basis reuse) {
    DenseBasis copy =
        reuse instanceof DenseBasis fitting && fitting.unit == unit
            ? fitting
            : new DenseBasis(matrix, unit, equal, tableau.blank());
    copy.tableau.copyFrom(tableau);
    copy.setHead(head);
    System.arraycopy(slotOf, 0, copy.slotOf, 0, slotOf.length);
    System.arraycopy(variableIn, 0, copy.variableIn, 0, variableIn.length);
    System.arraycopy(holder, 0, copy.holder, 0, holder.length);
    copy.retired = retired;
    copy.age = age;
    return copy;
  }
}
