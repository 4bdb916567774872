package io.github.bouligand.cli;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import io.github.bouligand.nonlinear.NonlinearResult;
import io.github.bouligand.solver.FeasiblePoint;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Multipliers;
import io.github.bouligand.solver.Remark;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The content of a JSON report. Its maker fills in what applies, and leaves the rest null. */
final class Report {
  /** The version of the layout. Adding a field does not change it. */
  static final int FORMAT = 1;

  /** What stands for the bound's certificate where it is the one of the status. */
  static final String SAME_CERTIFICATE = "certificate";

  Status status = Status.UNKNOWN;
  Termination termination = Termination.COMPLETED;

  /** Null where the status needs no proof, and in a report of release 0.1.0. */
  @Nullable Boolean rigorous;

  @Nullable Double objective;
  @Nullable Double bound;
  @Nullable Double gap;
  @Nullable Residuals residuals;

  Method method = Method.AUTO;
  long seed;
  long pivots;
  long iterations;
  long nodes;
  double seconds;

  List<String> names = List.of();
  double @Nullable [] x;
  double @Nullable [] ray;

  List<String> rowNames = List.of();
  double @Nullable [] rowMultipliers;
  double @Nullable [] variableMultipliers;
  @Nullable Certificate certificate;

  /** The proof of the bound. It equals the certificate where that proves the bound too. */
  @Nullable Certificate boundCertificate;

  /** Why the status lacks its certificate, or a better bound was given up; null if neither. */
  @Nullable String lostProof;

  /** The values of the variables that a reformulation added; null if the model had none. */
  double @Nullable [] auxiliary;

  @Nullable String remark;

  /** Why the checkpoint was not saved, or null. */
  @Nullable String lostCheckpoint;

  /** The best points, if a pool was asked for. */
  @Nullable List<FeasiblePoint> pool;

  boolean nonlinear;

  /** The model that was solved, or its linear base. A report that was read has none. */
  @Nullable Problem problem;

  private static Report begin(
      Problem problem, Status status, Termination termination, SolveFlags flags) {
    Report report = new Report();
    report.problem = problem;
    report.names = names(problem);
    report.rowNames = problem.rows().stream().map(Row::name).toList();
    report.status = status;
    report.termination = termination;
    report.method = flags.method;
    report.seed = flags.seed;
    return report;
  }

  static Report of(Result result, SolveFlags flags) {
    Report report = begin(result.problem(), result.status(), result.termination(), flags);
    if (result.hasPoint()) {
      report.x = result.point();
      report.objective = result.objective();
      report.residuals = result.residuals();
    }
    result.bound().ifPresent(value -> report.bound = value);
    result.gap().ifPresent(value -> report.gap = value);
    report.setRigor(result.isRigorous());
    report.ray = result.ray().orElse(null);
    result.multipliers().ifPresent(report::setMultipliers);
    report.certificate = result.certificate().orElse(null);
    report.boundCertificate = result.boundCertificate().orElse(null);
    report.lostProof = result.lostProof().orElse(null);
    report.remark = result.remark().orElse(null);
    report.pool = flags.pool == null ? null : result.pool();
    for (Remark remark : result.remarks()) {
      if (remark.kind() == Remark.Kind.LOST_CHECKPOINT) {
        report.lostCheckpoint = remark.text();
      }
    }
    report.pivots = result.pivots();
    report.iterations = result.iterations();
    report.nodes = result.nodes();
    report.seconds = result.seconds();
    return report;
  }

  static Report of(NonlinearResult result, SolveFlags flags) {
    Report report = begin(result.problem().base(), result.status(), result.termination(), flags);
    if (result.hasPoint()) {
      report.x = result.point();
      report.objective = result.objective();
      report.residuals = result.residuals();
    }
    report.nonlinear = true;
    report.remark = result.remark().orElse(null);
    report.setRigor(false);
    result.multipliers().ifPresent(report::setMultipliers);
    report.certificate = result.certificate().orElse(null);
    report.pivots = result.pivots();
    report.iterations = result.iterations();
    report.seconds = result.seconds();
    return report;
  }

  /** Goes back from a reformulation to the variables and rows of the file. */
  Report restrictTo(Problem file) {
    int n = file.variables().size();
    auxiliary = x == null ? new double[0] : Arrays.copyOfRange(x, n, x.length);
    problem = file;
    names = names(file);
    rowNames = rowNames.subList(0, file.rows().size());
    x = head(x, n);
    ray = head(ray, n);
    variableMultipliers = head(variableMultipliers, n);
    rowMultipliers = head(rowMultipliers, rowNames.size());
    return this;
  }

  /** Goes over from the variables of a file to those of its reformulation. */
  Report extendTo(Problem reformulation, double[] added) {
    names = names(reformulation);
    double[] own = x;
    x =
        own == null
            ? null
            : DoubleStream.concat(Arrays.stream(own), Arrays.stream(added)).toArray();
    if (ray != null
        && certificate instanceof Certificate.Unbounded unbounded
        && Arrays.equals(ray, head(unbounded.ray().toArray(), ray.length))) {
      ray = unbounded.ray().toArray();
    }
    return this;
  }

  private static double @Nullable [] head(double @Nullable [] values, int length) {
    return values == null ? null : Arrays.copyOf(values, length);
  }

  /** Returns whether the status claims more than feasibility. */
  boolean needsProof() {
    return status != Status.FEASIBLE && status != Status.UNKNOWN;
  }

  private void setRigor(boolean isRigorous) {
    rigorous = needsProof() ? isRigorous : null;
  }

  private void setMultipliers(Multipliers multipliers) {
    rowMultipliers = multipliers.rows();
    variableMultipliers = multipliers.variables();
  }

  static List<String> names(Problem problem) {
    return problem.variables().stream().map(Variable::name).toList();
  }
}
