package io.github.bouligand.internal.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The problem that a proof is about. Its <em>quantities</em> are the variables and then the rows. A
 * point is feasible if each quantity is within its limits, each integer variable is whole, and one
 * side of each pair holds.
 */
final class Model {
  final List<String> names = new ArrayList<>();

  /** For each quantity, its function of the variables, and its limits. */
  final List<LinearForm> forms = new ArrayList<>();

  final List<Interval> limits = new ArrayList<>();
  final BitSet integers = new BitSet();

  /** The rows that the model's author took on trust. They hold like any other. */
  final BitSet assumed = new BitSet();

  final List<List<Side>> pairs = new ArrayList<>();

  /** The factors of each variable that a claim has added for a product. */
  final Map<Integer, Polynomial.Monomial> products = new HashMap<>();

  /** The objective as it is minimised: the stated one times the sense, which is 1 or -1. */
  final Polynomial objective = new Polynomial();

  /** Present in a bilevel model. */
  Optional<FollowerRule> follower = Optional.empty();

  Fraction sense = Fraction.ZERO;
  int variables;

  /** Reads one line of the model, and returns false if its keyword belongs to none. */
  boolean read(String keyword, Line line) {
    switch (keyword) {
      case "variable" -> readVariable(line);
      case "row", "assume" -> {
        assumed.set(names.size(), keyword.equals("assume"));
        names.add(line.word());
        limits.add(line.interval());
        forms.add(LinearForm.read(line, variables, 0));
      }
      case "follower" -> {
        Rejection.unless(
            follower.isEmpty() && !sense.isZero(), "one follower may come after the objective");
        follower = Optional.of(new FollowerRule(this, line));
      }
      case "obeys" -> existingFollower().readRow(line);
      case "pair" -> readPair(line);
      case "minimize", "maximize" -> readObjective(keyword.equals("minimize") ? 1 : -1, line);
      case "quadratic" -> {
        Rejection.unless(!sense.isZero(), "a quadratic term must follow minimize or maximize");
        objective.add(line.index('x', variables), line.index('x', variables), sense, line.number());
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  FollowerRule existingFollower() {
    return follower.orElseThrow(() -> new Rejection("no follower is known here"));
  }

  private void readVariable(Line line) {
    Rejection.unless(
        forms.size() == variables && pairs.isEmpty() && follower.isEmpty(),
        "the variables must come before all else");
    names.add(line.word());
    limits.add(line.interval());
    integers.set(variables, line.takes("integer"));
    forms.add(LinearForm.unit(variables++));
  }

  private void readPair(Line line) {
    Side first = readSide(line);
    Rejection.unless(line.takes("or"), "the sides of a pair must be joined by 'or'");
    pairs.add(List.of(first, readSide(line)));
  }

  private Side readSide(Line line) {
    Map<Integer, Interval> members = new LinkedHashMap<>();
    do {
      members.merge(quantity(line, forms.size()), line.interval(), Interval::intersect);
    } while (line.hasMore() && !line.isAt('o'));
    return new Side(members);
  }

  private void readObjective(int sign, Line line) {
    Rejection.unless(sense.isZero(), "the model has a second objective");
    sense = Fraction.of(sign);
    objective.add(Polynomial.ONE, Polynomial.ONE, sense, line.number());
    LinearForm costs = LinearForm.read(line, variables, 0);
    for (int e = 0; e < costs.length(); e++) {
      objective.add(Polynomial.ONE, costs.columns()[e], sense, costs.coefficients()[e]);
    }
  }

  /** Reads the name of a variable or row, where there are so many of both together. */
  int quantity(Line line, int quantities) {
    return line.isAt('r')
        ? variables + line.index('r', quantities - variables)
        : line.index('x', variables);
  }

  /** Returns the largest size of a limit or a coefficient over the least size of a coefficient. */
  Fraction spread() {
    Fraction largest = Fraction.ONE;
    Fraction least = Fraction.ONE;
    for (int k = 0; k < forms.size(); k++) {
      largest = largest.max(limits.get(k).size());
      for (Fraction coefficient : forms.get(k).coefficients()) {
        largest = largest.max(coefficient.abs());
        least = least.min(coefficient.abs());
      }
    }
    return largest.over(least).ceiling();
  }

  String describe(int quantity) {
    return (quantity < variables ? "variable " : "row ") + Line.printable(names.get(quantity));
  }

  /** One way to meet a pair: each of some quantities, its members, lies in an interval. */
  record Side(Map<Integer, Interval> members) {}
}
