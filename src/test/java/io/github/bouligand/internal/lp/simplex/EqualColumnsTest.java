package io.github.bouligand.internal.lp.simplex;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.SparseMatrix;
import org.junit.jupiter.api.Test;

class EqualColumnsTest {
  @Test
  void joinsOnlyColumnsThatAgreeInEveryEntryAndAreNoSingletons() {
    int rows = 64;
    SparseMatrix.Builder entries = SparseMatrix.builder();
    for (int i = 0; i < rows; i++) {
      entries.add(i, 0, 1).add(i, 1, i == 30 ? 2 : 1).add(i, 2, 1).add(i, 5, 1);
    }
    entries.add(0, 3, 1).add(0, 4, 1);
    Bounds bounds = Bounds.of(new double[6], new double[] {1, 1, 1, 1, 1, 1});
    EqualColumns equal = EqualColumns.of(new ScaledMatrix(entries.build(rows, 6), bounds, null));
    assertArrayEquals(new int[] {0, 2, 5}, equal.members);
    assertEquals(2, equal.repeats);
    assertEquals(0, equal.first(5));
    assertEquals(-1, equal.first(1));
    assertEquals(-1, equal.first(6));
  }
}
