package io.github.bouligand.internal.search.presolve;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Cursor;
import io.github.bouligand.internal.certify.Premises;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.proof.LogWalk;
import io.github.bouligand.internal.proof.ProofLog;
import io.github.bouligand.internal.proof.ReplySteps;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Derives limits and cuts. It puts each tree before the verifier, takes the value that the verifier
 * finds proven, and keeps the steps for the certificate.
 */
public final class Prover {
  private final Premises premises;
  private final Cursor cursor;
  private final List<ProofStep> steps = new ArrayList<>();
  private long work;
  private long numbers;

  public Prover(Premises premises) {
    this.premises = premises;
    cursor = premises.cursor();
  }

  public Premises premises() {
    return premises;
  }

  public Cursor cursor() {
    return cursor;
  }

  /** Returns the steps of all that was derived. */
  public List<ProofStep> steps() {
    return steps;
  }

  /** Returns the multipliers that were checked so far. */
  public long work() {
    return work;
  }

  /** Returns the memory of the steps, in numbers. */
  public long numbers() {
    return numbers;
  }

  /** Returns the tree of a split, from those of a decision and of its opposite. */
  public static List<ProofStep> cases(
      Subproblem subproblem, Decision decision, List<ProofStep> taken, List<ProofStep> other) {
    List<ProofStep> tree = new ArrayList<>();
    tree.add(subproblem.split(decision));
    tree.addAll(decision.second() ? other : taken);
    tree.addAll(decision.second() ? taken : other);
    return tree;
  }

  /**
   * Returns the value among the premises of a limit that a subproblem numbers as a {@link Domain}
   * does.
   */
  public double value(Subproblem subproblem, int limit) {
    int k = subproblem.origin(Domain.position(limit));
    return Domain.sign(limit) > 0 ? premises.lower(k) : -premises.upper(k);
  }

  /** Tightens a limit as far as a tree proves, and returns whether it moved. */
  public boolean limit(Subproblem subproblem, int limit, List<ProofStep> tree) {
    return limit(subproblem.origin(Domain.position(limit)), Domain.sign(limit) < 0, tree);
  }

  private boolean limit(int k, boolean upper, List<ProofStep> tree) {
    ProofTree ledger = premises.limitTree(k, upper);
    double least = Math.min(enter(ledger, tree), upper ? -premises.lower(k) : premises.upper(k));
    return least > (upper ? -premises.upper(k) : premises.lower(k))
        && admit(ledger, least, new ProofStep.Limit(k, upper, upper ? -least : least), tree);
  }

  /** Adds a cut if a tree proves its function to be above a value; it is then the last row. */
  public boolean cut(SparseVector coefficients, List<ProofStep> tree, double above) {
    ProofTree ledger = premises.cutTree(coefficients);
    return enter(ledger, tree) > above && cut(coefficients, ledger, tree);
  }

  /** Adds a cut whose tree the verifier has seen already. */
  public boolean cut(SparseVector coefficients, ProofTree ledger, List<ProofStep> tree) {
    return admit(ledger, ledger.least(), new ProofStep.Cut(coefficients, ledger.least()), tree);
  }

  /** As {@link #cut(SparseVector, List, double)}, for a cut by a split on a whole function. */
  public boolean rounding(
      SparseVector coefficients,
      SparseVector whole,
      double below,
      SparseVector first,
      SparseVector second,
      double above) {
    ProofTree ledger = premises.cutTree(coefficients);
    ledger.root().offerRounding(whole, below, first, second, cursor);
    double least = ledger.least();
    return least > above
        && admit(
            ledger,
            least,
            new ProofStep.Rounding(
                new ProofStep.Cut(coefficients, least), whole, below, first, second),
            List.of());
  }

  /** Adds the cut that only points below a value matter, if the objective is linear. */
  public boolean assumeCutoff(double value) {
    return premises.assumeCutoff(value) && steps.add(new ProofStep.Cutoff(value));
  }

  /** Adds the cut of some products if it cuts off a point by a share of its terms. */
  public boolean envelope(ProofStep.Products sum, double[] point, double violation, Budget budget) {
    if (!premises.deriveEnvelope(
        sum.pairs(), sum.rows(), sum.factors(), point, violation, budget)) {
      return false;
    }
    numbers += point.length + 3L * sum.factors().size();
    return steps.add(new ProofStep.Envelope(sum, SparseVector.of(point)));
  }

  /** As {@link #envelope}, with the tangent plane of the sum's convex part at the point. */
  public boolean tangent(ProofStep.Products sum, double[] point, double violation, Budget budget) {
    if (!premises.deriveTangent(
        sum.pairs(), sum.rows(), sum.factors(), j -> point[j], violation, budget)) {
      return false;
    }
    numbers += point.length + 3L * sum.factors().size();
    return steps.add(new ProofStep.Tangent(sum, SparseVector.of(point)));
  }

  /** Adds the cut of a cycle among the variables that stand for products. */
  public boolean cycle(ProofStep.Cycle cycle) {
    numbers += 4L * cycle.variables().size();
    return premises.deriveCycle(cycle.variables(), cycle.odd()) && steps.add(cycle);
  }

  /** Adds the cut of a follower's alternative, if that is always feasible. */
  public boolean replyCut(ProofStep.ReplyCut cut) {
    numbers += ProofLog.size(cut.reply());
    return premises.deriveReplyCut(ReplySteps.alternative(premises.checker(), cut.reply()))
        && steps.add(cut);
  }

  /** Replaces the objective, if these products and this diagonal make it convex. */
  public boolean convexify(ProofStep.Products sum, SparseVector diagonal, Budget budget) {
    return premises.convexify(sum.pairs(), sum.rows(), sum.factors(), diagonal, budget)
        && steps.add(new ProofStep.Convexify(sum, diagonal));
  }

  /**
   * Derives the limits and cuts of an earlier search again, each as far as its steps now prove it.
   * A cut that fails leaves the row {@code 0 >= 0} in its place, so that the later ones keep their
   * numbers.
   *
   * @param leastCutoff the least cutoff that may still be assumed
   */
  public void replay(List<ProofStep> lemmas, double leastCutoff, Budget budget) {
    for (int at = 0; at < lemmas.size(); ) {
      budget.poll();
      ProofStep head = lemmas.get(at++);
      int begin = at;
      for (int open = head instanceof ProofStep.Limit || head instanceof ProofStep.Cut ? 1 : 0;
          open > 0;
          at++) {
        open += LogWalk.isSplit(lemmas.get(at)) ? 1 : -1;
      }
      List<ProofStep> tree = lemmas.subList(begin, at);
      if (head instanceof ProofStep.Limit limit) {
        limit(limit.position(), limit.upper(), tree);
      } else if (head instanceof ProofStep.Convexify rewriting) {
        convexify(rewriting.products(), rewriting.diagonal(), budget);
      } else if (!replayRow(head, tree, leastCutoff, budget)) {
        SparseVector none = SparseVector.of(new double[premises.rows()]);
        cut(
            SparseVector.of(new double[premises.problem().variables().size()]),
            List.of(new ProofStep.Bound(none, null)),
            -1);
      }
    }
  }

  private boolean replayRow(
      ProofStep head, List<ProofStep> tree, double leastCutoff, Budget budget) {
    if (head instanceof ProofStep.Cut cut) {
      return cut(cut.coefficients(), tree, Double.NEGATIVE_INFINITY);
    } else if (head instanceof ProofStep.Rounding step) {
      return rounding(
          step.cut().coefficients(),
          step.whole(),
          step.below(),
          step.first(),
          step.second(),
          Double.NEGATIVE_INFINITY);
    } else if (head instanceof ProofStep.Envelope step) {
      return envelope(step.products(), step.anchor().toArray(), -1, budget);
    } else if (head instanceof ProofStep.Tangent step) {
      return tangent(step.products(), step.anchor().toArray(), -1, budget);
    } else if (head instanceof ProofStep.Cycle step) {
      return cycle(step);
    } else if (head instanceof ProofStep.ReplyCut step) {
      return replyCut(step);
    }
    return head instanceof ProofStep.Cutoff cutoff
        && cutoff.value() >= leastCutoff
        && assumeCutoff(cutoff.value());
  }

  private boolean admit(ProofTree ledger, double least, ProofStep head, List<ProofStep> tree) {
    if (!premises.admit(ledger, least)) {
      return false;
    }
    steps.add(head);
    steps.addAll(tree);
    numbers += ProofLog.size(head);
    for (ProofStep step : tree) {
      numbers += ProofLog.size(step);
    }
    return true;
  }

  private double enter(ProofTree ledger, List<ProofStep> tree) {
    Deque<ProofTree.Region> pending = new ArrayDeque<>();
    pending.push(ledger.root());
    Budget unlimited = Budget.unlimited();
    for (ProofStep step : tree) {
      ProofTree.Region region = pending.pop();
      work += ProofLog.size(step);
      if (step instanceof ProofStep.Bound bound) {
        region.offerBound(bound.multipliers(), new double[0], 0, cursor, unlimited);
      } else if (!(step instanceof ProofStep.Empty empty)) {
        ProofTree.Region[] halves = Subproblem.halves(region, step);
        pending.push(halves[1]);
        pending.push(halves[0]);
      } else if (!region.offerEmpty(empty.multipliers(), cursor, unlimited)) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return ledger.least();
  }
}
