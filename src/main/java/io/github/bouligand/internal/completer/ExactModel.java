package io.github.bouligand.internal.completer;

import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.certify.FollowerRows;
import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.check.Fraction;
import io.github.bouligand.internal.check.LinearForm;
import io.github.bouligand.internal.check.Polynomial;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A problem with its numbers as fractions. It writes the model's part of a proof. Immutable. */
final class ExactModel {
  final Problem problem;
  final Checker ledger;
  final int variables;
  private final Names names;

  /** For each variable and then each row, its function of the variables. */
  final List<Linear> quantities = new ArrayList<>();

  /** The objective, as it is minimised. */
  final Polynomial objective = new Polynomial();

  ExactModel(Problem problem) {
    this(problem, Names.of(problem, problem.rows()::size));
  }

  ExactModel(Problem problem, Names names) {
    this(new Checker(problem), names);
  }

  ExactModel(Checker ledger, Names names) {
    this.names = names;
    this.ledger = ledger;
    problem = ledger.problem();
    variables = problem.variables().size();
    for (int j = 0; j < variables; j++) {
      quantities.add(new Linear(LinearForm.unit(j)));
    }
    SparseMatrix byRows = problem.matrix().transpose();
    for (int i = 0; i < byRows.columns(); i++) {
      quantities.add(Linear.of(byRows, i));
    }
    Objective stated = problem.objective();
    Fraction sense = Fraction.of(stated.sense().sign());
    objective.add(Polynomial.ONE, Polynomial.ONE, sense, Fraction.of(stated.constant()));
    Linear costs = Linear.of(SparseVector.of(stated.costs()));
    for (int e = 0; e < costs.columns.length; e++) {
      objective.add(Polynomial.ONE, costs.columns[e], sense, costs.form.coefficients()[e]);
    }
    forEachProduct((term, value) -> objective.add(term.first(), term.second(), sense, value));
  }

  private void forEachProduct(BiConsumer<Polynomial.Monomial, Fraction> action) {
    SparseMatrix hessian = problem.objective().hessian();
    for (int j = 0; j < variables; j++) {
      for (int e = hessian.columnStart(j); e < hessian.columnStart(j + 1); e++) {
        int i = hessian.entryRow(e);
        if (i <= j) {
          Fraction entry = Fraction.of(hessian.entryValue(e));
          action.accept(new Polynomial.Monomial(i, j), entry.times(Fraction.of(i == j ? 0.5 : 1)));
        }
      }
    }
  }

  Text line(String keyword) {
    return new Text(keyword, names);
  }

  /** Returns the problem's own lower limit of a variable or row. */
  double lower(int position) {
    return position < variables
        ? problem.variableBounds().lower(position)
        : problem.rowBounds().lower(position - variables);
  }

  /** Returns the size that a variable or row has by the data alone; for a derived row, 1. */
  double typical(int position) {
    return position < quantities.size() ? ledger.units().typical(position) : 1;
  }

  void write(Consumer<Text> out) {
    double[] lower = Regions.lower(problem);
    double[] upper = Regions.upper(problem);
    for (int j = 0; j < variables; j++) {
      Text text = line("variable").name(problem.variables().get(j).name());
      text.number(lower[j]).number(upper[j]);
      out.accept(problem.isInteger(j) ? text.word("integer") : text);
    }
    Set<Row> assumed = Set.copyOf(problem.assumedRows());
    for (int k = variables; k < lower.length; k++) {
      Row row = problem.rows().get(k - variables);
      Text text = line(assumed.contains(row) ? "assume" : "row").name(row.name());
      out.accept(text.number(lower[k]).number(upper[k]).decimals(quantities.get(k)));
    }
    for (Pair pair : problem.pairs()) {
      out.accept(side(side(line("pair"), pair.first()).word("or"), pair.second()));
    }
    Objective stated = problem.objective();
    out.accept(
        line(stated.sense() == Sense.MINIMIZE ? "minimize" : "maximize")
            .number(stated.constant())
            .decimals(Linear.of(SparseVector.of(stated.costs()))));
    forEachProduct(
        (term, value) ->
            out.accept(
                line("quadratic").quantity(term.first()).quantity(term.second()).number(value)));
    FollowerRows follower = ledger.follower();
    if (follower != null) {
      Text text = line("follower");
      Arrays.stream(follower.variables).forEach(j -> text.quantity(j).number(follower.costs[j]));
      out.accept(text);
      for (int k : follower.rows) {
        Text row = line("obeys").quantity(k);
        out.accept(follower.leaderPart(k) < 0 ? row : row.quantity(follower.leaderPart(k)));
      }
    }
  }

  private Text side(Text text, Side side) {
    for (int k : members(side)) {
      text.quantity(k).number(side.lower()).number(side.upper());
    }
    return text;
  }

  /** Returns the positions of a side's quantities. */
  int[] members(Side side) {
    int[] members = new int[side.quantities().size()];
    Arrays.setAll(members, e -> Regions.position(side.quantities().get(e), variables));
    return members;
  }

  Side side(int pair, boolean second) {
    IncompleteException.unless(
        pair >= 0 && pair < problem.pairs().size(), "a step names a pair that does not exist");
    return second ? problem.pairs().get(pair).second() : problem.pairs().get(pair).first();
  }
}
