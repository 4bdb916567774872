package io.github.bouligand.internal.search.randomized;

import java.io.Serializable;

/**
 * The checked constants of the randomized branch methods.
 *
 * @param stopping when a run ends
 * @param penalty RPSA's penalty
 * @param search where one of RPSA's searches ends
 * @param region TBTA's trust region
 * @param threshold TBTA's tau
 */
public record BranchSettings(
    Stopping stopping, Penalty penalty, Search search, TrustRegion region, double threshold)
    implements Serializable {
  /** The published values. */
  public static final BranchSettings DEFAULTS =
      new BranchSettings(
          new Stopping(Double.NaN, Double.NaN, 3),
          new Penalty(1e6, 10),
          new Search(true, Long.MAX_VALUE),
          new TrustRegion(5, 1e-4, 0.25, 0.6, 0.1, 2),
          1e-4);

  /** The epsilon_x, epsilon_f and p of the stopping rule; NaN leaves a tolerance to the method. */
  public record Stopping(double step, double objective, int patience) implements Serializable {}

  /** The rho_0 and pi of the adaptive penalty. */
  public record Penalty(double initial, double growth) implements Serializable {}

  /** Whether a vertex must have psi = 0, and the pivots after which a search fails. */
  public record Search(boolean testsBranch, long mostPivots) implements Serializable {}

  /** The Delta_0, Delta_min, eta_1, eta_2, gamma_dec and gamma_inc of the trust region. */
  public record TrustRegion(
      double radius, double minimum, double accept, double expand, double shrink, double grow)
      implements Serializable {}
}
