package io.github.bouligand.cli;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.SparseVector;
import io.github.bouligand.solver.Status;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Decides whether a report proves the very status that it claims. */
final class ReportCheck {
  /** Relative to the objective, or to the size below which it counts as zero. */
  private static final double OBJECTIVE_TOLERANCE = 1e-6;

  /** That size in a linear problem, relative to the objective's terms. */
  private static final double CANCELLED = 1e-7;

  private ReportCheck() {}

  static Verdict check(Problem problem, Report report) {
    Verdict point =
        checkPoint(
            report,
            Report.names(problem),
            problem::residuals,
            problem.objective()::value,
            x -> CANCELLED * termSizes(problem.objective(), x));
    if (!point.holds() || !report.needsProof()) {
      return point;
    }
    Certificate certificate = report.certificate;
    if (certificate == null) {
      return lacksCertificate(
          report.x == null ? "" : "; its point is feasible and its objective is right");
    }
    if (report.ray != null && !isRayOf(certificate, report.ray)) {
      return fails("the report's ray is not the one in its certificate");
    }
    Verdict verdict = Verifier.verify(problem, report.x, certificate);
    if (proves(certificate) != report.status) {
      return lacksCertificate(
          ": its certificate is for "
              + Words.of(proves(certificate))
              + (verdict.holds() ? ", which holds" : ", which fails too"));
    }
    return ofCertificate(
        verdict.holds() ? verdict : EarlierProofs.complete(problem, report, certificate, verdict));
  }

  /** Says that a report's claim may be true, but that nothing in it shows so. */
  static Verdict lacksCertificate(String detail) {
    return fails("this report has no certificate, and so no proof of its status" + detail);
  }

  static Verdict ofCertificate(Verdict verdict) {
    return verdict.holds() ? verdict : fails("this certificate is false: " + verdict.reason());
  }

  private static double termSizes(Objective objective, double[] x) {
    double[] costs = objective.costs();
    double[] curved = objective.hessian().termSizes(x);
    double sum = Math.abs(objective.constant());
    for (int j = 0; j < x.length; j++) {
      sum += (Math.abs(costs[j]) + curved[j]) * Math.abs(x[j]);
    }
    return sum;
  }

  /** Checks all that needs no certificate: the names, feasibility and the objective. */
  static Verdict checkPoint(
      Report report,
      List<String> names,
      Function<double[], Residuals> residualsAt,
      ToDoubleFunction<double[]> objectiveAt,
      ToDoubleFunction<double[]> zeroAt) {
    if (!report.names.isEmpty() && !report.names.equals(names)) {
      return fails("the report is of another model: its variables are not those in the file");
    }
    double[] x = report.x;
    if (report.status == Status.UNKNOWN || report.status == Status.INFEASIBLE) {
      return x == null && report.objective == null
          ? new Verdict(true, "the report claims no point")
          : fails("the report has a point or an objective, which its status rules out");
    }
    if (x == null || report.objective == null) {
      return fails("the report lacks the point or the objective that its status needs");
    }
    if (x.length != names.size()) {
      return fails("x has " + x.length + " entries for " + names.size() + " variables");
    }
    Residuals residuals = residualsAt.apply(x);
    if (!residuals.isFeasible()) {
      return fails(
          "the point is not feasible: it violates a row or a bound by "
              + Summary.number(residuals.linear())
              + " and a pair by "
              + Summary.number(residuals.complementarity()));
    }
    double objective = objectiveAt.applyAsDouble(x);
    double slack =
        OBJECTIVE_TOLERANCE * Math.max(zeroAt.applyAsDouble(x), Math.abs(report.objective));
    if (!(Math.abs(objective - report.objective) <= slack)) {
      return fails(
          "the objective at the point is %s, not %s"
              .formatted(Summary.number(objective), Summary.number(report.objective)));
    }
    return new Verdict(true, "the point is feasible, with objective " + Summary.number(objective));
  }

  static Status proves(Certificate certificate) {
    if (certificate instanceof Certificate.Stationary
        || certificate instanceof Certificate.Separable) {
      return Status.B_STATIONARY;
    }
    if (certificate instanceof Certificate.Optimal) {
      return Status.OPTIMAL;
    }
    if (certificate instanceof Certificate.Stored stored) {
      return stored.infeasible() ? Status.INFEASIBLE : Status.OPTIMAL;
    }
    if (certificate instanceof Certificate.Monotone monotone) {
      return monotone.global() ? Status.OPTIMAL : Status.B_STATIONARY;
    }
    if (certificate instanceof Certificate.MixedMonotone mixed) {
      return mixed.global() ? Status.OPTIMAL : Status.B_STATIONARY;
    }
    return certificate instanceof Certificate.Infeasible ? Status.INFEASIBLE : Status.UNBOUNDED;
  }

  private static boolean isRayOf(Certificate certificate, double[] ray) {
    return certificate instanceof Certificate.Unbounded unbounded
        && unbounded.ray().equals(SparseVector.of(ray));
  }

  private static Verdict fails(String reason) {
    return new Verdict(false, reason);
  }
}
