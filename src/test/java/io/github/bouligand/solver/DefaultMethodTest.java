package io.github.bouligand.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.io.LpFormat;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import io.github.bouligand.testing.Family;
import io.github.bouligand.testing.Instance;
import io.github.bouligand.testing.SolutionAssertions;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the default method promises beyond a certified point. */
class DefaultMethodTest {
  private static Problem knapsack(double secondWorth) {
    ProblemBuilder builder = Problem.builder();
    List<Variable> take = builder.addVariables("take", 5, 0, 1);
    take.forEach(builder::setInteger);
    double[] weights = {5, 7, 4, 3, 5};
    double[] worth = {11, secondWorth, 9, 6, 8};
    builder.addAtMost("room", LinearExpression.sum(take, x -> x.times(weights[x.index()])), 12);
    return builder.maximize(LinearExpression.sum(take, x -> x.times(worth[x.index()]))).build();
  }

  @Test
  void neitherAStartNorAWarmStartEndsTheSearchOverIntegers() {
    Result first = Solver.solve(knapsack(14), Options.builder().start(new double[5]).build());
    assertEquals(Status.OPTIMAL, first.status());
    assertEquals(26, first.objective());
    Options warm = Options.builder().warmStart(first.warmStart().orElseThrow()).build();
    assertEquals(51, Solver.solve(knapsack(40), warm).objective());
  }

  @Test
  void aWarmStartWithoutIntegersOnlyDescends() {
    Instance instance = Family.INVERSE_QP.generate(40, 4);
    Options.Builder options = Options.builder().method(Method.LOCAL);
    Result local = Solver.solve(instance.problem(), options.start(instance.start()).build());
    options.warmStart(local.warmStart().orElseThrow());
    Result again = Solver.solve(instance.problem(), options.build());
    Result byDefault = Solver.solve(instance.problem(), options.method(Method.AUTO).build());
    assertEquals(again.pivots(), byDefault.pivots());
    assertEquals(local.objective(), byDefault.objective(), 1e-9);
  }

  @Test
  void aHardModelEndsByItselfWithABoundAndTheSameResultEachTime() {
    Instance instance = Family.INVERSE_QP.generate(60, 4);
    Options.Builder options = Options.builder().start(instance.start());
    Result result = Solver.solve(instance.problem(), options.build());
    assertEquals(Termination.COMPLETED, result.termination());
    assertTrue(result.bound().isPresent());
    SolutionAssertions.assertCertified(result);
    assertArrayEquals(result.point(), Solver.solve(instance.problem(), options.build()).point());
    Result local = Solver.solve(instance.problem(), options.method(Method.LOCAL).build());
    assertTrue(result.objective() < local.objective() - 1e-3);
  }

  @ParameterizedTest
  @CsvSource({"default-stalls-a.lp, 606575932", "default-gives-up-a.lp, 962961910"})
  void tinyModelsWithLargeIntegersAreSettled(String file, double best) throws Exception {
    Problem problem =
        LpFormat.read(Path.of(getClass().getResource("/faults/" + file).toURI()), warning -> {});
    Result result = Solver.solve(problem);
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(best, result.objective(), 1e-7 * best);
    Options local = Options.builder().method(Method.LOCAL).workLimit(100_000).build();
    assertEquals(Termination.COMPLETED, Solver.solve(problem, local).termination());
  }
}
