package io.github.bouligand.internal.io.mps;

import static io.github.bouligand.internal.text.TextInput.quote;

import io.github.bouligand.internal.io.common.FileNumbers;
import io.github.bouligand.internal.io.common.Limits;
import io.github.bouligand.internal.io.common.Warnings;
import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The columns of an MPS file: its COLUMNS and BOUNDS sections. */
final class MpsColumns {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static final List<String> BOUND_TYPES =
      List.of("LO", "UP", "FX", "FR", "MI", "PL", "BV", "LI", "UI", "SC", "SI");
  private static final Set<String> WITHOUT_VALUE = Set.of("FR", "MI", "PL", "BV");
  private static final Set<String> SEMICONTINUOUS = Set.of("SC", "SI");
  private static final Set<String> INTEGER = Set.of("BV", "LI", "UI", "SI");

  private final TextInput input;
  private final ProblemBuilder builder;
  private final MpsRows rows;
  private final MpsOrigin origin;
  private final Warnings warnings;
  private final MpsVectors boundSets;
  private final Map<String, Entry> byName = new HashMap<>();
  private final List<Entry> inOrder = new ArrayList<>();
  private @Nullable Entry current;
  private boolean inIntegerBlock;

  /** A column as the file gives it. A lower bound that it has not given is NaN. */
  private static final class Entry {
    final Variable handle;
    final byte[] spelling;
    double cost;
    double lower = Double.NaN;
    double upper = INFINITY;
    long boundLine;
    boolean marked;
    boolean semicontinuous;

    Entry(Variable handle) {
      this.handle = handle;
      spelling = handle.name().getBytes(StandardCharsets.UTF_8);
    }
  }

  MpsColumns(
      TextInput input, ProblemBuilder builder, MpsRows rows, MpsOrigin origin, Warnings warnings) {
    this.input = input;
    this.builder = builder;
    this.rows = rows;
    this.origin = origin;
    this.warnings = warnings;
    boundSets = new MpsVectors(input, MpsSection.BOUNDS, warnings);
  }

  /** Reads a line of COLUMNS, and returns its column unless it is a marker. */
  @Nullable Variable readEntries() throws IOException {
    int first = input.fields() % 2 == 0 && FixedLayout.omitsFirstName(input, 0) ? 0 : 1;
    if (input.startsWith(first, '\'') && input.text(first).equalsIgnoreCase("'MARKER'")) {
      readMarker(first + 1);
      return null;
    }
    if (input.fields() != first + 2 && input.fields() != first + 4) {
      throw input.error(
          "a line of COLUMNS must hold a column, and then a row and a value once or twice");
    }
    Entry column =
        first == 0 || (current != null && input.spells(0, current.spelling))
            ? current
            : open(input.text(0));
    if (column == null) {
      throw input.error("the column's name is blank, but there is no column before it to repeat");
    }
    if (column.marked != inIntegerBlock) {
      throw input.error(
          "column %s stands both inside and outside the markers of integer columns"
              .formatted(quote(column.handle.name())));
    }
    for (int field = first; field < input.fields(); field += 2) {
      MpsRows.Entry row = rows.named(field);
      if (row.namesakes != null) {
        row = row.namesakes.next("column '" + column.handle.name() + "'");
      }
      double value = input.finiteNumber(field + 1);
      // SCIP lists a column of a quadratic row once more, with a zero.
      if (row.lastColumn == column.handle.index() && value != 0) {
        throw input.error(
            "column %s has two entries in row %s"
                .formatted(quote(column.handle.name()), quote(input.text(field))));
      }
      row.lastColumn = value == 0 ? row.lastColumn : column.handle.index();
      if (row.handle == null) {
        column.cost += value;
      } else {
        builder.addCoefficient(row.handle, column.handle, value);
      }
    }
    return column.handle;
  }

  private void readMarker(int field) throws IOException {
    String kind = input.text(field).toUpperCase(Locale.ROOT);
    inIntegerBlock = kind.equals("'INTORG'");
    if (!inIntegerBlock && !kind.equals("'INTEND'")) {
      throw input.error(
          "the marker " + quote(kind) + " is not one of INTORG, INTEND, SOSORG and SOSEND");
    }
  }

  private Entry open(String name) {
    Entry column = byName.get(name);
    if (column == null) {
      column = add(name);
      column.marked = inIntegerBlock;
      if (name.startsWith("*")) {
        warnings.warn(
            input.lineNumber(),
            quote(name),
            "is read as a column, since the asterisk of a comment must start its line");
      }
    } else {
      warnings.warn(
          input.lineNumber(),
          "column " + quote(name),
          "resumes after other columns; its entries are added to the earlier ones");
    }
    current = column;
    return column;
  }

  private Entry add(String name) {
    Entry column = new Entry(builder.addVariable(name));
    byName.put(name, column);
    inOrder.add(column);
    return column;
  }

  /** As {@link #declared(String)} for a field, which often names the column with a given index. */
  Variable declared(int field, int likely) throws IOException {
    return likely < inOrder.size() && input.spells(field, inOrder.get(likely).spelling)
        ? inOrder.get(likely).handle
        : declared(input.text(field));
  }

  /** Returns a column, which is new if this line is the first to name it. */
  Variable declared(String name) {
    if (!has(name)) {
      warnings.warn(
          input.lineNumber(),
          "column " + quote(name),
          "is not in COLUMNS, and is added with no entries");
      return add(name).handle;
    }
    return Objects.requireNonNull(byName.get(name)).handle;
  }

  void readBound() throws IOException {
    if (input.fields() < 2 || input.fields() > 4) {
      throw input.error("a line of BOUNDS must hold a type, a set, a column and a value");
    }
    String type = input.text(0).toUpperCase(Locale.ROOT);
    if (!BOUND_TYPES.contains(type)) {
      throw input.error(
          "%s is not a bound type; the types are %s"
              .formatted(quote(input.text(0)), String.join(", ", BOUND_TYPES)));
    }
    int field = input.fields() == 3 ? columnAmongThreeFields(type) : input.fields() / 2;
    boolean hasValue =
        SEMICONTINUOUS.contains(type) ? field + 1 < input.fields() : !WITHOUT_VALUE.contains(type);
    double value = hasValue ? FileNumbers.limit(input.number(field + 1)) : Double.NaN;
    if (boundSets.admits(field == 2 ? 1 : -1)) {
      setBound(entry(declared(input.text(field)).name()), type, value);
    }
  }

  /** Three fields are a type, a set and a column, or else a type, a column and a value. */
  private int columnAmongThreeFields(String type) throws IOException {
    String second = input.text(1);
    if (!input.isNumber(2)) {
      return 2;
    }
    if (!has(input.text(2))) {
      return has(second) || !boundSets.isCurrent(second) ? 1 : 2;
    }
    if (!has(second)) {
      return 2;
    }
    // Both are columns, the last with a number for its name.
    boolean needsValue = !WITHOUT_VALUE.contains(type) && !SEMICONTINUOUS.contains(type);
    if (needsValue || FixedLayout.omitsFirstName(input, 1)) {
      return 1;
    }
    return WITHOUT_VALUE.contains(type) || boundSets.isCurrent(second) ? 2 : 1;
  }

  private void setBound(Entry column, String type, double value) {
    column.boundLine = input.lineNumber();
    switch (type) {
      case "LO", "LI" -> setLower(column, value);
      case "UP", "UI" -> setUpper(column, value);
      case "MI" -> setLower(column, -INFINITY);
      case "PL" -> setUpper(column, INFINITY);
      case "FX" -> setBoth(column, value, value);
      case "FR" -> setBoth(column, -INFINITY, INFINITY);
      case "BV" -> setBoth(column, 0, 1);
      default -> setSemicontinuous(column, value);
    }
    if (INTEGER.contains(type)) {
      builder.setInteger(column.handle);
    }
  }

  /** A line that states no capacity leaves that of any other line, earlier or later. */
  private void setSemicontinuous(Entry column, double capacity) {
    column.semicontinuous = true;
    if (capacity == 0) {
      warnings.warn(
          input.lineNumber(),
          "column " + quote(column.handle.name()),
          "has a semi-continuous bound of 0, which "
              + (origin.isLpSolve() ? "lp_solve takes for none" : "is read as its upper bound"));
    }
    if (capacity < INFINITY && !(capacity == 0 && origin.isLpSolve())) {
      setUpper(column, capacity);
    }
  }

  private void setBoth(Entry column, double lower, double upper) {
    setLower(column, lower);
    setUpper(column, upper);
  }

  private void setLower(Entry column, double value) {
    warnIfReplaced(column, column.lower, value, "lower");
    column.lower = value;
  }

  private void setUpper(Entry column, double value) {
    warnIfReplaced(column, column.upper, value, "upper");
    column.upper = value;
  }

  private void warnIfReplaced(Entry column, double earlier, double value, String side) {
    if (Double.isFinite(earlier) && earlier != value) {
      warnings.warn(
          input.lineNumber(),
          "column " + quote(column.handle.name()),
          "has a second " + side + " bound, which replaces the first");
    }
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  Variable named(String name) throws IOException {
    return entry(name).handle;
  }

  private Entry entry(String name) throws IOException {
    Entry column = byName.get(name);
    if (column == null) {
      throw input.error("column " + quote(name) + " is not declared in COLUMNS");
    }
    return column;
  }

  /** Gives the builder the bounds of every column, and returns the costs. */
  double[] finish() throws IOException {
    double[] costs = new double[byName.size()];
    for (Entry column : inOrder) {
      costs[column.handle.index()] = column.cost;
      if (column.marked) {
        builder.setInteger(column.handle);
      }
      if (column.marked && column.boundLine == 0 && !origin.isLpSolve()) {
        column.upper = 1;
        warnings.warn(
            0,
            "column " + quote(column.handle.name()),
            "is integer and has no bounds, so it is binary");
      }
      if (Double.isNaN(column.lower)) {
        column.lower = column.upper < 0 ? -INFINITY : 0;
        if (column.upper < 0) {
          warnings.warn(
              column.boundLine,
              "column " + quote(column.handle.name()),
              "has a negative upper bound and no lower bound, so its lower bound is minus"
                  + " infinity");
        }
      }
      try {
        if (column.semicontinuous) {
          Limits.setSemicontinuous(builder, column.handle, column.lower, column.upper);
        } else {
          Limits.set(builder, column.handle, column.lower, column.upper);
        }
      } catch (IllegalArgumentException e) {
        throw input.errorAt(
            column.boundLine, e.getMessage() + "; a bound of 1e20 or more in size is infinite");
      }
    }
    return costs;
  }
}
