package io.github.bouligand.internal.control;

/**
 * What a turn of a {@link Task} has achieved.
 *
 * @param share the share of the gap between the best point and the bound that it closed
 */
public record Gain(double share) {
  public static final Gain NONE = new Gain(0);

  /** The gain of a first point or a first bound. */
  public static final Gain FIRST = new Gain(1);

  /**
   * Returns the gain of a lower bound that has moved towards a target. Without a finite target, the
   * move is measured against the bound's own size.
   */
  public static Gain ofBound(double before, double after, double target) {
    if (!(after > before)) {
      return NONE;
    }
    double gap = Double.isFinite(target) ? target - before : Math.abs(before);
    return Double.isFinite(before) && after - before < gap
        ? new Gain((after - before) / gap)
        : FIRST;
  }

  /** Returns the gain of a minimised value that has moved towards a bound. */
  public static Gain ofValue(double before, double after, double bound) {
    return ofBound(-before, -after, -bound);
  }

  public Gain max(Gain other) {
    return share >= other.share ? this : other;
  }
}
