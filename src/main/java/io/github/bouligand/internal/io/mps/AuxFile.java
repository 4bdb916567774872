package io.github.bouligand.internal.io.mps;

import io.github.bouligand.internal.text.TextInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The words of an AUX file, which names the follower's part of an MPS file. It checks that its own
 * lists and counts agree. Whether they fit the model is left to {@link AuxModel}.
 */
public final class AuxFile {
  /** The keys that may occur once, with the synonyms that the form by name has for them. */
  private static final Map<String, String> SINGLE =
      Map.of(
          "N",
          "N",
          "@NUMVARS",
          "N",
          "M",
          "M",
          "@NUMCONSTRS",
          "M",
          "OS",
          "OS",
          "@OBJSENSE",
          "OS",
          "IB",
          "IB");

  final TextInput input;
  final List<Entry> columns = new ArrayList<>();
  final List<Entry> rows = new ArrayList<>();
  final List<Double> costs = new ArrayList<>();

  /** The price of removing each column, in the form for interdiction. */
  final List<Double> prices = new ArrayList<>();

  double budget;
  boolean maximises;

  /** The line of each key that may occur once. */
  private final Map<String, Long> lines = new HashMap<>();

  private int variableCount;
  private int rowCount;
  private int field;

  /**
   * A column or row that the file lists.
   *
   * @param mayBeIndex whether digits alone mean an index, and not a name
   */
  record Entry(String word, boolean mayBeIndex, long line) {}

  /** Reads the whole input. */
  public AuxFile(TextInput input, Consumer<String> warnings, String name) throws IOException {
    this.input = input;
    while (advance()) {
      readKey(input.text(field));
    }
    requireCount("N", variableCount, columns.size(), "variables");
    requireCount("N", variableCount, costs.size(), "costs");
    requireCount("M", rowCount, rows.size(), "rows");
    if (prices.isEmpty() == lines.containsKey("IB")) {
      throw input.errorAt(lineOf("IB"), "interdiction needs both the prices IC and the budget IB");
    }
    if (!lines.containsKey("OS") && columns.stream().anyMatch(Entry::mayBeIndex)) {
      warnings.accept(name + ": there is no OS, so the follower minimises");
    }
  }

  long lineOf(String key) {
    return lines.getOrDefault(key, 0L);
  }

  /** Moves to the next word. A line that begins with # is a comment. */
  private boolean advance() throws IOException {
    if (input.lineNumber() > 0 && ++field < input.fields()) {
      return true;
    }
    field = 0;
    while (input.nextFilledLine()) {
      if (!input.startsWith(0, '#')) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the word that a key needs. */
  private String valueOf(String key) throws IOException {
    long line = input.lineNumber();
    if (!advance()) {
      throw input.errorAt(line, "the file ends before " + key + " is complete");
    }
    return input.text(field);
  }

  private double numberOf(String key) throws IOException {
    valueOf(key);
    return input.finiteNumber(field);
  }

  private int countOf(String key) throws IOException {
    valueOf(key);
    return input.integer(field);
  }

  private void readKey(String key) throws IOException {
    String single = SINGLE.get(key);
    Long earlier = single == null ? null : lines.put(single, input.lineNumber());
    if (earlier != null) {
      throw input.error(key + " repeats what line " + earlier + " has given");
    }
    switch (key) {
      case "N", "@NUMVARS" -> variableCount = countOf(key);
      case "M", "@NUMCONSTRS" -> rowCount = countOf(key);
      case "LC" -> columns.add(new Entry(valueOf(key), true, input.lineNumber()));
      case "LR" -> rows.add(new Entry(valueOf(key), true, input.lineNumber()));
      case "LO" -> costs.add(numberOf(key));
      case "IC" -> prices.add(numberOf(key));
      case "IB" -> budget = numberOf(key);
      case "OS", "@OBJSENSE" -> readSense(valueOf(key));
      case "@VARSBEGIN" -> readList(key, "@VARSEND", columns);
      case "@CONSTRSBEGIN" -> readList(key, "@CONSTRSEND", rows);
      case "@NAME", "@MPS" -> {
        valueOf(key);
        // A name may have blanks, so it runs to the next key or the end of its line.
        while (field + 1 < input.fields() && !input.startsWith(field + 1, '@')) {
          field++;
        }
      }
      default -> throw input.error(TextInput.quote(key) + " is not a key of an AUX file");
    }
  }

  private void readSense(String word) throws IOException {
    String sense = word.toUpperCase(Locale.ROOT);
    double number = input.isNumber(field) ? input.number(field) : Double.NaN;
    maximises = number == -1 || sense.equals("MAX");
    if (!maximises && number != 1 && !sense.equals("MIN")) {
      throw input.error(
          "the follower's sense is "
              + TextInput.quote(word)
              + ", but must be 1 or MIN, or -1 or MAX");
    }
  }

  private void readList(String key, String end, List<Entry> list) throws IOException {
    for (String word = valueOf(key); !word.equals(end); word = valueOf(key)) {
      if (word.startsWith("@")) {
        throw input.error(TextInput.quote(word) + " stands where a name or " + end + " should");
      }
      list.add(new Entry(word, false, input.lineNumber()));
      if (key.equals("@VARSBEGIN")) {
        costs.add(numberOf(key));
      }
    }
  }

  private void requireCount(String key, int stated, int listed, String what) throws IOException {
    if (!lines.containsKey(key)) {
      throw input.errorAt(
          0,
          "the number of the follower's "
              + what
              + " is missing: give "
              + (key.equals("N") ? "N or @NUMVARS" : "M or @NUMCONSTRS"));
    }
    if (stated != listed) {
      throw input.errorAt(
          lineOf(key),
          "the follower is said to have %s %s, but %s are listed".formatted(stated, what, listed));
    }
  }
}
