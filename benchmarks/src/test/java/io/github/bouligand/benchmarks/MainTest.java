package io.github.bouligand.benchmarks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.io.Mps;
import io.github.bouligand.io.Nl;
import io.github.bouligand.model.Problem;
import io.github.bouligand.nonlinear.NonlinearSolver;
import io.github.bouligand.testing.BruteForce;
import io.github.bouligand.testing.Family;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
  @TempDir Path folder;
  private final StringWriter console = new StringWriter();

  private int run(String... args) {
    PrintWriter writer = new PrintWriter(console);
    return Main.commandLine().setOut(writer).setErr(writer).execute(args);
  }

  @Test
  void resumesWithoutRepeatingARun() throws Exception {
    assertEquals(
        0, run("--out", folder.toString(), "--experiments", "^bilevel-", "--methods", "rpsa"));
    List<String> first = Files.readAllLines(folder.resolve("runs.csv"));
    assertEquals(
        0,
        run("--out", folder.toString(), "--experiments", "^bilevel-", "--methods", "rpsa|local"));
    List<String> second = Files.readAllLines(folder.resolve("runs.csv"));
    assertEquals(5, second.size());
    assertEquals(first, second.subList(0, 3));
    assertTrue(
        Files.readString(folder.resolve("report.md")).contains("| local (simplex) | 2/2 | 2/2 |"));
    for (String plot : List.of("bilevel-60-objective.svg", "bilevel-60-profile.svg")) {
      var document =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(folder.resolve(plot).toFile());
      assertEquals(2, document.getElementsByTagName("circle").getLength());
    }
  }

  @Test
  void runsAFolderAndSkipsWhatItCannotRead() throws IOException {
    Problem problem = Family.BILEVEL.generate(5, 0).problem();
    Mps.write(folder.resolve("pairs.mps"), problem);
    Mps.write(folder.resolve("plain.mps"), problem.relaxation());
    Files.writeString(folder.resolve("broken.mps"), "ROWS\n");
    assertEquals(
        0,
        run(
            "--folder",
            folder.toString(),
            "--out",
            folder.toString(),
            "--methods",
            "^(simplex|clp|big|global)"));
    assertTrue(console.toString().contains("skipping broken.mps"), console.toString());
    List<Run> runs =
        Files.readAllLines(folder.resolve("runs.csv")).stream().skip(1).map(Run::ofCsv).toList();
    double relaxed = BruteForce.solve(problem.relaxation()).objective();
    double best = BruteForce.solve(problem).objective();
    assertArrayEquals(
        new double[] {relaxed, relaxed, best, best, best},
        runs.stream().mapToDouble(Run::objective).toArray(),
        1e-4);
    assertTrue(
        Files.readString(folder.resolve(folder.getFileName() + "-proofs-gap.svg"))
            .contains("1/1 proved"));
  }

  @Test
  void solvesAQpAsHighsDoes() throws IOException {
    Problem problem = Family.BILEVEL_CONVEX.generate(5, 0).problem().relaxation();
    Mps.write(Files.createDirectory(folder.resolve("below")).resolve("qp.mps"), problem);
    assertEquals(
        0, run("--folder", folder.toString(), "--out", folder.toString(), "--time-limit", "1"));
    String report = Files.readString(folder.resolve("report.md"));
    assertTrue(
        report.contains("| auto (simplex) | 1/1 |") && report.contains("| highs | 1/1 |"), report);
  }

  private List<Run> runs() throws IOException {
    return Files.readAllLines(folder.resolve("runs.csv")).stream().skip(1).map(Run::ofCsv).toList();
  }

  @Test
  void aSmallPenaltyBreaksPairsAndLargeOnesAgree() throws IOException {
    assertEquals(
        0,
        run(
            "--out",
            folder.toString(),
            "--experiments",
            "^penalty-",
            "--sizes",
            "90",
            "--instances",
            "1"));
    List<Run> runs = runs();
    assertEquals(5, runs.size());
    assertEquals("bilevel-90-0", runs.get(0).key().instance());
    assertTrue(runs.get(0).residuals().complementarity() > 1e-3, runs.get(0)::toCsv);
    assertTrue(
        runs.get(3).isFeasible() && runs.get(3).residuals().linear() > 0, runs.get(3)::toCsv);
    assertEquals(runs.get(3).objective(), runs.get(4).objective(), 1e-6);
    assertTrue(runs.get(4).pivots() <= 2 * runs.get(4).iterations() + 300, runs.get(4)::toCsv);
    assertEquals(2, run("--preset", "headline", "--sizes", "90"));
  }

  @Test
  void modelsAreScoredAgainstTheirReferenceValues() throws IOException {
    Path model = Files.copy(Path.of("../docs/examples/duopoly.nl"), folder.resolve("a.nl"));
    double best = NonlinearSolver.solve(Nl.read(model).nonlinearProblem()).objective();
    Path list =
        Files.writeString(
            folder.resolve("list.csv"),
            "file,published\na.nl,%s\na.nl,%s\na.nl,%s\na.nl,(I)\n"
                .formatted(best, best - 1, best - 2));
    assertEquals(0, run("macmpec", list.toString(), "--out", folder.toString()));
    assertTrue(console.toString().contains("| rpsa | 1 | 2 | 0 | 0 | 0 |"), console::toString);
    assertTrue(
        console.toString().contains("no reference value")
            && Files.exists(folder.resolve("macmpec.svg")));
  }

  @Test
  void theBilevelApplicationsHaveOptima() {
    assertEquals(
        0,
        run(
            "proofs",
            "attack-6",
            "robust-4",
            "lasso-30",
            "svm-12",
            "removal-8",
            "matching-3",
            "dense-8",
            "mixed-10"));
    assertTrue(console.toString().contains("| nothing | 8 |"), console::toString);
  }

  @Test
  void scalingPrintsALineForEachInstance() {
    assertEquals(0, run("scaling", "gne-3"));
    assertTrue(
        console.toString().matches("(?s).*\\| gne-3-0 \\| \\d+ \\| \\d+ \\| optimal .*"),
        console.toString());
    assertEquals(2, run("scaling", "gne-1"));
  }

  @Test
  void refusesToOverwriteAForeignFile() throws IOException {
    Files.writeString(folder.resolve("runs.csv"), "mine\n");
    assertEquals(1, run("--out", folder.toString()));
    assertEquals("mine\n", Files.readString(folder.resolve("runs.csv")));
    assertEquals(2, run("--out", folder.toString(), "--experiments", "no such name"));
  }
}
