package io.github.bouligand.nonlinear;

import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Row;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The point that came nearest to being feasible, with which a run that finds none says why. */
final class NearestMiss {
  private @Nullable Evaluation nearest;
  private String origin = "";

  /**
   * Notes a point at which a method ended.
   *
   * @param how the method and what became of it, to follow "from" in a sentence
   */
  void note(Evaluation end, String how) {
    if (nearest == null || (end.hasValues() && !(nearest.violation() <= end.violation()))) {
      nearest = end;
      origin = how;
    }
  }

  String describe() {
    String opening = "no feasible point was found";
    if (nearest == null) {
      return opening;
    }
    return nearest.hasValues()
        ? "%s; the nearest came from %s, and misses %s"
            .formatted(opening, origin, worstMiss(nearest))
        : "%s; at the start %s has no value, and no point near it gave all functions one"
            .formatted(opening, undefined(nearest));
  }

  private static String undefined(Evaluation at) {
    return at.problem.base().rows().stream()
        .filter(row -> !(Math.abs(at.rows[row.index()]) < ClampedEntries.LARGEST))
        .map(row -> "row " + row.name())
        .findFirst()
        .orElse("the objective");
  }

  private static String worstMiss(Evaluation at) {
    Problem base = at.problem.base();
    double[] met = Region.clip(at.rows, base.rowBounds());
    String place = "nothing";
    double worst = 0;
    for (Row row : base.rows()) {
      double miss = Math.abs(at.rows[row.index()] - met[row.index()]);
      if (miss > worst) {
        worst = miss;
        place = "row " + row.name();
      }
    }
    for (Pair pair : base.pairs()) {
      double miss = Math.min(at.distance(pair.first()), at.distance(pair.second()));
      if (miss > worst) {
        worst = miss;
        place = "pair " + pair.name();
      }
    }
    return String.format(Locale.ROOT, "%s by %.2g", place, worst);
  }
}
