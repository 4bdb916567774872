package io.github.bouligand.internal.search.randomized;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.lp.engine.Engine;
import org.jspecify.annotations.Nullable;

/**
 * The engines for a sequence of LPs in a moving box. Such steps zigzag, so an LP is often far
 * nearer to the last but one than to the last. Each starts on the engine whose latest step suits
 * its costs.
 */
final class TwinEngines {
  private final Engine own;
  private Engine current;
  private @Nullable Engine spare;

  /** The latest step of each, of length one. */
  private double[] step = {};

  private double[] spareStep = {};

  TwinEngines(Engine own) {
    this.own = own;
    current = own;
  }

  /**
   * Returns the engine to solve on. The second is made once the costs first turn against a step.
   */
  Engine chooseFor(double[] costs) {
    double slope = Kernels.dot(step, costs, 0, step.length);
    if (spare == null && slope > 0) {
      own.share();
      spare = own.copy();
      spareStep = step;
    } else if (spare != null && Kernels.dot(spareStep, costs, 0, spareStep.length) < slope) {
      Engine engine = spare;
      double[] direction = spareStep;
      spare = current;
      spareStep = step;
      current = engine;
      step = direction;
    }
    current.setBudget(own.budget());
    return current;
  }

  /** Returns the engine that was chosen last. */
  Engine latest() {
    return current;
  }

  /** Notes where the chosen engine went. */
  void record(double[] from, double[] to) {
    double[] move = to.clone();
    Kernels.axpy(move, -1, from, 0, move.length);
    double length = Math.sqrt(Kernels.dot(move, move, 0, move.length));
    step = new double[move.length];
    Kernels.axpy(step, length > 0 ? 1 / length : 0, move, 0, move.length);
  }
}
