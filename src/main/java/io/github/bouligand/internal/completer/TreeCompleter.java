package io.github.bouligand.internal.completer;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.ObjectiveGrid;
import io.github.bouligand.internal.certify.OddCycle;
import io.github.bouligand.internal.certify.ProductVariables;
import io.github.bouligand.internal.check.Fraction;
import io.github.bouligand.internal.check.LinearForm;
import io.github.bouligand.internal.check.Quadratic;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the tree of a bound or of infeasibility, with its lemmas.
 *
 * <p>A lemma {@code q >= v} becomes a division whose first half, {@code q < v}, is closed by the
 * lemma's own tree. Its leaves are completed before the lemma is written, so that the lemma can
 * give way where they cannot: its value is what they prove, and a coefficient of a cut moves by a
 * rounding towards the limit that its variable lacks.
 */
final class TreeCompleter {
  /** A lemma may fall short of its value by this share of its terms before more is tried. */
  private static final double SHORTFALL = 0x1p-44;

  /** The radii that a lemma with leftovers leaves room for: at least, and if that is cheap. */
  private static final double LEAST_RADIUS = 1e7;

  private static final double WIDE_RADIUS = 1e24;

  /** A tree with fewer steps is completed faster than an {@link Enclosure} is found. */
  private static final int STEPS_WORTH_AN_LP = 200;

  private final ExactModel model;
  private final Box box;

  /** The limits that the certificate states, where the box has those that are proven. */
  private final Box stated;

  private final Effort effort;
  private final Screen screen;
  private final LeafCompleter leaves;
  private @Nullable Fraction bound;
  private final double @Nullable [] point;
  private final double size;
  private final Consumer<Text> out;

  /** The objective less the bound, once its convexity has been written. */
  private @Nullable Target objective;

  private @Nullable GapFunctions gap;

  /**
   * Prepares a proof.
   *
   * @param bound on the minimised objective; null for infeasibility
   * @param point the anchor of a leaf that names none
   * @param size that of the problem's points
   */
  TreeCompleter(
      ExactModel model,
      @Nullable Fraction bound,
      double @Nullable [] point,
      double size,
      Effort effort,
      Consumer<Text> out) {
    this.effort = effort;
    this.model = model;
    this.bound = bound;
    this.point = point;
    this.size = size;
    this.out = out;
    box = new Box(model, null);
    stated = new Box(model, null);
    screen = new Screen(box);
    leaves = new LeafCompleter(box, effort, size);
  }

  /** Writes the steps that follow a step to the vertices, whose denial holds this gap. */
  void write(List<ProofStep> steps, GapFunctions inDenial) {
    gap = inDenial;
    IncompleteException.unless(new Outline(steps).lemmas.isEmpty(), "a step cannot stand here");
    write(steps);
  }

  void write(List<ProofStep> steps) {
    Outline outline = new Outline(steps);
    if (bound != null && gap == null) {
      bound = rounded(bound);
    }

    ImpliedLimits.write(box, out);
    outline.lemmas.forEach(this::derive);
    if (!outline.lemmas.isEmpty()) {
      ImpliedLimits.write(box, out);
    }
    boolean hasBounds = outline.tree.stream().anyMatch(ProofStep.Bound.class::isInstance);
    Target target = hasBounds ? objective() : Target.ZERO;
    if (gap == null
        && outline.tree.size() >= STEPS_WORTH_AN_LP
        && !box.isCrossed()
        && Enclosure.isNeeded(box)) {
      enclose(target, outline.tree.size() / 2);
    }
    TreeWalk.walk(
        gap == null ? List.of(box) : List.of(box, stated),
        outline.tree,
        out,
        leaf -> out.accept(close(leaf, target)));
  }

  /**
   * Where the objective's values lie on a grid, lowers the denial to just above the last one that
   * it allows.
   */
  private Fraction rounded(Fraction claimed) {
    ObjectiveGrid grid = model.ledger.grid();
    double margin = grid.margin(claimed.toDouble());
    if (Double.isNaN(margin)) {
      return claimed;
    }
    Objective stated = model.problem.objective();
    Fraction constant = Fraction.of(stated.sense().sign() * stated.constant());
    Fraction step = Fraction.of(grid.step());
    Fraction level =
        claimed
            .minus(constant)
            .over(step)
            .ceiling()
            .minus(Fraction.ONE)
            .times(step)
            .plus(Fraction.of(margin / 2));
    if (level.plus(constant).compare(claimed) >= 0) {
      return claimed;
    }
    out.accept(model.line("round").number(grid.step()).number(level));
    return level.plus(constant);
  }

  /** Gives limits to the variables that lack one, among the points that would deny the claim. */
  private void enclose(Target target, long leafCount) {
    if (target.hessian().isEmpty() && target.costs().columns.length > 0) {
      deriveRow(target, Duals.NONE, List.of());
    }
    Outline.Lemma cut = Enclosure.of(box, leafCount);
    if (cut != null) {
      derive(cut);
      ImpliedLimits.write(box, out);
    }
  }

  private Text close(ProofStep step, Target target) {
    if (step instanceof ProofStep.Reply reply && !box.isCrossed()) {
      ReplyCompleter completed = new ReplyCompleter(box, reply, effort);
      out.accept(completed.line());
      return completed.leaf();
    }
    if (step instanceof ProofStep.Duality leaf
        && gap != null
        && bound != null
        && !box.isCrossed()) {
      return close(gap.derive(leaf, bound, box, stated, effort), leaf.multipliers(), leaf.anchor());
    }
    if (box.isCrossed() || !(step instanceof ProofStep.Bound leaf)) {
      return closeEmpty(step);
    }
    return close(target, leaf.multipliers(), leaf.anchor());
  }

  private Text close(Target target, SparseVector multipliers, @Nullable SparseVector anchor) {
    double[] at = anchor == null ? point : anchor.toArray();
    return contradict(target, Duals.of(box, target, multipliers, at), 0).line(model, true, -1, 0);
  }

  private Text closeEmpty(ProofStep step) {
    if (box.isCrossed() || !(step instanceof ProofStep.Empty leaf)) {
      return model.line("leaf");
    }
    Duals given = Duals.of(box, Target.ZERO, leaf.multipliers(), null);
    return contradict(Target.ZERO, given, Double.MIN_VALUE).line(model, false, -1, 0);
  }

  private Duals contradict(Target target, Duals given, double wanted) {
    return screen.isPositive(target, given)
        ? given
        : settle(leaves.complete(target, given, wanted));
  }

  /** Once one leaf needs a radius, nothing is gained by making the others exact. */
  private Duals settle(Prices prices) {
    if (!prices.isExact()) {
      effort.giveUp();
    }
    return prices.duals;
  }

  private Target objective() {
    if (objective == null) {
      IncompleteException.unless(bound != null, "a bound on the objective shows no region empty");
      Derivation derivation = new Derivation(box, bound, out);
      derivation.removeFixedFactors();
      objective = derivation.finishConvex(new double[model.variables], effort);
    }
    return objective;
  }

  private void derive(Outline.Lemma lemma) {
    ProofStep head = lemma.head();
    if (head instanceof ProofStep.Limit limit) {
      deriveLimit(limit, lemma.tree());
    } else if (head instanceof ProofStep.Cut cut) {
      deriveCut(cut, lemma.tree());
    } else if (head instanceof ProofStep.Rounding rounding) {
      deriveRounding(rounding);
    } else if (head instanceof ProofStep.Cycle cycle) {
      deriveCycle(cycle);
    } else if (head instanceof ProofStep.ReplyCut cut) {
      ReplyCompleter completed = new ReplyCompleter(box, cut.reply(), effort);
      deriveRow(completed.function(), Duals.NONE, List.of(completed.line()));
    } else if (head instanceof ProofStep.Cutoff) {
      deriveRow(objective(), Duals.NONE, List.of());
    } else if (head instanceof ProofStep.Envelope envelope) {
      deriveEnvelope(envelope.products(), envelope.anchor(), false);
    } else if (head instanceof ProofStep.Tangent tangent) {
      deriveEnvelope(tangent.products(), tangent.anchor(), true);
    } else if (head instanceof ProofStep.Gap sum) {
      gap = new GapFunctions(box, sum, effort, out);
      objective = null;
    } else if (head instanceof ProofStep.Convexify convexify && bound != null) {
      Derivation derivation = new Derivation(box, bound, out);
      derivation.addVanishing(List.of(convexify.products()), effort);
      derivation.substituteProducts();
      objective = derivation.finishConvex(convexify.diagonal().toArray(), effort);
    } else {
      IncompleteException.unless(head instanceof ProofStep.Convexify, "a step cannot stand here");
    }
  }

  private void deriveCycle(ProofStep.Cycle cycle) {
    ProductVariables defined = model.ledger.products();
    if (defined == null || !OddCycle.fits(defined, cycle.variables(), cycle.odd())) {
      throw new IncompleteException("a cycle is none of products, or has an even set of edges");
    }
    List<Text> lines = new ArrayList<>();
    Derivation derivation = new Derivation(box, null, lines::add);
    derivation.addCycle(cycle, defined);
    derivation.substituteProducts();
    lines.add(model.line("scale"));
    deriveRow(Target.of(Quadratic.of(derivation.function()), Map.of()), Duals.NONE, lines);
  }

  private void deriveEnvelope(
      ProofStep.Products sum, SparseVector anchor, boolean keepsConvexPart) {
    IncompleteException.unless(anchor.size() == model.variables, "an anchor has the wrong size");
    List<Text> lines = new ArrayList<>();
    Derivation derivation = new Derivation(box, null, lines::add);
    derivation.addVanishing(List.of(sum), effort);
    derivation.linearise(anchor.toArray(), stated, keepsConvexPart);
    Target function = derivation.finishConvex(new double[model.variables], effort);
    SparseVector none = SparseVector.of();
    deriveRow(
        function,
        keepsConvexPart ? Duals.of(box, function, none, anchor.toArray()) : Duals.NONE,
        lines);
  }

  /**
   * Derives the row {@code -linear'x >= constant} from a function's tangent plane at an anchor. For
   * the objective this is a cutoff at the claimed bound, which is the best that may be assumed.
   *
   * @param derivation the lines that make it the checker's function, if it is not so already
   */
  private void deriveRow(Target function, Duals at, List<Text> derivation) {
    Linear slopes = function.gradient(at.anchor(), model.variables);
    Prices prices = leaves.price(function.less(slopes, model.variables), at);
    int position = beginLemma(slopes.negate(), least(prices, slopes, 0));
    derivation.forEach(out);
    out.accept(settle(prices).line(model, true, position, -1));
  }

  /** Adds a row with its least value, and writes the division whose first half must be closed. */
  private int beginLemma(Linear row, double least) {
    out.accept(model.line("row").terms(row.form));
    int position = box.addRow(row);
    beginLemma(position, false, least);
    return position;
  }

  private void beginLemma(int position, boolean isUpper, double least) {
    IncompleteException.unless(Double.isFinite(least), "a lemma has no finite value");
    out.accept(
        model
            .line(isUpper ? "above" : "below")
            .quantity(position)
            .number(isUpper ? 0 - least : least));
    narrow(box, position, isUpper, least);
  }

  private static void narrow(Box limits, int position, boolean isUpper, double least) {
    limits.narrow(
        position,
        isUpper ? Double.NEGATIVE_INFINITY : least,
        isUpper ? 0 - least : Double.POSITIVE_INFINITY);
  }

  private void deriveLimit(ProofStep.Limit limit, List<ProofStep> tree) {
    int position = limit.position();
    IncompleteException.unless(
        position >= 0 && position < model.quantities.size(), "a limit is on nothing that exists");
    Linear function = limit.upper() ? box.function(position).negate() : box.function(position);
    double value = limit.upper() ? -limit.value() : limit.value();
    LemmaTree proof = new LemmaTree(tree, function, value);
    beginLemma(position, limit.upper(), proof.least);
    proof.write(position, limit.upper() ? 1 : -1);
    narrow(stated, position, limit.upper(), value);
  }

  private void deriveCut(ProofStep.Cut cut, List<ProofStep> tree) {
    IncompleteException.unless(
        cut.coefficients().size() == model.variables, "a cut has the wrong size");
    LemmaTree proof = new LemmaTree(tree, Linear.of(cut.coefficients()), cut.least());
    proof.absorbLeftovers();
    proof.write(beginLemma(proof.function, proof.least), -1);
  }

  /**
   * The whole function is a row inside the half that denies the cut, so it comes after the cut's
   * own row.
   */
  private void deriveRounding(ProofStep.Rounding step) {
    ProofStep.Cut cut = step.cut();
    int position = box.size();
    int rows = position - model.variables;
    IncompleteException.unless(
        cut.coefficients().size() == model.variables
            && step.whole().size() == model.variables
            && step.first().size() == rows + 1
            && step.second().size() == rows + 1
            && Double.isFinite(step.below()),
        "a rounding has the wrong size");
    List<ProofStep> tree =
        new ArrayList<>(
            List.of(new ProofStep.Divide(position + 1, step.below(), step.below() + 1)));
    for (SparseVector y : List.of(step.first(), step.second())) {
      int[] indices = Arrays.stream(y.indices()).map(i -> i == rows ? i + 1 : i).toArray();
      tree.add(new ProofStep.Bound(SparseVector.ofEntries(rows + 2, indices, y.values()), null));
    }
    Linear whole = Linear.of(step.whole());
    box.addRow(Linear.of(cut.coefficients()));
    box.addRow(whole);
    LemmaTree proof = new LemmaTree(tree, box.function(position), cut.least());
    proof.absorbLeftovers();
    box.keepOnly(position);
    beginLemma(proof.function, proof.least);
    out.accept(model.line("row").terms(whole.form));
    proof.write(position, -1);
  }

  /** Returns a value that some prices prove of a lemma's function, within a radius if need be. */
  private double least(Prices prices, Linear function, double value) {
    double cheap = Math.min(prices.lossWithin(WIDE_RADIUS * size), shortfall(function, value));
    double loss = Math.max(cheap, prices.lossWithin(LEAST_RADIUS * size));
    return prices.bound.minus(Fraction.of(2 * loss)).below();
  }

  private double shortfall(Linear function, double value) {
    double terms = Math.abs(value);
    for (int e = 0; e < function.columns.length; e++) {
      terms += Math.abs(function.values[e]) * model.typical(function.columns[e]);
    }
    return SHORTFALL * terms;
  }

  /** The completed leaves of a limit or a cut, and the value that they prove. */
  private final class LemmaTree {
    private final List<ProofStep> steps;
    private final double value;

    /** For each leaf that bounds the function, its prices; the others are written already. */
    private final List<Prices> bounds = new ArrayList<>();

    private final List<@Nullable Text> lines = new ArrayList<>();
    Linear function;
    double least;

    LemmaTree(List<ProofStep> steps, Linear function, double value) {
      IncompleteException.unless(Double.isFinite(value), "a lemma has no finite value");
      this.steps = steps;
      this.function = function;
      this.value = value;
      Target target = Target.linear(function.form, null);
      double wanted = value - shortfall(function, value);
      TreeWalk.walk(
          box,
          steps,
          lines::add,
          step -> {
            if (!box.isCrossed() && step instanceof ProofStep.Bound leaf) {
              bounds.add(
                  leaves.completeLemma(
                      target, Duals.of(box, target, leaf.multipliers(), null), wanted));
              lines.add(null);
            } else {
              lines.add(closeEmpty(step));
            }
          });
      measure();
    }

    private void measure() {
      least = value;
      bounds.forEach(prices -> least = Math.min(least, least(prices, function, value)));
    }

    /** Moves each coefficient so that no leaf has a leftover there, if its variable has a limit. */
    void absorbLeftovers() {
      Map<Integer, Fraction> moves = new TreeMap<>();
      for (Prices prices : bounds) {
        for (int e : prices.leftovers.stream().toArray()) {
          Fraction move = prices.reduced[e].negate();
          if (Double.isFinite(box.limit(prices.columns[e], move.signum()))) {
            moves.merge(prices.columns[e], move, move.signum() > 0 ? Fraction::max : Fraction::min);
          }
        }
      }
      if (moves.isEmpty()) {
        return;
      }
      Map<Integer, Fraction> coefficients = new TreeMap<>();
      for (int e = 0; e < function.columns.length; e++) {
        coefficients.put(function.columns[e], function.form.coefficients()[e]);
      }
      moves.forEach(
          (j, move) -> {
            Fraction moved = coefficients.getOrDefault(j, Fraction.ZERO).plus(move);
            coefficients.put(
                j, Fraction.of(move.signum() > 0 ? -moved.negate().below() : moved.below()));
          });
      function = new Linear(LinearForm.of(coefficients));
      Target target = Target.linear(function.form, null);
      ListIterator<Prices> each = bounds.listIterator();
      TreeWalk.walk(
          box,
          steps,
          unused -> {},
          step -> {
            if (!box.isCrossed() && step instanceof ProofStep.Bound) {
              each.set(leaves.price(target, each.next().duals));
            }
          });
      measure();
    }

    /** Writes the tree, in a region that denies the lemma by a limit on one quantity. */
    void write(int denied, int sign) {
      Iterator<Prices> each = bounds.iterator();
      for (Text line : lines) {
        out.accept(line != null ? line : settle(each.next()).line(model, false, denied, sign));
      }
    }
  }
}
