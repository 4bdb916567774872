package io.github.bouligand.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BilevelFilesTest {
  private static final Path MODEL = Path.of("docs/examples/moore-bard.mps");
  private static final Path AUX = Path.of("docs/examples/moore-bard.aux");

  @TempDir Path folder;

  @Test
  void anIntegerFollowersReportVerifiesOnlyWithItsAuxFile() throws IOException {
    Path report = folder.resolve("report.json");
    Path proof = folder.resolve("proof.txt");
    Invocation.of("solve", MODEL, "--aux", AUX, "--json", report).assertPrints(0, "-22");
    Invocation.of("verify", MODEL, report, "--aux", AUX, "--export", proof)
        .assertPrints(0, "exact");
    assertTrue(Files.readString(proof).contains("\nclaim reply "));
    assertEquals(1, Invocation.of("verify", MODEL, report).status());
  }

  @Test
  void theOptimumWithoutTheFollowerIsRefused() {
    Path report = folder.resolve("report.json");
    Invocation.of("solve", MODEL, "--json", report).assertPrints(0, "-42");
    assertEquals(1, Invocation.of("verify", MODEL, report, "--aux", AUX).status());
  }

  @Test
  void aContinuousFollowerIsAnsweredInTheFilesVariables() throws IOException {
    Path relaxed =
        Files.writeString(
            folder.resolve("a.mps"), Files.readString(MODEL).replaceAll("(?m)^.*MARKER.*\\R", ""));
    Path report = folder.resolve("report.json");
    Invocation.of("solve", relaxed, "--aux", AUX, "--json", report).assertPrints(0, "-18");
    assertEquals(List.of("x", "y"), ReportReader.read(report).names);
    Invocation.of("verify", relaxed, report, "--aux", AUX).assertPrints(0, "exact");
  }

  @Test
  void badUseIsRefusedWithTheCause() throws IOException {
    Path copy = Files.copy(AUX, folder.resolve("copy.aux"));
    Invocation.of("solve", MODEL, "--aux", folder.resolve("none.aux")).assertRefused("none.aux");
    Invocation.of("solve", "model.nl", "--aux", AUX).assertRefused("--aux needs an MPS file");
    Invocation.of("solve", MODEL, "--aux", AUX, "--method", "rpsa", "-q")
        .assertRefused("use auto or global");
    Invocation.of("solve", MODEL, "--aux", copy, "--json", copy).assertRefused("copy.aux");
    assertEquals(Files.readString(AUX), Files.readString(copy));
  }
}
