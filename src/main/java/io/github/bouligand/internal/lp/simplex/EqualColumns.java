package io.github.bouligand.internal.lp.simplex;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.linalg.PackedVectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The classes of structural columns that are equal, entry by entry. The multipliers of a constraint
 * that a follower states several times are such a class. Singletons are left out, since they may be
 * unit columns. Immutable.
 */
final class EqualColumns {
  /** A class pays only in a tableau of this many rows, and if it spares one column in so many. */
  private static final int FEWEST_ROWS = 64;

  private static final int SPARING_RATIO = 20;

  private static final EqualColumns NONE = new EqualColumns(new int[0], new int[0], 0);

  /** The variables of all classes, in increasing order. */
  final int[] members;

  /** The number of members that are not the first of their class. */
  final int repeats;

  private final int[] first;

  private EqualColumns(int[] first, int[] members, int repeats) {
    this.first = first;
    this.members = members;
    this.repeats = repeats;
  }

  /** Finds the classes, or none where they would not pay. */
  static EqualColumns of(ScaledMatrix matrix) {
    if (matrix.rows < FEWEST_ROWS) {
      return NONE;
    }
    PackedVectors columns = matrix.columns;
    int[] first = Kernels.unset(matrix.structurals);
    Map<Long, Integer> byDigest = new HashMap<>();
    int repeats = 0;
    for (int j = 0; j < first.length; j++) {
      Integer earlier = columns.length(j) < 2 ? null : byDigest.putIfAbsent(digest(columns, j), j);
      if (earlier != null && columns.areEqual(earlier, j)) {
        first[earlier] = earlier;
        first[j] = earlier;
        repeats++;
      }
    }
    if (repeats * SPARING_RATIO < first.length) {
      return NONE;
    }
    int[] members = new int[2 * repeats];
    int count = 0;
    for (int j = 0; j < first.length; j++) {
      if (first[j] >= 0) {
        members[count++] = j;
      }
    }
    return new EqualColumns(first, Arrays.copyOf(members, count), repeats);
  }

  /**
   * Looks at the ends alone, and so takes no pass over the matrix. A collision only hides a class.
   */
  private static long digest(PackedVectors columns, int j) {
    int begin = columns.start(j);
    int last = columns.start(j + 1) - 1;
    long ends =
        31 * Double.doubleToLongBits(columns.value(begin))
            + Double.doubleToLongBits(columns.value(last));
    return 31 * (31 * (31 * ends + columns.index(begin)) + columns.index(last)) + columns.length(j);
  }

  /** Returns the first member of a variable's class, or -1 if it is in none. */
  int first(int variable) {
    return variable < first.length ? first[variable] : -1;
  }

  /** Returns the length of an array by first member. */
  int span() {
    return first.length;
  }
}
