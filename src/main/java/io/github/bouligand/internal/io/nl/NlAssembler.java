package io.github.bouligand.internal.io.nl;

import io.github.bouligand.internal.expression.Expander;
import io.github.bouligand.internal.expression.Graph;
import io.github.bouligand.internal.expression.LimitExceededException;
import io.github.bouligand.internal.expression.QuadraticForm;
import io.github.bouligand.internal.expression.Sum;
import io.github.bouligand.internal.expression.Tape;
import io.github.bouligand.internal.expression.Terms;
import io.github.bouligand.internal.io.common.Limits;
import io.github.bouligand.internal.io.common.ModelForms;
import io.github.bouligand.internal.io.common.Reformulation;
import io.github.bouligand.internal.lp.qp.Hessian;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import io.github.bouligand.nonlinear.NonlinearProblem;
import io.github.bouligand.nonlinear.SmoothFunction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns the segments of an .nl file into a model. Whatever is affine in an expression joins the
 * matrix and the bounds, a quadratic objective joins Q, and each remaining summand becomes a small
 * function of its own.
 */
final class NlAssembler {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final NlSegments segments;
  private final Expander expander;
  private final ProblemBuilder builder = Problem.builder();
  private final List<Variable> variables = new ArrayList<>();
  private final List<Summand> summands = new ArrayList<>();
  private final Map<Row, Terms> nonlinearRows = new LinkedHashMap<>();
  private final Map<Quantity, double[]> crossed = new LinkedHashMap<>();
  private final Graph graph;
  private Terms nonlinearObjective = new Terms();

  NlAssembler(NlSegments segments, Graph graph) {
    this.segments = segments;
    this.graph = graph;
    expander = new Expander(graph);
  }

  /** Builds the model; a coefficient that overflows is an {@link IllegalArgumentException}. */
  NlContent assemble(NlNames names) throws IOException, LimitExceededException {
    NlHeader header = segments.header;
    IntFunction<String> variableNames = names.variables(header);
    for (NlSegments.Range range : segments.variableRanges) {
      String name = variableNames.apply(variables.size());
      Variable variable = bounded(builder.addVariable(name), range.lower(), range.upper());
      variables.add(
          header.integers().get(variable.index()) ? builder.setInteger(variable) : variable);
    }
    IntFunction<String> rowNames = names.rows(header);
    for (int i = 0; i < header.rows(); i++) {
      addRow(i, rowNames.apply(i));
    }
    crossed.forEach((quantity, bounds) -> Limits.set(builder, quantity, bounds[0], bounds[1]));
    segments.sets(variables).forEach(set -> set.addTo(builder));
    Problem base = builder.name(names.stub()).build().withObjective(objective());

    NonlinearProblem.Builder nonlinear = NonlinearProblem.builder(base);
    for (Summand summand : summands) {
      Variable[] arguments =
          Arrays.stream(summand.tape.variables()).mapToObj(variables::get).toArray(Variable[]::new);
      if (summand.row == null) {
        nonlinear.addToObjective(summand, arguments);
      } else {
        nonlinear.addToRow(summand.row, summand, arguments);
      }
    }
    double[] start = new double[variables.size()];
    segments.start.forEach((j, value) -> start[j] = value);
    return new NlContent(
        header,
        new ModelForms(
            nonlinear.build(),
            summands.isEmpty()
                ? null
                : Reformulation.of(base, graph, nonlinearRows, nonlinearObjective)),
        segments.start.isEmpty() ? null : start);
  }

  private void addRow(int index, String name) throws LimitExceededException {
    Sum body = body(segments.rowExpressions.get(index), segments.rowTerms.get(index));
    NlSegments.Range range = segments.rowRanges.get(index);
    Row row =
        range.complement() < 0
            ? bounded(
                builder.addRow(name, 0, 0),
                range.lower() - body.constant(),
                range.upper() - body.constant())
            : addComplementaryRow(name, range, 0 - body.constant());
    for (int k = 0; k < body.linear().size(); k++) {
      builder.addCoefficient(row, variables.get(body.linear().index(k)), body.linear().weight(k));
    }
    addSummands(row, body.nonlinear());
    if (body.nonlinear().size() > 0) {
      nonlinearRows.put(row, body.nonlinear());
    }
  }

  /** Crossed bounds add a row, and so wait until the file's own rows have their places. */
  private <T extends Quantity> T bounded(T quantity, double lower, double upper) {
    builder.setBounds(quantity, lower, Math.max(lower, upper));
    if (lower > upper) {
      crossed.put(quantity, new double[] {lower, upper});
    }
    return quantity;
  }

  /** The body, which is zero where the row has the value {@code zero}, complements a variable. */
  private Row addComplementaryRow(String name, NlSegments.Range range, double zero) {
    Variable variable = variables.get(range.complement());
    NlSegments.Range bounds = segments.variableRanges.get(range.complement());
    boolean atLower = range.atLower() && bounds.lower() > -INFINITY;
    boolean atUpper = range.atUpper() && bounds.upper() < INFINITY;
    Row row = builder.addRow(name, atUpper ? -INFINITY : zero, atLower ? INFINITY : zero);
    if (atLower && atUpper) {
      builder.addPair(
          name + ".lower", Side.equalTo(variable, bounds.lower()), Side.atMost(row, zero));
      builder.addPair(
          name + ".upper", Side.equalTo(variable, bounds.upper()), Side.atLeast(row, zero));
    } else if (atLower || atUpper) {
      double bound = atLower ? bounds.lower() : bounds.upper();
      builder.addPair(name, Side.equalTo(variable, bound), Side.equalTo(row, zero));
    } else {
      builder.setPartner(row, variable);
    }
    return row;
  }

  private Objective objective() throws LimitExceededException {
    int chosen = segments.header.objective() - 1;
    Sum body = body(segments.objectiveExpressions.get(chosen), segments.objectiveTerms.get(chosen));
    double[] costs = new double[variables.size()];
    for (int k = 0; k < body.linear().size(); k++) {
      costs[body.linear().index(k)] += body.linear().weight(k);
    }
    QuadraticForm form = QuadraticForm.of(expander, body.nonlinear(), costs.length).orElse(null);
    if (form == null) {
      addSummands(null, body.nonlinear());
      nonlinearObjective = body.nonlinear();
      return Objective.linear(segments.sense, body.constant(), costs);
    }
    form.addCosts(costs);
    return Objective.quadratic(
        segments.sense, body.constant() + form.constant(), costs, form.hessian());
  }

  /** Returns the sum of an expression and a linear part, either of which may be missing. */
  private Sum body(@Nullable Integer root, @Nullable Terms linear) throws LimitExceededException {
    Sum sum = root == null ? new Sum(0, new Terms(), new Terms()) : expander.expand(root);
    for (int k = 0; linear != null && k < linear.size(); k++) {
      sum.linear().add(linear.index(k), linear.weight(k));
    }
    return sum;
  }

  private void addSummands(@Nullable Row row, Terms nodes) throws LimitExceededException {
    for (int k = 0; k < nodes.size(); k++) {
      summands.add(new Summand(row, expander.tape(nodes.index(k), nodes.weight(k))));
    }
  }

  /** One nonlinear part of a row or, without a row, of the objective. */
  private record Summand(@Nullable Row row, Tape tape) implements SmoothFunction {
    @Override
    public double value(double[] arguments) {
      return tape.value(arguments);
    }

    @Override
    public void gradient(double[] arguments, double[] gradient) {
      tape.gradient(arguments, gradient);
    }

    @Override
    public void hessian(double[] arguments, Hessian hessian) {
      tape.hessian(arguments, hessian::add);
    }

    @Override
    public boolean isDifferentiableAt(double[] arguments) {
      return !tape.isNearKink(arguments, Residuals.ACTIVE_TOLERANCE);
    }
  }
}
