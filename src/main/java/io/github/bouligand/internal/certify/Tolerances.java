package io.github.bouligand.internal.certify;

/**
 * The tolerances of proofs. Each is relative to the terms of the sum that it judges, so none
 * depends on units. Those of feasibility are in {@link Residuals}. A few that serve one check alone
 * stand in that check, and the exact checker has limits of its own.
 */
public final class Tolerances {
  /** How far a bound may lie below an optimal value, relative to that value. */
  public static final double OPTIMALITY_GAP = 1e-7;

  /** The same for a value near zero, relative to the objective's {@linkplain NaturalUnits unit}. */
  static final double GAP_AT_ZERO = 0x1p-36;

  /** The same for what a cancellation left: the effect of the point's last digits. */
  static final double GAP_IN_TERMS = 0x1p-47;

  /** The descent that a slope may have at a stationary point, relative to the gradient's terms. */
  static final double SLOPE = 1e-9;

  /** A sum this small beside its own terms vanishes once the data change in their last digits. */
  static final double ROUNDING = 0x1p-45;

  /** The least contradiction, or slope of a ray, that is more than the rounding of the data. */
  static final double SIGNIFICANT = 0x1p-43;

  /** A sum this small beside its own terms may have been meant as zero, and is worth a repair. */
  static final double NEARLY_ZERO = 1e-8;

  /** The same beside the largest of its kind, in natural units. It only ever starts a repair. */
  static final double NOISE = 1e-10;

  /**
   * The most that rounding may excuse, beside a size that the data fix. Without it, huge
   * multipliers that cancel would make any reduced cost look like their rounding.
   */
  static final double MOST_EXCUSED = 1e-8;

  /** The multiple of the natural sizes at which what a lemma excuses is {@link LeafSum priced}. */
  static final double RADIUS = 1e4;

  /** The multiple of its natural size beyond which a point's entry widens no tolerance. */
  static final double LARGEST_ENTRY = 0x1p20;

  /** How far the objective may move, relatively, when a point is made to meet its branch. */
  static final double GAIN = 1e-6;

  private Tolerances() {}
}
