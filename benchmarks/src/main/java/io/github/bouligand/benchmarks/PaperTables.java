package io.github.bouligand.benchmarks;

import static io.github.bouligand.benchmarks.Table.brief;
import static io.github.bouligand.benchmarks.Table.format;

import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The paper's two tables of an experiment: the quality of the answers, and their cost. */
final class PaperTables {
  private static final double DESCENT_PASS = 1e-3;

  private PaperTables() {}

  /**
   * Returns the paper's two violations. Unlike {@link Problem#residuals}, they do not excuse
   * rounding.
   */
  static Residuals violations(Problem problem, double[] point) {
    double[] rows = problem.matrix().times(point);
    double pairs = 0;
    for (Pair pair : problem.pairs()) {
      pairs =
          Math.max(
              pairs,
              Math.min(distance(pair.first(), point, rows), distance(pair.second(), point, rows)));
    }
    return new Residuals(
        Math.max(problem.variableBounds().violation(point), problem.rowBounds().violation(rows)),
        pairs);
  }

  private static double distance(Side side, double[] point, double[] rows) {
    return side.quantities().stream()
        .mapToDouble(member -> (member instanceof Variable ? point : rows)[member.index()])
        .map(value -> Math.max(side.lower() - value, value - side.upper()))
        .reduce(0, Math::max);
  }

  static String quality(Scores scores) {
    return new Table<Series>()
        .column("Method", Series::method)
        .column("Term.", s -> s.count(Run::terminated))
        .column("Feas.", s -> s.count(Run::isFeasible))
        .column("Max aff. vio.", s -> format("%.1e", s.values(r -> r.residuals().linear()).max()))
        .column(
            "Max comp. vio.",
            s -> format("%.1e", s.values(r -> r.residuals().complementarity()).max()))
        .column("Mean improv. gap", s -> format("%.4f", s.feasible().values(scores::gap).average()))
        .column("Near-best", s -> s.count(scores::isNearBest))
        .column("Mean descent", s -> format("%.1e", s.values(Run::descent).average()))
        .column(
            "Pass descent",
            s ->
                s.values(Run::descent).count() == 0
                    ? Table.BLANK
                    : s.count(run -> run.descent() <= DESCENT_PASS))
        .column("Mean s (s.e.)", PaperTables::meanTime)
        .render(scores.byMethod());
  }

  /** Returns the step counts, and each method's speed against the fastest of the peers named. */
  static String cost(Scores scores, Set<String> peers) {
    Table<Series> table =
        new Table<Series>()
            .column("Method", Series::method)
            .column("Outcome", PaperTables::outcomes)
            .column("Mean obj.", s -> format("%.6g", s.feasible().values(Run::objective).average()))
            .column(
                "Mean improv.",
                s -> format("%.6g", s.feasible().values(r -> r.start() - r.objective()).average()))
            .column("Mean calls", s -> format("%.0f", s.values(Run::iterations).average()))
            .column("Mean pivots", s -> format("%.0f", s.values(Run::pivots).average()))
            .column("Geo. mean s", s -> brief(seconds(s)));
    Optional<Series> fastest =
        scores.byMethod().stream()
            .filter(series -> peers.contains(series.method()))
            .min(Comparator.comparingDouble(PaperTables::seconds));
    fastest.ifPresent(peer -> table.column("Speed-up on " + peer.method(), s -> speedUp(s, peer)));
    return table.render(scores.byMethod());
  }

  private static double seconds(Series series) {
    return series.geometricMeanSeconds(0, Run::terminated);
  }

  /** A run that was cut off gives only a bound on the ratio, and two of them give nothing. */
  private static String speedUp(Series own, Series peer) {
    if (!own.allTerminated() && !peer.allTerminated()) {
      return Table.BLANK;
    }
    String relation = !peer.allTerminated() ? "> " : !own.allTerminated() ? "< " : "";
    return relation + brief(seconds(peer) / seconds(own));
  }

  private static String outcomes(Series series) {
    return series.runs().stream()
        .map(Run::status)
        .distinct()
        .sorted()
        .map(status -> status + " " + series.count(run -> run.status().equals(status)))
        .collect(Collectors.joining(", "));
  }

  private static String meanTime(Series series) {
    double mean = series.values(Run::seconds).average().orElseThrow();
    double squares = series.values(run -> Math.pow(run.seconds() - mean, 2)).sum();
    int n = series.runs().size();
    return brief(mean) + (n > 1 ? format(" (%.2g)", Math.sqrt(squares / (n - 1) / n)) : "");
  }
}
