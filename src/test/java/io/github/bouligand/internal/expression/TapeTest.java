package io.github.bouligand.internal.expression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TapeTest {
  private static final double STEP = 1e-6;

  private final Graph graph = new Graph();

  private int apply(Operator operator, int operand) throws LimitExceededException {
    return graph.apply(operator, operand, operand);
  }

  private static double[] gradient(Tape tape, double... point) {
    double[] gradient = new double[point.length];
    tape.gradient(point, gradient);
    return gradient;
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"CONSTANT", "VARIABLE"})
  void derivativesMatchDifferences(Operator operator) throws LimitExceededException {
    int x = graph.variable(3);
    int y = graph.variable(8);
    int shared = graph.apply(Operator.TIMES, x, y);
    int a = operator == Operator.ACOSH ? apply(Operator.EXP, shared) : shared;
    int b =
        operator == Operator.FIXED_POWER
            ? graph.constant(2.5)
            : graph.apply(Operator.PLUS, shared, graph.variable(3));
    int node = graph.apply(operator, a, operator.arity() == 1 ? a : b);
    int root = graph.apply(Operator.TIMES, node, shared);
    Tape tape = new Expander(graph).tape(root, -3);

    assertArrayEquals(new int[] {3, 8}, tape.variables());
    double[] point = {0.7, 0.6};
    for (int j = 0; j < 2; j++) {
      double[] above = point.clone();
      double[] below = point.clone();
      above[j] += STEP;
      below[j] -= STEP;
      assertEquals(
          (tape.value(above) - tape.value(below)) / (2 * STEP), gradient(tape, point)[j], 1e-7);
      for (int i = 0; i < 2; i++) {
        double difference = (gradient(tape, above)[i] - gradient(tape, below)[i]) / (2 * STEP);
        assertEquals(difference, hessian(tape, point)[j][i], 1e-6);
      }
    }
  }

  @Test
  void inverseHyperbolicFunctionsUndoTheirOriginals() {
    for (double x : new double[] {1e-3, 0.5, 3}) {
      assertEquals(-x, Operator.ASINH.apply(Math.sinh(-x), 0), 1e-12);
      assertEquals(x, Operator.ACOSH.apply(Math.cosh(x), 0), 1e-12);
      assertEquals(x, Operator.ATANH.apply(Math.tanh(x), 0), 1e-12);
    }
  }

  @Test
  void aConstantExponentAllowsANegativeBase() throws LimitExceededException {
    int cube = graph.apply(Operator.POWER, graph.variable(0), graph.constant(3));
    Tape tape = new Expander(graph).tape(cube, 1);
    assertArrayEquals(new double[] {12}, gradient(tape, -2));
    assertArrayEquals(new double[] {-12}, hessian(tape, -2)[0]);
  }

  @Test
  void anInfiniteInnerSlopeIsNeverHidden() throws LimitExceededException {
    int root = apply(Operator.SQRT, graph.variable(0));
    int square = graph.apply(Operator.POWER, root, graph.constant(2));
    assertTrue(Double.isNaN(gradient(new Expander(graph).tape(square, 1), 0)[0]));
  }

  @Test
  void aKinkCountsOnlyWhereItBendsTheValue() throws LimitExceededException {
    int positive = graph.apply(Operator.MAX, graph.constant(0), graph.variable(0));
    int square = graph.apply(Operator.POWER, positive, graph.constant(2));
    Expander expander = new Expander(graph);
    assertTrue(expander.tape(positive, 1).isNearKink(new double[] {1e-9}, 1e-7));
    assertFalse(expander.tape(positive, 1).isNearKink(new double[] {1e-3}, 1e-7));
    assertFalse(expander.tape(square, 1).isNearKink(new double[] {0}, 1e-7));
  }

  private static double[][] hessian(Tape tape, double... point) {
    double[][] hessian = new double[point.length][point.length];
    tape.hessian(
        point,
        (i, j, value) -> {
          hessian[i][j] += value;
          hessian[j][i] += i == j ? 0 : value;
        });
    return hessian;
  }

  /** Operands are drawn from all earlier nodes, so parts are shared, repeated and used twice. */
  @Test
  void theHessianOfARandomGraphIsTheSlopeOfItsGradient() throws LimitExceededException {
    Operator[] smooth = {
      Operator.PLUS, Operator.MINUS, Operator.TIMES, Operator.TIMES, Operator.SIN, Operator.ATAN
    };
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      List<Integer> nodes = new ArrayList<>(List.of(graph.constant(0.7)));
      for (int k = 0; k < 6; k++) {
        nodes.add(graph.variable(k % 3));
      }
      int sum =
          graph.apply(
              Operator.PLUS, nodes.get(1), graph.apply(Operator.PLUS, nodes.get(2), nodes.get(3)));
      for (int k = 0; k < 12; k++) {
        Operator operator = smooth[random.nextInt(smooth.length)];
        int a = nodes.get(random.nextInt(nodes.size()));
        nodes.add(
            graph.apply(
                operator, a, operator.arity() == 1 ? a : nodes.get(random.nextInt(nodes.size()))));
        sum = graph.apply(Operator.PLUS, sum, nodes.get(nodes.size() - 1));
      }
      int root = apply(Operator.SIN, sum);
      Tape tape = new Expander(graph).tape(root, -2);
      double[] point = random.doubles(3, -1, 1).toArray();
      for (int j = 0; j < 3; j++) {
        double[] above = point.clone();
        double[] below = point.clone();
        above[j] += STEP;
        below[j] -= STEP;
        for (int i = 0; i < 3; i++) {
          double difference = (gradient(tape, above)[i] - gradient(tape, below)[i]) / (2 * STEP);
          assertEquals(
              difference,
              hessian(tape, point)[j][i],
              1e-5 * (1 + Math.abs(difference)),
              "seed " + seed);
        }
      }
    }
  }
}
