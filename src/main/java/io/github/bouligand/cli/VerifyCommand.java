package io.github.bouligand.cli;

import io.github.bouligand.verification.Verification;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Checks a report against its model. */
@Command(name = "verify", description = "Checks that a report proves its status.")
final class VerifyCommand {
  @CommandLine.Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "The model that was solved.")
  Path file = Path.of("");

  @CommandLine.Parameters(
      index = "1",
      paramLabel = "REPORT",
      description = "The report that solve --json wrote.")
  Path reportFile = Path.of("");

  @Option(
      names = "--export",
      paramLabel = "PROOF",
      description = "Write the proof here, as text for bouligand-check.jar.")
  @Nullable Path export;

  @Option(
      names = "--aux",
      paramLabel = "FILE",
      description = "Read the model as a bilevel one, whose follower this file names.")
  @Nullable Path aux;

  int run(Console console) throws IOException {
    SolveCommand.checkOutput(export, file, aux, reportFile, Path.of(reportFile + ".proof"));
    Report report = ReportReader.read(reportFile);
    ReportCheck.Outcome outcome =
        aux == null
            ? NlCommands.verify(ModelFiles.read(file, console), report)
            : BilevelFiles.read(file, aux, console).verify(report);
    if (!outcome.holds() && Thread.currentThread().isInterrupted()) {
      console.complain("interrupted before the check could decide");
      return Main.INTERRUPTED;
    }
    String heading = (outcome.holds() ? "Verified " : "Not verified ") + Words.of(report.status);
    String text = heading + ": " + outcome.verdict().reason();
    (outcome.holds() ? text.lines() : Stream.of(text)).forEach(line -> console.print("%s", line));
    Outputs outputs = new Outputs(console);
    Verification exact = outcome.exact();
    if (export != null && outcome.holds() && exact != null && exact.hasProof()) {
      outputs.write(export, exact::export);
    } else if (export != null) {
      console.warn("there is no exact proof, so " + export + " was not written");
    }
    return outcome.holds() ? outputs.exitStatus() : Main.NOT_PROVEN;
  }
}
