package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.control.Budget;

/** Hears of the steps of a method, and ends it by throwing. */
public interface Monitor {
  /** Returns what long computations poll. */
  Budget budget();

  /**
   * Counts a step.
   *
   * @param point where it has led, which must not be changed; the problem's own variables come
   *     first
   * @param violation about how far that is from feasible
   * @param work the multiply-adds of its linear algebra
   */
  void stepped(double[] point, double violation, long work);
}
