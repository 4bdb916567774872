package io.github.bouligand.bilevel;

import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import java.util.List;
import java.util.Map;

/**
 * The immutable outcome of a bilevel solve. Asking for a value where there is no point throws
 * {@link IllegalStateException}; an unknown name or handle gives {@link IllegalArgumentException}.
 */
public final class BilevelResult {
  private final Result result;
  private final Map<Quantity, LinearExpression> duals;
  private final Map<Follower, Goal> goals;
  private final List<DualBounds> assumptions;

  BilevelResult(
      Result result,
      Map<Quantity, LinearExpression> duals,
      Map<Follower, Goal> goals,
      List<DualBounds> assumptions) {
    this.assumptions = List.copyOf(assumptions);
    this.result = result;
    this.duals = Map.copyOf(duals);
    this.goals = Map.copyOf(goals);
  }

  /**
   * Returns the result for {@link BilevelModel#toProblem()} or {@link
   * BilevelModel#toBilevelProblem()}, with its bound and certificate.
   */
  public Result result() {
    return result;
  }

  /** Returns what is proven. */
  public Status status() {
    return result.status();
  }

  /**
   * Returns the bounds on duals that were stated and not proven. The status and the bound hold if
   * these do. A point is feasible in any case.
   */
  public List<DualBounds> assumptions() {
    return assumptions;
  }

  /** Returns why the run stopped. */
  public Termination termination() {
    return result.termination();
  }

  /** Returns whether there is a point at which every follower responds optimally. */
  public boolean hasPoint() {
    return result.hasPoint();
  }

  /** Returns the leader's objective. */
  public double objective() {
    return result.objective();
  }

  /** Returns a follower's objective. */
  public double objective(Follower follower) {
    Goal goal = goals.get(follower);
    if (goal == null) {
      throw new IllegalArgumentException("follower " + follower + " was not part of this solve");
    }
    return goal.value(result);
  }

  /** Returns the value of a variable, the leader's or a follower's. */
  public double value(Variable variable) {
    return result.value(variable);
  }

  /** Returns the value of the variable of that name. */
  public double value(String name) {
    return value(result.problem().variable(name).orElseThrow(() -> unknown("variable", name)));
  }

  /**
   * Returns the dual of a follower's row, or the reduced cost of a follower's variable: the rate at
   * which that follower's objective changes as the bound that holds the quantity rises. So more of
   * a scarce resource has a positive dual for a follower who maximises.
   */
  public double dual(Quantity quantity) {
    LinearExpression dual = duals.get(quantity);
    if (dual == null) {
      throw new IllegalArgumentException(
          quantity
              + (result.problem().lowerLevel().isPresent()
                  ? " has no dual, since a follower is integer"
                  : " belongs to no follower"));
    }
    return result.value(dual);
  }

  /** Returns the dual of the follower's row of that name. */
  public double dual(String rowName) {
    return dual(result.problem().row(rowName).orElseThrow(() -> unknown("row", rowName)));
  }

  private static IllegalArgumentException unknown(String kind, String name) {
    return new IllegalArgumentException("there is no " + kind + " named " + name);
  }

  @Override
  public String toString() {
    return assumptions.isEmpty() ? result.toString() : result + ", assuming " + assumptions;
  }
}
