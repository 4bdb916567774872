package io.github.bouligand.solver;

import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import java.util.List;

/**
 * Why a problem is infeasible: rows, bounds and pairs that cannot all hold. Integer variables stay
 * integer throughout.
 *
 * <pre>{@code
 * if (result.status() == Status.INFEASIBLE) {
 *   System.out.println(Conflict.of(result, Options.defaults()));
 * }
 * }</pre>
 *
 * @param rows the rows whose bounds take part
 * @param lowerBounds the variables whose lower bounds do
 * @param upperBounds the variables whose upper bounds do
 * @param pairs the pairs that take part
 * @param isIrreducible whether each was shown to be needed; false if a limit cut that short
 */
public record Conflict(
    List<Row> rows,
    List<Variable> lowerBounds,
    List<Variable> upperBounds,
    List<Pair> pairs,
    boolean isIrreducible) {
  /** Copies the lists. */
  public Conflict {
    rows = List.copyOf(rows);
    lowerBounds = List.copyOf(lowerBounds);
    upperBounds = List.copyOf(upperBounds);
    pairs = List.copyOf(pairs);
  }

  /**
   * Finds a conflict among what a result's certificate uses, by solving without one part after
   * another. The limits of the options apply to all those solves together.
   *
   * @throws IllegalArgumentException if the result is not infeasible
   */
  public static Conflict of(Result result, Options options) {
    BilevelLimits.refuse(result.problem(), "the search for a conflict");
    if (result.status() != Status.INFEASIBLE) {
      throw new IllegalArgumentException(
          "only an infeasible result has a conflict, but this is " + result);
    }
    return new DeletionFilter(result, options).run();
  }
}
