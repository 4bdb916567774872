package io.github.bouligand.internal.search.tree;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Cursor;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.proof.ProofLog;
import io.github.bouligand.internal.proof.ReplySteps;
import io.github.bouligand.internal.search.presolve.Subproblem;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts a search's splits and leaves before the verifier, and keeps them as steps of the proof.
 *
 * <p>A leaf is a vector y of row multipliers. With r = c - A'y, every x in the node's region has
 *
 * <pre>
 *   c'x = r'x + y'Ax &gt;= sum_j min(r_j x_j) + sum_i min(y_i (Ax)_i),
 * </pre>
 *
 * <p>where each minimum is over the region's limits. That holds for any y, so the engine need not
 * be trusted. For c = 0, a positive right side shows that the region is empty. Narrower limits only
 * raise the right side, so the leaf of a node also serves every node below it.
 */
final class NodeProofs {

  private final Goal goal;
  private final Subproblem subproblem;
  private final @Nullable Cursor cursor;
  private final Node start;

  /** The numbers that the proof may still take; negative if it is not kept. */
  private long room;

  private double @Nullable [] firstDuals;

  /** The bound that every leaf among the steps reaches. */
  private double weakestLeaf = Double.POSITIVE_INFINITY;

  NodeProofs(Workspace space, Goal goal, Node start, long room) {
    this.goal = goal;
    this.start = start;
    this.room = room;
    subproblem = space.subproblem;
    cursor = space.cursor;
  }

  /** Returns the children of a node, first that of the decision. */
  Node[] split(Node node, Decision decision) {
    ProofStep step = subproblem.split(decision);
    ProofTree.Region[] halves = node.region == null ? null : Subproblem.halves(node.region, step);
    int taken = decision.second() ? 1 : 0;
    Node[] children = {
      new Node(node, node.path.then(decision), halves == null ? null : halves[taken]),
      new Node(node, node.path.then(decision.opposite()), halves == null ? null : halves[1 - taken])
    };
    if (room >= 0) {
      node.step = step;
      node.first = children[taken];
      node.second = children[1 - taken];
    }
    return children;
  }

  boolean closeEmpty(Node node, double[] farkas, Budget budget) {
    return cursor == null
        || closeEmpty(
            node, subproblem.refuting(farkas, Objects.requireNonNull(node.region), cursor), budget);
  }

  boolean closeEmpty(Node node, SparseVector farkas, Budget budget) {
    return close(node, new ProofStep.Empty(farkas), 0, budget);
  }

  /** Closes a node by an engine's multipliers, if they reach the cutoff. */
  boolean closeByBound(Node node, Engine engine, double cutoff) {
    if (cursor == null || !goal.hasObjective()) {
      return goal.hasObjective() && engine.objective() + goal.offset() >= cutoff;
    }
    double[] duals = engine.duals();
    boolean closed = close(node, leaf(node, engine, duals), cutoff, engine.budget());
    firstDuals = closed && firstDuals == null ? duals : firstDuals;
    return closed;
  }

  /** Closes a node by a leaf, if that shows it empty or reaches the cutoff. */
  boolean close(Node node, ProofStep leaf, double cutoff, Budget budget) {
    boolean closed;
    if (leaf instanceof ProofStep.Bound bound) {
      double proven = offer(node, bound, cutoff, budget);
      closed = proven >= cutoff && cutoff < Double.POSITIVE_INFINITY;
      weakestLeaf = closed ? Math.min(weakestLeaf, proven) : weakestLeaf;
    } else if (leaf instanceof ProofStep.Reply reply) {
      Cursor at = Objects.requireNonNull(cursor);
      closed =
          Objects.requireNonNull(node.region)
              .offerAlternative(ReplySteps.alternative(at.premises().checker(), reply), at);
    } else {
      SparseVector farkas = ((ProofStep.Empty) leaf).multipliers();
      closed =
          Objects.requireNonNull(node.region)
              .offerEmpty(farkas, Objects.requireNonNull(cursor), budget);
    }
    if (closed) {
      node.leaf = leaf;
      record(node, leaf);
    }
    return closed;
  }

  /** Proves the bound of a node that stays open. Only a first bound is worth a repair. */
  void raiseBound(Node node, Engine engine, Budget budget) {
    if (cursor != null && goal.reportsBounds() && node.bound == Double.NEGATIVE_INFINITY) {
      double value = engine.objective() + goal.offset();
      boolean first = !node.isBounded();
      offer(
          node,
          leaf(node, engine, engine.duals()),
          first ? ProofTree.nearly(value) : Double.POSITIVE_INFINITY,
          budget);
    }
  }

  private ProofStep.Bound leaf(Node node, Engine engine, double[] duals) {
    double[] anchor = goal.anchor(engine);
    return new ProofStep.Bound(
        subproblem.bounding(
            engine, duals, Objects.requireNonNull(node.region), Objects.requireNonNull(cursor)),
        anchor == null ? null : SparseVector.of(anchor));
  }

  private double offer(Node node, ProofStep.Bound leaf, double target, Budget budget) {
    SparseVector anchor = leaf.anchor();
    double bound =
        Objects.requireNonNull(node.region)
            .offerBound(
                leaf.multipliers(),
                anchor == null ? new double[0] : anchor.toArray(),
                target,
                Objects.requireNonNull(cursor),
                budget);
    if (bound > node.bound) {
      node.bound = bound;
      node.leaf = room >= 0 ? leaf : null;
    }
    return bound;
  }

  /** Leaves a node with the best bound on the path to it, which may still be enough in the end. */
  void giveUp(Node node, Budget budget) {
    Node best = node.bestBounded();
    if (best.leaf instanceof ProofStep.Bound leaf) {
      weakestLeaf = Math.min(weakestLeaf, offer(node, leaf, best.bound, budget));
      record(node, leaf);
    }
  }

  private void record(Node node, ProofStep leaf) {
    if (room >= 0) {
      node.step = leaf;
      room -= node == start ? 0 : ProofLog.size(leaf);
      if (room < 0) {
        start.takeProof(new ArrayList<>());
      }
    }
  }

  /** Returns the proof as {@link Node#takeProof} does, or null if it was not kept. */
  @Nullable List<ProofStep> take(List<Node> deferred) {
    return room < 0 ? null : start.takeProof(deferred);
  }

  double weakestLeaf() {
    return weakestLeaf;
  }

  double @Nullable [] firstDuals() {
    return firstDuals;
  }
}
