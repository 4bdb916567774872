package io.github.bouligand.internal.check;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Reads the steps which show that a region is empty. A step divides the present region, derives
 * something that holds in it, or closes it. After a division the first half comes first, and the
 * second follows once that is closed. So only the path to the present node is kept, and what is
 * derived at a node is forgotten when the node is closed.
 */
final class Tree {
  private final Cell region;
  private final Leaf leaf;

  /** What the claim's denial says is negative; absent if the claim is infeasibility. */
  private Optional<Denial> denial;

  private final Deque<Half> waiting = new ArrayDeque<>();
  private Premise premise;

  /** An earlier function that later ones may add. It is zero until one is kept. */
  private Polynomial kept = new Polynomial();

  /** The premise that is being derived, between a {@code function} step and its {@code scale}. */
  private Optional<Premise.Builder> derivation = Optional.empty();

  private boolean isClosed;

  Tree(Cell region, Optional<Polynomial> denial, Fraction size) {
    this.region = region;
    this.denial = denial.map(Denial::new);
    leaf = new Leaf(region, size);
    premise = begin(denial.isPresent()).finish(new Line(""));
  }

  boolean isClosed() {
    return isClosed;
  }

  OptionalInt radiusPower() {
    return leaf.radiusPower();
  }

  void read(String keyword, Line line) {
    if (derivation.isPresent()) {
      derive(derivation.get(), keyword, line);
      return;
    }
    switch (keyword) {
      case "leaf" -> {
        leaf.check(line, premise);
        close();
      }
      case "split" -> {
        List<Model.Side> pair = region.pair(line);
        divide(pair.get(0), pair.get(1));
      }
      case "below" -> divideAt(region.quantity(line), line.number(), true);
      case "above" -> divideAt(region.quantity(line), line.number(), false);
      case "whole" -> divideFractions(line.index('x', region.model.variables), line.number());
      case "part" -> divideDenial(line);
      case "round" -> denial = Optional.of(existingDenial().rounded(line, region));
      case "reply" -> premise = new Premise.Builder(region, region.reply(line), false).finish(line);
      case "keep" -> kept = premise.terms();
      case "vertices" -> moveToVertex(line);
      case "row" -> region.addRow(line);
      case "function" -> {
        boolean fromObjective = line.takes("objective");
        Rejection.unless(
            denial.isPresent() || !fromObjective, "this claim says nothing of the objective");
        derivation = Optional.of(begin(fromObjective));
      }
      default -> throw line.unexpected("a step of a tree");
    }
  }

  private Denial existingDenial() {
    return denial.orElseThrow(() -> new Rejection("this claim says nothing of the objective"));
  }

  private Premise.Builder begin(boolean fromObjective) {
    return new Premise.Builder(
        region,
        fromObjective ? denial.orElseThrow().polynomial() : new Polynomial(),
        fromObjective);
  }

  private void derive(Premise.Builder builder, String keyword, Line line) {
    switch (keyword) {
      case "product" -> builder.addProduct(line);
      case "complementary" -> builder.addComplementary(line);
      case "defined" -> builder.addDefinition(line);
      case "triangle" -> builder.addTriangle(line);
      case "add" -> builder.addMultiple(line.number(), kept);
      case "square" -> builder.addSquare(line);
      case "scale" -> {
        premise = builder.finish(line);
        derivation = Optional.empty();
      }
      default -> throw line.unexpected("a step of a function");
    }
  }

  /**
   * Divides into the points strictly beyond a value, and the rest. For a quantity that is whole at
   * every feasible point, both halves end at whole numbers.
   */
  private void divideAt(int quantity, Fraction value, boolean below) {
    Limit beyond = new Limit(true, value, true);
    Limit rest = Limit.at(value);
    if (region.isWhole(quantity)) {
      Fraction whole = below ? value.ceiling() : value.negate().ceiling().negate();
      beyond = Limit.at(below ? whole.minus(Fraction.ONE) : whole.plus(Fraction.ONE));
      rest = Limit.at(whole);
    }
    Interval first = below ? new Interval(Limit.NONE, beyond) : new Interval(beyond, Limit.NONE);
    Interval second = below ? new Interval(rest, Limit.NONE) : new Interval(Limit.NONE, rest);
    divide(new Model.Side(Map.of(quantity, first)), new Model.Side(Map.of(quantity, second)));
  }

  /** Divides into the values strictly between two consecutive whole limits, and those limits. */
  private void divideFractions(int variable, Fraction least) {
    Fraction next = least.plus(Fraction.ONE);
    Interval limits = region.limits(variable);
    Rejection.unless(
        least.isWhole() && limits.isAtLeast(least) && limits.isAtMost(next) && region.sizes == 0,
        "the variable is not between two consecutive whole numbers");
    waiting.push(
        new Half(
            region.mark().withWhole(variable), premise, kept, denial, new Model.Side(Map.of())));
    region.narrow(
        new Model.Side(
            Map.of(
                variable,
                new Interval(new Limit(true, least, true), new Limit(true, next, true)))));
  }

  /**
   * Divides into the points at which a part of the denial is negative, and those at which the rest
   * is.
   */
  private void divideDenial(Line line) {
    Denial whole = existingDenial();
    Polynomial part = whole.part(line, region.model.variables);
    waiting.push(
        new Half(
            region.mark(), premise, kept, Optional.of(whole.less(part)), new Model.Side(Map.of())));
    denial = Optional.of(new Denial(part));
  }

  /** The moved point is known to make only the present function negative, so the others go. */
  private void moveToVertex(Line line) {
    Rejection.unless(premise.isStrict() && region.sizes == 0, "the function denies no bound");
    Vertices.move(line, premise.function(), region);
    denial = Optional.of(new Denial(premise.terms()));
    kept = new Polynomial();
  }

  private void divide(Model.Side first, Model.Side second) {
    waiting.push(new Half(region.mark(), premise, kept, denial, second));
    region.narrow(first);
  }

  private void close() {
    if (waiting.isEmpty()) {
      isClosed = true;
      return;
    }
    Half next = waiting.pop();
    region.backTo(next.mark);
    premise = next.premise;
    kept = next.kept;
    denial = next.denial;
    region.narrow(next.side);
  }

  /** A second half, with the state of the node that was divided. */
  private record Half(
      Cell.Mark mark, Premise premise, Polynomial kept, Optional<Denial> denial, Model.Side side) {}
}
