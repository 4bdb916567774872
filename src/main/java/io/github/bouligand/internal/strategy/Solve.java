package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Scale;
import io.github.bouligand.internal.search.tree.Pool;
import io.github.bouligand.model.Problem;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One solve: it runs the plan's {@link Strategy}, and again in other units if rounding defeats it.
 */
public final class Solve {
  private final Plan plan;
  private final Incumbent incumbent;
  private final Clock clock;
  private final Budget budget;
  private @Nullable SearchContext last;
  private Hint first = new Hint(null, null);

  public Solve(Plan plan, Incumbent incumbent, Clock clock, Budget budget) {
    this.plan = plan;
    this.incumbent = incumbent;
    this.clock = clock;
    this.budget = budget;
    OptimalReply.require(incumbent, clock, budget);
  }

  /** Runs from a start, an earlier solve's end, or neither. Throws {@link Halt} if cut short. */
  public void run(double @Nullable [] given, @Nullable Resume earlier) {
    double[] start = earlier == null ? given : earlier.point;
    first = new Hint(start, earlier);
    if (start != null) {
      incumbent.offerStart(start);
    }
    if (!plan.memory().goesOn()) {
      budget.check();
    }
    Halt failure = null;
    Plan next = plan;
    Hint hint = first;
    for (Scale scale : Scale.toTry(incumbent.problem())) {
      SearchContext context = new SearchContext(next, incumbent, clock, budget, scale, hint);
      last = context;
      failure = null;
      try {
        plan.strategy().run(context);
        if (incumbent.isSettled() || context.hasSplits() || !context.isConvex()) {
          return;
        }
      } catch (Halt halt) {
        halt.rethrowUnlessNumerical();
        failure = halt;
      }
      hint = new Hint(incumbent.point() == null ? start : incumbent.point(), null);
      next = plan.withoutTechniques();
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Lets go of the search's state, which an error may have left inconsistent. */
  public void abandon() {
    last = null;
    plan.memory().abandon();
  }

  /** Fills a pool with the best points of other branches. Throws {@link Halt} if cut short. */
  public void fill(Pool pool, boolean exhausts) {
    if (last != null) {
      PoolStage.fill(last, pool, exhausts);
    }
  }

  /**
   * Returns where the solve ended, or null if it has shown that there is no point. Ends the use of
   * this solve.
   *
   * @param completed whether it ran to its end
   */
  public @Nullable Resume resume(boolean completed, boolean keepFactorization) {
    if (incumbent.claim() == Claim.INFEASIBLE) {
      return null;
    }
    double[] point = incumbent.point();
    Relaxation relaxation = last == null ? null : last.openedRelaxation();
    Resume end =
        point == null
            ? withoutPoint(relaxation)
            : at(point, relaxation, completed, keepFactorization);
    // A tree that rests on a follower's replies holds for no changed problem.
    return end.withTree(incumbent.checker().follower() == null ? plan.memory().latest() : null);
  }

  /** Wherever the simplex stood is nearer to a point than the start was. */
  private Resume withoutPoint(@Nullable Relaxation relaxation) {
    Problem problem = incumbent.problem();
    double[] reached = relaxation == null ? null : relaxation.engine().point();
    if (relaxation != null
        && reached != null
        && Arrays.stream(reached).allMatch(Double::isFinite)) {
      int[] labels = relaxation.isLabelled() ? relaxation.labels() : incumbent.labelsAt(reached);
      return new Resume(problem, reached, labels, relaxation.engine().snapshot(), null);
    }
    double[] start = first.start() == null ? new double[problem.variables().size()] : first.start();
    return first.resume() != null
        ? first.resume()
        : new Resume(problem, start, incumbent.labelsAt(start), null, null);
  }

  private Resume at(
      double[] point,
      @Nullable Relaxation relaxation,
      boolean completed,
      boolean keepFactorization) {
    return relaxation != null
            && completed
            && plan.strategy().endsAtIncumbent()
            && relaxation.isLabelled()
        ? Resume.at(Objects.requireNonNull(last), point, keepFactorization)
        : new Resume(incumbent.problem(), point, incumbent.labelsAt(point), null, null);
  }
}
