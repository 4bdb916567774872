package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.control.Halt;

/** A method, as the order of its stages. A stage does nothing once the problem is settled. */
public interface Strategy {
  /** Runs the stages. Throws {@link Halt} if cut short. */
  void run(SearchContext context);

  /**
   * Returns whether the relaxation stands at the incumbent afterwards, so that its basis is of use.
   */
  default boolean endsAtIncumbent() {
    return true;
  }
}
