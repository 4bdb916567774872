package io.github.bouligand.internal.expression;

import java.util.Arrays;

/**
 * A growing set of expressions that may share parts. A node is a number, and its operands always
 * have smaller numbers, so every pass over an expression is a loop and none recurses. Operations on
 * constants are folded as they are added: a node that is no constant depends on a variable.
 */
public final class Graph {
  /** The most nodes of a graph. Each takes nine bytes. */
  public static final int MAX_NODES = 10_000_000;

  private static final Operator[] OPERATORS = Operator.values();

  private byte[] operator = new byte[64];
  private int[] left = new int[64];
  private int[] right = new int[64];
  private int size;

  /** Adds a constant, whose bits take the place of the two operands. */
  public int constant(double value) throws LimitExceededException {
    long bits = Double.doubleToRawLongBits(value);
    return append(Operator.CONSTANT, (int) (bits >>> 32), (int) bits);
  }

  public int variable(int index) throws LimitExceededException {
    return append(Operator.VARIABLE, index, index);
  }

  /** Adds an operation. One that takes a single operand is given it twice. */
  public int apply(Operator operation, int a, int b) throws LimitExceededException {
    if (isConstant(a) && isConstant(b)) {
      return constant(operation.apply(value(a), value(b)));
    }
    if (operation == Operator.TIMES && (equalsConstant(a, 0) || equalsConstant(b, 0))) {
      return constant(0);
    }
    if (operation == Operator.POWER && isConstant(b)) {
      return value(b) == 0 ? constant(1) : value(b) == 1 ? a : append(Operator.FIXED_POWER, a, b);
    }
    return append(operation, a, b);
  }

  /** Returns whether a node is a constant that is NaN or infinite. */
  public boolean isUndefined(int node) {
    return isConstant(node) && !Double.isFinite(value(node));
  }

  private int append(Operator operation, int a, int b) throws LimitExceededException {
    if (size == MAX_NODES) {
      throw new LimitExceededException(
          "the expressions have more than " + MAX_NODES + " operators and operands");
    }
    if (size == operator.length) {
      int capacity = Math.min(MAX_NODES, size + size / 2);
      operator = Arrays.copyOf(operator, capacity);
      left = Arrays.copyOf(left, capacity);
      right = Arrays.copyOf(right, capacity);
    }
    operator[size] = code(operation);
    left[size] = a;
    right[size] = b;
    return size++;
  }

  @SuppressWarnings("EnumOrdinal") // the code never leaves this object
  private static byte code(Operator operation) {
    return (byte) operation.ordinal();
  }

  int size() {
    return size;
  }

  Operator operator(int node) {
    return OPERATORS[operator[node]];
  }

  /** Returns the first operand, or the index of a variable. */
  int left(int node) {
    return left[node];
  }

  int right(int node) {
    return right[node];
  }

  boolean isConstant(int node) {
    return operator(node) == Operator.CONSTANT;
  }

  boolean equalsConstant(int node, double number) {
    return isConstant(node) && value(node) == number;
  }

  double value(int node) {
    return Double.longBitsToDouble((long) left[node] << 32 | (right[node] & 0xFFFFFFFFL));
  }
}
