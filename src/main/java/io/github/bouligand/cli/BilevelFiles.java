package io.github.bouligand.cli;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.io.Mps;
import io.github.bouligand.model.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * What the commands do with an MPS file and its AUX file.
 *
 * @param stated the variables and rows that the files describe
 * @param solved that with a lower level, or for a continuous follower with its KKT conditions
 */
record BilevelFiles(Problem stated, Problem solved) {
  static BilevelFiles read(Path file, Path aux, Console console) throws IOException {
    if (ModelFiles.isNl(file) || ModelFiles.isLp(file)) {
      throw new IllegalArgumentException(file + ": --aux needs an MPS file");
    }
    BilevelModel model = Mps.readBilevel(file, aux, console::warn);
    return new BilevelFiles(
        model.leader().build(),
        model.hasIntegerFollower() ? model.toBilevelProblem() : model.toProblem());
  }

  /** Solves, and answers in the files' own variables. */
  Report solve(SolveFlags flags, Console console) throws IOException {
    double[] start = flags.startPoint(stated, null);
    return SolveCommand.solve(
            solved,
            start == null ? null : Arrays.copyOf(start, solved.variables().size()),
            flags,
            console)
        .restrictTo(stated);
  }

  ReportCheck.Outcome verify(Report report) {
    boolean isOwn = report.names.isEmpty() || report.names.equals(Report.names(stated));
    return ReportCheck.check(
        solved,
        isOwn && report.auxiliary != null ? report.extendTo(solved, report.auxiliary) : report);
  }
}
