package io.github.bouligand.solver;

import java.util.function.Consumer;

/** Hears of every draw of the randomized branch methods, on the solving thread. */
@FunctionalInterface
public interface Trace {
  /**
   * Takes one draw.
   *
   * @param point a copy of the iterate
   * @param secondSides for each pair, whether its label is the second side
   * @param step the largest change of a variable since the last draw; zero at the first
   */
  void onDraw(double[] point, boolean[] secondSides, double step);

  /** Takes one draw with all that is known of it. The default passes it on to the other method. */
  default void onDraw(Draw draw) {
    onDraw(draw.point(), draw.secondSides(), draw.step());
  }

  /**
   * Returns a trace that hands each whole draw to a consumer.
   *
   * <pre>{@code
   * List<Draw> draws = new ArrayList<>();
   * Solver.solve(problem, Options.builder().method(Method.TBTA).trace(Trace.of(draws::add)).build());
   * }</pre>
   */
  static Trace of(Consumer<Draw> consumer) {
    return new Trace() {
      @Override
      public void onDraw(double[] point, boolean[] secondSides, double step) {
        onDraw(new Draw(point.clone(), secondSides.clone(), step, false, Double.POSITIVE_INFINITY));
      }

      @Override
      public void onDraw(Draw draw) {
        consumer.accept(draw);
      }
    };
  }
}
