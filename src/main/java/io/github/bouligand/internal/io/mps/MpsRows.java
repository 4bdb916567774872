package io.github.bouligand.internal.io.mps;

import static io.github.bouligand.internal.text.TextInput.quote;

import io.github.bouligand.internal.io.common.FileNumbers;
import io.github.bouligand.internal.io.common.Warnings;
import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of an MPS file: its ROWS, RHS and RANGES sections. */
final class MpsRows {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final TextInput input;
  private final ProblemBuilder builder;
  private final Warnings warnings;
  private final List<Entry> entries = new ArrayList<>();

  /** The first row of each name. */
  private final Map<String, Entry> byName = new HashMap<>();

  /** The names made up for rows whose own was taken. */
  private final Set<String> madeUpNames = new HashSet<>();

  private @Nullable String objectiveName;
  private @Nullable Entry objective;

  /** The place of the row after the one that was named last. */
  private int expected;

  /** A row as the file gives it. NaN stands for a value that it has not given. */
  static final class Entry {
    /** Null for the objective. */
    final @Nullable Row handle;

    int lastColumn = -1;

    final char type;

    /** All rows of this name, if there are several and this is the first. */
    @Nullable RepeatedRows namesakes;

    private double rhs = Double.NaN;
    private double range = Double.NaN;
    private long line;
    private int place;

    /** The bytes of its name; none unless it is the first of that name. */
    private byte[] spelling = {};

    private Entry(char type, @Nullable Row handle) {
      this.type = type;
      this.handle = handle;
    }
  }

  MpsRows(TextInput input, ProblemBuilder builder, Warnings warnings) {
    this.warnings = warnings;
    this.input = input;
    this.builder = builder;
  }

  void chooseObjective(String name) throws IOException {
    if (!byName.isEmpty()) {
      throw input.error("OBJNAME must come before ROWS");
    }
    if (objectiveName != null && !isObjective(name)) {
      throw input.error("OBJNAME names two rows");
    }
    objectiveName = name;
  }

  boolean hasObjectiveName() {
    return objectiveName != null;
  }

  void declare() throws IOException {
    if (input.fields() == 6 && input.text(0).equalsIgnoreCase("N") && input.isNumber(2)) {
      throw input.error(
          "row " + quote(input.text(1)) + " is one of several objectives, which is not supported");
    }
    if (input.fields() != 2) {
      throw input.error("a line of ROWS must hold a type (N, E, L or G) and a name");
    }
    String type = input.text(0).toUpperCase(Locale.ROOT);
    String name = input.text(1);
    if (type.length() != 1 || !"NELG".contains(type)) {
      throw input.error(quote(input.text(0)) + " is not a row type; the types are N, E, L and G");
    }
    Entry first = byName.get(name);
    Entry row;
    if (type.equals("N") && objective == null && (objectiveName == null || isObjective(name))) {
      row = new Entry('N', null);
      objective = row;
      objectiveName = name;
    } else {
      row = new Entry(type.charAt(0), builder.addRow(unusedName(name), -INFINITY, INFINITY));
    }
    row.place = entries.size();
    entries.add(row);
    if (first == null) {
      row.spelling = name.getBytes(StandardCharsets.UTF_8);
      byName.put(name, row);
      return;
    }
    if (first.namesakes == null) {
      first.namesakes = new RepeatedRows(input, name, first);
    }
    first.namesakes.add(row);
  }

  private String unusedName(String name) {
    Entry first = byName.get(name);
    if (first == null && !madeUpNames.contains(name)) {
      return name;
    }
    int number = first == null || first.namesakes == null ? 2 : first.namesakes.size() + 1;
    while (has(name + "#" + number) || !madeUpNames.add(name + "#" + number)) {
      number++;
    }
    warnings.warn(
        input.lineNumber(),
        "row " + quote(name + "#" + number),
        "is so called because an earlier row has its name");
    return name + "#" + number;
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  boolean isObjective(String name) {
    return name.equals(objectiveName);
  }

  Row constraint(String name) throws IOException {
    Entry row = byName.get(name);
    if (row == null || row.handle == null) {
      throw input.error(quote(name) + " is not a constraint that ROWS declares");
    }
    if (row.namesakes != null) {
      throw input.error(
          "several rows are called " + quote(name) + ", and it is unclear which one is meant");
    }
    return row.handle;
  }

  Entry named(int field) throws IOException {
    // A dense column lists the rows in their order, and a right guess needs no string.
    if (expected < entries.size() && input.spells(field, entries.get(expected).spelling)) {
      return entries.get(expected++);
    }
    String name = input.text(field);
    Entry row = byName.get(name);
    if (row == null) {
      throw input.error("row " + quote(name) + " is not declared in ROWS");
    }
    expected = row.place + 1;
    return row;
  }

  /** Reads a row's name and the right-hand side or range that follows it. */
  void readValue(int field, boolean isRange) throws IOException {
    Entry row = named(field);
    if (row.namesakes != null) {
      row = row.namesakes.next(isRange ? "RANGES" : "RHS");
    }
    if (!Double.isNaN(isRange ? row.range : row.rhs)) {
      throw input.error(
          "row %s has two %s"
              .formatted(quote(input.text(field)), isRange ? "ranges" : "right-hand sides"));
    }
    if (isRange) {
      row.range = FileNumbers.limit(input.number(field + 1));
    } else {
      row.rhs =
          row.handle == null
              ? input.finiteNumber(field + 1)
              : FileNumbers.limit(input.number(field + 1));
    }
    row.line = input.lineNumber();
  }

  /** Returns the right-hand side of the objective's row. */
  double objectiveRhs() {
    return objective == null || Double.isNaN(objective.rhs) ? 0 : objective.rhs;
  }

  /** Gives the builder the bounds of every row. */
  void finish() throws IOException {
    if (objective == null && objectiveName != null) {
      throw input.errorAt(0, "OBJNAME names " + quote(objectiveName) + ", which is not an N row");
    }
    for (Entry row : entries) {
      if (row.namesakes != null) {
        row.namesakes.finishSource();
      }
      if (row.type != 'N' && row.handle != null) {
        setBounds(row, row.handle);
      } else if (!Double.isNaN(row.range)) {
        String name = row.handle == null ? String.valueOf(objectiveName) : row.handle.name();
        warnings.warn(row.line, "row " + quote(name), "is free, so its range is ignored");
      }
    }
  }

  private void setBounds(Entry row, Row handle) throws IOException {
    double rhs = Double.isNaN(row.rhs) ? 0 : row.rhs;
    double lower = row.type == 'L' ? -INFINITY : rhs;
    double upper = row.type == 'G' ? INFINITY : rhs;
    if (!Double.isNaN(row.range)) {
      if (row.type == 'L' || (row.type == 'E' && row.range < 0)) {
        lower = rhs - Math.abs(row.range);
      } else {
        upper = rhs + Math.abs(row.range);
      }
    }
    if (!(lower < INFINITY && upper > -INFINITY)) {
      throw input.errorAt(
          row.line,
          "row "
              + quote(handle.name())
              + " has an infinite side that no point can meet; its right-hand side or range is 1e20"
              + " or more in size, which MPS takes for infinity");
    }
    builder.setBounds(handle, lower, upper);
  }
}
