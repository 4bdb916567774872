package io.github.bouligand.internal.io.common;

import io.github.bouligand.internal.sets.SpecialSet;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A problem with its pairs in the forms that a file can hold: semi-continuous variables, indicators
 * and special ordered sets of variables. Each is recognised by the pairs that {@link
 * ProblemBuilder} makes for it. Any other pair becomes a set of two, with {@link Slacks}.
 */
public final class SetForm {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** At most one member is nonzero, or in a set of type 2 two neighbours. */
  public record Sos(String name, int type, List<Variable> members) {}

  /** A row applies only while this binary variable has this value, which is 0 or 1. */
  public record Condition(Variable binary, int value) {}

  private final Problem original;
  private final ProblemBuilder builder;
  private final Slacks slacks;
  private final Set<Variable> semicontinuous = new HashSet<>();
  private final Map<Row, Condition> indicators = new LinkedHashMap<>();
  private final List<Sos> sets = new ArrayList<>();
  private final Problem relaxation;

  public SetForm(Problem original) {
    if (original.lowerLevel().isPresent()) {
      throw new IllegalArgumentException(
          "this format cannot hold a follower: use Mps.writeBilevel");
    }
    this.original = original;
    builder = original.relaxation().toBuilder();
    slacks = new Slacks(original, builder);
    List<Pair> pairs = original.pairs();
    int k = 0;
    while (k < pairs.size()) {
      Pair pair = pairs.get(k);
      if (pair.first().quantities().size() + pair.second().quantities().size() > 2) {
        k += addLargeSet(pair);
      } else {
        if (!addSemicontinuous(pair) && !addIndicator(pair)) {
          addSetOfTwo(pair);
        }
        k++;
      }
    }
    relaxation = builder.build().relaxation();
  }

  /**
   * Returns the variables, rows and objective, the original ones first. A semi-continuous variable
   * has the bounds of its nonzero values, and an indicator's row those that hold when it applies.
   */
  public Problem relaxation() {
    return relaxation;
  }

  public boolean isInteger(Variable variable) {
    return variable.index() < original.variables().size() && original.isInteger(variable.index());
  }

  public boolean isSemicontinuous(Variable variable) {
    return semicontinuous.contains(variable);
  }

  public Map<Row, Condition> indicators() {
    return Collections.unmodifiableMap(indicators);
  }

  public List<Sos> sets() {
    return Collections.unmodifiableList(sets);
  }

  /** SCIP misreads a semi-continuous variable with negative values, so that is left to a set. */
  private boolean addSemicontinuous(Pair pair) {
    Side nonzero = pair.second();
    Bounds bounds = original.variableBounds();
    if (nonzero.quantities().get(0) instanceof Variable variable
        && pair.name().equals(variable.name())
        && pair.first().equals(Side.equalTo(variable, 0))
        && nonzero.lower() > 0
        && bounds.lower(variable.index()) == 0
        && bounds.upper(variable.index()) == nonzero.upper()
        && !isBinary(variable)
        && semicontinuous.add(variable)) {
      builder.setBounds(variable, nonzero.lower(), nonzero.upper());
      return true;
    }
    return false;
  }

  /** A file gives a row one indicator, so each further one gets a copy of the row. */
  private boolean addIndicator(Pair pair) {
    Side off = pair.first();
    Side holds = pair.second();
    Bounds bounds = original.rowBounds();
    if (off.quantities().get(0) instanceof Variable binary
        && holds.quantities().get(0) instanceof Row row
        && pair.name().equals(row.name())
        && isBinary(binary)
        && off.lower() == off.upper()
        && isZeroOrOne(off.lower())
        && isFree(bounds.lower(row.index()), bounds.upper(row.index()))
        && !isFree(holds.lower(), holds.upper())) {
      Row conditional = indicators.containsKey(row) ? slacks.copy(row) : row;
      builder.setBounds(conditional, holds.lower(), holds.upper());
      indicators.put(conditional, new Condition(binary, off.lower() == 0 ? 1 : 0));
      return true;
    }
    return false;
  }

  /** Returns whether a variable is integer, with bounds that are each 0 or 1. */
  public boolean isBinary(Variable variable) {
    return isInteger(variable)
        && isZeroOrOne(original.variableBounds().lower(variable.index()))
        && isZeroOrOne(original.variableBounds().upper(variable.index()));
  }

  private static boolean isZeroOrOne(double value) {
    return value == 0 || value == 1;
  }

  private static boolean isFree(double lower, double upper) {
    return lower == -INFINITY && upper == INFINITY;
  }

  private void addSetOfTwo(Pair pair) {
    Variable first = member(pair.first());
    Variable second = member(pair.second());
    // A set cannot list a variable twice.
    Variable other = second.equals(first) ? slacks.of(pair.second()) : second;
    sets.add(new Sos(pair.name(), 1, List.of(first, other)));
  }

  private Variable member(Side side) {
    return side.quantities().get(0) instanceof Variable variable
            && side.lower() == 0
            && side.upper() == 0
        ? variable
        : slacks.of(side);
  }

  /** Adds the set that a pair begins, and returns how many pairs it covers. */
  private int addLargeSet(Pair first) {
    SpecialSet set = SpecialSet.at(original.pairs(), first.index());
    if (set != null) {
      sets.add(new Sos(first.name(), 1 + set.shared(), set.members()));
      return set.pairs(set.members().size());
    }
    // Problem.withPairs has dropped a part of the set, so the whole set would forbid too much.
    for (Variable left : SpecialSet.variables(first.first())) {
      for (Variable right : SpecialSet.variables(first.second())) {
        sets.add(new Sos(first.name(), 1, List.of(left, right)));
      }
    }
    return 1;
  }
}
