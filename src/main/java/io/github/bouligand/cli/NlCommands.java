package io.github.bouligand.cli;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.io.FileModel;
import io.github.bouligand.model.Problem;
import io.github.bouligand.nonlinear.NonlinearProblem;
import io.github.bouligand.nonlinear.NonlinearSolver;
import io.github.bouligand.nonlinear.NonlinearVerifier;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Status;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the commands do with a model that may be nonlinear. */
final class NlCommands {
  private NlCommands() {}

  /** Solves a model in its linear form if it has one, and answers in the file's variables. */
  static Report solve(FileModel model, SolveFlags flags, Console console) throws IOException {
    double[] ownStart = model.start().orElse(null);
    NonlinearProblem problem = model.nonlinearProblem();
    Problem linear = model.reformulation().orElse(null);
    double[] start = flags.startPoint(problem.base(), ownStart);
    if (linear == null) {
      return solve(problem, start, flags, console);
    }
    return SolveCommand.solve(linear, start == null ? null : model.extend(start), flags, console)
        .restrictTo(problem.base());
  }

  /** Solves by the nonlinear solver if the problem needs it. */
  static Report solve(
      NonlinearProblem problem, double @Nullable [] start, SolveFlags flags, Console console) {
    if (!problem.hasFunctions()) {
      return SolveCommand.solve(problem.base(), start, flags, console);
    }
    Options.Builder options = flags.options();
    if (start != null) {
      options.start(start);
    }
    options.listener(ProgressLog.begin(problem.toString(), flags, console).withLineForEachPhase());
    return Report.of(NonlinearSolver.solve(problem, options.build()), flags);
  }

  /** Decides whether a report proves its status for the model in a file. */
  static ReportCheck.Outcome verify(FileModel model, Report report) {
    Problem linear = model.reformulation().orElse(null);
    NonlinearProblem problem = model.nonlinearProblem();
    boolean isOwn = report.names.isEmpty() || report.names.equals(Report.names(problem.base()));
    if (linear != null && report.auxiliary != null && isOwn) {
      return ReportCheck.check(linear, report.extendTo(linear, report.auxiliary));
    }
    if (!problem.hasFunctions()) {
      return ReportCheck.check(problem.base(), report);
    }
    Verdict verdict = verify(problem, report);
    String more =
        " (floating point)\nThere is no exact proof: the model is nonlinear"
            + (report.bound == null ? "" : "\n" + ReportCheck.UNCHECKED_BOUND);
    return new ReportCheck.Outcome(
        verdict.holds() ? new Verdict(true, verdict.reason() + more) : verdict, null);
  }

  private static Verdict verify(NonlinearProblem problem, Report report) {
    Verdict point =
        ReportCheck.checkPoint(
            report, Report.names(problem.base()), problem::residuals, problem::objective, x -> 1);
    if (!point.holds() || !report.needsProof()) {
      return point.holds() && report.x != null
          ? NonlinearVerifier.verifyFeasible(problem, report.x)
          : point;
    }
    Certificate certificate = report.certificate;
    Status proven =
        certificate instanceof Certificate.Infeasible ? Status.INFEASIBLE : Status.B_STATIONARY;
    if (certificate != null && report.status == proven) {
      return ReportCheck.ofCertificate(NonlinearVerifier.verify(problem, report.x, certificate));
    }
    return ReportCheck.lacksCertificate("");
  }

  /** Answers {@code -v}, and returns the exit status. */
  static int version(Console console) {
    console.print("%s", AmplProtocol.banner());
    return Main.OK;
  }

  /** Answers a call that {@link AmplProtocol#accepts}, and returns the exit status. */
  static int ampl(List<String> arguments, Console console) throws IOException {
    return AmplProtocol.run(arguments, System.getenv(AmplOptions.VARIABLE), console);
  }
}
