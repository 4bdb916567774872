package io.github.bouligand.certificate;

import io.github.bouligand.internal.certify.Alternative;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.certify.Cursor;
import io.github.bouligand.internal.certify.DualityGap;
import io.github.bouligand.internal.certify.Penalty;
import io.github.bouligand.internal.certify.Premises;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Enters the steps of a proof in the verifier's ledger, one at a time. It keeps only the derived
 * rows and the regions that are still open.
 */
final class TreeCheck {
  private final Problem problem;
  private ProofTree ledger;
  private final Premises premises;
  private final Cursor cursor;
  private final Claim claim;
  private final double[] point;
  private final double target;
  private final Budget budget;
  private final Deque<Place> pending = new ArrayDeque<>();
  private final Map<Long, Place> deferred = new LinkedHashMap<>();
  private long deferrals;
  private long steps;
  private boolean begun;
  private boolean convexified;

  /** The tree of the limit or cut that is being derived, and the value that it must reach. */
  private @Nullable ProofTree lemma;

  private double least;

  /**
   * Prepares a walk.
   *
   * @param point the point of the claim; ignored for infeasibility
   * @param target the bound that every leaf must reach
   */
  TreeCheck(ProofTree ledger, Claim claim, double[] point, double target, Budget budget) {
    this.ledger = ledger;
    this.claim = claim;
    this.point = point;
    this.target = target;
    this.budget = budget;
    premises = ledger.premises();
    problem = premises.problem();
    cursor = premises.cursor();
  }

  /** Returns the ledger of the tree that was walked. */
  ProofTree ledger() {
    return ledger;
  }

  /** Returns the first thing wrong with the proof, or null. */
  @Nullable String flaw(Iterator<ProofStep> proof) {
    for (; proof.hasNext(); steps++) {
      budget.poll();
      String flaw = enter(proof.next());
      if (flaw != null) {
        return "step " + steps + flaw;
      }
    }
    if (pending.isEmpty()) {
      pending.addAll(begun ? deferred.values() : List.of(Place.root(ledger)));
    }
    return pending.isEmpty() ? null : "a leaf is missing " + name(pending.pop());
  }

  private @Nullable String enter(ProofStep step) {
    if (pending.isEmpty() && begun) {
      Place place =
          step instanceof ProofStep.Resumed resumed ? deferred.remove(resumed.index()) : null;
      if (place == null) {
        return step instanceof ProofStep.Resumed
            ? " resumes a region that is not open"
            : " is surplus to a complete tree";
      }
      pending.push(place);
      return null;
    }
    if (pending.isEmpty() && claim != Claim.STATIONARY && derives(step)) {
      return derive(step);
    }
    begun |= pending.isEmpty();
    String flaw = enterNode(step, pending.isEmpty() ? Place.root(ledger) : pending.pop());
    ProofTree finished = pending.isEmpty() ? lemma : null;
    if (flaw != null || finished == null) {
      return flaw;
    }
    lemma = null;
    return premises.admit(finished, least)
        ? null
        : " ends a tree that does not prove its limit or cut";
  }

  private static boolean derives(ProofStep step) {
    return step instanceof ProofStep.Limit
        || step instanceof ProofStep.Cut
        || step instanceof ProofStep.Rounding
        || step instanceof ProofStep.Cycle
        || step instanceof ProofStep.ReplyCut
        || step instanceof ProofStep.Cutoff
        || step instanceof ProofStep.Envelope
        || step instanceof ProofStep.Tangent
        || step instanceof ProofStep.Convexify
        || step instanceof ProofStep.Gap;
  }

  private @Nullable String derive(ProofStep step) {
    int n = problem.variables().size();
    if (step instanceof ProofStep.Limit limit) {
      if (limit.position() < 0 || limit.position() >= n + problem.rows().size()) {
        return " limits position " + limit.position() + ", which does not exist";
      }
      begin(
          premises.limitTree(limit.position(), limit.upper()),
          limit.upper() ? -limit.value() : limit.value());
    } else if (step instanceof ProofStep.Cut cut) {
      String flaw = Verifier.sizeFlaw(": the cut", cut.coefficients(), n);
      if (flaw != null) {
        return flaw;
      }
      begin(premises.cutTree(cut.coefficients()), cut.least());
    } else if (step instanceof ProofStep.Rounding rounding) {
      return roundingFlaw(rounding);
    } else if (step instanceof ProofStep.ReplyCut cut) {
      return premises.deriveReplyCut(alternative(cut.reply()))
          ? null
          : " names a reply that need not be feasible for the follower";
    } else if (step instanceof ProofStep.Cycle cycle) {
      return premises.deriveCycle(cycle.variables(), cycle.odd())
          ? null
          : " is no cycle of products with an odd set of edges";
    } else if (step instanceof ProofStep.Envelope envelope) {
      ProofStep.Products sum = envelope.products();
      if (envelope.anchor().size() != n
          || !premises.deriveEnvelope(
              sum.pairs(), sum.rows(), sum.factors(), entries(envelope.anchor()), -1, budget)) {
        return " has products that need not vanish, or that lack limits or have too many terms";
      }
    } else if (step instanceof ProofStep.Convexify convexify) {
      ProofStep.Products sum = convexify.products();
      if (!premises.convexify(
          sum.pairs(), sum.rows(), sum.factors(), convexify.diagonal(), budget)) {
        return " does not make the objective convex";
      }
      convexified = true;
      ledger = premises.objectiveTree(budget);
    } else if (step instanceof ProofStep.Tangent tangent) {
      ProofStep.Products sum = tangent.products();
      if (tangent.anchor().size() != n
          || !premises.deriveTangent(
              sum.pairs(), sum.rows(), sum.factors(), entries(tangent.anchor()), -1, budget)) {
        return " has products that need not vanish, that lack limits, or whose squares are not convex";
      }
    } else if (step instanceof ProofStep.Gap gap) {
      if (!premises.nameGap(expand(gap, premises, budget))) {
        return " has products that need not vanish, or whose squares are not convex";
      }
    } else if (!premises.assumeCutoff(((ProofStep.Cutoff) step).value())) {
      return " is a cutoff, which needs a finite value and a linear objective";
    }
    return null;
  }

  private @Nullable String roundingFlaw(ProofStep.Rounding step) {
    SparseVector coefficients = step.cut().coefficients();
    if (coefficients.size() != problem.variables().size()
        || !Regions.covers(problem, step.whole(), step.below())) {
      return " rounds a function that need not be whole";
    }
    ProofTree tree = premises.cutTree(coefficients);
    tree.root().offerRounding(step.whole(), step.below(), step.first(), step.second(), cursor);
    return premises.admit(tree, step.cut().least())
        ? null
        : " does not prove its cut on both halves";
  }

  /** Returns a gap as the ledger knows it, or null if the ledger refuses it. */
  static @Nullable DualityGap expand(ProofStep.Gap gap, Premises premises, Budget budget) {
    DualityGap.Builder builder = premises.newGap(budget);
    gap.sums().forEach(sum -> builder.add(sum.pairs(), sum.rows(), sum.factors()));
    return builder.build();
  }

  /** Returns a vector's entries by index, at a cost that does not grow with its size. */
  private static IntToDoubleFunction entries(SparseVector vector) {
    int[] indices = vector.indices();
    double[] values = vector.values();
    return j -> {
      int e = Arrays.binarySearch(indices, j);
      return e < 0 ? 0 : values[e];
    };
  }

  private void begin(ProofTree tree, double value) {
    lemma = tree;
    least = value;
    pending.push(Place.root(tree));
  }

  private @Nullable String enterNode(ProofStep step, Place place) {
    ProofTree.Region[] halves;
    if (step instanceof ProofStep.Split split) {
      if (split.pair() < 0 || split.pair() >= problem.pairs().size()) {
        return " splits on pair " + split.pair() + ", which does not exist";
      }
      halves = place.region.split(split.pair());
    } else if (step instanceof ProofStep.Divide divide && claim != Claim.STATIONARY) {
      if (!premises.checker().covers(divide.variable(), divide.below(), divide.above())) {
        return " divides variable " + divide.variable() + " into halves that leave values out";
      }
      halves = place.region.divide(divide.variable(), divide.below(), divide.above());
    } else if (step instanceof ProofStep.Deferred && lemma == null) {
      deferred.put(deferrals++, place);
      return null;
    } else {
      String flaw = leafFlaw(step, place.region);
      return flaw == null ? null : ", the leaf " + name(place) + ": " + flaw;
    }
    pending.push(new Place(halves[1], step, true));
    pending.push(new Place(halves[0], step, false));
    return null;
  }

  private String name(Place place) {
    if (place.split instanceof ProofStep.Split split) {
      String name = problem.pairs().get(split.pair()).name();
      return "on the " + (place.second ? "second" : "first") + " side of pair " + name;
    }
    if (place.split instanceof ProofStep.Divide divide) {
      int row = divide.variable() - problem.variables().size();
      String name =
          (row < 0 ? problem.variables().get(divide.variable()) : problem.rows().get(row)).name();
      return "where " + name + (place.second ? " >= " + divide.above() : " <= " + divide.below());
    }
    return "at the root";
  }

  private @Nullable String leafFlaw(ProofStep leaf, ProofTree.Region region) {
    if (leaf instanceof ProofStep.Empty empty) {
      String flaw = sizeFlaw(empty.multipliers());
      return flaw != null || region.offerEmpty(empty.multipliers(), cursor, budget)
          ? flaw
          : "the multipliers do not show that it is empty";
    }
    if (leaf instanceof ProofStep.Reply reply) {
      return region.offerAlternative(alternative(reply), cursor)
          ? null
          : "the reply need not be feasible for the follower, or not cheaper";
    }
    if (leaf instanceof ProofStep.Duality duality && claim == Claim.OPTIMAL && lemma == null) {
      return dualityFlaw(duality, region);
    }
    if (!(leaf instanceof ProofStep.Bound bound)) {
      return "a step of this kind cannot stand here";
    }
    SparseVector anchor = claim == Claim.OPTIMAL ? bound.anchor() : null;
    String flaw = sizeFlaw(bound.multipliers());
    if (flaw == null && anchor != null) {
      flaw = Verifier.sizeFlaw("the anchor", anchor, point.length);
    }
    if (flaw != null || (claim == Claim.INFEASIBLE && lemma == null)) {
      return flaw != null ? flaw : "a bound on the objective does not show that it is empty";
    }
    boolean curved = lemma == null && (convexified || problem.objective().isQuadratic());
    double[] contact = curved && anchor != null ? anchor.toArray() : point;
    double proven = region.offerBound(bound.multipliers(), contact, target, cursor, budget);
    if (lemma != null || proven >= target) {
      return null;
    }
    if (claim == Claim.OPTIMAL && premises.underestimator(budget) == null) {
      return Checker.NOT_CONVEX;
    }
    return claim == Claim.OPTIMAL
        ? "the multipliers miss the allowed gap by " + (target - proven)
        : "the multipliers leave a descent along some variable";
  }

  private @Nullable Alternative alternative(ProofStep.Reply reply) {
    return Alternative.of(
        premises.checker(), reply.variables(), reply.values(), reply.sources(), reply.slopes());
  }

  private @Nullable String dualityFlaw(ProofStep.Duality leaf, ProofTree.Region region) {
    SparseVector anchor = leaf.anchor();
    String flaw = sizeFlaw(leaf.multipliers());
    if (flaw == null && anchor != null) {
      flaw = Verifier.sizeFlaw("the anchor", anchor, point.length);
    }
    if (flaw != null) {
      return flaw;
    }
    Penalty penalty = new Penalty(leaf.weight(), leaf.parameters(), leaf.reply());
    double[] contact = anchor == null ? point : anchor.toArray();
    double proven =
        region.offerDuality(penalty, leaf.multipliers(), contact, target, cursor, budget);
    return proven >= target
        ? null
        : "strong duality misses the allowed gap by " + (target - proven);
  }

  private @Nullable String sizeFlaw(SparseVector multipliers) {
    return Verifier.sizeFlaw("the vector of multipliers", multipliers, premises.rows());
  }

  /** A region, and the half of the split that last narrowed it. */
  private record Place(ProofTree.Region region, @Nullable ProofStep split, boolean second) {
    static Place root(ProofTree tree) {
      return new Place(tree.root(), null, false);
    }
  }
}
