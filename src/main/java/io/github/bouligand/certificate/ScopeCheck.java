package io.github.bouligand.certificate;

import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.certify.DualityGap;
import io.github.bouligand.internal.certify.Lifting;
import io.github.bouligand.internal.certify.Partition;
import io.github.bouligand.internal.certify.Piece;
import io.github.bouligand.internal.certify.Pins;
import io.github.bouligand.internal.certify.ProductVariables;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.certify.ProvenBound;
import io.github.bouligand.internal.certify.Restriction;
import io.github.bouligand.internal.certify.TwinRows;
import io.github.bouligand.internal.certify.VertexScope;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.model.Problem;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Checks the steps of a bound, of optimality or of infeasibility. A step that opens a
 * <em>scope</em> hands the steps after it to a problem that is derived from the present one, and
 * any other list of steps is a tree with its lemmas.
 */
final class ScopeCheck {
  /** No solve nests scopes this deeply, and a forged proof must not exhaust the stack. */
  private static final int DEEPEST = 16;

  private final Claim claim;
  private final Budget budget;
  private @Nullable String flaw;

  /** Prepares for a claim of optimality, which also serves a bound, or of infeasibility. */
  ScopeCheck(Claim claim, Budget budget) {
    this.claim = claim;
    this.budget = budget;
  }

  /** Returns the first thing that was wrong with the steps, or null. */
  @Nullable String flaw() {
    return flaw;
  }

  /**
   * Returns what some steps prove.
   *
   * @param point the anchor of a leaf that names none
   * @param target the bound that every leaf must reach
   */
  ProvenBound check(Checker checker, double[] point, Iterator<ProofStep> steps, double target) {
    return check(checker, point, new Steps(steps, Long.MAX_VALUE), target, 0);
  }

  private ProvenBound check(
      Checker checker, double[] point, Steps steps, double target, int depth) {
    Problem problem = checker.problem();
    if (depth > DEEPEST) {
      return refuse(problem, "the scopes are nested too deeply");
    }
    if (checker.follower() != null) {
      // A scope may drop limits, and with them the follower's reasons to refuse a reply.
      return checkTree(checker, point, steps, target);
    }
    if (steps.peek() instanceof ProofStep.Lift lift) {
      steps.next();
      Lifting lifting = Lifting.of(problem, lift.positions(), lift.levels());
      return lifting == null
          ? refuse(problem, "a lift does not fit the problem")
          : lifting.carryBack(
              check(
                  new Checker(lifting.problem()), lifting.extend(point), steps, target, depth + 1));
    }
    if (steps.peek() instanceof ProofStep.Define define) {
      steps.next();
      ProductVariables products =
          ProductVariables.of(
              problem, define.left(), define.right(), define.sides(), define.anchor());
      return products == null
          ? refuse(problem, "a product is named twice, or has a factor without bounds")
          : products.carryBack(
              checkTree(products.checker(), products.extend(point), steps, target));
    }
    if (steps.peek() instanceof ProofStep.Fix fix) {
      Pins pins = Pins.of(problem, fix.forcingRows());
      return pins == null
          ? refuse(problem, "a row does not fix its variables")
          : checkWithin(pins.restriction(), point, steps, target, depth);
    }
    if (steps.peek() instanceof ProofStep.Binaries binaries) {
      Restriction whole =
          Restriction.ofBinaries(problem, binaries.variables(), binaries.ownPairs());
      return whole == null
          ? refuse(problem, "a pair does not make its variable binary")
          : checkWithin(whole, point, steps, target, depth);
    }
    if (steps.peek() instanceof ProofStep.Twins twins) {
      Restriction merged = new TwinRows(problem).merge(twins.equations(), twins.twins());
      return merged == null
          ? refuse(problem, "two rows do not make an equation")
          : checkWithin(merged, point, steps, target, depth);
    }
    if (steps.peek() instanceof ProofStep.Cases cases) {
      steps.next();
      Restriction.Halves halves =
          Restriction.Halves.of(problem, cases.variable(), cases.below(), cases.above());
      if (halves == null) {
        return refuse(problem, "two cases do not divide the values of their variable");
      }
      ProvenBound first =
          check(
              new Checker(halves.half(false)),
              point,
              new Steps(steps, cases.steps()),
              target,
              depth + 1);
      return flaw != null
          ? ProvenBound.none(problem)
          : halves.join(
              first, check(new Checker(halves.half(true)), point, steps, target, depth + 1));
    }
    if (steps.peek() instanceof ProofStep.Block) {
      return checkBlocks(problem, point, steps, depth);
    }
    if (steps.peek() instanceof ProofStep.Vertices vertices && claim == Claim.OPTIMAL) {
      steps.next();
      DualityGap gap = TreeCheck.expand(vertices.gap(), checker.premises(), budget);
      VertexScope scope =
          gap == null
              ? null
              : VertexScope.of(
                  problem, gap, vertices.weight(), vertices.variables(), vertices.ownRows());
      if (scope == null) {
        return refuse(problem, "the least value need not be at a whole vertex");
      }
      TreeCheck walk = new TreeCheck(scope.tree(budget), claim, point, target, budget);
      String found = walk.flaw(steps);
      return found == null ? scope.carryBack(walk.ledger()) : refuse(problem, found);
    }
    return checkTree(checker, point, steps, target);
  }

  private ProvenBound checkTree(Checker checker, double[] point, Steps steps, double target) {
    ProofTree tree =
        claim == Claim.INFEASIBLE ? checker.infeasibilityTree() : checker.optimalityTree(budget);
    TreeCheck walk = new TreeCheck(tree, claim, point, target, budget);
    String found = walk.flaw(steps);
    return found == null ? ProvenBound.of(walk.ledger()) : refuse(checker.problem(), found);
  }

  /**
   * Checks the steps after the next one, which opens the scope of a problem with the same points.
   */
  private ProvenBound checkWithin(
      Restriction restriction, double[] point, Steps steps, double target, int depth) {
    steps.next();
    return restriction.carryBack(
        check(new Checker(restriction.problem()), point, steps, target, depth + 1));
  }

  private ProvenBound checkBlocks(Problem problem, double[] point, Steps steps, int depth) {
    Partition partition = new Partition(problem);
    List<ProvenBound> bounds = new ArrayList<>();
    while (flaw == null && steps.hasNext()) {
      String name = "block " + bounds.size();
      if (!(steps.next() instanceof ProofStep.Block block)) {
        return refuse(problem, name + " does not begin where the one before it ends");
      }
      Piece piece = partition.cut(block.positions().stream().mapToInt(k -> k).toArray());
      if (piece == null || !Double.isFinite(block.bound())) {
        return refuse(problem, name + " is not independent of the rest, or has no finite bound");
      }
      Steps own = new Steps(steps, block.steps());
      bounds.add(
          check(new Checker(piece.problem()), piece.gather(point), own, block.bound(), depth + 1));
      flaw = flaw == null ? null : name + ": " + flaw;
    }
    return partition.sum(bounds);
  }

  private ProvenBound refuse(Problem problem, String reason) {
    flaw = reason;
    return ProvenBound.none(problem);
  }

  /** No more than so many of some steps, of which the next can be looked at. */
  static final class Steps implements Iterator<ProofStep> {
    private final Iterator<ProofStep> source;
    private long left;
    private @Nullable ProofStep next;

    Steps(Iterator<ProofStep> source, long count) {
      this.source = source;
      left = count;
    }

    @Nullable ProofStep peek() {
      if (next == null && left > 0 && source.hasNext()) {
        left--;
        next = source.next();
      }
      return next;
    }

    @Override
    public boolean hasNext() {
      return peek() != null;
    }

    @Override
    public ProofStep next() {
      ProofStep step = peek();
      if (step == null) {
        throw new NoSuchElementException();
      }
      next = null;
      return step;
    }
  }
}
