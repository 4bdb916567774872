package io.github.bouligand.solver;

import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.model.Problem;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;

/** Refuses what the search for a problem with a {@link LowerLevel} cannot do. */
final class BilevelLimits {
  private BilevelLimits() {}

  /** Refuses a bilevel problem for a job that knows no follower. */
  static void refuse(Problem problem, String job) {
    if (problem.lowerLevel().isPresent()) {
      throw new UnsupportedProblemException(
          job + " cannot take a bilevel problem that has no single-level form");
    }
  }

  /** Refuses a bilevel problem, or options for it, unless the search can take them. */
  static void check(Checker checker, Options options) {
    FollowerRows follower = Objects.requireNonNull(checker.follower());
    Problem problem = checker.problem();
    if (options.method() != Method.AUTO && options.method() != Method.GLOBAL) {
      throw new UnsupportedProblemException(
          options.method().name().toLowerCase(Locale.ROOT)
              + " cannot solve a bilevel problem that has no single-level form: use auto or global");
    }
    if (options.poolSize() > 1) {
      refuse(problem, "a pool");
    }
    for (int j : follower.linking) {
      boolean isBoundedInteger =
          problem.isInteger(j) && Double.isFinite(follower.upper[j] - follower.lower[j]);
      if (!isBoundedInteger && follower.lower[j] < follower.upper[j]) {
        throw new UnsupportedProblemException(
            "the leader's variable %s occurs in a row of an integer follower, so it must be integer and have two bounds: otherwise there may be no optimum"
                .formatted(problem.variables().get(j)));
      }
    }
    boolean isOwn =
        IntStream.range(0, follower.n).allMatch(j -> follower.costs[j] == 0 || follower.owns(j));
    if (!isOwn
        || Double.isFinite(follower.lower[follower.cost])
        || Double.isFinite(follower.upper[follower.cost])) {
      throw new IllegalArgumentException(
          "the follower's cost, %s, must have no bounds and hold only the follower's variables"
              .formatted(Regions.name(problem, follower.cost)));
    }
    if (!checker.isConvex(Budget.unlimited())) {
      throw new UnsupportedProblemException(
          "the leader of an integer follower needs a linear or convex objective");
    }
  }
}
