package io.github.bouligand.internal.io.mps;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.Follower;
import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Joins an MPS file's problem and an {@link AuxFile} into a bilevel model. */
public final class AuxModel {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private AuxModel() {}

  /** Returns the model, whose variables and rows keep their order. */
  public static BilevelModel of(Problem file, AuxFile aux) throws IOException {
    if (!file.pairs().isEmpty() || file.objective().isQuadratic()) {
      throw aux.input.errorAt(
          0, "the model must be linear, with no sets, indicators or semi-continuous variables");
    }
    Problem whole = aux.prices.isEmpty() ? file : interdiction(file, aux);
    Set<Integer> rows = find(aux, aux.rows, whole.rows(), whole::row, "row");
    requirePlainNumbers(whole, aux);
    Set<Integer> columns = find(aux, aux.columns, whole.variables(), whole::variable, "column");
    BilevelModel model = new BilevelModel();
    ProblemBuilder leader = model.leader().name(whole.name());
    Follower follower = model.addFollower("follower");
    for (Variable variable : whole.variables()) {
      int j = variable.index();
      double lower = whole.variableBounds().lower(j);
      double upper = whole.variableBounds().upper(j);
      Variable added =
          columns.contains(j)
              ? follower.addVariable(variable.name(), lower, upper)
              : leader.addVariable(variable.name(), lower, upper);
      if (whole.isInteger(j)) {
        leader.setInteger(added);
      }
    }
    SparseMatrix byRows = whole.matrix().transpose();
    for (Row row : whole.rows()) {
      int i = row.index();
      LinearExpression terms = terms(byRows, i, whole.variables());
      if (rows.contains(i)) {
        follower.addRow(row.name(), whole.rowBounds().lower(i), terms, whole.rowBounds().upper(i));
      } else {
        leader.addRow(row.name(), whole.rowBounds().lower(i), terms, whole.rowBounds().upper(i));
      }
    }
    LinearExpression cost = LinearExpression.ZERO;
    Iterator<Double> costs = aux.costs.iterator();
    for (int j : columns) {
      cost = cost.plus(costs.next(), whole.variables().get(j));
    }
    if (aux.maximises) {
      follower.maximize(cost);
    } else {
      follower.minimize(cost);
    }
    LinearExpression goal = objective(whole, whole.variables());
    if (whole.objective().sense() == Sense.MINIMIZE) {
      leader.minimize(goal);
    } else {
      leader.maximize(goal);
    }
    return model;
  }

  /** Returns a row of a problem, in the variables that stand for the problem's own. */
  static LinearExpression terms(SparseMatrix byRows, int row, List<Variable> variables) {
    LinearExpression terms = LinearExpression.ZERO;
    for (int e = byRows.columnStart(row); e < byRows.columnStart(row + 1); e++) {
      terms = terms.plus(byRows.entryValue(e), variables.get(byRows.entryRow(e)));
    }
    return terms;
  }

  static LinearExpression objective(Problem problem, List<Variable> variables) {
    double[] costs = problem.objective().costs();
    LinearExpression sum = LinearExpression.ZERO.plus(problem.objective().constant());
    for (int j = 0; j < costs.length; j++) {
      sum = sum.plus(costs[j], variables.get(j));
    }
    return sum;
  }

  /** Returns the indices of some entries, in the file's order. */
  private static Set<Integer> find(
      AuxFile aux,
      List<AuxFile.Entry> entries,
      List<? extends Quantity> all,
      Function<String, Optional<? extends Quantity>> byName,
      String kind)
      throws IOException {
    Map<Integer, Long> found = new LinkedHashMap<>();
    for (AuxFile.Entry entry : entries) {
      int index =
          isIndex(entry)
              ? Integer.parseInt(entry.word())
              : byName.apply(entry.word()).map(Quantity::index).orElse(-1);
      if (index < 0 || index >= all.size()) {
        String range = isIndex(entry) ? ": it has %s, counted from 0".formatted(all.size()) : "";
        throw aux.input.errorAt(
            entry.line(), "the model has no " + kind + " " + TextInput.quote(entry.word()) + range);
      }
      Long earlier = found.put(index, entry.line());
      if (earlier != null) {
        throw aux.input.errorAt(
            entry.line(),
            "%s %s is listed in line %s already".formatted(kind, all.get(index).name(), earlier));
      }
    }
    return found.keySet();
  }

  private static boolean isIndex(AuxFile.Entry entry) {
    return entry.mayBeIndex() && entry.word().matches("[0-9]{1,9}");
  }

  /**
   * Readers differ in whether they keep a further N row, and so in the indices of the rows after
   * it.
   */
  private static void requirePlainNumbers(Problem whole, AuxFile aux) throws IOException {
    Bounds bounds = whole.rowBounds();
    int free =
        IntStream.range(0, bounds.size())
            .filter(i -> bounds.lower(i) == -INFINITY && bounds.upper(i) == INFINITY)
            .findFirst()
            .orElse(bounds.size());
    for (AuxFile.Entry entry : aux.rows) {
      if (isIndex(entry) && Integer.parseInt(entry.word()) >= free) {
        throw aux.input.errorAt(
            entry.line(),
            "the index is ambiguous, since not every reader counts row %s, which has no bounds: list the rows by name"
                .formatted(whole.rows().get(free).name()));
      }
    }
  }

  /** Puts the binary variables and the budget first, and the rows that remove each column last. */
  private static Problem interdiction(Problem file, AuxFile aux) throws IOException {
    List<Variable> items = file.variables();
    if (aux.prices.size() != items.size()) {
      throw aux.input.errorAt(
          aux.lineOf("IB"),
          "the model has %s columns, but %s prices IC are listed"
              .formatted(items.size(), aux.prices.size()));
    }
    if (file.objective().sense() != Sense.MINIMIZE) {
      throw aux.input.errorAt(aux.lineOf("IB"), "the MPS file of an interdiction must minimise");
    }
    ProblemBuilder builder = Problem.builder().name(file.name());
    List<Variable> x =
        items.stream()
            .map(item -> builder.addBinary(unused("interdict_" + item.name(), file::variable)))
            .toList();
    List<Variable> y = copyVariables(file, builder);
    builder.addAtMost(
        unused("budget", file::row),
        LinearExpression.sum(x, each -> each.times(aux.prices.get(each.index()))),
        aux.budget);
    copyRows(file, file.rows().size(), builder, y);
    for (Variable item : items) {
      double most = file.variableBounds().upper(item.index());
      if (most == INFINITY) {
        throw aux.input.errorAt(
            aux.lineOf("IB"),
            "column " + item.name() + " needs an upper bound, since it can be removed");
      }
      builder.addAtMost(
          unused("link_" + item.name(), file::row),
          y.get(item.index()).plus(most, x.get(item.index())),
          most);
    }
    return builder.minimize(objective(file, y).times(-1)).build();
  }

  static List<Variable> copyVariables(Problem from, ProblemBuilder to) {
    List<Variable> copies = new ArrayList<>();
    for (Variable variable : from.variables()) {
      int j = variable.index();
      Variable copy =
          to.addVariable(
              variable.name(), from.variableBounds().lower(j), from.variableBounds().upper(j));
      copies.add(from.isInteger(j) ? to.setInteger(copy) : copy);
    }
    return copies;
  }

  static void copyRows(Problem from, int count, ProblemBuilder to, List<Variable> variables) {
    SparseMatrix byRows = from.matrix().transpose();
    for (int i = 0; i < count; i++) {
      to.addRow(
          from.rows().get(i).name(),
          from.rowBounds().lower(i),
          terms(byRows, i, variables),
          from.rowBounds().upper(i));
    }
  }

  private static String unused(
      String wanted, Function<String, Optional<? extends Quantity>> byName) {
    String name = wanted;
    while (byName.apply(name).isPresent()) {
      name += "'";
    }
    return name;
  }
}
