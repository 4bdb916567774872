package io.github.bouligand.bilevel;

import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.LowerLevel;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A bilevel model as a problem with a {@link LowerLevel}. Followers that do not see each other are
 * one follower, who minimises the sum of their costs.
 *
 * <p>After the model's own rows come some without bounds, on which the search can split: the
 * follower's cost, and then the leader's parts of the follower's rows.
 */
final class LowerLevelForm {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Problem primal;
  private final ProblemBuilder builder;
  private final Map<Variable, Follower> owners = new LinkedHashMap<>();

  private LowerLevelForm(Problem primal) {
    this.primal = primal;
    builder = primal.toBuilder();
  }

  static Problem of(Problem primal, Collection<Follower> followers) {
    return new LowerLevelForm(primal).build(followers);
  }

  private Problem build(Collection<Follower> followers) {
    followers.forEach(
        follower -> follower.choices().forEach(choice -> owners.put(choice.variable(), follower)));
    Ownership ownership = new Ownership(primal, primal.matrix().transpose());
    Row cost = addFreeRow("follower.cost");
    List<Row> rows = new ArrayList<>();
    Map<Map<Variable, Double>, Row> parts = new LinkedHashMap<>();
    for (Follower follower : followers) {
      ownership.check(follower);
      check(follower);
      Goal goal = follower.goal();
      goal.affine()
          .terms()
          .forEach(
              (variable, coefficient) -> {
                if (owners.get(variable) == follower) {
                  builder.addCoefficient(cost, variable, goal.sense().sign() * coefficient);
                }
              });
      rows.addAll(follower.rows());
      follower
          .rows()
          .forEach(row -> parts.putIfAbsent(leaderPart(follower.written(row).terms()), row));
    }
    addParts(parts);
    return builder.build().withLowerLevel(LowerLevel.of(List.copyOf(owners.keySet()), rows, cost));
  }

  private void check(Follower follower) {
    String feature = null;
    if (follower.goal().products().stream().anyMatch(product -> product.coefficient() != 0)) {
      feature = "a product in its objective";
    } else if (!follower.absoluteValues().isEmpty() || !follower.indicators().isEmpty()) {
      feature = "an absolute value or an indicator";
    } else if (!follower.duals().isEmpty() || !follower.assumed().isEmpty()) {
      feature = "a dual that the leader uses or limits";
    }
    for (Variable variable : follower.mentioned()) {
      if (owners.getOrDefault(variable, follower) != follower) {
        feature = "the variable " + variable + " of another follower in a row";
      }
    }
    if (feature != null) {
      throw new IllegalArgumentException(
          "follower %s has %s, which needs KKT conditions; a model with an integer follower, or for an AUX file, cannot have that"
              .formatted(follower, feature));
    }
  }

  private Map<Variable, Double> leaderPart(Map<Variable, Double> terms) {
    Map<Variable, Double> part = new LinkedHashMap<>(terms);
    part.entrySet().removeIf(term -> owners.containsKey(term.getKey()) || term.getValue() == 0);
    return part;
  }

  /**
   * A split needs a part that is whole, and gains nothing on a lone variable. Where a few binary
   * variables make up many parts, it is shorter to split the variables.
   */
  private void addParts(Map<Map<Variable, Double>, Row> parts) {
    parts
        .keySet()
        .removeIf(
            part ->
                part.size() < 2
                    || part.values().stream().anyMatch(value -> value != Math.rint(value)));
    Bounds bounds = primal.variableBounds();
    double values =
        parts.keySet().stream()
            .flatMap(part -> part.keySet().stream())
            .distinct()
            .mapToDouble(
                variable -> bounds.upper(variable.index()) - bounds.lower(variable.index()))
            .sum();
    if (parts.size() < values) {
      parts.forEach(
          (part, row) -> {
            Row added = addFreeRow(row.name() + ".leader");
            part.forEach(
                (variable, coefficient) -> builder.addCoefficient(added, variable, coefficient));
          });
    }
  }

  private Row addFreeRow(String wanted) {
    String name = wanted;
    while (primal.row(name).isPresent()) {
      name += "'";
    }
    return builder.addRow(name, -INFINITY, INFINITY);
  }
}
