package io.github.bouligand.solver;

import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.lp.simplex.PricingRule;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.search.randomized.BranchMethod;
import io.github.bouligand.internal.search.randomized.Draws;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.search.tree.Pool;
import io.github.bouligand.internal.strategy.AutoStrategy;
import io.github.bouligand.internal.strategy.BilevelStrategy;
import io.github.bouligand.internal.strategy.Checkpoint;
import io.github.bouligand.internal.strategy.Gaps;
import io.github.bouligand.internal.strategy.GlobalStrategy;
import io.github.bouligand.internal.strategy.ImproveStrategy;
import io.github.bouligand.internal.strategy.LocalStrategy;
import io.github.bouligand.internal.strategy.Plan;
import io.github.bouligand.internal.strategy.RandomizedStrategy;
import io.github.bouligand.internal.strategy.Resume;
import io.github.bouligand.internal.strategy.Solve;
import io.github.bouligand.internal.strategy.Strategy;
import io.github.bouligand.internal.strategy.TreeMemory;
import io.github.bouligand.lp.Backends;
import io.github.bouligand.lp.LpBackend;
import io.github.bouligand.lp.Pricing;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Variable;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Solves problems. Separate calls share nothing, so they are safe on separate threads.
 *
 * <pre>{@code
 * Result result = Solver.solve(problem);
 * if (result.hasPoint()) {
 *   System.out.println(result.status() + " at " + result.objective());
 * }
 * }</pre>
 */
public final class Solver {
  private Solver() {}

  /** Solves with {@link Options#defaults()}. */
  public static Result solve(Problem problem) {
    return solve(problem, Options.defaults());
  }

  /**
   * Solves a problem. Every outcome, a limit or an interruption too, is a {@link Result}.
   *
   * @throws UnsupportedProblemException if the method or backend cannot take the problem
   * @throws IllegalArgumentException if a start, a warm start or a checkpoint does not fit the
   *     problem
   */
  public static Result solve(Problem problem, Options options) {
    Callback callback = options.callback().orElse(null);
    return callback == null
        ? solve(new Run(problem, options, 0), options, List.of(), false)
        : new Reviews(problem, options, callback).solve();
  }

  /**
   * Makes one run.
   *
   * @param known points to offer before all else
   * @param isAhead whether the warm start is ahead of the checkpoint, and so counts in its place
   */
  static Result solve(Run run, Options options, List<double[]> known, boolean isAhead) {
    try {
      return search(run, options, known, isAhead);
    } finally {
      // However the solve ends, it leaves no unfinished file.
      run.incumbent.boundProofs().discardTree();
    }
  }

  private static Result search(Run run, Options options, List<double[]> known, boolean isAhead) {
    Problem problem = run.problem();
    double[] start = options.start().orElse(null);
    if (start != null) {
      checkPoint("start", problem, start);
    }
    boolean isBilevel = problem.lowerLevel().isPresent();
    if (isBilevel) {
      BilevelLimits.check(run.incumbent.checker(), options);
    }
    Strategy strategy =
        isBilevel
            ? new BilevelStrategy(options.method() == Method.GLOBAL)
            : strategy(options, problem);
    boolean growsTree =
        isBilevel || strategy instanceof GlobalStrategy || strategy instanceof AutoStrategy;
    Resume earlier =
        options
            .warmStart()
            .map(warm -> warm.resume.fit(run.incumbent, growsTree && !isBilevel))
            .orElse(null);
    Checkpoint checkpoint = run.openCheckpoint(options);
    SavedTree tree = earlier == null ? null : earlier.tree();
    boolean isUnchanged = earlier != null && !earlier.isCarried();
    if (checkpoint != null
        && checkpoint.tree() != null
        && growsTree
        && !(isAhead && tree != null)) {
      tree = checkpoint.tree();
      isUnchanged = true;
    }
    double[] saved = checkpoint == null ? null : checkpoint.point();
    TreeMemory memory = new TreeMemory(tree, isUnchanged, checkpoint, growsTree);
    run.setMemory(memory);
    Solve solve =
        new Solve(plan(problem, options, strategy, memory), run.incumbent, run.clock, run.budget);
    Pool pool = run.pool();
    boolean exhausts = options.method() == Method.GLOBAL;
    Termination termination = Termination.COMPLETED;
    try {
      if (pool != null && exhausts && !run.incumbent.checker().isConvex(run.budget)) {
        throw new UnsupportedProblemException(
            "global can rank the points of a pool only for a convex objective: use auto or improve");
      }
      known.forEach(run.incumbent::offer);
      if (saved != null) {
        run.incumbent.offerStart(saved);
      }
      solve.run(start == null ? saved : start, earlier);
      if (pool != null) {
        solve.fill(pool, exhausts && run.incumbent.isSettled());
      }
    } catch (Halt halt) {
      termination = Run.terminationOf(halt);
    } catch (OutOfMemoryError full) {
      // The incumbent changes only by whole assignments, and all else of the search is let go.
      solve.abandon();
      termination = Termination.OUT_OF_MEMORY;
    }
    run.incumbent.finish();
    Resume end = solve.resume(termination == Termination.COMPLETED, options.keepFactorization());
    return run.result(termination, end == null ? null : new WarmStart(end));
  }

  static void checkPoint(String what, Problem problem, double[] point) {
    if (point.length != problem.variables().size()) {
      throw new IllegalArgumentException(
          "the " + what + " has " + point.length + " entries, which does not fit an " + problem);
    }
  }

  /** Returns the pricing rule if the backend is the bundled simplex, and otherwise null. */
  private static @Nullable Pricing bundledPricing(LpBackend backend) {
    for (Pricing pricing : Pricing.values()) {
      if (Backends.simplex(pricing).equals(backend)) {
        return pricing;
      }
    }
    return null;
  }

  /** Without pairs there is no branch to draw, and the problem is solved as an LP or QP. */
  private static Strategy strategy(Options options, Problem problem) {
    // A controller relies on the latency of a warm re-solve, but descent cannot move an integer.
    boolean resumes =
        options.warmStart().isPresent()
            && !problem.hasIntegers()
            && options.checkpoint().isEmpty()
            && options.callback().isEmpty();
    boolean branches = !problem.pairs().isEmpty();
    return switch (options.method()) {
      case AUTO -> resumes ? new LocalStrategy() : new AutoStrategy();
      case LOCAL -> new LocalStrategy();
      case RBLA -> branches ? new RandomizedStrategy(BranchMethod.RBLA) : new LocalStrategy();
      case RPSA -> branches ? new RandomizedStrategy(BranchMethod.RPSA) : new LocalStrategy();
      case TBTA -> branches ? new RandomizedStrategy(BranchMethod.TBTA) : new LocalStrategy();
      case BQPA -> branches ? new RandomizedStrategy(BranchMethod.BQPA) : new LocalStrategy();
      case IMPROVE -> new ImproveStrategy();
      case GLOBAL -> new GlobalStrategy();
    };
  }

  private static Variable firstInteger(Problem problem) {
    return problem.variables().stream()
        .filter(v -> problem.isInteger(v.index()))
        .findFirst()
        .orElseThrow();
  }

  private static Draws draws(Problem problem, Options options) {
    BranchChooser chooser = options.branchChooser().orElse(null);
    Trace trace = options.trace().orElse(null);
    return new Draws(
        chooser == null
            ? null
            : (pair, point) -> chooser.takesSecond(problem.pairs().get(pair), point),
        trace == null ? null : new Tracer(trace));
  }

  static Gaps gaps(Problem problem, Options options) {
    double target =
        options.target().isPresent()
            ? problem.objective().sense().sign() * options.target().getAsDouble()
            : Double.NEGATIVE_INFINITY;
    return new Gaps(options.gapTolerance(), options.relativeGap(), options.absoluteGap(), target);
  }

  private static Plan plan(Problem problem, Options options, Strategy strategy, TreeMemory memory) {
    Method method = options.method();
    String name = method.name().toLowerCase(Locale.ROOT);
    if (problem.hasIntegers()
        && Set.of(Method.RBLA, Method.RPSA, Method.TBTA, Method.BQPA).contains(method)) {
      throw new UnsupportedProblemException(
          name
              + " needs continuous variables, but "
              + firstInteger(problem)
              + " is integer: use auto, local, improve or global");
    }
    if (problem.objective().isQuadratic() && (method == Method.RBLA || method == Method.RPSA)) {
      throw new UnsupportedProblemException(
          name + " needs a linear objective, but this one is quadratic: use auto, tbta or bqpa");
    }
    Pricing pricing = bundledPricing(options.backend());
    if (pricing == null
        && method != Method.AUTO
        && method != Method.LOCAL
        && method != Method.RBLA
        && method != Method.TBTA) {
      throw new UnsupportedProblemException(
          name
              + " controls each pivot, which the backend "
              + options.backend().name()
              + " does not allow: use the bundled simplex, or rbla or tbta");
    }
    return new Plan(
        strategy,
        pricing == null ? options.backend() : null,
        pricing == null ? PricingRule.STEEPEST_EDGE : PricingRule.valueOf(pricing.name()),
        options.parameters().settings(),
        draws(problem, options),
        options.seed(),
        options.iterationLimit(),
        options.timeLimit().isPresent() || options.workLimit() != Long.MAX_VALUE,
        gaps(problem, options),
        options.threads(),
        options.executor().orElse(null),
        EnumSet.allOf(Technique.class),
        Run.proofFile(options),
        memory);
  }
}
