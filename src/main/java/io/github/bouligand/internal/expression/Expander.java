package io.github.bouligand.internal.expression;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Takes the expressions of a finished graph apart. Each use of a shared part is expanded afresh, so
 * a small graph can describe an enormous model; a budget of visited nodes refuses that early.
 */
public final class Expander {
  /** How many nodes may be visited beyond a few passes over the graph itself. */
  public static final int MAX_SHARED_VISITS = 3_000_000;

  /** Finding the linear part, finding the quadratic part and making tapes visit each node once. */
  private static final int PASSES = 3;

  private final Graph graph;

  /** A BitSet would search for its new end whenever its last bit is cleared. */
  private final boolean[] queued;

  private final double[] weight;
  private int[] heap = new int[16];
  private int heapSize;
  private long budget;

  /** Prepares to expand a graph, which must not grow afterwards. */
  public Expander(Graph graph) {
    this.graph = graph;
    weight = new double[graph.size()];
    queued = new boolean[graph.size()];
    budget = MAX_SHARED_VISITS + (long) PASSES * graph.size();
  }

  Graph graph() {
    return graph;
  }

  /** Multiplies out the outer sums and constant factors of an expression. */
  public Sum expand(int root) throws LimitExceededException {
    double constant = 0;
    Terms linear = new Terms();
    Terms nonlinear = new Terms();
    visit(root, 1);
    while (heapSize > 0) {
      int node = next();
      double factor = weight[node];
      Operator operator = graph.operator(node);
      if (operator == Operator.CONSTANT) {
        constant += factor * graph.value(node);
      } else if (operator == Operator.VARIABLE) {
        linear.add(graph.left(node), factor);
      } else if (!distribute(node, factor) && factor != 0) {
        nonlinear.add(node, factor);
      }
    }
    return new Sum(constant, linear, nonlinear);
  }

  /** Hands a node's weight to its operands if the node is linear in them. */
  private boolean distribute(int node, double factor) throws LimitExceededException {
    Operator operator = graph.operator(node);
    int a = graph.left(node);
    int b = graph.right(node);
    if (operator == Operator.PLUS || operator == Operator.MINUS) {
      visit(a, factor);
      visit(b, operator == Operator.PLUS ? factor : -factor);
    } else if (operator == Operator.NEGATE) {
      visit(a, -factor);
    } else if (operator == Operator.TIMES && graph.isConstant(a)) {
      visit(b, factor * graph.value(a));
    } else if (operator == Operator.TIMES && graph.isConstant(b)) {
      visit(a, factor * graph.value(b));
    } else if (operator == Operator.DIVIDE && graph.isConstant(b)) {
      visit(a, factor / graph.value(b));
    } else {
      return false;
    }
    return true;
  }

  /** Returns {@code factor} times an expression, as a function that no longer needs the graph. */
  public Tape tape(int root, double factor) throws LimitExceededException {
    IntStream.Builder reached = IntStream.builder();
    visit(root, 0);
    while (heapSize > 0) {
      int node = next();
      reached.add(node);
      if (graph.operator(node).arity() > 0) {
        visit(graph.left(node), 0);
        visit(graph.right(node), 0);
      }
    }
    return new Tape(graph, reached.build().sorted().toArray(), factor);
  }

  private void visit(int node, double factor) throws LimitExceededException {
    if (queued[node]) {
      weight[node] += factor;
      return;
    }
    if (--budget < 0) {
      throw new LimitExceededException(
          "writing out the defined variables where they are used adds more than "
              + MAX_SHARED_VISITS
              + " operators and operands");
    }
    queued[node] = true;
    weight[node] = factor;
    if (heapSize == heap.length) {
      heap = Arrays.copyOf(heap, 2 * heapSize);
    }
    int at = heapSize++;
    for (; at > 0 && heap[(at - 1) / 2] < node; at = (at - 1) / 2) {
      heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = node;
  }

  /** Removes the largest waiting node. All its users are larger, so its weight is complete. */
  private int next() {
    int largest = heap[0];
    int moved = heap[--heapSize];
    int at = 0;
    for (int child = 1; child < heapSize; child = 2 * at + 1) {
      if (child + 1 < heapSize && heap[child + 1] > heap[child]) {
        child++;
      }
      if (heap[child] < moved) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = moved;
    queued[largest] = false;
    return largest;
  }
}
