package io.github.bouligand.internal.nlp;

import io.github.bouligand.internal.linalg.Triplets;

/**
 * A problem's functions, and with them the product of the two {@link Gaps} of each pair. Either
 * each product less a limit is a row, as in the relaxation of Scholtes, or their sum is a penalty.
 */
final class GapProducts implements Functions {
  private final Gaps gaps;
  private final Functions own;
  private final double sense;

  /** The row of the first pair's product, or -1 for a penalty. */
  private final int firstRow;

  /** The limit of each product, or the weight of the penalty. */
  double parameter;

  GapProducts(Gaps gaps, Functions own, boolean penalised) {
    this.gaps = gaps;
    this.own = own;
    sense = gaps.lifted().objective().sense().sign();
    firstRow = penalised ? -1 : gaps.lifted().rows().size();
  }

  SmoothProgram program() {
    return new SmoothProgram(firstRow < 0 ? gaps.lifted() : gaps.withProductRows(), this);
  }

  @Override
  public double addValues(double[] x, double[] rows) {
    double penalty = 0;
    for (int pair = 0; pair < gaps.pairs(); pair++) {
      double product = gaps.first(pair).at(x) * gaps.second(pair).at(x);
      if (firstRow < 0) {
        penalty += parameter * product;
      } else {
        rows[firstRow + pair] += product - parameter;
      }
    }
    return own.addValues(x, rows) + sense * penalty;
  }

  @Override
  public void addSlopes(double[] x, double weight, double[] gradient, Triplets jacobian) {
    own.addSlopes(x, weight, gradient, jacobian);
    for (int pair = 0; pair < gaps.pairs(); pair++) {
      Gaps.Gap first = gaps.first(pair);
      Gaps.Gap second = gaps.second(pair);
      if (firstRow < 0) {
        gradient[first.variable()] += weight * sense * parameter * first.sign() * second.at(x);
        gradient[second.variable()] += weight * sense * parameter * second.sign() * first.at(x);
      } else {
        jacobian.add(firstRow + pair, first.variable(), first.sign() * second.at(x));
        jacobian.add(firstRow + pair, second.variable(), second.sign() * first.at(x));
      }
    }
  }

  @Override
  public void addCurvature(double[] x, double weight, double[] multipliers, Triplets hessian) {
    own.addCurvature(x, weight, multipliers, hessian);
    for (int pair = 0; pair < gaps.pairs(); pair++) {
      Gaps.Gap first = gaps.first(pair);
      Gaps.Gap second = gaps.second(pair);
      double factor = firstRow < 0 ? weight * sense * parameter : multipliers[firstRow + pair];
      int count = first.variable() == second.variable() ? 2 : 1;
      hessian.add(
          first.variable(), second.variable(), count * factor * first.sign() * second.sign());
    }
  }

  @Override
  public int couplings() {
    return gaps.pairs();
  }
}
