package io.github.bouligand.internal.expression;

import static io.github.bouligand.internal.expression.Operator.A;
import static io.github.bouligand.internal.expression.Operator.AA;
import static io.github.bouligand.internal.expression.Operator.AB;
import static io.github.bouligand.internal.expression.Operator.B;
import static io.github.bouligand.internal.expression.Operator.BB;
import static io.github.bouligand.internal.expression.Operator.PARTIALS;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * One expression as a straight-line program over its own few arguments, with exact derivatives: the
 * gradient by a reverse sweep, and the Hessian by a {@link HessianSweep}. The first steps are the
 * arguments, and a part that is written out several times is computed once. Immutable, and safe to
 * share between threads.
 */
public final class Tape {
  private final int[] variables;
  private final Operator[] operator;

  /** The steps that give the operands. */
  private final int[] left;

  private final int[] right;
  private final double[] constants;
  private final double factor;

  /** Receives second derivatives. One off the diagonal stands for its mirror image too. */
  @FunctionalInterface
  public interface Entries {
    void add(int i, int j, double value);
  }

  /** An operation, or a constant by its bits. Equal ones have equal values. */
  private record Step(Operator operator, long operands) {}

  /**
   * Copies the nodes, which are in increasing order and end with the root, which is an operation.
   */
  Tape(Graph graph, int[] nodes, double factor) {
    this.factor = factor;
    variables = variablesOf(graph, nodes);
    Map<Step, Integer> steps = new LinkedHashMap<>();
    int[] stepOf = new int[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      Operator operation = graph.operator(nodes[k]);
      if (operation == Operator.VARIABLE) {
        stepOf[k] = Arrays.binarySearch(variables, graph.left(nodes[k]));
        continue;
      }
      long operands =
          operation == Operator.CONSTANT
              ? Double.doubleToRawLongBits(graph.value(nodes[k]))
              : (long) stepOf[Arrays.binarySearch(nodes, graph.left(nodes[k]))] << Integer.SIZE
                  | stepOf[Arrays.binarySearch(nodes, graph.right(nodes[k]))];
      int next = variables.length + steps.size();
      stepOf[k] =
          Objects.requireNonNullElse(steps.putIfAbsent(new Step(operation, operands), next), next);
    }
    int size = variables.length + steps.size();
    operator = new Operator[size];
    left = new int[size];
    right = new int[size];
    constants = new double[size];
    int s = variables.length;
    Arrays.fill(operator, 0, s, Operator.VARIABLE);
    for (Step step : steps.keySet()) {
      operator[s] = step.operator;
      if (step.operator == Operator.CONSTANT) {
        constants[s] = Double.longBitsToDouble(step.operands);
      } else {
        left[s] = (int) (step.operands >>> Integer.SIZE);
        right[s] = (int) step.operands;
      }
      s++;
    }
  }

  private static int[] variablesOf(Graph graph, int[] nodes) {
    int[] found = new int[nodes.length];
    int count = 0;
    for (int node : nodes) {
      if (graph.operator(node) == Operator.VARIABLE) {
        found[count++] = graph.left(node);
      }
    }
    Arrays.sort(found, 0, count);
    int distinct = 0;
    for (int k = 0; k < count; k++) {
      if (distinct == 0 || found[k] != found[distinct - 1]) {
        found[distinct++] = found[k];
      }
    }
    return Arrays.copyOf(found, distinct);
  }

  /** Returns the variables that the arguments stand for, in increasing order. */
  public int[] variables() {
    return variables.clone();
  }

  public double value(double[] arguments) {
    return factor * values(arguments)[operator.length - 1];
  }

  public void gradient(double[] arguments, double[] gradient) {
    System.arraycopy(adjoints(partials(values(arguments))), 0, gradient, 0, variables.length);
  }

  /** Returns whether an operand that affects the value is within {@code distance} of a kink. */
  public boolean isNearKink(double[] arguments, double distance) {
    if (Arrays.stream(operator).noneMatch(Operator::hasKink)) {
      return false;
    }
    double[] values = values(arguments);
    double[] adjoints = adjoints(partials(values));
    for (int s = variables.length; s < operator.length; s++) {
      // The slope jumps by at most twice the adjoint, which vanishes in max(0, x)^2, for example.
      if (operator[s].distanceToKink(values[left[s]], values[right[s]]) <= distance
          && Math.abs(adjoints[s]) > distance) {
        return true;
      }
    }
    return false;
  }

  /** Reports the second derivatives by the arguments, apart from those that are zero. */
  public void hessian(double[] arguments, Entries entries) {
    double[] p = partials(values(arguments));
    double[] adjoints = adjoints(p);
    HessianSweep sweep = new HessianSweep(operator.length);
    for (int s = operator.length - 1; s >= variables.length; s--) {
      if (operator[s] == Operator.CONSTANT) {
        continue;
      }
      int at = PARTIALS * s;
      int a = operator[left[s]] == Operator.CONSTANT ? -1 : left[s];
      int b = operator[right[s]] == Operator.CONSTANT || operator[s].arity() == 1 ? -1 : right[s];
      sweep.push(s, a, p[at + A], b, p[at + B]);
      sweep.add(a, a, adjoints[s] * p[at + AA]);
      sweep.addBothWays(a, b, adjoints[s] * p[at + AB]);
      sweep.add(b, b, adjoints[s] * p[at + BB]);
    }
    for (int j = 0; j < variables.length; j++) {
      sweep.report(j, entries);
    }
  }

  private double[] values(double[] arguments) {
    double[] values = constants.clone();
    System.arraycopy(arguments, 0, values, 0, variables.length);
    for (int s = variables.length; s < operator.length; s++) {
      if (operator[s] != Operator.CONSTANT) {
        values[s] = operator[s].apply(values[left[s]], values[right[s]]);
      }
    }
    return values;
  }

  private double[] partials(double[] values) {
    double[] partials = new double[PARTIALS * operator.length];
    for (int s = variables.length; s < operator.length; s++) {
      if (operator[s] != Operator.CONSTANT) {
        operator[s].differentiate(
            values[left[s]], values[right[s]], values[s], partials, PARTIALS * s);
      }
    }
    return partials;
  }

  /** Zero times infinity stays NaN here: skipping it would give sqrt(x)^2 the slope 0 at 0. */
  private double[] adjoints(double[] partials) {
    double[] adjoints = new double[operator.length];
    adjoints[operator.length - 1] = factor;
    for (int s = operator.length - 1; s >= variables.length; s--) {
      if (operator[s] != Operator.CONSTANT) {
        adjoints[left[s]] += adjoints[s] * partials[PARTIALS * s + A];
        adjoints[right[s]] += adjoints[s] * partials[PARTIALS * s + B];
      }
    }
    return adjoints;
  }
}
