package io.github.bouligand.solver;

import io.github.bouligand.internal.search.randomized.Draws;
import io.github.bouligand.internal.search.relaxation.Sides;
import org.jspecify.annotations.Nullable;

/** Passes the draws of one solve on to a {@link Trace}. */
final class Tracer implements Draws.Observer {
  private final Trace trace;
  private double @Nullable [] last;

  Tracer(Trace trace) {
    this.trace = trace;
  }

  @Override
  public void onDraw(double[] point, int[] labels, boolean isAuxiliary, double radius) {
    boolean[] second = new boolean[labels.length];
    for (int pair = 0; pair < labels.length; pair++) {
      second[pair] = Sides.isSecond(labels[pair]);
    }
    double step = 0;
    for (int j = 0; last != null && j < point.length; j++) {
      step = Math.max(step, Math.abs(point[j] - last[j]));
    }
    last = point;
    trace.onDraw(new Draw(point, second, step, isAuxiliary, radius));
  }
}
