package io.github.bouligand.cli;

import io.github.bouligand.solver.Conflict;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Prints the outcome of a solve for a person. */
final class Summary {
  private static final MathContext DIGITS = new MathContext(10);
  private static final int MAX_PLAIN_SCALE = 14;
  private static final int MAX_LISTED_VARIABLES = 20;

  private Summary() {}

  static void print(Report report, Console console) {
    console.print("Status       %s: %s", Words.of(report.status), meaning(report.status));
    if (report.status == Status.B_STATIONARY) {
      console.print("Note         %s", advice(report, "--method global"));
    } else if (report.nonlinear && report.remark != null) {
      console.print("Note         %s", report.remark);
    }
    if (report.rigorous != null) {
      console.print("Proof        %s", report.rigorous ? "rigorous" : "holds to rounding");
    }
    if (report.termination != Termination.COMPLETED) {
      console.print("Stopped by   %s", Words.of(report.termination));
    }
    if (report.objective != null) {
      console.print("Objective    %s", number(report.objective));
    }
    if (report.bound != null && report.status != Status.OPTIMAL) {
      String gap =
          report.gap == null ? "" : String.format(Locale.ROOT, " (gap %.3g%%)", 100 * report.gap);
      console.print("Bound        %s%s", number(report.bound), gap);
    }
    if (report.residuals != null) {
      console.print(
          "Violation    %.1e in rows and bounds, %.1e in pairs",
          report.residuals.linear(), report.residuals.complementarity());
    }
    console.print("Effort       %d pivots, %.3f s", report.pivots, report.seconds);
    if (report.x != null && report.x.length <= MAX_LISTED_VARIABLES) {
      int width = report.names.stream().mapToInt(String::length).max().orElse(0);
      for (int j = 0; j < report.x.length; j++) {
        console.print("  %-" + (width + 1) + "s %s", report.names.get(j), number(report.x[j]));
      }
    }
  }

  /** Says that a B-stationary point need not be the best, and what could tell. */
  static String advice(Report report, String globalOption) {
    String more =
        report.remark != null
            ? report.remark
            : report.nonlinear
                ? "other starts may give better ones"
                : report.method == Method.GLOBAL
                    ? "a better one may exist within the gap"
                    : globalOption + " searches for the best one";
    return "this is only a local optimum; " + more;
  }

  static void print(Conflict conflict, Console console) {
    console.print(
        "These cannot all hold%s:", conflict.isIrreducible() ? ", and any one less can" : "");
    conflict.rows().forEach(row -> console.print("  row %s", row));
    conflict.lowerBounds().forEach(variable -> console.print("  lower bound of %s", variable));
    conflict.upperBounds().forEach(variable -> console.print("  upper bound of %s", variable));
    conflict.pairs().forEach(pair -> console.print("  pair %s", pair));
  }

  static String meaning(Status status) {
    return switch (status) {
      case OPTIMAL -> "the point is a global optimum";
      case B_STATIONARY -> "no branch through the point has first-order descent";
      case FEASIBLE -> "the point is feasible, and nothing more is claimed";
      case INFEASIBLE -> "no feasible point exists";
      case UNBOUNDED -> "the objective improves without limit along a ray";
      case UNKNOWN -> "nothing is claimed";
    };
  }

  /** Returns a number to ten digits, without trailing zeros. */
  static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    return Math.abs(rounded.scale()) <= MAX_PLAIN_SCALE
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
