package io.github.bouligand.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.io.NlFixture;
import io.github.bouligand.solver.Method;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NlCommandsTest {
  /** Minimises -x - 2y with x + y <= 4 and 0 <= x complementary to y >= 0. */
  private static final String LINEAR =
      NlFixture.file(
          2, 2, 0, "C0|n0|C1|v1|O0 0|n0|r|1 4|5 1 1|b|2 0|0 0 9|J0 2|0 1|1 1|G0 2|0 -1|1 -2");

  @TempDir Path folder;

  private String answer(String model, Object... options) throws IOException {
    Files.writeString(folder.resolve("stub.nl"), model);
    List<Object> arguments = new ArrayList<>(List.of(folder.resolve("stub"), "-AMPL"));
    arguments.addAll(List.of(options));
    Invocation run = Invocation.of(arguments.toArray());
    assertEquals(0, run.status(), run::toString);
    String text = Files.readString(folder.resolve("stub.sol"));
    return text.substring(text.indexOf("Options\n3\n1\n1\n0\n") + 16).replace('\n', ' ').strip();
  }

  @Test
  void solvesAndVerifiesANonlinearModel() throws IOException {
    Path json = folder.resolve("report.json");
    Invocation.of("solve", NlFixture.DUOPOLY, "--json", json).assertPrints(0, "205.2205184");
    Invocation.of("verify", NlFixture.DUOPOLY, json).assertPrints(0, "linearised problem");
    Files.writeString(json, Files.readString(json).replace("b_stationary", "optimal"));
    Invocation.of("verify", NlFixture.DUOPOLY, json).assertPrints(1, "no proof");
  }

  @Test
  void printsEachPhaseAndWhereARunWithoutAPointGotStuck() throws IOException {
    Path model = folder.resolve("stuck.nl");
    Files.writeString(model, NlFixture.file(1, 1, 0, "C0|o44|v0|O0 0|n0|r|1 1|b|0 1 2|J0 1|0 0"));
    Path json = folder.resolve("report.json");
    Invocation run = Invocation.of("solve", model, "--json", json);
    run.assertPrints(0, "  Newton");
    run.assertPrints(0, "  phase I");
    run.assertPrints(0, "misses row c0 by 1.7");
    assertTrue(Files.readString(json).contains("misses row c0 by 1.7"));
    Invocation.of("solve", NlFixture.DUOPOLY).assertPrints(0, "  phase II");
  }

  @Test
  void startsFromTheModelsValuesUnlessAStartFileIsGiven() throws IOException {
    Path model = Files.writeString(folder.resolve("m.nl"), LINEAR + "x1\n0 4\n");
    Invocation.of("solve", model, "--method", "local").assertPrints(0, "Objective    -4");
    Path start = Files.writeString(folder.resolve("start.txt"), "x1 4\n");
    Invocation.of("solve", model, "--method", "local", "--start", start)
        .assertPrints(0, "Objective    -8");
    Invocation.of("solve", model).assertPrints(0, "Objective    -8");
  }

  @Test
  void answersAmplWithDualsValuesAndACode() throws IOException {
    String[] parts = answer(LINEAR, "method=global").replace("-0.0", "0.0").split(" bestbound 0 ");
    assertEquals(
        "2 2 2 2 -2.0 0.0 0.0 4.0 objno 0 0"
            + " suffix 4 2 18 0 0 lower_bound_duals 0 1.0 1 0.0 suffix 4 2 3 0 0 rc 0 1.0 1 0.0"
            + " suffix 4 2 18 0 0 upper_bound_duals 0 0.0 1 0.0 suffix 7 1 10 0 0",
        parts[0]);
    // A reported bound gives up 2^-26 of its size.
    assertEquals(-8 * (1 + 0x1p-26), Double.parseDouble(parts[1]), 1e-10);
    assertEquals("2 0 2 0 objno 0 200", answer(LINEAR.replace("1 4", "1 -4")));
    assertTrue(answer(LINEAR.replace("1 4", "3") + "x1\n0 4\n").contains("objno 0 300 suffix"));

    String duopoly = Files.readString(NlFixture.DUOPOLY);
    assertTrue(
        answer(duopoly).matches("2 2 2 2 \\S+ 0.0 80.026\\d+ 9.573\\d+ objno 0 1 suffix .*"));
    assertEquals("2 0 2 0 objno 0 470", answer(duopoly, "time_limit=0"));
    String feasible = duopoly.replace("0 10\n1 10", "0 144\n1 0");
    assertEquals("2 0 2 2 144.0 0.0 objno 0 400", answer(feasible, "time_limit", "0"));
  }

  @Test
  void takesOptionsFromTheEnvironmentAndThenTheCommandLine() {
    SolveFlags flags =
        AmplOptions.parse(
                " method rpsa  seed = 3 Time_Limit=2.5 quiet=1 start='a b.txt'", List.of("seed=4"))
            .flags;
    assertEquals(Method.RPSA, flags.method);
    assertEquals(4, flags.seed);
    assertEquals(2.5, flags.timeLimit);
    assertTrue(flags.quiet);
    assertEquals(Path.of("a b.txt"), flags.start);
    assertEquals(Path.of("c d.txt"), AmplOptions.parse(null, List.of("start=c d.txt")).flags.start);
  }

  @Test
  void refusesBadOptionsAndModelsWithoutWritingASolution() throws IOException {
    Path model = Files.writeString(folder.resolve("stub.nl"), NlFixture.objective(1, "o14|v0"));
    Invocation.of(model, "-AMPL", "max_iter=3").assertRefused("unknown option max_iter");
    Invocation.of(model, "-AMPL", "seed").assertRefused("key=value");
    Invocation.of(model, "-AMPL", "method=fast").assertRefused("'fast' is not one of");
    Invocation.of(model, "-AMPL").assertRefused("ceil");
    Invocation.of("-AMPL").assertRefused("needs a model");
    assertFalse(Files.exists(folder.resolve("stub.sol")));
  }
}
