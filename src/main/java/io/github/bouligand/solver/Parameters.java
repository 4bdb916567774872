package io.github.bouligand.solver;

import io.github.bouligand.internal.search.randomized.BranchSettings;
import java.io.Serializable;

/**
 * The constants of RBLA, RPSA, TBTA and bQPA. The defaults are those of Hu, Liu, Zeng and Zhang,
 * except for the {@linkplain #withPenalty penalty}. Immutable; each {@code with} method refuses a
 * value outside its range by name.
 *
 * <pre>{@code
 * Parameters fixedPenalty = Parameters.defaults().withPenalty(100, 1);
 * Solver.solve(problem, Options.builder().method(Method.RPSA).parameters(fixedPenalty).build());
 * }</pre>
 */
public final class Parameters implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Parameters DEFAULTS = new Parameters(BranchSettings.DEFAULTS);

  private final BranchSettings settings;

  private Parameters(BranchSettings settings) {
    this.settings = settings;
  }

  /** Returns the defaults. */
  public static Parameters defaults() {
    return DEFAULTS;
  }

  BranchSettings settings() {
    return settings;
  }

  /**
   * Sets what counts as a small step. The default for both is 1e-5 in RBLA and RPSA, and 1e-4 in
   * TBTA and bQPA.
   *
   * @param step the limit on the largest change of a variable; TBTA and bQPA scale it by {@code 1 +
   *     |x|}
   * @param objective the limit on the change of the objective over {@code 1 + |f|}
   */
  public Parameters withSmallStep(double step, double objective) {
    require("the step tolerance", step, step >= 0, "at least 0");
    require("the objective tolerance", objective, objective >= 0, "at least 0");
    return with(new BranchSettings.Stopping(step, objective, settings.stopping().patience()));
  }

  /** Sets how many small steps in a row end a run. The default is 3. */
  public Parameters withPatience(int steps) {
    require("the patience", steps, steps >= 1, "at least 1");
    BranchSettings.Stopping old = settings.stopping();
    return with(new BranchSettings.Stopping(old.step(), old.objective(), steps));
  }

  /**
   * Sets RPSA's first penalty, and the factor that raises it (default 10). The paper tunes the
   * penalty to each family, from 20 to 5000. The default is 1e6, since one that is too small wastes
   * whole searches. A factor of 1 keeps the penalty fixed, as in the paper: a search that ends off
   * its branch then fails.
   */
  public Parameters withPenalty(double initial, double growth) {
    require("the penalty", initial, initial > 0, "positive");
    require("the penalty growth", growth, growth >= 1, "at least 1");
    BranchSettings.Penalty penalty = new BranchSettings.Penalty(initial, growth);
    return new Parameters(
        new BranchSettings(
            settings.stopping(),
            penalty,
            settings.search(),
            settings.region(),
            settings.threshold()));
  }

  /**
   * Sets whether RPSA accepts only vertices that lie on the drawn branch, which is the paper's test
   * of psi = 0. The default is true. The authors measured a version without it, which takes any
   * vertex of a lower penalised objective and never raises the penalty. Its iterates may then break
   * pairs. A {@link Trace} shows them, and the result is the best feasible one.
   */
  public Parameters withBranchTest(boolean isUsed) {
    return with(new BranchSettings.Search(isUsed, settings.search().mostPivots()));
  }

  /**
   * Sets the pivots after which one of RPSA's searches fails, as the authors' version does. The
   * default is no limit.
   */
  public Parameters withSearchLimit(long pivots) {
    require("the limit on a search's pivots", (double) pivots, pivots >= 1, "at least 1");
    return with(new BranchSettings.Search(settings.search().testsBranch(), pivots));
  }

  /** Sets the size below which TBTA's auxiliary draw takes a pair as biactive (default 1e-4). */
  public Parameters withThreshold(double threshold) {
    require("the threshold", threshold, threshold >= 0, "at least 0");
    return new Parameters(
        new BranchSettings(
            settings.stopping(),
            settings.penalty(),
            settings.search(),
            settings.region(),
            threshold));
  }

  /** Sets TBTA's first radius (default 5), and the least it starts a search with (default 1e-4). */
  public Parameters withRadius(double initial, double minimum) {
    require("the minimum radius", minimum, minimum > 0, "positive");
    require("the radius", initial, initial >= minimum, "at least the minimum radius");
    BranchSettings.TrustRegion old = settings.region();
    return with(
        new BranchSettings.TrustRegion(
            initial, minimum, old.accept(), old.expand(), old.shrink(), old.grow()));
  }

  /**
   * Sets the ratios of actual to predicted decrease at which TBTA accepts a step (default 0.25) and
   * widens its radius (default 0.6).
   */
  public Parameters withRatioTest(double accept, double expand) {
    require("the acceptance ratio", accept, accept > 0, "positive");
    require("the expansion ratio", expand, accept <= expand && expand < 1, "in [accept, 1)");
    BranchSettings.TrustRegion old = settings.region();
    return with(
        new BranchSettings.TrustRegion(
            old.radius(), old.minimum(), accept, expand, old.shrink(), old.grow()));
  }

  /** Sets the factors that shrink (default 0.1) and widen (default 2) TBTA's radius. */
  public Parameters withRadiusFactors(double shrink, double grow) {
    require("the shrink factor", shrink, shrink > 0 && shrink < 1, "between 0 and 1");
    require("the growth factor", grow, grow > 1, "above 1");
    BranchSettings.TrustRegion old = settings.region();
    return with(
        new BranchSettings.TrustRegion(
            old.radius(), old.minimum(), old.accept(), old.expand(), shrink, grow));
  }

  private Parameters with(BranchSettings.Stopping stopping) {
    return new Parameters(
        new BranchSettings(
            stopping,
            settings.penalty(),
            settings.search(),
            settings.region(),
            settings.threshold()));
  }

  private Parameters with(BranchSettings.Search search) {
    return new Parameters(
        new BranchSettings(
            settings.stopping(),
            settings.penalty(),
            search,
            settings.region(),
            settings.threshold()));
  }

  private Parameters with(BranchSettings.TrustRegion region) {
    return new Parameters(
        new BranchSettings(
            settings.stopping(),
            settings.penalty(),
            settings.search(),
            region,
            settings.threshold()));
  }

  static void require(String what, double value, boolean holds, String range) {
    if (!holds || !Double.isFinite(value)) {
      throw new IllegalArgumentException(what + " is " + value + ", but must be " + range);
    }
  }
}
