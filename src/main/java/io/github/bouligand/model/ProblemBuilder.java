package io.github.bouligand.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Collects the named variables, rows and pairs of a {@link Problem}. Every method checks its
 * arguments at once and throws {@link IllegalArgumentException} with the name at fault; a refused
 * pair may leave its first member's bound or row behind. Names are unique among the variables and
 * among the rows, but pairs may share one. Not safe to share between threads.
 *
 * <pre>{@code
 * ProblemBuilder builder = Problem.builder();
 * Variable x = builder.addVariable("x", 0, 4);
 * Variable y = builder.addVariable("y", 0, 3);
 * builder.addPair("either", x, y);
 * Problem problem = builder.maximize(x.plus(2, y)).build();
 * }</pre>
 */
public final class ProblemBuilder {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Intervals<Variable> variables = new Intervals<>("variable");
  private final Intervals<Row> rows = new Intervals<>("row");
  private final List<Pair> pairs = new ArrayList<>();
  private final SparseMatrix.Builder matrix = SparseMatrix.builder();
  private final SparseMatrix.Builder hessian = SparseMatrix.builder();
  private final BitSet integers = new BitSet();
  private final BitSet assumed = new BitSet();
  private final Map<Row, Variable> partners = new HashMap<>();

  /** The interval that each row's latest indicator imposes. */
  private final Map<Row, Side> indicated = new HashMap<>();

  /** The linear terms and constants of the products, which minimize and maximize keep. */
  private LinearExpression affineOfProducts = LinearExpression.ZERO;

  private @Nullable LowerLevel lowerLevel;
  private String problemName = "";
  private Sense sense = Sense.MINIMIZE;
  private double constant;
  private double[] costs = new double[16];

  ProblemBuilder() {}

  ProblemBuilder(Problem problem) {
    Bounds bounds = problem.variableBounds();
    for (Variable v : problem.variables()) {
      variables.add(v, bounds.lower(v.index()), bounds.upper(v.index()));
      integers.set(v.index(), problem.isInteger(v.index()));
    }
    bounds = problem.rowBounds();
    for (Row row : problem.rows()) {
      rows.add(row, bounds.lower(row.index()), bounds.upper(row.index()));
      Variable partner = problem.partner(row).orElse(null);
      if (partner != null) {
        partners.put(row, partner);
      }
    }
    problem.assumedRows().forEach(this::setAssumed);
    pairs.addAll(problem.pairs());
    for (Pair pair : pairs) {
      if (pair.first().quantities().get(0) instanceof Variable binary
          && integers.get(binary.index())
          && pair.second().quantities().get(0) instanceof Row row
          && pair.name().equals(row.name())) {
        indicated.put(row, pair.second());
      }
    }
    matrix.addBlock(problem.matrix(), 0);
    hessian.addBlock(problem.objective().hessian(), 0);
    problemName = problem.name();
    lowerLevel = problem.lowerLevel().orElse(null);
    sense = problem.objective().sense();
    constant = problem.objective().constant();
    costs = problem.objective().costs();
  }

  /** Names the problem. */
  public ProblemBuilder name(String name) {
    problemName = Objects.requireNonNull(name, "name");
    return this;
  }

  /** Adds a variable in {@code [0, +inf)}. */
  public Variable addVariable(String name) {
    return addVariable(name, 0, INFINITY);
  }

  /** Adds a variable in {@code [lower, upper]}; either may be infinite. */
  public Variable addVariable(String name, double lower, double upper) {
    if (variables.size() == costs.length) {
      costs = Arrays.copyOf(costs, 2 * costs.length + 1);
    }
    return variables.add(new Variable(variables.size(), name), lower, upper);
  }

  /** Adds variables in [lower, upper], named {@code name[0]}, {@code name[1]} and so on. */
  public List<Variable> addVariables(String name, int count, double lower, double upper) {
    List<Variable> added = new ArrayList<>(count);
    while (added.size() < count) {
      added.add(addVariable(name + "[" + added.size() + "]", lower, upper));
    }
    return List.copyOf(added);
  }

  /**
   * Adds a parameter: a number with a name, which {@link Problem#withParameter} changes between
   * solves. It is a variable whose two bounds are its value, so it may stand in any expression,
   * also in a follower's rows, and it has an entry in every point.
   */
  public Variable addParameter(String name, double value) {
    return addVariable(name, Checks.finite("the value of parameter", name, value), value);
  }

  /** Adds a variable that is 0 or 1. */
  public Variable addBinary(String name) {
    return setInteger(addVariable(name, 0, 1));
  }

  /** Lets a variable take only whole values, and returns it. */
  public Variable setInteger(Variable variable) {
    integers.set(variables.indexOf(variable));
    return variable;
  }

  /** Lets a variable be either zero or within the bounds that it has now, by a pair of its name. */
  public Variable setSemicontinuous(Variable variable) {
    double lower = variables.lower(variable);
    double upper = variables.upper(variable);
    if (lower > 0 || upper < 0) {
      variables.set(variable, Math.min(0, lower), Math.max(0, upper));
      append(variable.name(), Side.equalTo(variable, 0), Side.between(variable, lower, upper));
    }
    return variable;
  }

  /**
   * Makes the bounds that a row has now apply only while a binary variable has a value, by a pair
   * of the row's name. The row itself is left without bounds. A further indicator on it takes the
   * same interval, so the row applies while any of its indicators has its value. If the row was
   * given new bounds in between, the further indicator takes those.
   */
  public Pair addIndicator(Variable binary, boolean value, Row row) {
    if (!integers.get(variables.indexOf(binary))
        || variables.lower(binary) < 0
        || variables.upper(binary) > 1) {
      throw new IllegalArgumentException(
          "the indicator " + binary + " of row " + row + " is not binary");
    }
    Side holds = Side.between(row, rows.lower(row), rows.upper(row));
    if (holds.lower() == -INFINITY && holds.upper() == INFINITY) {
      holds = indicated.getOrDefault(row, holds);
    }
    indicated.put(row, holds);
    rows.set(row, -INFINITY, INFINITY);
    return append(row.name(), Side.equalTo(binary, value ? 0 : 1), holds);
  }

  /**
   * Marks a row as an assumption, and returns it. It constrains the problem like any other, but a
   * proof names it as a condition of its claims. The lazy rows of a callback are marked so.
   */
  public Row setAssumed(Row row) {
    assumed.set(rows.indexOf(row));
    return row;
  }

  /** Replaces the bounds of a variable or row. Sides of pairs added earlier stay as they are. */
  public ProblemBuilder setBounds(Quantity quantity, double lower, double upper) {
    if (quantity instanceof Variable variable) {
      variables.set(variable, lower, upper);
    } else {
      rows.set((Row) quantity, lower, upper);
    }
    return this;
  }

  /** Adds a row without entries, for {@link #addCoefficient} to fill. */
  public Row addRow(String name, double lower, double upper) {
    return rows.add(new Row(rows.size(), name), lower, upper);
  }

  /** Adds {@code lower <= expression <= upper}. The expression's constant moves to the bounds. */
  public Row addRow(String name, double lower, LinearExpression expression, double upper) {
    Map<Variable, Double> terms = expression.terms();
    terms.keySet().forEach(variables::indexOf);
    Checks.interval("row", name, lower, upper);
    Row row = addRow(name, lower - expression.constant(), upper - expression.constant());
    terms.forEach((variable, coefficient) -> addCoefficient(row, variable, coefficient));
    return row;
  }

  /**
   * As {@link #addRow(String, double, LinearExpression, double)}, where a variable may stand for an
   * expression.
   */
  public Row addRow(String name, double lower, Affine expression, double upper) {
    return addRow(name, lower, expression.toExpression(), upper);
  }

  /** Adds {@code expression = value}. */
  public Row addEqual(String name, LinearExpression expression, double value) {
    return addRow(name, value, expression, value);
  }

  /**
   * As {@link #addEqual(String, LinearExpression, double)}, where a variable may stand for an
   * expression.
   */
  public Row addEqual(String name, Affine expression, double value) {
    return addEqual(name, expression.toExpression(), value);
  }

  /** Adds {@code expression <= value}. */
  public Row addAtMost(String name, LinearExpression expression, double value) {
    return addRow(name, -INFINITY, expression, value);
  }

  /**
   * As {@link #addAtMost(String, LinearExpression, double)}, where a variable may stand for an
   * expression.
   */
  public Row addAtMost(String name, Affine expression, double value) {
    return addAtMost(name, expression.toExpression(), value);
  }

  /** Adds {@code expression >= value}. */
  public Row addAtLeast(String name, LinearExpression expression, double value) {
    return addRow(name, value, expression, INFINITY);
  }

  /**
   * As {@link #addAtLeast(String, LinearExpression, double)}, where a variable may stand for an
   * expression.
   */
  public Row addAtLeast(String name, Affine expression, double value) {
    return addAtLeast(name, expression.toExpression(), value);
  }

  /** Adds {@code coefficient * variable} to a row. */
  public ProblemBuilder addCoefficient(Row row, Variable variable, double coefficient) {
    if (!Double.isFinite(coefficient)) {
      Checks.finite("the coefficient of " + variable + " in row", row.name(), coefficient);
    }
    matrix.add(rows.indexOf(row), variables.indexOf(variable), coefficient);
    return this;
  }

  /**
   * Minimises the expression plus the quadratic terms and products, whether those are added before
   * or after. The expression replaces that of an earlier call. In a builder from {@link
   * Problem#toBuilder}, it replaces all the costs and the constant of that problem.
   */
  public ProblemBuilder minimize(LinearExpression expression) {
    return optimize(Sense.MINIMIZE, expression);
  }

  /** As {@link #minimize(LinearExpression)}, where a variable may stand for an expression. */
  public ProblemBuilder minimize(Affine expression) {
    return minimize(expression.toExpression());
  }

  /** As {@link #minimize}, but maximises. */
  public ProblemBuilder maximize(LinearExpression expression) {
    return optimize(Sense.MAXIMIZE, expression);
  }

  /** As {@link #maximize(LinearExpression)}, where a variable may stand for an expression. */
  public ProblemBuilder maximize(Affine expression) {
    return maximize(expression.toExpression());
  }

  private ProblemBuilder optimize(Sense direction, LinearExpression expression) {
    double[] replaced = new double[costs.length];
    expression
        .terms()
        .forEach(
            (variable, cost) ->
                replaced[variables.indexOf(variable)] =
                    Checks.finite("the cost of", variable.name(), cost));
    costs = replaced;
    sense = direction;
    constant = expression.constant();
    return this;
  }

  /** Adds {@code coefficient * first * second} to the objective, with no factor of one half. */
  public ProblemBuilder addQuadraticTerm(double coefficient, Variable first, Variable second) {
    int i = variables.indexOf(first);
    int j = variables.indexOf(second);
    if (!Double.isFinite(coefficient)) {
      Checks.finite("the coefficient of " + first + " times", second.name(), coefficient);
    }
    hessian.add(i, j, coefficient);
    hessian.add(j, i, coefficient);
    return this;
  }

  /**
   * Adds {@code coefficient * first * second} to the objective, with its linear terms and its
   * constant. It may come before or after {@link #minimize} or {@link #maximize}.
   */
  public ProblemBuilder addProduct(
      double coefficient, LinearExpression first, LinearExpression second) {
    Checks.finite("the coefficient of", "a product", coefficient);
    Map<Variable, Double> terms = first.terms();
    Map<Variable, Double> others = second.terms();
    terms.keySet().forEach(variables::indexOf);
    others.keySet().forEach(variables::indexOf);
    // With constants a and b, (f + a)(g + b) = f g + b (f + a) + a g.
    LinearExpression affine =
        affineOfProducts
            .plus(coefficient * second.constant(), first)
            .plus(coefficient * first.constant(), second.plus(-second.constant()));
    terms.forEach((x, a) -> others.forEach((y, b) -> addQuadraticTerm(coefficient * a * b, x, y)));
    affineOfProducts = affine;
    return this;
  }

  /**
   * As {@link #addProduct(double, LinearExpression, LinearExpression)}, where a variable may stand
   * for an expression.
   */
  public ProblemBuilder addProduct(double coefficient, Affine first, Affine second) {
    return addProduct(coefficient, first.toExpression(), second.toExpression());
  }

  /**
   * Adds a variable that equals the greatest of some expressions, with rows and pairs of its name.
   */
  public Variable addMax(String name, LinearExpression... expressions) {
    return PiecewiseTerms.extreme(this, name, 1, List.of(expressions));
  }

  /**
   * As {@link #addMax(String, LinearExpression...)}, where a variable may stand for an expression.
   */
  public Variable addMax(String name, Affine... expressions) {
    return addMax(
        name,
        Arrays.stream(expressions).map(Affine::toExpression).toArray(LinearExpression[]::new));
  }

  /** Adds a variable that equals the least of some expressions, with rows and pairs of its name. */
  public Variable addMin(String name, LinearExpression... expressions) {
    return PiecewiseTerms.extreme(this, name, -1, List.of(expressions));
  }

  /**
   * As {@link #addMin(String, LinearExpression...)}, where a variable may stand for an expression.
   */
  public Variable addMin(String name, Affine... expressions) {
    return addMin(
        name,
        Arrays.stream(expressions).map(Affine::toExpression).toArray(LinearExpression[]::new));
  }

  /** Adds a variable that equals the absolute value of an expression. */
  public Variable addAbs(String name, LinearExpression expression) {
    return addMax(name, expression, expression.times(-1));
  }

  /** As {@link #addAbs(String, LinearExpression)}, where a variable may stand for an expression. */
  public Variable addAbs(String name, Affine expression) {
    return addAbs(name, expression.toExpression());
  }

  /**
   * Adds a variable that equals the piecewise-linear function of an argument through the points
   * (x[k], y[k]), by an SOS2 set. The argument is held within the x, which must not decrease.
   */
  public Variable addPiecewise(String name, LinearExpression argument, double[] x, double[] y) {
    return PiecewiseTerms.interpolate(this, name, argument, x, y);
  }

  /**
   * As {@link #addPiecewise(String, LinearExpression, double[], double[])}, where a variable may
   * stand for an expression.
   */
  public Variable addPiecewise(String name, Affine argument, double[] x, double[] y) {
    return addPiecewise(name, argument.toExpression(), x, y);
  }

  /** Adds {@code 0 <= first ⟂ second >= 0}. A negative lower bound of either is raised to zero. */
  public Pair addPair(String name, Variable first, Variable second) {
    return addPair(name, nonnegative(first), nonnegative(second));
  }

  /**
   * Adds {@code 0 <= first ⟂ second >= 0} between affine expressions. An expression that is more
   * than a bare variable becomes a row, named {@code name.first} or {@code name.second}.
   */
  public Pair addPair(String name, LinearExpression first, LinearExpression second) {
    return addPair(
        name, nonnegative(name + ".first", first), nonnegative(name + ".second", second));
  }

  /**
   * As {@link #addPair(String, LinearExpression, LinearExpression)}, where a variable may stand for
   * an expression.
   */
  public Pair addPair(String name, Affine first, Affine second) {
    return addPair(name, first.toExpression(), second.toExpression());
  }

  /** Adds the most general pair: one of two sides, each on one quantity, holds. Adds no bounds. */
  public Pair addPair(String name, Side first, Side second) {
    if (first.quantities().size() + second.quantities().size() > 2) {
      throw new IllegalArgumentException(
          "pair " + name + " has a side on several quantities, which only addSos1 makes");
    }
    return append(name, first, second);
  }

  /**
   * Adds the mixed complementarity {@code lower <= variable <= upper ⟂ function}, with the bounds
   * that the variable has now: the function is nonnegative at the lower bound, nonpositive at the
   * upper, and zero in between. It adds one pair for each finite bound. A free variable becomes the
   * {@linkplain #setPartner partner} of an equation.
   *
   * @return the row, named {@code name}, that holds the function without its constant
   */
  public Row addMixedPair(String name, Variable variable, LinearExpression function) {
    double lower = variables.lower(variable);
    double upper = variables.upper(variable);
    boolean hasLower = lower > -INFINITY;
    boolean hasUpper = upper < INFINITY;
    Row row = addRow(name, hasUpper ? -INFINITY : 0, function, hasLower ? INFINITY : 0);
    double zero = 0 - function.constant();
    if (hasLower && hasUpper) {
      append(name + ".lower", Side.equalTo(variable, lower), Side.atMost(row, zero));
      append(name + ".upper", Side.equalTo(variable, upper), Side.atLeast(row, zero));
    } else if (hasLower || hasUpper) {
      append(name, Side.equalTo(variable, hasLower ? lower : upper), Side.equalTo(row, zero));
    } else {
      setPartner(row, variable);
    }
    return row;
  }

  /**
   * As {@link #addMixedPair(String, Variable, LinearExpression)}, where a variable may stand for an
   * expression.
   */
  public Row addMixedPair(String name, Variable variable, Affine function) {
    return addMixedPair(name, variable, function.toExpression());
  }

  /**
   * Declares that an equation is complementary to a variable: the variable is its multiplier, or
   * the equation is the variable's stationarity condition. This changes no solution. It tells the
   * solver how optimality conditions fit together, which it otherwise infers from the matrix.
   */
  public ProblemBuilder setPartner(Row equation, Variable variable) {
    variables.indexOf(variable);
    if (rows.lower(equation) != rows.upper(equation)) {
      throw new IllegalArgumentException(
          "row "
              + equation
              + " is no equation, so it needs a pair and not the partner "
              + variable);
    }
    partners.put(equation, variable);
    return this;
  }

  /**
   * Allows at most one of the variables to be nonzero, whatever their bounds. A set of {@code k}
   * members becomes {@code k - 1} consecutive pairs: the first, named {@code name}, says that one
   * half or the other is all zero, and the rest say the same within each half.
   */
  public List<Pair> addSos1(String name, List<Variable> members) {
    return addSet(name, members, 0);
  }

  /**
   * Allows at most two of the variables to be nonzero, and those only if they are neighbours in the
   * list. A set of k members becomes k - 2 pairs as in {@link #addSos1}, around a middle member
   * that belongs to both halves.
   */
  public List<Pair> addSos2(String name, List<Variable> members) {
    return addSet(name, members, 1);
  }

  private List<Pair> addSet(String name, List<Variable> members, int shared) {
    Set<Variable> seen = new HashSet<>();
    for (Variable member : members) {
      variables.indexOf(member);
      if (!seen.add(member)) {
        throw new IllegalArgumentException("set " + name + " lists " + member + " twice");
      }
    }
    int first = pairs.size();
    bisect(name, first, List.copyOf(members), shared);
    return List.copyOf(pairs.subList(first, pairs.size()));
  }

  private void bisect(String name, int first, List<Quantity> members, int shared) {
    int size = members.size();
    if (size > 1 + shared) {
      int middle = (size - shared) / 2;
      int number = pairs.size() - first;
      append(
          number == 0 ? name : name + "." + number,
          new Side(members.subList(0, middle), 0, 0),
          new Side(members.subList(middle + shared, size), 0, 0));
      bisect(name, first, members.subList(0, middle + shared), shared);
      bisect(name, first, members.subList(middle, size), shared);
    }
  }

  private Side nonnegative(Variable variable) {
    variables.set(variable, Math.max(0, variables.lower(variable)), variables.upper(variable));
    return Side.equalTo(variable, 0);
  }

  private Side nonnegative(String rowName, LinearExpression expression) {
    Map<Variable, Double> terms = expression.terms();
    if (expression.constant() == 0 && terms.size() == 1 && terms.containsValue(1.0)) {
      return nonnegative(terms.keySet().iterator().next());
    }
    return Side.equalTo(addAtLeast(rowName, expression, 0), 0 - expression.constant());
  }

  private Pair append(String name, Side first, Side second) {
    for (Side side : List.of(first, second)) {
      for (Quantity quantity : side.quantities()) {
        (quantity instanceof Variable ? variables : rows).indexOf(quantity);
      }
    }
    Pair pair = new Pair(pairs.size(), Objects.requireNonNull(name, "name"), first, second);
    pairs.add(pair);
    return pair;
  }

  /** Returns the problem. The builder stays usable, and later changes do not reach the problem. */
  public Problem build() {
    int n = variables.size();
    double[] linear = Arrays.copyOf(costs, n);
    affineOfProducts.terms().forEach((x, a) -> linear[x.index()] += a);
    List<Row> handles = rows.handles();
    return new Problem(
        new Problem.Names(
            problemName,
            variables.handles(),
            handles,
            variables.byName(),
            rows.byName(),
            new HashMap<>(partners),
            assumed.stream().mapToObj(handles::get).toList(),
            lowerLevel),
        new Objective(sense, constant + affineOfProducts.constant(), linear, hessian.build(n, n)),
        matrix.build(rows.size(), n),
        variables.bounds(),
        rows.bounds(),
        pairs,
        integers.isEmpty() ? null : (BitSet) integers.clone(),
        null);
  }
}
