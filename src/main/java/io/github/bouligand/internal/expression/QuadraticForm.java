package io.github.bouligand.internal.expression;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/**
 * A weighted sum of products of two affine functions, {@code sum w (a0 + a'x)(b0 + b'x)},
 * multiplied out to {@code constant + c'x + x'Qx / 2}.
 */
public final class QuadraticForm {
  /** The most entries of Q that a sum may be multiplied out to. */
  public static final int MAX_ENTRIES = 25_000_000;

  /** The most multiplications that doing so may take. */
  public static final long MAX_PRODUCTS = 4_000_000_000L;

  /** Factors {@code 2k} and {@code 2k + 1} make up product {@code k}. */
  private final List<Sum> factors = new ArrayList<>();

  private final Terms products;
  private final int variables;

  private QuadraticForm(Terms products, int variables) {
    this.products = products;
    this.variables = variables;
  }

  /** Returns the form of some weighted nodes, if each is a product or square of affine parts. */
  public static Optional<QuadraticForm> of(Expander expander, Terms nodes, int variables)
      throws LimitExceededException {
    Graph graph = expander.graph();
    QuadraticForm form = new QuadraticForm(nodes, variables);
    for (int k = 0; k < nodes.size(); k++) {
      int node = nodes.index(k);
      boolean square =
          graph.operator(node) == Operator.FIXED_POWER
              && graph.equalsConstant(graph.right(node), 2);
      if (!square && graph.operator(node) != Operator.TIMES) {
        return Optional.empty();
      }
      Sum first = expander.expand(graph.left(node));
      Sum second = square ? first : expander.expand(graph.right(node));
      if (first.nonlinear().size() + second.nonlinear().size() > 0) {
        return Optional.empty();
      }
      form.factors.add(first);
      form.factors.add(second);
    }
    return Optional.of(form);
  }

  public double constant() {
    double constant = 0;
    for (int k = 0; k < products.size(); k++) {
      constant +=
          products.weight(k) * factors.get(2 * k).constant() * factors.get(2 * k + 1).constant();
    }
    return constant;
  }

  public void addCosts(double[] costs) {
    for (int f = 0; f < factors.size(); f++) {
      Terms terms = factors.get(f).linear();
      double scale = products.weight(f / 2) * factors.get(f ^ 1).constant();
      for (int t = 0; t < terms.size(); t++) {
        costs[terms.index(t)] += scale * terms.weight(t);
      }
    }
  }

  /** Returns Q. Its entries are counted before any is stored. */
  public SparseMatrix hessian() throws LimitExceededException {
    Terms[] uses = usesByVariable();
    int[] seenIn = new int[variables];
    IdentityHashMap<Terms, BitSet> patterns = new IdentityHashMap<>();
    BitSet reached = new BitSet();
    int count = 0;
    for (int j = 0; j < variables; j++) {
      // Long factors are joined a word at a time, so that too many entries show within seconds.
      reached.clear();
      for (int u = 0; u < uses[j].size(); u++) {
        Terms other = factors.get(uses[j].index(u) ^ 1).linear();
        if (isLong(other)) {
          reached.or(patterns.computeIfAbsent(other, QuadraticForm::pattern));
        }
      }
      count += reached.cardinality();
      for (int u = 0; u < uses[j].size(); u++) {
        Terms other = factors.get(uses[j].index(u) ^ 1).linear();
        for (int t = 0; !isLong(other) && t < other.size(); t++) {
          count += seenIn[other.index(t)] == j + 1 || reached.get(other.index(t)) ? 0 : 1;
          seenIn[other.index(t)] = j + 1;
        }
      }
      if (count > MAX_ENTRIES) {
        throw new LimitExceededException(
            "the objective multiplies out to more than " + MAX_ENTRIES + " quadratic terms");
      }
    }
    return multiply(uses, count);
  }

  private boolean isLong(Terms factor) {
    return factor.size() > Long.SIZE + variables / Long.SIZE;
  }

  private static BitSet pattern(Terms factor) {
    BitSet pattern = new BitSet();
    for (int t = 0; t < factor.size(); t++) {
      pattern.set(factor.index(t));
    }
    return pattern;
  }

  /** Lists for each variable the factors that hold it, with its weight in their product. */
  private Terms[] usesByVariable() throws LimitExceededException {
    Terms[] uses = new Terms[variables];
    Arrays.setAll(uses, j -> new Terms());
    long work = 0;
    for (int f = 0; f < factors.size(); f++) {
      Terms terms = factors.get(f).linear();
      work += (long) terms.size() * factors.get(f ^ 1).linear().size();
      if (work > MAX_PRODUCTS) {
        throw new LimitExceededException(
            "multiplying out the objective takes more than " + MAX_PRODUCTS + " products");
      }
      for (int t = 0; t < terms.size(); t++) {
        uses[terms.index(t)].add(f, products.weight(f / 2) * terms.weight(t));
      }
    }
    return uses;
  }

  private SparseMatrix multiply(Terms[] uses, int count) {
    int[] row = new int[count];
    int[] column = new int[count];
    double[] value = new double[count];
    int[] position = Kernels.unset(variables);
    int next = 0;
    for (int j = 0; j < variables; j++) {
      int first = next;
      for (int u = 0; u < uses[j].size(); u++) {
        Terms other = factors.get(uses[j].index(u) ^ 1).linear();
        for (int t = 0; t < other.size(); t++) {
          int i = other.index(t);
          if (position[i] < first) {
            row[next] = i;
            column[next] = j;
            position[i] = next++;
          }
          value[position[i]] += uses[j].weight(u) * other.weight(t);
        }
      }
    }
    return SparseMatrix.ofTriplets(variables, variables, row, column, value);
  }
}
