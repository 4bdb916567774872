package io.github.bouligand.internal.io.common;

import io.github.bouligand.internal.expression.Graph;
import io.github.bouligand.internal.expression.LimitExceededException;
import io.github.bouligand.internal.expression.Operator;
import io.github.bouligand.internal.expression.Terms;
import io.github.bouligand.internal.io.common.Reformulation.Linear;
import io.github.bouligand.internal.lp.qp.Hessian;
import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import io.github.bouligand.nonlinear.NonlinearProblem;
import io.github.bouligand.nonlinear.SmoothFunction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The quadratic terms in the rows of an MPS or LP file. */
public final class QuadraticRows {
  private final Map<Row, List<Product>> products = new LinkedHashMap<>();
  private final Map<Row, Long> lines = new LinkedHashMap<>();

  public void add(Row row, double coefficient, Variable first, Variable second, long line) {
    lines.putIfAbsent(row, line);
    products
        .computeIfAbsent(row, unused -> new ArrayList<>())
        .add(new Product(coefficient, first, second));
  }

  /** Returns the problem if its rows are linear or can be made so, and otherwise refuses it. */
  public Problem linear(Problem base, TextInput input, Warnings warnings) throws IOException {
    ModelForms model = model(base, warnings);
    if (!model.nonlinearProblem().hasFunctions()) {
      return model.nonlinearProblem().base();
    }
    Problem reformulation = model.reformulation().orElse(null);
    if (reformulation == null) {
      Row row = firstObstacle(base);
      throw input.errorAt(
          lines.getOrDefault(row, 0L),
          "constraint "
              + TextInput.quote(row.name())
              + " is quadratic, so the model must be read as a nonlinear one");
    }
    return reformulation;
  }

  /** Returns the problem as it is written, unless its one quadratic row is its objective. */
  public NonlinearProblem nonlinear(Problem base, Warnings warnings) {
    Epigraph epigraph = products.size() == 1 ? epigraph(base) : null;
    if (epigraph != null) {
      warn(epigraph, warnings);
      return NonlinearProblem.builder(substituted(base, epigraph)).build();
    }
    NonlinearProblem.Builder builder = NonlinearProblem.builder(base);
    products.forEach(
        (row, terms) -> terms.forEach(term -> builder.addToRow(row, term, term.arguments())));
    return builder.build();
  }

  /** Returns the problem as it is written, together with any linear form that it has. */
  public ModelForms model(Problem base, Warnings warnings) {
    NonlinearProblem nonlinear = nonlinear(base, warnings);
    if (!nonlinear.hasFunctions()) {
      return new ModelForms(nonlinear, null);
    }
    List<Row> rows = new ArrayList<>(products.keySet());
    Linear linear = reformulate(base, rows);
    Epigraph epigraph = linear == null ? epigraph(base) : null;
    if (epigraph == null) {
      return new ModelForms(nonlinear, linear);
    }
    rows.remove(epigraph.row);
    Linear rest = reformulate(substituted(base, epigraph), rows);
    if (rest == null) {
      return new ModelForms(nonlinear, null);
    }
    warn(epigraph, warnings);
    return new ModelForms(
        nonlinear,
        new Linear(
            rest.problem(),
            point -> {
              double[] extended = rest.extension().apply(point);
              extended[epigraph.variable.index()] = 0;
              return extended;
            }));
  }

  /** Linearises the products of some rows; those of the others are taken to be in the base. */
  private @Nullable Linear reformulate(Problem base, List<Row> rows) {
    Graph graph = new Graph();
    Map<Row, Terms> nodes = new LinkedHashMap<>();
    try {
      for (Row row : rows) {
        nodes.put(row, nodes(row, graph));
      }
    } catch (LimitExceededException e) {
      // So many products stay as they are written.
      return null;
    }
    return Reformulation.of(base, graph, nodes, new Terms());
  }

  /** Adds a row's products to a graph, with x y and y x as one, since MPS lists both. */
  private Terms nodes(Row row, Graph graph) throws LimitExceededException {
    Map<List<Integer>, Double> merged = new LinkedHashMap<>();
    for (Product term : Objects.requireNonNull(products.get(row))) {
      int i = term.first.index();
      int j = term.second.index();
      merged.merge(List.of(Math.min(i, j), Math.max(i, j)), term.coefficient, Double::sum);
    }
    Terms nodes = new Terms();
    for (Map.Entry<List<Integer>, Double> term : merged.entrySet()) {
      if (term.getValue() != 0) {
        int first = graph.variable(term.getKey().get(0));
        int second = graph.variable(term.getKey().get(1));
        nodes.add(graph.apply(Operator.TIMES, first, second), term.getValue());
      }
    }
    return nodes;
  }

  /** Finds by bisection the first row with which the linearisation fails. */
  private Row firstObstacle(Problem base) {
    List<Row> rows = new ArrayList<>(products.keySet());
    int passing = 0;
    for (int failing = rows.size(); failing - passing > 1; ) {
      int middle = (passing + failing) / 2;
      if (reformulate(base, rows.subList(0, middle)) == null) {
        failing = middle;
      } else {
        passing = middle;
      }
    }
    return rows.get(passing);
  }

  private void warn(Epigraph epigraph, Warnings warnings) {
    warnings.warn(
        lines.getOrDefault(epigraph.row, 0L),
        "row " + TextInput.quote(epigraph.row.name()),
        "is read as the quadratic objective, and the variable that it bounds as zero");
  }

  /** SCIP writes a quadratic objective as the one row of a free variable that has a cost. */
  private @Nullable Epigraph epigraph(Problem base) {
    SparseMatrix matrix = base.matrix();
    double[] costs = base.objective().costs();
    Set<Quantity> used = new HashSet<>();
    base.pairs()
        .forEach(
            pair ->
                List.of(pair.first(), pair.second())
                    .forEach(side -> used.addAll(side.quantities())));
    products
        .values()
        .forEach(terms -> terms.forEach(term -> used.addAll(List.of(term.arguments()))));
    for (Variable variable : base.variables()) {
      int j = variable.index();
      int e = matrix.columnStart(j);
      if (matrix.columnStart(j + 1) - e != 1) {
        continue;
      }
      Row row = base.rows().get(matrix.entryRow(e));
      double entry = products.containsKey(row) ? matrix.entryValue(e) : 0;
      boolean free =
          Double.isInfinite(base.variableBounds().lower(j))
              && Double.isInfinite(base.variableBounds().upper(j));
      double pull = base.objective().sense().sign() * costs[j] * entry;
      double limit =
          pull > 0 ? base.rowBounds().lower(row.index()) : base.rowBounds().upper(row.index());
      if (pull != 0
          && free
          && Double.isFinite(limit)
          && !base.isInteger(j)
          && !used.contains(variable)
          && !used.contains(row)
          && !base.objective().isQuadratic()) {
        return new Epigraph(row, variable, limit);
      }
    }
    return null;
  }

  private Problem substituted(Problem base, Epigraph epigraph) {
    Row row = epigraph.row;
    Variable variable = epigraph.variable;
    double[] costs = base.objective().costs();
    double rate = costs[variable.index()] / base.matrix().get(row.index(), variable.index());
    Arrays.setAll(
        costs,
        j -> j == variable.index() ? 0 : costs[j] - rate * base.matrix().get(row.index(), j));
    Objective affine =
        Objective.linear(
            base.objective().sense(), base.objective().constant() + rate * epigraph.limit, costs);
    ProblemBuilder builder = base.withObjective(affine).toBuilder();
    builder
        .setBounds(variable, 0, 0)
        .setBounds(row, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    for (Product term : Objects.requireNonNull(products.get(row))) {
      builder.addQuadraticTerm(-rate * term.coefficient, term.first, term.second);
    }
    return builder.build();
  }

  /** A row whose limit holds a variable against its cost, and so gives that variable's value. */
  private record Epigraph(Row row, Variable variable, double limit) {}

  /** A multiple of the product of two variables, or of the square of one. */
  private record Product(double coefficient, Variable first, Variable second)
      implements SmoothFunction {
    Variable[] arguments() {
      return first.equals(second) ? new Variable[] {first} : new Variable[] {first, second};
    }

    @Override
    public double value(double[] at) {
      return coefficient * at[0] * at[at.length - 1];
    }

    @Override
    public void gradient(double[] at, double[] gradient) {
      gradient[0] += coefficient * at[at.length - 1];
      gradient[at.length - 1] += coefficient * at[0];
    }

    @Override
    public void hessian(double[] at, Hessian hessian) {
      hessian.add(at.length - 1, 0, at.length == 1 ? 2 * coefficient : coefficient);
    }
  }
}
