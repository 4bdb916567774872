package io.github.bouligand.internal.io.nl;

import io.github.bouligand.internal.expression.Graph;
import io.github.bouligand.internal.expression.LimitExceededException;
import io.github.bouligand.internal.expression.Operator;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the prefix expressions of an .nl file into one graph, on a stack of its own. */
public final class NlExpressions {
  /** The deepest that operators may nest. */
  public static final int MAX_DEPTH = 1_000_000;

  private static final int NONE = -1;

  private final NlTokens tokens;
  private final NlHeader header;
  private final Graph graph = new Graph();
  private final Map<Integer, Integer> defined = new HashMap<>();

  NlExpressions(NlTokens tokens, NlHeader header) {
    this.tokens = tokens;
    this.header = header;
  }

  Graph graph() {
    return graph;
  }

  /** Reads a V segment after its letter: a linear part, then an expression. */
  void readDefinition() throws IOException, LimitExceededException {
    int last = header.variables() + header.definedVariables() - 1;
    int index = tokens.integer("the defined variable", header.variables(), last);
    if (defined.containsKey(index)) {
      throw tokens.error("v" + index + " is defined twice");
    }
    int terms = tokens.integer("the number of linear terms", 0, last);
    tokens.integer(); // where it is used
    int sum = graph.constant(0);
    for (int k = 0; k < terms; k++) {
      tokens.nextNumbers();
      int variable = reference();
      int term = apply(Operator.TIMES, graph.constant(tokens.finiteNumber()), variable);
      sum = apply(Operator.PLUS, sum, term);
    }
    int rest = read();
    defined.put(index, terms == 0 ? rest : apply(Operator.PLUS, sum, rest));
  }

  /** Reads one expression, and returns its node. */
  int read() throws IOException, LimitExceededException {
    Deque<Pending> stack = new ArrayDeque<>();
    while (true) {
      char letter = tokens.nextLetter();
      if (letter == 'o') {
        if (stack.size() == MAX_DEPTH) {
          throw tokens.error("operators nest deeper than the limit of " + MAX_DEPTH);
        }
        stack.push(operator());
        continue;
      }
      int node = leaf(letter);
      while (node != NONE) {
        if (stack.isEmpty()) {
          return node;
        }
        node = stack.element().accept(node) ? stack.pop().result : NONE;
      }
    }
  }

  private @Nullable Pending composite(int code) throws IOException, LimitExceededException {
    return switch (code) {
      case NlOperators.LESS ->
          new Pending(
              2,
              false,
              (a, b) -> apply(Operator.MAX, apply(Operator.MINUS, a, b), graph.constant(0)));
      case NlOperators.SQUARE ->
          new Pending(1, true, (a, b) -> apply(Operator.POWER, a, graph.constant(2)));
      case NlOperators.LOGISTIC -> new Pending(1, true, (a, b) -> logistic(a));
      case NlOperators.SIGNED_POWER ->
          new Pending(
              2,
              false,
              (a, b) ->
                  apply(
                      Operator.TIMES,
                      a,
                      apply(
                          Operator.POWER,
                          apply(Operator.ABS, a, a),
                          apply(Operator.MINUS, b, graph.constant(1)))));
      case NlOperators.PIECEWISE -> piecewise();
      default -> null;
    };
  }

  /** This form of 1 / (1 + exp(-x)) cannot overflow. */
  private int logistic(int x) throws IOException, LimitExceededException {
    int half = apply(Operator.TIMES, graph.constant(0.5), x);
    return apply(
        Operator.PLUS,
        graph.constant(0.5),
        apply(Operator.TIMES, graph.constant(0.5), apply(Operator.TANH, half, half)));
  }

  /** Slopes alternate with breakpoints, and the function is zero at zero. */
  private Pending piecewise() throws IOException, LimitExceededException {
    tokens.nextNumbers();
    List<Integer> numbers = new ArrayList<>();
    for (int k = 2 * tokens.integer("the number of slopes", 1, Graph.MAX_NODES) - 1; k > 0; k--) {
      numbers.add(leaf(tokens.nextLetter()));
    }
    return new Pending(
        1,
        true,
        (x, unused) -> {
          int zero = graph.constant(0);
          int sum = apply(Operator.TIMES, numbers.get(0), x);
          for (int k = 1; k < numbers.size(); k += 2) {
            int beyond = apply(Operator.MAX, apply(Operator.MINUS, x, numbers.get(k)), zero);
            int atZero = apply(Operator.MAX, apply(Operator.MINUS, zero, numbers.get(k)), zero);
            int bend = apply(Operator.MINUS, numbers.get(k + 1), numbers.get(k - 1));
            sum =
                apply(
                    Operator.PLUS,
                    sum,
                    apply(Operator.TIMES, bend, apply(Operator.MINUS, beyond, atZero)));
          }
          return sum;
        });
  }

  private Pending pending(Operator operator, int operands) {
    return new Pending(operands, operator.arity() == 1, (a, b) -> apply(operator, a, b));
  }

  private Pending operator() throws IOException, LimitExceededException {
    int code = tokens.integer();
    Pending composite = composite(code);
    if (composite != null) {
      return composite;
    }
    Operator operator = NlOperators.of(code);
    if (operator == null) {
      throw tokens.error(NlOperators.refusal(code));
    }
    if (!NlOperators.takesList(code)) {
      return pending(operator, operator.arity());
    }
    tokens.nextNumbers();
    return pending(operator, tokens.integer("the number of operands", 1, Graph.MAX_NODES));
  }

  private int leaf(char letter) throws IOException, LimitExceededException {
    return switch (letter) {
      case 'n' -> graph.constant(tokens.finiteNumber());
      case 's' -> graph.constant(tokens.shortInteger());
      case 'l' -> graph.constant(tokens.integer());
      case 'v' -> reference();
      default -> throw tokens.error("expected n, v or o in an expression, but found " + letter);
    };
  }

  private int reference() throws IOException, LimitExceededException {
    int index =
        tokens.integer("the variable", 0, header.variables() + header.definedVariables() - 1);
    if (index < header.variables()) {
      return graph.variable(index);
    }
    Integer node = defined.get(index);
    if (node == null) {
      throw tokens.error("v" + index + " is used before its V segment defines it");
    }
    return node;
  }

  private int apply(Operator operator, int a, int b) throws IOException, LimitExceededException {
    int node = graph.apply(operator, a, b);
    if (graph.isUndefined(node)) {
      throw tokens.error(
          "the operation "
              + operator.name().toLowerCase(Locale.ROOT)
              + " has no finite value for these constants");
    }
    return node;
  }

  /** An operator that waits for operands. A list is folded from the left as they arrive. */
  private static final class Pending {
    private final boolean unary;
    private final Operation operation;
    private int missing;
    private int result = NONE;

    Pending(int operands, boolean unary, Operation operation) {
      this.unary = unary;
      this.operation = operation;
      missing = operands;
    }

    /** Takes the next operand, and returns whether it was the last. */
    boolean accept(int operand) throws IOException, LimitExceededException {
      result =
          unary
              ? operation.apply(operand, operand)
              : result == NONE ? operand : operation.apply(result, operand);
      return --missing == 0;
    }
  }

  /** Adds the node of an operation on two nodes. */
  private interface Operation {
    int apply(int a, int b) throws IOException, LimitExceededException;
  }
}
