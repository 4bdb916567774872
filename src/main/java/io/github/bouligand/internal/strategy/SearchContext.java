package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.follower.DecisionSearch;
import io.github.bouligand.internal.search.normal.Followers;
import io.github.bouligand.internal.search.normal.NormalForm;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Scale;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.search.reply.ReplyBook;
import io.github.bouligand.model.Problem;
import org.jspecify.annotations.Nullable;

/** What the stages of a solve share. The costly parts are made when a stage first asks for them. */
public final class SearchContext {
  /** Up to this size convexity is tested at the outset; a larger Q waits until a claim needs it. */
  private static final int CHEAP_CONVEXITY = 100_000;

  /** The pivots of an attempt that only adds evidence, besides a tenth of those before it. */
  private static final int EVIDENCE_PIVOTS = 300;

  final Plan plan;
  final Incumbent incumbent;
  final Problem problem;
  final Clock clock;
  final Budget budget;
  final Scale scale;
  final Hint hint;

  /** Whether the pairs were found to form no monotone system. */
  boolean isNotMonotone;

  /** Null unless the problem is bilevel. */
  @Nullable ReplyBook replies;

  private final double @Nullable [] firstIncumbent;
  private @Nullable Relaxation relaxation;
  private @Nullable NormalForm form;
  private @Nullable Followers followers;
  private @Nullable DecisionSearch decisions;

  /** The uses of randomness, each of which has its own stream of the seed. */
  enum Stream {
    DECISIONS,
    FIRST_POINT,
    DRAWS,
    TRIALS,
    NEIGHBOURHOODS,
    PIVOTING
  }

  SearchContext(
      Plan plan, Incumbent incumbent, Clock clock, Budget budget, Scale scale, Hint hint) {
    this.plan = plan;
    this.incumbent = incumbent;
    this.clock = clock;
    this.budget = budget;
    this.scale = scale;
    this.hint = hint;
    problem = incumbent.problem();
    firstIncumbent = incumbent.point();
  }

  @SuppressWarnings(
      "EnumOrdinal") // the order of the streams is fixed, so that seeds keep their runs
  SeededRandom random(Stream stream) {
    return new SeededRandom(plan.seed()).stream(stream.ordinal());
  }

  /** Returns the context of a derived problem, which may keep the followers of this one. */
  SearchContext about(Incumbent derived, boolean keepsFollowers) {
    SearchContext context =
        new SearchContext(plan, derived, clock, budget, scale, new Hint(null, null));
    context.followers = keepsFollowers ? followers() : null;
    return context;
  }

  boolean uses(Technique technique) {
    return plan.techniques().contains(technique);
  }

  boolean hasSplits() {
    return !problem.pairs().isEmpty() || problem.hasIntegers();
  }

  /**
   * Returns whether points are best found by a tree: no path moves an integer, and one crawls
   * through a long set.
   */
  boolean needsDives() {
    return problem.hasIntegers() || incumbent.sides().hasLongSides();
  }

  /**
   * Returns whether this is a warm re-solve that descent alone can finish, as a controller's is.
   */
  boolean isResolve() {
    return hint.resume() != null && !problem.hasIntegers();
  }

  boolean isConvex() {
    return incumbent.checker().isConvex(budget);
  }

  /** Returns whether the user has set a gap, a target or a cutoff, and it is met. */
  boolean isWithinGap() {
    // The bound as it will be reported takes a pass over the objective, so it is tested last.
    return isEnough(incumbent.bound()) && isEnough(incumbent.withRoom(incumbent.bound()));
  }

  private boolean isEnough(double bound) {
    return plan.gaps().areMetBy(incumbent.value(), bound)
        || (incumbent.isCutOff() && bound >= incumbent.cutoff());
  }

  /** Returns the budget of an attempt that could add evidence to a result, but not change it. */
  Budget evidenceBudget() {
    return budget.part(EVIDENCE_PIVOTS + budget.pivots() / 10);
  }

  /** Returns the relaxation that follows the incumbent. It begins there, or else at the hint. */
  Relaxation relaxation() {
    if (relaxation == null) {
      boolean moved = incumbent.point() != firstIncumbent;
      Resume resume = moved ? null : hint.resume();
      relaxation =
          resume == null
              ? relaxationAt(moved ? incumbent.point() : hint.start())
              : resume.open(incumbent, plan.pricing(), budget);
      int entries = problem.objective().hessian().nonzeros();
      relaxation.engine().setFollowsCurvature(entries > CHEAP_CONVEXITY || !isConvex());
    }
    return relaxation;
  }

  /** Returns a new relaxation: on the branch of a point, or for null cold and with no labels. */
  Relaxation relaxationAt(double @Nullable [] point) {
    Relaxation opened = Forms.linearPart(incumbent, scale, plan.pricing(), budget);
    if (point == null) {
      Forms.setObjective(opened, problem);
    } else {
      Forms.moveTo(opened, problem, point);
    }
    return opened;
  }

  @Nullable Relaxation openedRelaxation() {
    return relaxation;
  }

  NormalForm form() {
    if (form == null) {
      form = NormalForm.of(problem, incumbent.sides());
    }
    return form;
  }

  Followers followers() {
    if (followers == null) {
      followers = new Followers(form());
    }
    return followers;
  }

  /** Returns the search over a leader's decisions, or null if the problem has no such leader. */
  @Nullable DecisionSearch decisions() {
    if (decisions == null && !problem.pairs().isEmpty() && uses(Technique.REPLIES)) {
      decisions = DecisionSearch.of(followers(), incumbent, random(Stream.DECISIONS));
    }
    return decisions;
  }
}
