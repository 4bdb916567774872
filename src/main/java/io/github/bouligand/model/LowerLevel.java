package io.github.bouligand.model;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The follower of a bilevel {@link Problem} that has no single-level form. A point of such a
 * problem is feasible only if the follower's variables minimise its cost. They are chosen within
 * their bounds, their integrality and the follower's rows, while all other variables keep their
 * values.
 *
 * <p>A {@code BilevelModel} makes this for you, and adds rows without bounds that speed the search
 * up.
 */
public final class LowerLevel implements Serializable {
  private static final long serialVersionUID = 1;

  @SuppressWarnings("serial") // List.copyOf gives a serializable list
  private final List<Variable> variables;

  @SuppressWarnings("serial") // likewise
  private final List<Row> rows;

  private final Row cost;

  private LowerLevel(List<Variable> variables, List<Row> rows, Row cost) {
    this.variables = List.copyOf(variables);
    this.rows = List.copyOf(rows);
    this.cost = Objects.requireNonNull(cost, "cost");
  }

  /**
   * Describes a follower.
   *
   * @param cost a row without bounds, which holds only the follower's variables
   * @throws IllegalArgumentException if a variable or row is listed twice
   */
  public static LowerLevel of(List<Variable> variables, List<Row> rows, Row cost) {
    Set<Quantity> seen = new HashSet<>(Set.of(cost));
    for (Quantity quantity : Stream.<Quantity>concat(variables.stream(), rows.stream()).toList()) {
      if (!seen.add(quantity)) {
        throw new IllegalArgumentException("the follower lists " + quantity + " twice");
      }
    }
    return new LowerLevel(variables, rows, cost);
  }

  /** Returns the variables that the follower chooses. */
  public List<Variable> variables() {
    return variables;
  }

  /** Returns the rows that the follower must meet. */
  public List<Row> rows() {
    return rows;
  }

  /** Returns the row whose value the follower minimises. */
  public Row cost() {
    return cost;
  }
}
