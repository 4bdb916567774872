package io.github.bouligand.internal.expression;

import org.jspecify.annotations.Nullable;

/**
 * What a node that is not affine consists of, as far as a linear model can hold it.
 *
 * @param operator a product, or the greatest or the least of the operands; an absolute value is the
 *     greatest of a sum and its negative
 */
public record Shape(Operator operator, Sum first, Sum second) {
  /** Returns the shape of a node, or null if it has none of these. */
  public static @Nullable Shape of(Expander expander, int node) throws LimitExceededException {
    Graph graph = expander.graph();
    Operator operator = graph.operator(node);
    if (operator == Operator.ABS) {
      Sum inside = expander.expand(graph.left(node));
      return new Shape(
          Operator.MAX,
          inside,
          new Sum(-inside.constant(), negated(inside.linear()), negated(inside.nonlinear())));
    }
    return operator == Operator.TIMES || operator == Operator.MAX || operator == Operator.MIN
        ? new Shape(operator, expander.expand(graph.left(node)), expander.expand(graph.right(node)))
        : null;
  }

  private static Terms negated(Terms terms) {
    Terms negated = new Terms();
    for (int t = 0; t < terms.size(); t++) {
      negated.add(terms.index(t), -terms.weight(t));
    }
    return negated;
  }

  public boolean isProduct() {
    return operator == Operator.TIMES;
  }

  /** Returns 1 for the greatest of the operands, and -1 for the least. */
  public double sign() {
    return operator == Operator.MIN ? -1 : 1;
  }
}
