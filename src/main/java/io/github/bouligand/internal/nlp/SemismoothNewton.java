package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.IndefiniteFactor;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.linalg.KktSystem;
import io.github.bouligand.internal.linalg.SymmetricMatrix;
import io.github.bouligand.internal.linalg.Triplets;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method for the rows and pairs of a problem, whose objective it ignores. It drives the
 * {@link Misses} {@code Phi} to zero by steps that solve
 *
 * <pre>
 *   minimise  |Phi + J d|^2 + lambda |d|^2
 * </pre>
 *
 * <p>where {@code lambda} vanishes with the misses. For a regular square system, such as a mixed
 * complementarity problem, that is Newton's step in the limit. Where solutions are not isolated, as
 * with prices of which only the ratios matter, it goes to a near one, just as fast. Variables stay
 * within their bounds: one that a step would carry past a bound is held there, and the step is
 * solved again. The merit may rise for a few steps.
 *
 * <p>See Munson, Facchinei, Ferris, Fischer and Kanzow, "The semismooth algorithm for large scale
 * complementarity problems" (2001), and Kanzow, Yamashita and Fukushima, "Levenberg-Marquardt
 * methods with strong local convergence properties for solving nonlinear equations with convex
 * constraints" (2004).
 */
public final class SemismoothNewton {
  /** The largest miss, in the problem's units, at which the system is solved. */
  private static final double SOLVED = 1e-10;

  /**
   * The first ratio of {@code lambda} to the size of the misses, the factor by which it adapts, and
   * its range.
   */
  private static final double FIRST_DAMPING = 1e-2;

  private static final double DAMPING_CHANGE = 10;
  private static final double LEAST_DAMPING = 1e-10;
  private static final double LEAST_LAMBDA = 1e-14;

  /** A step must beat the worst of this many earlier merits. */
  private static final int MEMORY = 5;

  /** The method gives up after this many steps that leave this share of the least merit. */
  private static final int PATIENCE = 20;

  private static final double PROGRESS = 0.8;
  private static final int MOST_STEPS = 300;

  /** A projection that takes more steps is drifting away from its start. */
  private static final int MOST_PROJECTION_STEPS = 12;

  /** The share of the reference merit that a full step must gain. */
  private static final double SUFFICIENT = 1e-4;

  private static final int MOST_HALVINGS = 12;

  /** How often one step is solved, with more variables held each time. */
  private static final int MOST_SOLVES = 3;

  /** The share of its distance that a variable keeps from a pole in one step. */
  private static final double KEPT = 0.1;

  private final SmoothProgram program;
  private final List<Pair> pairs;
  private final boolean smooth;
  private final Monitor monitor;
  private final int n;
  private final int m;
  private final double[] scale;
  private final BitSet poles = new BitSet();
  private final Triplets jacobian = new Triplets();
  private final Triplets entries = new Triplets();
  private final SymmetricMatrix matrix;
  private final IndefiniteFactor factor;
  private double damping = FIRST_DAMPING;

  private SemismoothNewton(Problem problem, Functions functions, boolean smooth, Monitor monitor) {
    this.smooth = smooth;
    this.monitor = monitor;
    program = new SmoothProgram(problem, functions);
    pairs = problem.pairs();
    n = program.n;
    m = program.m;
    scale = Kernels.filled(n + m, 1);
    matrix = new SymmetricMatrix(n + 2 * m);
    factor = new IndefiniteFactor(matrix);
  }

  /**
   * Returns the point that misses least, on the way from a start that may be far from any solution.
   *
   * @param poles the variables that must stay above their lower bounds
   */
  public static double[] solve(
      Problem problem, Functions functions, BitSet poles, double[] start, Monitor monitor) {
    SemismoothNewton method = new SemismoothNewton(problem, functions, true, monitor);
    method.poles.or(poles);
    return method.run(start);
  }

  /** As {@link #solve}, from a point that is nearly feasible: each pair goes to its nearer side. */
  public static double[] project(
      Problem problem, Functions functions, double[] start, Monitor monitor) {
    return new SemismoothNewton(problem, functions, false, monitor).run(start);
  }

  private double[] run(double[] start) {
    double[] x = program.clip(start);
    if (!differentiate(x)) {
      return x;
    }
    for (int k = 0; k < jacobian.size(); k++) {
      int row = n + jacobian.row(k);
      scale[row] = Math.min(scale[row], 1 / Math.abs(jacobian.value(k)));
    }
    Misses at = missesAt(x);
    Misses best = at;
    double milestone = at.merit;
    double[] recent = Kernels.filled(MEMORY, at.merit);
    for (int steps = 0, idle = 0;
        steps < (smooth ? MOST_STEPS : MOST_PROJECTION_STEPS)
            && idle++ < PATIENCE
            && best.worst > SOLVED;
        steps++) {
      long before = factor.work();
      double[] step = step(at);
      Misses next = step == null ? null : search(at, step, Kernels.maxAbs(recent, 0, MEMORY));
      if (next == null) {
        damping *= DAMPING_CHANGE * DAMPING_CHANGE;
      } else {
        at = next;
        best = at.worst < best.worst ? at : best;
      }
      recent[steps % MEMORY] = at.merit;
      if (at.merit < PROGRESS * milestone) {
        milestone = at.merit;
        idle = 0;
      }
      monitor.stepped(
          at.x, at.worst, factor.work() - before + FilterBarrier.DERIVATIVE_WORK * jacobian.size());
    }
    return best.x;
  }

  private Misses missesAt(double[] x) {
    return new Misses(program, pairs, scale, smooth, x);
  }

  private boolean differentiate(double[] x) {
    program.slopes(x, 0, jacobian);
    return jacobian.scaleRows(Kernels.filled(m, 1));
  }

  private @Nullable Misses search(Misses at, double[] step, double reference) {
    double length = 1;
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++, length /= 2) {
      double[] x = new double[n];
      for (int j = 0; j < n; j++) {
        x[j] = reached(at.x, j, length * step[j]);
      }
      Misses trial = missesAt(x);
      if (trial.merit < reference * (1 - SUFFICIENT * length) && differentiate(x)) {
        if (halvings > 0) {
          damping *= DAMPING_CHANGE;
        } else if (trial.merit < at.merit) {
          damping = Math.max(LEAST_DAMPING, damping / DAMPING_CHANGE);
        }
        return trial;
      }
    }
    differentiate(at.x);
    return null;
  }

  /** Returns where a variable ends that moves no further than its bounds allow. */
  private double reached(double[] x, int j, double change) {
    double least =
        poles.get(j) ? program.lower[j] + KEPT * (x[j] - program.lower[j]) : program.lower[j];
    return Math.max(least, Math.min(program.upper[j], x[j] + change));
  }

  /**
   * The unknowns of the linear system are the changes of the quantities, and a multiplier a row.
   */
  private double @Nullable [] step(Misses at) {
    entries.clear();
    for (int k = 0; k < at.curvature.size(); k++) {
      entries.add(at.curvature.row(k), at.curvature.column(k), at.curvature.value(k));
    }
    for (int k = 0; k < jacobian.size(); k++) {
      entries.add(n + m + jacobian.row(k), jacobian.column(k), jacobian.value(k));
    }
    for (int i = 0; i < m; i++) {
      entries.add(n + m + i, n + i, -1);
    }
    matrix.load(entries, monitor.budget());
    double[] shifts = new double[n + 2 * m];
    double[] rightSide = new double[n + 2 * m];
    Kernels.axpy(rightSide, -1, at.slopes, 0, n + m);
    double[] descent = Arrays.copyOf(rightSide, n);
    jacobian.addTransposeTimes(Arrays.copyOfRange(rightSide, n, n + m), descent);
    double lambda = Math.max(LEAST_LAMBDA, damping * Math.min(1, Math.sqrt(at.merit)));
    for (int j = 0; j < n; j++) {
      boolean held =
          program.lower[j] == program.upper[j]
              || (at.x[j] == program.lower[j] && descent[j] < 0)
              || (at.x[j] == program.upper[j] && descent[j] > 0);
      shifts[j] = held ? KktSystem.HELD : lambda / Math.max(1, at.x[j] * at.x[j]);
    }
    double[] step = null;
    for (int solves = 0; solves < MOST_SOLVES; solves++) {
      step = factor.factor(shifts, monitor.budget()) ? factor.solve(rightSide) : null;
      if (step == null ? !factor.raiseThreshold() : !holdAtBounds(at.x, step, shifts, rightSide)) {
        break;
      }
    }
    return step;
  }

  /** Holds each variable on the bound that a step crosses, and returns whether there was one. */
  private boolean holdAtBounds(double[] x, double[] step, double[] shifts, double[] rightSide) {
    boolean crossed = false;
    for (int j = 0; j < n; j++) {
      double reached = reached(x, j, step[j]);
      if (shifts[j] < KktSystem.HELD && Math.abs(reached - x[j] - step[j]) > SOLVED / 10) {
        shifts[j] = KktSystem.HELD;
        rightSide[j] = KktSystem.HELD * (reached - x[j]);
        crossed = true;
      }
    }
    return crossed;
  }
}
