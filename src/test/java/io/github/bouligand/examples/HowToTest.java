package io.github.bouligand.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.io.LpFormat;
import io.github.bouligand.io.Mps;
import io.github.bouligand.io.StartFiles;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Conflict;
import io.github.bouligand.solver.Draw;
import io.github.bouligand.solver.Listener;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Stationarity;
import io.github.bouligand.solver.StationarityResult;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Trace;
import io.github.bouligand.testing.Family;
import io.github.bouligand.testing.Instance;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HowToTest {
  private final Problem stored;

  HowToTest() throws IOException {
    // docs: read
    Problem problem = Mps.read(Path.of("docs/examples/toll.mps"));
    Variable toll = problem.variable("toll").orElseThrow();
    double charged = Solver.solve(problem).value(toll); // 2
    // end
    assertEquals(2, charged, 1e-9);
    stored = problem;
  }

  @Test
  void aSearchIsLimited() {
    Problem problem = stored;
    // docs: limit
    Options options =
        Options.builder()
            .method(Method.GLOBAL)
            .timeLimit(Duration.ofSeconds(60))
            .relativeGap(0.01)
            .build();
    Result result = Solver.solve(problem, options);
    double reached = result.objective(); // 20
    OptionalDouble bound = result.bound(); // no point is better than this
    // end
    assertEquals(20, reached, 1e-9);
    assertEquals(20, bound.orElseThrow(), 0.2);
  }

  @Test
  void aListenerHearsOfEachBetterPoint() {
    Problem problem = stored;
    // docs: listener
    List<Double> history = new ArrayList<>();
    Listener listener =
        progress -> {
          progress.objective().ifPresent(history::add);
          return progress.seconds() < 600; // false stops the solve
        };
    Result result = Solver.solve(problem, Options.builder().listener(listener).build());
    // end
    assertEquals(result.objective(), history.get(history.size() - 1), 1e-9);
  }

  @Test
  void aStartLeadsToItsOwnLocalOptimum() {
    Problem problem = stored;
    Variable toll = problem.variable("toll").orElseThrow();
    // docs: start
    double[] start = {15, 0, 10, 16, 1, 0}; // a toll of 15, and nobody on the road
    Options nearby = Options.builder().method(Method.LOCAL).start(start).build();
    Result local = Solver.solve(problem, nearby); // B_STATIONARY at 15
    // end
    // docs: stationarity
    StationarityResult check = Stationarity.check(problem, start);
    StationarityResult.Decision decision = check.decision(); // B_STATIONARY
    // end
    assertEquals(Status.B_STATIONARY, local.status());
    assertEquals(15, local.value(toll), 1e-9);
    assertEquals(StationarityResult.Decision.B_STATIONARY, decision);
  }

  @Test
  void aChangedBoundIsSolvedWarm() {
    Problem problem = stored;
    Variable toll = problem.variable("toll").orElseThrow();
    // docs: warm
    Result first = Solver.solve(problem);
    Problem dearer = problem.withBounds(toll, 4, 15);
    Options warm = Options.builder().warmStart(first.warmStart().orElseThrow()).build();
    Result second = Solver.solve(dearer, warm); // 19, at a toll of 4
    // end
    assertEquals(19, second.objective(), 1e-9);
    assertEquals(4, second.value(toll), 1e-9);
  }

  @Test
  void aConflictNamesWhatCannotHold() {
    // docs: conflict
    ProblemBuilder builder = Problem.builder();
    Variable x = builder.addVariable("x");
    Variable y = builder.addVariable("y");
    builder.addAtLeast("needX", x, 1);
    builder.addAtLeast("needY", y, 1);
    builder.addAtMost("room", x.plus(y), 10);
    builder.addPair("either", x, y);

    Result result = Solver.solve(builder.build()); // INFEASIBLE
    String cause = Conflict.of(result, Options.defaults()).toString(); // needX, needY and either
    // end
    assertTrue(
        cause.contains("needX") && cause.contains("needY") && cause.contains("either"), cause);
    assertFalse(cause.contains("room"), cause);
  }

  @Test
  void aModelAndItsPointAreWritten(@TempDir Path folder) throws IOException {
    Problem problem = stored;
    Result result = Solver.solve(problem);
    // docs: write
    LpFormat.write(folder.resolve("toll.lp"), problem);
    StartFiles.write(folder.resolve("toll.start"), problem, result.point());
    // end
    Problem again = LpFormat.read(folder.resolve("toll.lp"), warning -> {});
    assertEquals(
        20, again.objective().value(StartFiles.read(folder.resolve("toll.start"), again)), 1e-9);
  }

  @Test
  void theDrawsOfTbtaAreTraced() {
    // docs: trace
    Instance instance = Family.BILEVEL_CONVEX.generate(20, 0);
    List<Draw> draws = new ArrayList<>();
    Options options =
        Options.builder()
            .method(Method.TBTA)
            .start(instance.start())
            .trace(Trace.of(draws::add))
            .build();
    Solver.solve(instance.problem(), options);
    double firstRadius = draws.get(0).radius().orElseThrow(); // 5
    long secondDraws = draws.stream().filter(Draw::isAuxiliary).count();
    // end
    assertEquals(5, firstRadius);
    assertTrue(2 * secondDraws <= draws.size());
  }
}
