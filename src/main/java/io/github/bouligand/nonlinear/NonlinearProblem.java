package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.nlp.Functions;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable nonlinear program with complementarity constraints: a {@link Problem}, its base,
 * with {@link Expression}s and {@link SmoothFunction}s added to the objective and to rows.
 *
 * <p>The base gives the variables, rows, bounds, pairs and sense. A row's value is its linear part
 * plus its functions, and that value is what its bounds and the sides of pairs restrict. Safe to
 * share between threads if the functions are.
 */
public final class NonlinearProblem {
  private final Problem base;
  private final List<Term> terms;

  NonlinearProblem(Problem base, List<Term> terms) {
    this.base = base;
    this.terms = List.copyOf(terms);
  }

  /** Returns a builder that adds functions to a problem. */
  public static Builder builder(Problem base) {
    return new Builder(base);
  }

  /** Returns the problem without the functions, which holds the names, bounds and pairs. */
  public Problem base() {
    return base;
  }

  /** Returns whether any function was added, without which the base is the whole problem. */
  public boolean hasFunctions() {
    return !terms.isEmpty();
  }

  List<Term> terms() {
    return terms;
  }

  Functions functions() {
    return new TermFunctions(terms);
  }

  boolean hasObjective() {
    Objective own = base.objective();
    return own.isQuadratic()
        || Arrays.stream(own.costs()).anyMatch(cost -> cost != 0)
        || terms.stream().anyMatch(term -> term.row == Term.OBJECTIVE);
  }

  /** Returns whether the equations and pairs are enough in number to fix the variables. */
  boolean isSquare() {
    return count(base.variableBounds()) + count(base.rowBounds()) + base.pairs().size()
        >= base.variables().size();
  }

  private static long count(Bounds bounds) {
    return IntStream.range(0, bounds.size())
        .filter(k -> bounds.lower(k) == bounds.upper(k))
        .count();
  }

  BitSet nonlinearRows() {
    BitSet rows = new BitSet();
    terms.stream().filter(term -> term.row != Term.OBJECTIVE).forEach(term -> rows.set(term.row));
    return rows;
  }

  /** Returns a relaxation without an objective, in which nothing restricts a nonlinear row. */
  Problem linearPart() {
    BitSet nonlinear = nonlinearRows();
    ProblemBuilder builder = base.relaxation().toBuilder();
    for (int i = nonlinear.nextSetBit(0); i >= 0; i = nonlinear.nextSetBit(i + 1)) {
      builder.setBounds(base.rows().get(i), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    Predicate<Side> isLinear =
        side ->
            side.quantities().stream().noneMatch(q -> q instanceof Row && nonlinear.get(q.index()));
    int next = 0;
    while (next < base.pairs().size()) {
      Pair pair = base.pairs().get(next);
      List<Quantity> members = new ArrayList<>(pair.first().quantities());
      members.addAll(pair.second().quantities());
      if (members.size() > 2) {
        // The first of the consecutive pairs of an SOS1 set.
        builder.addSos1(pair.name(), members.stream().map(Variable.class::cast).toList());
      } else if (isLinear.test(pair.first()) && isLinear.test(pair.second())) {
        builder.addPair(pair.name(), pair.first(), pair.second());
      }
      next += members.size() - 1;
    }
    double[] costs = new double[base.variables().size()];
    return builder.build().withObjective(Objective.linear(Sense.MINIMIZE, 0, costs));
  }

  /** Returns the objective at a point; it is not finite where a function is not defined. */
  public double objective(double[] point) {
    return new Evaluation(this, point).objective;
  }

  /**
   * Returns how far a point is from feasible. {@link Residuals#linear()} covers every row, the
   * nonlinear ones too. A point where a function is not defined is not feasible.
   */
  public Residuals residuals(double[] point) {
    return new Evaluation(this, point).residuals();
  }

  @Override
  public String toString() {
    int pairs = base.pairs().size();
    String kind = pairs == 0 ? "NLP" : "MPCC";
    return "%s with %s variables, %s rows, %s pairs and %s nonlinear terms"
        .formatted(kind, base.variables().size(), base.rows().size(), pairs, terms.size());
  }

  /**
   * Adds rows, pairs and an objective that are {@link Expression}s, and functions with derivatives
   * of your own. The base has all the variables, and may have linear rows and pairs.
   *
   * <pre>{@code
   * NonlinearProblem.Builder builder = NonlinearProblem.builder(variables.build());
   * builder.addAtMost("disc", Expression.of(x).pow(2).plus(Expression.of(y).pow(2)), 25);
   * builder.maximize(Expression.of(x).times(y));
   * NonlinearProblem problem = builder.build();
   * }</pre>
   *
   * <p>A method throws {@link IllegalArgumentException} for a name that is taken, a variable of
   * another problem, or a part of an expression that is constant and has no value. Not safe to
   * share between threads.
   */
  public static final class Builder {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Problem base;
    private final List<Term> terms = new ArrayList<>();

    /** The base with the rows and pairs that were added, once there are any. */
    private @Nullable ProblemBuilder extended;

    private Objective objective;

    private Builder(Problem base) {
      this.base = Objects.requireNonNull(base, "base");
      if (base.lowerLevel().isPresent()) {
        throw new IllegalArgumentException("a nonlinear problem cannot have a follower");
      }
      objective = base.objective();
    }

    private ProblemBuilder extended() {
      if (extended == null) {
        extended = base.toBuilder();
      }
      return extended;
    }

    /** Adds the row {@code lower <= expression <= upper}. */
    public Row addRow(String name, double lower, Expression expression, double upper) {
      Summands parts = Summands.of("row " + name, expression, base);
      return withTerms(extended().addRow(name, lower, parts.affine(), upper), parts);
    }

    private Row withTerms(Row row, Summands parts) {
      terms.addAll(parts.terms(row.index()));
      return row;
    }

    /** Adds the row {@code expression = value}. */
    public Row addEqual(String name, Expression expression, double value) {
      return addRow(name, value, expression, value);
    }

    /** Adds the row {@code expression <= value}. */
    public Row addAtMost(String name, Expression expression, double value) {
      return addRow(name, -INFINITY, expression, value);
    }

    /** Adds the row {@code expression >= value}. */
    public Row addAtLeast(String name, Expression expression, double value) {
      return addRow(name, value, expression, INFINITY);
    }

    /** Requires that two expressions are nonnegative, and that one of them is zero. */
    public Pair addPair(String name, Expression first, Expression second) {
      Summands ofFirst = Summands.of("pair " + name, first, base);
      Summands ofSecond = Summands.of("pair " + name, second, base);
      return extended()
          .addPair(name, zeroOf(name + ".first", ofFirst), zeroOf(name + ".second", ofSecond));
    }

    private Side zeroOf(String name, Summands parts) {
      Row row = withTerms(extended().addAtLeast(name, parts.affine(), 0), parts);
      return Side.equalTo(row, 0 - parts.affine().constant());
    }

    /**
     * Adds a condition of a mixed complementarity problem. The function is zero while the variable
     * lies between its bounds. It may be positive at the lower bound, and negative at the upper
     * one.
     *
     * @return the row of the function
     */
    public Row addMixedPair(String name, Variable variable, Expression function) {
      Summands parts = Summands.of("pair " + name, function, base);
      return withTerms(extended().addMixedPair(name, variable, parts.affine()), parts);
    }

    /** Minimises an expression, in place of the whole objective so far. */
    public Builder minimize(Expression expression) {
      return optimize(Sense.MINIMIZE, expression);
    }

    /** Maximises an expression, in place of the whole objective so far. */
    public Builder maximize(Expression expression) {
      return optimize(Sense.MAXIMIZE, expression);
    }

    private Builder optimize(Sense sense, Expression expression) {
      Summands parts = Summands.of("the objective", expression, base);
      double[] costs = new double[base.variables().size()];
      parts.affine().terms().forEach((variable, cost) -> costs[variable.index()] = cost);
      objective = Objective.linear(sense, parts.affine().constant(), costs);
      terms.removeIf(term -> term.row == Term.OBJECTIVE);
      terms.addAll(parts.terms(Term.OBJECTIVE));
      return this;
    }

    /**
     * Adds {@code function(arguments)} to the objective. Many small functions are better than one
     * large one, since each costs only as much as its own arguments.
     *
     * @throws IllegalArgumentException if a variable belongs to another problem
     */
    public Builder addToObjective(SmoothFunction function, Variable... arguments) {
      return add(Term.OBJECTIVE, function, arguments);
    }

    /**
     * Adds {@code function(arguments)} to a row of the base.
     *
     * @throws IllegalArgumentException if the row or a variable belongs to another problem
     */
    public Builder addToRow(Row row, SmoothFunction function, Variable... arguments) {
      return add(base.indexOf(row), function, arguments);
    }

    private Builder add(int row, SmoothFunction function, Variable[] arguments) {
      int[] variables = Arrays.stream(arguments).mapToInt(base::indexOf).toArray();
      terms.add(new Term(row, Objects.requireNonNull(function, "function"), variables));
      return this;
    }

    /** Returns the problem. The builder stays usable, and later changes do not reach it. */
    public NonlinearProblem build() {
      Problem whole = extended == null ? base : extended.build();
      return new NonlinearProblem(
          objective.equals(whole.objective()) ? whole : whole.withObjective(objective), terms);
    }
  }
}
