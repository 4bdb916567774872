package io.github.bouligand.solver;

/**
 * Hears of each new best point, and of a long run's progress. Called on the solving thread.
 *
 * <pre>{@code
 * Listener untilGoodEnough = progress -> progress.gap().orElse(1) > 0.01;
 * Solver.solve(problem, Options.builder().listener(untilGoodEnough).build());
 * }</pre>
 */
@FunctionalInterface
public interface Listener {
  /** Returns true to go on, or false to stop with the best point so far. */
  boolean onProgress(Progress progress);
}
