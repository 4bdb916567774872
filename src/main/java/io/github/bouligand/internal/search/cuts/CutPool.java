package io.github.bouligand.internal.search.cuts;

import io.github.bouligand.internal.certify.Premises;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The cuts that were proven, by their row numbers. One that stays slack leaves the LP, and comes
 * back if it is violated again.
 */
final class CutPool {
  /** The rounds that a cut may be slack in the LP, and those after which it is forgotten. */
  private static final int MOST_IDLE = 2;

  private static final int MOST_ABSENT = 12;

  /** A slack below this share of a cut's terms counts as none. */
  private static final double TIGHT = 1e-7;

  /** A cut this short costs little, and may bind deep in the tree. */
  private static final int KEPT_LENGTH = 2;

  private final Premises premises;
  private final List<Entry> entries = new ArrayList<>();

  CutPool(Premises premises) {
    this.premises = premises;
  }

  /** Takes in the last row of the premises. */
  void addLast() {
    add(premises.rows() - 1);
  }

  void add(int row) {
    SparseVector cut = premises.cut(row);
    entries.add(new Entry(row, cut.indices(), cut.values(), premises.lower(cut.size() + row)));
  }

  /** Takes in the last row of the premises, for good. */
  void keepLast() {
    keep(premises.rows() - 1);
  }

  void keep(int row) {
    add(row);
    entries.get(entries.size() - 1).isKept = true;
  }

  int size() {
    return entries.size();
  }

  /**
   * Ages the cuts by a solution of the LP. An absent one that it violates counts as tight again.
   */
  void age(double[] point) {
    List<Entry> kept = new ArrayList<>();
    for (Entry entry : entries) {
      double slack = -entry.least;
      double terms = Math.abs(entry.least);
      for (int e = 0; e < entry.index.length; e++) {
        slack += entry.value[e] * point[entry.index[e]];
        terms += Math.abs(entry.value[e] * point[entry.index[e]]);
      }
      boolean absent = entry.idle > MOST_IDLE;
      entry.idle = entry.isKept || slack <= (absent ? -TIGHT : TIGHT) * terms ? 0 : entry.idle + 1;
      if (entry.idle <= MOST_ABSENT || entry.index.length <= KEPT_LENGTH) {
        kept.add(entry);
      }
    }
    entries.clear();
    entries.addAll(kept);
  }

  /** Returns the rows for the next round at the root, or those for a tree. */
  int[] rows(boolean forTree) {
    int[] rows = new int[entries.size()];
    int count = 0;
    for (Entry entry : entries) {
      if (forTree
          ? entry.idle == 0 || entry.index.length <= KEPT_LENGTH
          : entry.idle <= MOST_IDLE) {
        rows[count++] = entry.row;
      }
    }
    return Arrays.copyOf(rows, count);
  }

  /** A cut, and the rounds since it last was tight. */
  private static final class Entry {
    final int row;
    final int[] index;
    final double[] value;
    final double least;
    int idle;
    boolean isKept;

    Entry(int row, int[] index, double[] value, double least) {
      this.row = row;
      this.index = index;
      this.value = value;
      this.least = least;
    }
  }
}
