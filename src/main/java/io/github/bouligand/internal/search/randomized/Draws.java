package io.github.bouligand.internal.search.randomized;

import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The user's part in the draws of a run.
 *
 * @param chooser takes a pair's index and the iterate, and says whether to take the second side
 * @param trace takes each iterate with its labels
 */
public record Draws(@Nullable BiPredicate<Integer, double[]> chooser, @Nullable Observer trace) {
  /** Hears of each draw. */
  public interface Observer {
    /**
     * Takes a copy of the iterate, and its labels.
     *
     * @param radius infinite unless the method is TBTA
     */
    void onDraw(double[] point, int[] labels, boolean isAuxiliary, double radius);
  }
}
