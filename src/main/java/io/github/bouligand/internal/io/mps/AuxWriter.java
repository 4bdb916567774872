package io.github.bouligand.internal.io.mps;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.LowerLevel;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.Variable;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.function.Consumer;

/** Writes a bilevel model as an MPS file, and an AUX file in the form by name. */
public final class AuxWriter {
  private final StringWriter mps = new StringWriter();
  private final StringBuilder aux = new StringBuilder();

  /**
   * Prepares both texts, so that a model which does not fit is refused before either file is
   * touched.
   */
  public AuxWriter(BilevelModel model, String mpsName, Consumer<String> warnings)
      throws IOException {
    Problem problem = model.toBilevelProblem();
    LowerLevel follower = problem.lowerLevel().orElseThrow();
    if (!problem.pairs().isEmpty() || problem.objective().isQuadratic()) {
      throw new IllegalArgumentException("a model for an AUX file must be linear, with no pairs");
    }
    ProblemBuilder plain = Problem.builder().name(problem.name());
    List<Variable> variables = AuxModel.copyVariables(problem, plain);
    // The rows from the follower's cost on are not the model's own.
    AuxModel.copyRows(problem, follower.cost().index(), plain, variables);
    if (problem.objective().sense() == Sense.MAXIMIZE) {
      warnings.accept("the leader's objective is written negated, since this format minimises it");
    }
    plain.minimize(
        AuxModel.objective(problem, variables).times(problem.objective().sense().sign()));
    MpsWriter writer = new MpsWriter(plain.build(), mps, false, warnings);
    writer.write();
    Bounds bounds = problem.rowBounds();
    List<Row> rows =
        follower.rows().stream()
            .filter(
                row ->
                    Double.isFinite(bounds.lower(row.index()))
                        || Double.isFinite(bounds.upper(row.index())))
            .toList();
    aux.append(
        "@NUMVARS\n%s\n@NUMCONSTRS\n%s\n@VARSBEGIN\n"
            .formatted(follower.variables().size(), rows.size()));
    for (Variable variable : follower.variables()) {
      aux.append(listed(writer, variable))
          .append(' ')
          .append(problem.matrix().get(follower.cost().index(), variable.index()))
          .append('\n');
    }
    aux.append("@VARSEND\n@CONSTRSBEGIN\n");
    rows.forEach(row -> aux.append(listed(writer, row)).append('\n'));
    String name = problem.name().isBlank() ? "bilevel" : problem.name();
    aux.append("@CONSTRSEND\n@NAME\n%s\n@MPS\n%s\n".formatted(word(name), word(mpsName)));
  }

  private static String listed(MpsWriter writer, Quantity quantity) {
    String name = writer.writtenName(quantity);
    if (name.startsWith("@") || name.startsWith("#")) {
      throw new IllegalArgumentException(
          "the name " + name + " would be read as a key or a comment in an AUX file");
    }
    return name;
  }

  private static String word(String text) {
    return text.replaceAll("[\\s@#]", "_");
  }

  public String mps() {
    return mps.toString();
  }

  public String aux() {
    return aux.toString();
  }
}
