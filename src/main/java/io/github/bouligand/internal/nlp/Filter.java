package io.github.bouligand.internal.nlp;

import java.util.ArrayList;
import java.util.List;

/**
 * The pairs of violation and cost that a trial point must not be dominated by (Fletcher, Leyffer
 * and Toint, "On the global convergence of a filter-SQP algorithm", 2002).
 */
public final class Filter {
  /** The relative error of a computed cost. */
  private static final double NOISE = 1e-14;

  private final List<Entry> entries = new ArrayList<>();
  private final double violationMargin;
  private final double costMargin;

  /**
   * Makes a filter that bars only violations from a ceiling on.
   *
   * @param violationMargin the share by which a violation must fall to count as smaller
   * @param costMargin the multiple of the violation by which a cost must fall to count as smaller
   */
  public Filter(double ceiling, double violationMargin, double costMargin) {
    this.violationMargin = violationMargin;
    this.costMargin = costMargin;
    add(new Entry(ceiling, Double.NEGATIVE_INFINITY));
  }

  public void add(Entry entry) {
    if (entry.violation > 0) {
      entries.add(entry);
    }
  }

  public boolean accepts(Entry trial) {
    return entries.stream().allMatch(entry -> improves(trial, entry));
  }

  /** Returns whether a trial is better than another point in violation or in cost. */
  public boolean improves(Entry trial, Entry other) {
    return trial.violation < (1 - violationMargin) * other.violation
        || trial.cost + costMargin * trial.violation <= other.cost + trial.noise();
  }

  /** The sum of a point's violations, and its cost. */
  public record Entry(double violation, double cost) {
    public double noise() {
      return NOISE * Math.max(1, Math.abs(cost));
    }
  }
}
