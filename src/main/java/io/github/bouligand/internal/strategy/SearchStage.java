package io.github.bouligand.internal.strategy;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.control.Gain;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.control.Workers;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.search.relaxation.ConstantObjective;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.strategy.Scheduler.Share;
import org.jspecify.annotations.Nullable;

/**
 * The search beyond a local optimum. It hands its tasks to the {@link Scheduler}, descends from
 * each better point, stops when its {@link Patience} ends, and keeps back enough of each limit to
 * certify the best point.
 */
final class SearchStage implements Scheduler.Supervisor {
  /** The pivots of the first round, besides one for so many variables and rows. */
  private static final long FIRST_ROUND = 2500;

  private static final int POSITIONS_PER_PIVOT = 2;

  /**
   * While the tree or the cuts close the gap, they get most of the work. Where nothing gains, the
   * heuristics together get a third as much as the tree, whose bound may stand still for long. A
   * point that is only slightly better does not count as a gain. Cuts keep a high floor because
   * they cost nothing once all have stalled.
   */
  private static final Share TREE = new Share(8, 1.8, 0.04);

  private static final Share CUTS = new Share(8, 2, 0.03);
  private static final Share DECISIONS = new Share(8, 0.15, 0.02);
  private static final Share TABU = new Share(3, 0.35, 0.02);
  private static final Share NEIGHBOURHOODS = new Share(2, 0.15, 0.02);
  private static final Share PIVOTING = new Share(1, 0.1, 0.02);

  /**
   * A search that may give up before its proof is judged by its point, so it keeps more work for
   * that.
   */
  private static final Share TABU_BY_DEFAULT = new Share(6, 1, 0.02);

  /**
   * The tabu search moves no integer, and gets lost among the products of a nonconvex objective.
   */
  private static final Share UNRIVALLED_DECISIONS = new Share(8, 4, 0);

  /** Splits of the leader find points as well as bounds, so they get nearly all while they gain. */
  private static final Share LEADER = new Share(48, 3, 0.02);

  /** The pivots of a plain tree before all else, which settles an easy model at once. */
  private static final long PLAIN_TREE_PIVOTS = 500;

  /** A point that is better by this share of its value counts as progress. */
  private static final double SIGNIFICANT = 1e-4;

  /** The share of the gap that the bound must close to count as progress. */
  private static final double BOUND_PROGRESS = 0.5;

  private final SearchContext context;
  private final Incumbent incumbent;
  private final @Nullable DerivedSearch lifted;

  /** The context of the root, the cuts and the tree: the lifted one, if there is one. */
  private final SearchContext proving;

  private final RootTask root;
  private final Scheduler scheduler;
  private Patience patience;
  private @Nullable TreeTask tree;
  private @Nullable LeaderTask leader;

  /** The pivots when the patience began to count, and at the last progress. */
  private long began;

  private long progressed;

  /** The incumbent's value at the last descent, and its value and bound at the last progress. */
  private double descended;

  private double progressValue = Double.POSITIVE_INFINITY;
  private double progressBound = Double.NEGATIVE_INFINITY;

  private SearchStage(SearchContext context, Patience patience, @Nullable DerivedSearch lifted) {
    this.lifted = lifted;
    proving = lifted == null ? context : lifted.proving;
    this.context = context;
    this.patience = patience;
    incumbent = context.incumbent;
    root = new RootTask(proving);
    long positions = (long) context.problem.variables().size() + context.problem.rows().size();
    scheduler = new Scheduler(FIRST_ROUND + positions / POSITIONS_PER_PIVOT, this);
  }

  /**
   * Finds a local optimum, and then better points and bounds until a proof or the patience ends.
   */
  static void branchAndCut(SearchContext context, Patience patience) {
    boolean affordsNoRound =
        context.incumbent.claim() != null && patience.mostPivots() < FIRST_ROUND;
    if (ConstantObjective.tolerablePoint(context.incumbent) != null
        && context.incumbent.point() == null) {
      FirstPointStage.find(context);
    }
    if (context.incumbent.isSettled() || affordsNoRound) {
      return;
    }
    TreeMemory memory = context.plan.memory();
    ProofStep opening = savedOpening(context);
    DerivedSearch whole = null;
    if (opening instanceof ProofStep.Binaries || opening instanceof ProofStep.Fix) {
      whole = DerivedSearch.opening(context, opening);
    } else if (!memory.goesOn() && context.uses(Technique.PAIRED_BINARIES)) {
      whole = DerivedSearch.withBinaries(context);
    }
    if (whole != null) {
      whole.run(
          inner -> {
            branchAndCut(inner, patience);
            return true;
          });
      return;
    }
    if (memory.goesOn()) {
      new SearchStage(
              context, patience, opening == null ? null : DerivedSearch.opening(context, opening))
          .runAndCertify(true);
      return;
    }
    SearchStage search = new SearchStage(context, patience, derive(context));
    if (!context.hasSplits() || !context.isConvex() || search.lifted != null) {
      FirstPointStage.find(context);
    } else if (context.incumbent.point() == null) {
      search.beginAtRoot();
    }
    if (!context.hasSplits() && context.isConvex()) {
      DescentStage.certify(context);
      return;
    }
    if (!search.awaitsRoot() && context.incumbent.claim() == null) {
      DescentStage.descend(context);
      DescentStage.leaveSaddles(context);
    }
    search.runAndCertify(true);
  }

  /** Returns the step that leads on from a context to the problem of the saved tree, or null. */
  private static @Nullable ProofStep savedOpening(SearchContext context) {
    SavedTree saved = context.plan.memory().earlier();
    int depth = context.incumbent.scope().size();
    return saved == null || saved.scope().size() <= depth ? null : saved.scope().get(depth);
  }

  /** Returns the search of a derived problem that is easier to bound, or null if none is known. */
  private static @Nullable DerivedSearch derive(SearchContext context) {
    if (!context.isConvex()) {
      ProofStep.Define products = ProductChoice.ofObjective(context);
      // Strong duality is what bounds a product of a price and a quantity, and it needs a lifting.
      return products != null && ProductChoice.suitsTree(context.problem, products)
          ? DerivedSearch.defining(context, products)
          : DerivedSearch.lifting(context);
    }
    DerivedSearch search = DerivedSearch.merging(context);
    return search == null
        ? DerivedSearch.defining(context, ProductChoice.ofConditions(context))
        : search;
  }

  /** Runs branch and cut until it has a point, or proves that there is none. */
  static void findAnyPoint(SearchContext context) {
    new SearchStage(context, Patience.upTo(0), null).runAndCertify(true);
  }

  /** Runs branch and cut alone, with no search for points besides the tree's own. */
  static void proveOnly(SearchContext context, Patience patience) {
    new SearchStage(context, patience, null).runAndCertify(true);
  }

  /**
   * Runs the heuristics alone from a local optimum. The end of their work is reported as a limit.
   */
  static void improve(SearchContext context, long work) {
    if (context.hasSplits() || !context.isConvex()) {
      new SearchStage(context, Patience.upTo(work), null).runAndCertify(false);
    }
  }

  /** Without a hint or a reply the relaxation comes first: it is a bound, and leads to a point. */
  private void beginAtRoot() {
    if (context.hint.start() == null && !FirstPointStage.reply(context)) {
      root.run(Long.MAX_VALUE, context.budget);
    }
    if (!context.needsDives()) {
      FirstPointStage.attempt(context);
    }
  }

  /** Returns whether the relaxation is still to lead to a better first point than a mere reply. */
  private boolean awaitsRoot() {
    return lifted == null && root.isReady() && context.hint.start() == null && context.isConvex();
  }

  private void runAndCertify(boolean proves) {
    if (incumbent.isSettled()) {
      return;
    }
    Budget budget = context.budget;
    Clock clock = context.clock;
    Budget searching = budget.part(budget.remaining() - budget.remaining() / 50);
    double reserved =
        clock.reserveMore(Math.min(clock.secondsLeft() / 10, 0.2 + clock.seconds() / 2));
    Halt cut = null;
    try (Workers workers = new Workers(context.plan.threads(), context.plan.executor(), clock);
        TreeTask branching = new TreeTask(proving, root, workers);
        LeaderTask splitting =
            proves && proving.incumbent.checker().products() == null
                ? LeaderTask.of(proving)
                : null) {
      leader = splitting;
      tree = proves ? branching : null;
      TreeMemory memory = context.plan.memory();
      try {
        exchange();
        boolean goesOn = proves && takeUp(memory, branching, searching);
        addTasks(workers);
        if (goesOn) {
          scheduler.skipToFloors();
        }
        run(searching);
      } catch (Halt halt) {
        cut = halt;
      }
      // A claim moves the proof's file, so the tree is kept first. Any error but a halt skips this,
      // since the tree may then be in no state to replace a checkpoint.
      memory.keep();
      cut = cut == null ? conclude(branching) : cut;
      branching.keepBound();
      if (splitting != null) {
        splitting.keepBound();
      }
    }
    clock.reserve(reserved);
    DescentStage.certifyBest(context);
    if (!incumbent.isSettled() && (cut != null || !proves)) {
      throw cut == null ? Halt.of(Halt.Reason.WORK_LIMIT) : cut;
    }
  }

  /**
   * Claims what the finished searches have proven, and returns the halt that prevents it, or null.
   */
  private @Nullable Halt conclude(TreeTask branching) {
    try {
      branching.conclude();
      if (leader != null) {
        leader.conclude();
      }
      if (lifted != null) {
        lifted.conclude();
      }
      return null;
    } catch (Halt halt) {
      return halt;
    }
  }

  /**
   * Restores the saved tree, if there is one, and returns whether its search simply goes on. The
   * limits then count only what is new, or else a long search in short slices would come to a stop.
   */
  private boolean takeUp(TreeMemory memory, TreeTask branching, Budget budget) {
    SavedTree saved = memory.earlier();
    boolean goesOn = memory.goesOn();
    if (saved != null && goesOn) {
      context.clock.excusing(
          () -> branching.restore(saved, deferral -> true, budget.aside(Long.MAX_VALUE)));
    } else if (saved != null) {
      branching.restore(saved, deferral -> true, budget);
    }
    memory.forget();
    memory.follow(branching::save);
    exchange();
    return goesOn;
  }

  private void addTasks(Workers workers) {
    // To make an objective convex takes long and may fail, so then the search for points is first.
    boolean convex = context.isConvex();
    if (convex) {
      addOpenings();
    }
    boolean rivalled = convex && !context.problem.hasIntegers();
    scheduler.add(
        new HeuristicTask.Decisions(context), rivalled ? DECISIONS : UNRIVALLED_DECISIONS);
    if (context.uses(Technique.TABU_SEARCH)) {
      scheduler.add(
          new HeuristicTask.Tabu(context, root, workers, tree != null),
          patience.idlePivots() == Long.MAX_VALUE ? TABU : TABU_BY_DEFAULT);
    }
    if (!convex) {
      addOpenings();
    }
    if (tree == null) {
      return;
    }
    if (context.uses(Technique.PIVOTING)) {
      scheduler.add(new HeuristicTask.Pivoting(context), PIVOTING);
    }
    if (context.uses(Technique.NEIGHBOURHOODS)) {
      scheduler.add(new HeuristicTask.Neighbourhoods(proving, root), NEIGHBOURHOODS);
    }
    if (leader != null) {
      scheduler.add(leader, LEADER);
    }
    if (!proving.isConvex()) {
      scheduler.add(new ProductTask(context), CUTS);
    }
    scheduler.add(new CutTask(proving, root), CUTS);
    scheduler.add(tree, TREE);
  }

  private void addOpenings() {
    if (tree != null) {
      scheduler.addOpening(root, Long.MAX_VALUE);
      if (context.uses(Technique.PLAIN_TREE_FIRST)) {
        scheduler.addOpening(tree, PLAIN_TREE_PIVOTS);
      }
    }
  }

  /** Searches until there is a point, and from then on within the patience. */
  private void run(Budget budget) {
    descended = incumbent.value();
    if (tree != null && awaitsRoot()) {
      // After a reply, the way from the relaxation to a good first point still needs no patience.
      root.run(Long.MAX_VALUE, budget);
      descended = Double.POSITIVE_INFINITY;
      afterTurn();
    }
    Patience whole = patience;
    patience = Patience.upTo(0);
    began = context.budget.pivots();
    scheduler.run(budget);
    patience = whole.withFactors(context.relaxation().engine().factorEntries());
    began = context.budget.pivots();
    progressed = began;
    Budget bounded = budget.part(patience.mostPivots());
    try {
      scheduler.run(bounded);
    } catch (Halt halt) {
      if (!halt.isEndOf(bounded)) {
        throw halt;
      }
    }
  }

  private void exchange() {
    if (lifted != null) {
      lifted.exchange();
    }
  }

  @Override
  public void afterTurn() {
    if (incumbent.value() < descended) {
      DescentStage.descend(context);
      descended = incumbent.value();
    }
    exchange();
    double value = incumbent.value();
    if (progressValue - value > SIGNIFICANT * Math.abs(value)
        || Gain.ofBound(progressBound, incumbent.bound(), value).share() > BOUND_PROGRESS) {
      progressValue = value;
      progressBound = incumbent.bound();
      progressed = context.budget.pivots();
    }
  }

  @Override
  public long pivotsLeft() {
    if (incumbent.isSettled()
        || proving.incumbent.isSettled()
        || (tree != null && tree.isFinished())
        || (leader != null && leader.isFinished())
        || context.isWithinGap()) {
      return 0;
    }
    if (incumbent.point() == null) {
      return Long.MAX_VALUE;
    }
    long idlePivots = patience.idlePivots();
    if (root.hasFailed()) {
      // With no bound there will be no proof to end the search.
      idlePivots = Math.min(idlePivots, Patience.byDefault(context.problem).mostPivots());
    }
    long now = context.budget.pivots();
    return Math.min(
        patience.mostPivots() - (now - began),
        Math.max(idlePivots, progressed - began) - (now - progressed));
  }
}
