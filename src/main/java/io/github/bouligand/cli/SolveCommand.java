package io.github.bouligand.cli;

import io.github.bouligand.internal.text.OutputFiles;
import io.github.bouligand.io.StartFiles;
import io.github.bouligand.model.Problem;
import io.github.bouligand.solver.Conflict;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reads a model, solves it, and writes what was found. */
@Command(
    name = "solve",
    description = "Solves a model.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class SolveCommand {
  @CommandLine.Parameters(
      paramLabel = "FILE",
      description = "An MPS, .lp or .nl file, gzipped or not.")
  Path file = Path.of("");

  @Option(names = "--json", paramLabel = "FILE", description = "Write the report here.")
  @Nullable Path json;

  @Option(
      names = "--solution",
      paramLabel = "FILE",
      description = "Write the point here, as a start file.")
  @Nullable Path solution;

  @Option(
      names = "--aux",
      paramLabel = "FILE",
      description = "Read the model as a bilevel one, whose follower this file names.")
  @Nullable Path aux;

  @Mixin SolveFlags flags = new SolveFlags();

  int run(Console loud) throws IOException {
    Console console = flags.quiet ? loud.quiet() : loud;
    // Whatever can be refused is refused before the long steps.
    flags.options();
    checkOutput(json, file, aux, flags.start, solution);
    checkOutput(solution, file, aux);
    if (json != null
        && (Files.isRegularFile(json) || !Files.exists(json, LinkOption.NOFOLLOW_LINKS))) {
      flags.proofFile = Path.of(json + ".proof");
      checkOutput(flags.proofFile, file, aux, flags.start, solution);
    }
    checkOutput(flags.checkpoint, file, aux, flags.start, solution, json, flags.proofFile);
    Report report =
        aux == null
            ? NlCommands.solve(ModelFiles.read(file, console), flags, console)
            : BilevelFiles.read(file, aux, console).solve(flags, console);
    Summary.print(report, console);
    Outputs outputs = new Outputs(console);
    // The point goes first, because it is the smaller file and the one that cannot be done without.
    if (solution != null) {
      outputs.write(solution, target -> writePoint(report, target, console));
    }
    if (json != null) {
      outputs.write(json, target -> ReportWriter.write(report, target));
      if (report.lostProof != null) {
        outputs.lose(json + loss(report) + ", since " + report.lostProof);
      }
    }
    if (report.lostCheckpoint != null) {
      outputs.lose(report.lostCheckpoint);
    }
    if (report.termination == Termination.OUT_OF_MEMORY) {
      console.complain(Outputs.outOfMemory());
      return Main.FAILED;
    }
    return outputs.exitStatus();
  }

  private static String loss(Report report) {
    return report.status == Status.OPTIMAL || (report.needsProof() && report.certificate == null)
        ? " has no certificate of its status"
        : " lacks the best bound that the search found";
  }

  private static void writePoint(Report report, Path target, Console console) throws IOException {
    if (report.x == null) {
      console.warn("there is no point, so " + target + " was not written");
    } else {
      StartFiles.write(target, Objects.requireNonNull(report.problem), report.x);
    }
  }

  static void checkOutput(@Nullable Path output, @Nullable Path... others) throws IOException {
    if (output == null) {
      return;
    }
    OutputFiles.checkWritable(output);
    for (Path other : others) {
      if (other != null && isSameFile(output, other)) {
        throw new IllegalArgumentException(
            output + " is named twice, and one use would overwrite the other");
      }
    }
  }

  private static boolean isSameFile(Path first, Path second) throws IOException {
    return (Files.exists(first) && Files.exists(second))
        ? Files.isSameFile(first, second)
        : first.toAbsolutePath().normalize().equals(second.toAbsolutePath().normalize());
  }

  /** Solves with a progress log, and says why a model is infeasible if that was asked for. */
  static Report solve(
      Problem problem, double @Nullable [] start, SolveFlags flags, Console console) {
    Options.Builder options = flags.options();
    if (start != null) {
      options.start(start);
    }
    if (!flags.quiet) {
      options.listener(ProgressLog.begin(problem.toString(), flags, console));
    }
    Result result = Solver.solve(problem, options.build());
    if (flags.explain && result.status() == Status.INFEASIBLE && problem.lowerLevel().isPresent()) {
      console.warn("a conflict cannot be found for a model with an integer follower");
    } else if (flags.explain && result.status() == Status.INFEASIBLE) {
      Summary.print(Conflict.of(result, flags.options().build()), console);
    }
    return Report.of(result, flags);
  }
}
