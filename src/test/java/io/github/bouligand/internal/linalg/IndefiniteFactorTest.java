package io.github.bouligand.internal.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.control.Budget;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IndefiniteFactorTest {
  private final Triplets entries = new Triplets();

  /**
   * With a positive diagonal H and rows of full rank, {@code [H A'; A 0]} has a negative eigenvalue
   * for each row. The zeros on the diagonal force pivots of order two, and pivots that are put off.
   */
  @Test
  void solvesSaddlePointSystemsAndCountsTheirNegativeEigenvalues() {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      int m = 1 + random.nextInt(60);
      int n = m + random.nextInt(40);
      double sign = seed % 2 == 0 ? 1 : -1;
      double[] shifts = new double[n + m];
      entries.clear();
      for (int j = 0; j < n; j++) {
        shifts[j] = j < m && random.nextBoolean() ? 0 : sign * Math.pow(10, random.nextInt(9) - 4);
      }
      for (int i = 0; i < m; i++) {
        entries.add(n + i, i, 4);
        for (int k = 0; k < 3; k++) {
          entries.add(random.nextInt(n), n + i, random.nextDouble() * 2 - 1);
        }
      }
      SymmetricMatrix matrix = new SymmetricMatrix(n + m);
      matrix.load(entries, Budget.unlimited());
      IndefiniteFactor factor = new IndefiniteFactor(matrix);
      assertTrue(factor.factor(shifts, Budget.unlimited()), "seed " + seed);
      assertEquals(sign > 0 ? m : n, factor.negatives(), "seed " + seed);
      double[] x = random.doubles(n + m, -1, 1).toArray();
      double[] rightSide = Kernels.times(shifts, x);
      for (int k = 0; k < entries.size(); k++) {
        rightSide[entries.row(k)] += entries.value(k) * x[entries.column(k)];
      }
      entries.addTransposeTimes(x, rightSide);
      assertArrayEquals(x, factor.solve(rightSide), 1e-6, "seed " + seed);
    }
  }

  @Test
  void noticesASingularMatrixAndTakesANewEntry() {
    SymmetricMatrix matrix = new SymmetricMatrix(3);
    IndefiniteFactor factor = new IndefiniteFactor(matrix);
    entries.add(0, 1, 2);
    entries.add(0, 2, 1);
    matrix.load(entries, Budget.unlimited());
    assertFalse(factor.factor(new double[3], Budget.unlimited()));
    entries.add(2, 1, 1);
    matrix.load(entries, Budget.unlimited());
    assertTrue(factor.factor(new double[3], Budget.unlimited()));
    assertEquals(2, factor.negatives());
    assertArrayEquals(new double[] {1, 2, 3}, factor.solve(new double[] {7, 5, 3}), 1e-14);
  }
}
