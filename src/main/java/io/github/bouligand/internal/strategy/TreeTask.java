package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Gain;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.control.Task;
import io.github.bouligand.internal.control.Workers;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.search.cuts.RootLp;
import io.github.bouligand.internal.search.cuts.TreeRoot;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.search.tree.BranchAndBound;
import io.github.bouligand.internal.search.tree.Means;
import io.github.bouligand.internal.search.tree.Optimum;
import io.github.bouligand.internal.search.tree.Pseudocosts;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The tree of branch and cut. It starts over, with its pseudocosts, once the root has moved far.
 */
final class TreeTask implements Task, AutoCloseable {
  /** The share of the root's gap, or of its pairs, whose removal is worth a new tree. */
  private static final double RESTART_GAIN = 0.1;

  /** A tree that has closed this share of the new root's gap is kept all the same. */
  private static final double FAR_AHEAD = 0.67;

  private final SearchContext context;
  private final Incumbent incumbent;
  private final RootTask rootTask;
  private final Means means;
  private @Nullable BranchAndBound tree;

  /** The root's value, pairs and news when the tree began. */
  private double firstValue;

  private int firstPairs;
  private int firstNews;

  private boolean awaitsPresolve;

  /** The cuts that the tree's LP holds. */
  private List<Integer> cuts = List.of();

  TreeTask(SearchContext context, RootTask rootTask, Workers workers) {
    this.context = context;
    this.rootTask = rootTask;
    incumbent = context.incumbent;
    Plan plan = context.plan;
    means =
        new Means(
            workers,
            plan.techniques(),
            Pseudocosts.of(context.problem),
            plan.proofFile(),
            context.replies == null ? null : context.replies::critic);
  }

  boolean isFinished() {
    return tree != null && tree.isFinished();
  }

  @Override
  public boolean isReady() {
    return rootTask.root() != null && !isFinished();
  }

  @Override
  public Gain run(long pivots, Budget budget) {
    RootLp root = Objects.requireNonNull(rootTask.root());
    if (tree == null || hasOutgrown(root)) {
      plant(root, start(root, budget), budget);
    } else if (awaitsPresolve) {
      TreeRoot start = start(root, budget);
      if (start.subproblem() != root.subproblem()) {
        plant(root, start, budget);
      }
    }
    BranchAndBound searched = Objects.requireNonNull(tree);
    double bound = incumbent.bound();
    double value = incumbent.value();
    long until = budget.pivots() + pivots;
    // A better point ends the turn, so that the search can descend from it at once.
    while (!searched.isFinished()
        && budget.pivots() < until
        && incumbent.value() == value
        && !incumbent.isSettled()
        && !context.isWithinGap()) {
      searched.round(Math.max(pivots / 2, until - budget.pivots()), budget);
      if (context.replies != null) {
        context.replies.closeRound();
      }
    }
    return Gain.ofBound(bound, incumbent.bound(), incumbent.value())
        .max(Gain.ofValue(value, incumbent.value(), bound));
  }

  /**
   * Sets up the root and the tree as they were saved, and returns whether they fit the problem.
   *
   * @param isOwn tells by its deferral whether an open node is to be searched here
   */
  boolean restore(SavedTree saved, LongPredicate isOwn, Budget budget) {
    if (!saved.scope().equals(incumbent.scope()) || !rootTask.restore(saved, budget)) {
      return false;
    }
    RootLp root = Objects.requireNonNull(rootTask.root());
    plant(
        root,
        context.uses(Technique.PRESOLVE) ? TreeRoot.presolved(root, budget) : TreeRoot.plain(root),
        budget);
    BranchAndBound planted = Objects.requireNonNull(tree);
    tree = null;
    try {
      planted.restore(saved, isOwn, budget);
      tree = planted;
    } finally {
      if (tree == null) {
        planted.discard();
      }
    }
    return true;
  }

  /**
   * Searches the restored tree for so many pivots, or until its proof is too large to hand over.
   */
  void searchAlone(long pivots, Budget budget) {
    BranchAndBound searched = Objects.requireNonNull(tree);
    long until = budget.pivots() + pivots;
    do {
      searched.round(Math.max(pivots / 8, until - budget.pivots()), budget);
    } while (!searched.isFinished()
        && budget.pivots() < until
        && !incumbent.isSettled()
        && !searched.isHalfFull());
  }

  /** Returns the tree as plain data, or null if there is none or its steps were given up. */
  @Nullable SavedTree save() {
    return tree == null ? null : tree.save(cuts);
  }

  private boolean hasOutgrown(RootLp root) {
    double cutoff = Optimum.cutoff(incumbent);
    boolean moved =
        root.news() > firstNews
            || Gain.ofBound(firstValue, root.value(), cutoff).share() > RESTART_GAIN
            || root.subproblem().sides().pairs() < (1 - RESTART_GAIN) * firstPairs;
    return moved
        && (root.value() >= cutoff
            || Gain.ofBound(root.value(), incumbent.bound(), incumbent.value()).share()
                < FAR_AHEAD);
  }

  /** The short plain tree does without presolve, which would take as long as it does. */
  private TreeRoot start(RootLp root, Budget budget) {
    root.dropSlackCuts(budget);
    boolean presolves = context.uses(Technique.PRESOLVE);
    awaitsPresolve = presolves && tree == null && context.uses(Technique.PLAIN_TREE_FIRST);
    return presolves && !awaitsPresolve ? TreeRoot.presolved(root, budget) : TreeRoot.plain(root);
  }

  private void plant(RootLp root, TreeRoot start, Budget budget) {
    keepBound();
    close();
    firstValue = root.value();
    firstNews = root.news();
    cuts = root.cuts();
    firstPairs = root.subproblem().sides().pairs();
    tree =
        new BranchAndBound(
            incumbent,
            start.subproblem(),
            start.relaxation(),
            root.objective(),
            root.prover().premises().copy().objectiveTree(budget),
            root.prover().steps(),
            means);
  }

  /** Claims what a finished tree has proven, after a short descent that only adds multipliers. */
  void conclude() {
    if (incumbent.isSettled()
        || tree == null
        || !tree.isFinished()
        || (incumbent.isCutOff() && !tree.proves())) {
      return;
    }
    double[] found = incumbent.point();
    double[] multipliers =
        found == null || context.replies != null ? null : DescentStage.seekMultipliers(context);
    if (incumbent.isSettled()) {
      return;
    }
    if (!tree.proves() && !(found != null && incumbent.adopt(found) && tree.proves())) {
      throw Halt.numerical();
    }
    tree.claim(incumbent.duals() == null ? multipliers : null);
  }

  /** Leaves the incumbent the proof of the tree's bound. The tree must be between two rounds. */
  void keepBound() {
    if (tree != null) {
      tree.keepBound();
    }
  }

  /** Removes what was written of a proof that was not claimed. */
  @Override
  public void close() {
    if (tree != null) {
      tree.discard();
    }
  }
}
