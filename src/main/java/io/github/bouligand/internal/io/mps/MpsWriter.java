package io.github.bouligand.internal.io.mps;

import io.github.bouligand.internal.io.common.FileNumbers;
import io.github.bouligand.internal.io.common.SetForm;
import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes the sections of an MPS file, one entry a line. */
public final class MpsWriter {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Stands for infinity where a line must have a number. */
  private static final double NO_BOUND = 1e30;

  private final MpsLines lines;
  private final Problem problem;
  private final SetForm form;
  private final MpsNames names;
  private final String objectiveName;

  // HiGHS takes a vector that is named like a row or a column for that row or column.
  private final String rhsName;
  private final String rangesName;
  private final String boundsName;

  /** Writes in the fixed layout, or else in the free one. */
  public MpsWriter(Problem original, Writer out, boolean fixed, Consumer<String> warnings) {
    lines = new MpsLines(out, fixed);
    form = new SetForm(original);
    problem = form.relaxation();
    names = new MpsNames(form, lines, fixed, warnings);
    objectiveName = names.rows.unused("obj");
    rhsName = names.rows.unused("rhs");
    rangesName = names.rows.unused("rng");
    boundsName = names.variables.unused("bnd");
  }

  private String name(Quantity quantity) {
    return (quantity instanceof Variable ? names.variables : names.rows).of(quantity.name());
  }

  public void write() throws IOException {
    lines.header(TextInput.preserves(problem.name()) ? "NAME          " + problem.name() : "NAME");
    if (problem.objective().sense() == Sense.MAXIMIZE) {
      lines.header("OBJSENSE");
      lines.data("", "MAX");
    }
    writeRows();
    writeColumns();
    writeRightHandSides();
    writeRanges();
    lines.optionalHeader("BOUNDS");
    for (Variable variable : problem.variables()) {
      writeBounds(variable);
    }
    writeSets();
    writeHessian();
    writeIndicators();
    lines.header("ENDATA");
  }

  private void writeRows() throws IOException {
    lines.header("ROWS");
    lines.data("N", objectiveName);
    for (Row row : problem.rows()) {
      lines.data(type(row), name(row));
    }
  }

  /** A range starts at its smaller end, since only the other end can suffer a rounding error. */
  private String type(Row row) {
    double lower = problem.rowBounds().lower(row.index());
    double upper = problem.rowBounds().upper(row.index());
    if (lower == -INFINITY && upper == INFINITY) {
      return "N";
    }
    return lower == upper ? "E" : Math.abs(lower) <= Math.abs(upper) ? "G" : "L";
  }

  private void writeColumns() throws IOException {
    lines.header("COLUMNS");
    SparseMatrix matrix = problem.matrix();
    double[] costs = problem.objective().costs();
    boolean marked = false;
    for (Variable variable : problem.variables()) {
      if (marked != form.isInteger(variable)) {
        marked = !marked;
        writeMarker(marked);
      }
      int j = variable.index();
      if (costs[j] != 0 || matrix.columnStart(j) == matrix.columnStart(j + 1)) {
        lines.data("", name(variable), objectiveName, costs[j]);
      }
      for (int k = matrix.columnStart(j); k < matrix.columnStart(j + 1); k++) {
        String row = name(problem.rows().get(matrix.entryRow(k)));
        lines.data("", name(variable), row, matrix.entryValue(k));
      }
    }
    if (marked) {
      writeMarker(false);
    }
  }

  private void writeMarker(boolean opens) throws IOException {
    lines.data("", "marker", "'MARKER'", "", opens ? "'INTORG'" : "'INTEND'");
  }

  private void writeRightHandSides() throws IOException {
    lines.header("RHS");
    if (problem.objective().constant() != 0) {
      lines.data("", rhsName, objectiveName, -problem.objective().constant());
    }
    Bounds bounds = problem.rowBounds();
    for (Row row : problem.rows()) {
      double rhs = type(row).equals("L") ? bounds.upper(row.index()) : bounds.lower(row.index());
      if (rhs != 0 && Double.isFinite(rhs)) {
        lines.data("", rhsName, name(row), finite(rhs, row));
      }
    }
  }

  private void writeRanges() throws IOException {
    lines.optionalHeader("RANGES");
    for (Row row : problem.rows()) {
      double lower = problem.rowBounds().lower(row.index());
      double upper = problem.rowBounds().upper(row.index());
      if (-INFINITY < lower && lower < upper && upper < INFINITY) {
        lines.data("", rangesName, name(row), finite(upper - lower, row));
      }
    }
  }

  private void writeBounds(Variable variable) throws IOException {
    String name = name(variable);
    double lower = problem.variableBounds().lower(variable.index());
    double upper = problem.variableBounds().upper(variable.index());
    if (form.isSemicontinuous(variable)) {
      lines.data("LO", boundsName, name, finite(lower, variable));
      // After SC, HiGHS forgets that a column is integer.
      String type = form.isInteger(variable) ? "SI" : "SC";
      lines.data(type, boundsName, name, upper == INFINITY ? NO_BOUND : finite(upper, variable));
      return;
    }
    if (lower == upper) {
      lines.data("FX", boundsName, name, finite(lower, variable));
      return;
    }
    if (lower == -INFINITY) {
      lines.data(upper == INFINITY ? "FR" : "MI", boundsName, name);
    } else if (lower != 0) {
      lines.data("LO", boundsName, name, finite(lower, variable));
    }
    if (upper < INFINITY) {
      lines.data("UP", boundsName, name, finite(upper, variable));
    } else if (form.isInteger(variable) && lower > -INFINITY) {
      // Without it an integer column is binary.
      lines.data("PL", boundsName, name);
    }
  }

  private static double finite(double limit, Quantity owner) {
    if (Double.isInfinite(FileNumbers.limit(limit))) {
      throw MpsLines.refusal(
          owner, "its bound or range of " + limit + " would be read as infinite");
    }
    return limit;
  }

  private void writeSets() throws IOException {
    lines.optionalHeader("SOS");
    for (SetForm.Sos set : form.sets()) {
      lines.data("S" + set.type(), "SOS", names.sets.of(set.name()), 1);
      int weight = 0;
      for (Quantity member : set.members()) {
        lines.data("", name(member), "", ++weight);
      }
    }
  }

  private void writeHessian() throws IOException {
    lines.optionalHeader("QUADOBJ");
    SparseMatrix q = problem.objective().hessian();
    List<Variable> variables = problem.variables();
    for (int j = 0; j < q.columns(); j++) {
      for (int k = q.columnStart(j); k < q.columnStart(j + 1); k++) {
        if (q.entryRow(k) >= j) {
          lines.data(
              "", name(variables.get(j)), name(variables.get(q.entryRow(k))), q.entryValue(k));
        }
      }
    }
  }

  private void writeIndicators() throws IOException {
    lines.optionalHeader("INDICATORS");
    for (Map.Entry<Row, SetForm.Condition> indicator : form.indicators().entrySet()) {
      SetForm.Condition condition = indicator.getValue();
      lines.data("IF", name(indicator.getKey()), name(condition.binary()), condition.value());
    }
  }

  /** Returns the name that a variable or row has in the file. */
  String writtenName(Quantity quantity) {
    return (quantity instanceof Variable ? names.variables : names.rows).of(quantity.name());
  }
}
