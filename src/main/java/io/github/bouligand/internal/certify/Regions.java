package io.github.bouligand.internal.certify;

import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.SparseVector;
import io.github.bouligand.model.Variable;
import java.util.Arrays;
import java.util.List;

/** A region is a pair of arrays of limits, on the {@code n} variables and then on the rows. */
public final class Regions {
  private Regions() {}

  public static double[] lower(Problem problem) {
    return join(problem.variableBounds().lower(), problem.rowBounds().lower());
  }

  public static double[] upper(Problem problem) {
    return join(problem.variableBounds().upper(), problem.rowBounds().upper());
  }

  /** Returns a point followed by its row activities. */
  public static double[] values(Problem problem, double[] point) {
    return values(problem.matrix(), point);
  }

  public static double[] values(SparseMatrix matrix, double[] point) {
    return join(point, matrix.times(point));
  }

  /** Returns where a variable or row stands in the arrays of a problem with n variables. */
  public static int position(Quantity quantity, int n) {
    return quantity instanceof Variable ? quantity.index() : n + quantity.index();
  }

  /** Returns the kind and name of what stands at a position, for a message. */
  public static String name(Problem problem, int position) {
    int n = problem.variables().size();
    return position < n
        ? "variable " + problem.variables().get(position).name()
        : "row " + problem.rows().get(position - n).name();
  }

  /** Narrows a region by a side. The limits may cross. */
  public static void impose(Side side, int n, double[] lower, double[] upper) {
    List<Quantity> quantities = side.quantities();
    for (int q = 0; q < quantities.size(); q++) {
      int k = position(quantities.get(q), n);
      lower[k] = Math.max(lower[k], side.lower());
      upper[k] = Math.min(upper[k], side.upper());
    }
  }

  private static double[] join(double[] head, double[] tail) {
    double[] joined = Arrays.copyOf(head, head.length + tail.length);
    System.arraycopy(tail, 0, joined, head.length, tail.length);
    return joined;
  }

  /** Returns the sizes of a point's entries, followed by those of each row's terms, summed. */
  public static double[] terms(SparseMatrix matrix, double[] point) {
    double[] terms = join(point, matrix.termSizes(point));
    for (int j = 0; j < point.length; j++) {
      terms[j] = Math.abs(point[j]);
    }
    return terms;
  }

  /**
   * Returns whether every value that a variable can take is at most one number or at least another.
   */
  public static boolean covers(Problem problem, int variable, double below, double above) {
    return variable >= 0
        && variable < problem.variables().size()
        && covers(problem.isInteger(variable), below, above);
  }

  static boolean covers(boolean isInteger, double below, double above) {
    // The difference of two whole numbers is 1 only if it is exactly so.
    boolean whole = below == Math.rint(below) && above == Math.rint(above);
    return Double.isFinite(below)
        && Double.isFinite(above)
        && (above <= below || (isInteger && whole && above - below == 1));
  }

  /**
   * Returns whether a function is whole at every feasible point, and so never between a number and
   * the next.
   */
  public static boolean covers(Problem problem, SparseVector function, double below) {
    return function.size() == problem.variables().size()
        && Arrays.stream(function.indices()).allMatch(problem::isInteger)
        && Arrays.stream(function.values()).allMatch(value -> value == Math.rint(value))
        && below == Math.rint(below)
        && Math.abs(below) < 0x1p52;
  }
}
