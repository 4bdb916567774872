package io.github.bouligand.lp;

import java.util.Objects;

/**
 * The LP backends that come with the library. All are serializable and safe to share.
 *
 * <pre>{@code
 * Options options = Options.builder().method(Method.RBLA).backend(Backends.ojAlgo()).build();
 * }</pre>
 */
public final class Backends {
  private Backends() {}

  /** Returns the bundled simplex, which warm starts and gives duals, rays and Farkas proofs. */
  public static LpBackend simplex() {
    return simplex(Pricing.STEEPEST_EDGE);
  }

  /** Returns the bundled simplex with a pricing rule. */
  public static LpBackend simplex(Pricing pricing) {
    return new SimplexBackend(Objects.requireNonNull(pricing, "pricing"));
  }

  /**
   * Returns ojAlgo's simplex, named {@code ojalgo}. Each LP is scaled and solved from cold, and
   * each answer comes with checked duals, a ray or a Farkas proof.
   */
  public static LpBackend ojAlgo() {
    return new OjAlgoBackend();
  }

  /**
   * Returns the dense tableau of Apache Commons Math, named {@code commons-math}, with the same
   * checks as {@link #ojAlgo()}. It suits LPs of up to a few hundred rows and bounds.
   */
  public static LpBackend commonsMath() {
    return new CommonsMathBackend();
  }
}
