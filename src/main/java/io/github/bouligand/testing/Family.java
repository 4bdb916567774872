package io.github.bouligand.testing;

import io.github.bouligand.internal.random.SeededRandom;
import java.util.Locale;

/**
 * The instance families in the experiments of Hu, Liu, Zeng and Zhang. The same size and seed give
 * the same instance on every JDK. The draws are not the authors' own. More families may be added.
 *
 * <pre>{@code
 * Instance instance = Family.BILEVEL.generate(40, 1);
 * Solver.solve(instance.problem(), Options.builder().start(instance.start()).build());
 * }</pre>
 */
public enum Family {
  /**
   * The KKT system of a dense bilevel program with a linear objective. The size is the number of
   * pairs (400, 800 and 1600 in the paper). Leader and follower have {@code min(size, 400)}
   * variables each.
   */
  BILEVEL,
  /**
   * As {@link #BILEVEL}, with a dense convex objective and {@code min(size / 2, 200)} variables a
   * level.
   */
  BILEVEL_CONVEX,
  /** As {@link #BILEVEL_CONVEX}, with the ten smallest eigenvalues shifted down. */
  BILEVEL_NONCONVEX,
  /**
   * The data nearest to a target, in the 1-norm, for which a sparse convex QP has a given solution.
   * The size is the number of pairs (500 and 1000 in the paper).
   */
  INVERSE_QP,
  /**
   * A linear choice among the equilibria of a congestion game. The size is the side of a square
   * grid; 32 gives the paper's 10,000 pairs.
   */
  GNE,
  /** As {@link #GNE}, with a convex tracking objective; 32 gives the paper's 11,984 pairs. */
  GNE_CONVEX,
  /** As {@link #GNE_CONVEX}, with negative curvature on ten flows. */
  GNE_NONCONVEX;

  private static final int SMALLEST = 2;

  /**
   * Returns an instance, named such as {@code bilevel_convex-400-0}.
   *
   * @throws IllegalArgumentException if the size is below 2
   */
  public Instance generate(int size, long seed) {
    if (size < SMALLEST) {
      throw new IllegalArgumentException(
          "the size is " + size + ", but must be at least " + SMALLEST);
    }
    Draft draft =
        new Draft(
            name().toLowerCase(Locale.ROOT) + "-" + size + "-" + seed,
            new SeededRandom(seed).stream(size));
    return switch (this) {
      case BILEVEL -> BilevelFamily.linear(draft, size);
      case BILEVEL_CONVEX -> BilevelFamily.quadratic(draft, size, true);
      case BILEVEL_NONCONVEX -> BilevelFamily.quadratic(draft, size, false);
      case INVERSE_QP -> InverseQpFamily.generate(draft, size);
      case GNE -> GneFamily.linear(draft, size);
      case GNE_CONVEX -> GneFamily.quadratic(draft, size, true);
      case GNE_NONCONVEX -> GneFamily.quadratic(draft, size, false);
    };
  }
}
