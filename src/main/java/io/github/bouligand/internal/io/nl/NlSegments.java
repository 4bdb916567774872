package io.github.bouligand.internal.io.nl;

import io.github.bouligand.internal.expression.Graph;
import io.github.bouligand.internal.expression.LimitExceededException;
import io.github.bouligand.internal.expression.Terms;
import io.github.bouligand.internal.io.common.FileNumbers;
import io.github.bouligand.internal.io.common.OrderedSet;
import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.Variable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The segments of an .nl file, read in any order and then checked against the header. */
final class NlSegments {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int SUFFIX_IS_REAL = 4;

  final NlHeader header;
  final Map<Integer, Integer> rowExpressions = new HashMap<>();
  final Map<Integer, Integer> objectiveExpressions = new HashMap<>();
  final Map<Integer, Terms> rowTerms = new HashMap<>();
  final Map<Integer, Terms> objectiveTerms = new HashMap<>();
  final List<Range> rowRanges = new ArrayList<>();
  final List<Range> variableRanges = new ArrayList<>();
  final Map<Integer, Double> start = new HashMap<>();

  /** The suffixes on variables that declare special ordered sets, and their weights. */
  private final Map<String, Map<Integer, Double>> suffixes = new HashMap<>();

  Sense sense = Sense.MINIMIZE;

  private final NlTokens tokens;
  private final NlExpressions expressions;

  NlSegments(NlHeader header, TextInput input) {
    this.header = header;
    tokens = NlTokens.after(header, input);
    expressions = new NlExpressions(tokens, header);
  }

  /** Reads to the end of the file, and returns the graph that the expressions' nodes refer to. */
  Graph read() throws IOException {
    try {
      for (char key = tokens.nextSegment(); key != NlTokens.END; key = tokens.nextSegment()) {
        readSegment(key);
      }
    } catch (LimitExceededException e) {
      throw tokens.error(e.reason());
    }
    expect("bounds of variables", variableRanges.size(), header.variables());
    expect("bounds of constraints", rowRanges.size(), header.rows());
    expect("C segments", rowExpressions.size(), header.rows());
    expect("O segments", objectiveExpressions.size(), header.objectives());
    expect("entries in J segments", entries(rowTerms), header.rowEntries());
    expect("entries in G segments", entries(objectiveTerms), header.objectiveEntries());
    long conditions = rowRanges.stream().filter(range -> range.complement >= 0).count();
    expect("complementarity conditions", conditions, header.conditions());
    return expressions.graph();
  }

  private void readSegment(char key) throws IOException, LimitExceededException {
    switch (key) {
      case 'V' -> expressions.readDefinition();
      case 'C' -> rowExpressions.put(fresh(key, rowExpressions, header.rows()), expressions.read());
      case 'O' -> readObjective();
      case 'J' -> rowTerms.put(fresh(key, rowTerms, header.rows()), readTerms());
      case 'G' -> objectiveTerms.put(fresh(key, objectiveTerms, header.objectives()), readTerms());
      case 'r' -> readRanges(key, rowRanges, header.rows());
      case 'b' -> readRanges(key, variableRanges, header.variables());
      case 'x' -> start.putAll(readValues(header.variables()));
      case 'd' -> readValues(header.rows());
      case 'k', 'K' -> skipColumnCounts();
      case 'S' -> readSuffix();
      case 'F' -> throw importedFunction();
      default -> throw tokens.error("expected the letter of a segment, but found " + key);
    }
  }

  private int fresh(char key, Map<Integer, ?> seen, int count) throws IOException {
    int index = tokens.integer("the number of this " + key + " segment", 0, count - 1);
    if (seen.containsKey(index)) {
      throw tokens.error("segment " + key + index + " appears twice");
    }
    return index;
  }

  private void readObjective() throws IOException, LimitExceededException {
    int index = fresh('O', objectiveExpressions, header.objectives());
    if (tokens.integer("the sense", 0, 1) == 1 && index == header.objective() - 1) {
      sense = Sense.MAXIMIZE;
    }
    objectiveExpressions.put(index, expressions.read());
  }

  private Terms readTerms() throws IOException {
    Terms terms = new Terms();
    for (int k = tokens.integer("the number of terms", 0, header.variables()); k > 0; k--) {
      tokens.nextNumbers();
      terms.add(tokens.integer("the variable", 0, header.variables() - 1), tokens.finiteNumber());
    }
    return terms;
  }

  private Map<Integer, Double> readValues(int size) throws IOException {
    Map<Integer, Double> values = new HashMap<>();
    for (int k = tokens.integer("the number of starting values", 0, size); k > 0; k--) {
      tokens.nextNumbers();
      values.put(tokens.integer("the index", 0, size - 1), tokens.finiteNumber());
    }
    return values;
  }

  private void readRanges(char key, List<Range> ranges, int count) throws IOException {
    if (!ranges.isEmpty()) {
      throw tokens.error("segment " + key + " appears twice");
    }
    while (ranges.size() < count) {
      char kind = tokens.nextLetter();
      if (kind == '5' && key == 'r') {
        int sides = tokens.integer("the kind of complementarity", 0, 3);
        int variable = tokens.integer("the complementary variable", 1, header.variables()) - 1;
        ranges.add(new Range(-INFINITY, INFINITY, variable, (sides & 1) != 0, (sides & 2) != 0));
      } else if (kind >= '0' && kind <= '4') {
        double lower = kind == '1' || kind == '3' ? -INFINITY : FileNumbers.limit(tokens.number());
        double upper =
            kind == '4' ? lower : kind > '1' ? INFINITY : FileNumbers.limit(tokens.number());
        if (lower == INFINITY || upper == -INFINITY) {
          throw tokens.error(
              "no finite value meets the bounds "
                  + lower
                  + " and "
                  + upper
                  + "; one of 1e20 or more in size is infinite");
        }
        ranges.add(new Range(lower, upper, -1, false, false));
      } else {
        throw tokens.error(
            "segment " + key + " has " + ranges.size() + " of " + count + " bounds, then " + kind);
      }
    }
  }

  private void skipColumnCounts() throws IOException {
    for (int k = tokens.integer("the number of columns", 0, header.variables()); k > 0; k--) {
      tokens.nextNumbers();
      tokens.integer();
    }
  }

  /** Suffixes are hints, except those that declare special ordered sets. */
  private void readSuffix() throws IOException {
    int kind = tokens.integer("the kind of suffix", 0, 2 * SUFFIX_IS_REAL - 1);
    int count = tokens.integer("the number of suffix values", 0, NlHeader.MAX_COUNT);
    String name = tokens.name();
    boolean onVariables = kind % SUFFIX_IS_REAL == 0;
    boolean declaresSets = onVariables && Set.of("sosno", "ref", "sos", "sosref").contains(name);
    for (int k = 0; k < count; k++) {
      tokens.nextNumbers();
      int size = onVariables ? header.variables() : NlHeader.MAX_COUNT;
      int index = tokens.integer("the index", 0, size - 1);
      double value = kind >= SUFFIX_IS_REAL ? tokens.number() : tokens.integer();
      if (declaresSets && value != 0) {
        suffixes.computeIfAbsent(name, unused -> new TreeMap<>()).put(index, value);
      }
    }
  }

  /** A negative sosno marks a set of type 2, and so does the sos of AMPL's own linearisations. */
  List<OrderedSet> sets(List<Variable> variables) {
    List<OrderedSet> all = new ArrayList<>();
    for (String suffix : List.of("sosno", "sos")) {
      boolean declared = suffix.equals("sosno");
      Map<Integer, Double> weights = suffixes.getOrDefault(declared ? "ref" : "sosref", Map.of());
      Map<Double, List<Integer>> sets = new TreeMap<>();
      suffixes
          .getOrDefault(suffix, Map.of())
          .forEach((j, number) -> sets.computeIfAbsent(number, unused -> new ArrayList<>()).add(j));
      sets.forEach(
          (number, members) -> {
            OrderedSet set = new OrderedSet("sos" + (all.size() + 1), number < 0 || !declared);
            members.forEach(j -> set.add(variables.get(j), weights.getOrDefault(j, 0.0)));
            all.add(set);
          });
    }
    return all;
  }

  private IOException importedFunction() throws IOException {
    for (int k = 0; k < 3; k++) {
      tokens.integer(); // its number, its kind and its count of arguments
    }
    return tokens.error(
        "the imported function " + TextInput.quote(tokens.name()) + " is not supported");
  }

  private static long entries(Map<Integer, Terms> segments) {
    return segments.values().stream().mapToLong(Terms::size).sum();
  }

  private void expect(String what, long found, int promised) throws IOException {
    if (found < promised) {
      throw tokens.error(
          "the header promises %s %s, but the file ends after %s, so it is truncated or damaged"
              .formatted(promised, what, found));
    }
  }

  /**
   * One line of an r or b segment.
   *
   * @param complement the variable that a row is complementary to, or -1
   * @param atLower whether that variable's lower bound takes part
   * @param atUpper whether its upper bound does
   */
  record Range(double lower, double upper, int complement, boolean atLower, boolean atUpper) {}
}
