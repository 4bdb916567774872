package io.github.bouligand.internal.search.heuristic;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.normal.NormalForm;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Looks for better points at the ends of {@link Lemke} paths from random starts. Where feasible
 * points are isolated, as the equilibria of a game are, no descent leads from one to another.
 */
public final class PivotingSearch {
  /** By how many the paths that end nowhere may outnumber the others before the search gives up. */
  private static final int MOST_FAILURES = 4;

  /** The length of a path: longer ones find more points, and delay everything else. */
  private static final int PIVOTS_PER_PAIR = 20;

  private final Incumbent incumbent;
  private final SeededRandom random;
  private final @Nullable Lemke lemke;
  private final Relaxation trial;
  private int credit = MOST_FAILURES;

  /** Works on a copy of the relaxation. */
  public PivotingSearch(
      NormalForm form, Relaxation relaxation, Incumbent incumbent, SeededRandom random) {
    this.incumbent = incumbent;
    this.random = random;
    lemke = Lemke.of(form);
    relaxation.engine().share();
    trial = relaxation.copyInto(null);
  }

  /** Returns the pivots after which a path is given up. */
  public static long longestPath(int pairs) {
    return (long) PIVOTS_PER_PAIR * pairs;
  }

  /** Returns whether the model suits the method, as far as the paths so far show. */
  public boolean isOpen() {
    return lemke != null && credit > 0;
  }

  /** Begins paths for so many pivots, unless the model proves not to suit. */
  public void run(long pivots, Budget budget) {
    long began = budget.pivots();
    incumbent.enter("pivoting");
    double[] rest = Regions.values(incumbent.problem(), Objects.requireNonNull(incumbent.point()));
    Engine engine = trial.engine();
    while (lemke != null && credit > 0 && budget.pivots() - began < pivots) {
      budget.check();
      Budget attempt = budget.part(longestPath(trial.pairs()));
      engine.setBudget(attempt);
      credit--;
      attempt.charge(engine.size() / 2);
      if (tryPath(lemke, rest, random, attempt, end -> descendFrom(end.labels()))) {
        credit += 2;
      }
    }
  }

  /** Offers the local optimum below a branch, and returns whether there is one. */
  private boolean descendFrom(int[] labels) {
    if (!trial.imposeAll(labels) || trial.descend(true) != Outcome.OPTIMAL) {
      return false;
    }
    incumbent.offer(trial.engine().point());
    return true;
  }

  /**
   * Follows one path, and returns whether it ended at a branch that was of use. A path that runs
   * out of its own budget, or fails numerically, was of none.
   *
   * @param rest the values of the variables and rows, for those that the pairs do not determine
   * @param use takes the end of the path, and returns whether it was of use
   */
  static boolean tryPath(
      Lemke lemke, double[] rest, SeededRandom random, Budget attempt, Predicate<Lemke.End> use) {
    try {
      Lemke.End end = lemke.follow(rest, random, attempt);
      return end != null && use.test(end);
    } catch (Halt halt) {
      halt.rethrowUnlessLocalTo(attempt);
      return false;
    }
  }
}
