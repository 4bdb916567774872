package io.github.bouligand.internal.search.tree;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.lp.simplex.Snapshot;
import io.github.bouligand.internal.proof.ProofLog;
import io.github.bouligand.internal.search.presolve.Explainer;
import io.github.bouligand.internal.search.presolve.Propagator;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Sides;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Depth-first branching. A node imposes its decisions as bounds and relaxes the other pairs, so
 * there is no big-M, and each child is a warm re-solve. A relaxation that is unbounded is split on
 * a pair that its ray breaks. What propagation infers becomes a split with one empty half.
 *
 * <p>A relaxation holds every feasible point of its node. So the node can be closed if the
 * relaxation is empty, or if its least value is at least the cutoff. Otherwise it is split into two
 * halves that hold all of its feasible points, but not the relaxed solution.
 *
 * <p>A node is closed only by multipliers that the verifier accepts. One that rounding keeps from
 * closing is solved with ever more care, and then split further. In the end it is left with the
 * best bound on its path, and the search goes on.
 */
public final class DepthFirstSearch {
  /** How often the nodes on one path may be split for no better reason than rounding. */
  private static final int MOST_TROUBLES = 4;

  /** The inferences that the verifier may refuse before the search does without propagation. */
  private static final int MOST_REFUSALS = 8;

  /** An interval is split first where its secants lose this share of the way to the cutoff. */
  private static final double LOOSE = 0.5;

  private static final Care[] ATTEMPTS = Care.values();

  /** The nodes still to search, the deepest first. */
  final Deque<Node> open = new ArrayDeque<>();

  final NodeProofs proofs;

  /** Null unless a follower must reply optimally. */
  @Nullable Critic critic;

  private final Workspace space;
  private final Goal goal;
  private final Relaxation relaxation;
  private final Engine engine;
  private final NodePath path;
  private final Brancher brancher;
  private double cutoff;
  private long nodes;
  private long inferences;
  private int refusals;

  private @Nullable Decision chosen;
  private Critic.Opinion opinion = Critic.Opinion.NONE;
  private @Nullable Solution solution;

  /**
   * Prepares to search the pairs that the workspace's relaxation leaves relaxed.
   *
   * @param cutoff what a point must lie below to matter
   */
  public DepthFirstSearch(Workspace space, Goal goal, double cutoff) {
    this(space, goal, cutoff, Node.root(goal), space.cursor == null ? -1 : ProofLog.MOST_NUMBERS);
  }

  /** Keeps a proof of up to so many numbers, or none for -1. */
  DepthFirstSearch(Workspace space, Goal goal, double cutoff, Node start, long room) {
    this.space = space;
    this.goal = goal;
    this.cutoff = cutoff;
    relaxation = space.relaxation;
    engine = relaxation.engine();
    path = new NodePath(space);
    brancher = new Brancher(space);
    proofs = new NodeProofs(space, goal, start, room);
    open.push(start);
  }

  /** Searches until no node is open, nothing can matter any more, or this many nodes are done. */
  public void run(long nodeLimit) {
    while (!isOver() && nodes < nodeLimit) {
      engine.budget().check();
      Fate fate = visit();
      Node node = open.pop();
      nodes++;
      engine.budget().charge(space.nodePivots);
      if (fate == Fate.SPLIT) {
        branch(node, Objects.requireNonNull(chosen));
      } else if (fate == Fate.OBJECTED) {
        followObjection(node);
      } else {
        node.closed = true;
      }
    }
  }

  public boolean isOver() {
    return open.isEmpty() || !(cutoff > Double.NEGATIVE_INFINITY);
  }

  /** Examines the first open node, or the descendant that propagation puts in its place. */
  private Fate visit() {
    Node entered = open.getFirst();
    takeUp(entered);
    Propagator propagator = refusals < MOST_REFUSALS ? space.propagator : null;
    if (propagator != null && propagate(propagator)) {
      observe(entered, cutoff);
      return Fate.CLOSED;
    }
    Node node = open.getFirst();
    steer(entered);
    if (!path.enter(node)) {
      if (!proofs.closeEmpty(node, new double[0], engine.budget())) {
        proofs.giveUp(node, engine.budget());
      }
      return Fate.CLOSED;
    }
    for (Care care : ATTEMPTS) {
      Fate fate = attempt(node, entered, care);

      if (fate != Fate.UNDECIDED) {
        return fate;
      }
    }
    return splitAnyway(node);
  }

  /** Returns to the parent's solution for a node that has waited. */
  private void takeUp(Node node) {
    Node parent = node.parent;
    Relaxation solved = parent == null ? null : parent.solved;
    if (node.basis != null) {
      path.enter(node);
      engine.restore(node.basis);
      node.basis = null;
    } else if (parent != null && solved != null && !isFollowedBySibling(node)) {
      relaxation.copyFrom(solved);
      space.release(solved);
      parent.solved = null;
    }
  }

  private void steer(Node node) {
    try {
      if (engine.isQuadratic()
          && node.decision != null
          && node.parent != null
          && path.enter(node.parent)) {
        relaxation.steer(node.decision);
      }
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
    }
  }

  private boolean isFollowedBySibling(Node node) {
    Iterator<Node> waiting = open.iterator();
    waiting.next();
    return waiting.hasNext() && waiting.next().parent == node.parent;
  }

  /** Returns whether the first open node was closed. */
  private boolean propagate(Propagator propagator) {
    Node node = open.getFirst();
    int known = path.propagate(node, propagator);
    List<Propagator.Inference> found = propagator.inferences();
    if (node.decision != null && node.distance > 0) {
      space.pseudocosts.observeInferences(
          space.pseudocosts.key(space.subproblem, node.decision), found.size() - known);
    }
    inferences += found.size() - known + (propagator.hasConflict() ? 1 : 0);
    Explainer explainer = space.explainer;
    for (Propagator.Inference inference : found.subList(known, found.size())) {
      Node[] children =
          proofs.split(
              open.pop(), space.subproblem.adopt(space.subproblem.plain(), inference.decision()));
      node = children[0];

      open.push(node);
      open.push(children[1]);
      children[1].closed =
          explainer == null
              || proofs.closeEmpty(children[1], explainer.refutation(inference), engine.budget());
      open.pop();
      if (!children[1].closed) {
        refusals++;
        open.addLast(children[1]);
      }
    }
    if (!propagator.hasConflict()) {
      path.stopAt(node, propagator);
      return false;
    }
    boolean closed =
        explainer == null || proofs.closeEmpty(node, explainer.conflict(), engine.budget());
    refusals += closed ? 0 : 1;
    return closed;
  }

  /** Prefers a pair that is broken by less than the engine's tolerance. */
  private Fate splitAnyway(Node node) {
    chosen = null;
    double furthest = -1;
    for (int pair = 0; pair < relaxation.pairs(); pair++) {
      double distance =
          Math.min(relaxation.distance(Sides.first(pair)), relaxation.distance(Sides.second(pair)));
      if (relaxation.label(pair) == Relaxation.FREE && distance > furthest) {
        furthest = distance;
        chosen = Decision.ofSide(relaxation.nearer(pair));
      }
    }
    if (chosen != null && node.region != null && node.troubles++ < MOST_TROUBLES) {
      return Fate.SPLIT;
    }
    proofs.giveUp(node, engine.budget());
    return Fate.CLOSED;
  }

  private Fate attempt(Node node, Node entered, Care care) {
    boolean confirmed = care != Care.QUICK;
    try {
      Outcome outcome = solve(care);
      double objective = engine.objective();
      if (!confirmed && outcome != Outcome.UNBOUNDED) {
        observe(entered, outcome == Outcome.INFEASIBLE ? cutoff : objective + goal.offset());
      }
      return switch (outcome) {
        case INFEASIBLE -> Fate.closedIf(proofs.closeEmpty(node, engine.farkas(), engine.budget()));
        case UNBOUNDED -> splitRay(node, confirmed);
        case OPTIMAL -> judge(node, objective, confirmed);
        case CUTOFF, STEPPED -> Fate.closedIf(proofs.closeByBound(node, engine, cutoff));
      };
    } catch (Halt halt) {
      halt.rethrowUnlessNumerical();
      return Fate.UNDECIDED;
    }
  }

  private Outcome solve(Care care) {
    if (care == Care.RESTARTED) {
      engine.restart();
    }
    return switch (care) {
      case QUICK -> engine.solve(null, goal.sufficient(cutoff), false);
      case CONFIRMED -> engine.solve();
      case POLISHED, RESTARTED -> engine.polish();
    };
  }

  private void observe(Node node, double value) {
    double rise = Math.min(value, cutoff) - node.value;
    if (node.decision != null && node.distance > 0 && Double.isFinite(rise)) {
      space.pseudocosts.observeRise(
          space.pseudocosts.key(space.subproblem, node.decision),
          Math.max(0, rise) / node.distance);
    }
  }

  private Fate judge(Node node, double objective, boolean confirmed) {
    node.value = objective + goal.offset();
    boolean promising = objective >= goal.sufficient(cutoff);
    Fate heard = promising ? Fate.UNDECIDED : hearCritic(node, false);
    if (heard != Fate.UNDECIDED) {
      return heard;
    }
    List<Decision> broken = promising ? List.of() : relaxation.broken();
    if (goal.enumerates() && broken.isEmpty() && !promising) {
      return enumerate(node);
    }
    double error = relaxation.secants().error(engine);
    if (broken.isEmpty()
        && (promising || error == 0)
        && proofs.closeByBound(node, engine, cutoff)) {
      return Fate.CLOSED;
    }
    broken = promising ? relaxation.broken() : broken;
    if (broken.isEmpty()
        && (confirmed || (!promising && node.value + error < cutoff && error > 0))) {
      Fate fate = accept(node, node.value + error);
      if (fate == Fate.CLOSED) {
        return fate;
      }
    }
    boolean loose = broken.isEmpty() || error > LOOSE * (cutoff - node.value);
    chosen = loose && node.value < cutoff ? relaxation.secants().split(engine) : null;
    if (chosen == null && !broken.isEmpty()) {
      chosen =
          brancher.choose(
              critic == null ? broken : critic.preferred(broken),
              goal.hasObjective() ? goal.sufficient(cutoff) : Double.POSITIVE_INFINITY);
    }

    return chosen == null ? Fate.UNDECIDED : Fate.SPLIT;
  }

  /** Takes the critic's candidate, which may close the node, and then its objection. */
  private Fate hearCritic(Node node, boolean isUnbounded) {
    opinion = critic == null ? Critic.Opinion.NONE : critic.judge(relaxation, isUnbounded);
    double[] point = opinion.candidate() == null ? null : goal.accept(opinion.candidate());
    double next = point == null ? cutoff : goal.cutoffAfter(point, Double.NaN);
    if (point != null && next < cutoff) {
      solution = new Solution(point, next, nearerLabels(null), engine.snapshot(), null);
      cutoff = next;
      if (node.value >= cutoff && proofs.closeByBound(node, engine, cutoff)) {
        return Fate.CLOSED;
      }
    }
    return opinion.leaf() == null ? Fate.UNDECIDED : Fate.OBJECTED;
  }

  /** Splits along the halves of the objection, and closes the region at their end by its leaf. */
  private void followObjection(Node node) {
    if (Double.isFinite(node.value)) {
      proofs.raiseBound(node, engine, engine.budget());
    }
    Node rest = node;
    for (Decision half : opinion.halves()) {
      Node[] children = proofs.split(rest, half);
      open.push(children[1]);
      rest = children[0];
    }
    if (!proofs.close(rest, Objects.requireNonNull(opinion.leaf()), cutoff, engine.budget())) {
      proofs.giveUp(rest, engine.budget());
    }
    rest.closed = true;
  }

  /** Takes a solution that meets every split, if it is better, and tries to close its node then. */
  private Fate accept(Node node, double value) {
    double[] point = goal.accept(engine.point());
    double next = point == null ? cutoff : goal.cutoffAfter(point, value);
    if (point == null || !(next < cutoff)) {
      return Fate.UNDECIDED;
    }
    solution = new Solution(point, value, nearerLabels(null), engine.snapshot(), null);
    cutoff = next;
    return Fate.closedIf(
        next == Double.NEGATIVE_INFINITY || proofs.closeByBound(node, engine, cutoff));
  }

  /**
   * Hands a solution to the goal, and splits on an integer that is not fixed yet, or on a pair of
   * which one side alone holds. With none left, the solution is the optimum of every branch in the
   * node.
   */
  private Fate enumerate(Node node) {
    double[] point = goal.accept(engine.point());
    if (point == null) {
      return Fate.UNDECIDED;
    }
    cutoff = goal.cutoffAfter(point, node.value);
    chosen = null;
    for (int pair = 0; pair < relaxation.pairs() && chosen == null; pair++) {
      int side = relaxation.nearer(pair);
      if (relaxation.label(pair) == Relaxation.FREE && !relaxation.holds(Sides.opposite(side))) {
        chosen = Decision.ofSide(side);
      }
    }
    for (int j = 0; j < space.subproblem.columns() && chosen == null; j++) {
      double value = Math.rint(engine.value(j));
      boolean mayRise = value + 1 <= relaxation.greatest(j);
      if (relaxation.sides().isInteger(j) && (mayRise || value - 1 >= relaxation.least(j))) {
        chosen =
            mayRise
                ? Decision.ofInterval(j, value, value + 1, false)
                : Decision.ofInterval(j, value - 1, value, true);
      }
    }
    return chosen == null ? Fate.CLOSED : Fate.SPLIT;
  }

  private Fate splitRay(Node node, boolean confirmed) {
    double[] ray = engine.ray();
    node.value = Double.NEGATIVE_INFINITY;
    if (hearCritic(node, true) == Fate.OBJECTED) {
      return Fate.OBJECTED;
    }
    for (int pair = 0; pair < relaxation.pairs(); pair++) {
      if (relaxation.label(pair) == Relaxation.FREE
          && !relaxation.holdsAlong(Sides.first(pair), ray)
          && !relaxation.holdsAlong(Sides.second(pair), ray)) {
        chosen = Decision.ofSide(relaxation.nearer(pair));
        return Fate.SPLIT;
      }
    }
    List<Decision> fractional = relaxation.broken();
    if (!fractional.isEmpty()) {
      chosen = fractional.get(0);
      return Fate.SPLIT;
    }
    double[] point = confirmed ? goal.accept(engine.point()) : null;
    double[] accepted = point == null ? null : goal.acceptRay(point, ray, engine.budget());
    if (point == null || accepted == null) {
      return Fate.UNDECIDED;
    }
    cutoff = Double.NEGATIVE_INFINITY;
    solution = new Solution(point, cutoff, nearerLabels(ray), engine.snapshot(), accepted);
    return Fate.CLOSED;
  }

  private int[] nearerLabels(double @Nullable [] ray) {
    int[] nearer = new int[relaxation.pairs()];
    for (int pair = 0; pair < nearer.length; pair++) {
      int side = relaxation.nearer(pair);
      nearer[pair] = ray == null || relaxation.holdsAlong(side, ray) ? side : Sides.opposite(side);
    }
    return nearer;
  }

  /**
   * A node's bound is proven only if a child outlasts the search, unless there is no room to wait.
   */
  private void branch(Node node, Decision sooner) {
    Node[] children = proofs.split(node, sooner);
    for (int c = 1; c >= 0; c--) {
      boolean overlaps = !sooner.isSide() && sooner.above() <= sooner.below();
      children[c].distance =
          overlaps ? 0 : relaxation.distance(c == 0 ? sooner : sooner.opposite());

      open.push(children[c]);
    }
    node.solved = space.save();
    if (Double.isFinite(node.value) && (node.solved == null || !node.isBounded())) {
      proofs.raiseBound(node, engine, engine.budget());
    }
    for (Node child : children) {
      child.hasBoundAbove = node.isBounded();
    }
  }

  /** Ends this search, and gives each open node a proven bound and a basis to start from. */
  void suspend() {
    Snapshot last = null;
    for (Node node : open) {
      Node parent = node.parent;
      Relaxation solved = parent == null ? null : parent.solved;
      if (parent != null && solved != null) {
        last = solved.engine().snapshot();
        if (Double.isFinite(parent.value)) {
          proofs.raiseBound(parent, solved.engine(), Budget.unlimited());
        }
        space.release(solved);
        parent.solved = null;
      } else if (last == null) {
        last = engine.snapshot();
      }
      node.basis = node.basis == null ? last : node.basis;
    }
  }

  /** Ends this search, and leaves each open node with the best bound on its path. */
  public void abandon() {
    suspend();
    for (; !open.isEmpty(); open.pop().closed = true) {
      proofs.giveUp(open.getFirst(), Budget.unlimited());
    }
  }

  /** Returns the best complementary point found below the cutoff, or null. */
  public @Nullable Solution solution() {
    return solution;
  }

  /** Returns the proof, once; null if the tree is unfinished or was too large to keep. */
  public @Nullable List<ProofStep> proof() {
    return open.isEmpty() ? proofs.take(new ArrayList<>()) : null;
  }

  /** Returns the multipliers of the first leaf that was closed by its bound, or null. */
  public double @Nullable [] firstDuals() {
    return proofs.firstDuals();
  }

  public long nodes() {
    return nodes;
  }

  /** Returns how many decisions and conflicts propagation has found. */
  long inferences() {
    return inferences;
  }

  /** How a node is solved, each way after the one before it has left it open. */
  private enum Care {
    QUICK,
    CONFIRMED,
    POLISHED,
    RESTARTED
  }

  /** What an examination decides. */
  private enum Fate {
    CLOSED,
    SPLIT,
    OBJECTED,
    UNDECIDED;

    static Fate closedIf(boolean closed) {
      return closed ? CLOSED : UNDECIDED;
    }
  }
}
