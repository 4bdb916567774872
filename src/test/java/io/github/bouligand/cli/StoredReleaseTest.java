package io.github.bouligand.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.check.Finding;
import io.github.bouligand.internal.check.ProofChecker;
import io.github.bouligand.io.Mps;
import io.github.bouligand.model.Problem;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Status;
import io.github.bouligand.verification.Assurance;
import io.github.bouligand.verification.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A report, a text proof and a checkpoint that release 0.3.0 wrote. Never change the files. */
class StoredReleaseTest {
  private static final Path STORED = Path.of("src/test/resources/release-0.3.0");
  private static final Path MODEL = STORED.resolve("removal.mps");
  private static final Path AUX = STORED.resolve("removal.aux");

  @Test
  void theReportVerifiesExactly() {
    Invocation.of("verify", MODEL, STORED.resolve("report.json"), "--aux", AUX)
        .assertPrints(0, "global optimum (exact)");
  }

  @Test
  void theTextProofHolds() throws IOException {
    ProofChecker checker = new ProofChecker();
    Files.readAllLines(STORED.resolve("proof.txt")).forEach(checker::accept);
    assertEquals(
        List.of("feasible", "reply", "optimal"),
        checker.findings().stream().map(Finding::kind).limit(3).toList());
  }

  @Test
  void theCheckpointKeepsItsPointAndItsBoundAndGoesOn(@TempDir Path folder) throws IOException {
    Path checkpoint = Files.copy(STORED.resolve("search.checkpoint"), folder.resolve("search"));
    Problem problem = Mps.readBilevel(MODEL, AUX, warning -> {}).toBilevelProblem();
    Options.Builder options = Options.builder().method(Method.GLOBAL).checkpoint(checkpoint);
    Result asSaved = Solver.solve(problem, options.workLimit(0).build());
    assertEquals(Status.FEASIBLE, asSaved.status());
    assertTrue(asSaved.bound().orElseThrow() > 0);
    Result finished = Solver.solve(problem, options.workLimit(Long.MAX_VALUE).build());
    assertEquals(ReportReader.read(STORED.resolve("report.json")).objective, finished.objective());
    assertEquals(Assurance.EXACT, Verification.of(finished).assurance());
  }
}
