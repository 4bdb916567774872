package io.github.bouligand.solver;

/**
 * The algorithms. The four randomized branch methods are those of Hu, Liu, Zeng and Zhang, with
 * their stopping rules; each gets one bounded attempt to certify its final point. More methods may
 * be added.
 */
public enum Method {
  /**
   * A local optimum, and then {@link #GLOBAL} for as long as that makes progress, within a bounded
   * and reproducible amount of work. A start is a hint and does not end the search. From a warm
   * start of a problem without integers, this is {@link #LOCAL}.
   */
  AUTO,
  /** Solves the LP of a random compatible branch at each step. Linear objectives, any backend. */
  RBLA,
  /** Pivots on the penalty LP of a random compatible branch. Linear objectives only. */
  RPSA,
  /** Takes trust-region LP steps on random compatible and nearly compatible branches. */
  TBTA,
  /** Solves the QP of a random compatible branch at each step. */
  BQPA,
  /** {@link #LOCAL}, then a search for better local optima until a limit. */
  IMPROVE,
  /** {@link #IMPROVE} with branch and cut, until the gap closes or a limit. */
  GLOBAL,
  /** The fastest way to a certified B-stationary point. */
  LOCAL
}
