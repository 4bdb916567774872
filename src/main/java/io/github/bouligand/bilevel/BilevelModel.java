package io.github.bouligand.bilevel;

import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Quantity;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A leader who moves first, and followers who then each solve an LP, a convex QP or a mixed-integer
 * LP. Continuous followers whose problems mention one another's variables play a Nash game.
 *
 * <p>The reading is optimistic: where the followers have several best responses, the leader gets
 * the one that suits it. A continuous follower is replaced by its KKT conditions, with no big-M. If
 * one has an integer variable, the search compares its replies instead. Not safe to share between
 * threads.
 */
public final class BilevelModel {
  private final ProblemBuilder leader = Problem.builder();
  private final Map<String, Follower> followers = new LinkedHashMap<>();

  /** Starts a model without variables or followers. */
  public BilevelModel() {}

  /**
   * Returns the builder of the leader's variables, rows, pairs and objective. They may mention the
   * followers' variables; the followers do not see the leader's rows.
   */
  public ProblemBuilder leader() {
    return leader;
  }

  /** Adds a follower, refusing a name that another one has. */
  public Follower addFollower(String name) {
    Follower follower = new Follower(Objects.requireNonNull(name, "name"), leader);
    if (followers.putIfAbsent(name, follower) != null) {
      throw new IllegalArgumentException("follower " + name + " is declared twice");
    }
    return follower;
  }

  /**
   * Returns the single-level problem, in which this model's handles are valid. After the model's
   * own variables and rows it has a variable {@code r.dual} for each follower's row {@code r}, and
   * a row {@code y.stationarity} for each follower's variable {@code y}. To try other data in it,
   * use {@link Problem#withRightHandSide} and {@link Problem#withBoundsAndSides}, which keep the
   * followers' conditions in step.
   *
   * @throws IllegalArgumentException if a follower is not convex, or has an integer variable, or
   *     the leader has changed its rows or bounds
   */
  public Problem toProblem() {
    return new KktSystem(leader.build(), followers.values()).problem();
  }

  /**
   * Returns the model as one problem whose {@linkplain Problem#lowerLevel lower level} is the
   * followers together. This is what is solved if a follower has an integer variable. It has the
   * model's variables, and after the model's rows some without bounds.
   *
   * @throws IllegalArgumentException if a follower's objective is not linear, if it uses an
   *     absolute value, an indicator, a dual or another follower's variable, or if the leader has
   *     changed its rows or bounds
   */
  public Problem toBilevelProblem() {
    return LowerLevelForm.of(leader.build(), followers.values());
  }

  /**
   * Returns whether some follower has an integer variable, so that there is no single-level
   * problem.
   */
  public boolean hasIntegerFollower() {
    return hasIntegerFollower(leader.build());
  }

  private boolean hasIntegerFollower(Problem primal) {
    return followers.values().stream()
        .flatMap(follower -> follower.choices().stream())
        .anyMatch(choice -> primal.isInteger(choice.variable().index()));
  }

  /** Solves with {@link Method#GLOBAL} and no limit, which suits small models. */
  public BilevelResult solve() {
    return solve(Options.builder().method(Method.GLOBAL).build());
  }

  /**
   * Solves by the method of the options, which is {@link Method#AUTO} unless they name another,
   * while {@link #solve()} uses {@link Method#GLOBAL}. The problem solved is {@link #toProblem()},
   * or with an integer follower {@link #toBilevelProblem()}. The latter takes only the methods
   * {@code AUTO} and {@code GLOBAL}. At any point returned, every follower responds optimally. The
   * status B-stationary refers to that problem, duals included: where a follower's duals are not
   * unique, the leader may still be able to improve nearby. A start has one entry for each variable
   * of that problem, the duals among them.
   *
   * @throws IllegalArgumentException as {@link #toProblem()} and {@link Solver#solve} do
   */
  public BilevelResult solve(Options options) {
    Form form = form();
    return solve(form, form.problem, options);
  }

  /**
   * Solves from a decision of the leader. The followers' reply to it is the start, so the result is
   * at least as good as {@link #evaluate}'s, unless a limit strikes first. A decision that turns
   * out to be infeasible is only a hint. It replaces any start in the options.
   *
   * @param start as for {@link #evaluate(Map)}
   * @throws IllegalArgumentException as {@link #evaluate(Map)} and {@link #solve(Options)} do
   */
  public BilevelResult solve(Map<Variable, Double> start, Options options) {
    Form form = form();
    Problem problem = form.problem;
    LeaderDecision decision = new LeaderDecision(problem, followers.values(), start);
    Options.Builder quiet = Options.builder().seed(options.seed()).workLimit(options.workLimit());
    options.timeLimit().ifPresent(quiet::timeLimit);
    Result reply = Solver.solve(decision.fixed(), quiet.build());
    Options.Builder rest =
        options.toBuilder().start(reply.hasPoint() ? reply.point() : decision.point());
    Duration spent = Duration.ofNanos((long) (1e9 * reply.seconds()));
    options
        .timeLimit()
        .ifPresent(
            limit ->
                rest.timeLimit(limit.compareTo(spent) > 0 ? limit.minus(spent) : Duration.ZERO));
    if (options.workLimit() != Long.MAX_VALUE) {
      rest.workLimit(Math.max(0, options.workLimit() - reply.pivots()));
    }
    return solve(form, problem, rest.build());
  }

  /**
   * Returns what a decision of the leader is worth. Each follower replies optimally, and among
   * their optimal solutions and duals the leader gets the best. The status is infeasible if a
   * follower has no optimum, or if every reply breaks a row of the leader.
   *
   * <pre>{@code
   * double profit = model.evaluate(Map.of(offer, 35.0)).objective();
   * }</pre>
   *
   * @param decision a value for each variable of the leader that some follower depends on. The
   *     leader's other variables take their best values, unless they are given too
   * @return the result for {@link #toProblem()} with those variables fixed, by the default method
   * @throws IllegalArgumentException if such a variable is missing, a value breaks its variable's
   *     bounds or integrality, or a variable is a follower's; and as {@link #toProblem()} does
   */
  public BilevelResult evaluate(Map<Variable, Double> decision) {
    return evaluate(decision, Options.defaults());
  }

  /** As {@link #evaluate(Map)}, with other options than the defaults. */
  public BilevelResult evaluate(Map<Variable, Double> decision, Options options) {
    Form form = form();
    Problem fixed = new LeaderDecision(form.problem, followers.values(), decision).fixed();
    return solve(form, fixed, options);
  }

  private static BilevelResult solve(Form form, Problem problem, Options options) {
    return new BilevelResult(
        Solver.solve(problem, options), form.duals, form.goals, form.assumptions);
  }

  private Form form() {
    Problem primal = leader.build();
    Map<Follower, Goal> goals = new HashMap<>();
    followers.values().forEach(follower -> goals.put(follower, follower.goal()));
    if (hasIntegerFollower(primal)) {
      return new Form(LowerLevelForm.of(primal, followers.values()), Map.of(), goals, List.of());
    }
    KktSystem system = new KktSystem(primal, followers.values());
    return new Form(system.problem(), system.duals(), goals, system.assumptions());
  }

  /** The problem that is solved, with the way back to the followers. */
  private record Form(
      Problem problem,
      Map<Quantity, LinearExpression> duals,
      Map<Follower, Goal> goals,
      List<DualBounds> assumptions) {}
}
