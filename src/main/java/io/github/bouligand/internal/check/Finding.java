package io.github.bouligand.internal.check;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * A claim that has been proven.
 *
 * @param kind the claim's word: feasible, reply, bound, optimal, infeasible, unbounded or
 *     stationary
 * @param statement what holds, in words
 * @param radiusPower present if the claim holds only for the points that have no entry beyond ten
 *     to this power
 */
public record Finding(String kind, String statement, OptionalInt radiusPower) {
  /** Returns the condition on which the claim holds, if there is one. */
  public Optional<String> condition() {
    return radiusPower.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the claim '%s' covers only points with no entry beyond 1e%s in size"
                .formatted(kind, radiusPower.getAsInt()));
  }
}
