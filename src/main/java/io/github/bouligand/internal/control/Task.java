package io.github.bouligand.internal.control;

/** A part of a search that works in turns: a heuristic, a family of cuts, or the tree. */
public interface Task {
  /** Returns whether a turn could do anything now. What other tasks find may change the answer. */
  boolean isReady();

  /**
   * Takes a turn, and charges its work to the budget. Throws {@link Halt} if the budget does.
   *
   * @param pivots the length of the turn, which a task may overrun to end a step
   */
  Gain run(long pivots, Budget budget);
}
