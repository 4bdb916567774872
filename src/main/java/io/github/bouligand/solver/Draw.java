package io.github.bouligand.solver;

import java.util.OptionalDouble;

/** One draw of a branch by RBLA, RPSA, TBTA or bQPA, as a {@link Trace} hears of it. Immutable. */
public final class Draw {
  private final double[] point;
  private final boolean[] secondSides;
  private final double step;
  private final boolean isAuxiliary;
  private final double radius;

  Draw(double[] point, boolean[] secondSides, double step, boolean isAuxiliary, double radius) {
    this.point = point;
    this.secondSides = secondSides;
    this.step = step;
    this.isAuxiliary = isAuxiliary;
    this.radius = radius;
  }

  /** Returns a copy of the iterate at which the branch was drawn. */
  public double[] point() {
    return point.clone();
  }

  /** Returns for each pair whether its label is the second side. */
  public boolean[] secondSides() {
    return secondSides.clone();
  }

  /** Returns the largest change of a variable since the last draw, which is zero at the first. */
  public double step() {
    return step;
  }

  /**
   * Returns whether this is TBTA's second draw at an iterate, which takes nearly biactive pairs as
   * biactive.
   */
  public boolean isAuxiliary() {
    return isAuxiliary;
  }

  /** Returns the radius at which TBTA begins to search this branch. The other methods have none. */
  public OptionalDouble radius() {
    return Double.isFinite(radius) ? OptionalDouble.of(radius) : OptionalDouble.empty();
  }
}
