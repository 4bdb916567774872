package io.github.bouligand.internal.io.nl;

import io.github.bouligand.internal.expression.Terms;
import io.github.bouligand.model.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Recognises what Pyomo 6.10.1 writes for {@code complements(inequality(l, f, u), g)}.
 *
 * <p>It adds a free variable {@code bv}, defines it by the equation {@code bv = l - f}, and pairs
 * the row {@code bv} with none of the bounds of {@code g}. That only says {@code f = l}. The bound
 * {@code u} is not in the file, so the model that was meant cannot be recovered. Pyomo writes no
 * other pair without bounds, and a writer that means an equation has no use for {@code bv}.
 */
final class PyomoPairs {
  private PyomoPairs() {}

  /** Returns a warning if rows of the file, which was read as this problem, bear that mark. */
  static Optional<String> warning(NlSegments segments, Problem problem) {
    List<Integer> marked = markedRows(segments);
    if (marked.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "row "
            + problem.rows().get(marked.get(0)).name()
            + (marked.size() == 1 ? "" : " (and " + (marked.size() - 1) + " more)")
            + " looks like Pyomo's wrong translation of complements(inequality(l, f, u), g), which"
            + " fixes f at l and drops u. If so, this is not the model that you wrote: set"
            + " g == p - q, and use complements(f >= l, p >= 0) and complements(f <= u, q >= 0)");
  }

  private static List<Integer> markedRows(NlSegments segments) {
    int[] inEquations = new int[segments.variableRanges.size()];
    int[] elsewhere = new int[inEquations.length];
    segments.rowTerms.forEach(
        (row, terms) -> {
          NlSegments.Range range = segments.rowRanges.get(row);
          countUses(terms, range.lower() == range.upper() ? inEquations : elsewhere);
        });
    segments.objectiveTerms.values().forEach(terms -> countUses(terms, elsewhere));

    List<Integer> marked = new ArrayList<>();
    for (int row = 0; row < segments.rowRanges.size(); row++) {
      NlSegments.Range range = segments.rowRanges.get(row);
      Terms body = segments.rowTerms.get(row);
      boolean namesNoBound = range.complement() >= 0 && !range.atLower() && !range.atUpper();
      if (namesNoBound && body != null && body.size() == 1 && body.weight(0) == 1) {
        int added = body.index(0);
        NlSegments.Range bounds = segments.variableRanges.get(added);
        boolean isFree = Double.isInfinite(bounds.lower()) && Double.isInfinite(bounds.upper());
        if (isFree && inEquations[added] == 1 && elsewhere[added] == 1) {
          marked.add(row);
        }
      }
    }
    return marked;
  }

  private static void countUses(Terms terms, int[] uses) {
    for (int k = 0; k < terms.size(); k++) {
      uses[terms.index(k)]++;
    }
  }
}
