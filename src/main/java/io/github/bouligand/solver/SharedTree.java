package io.github.bouligand.solver;

import io.github.bouligand.internal.proof.Frontier;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.proof.TreePart;
import io.github.bouligand.internal.strategy.Checkpoint;
import io.github.bouligand.internal.strategy.LotSearch;
import io.github.bouligand.internal.strategy.Resume;
import io.github.bouligand.model.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One global search whose tree is grown by tasks, which any engine may run on any machine.
 *
 * <pre>{@code
 * SharedTree tree = SharedTree.begin(problem, options, 20_000);
 * SharedTree.Root root = tree.root();
 * while (tree.isOpen()) {
 *   tree.gather(tree.handOut(8, 100_000).parallelStream().map(root::search).toList());
 * }
 * Result result = tree.finish();
 * }</pre>
 *
 * <p>A task's findings depend on the task alone, so it may fail and be run again, or run twice.
 * Without a time limit the result depends on the arguments of these calls, and not on who ran what.
 * Nothing that a task says is trusted: {@link #finish} checks every step, on the threads of the
 * options. The limits, gaps and checkpoint of the options are heeded between rounds. The whole
 * proof is held in memory. Not safe to share between threads.
 */
public final class SharedTree {
  /** A task gets one open node for so many of its pivots, so that it seldom runs out of them. */
  private static final long PIVOTS_PER_NODE = 100;

  private final Problem problem;
  private final Options options;
  private final Run run;
  private final @Nullable Checkpoint checkpoint;

  /** The result of the opening, and the tree that it has left if there is more to search. */
  private final Result opening;

  private final @Nullable Frontier frontier;
  private long round;
  private int tasks;
  private boolean isStuck;

  private SharedTree(Problem problem, Options options, long pivots) {
    this.problem = problem;
    this.options = options;
    run = new Run(problem, options, 0);
    Options.Builder first =
        options.toBuilder().poolSize(1).workLimit(Math.min(pivots, options.workLimit()));
    // Without a proof file the tree stays in memory, where it can be handed over.
    opening =
        Solver.solve(
            problem,
            options.checkpoint().isPresent() ? first.build() : first.withoutProofFile().build());
    run.budget.charge(opening.pivots());
    run.incumbent.count(opening.iterations(), opening.nodes());
    if (opening.hasPoint()) {
      run.incumbent.offer(opening.point());
    }
    checkpoint = run.openCheckpoint(options);
    SavedTree saved =
        checkpoint == null
            ? opening.warmStart().map(start -> start.resume.tree()).orElse(null)
            : checkpoint.tree();
    frontier =
        saved == null || opening.termination() != Termination.WORK_LIMIT
            ? null
            : new Frontier(saved);
  }

  /**
   * Begins as {@link Solver#solve} does with {@link Method#GLOBAL}, for so many pivots. That finds
   * the cuts, the first points and the top of the tree. It goes on from a checkpoint if the options
   * name one.
   *
   * @throws IllegalArgumentException if the options have a callback, and as {@link Solver#solve}
   *     does
   */
  public static SharedTree begin(Problem problem, Options options, long pivots) {
    BilevelLimits.refuse(problem, "a shared tree");
    if (options.callback().isPresent()) {
      throw new IllegalArgumentException(
          "a shared tree takes no callback, since its tasks could not call it");
    }
    return new SharedTree(problem, options.toBuilder().method(Method.GLOBAL).build(), pivots);
  }

  /** Returns what all tasks have in common. Send it to each machine once. */
  public Root root() {
    return new Root(problem, frontier == null ? null : frontier.premises(), run.incumbent.cutoff());
  }

  /** Returns the number of nodes that wait to be searched. */
  public int openNodes() {
    return frontier == null ? 0 : frontier.openNodes();
  }

  /** Returns whether there are nodes to hand out, and no limit, gap or target has been reached. */
  public boolean isOpen() {
    return frontier != null
        && frontier.openNodes() > 0
        && !isStuck
        && run.budget.remaining() > 0
        && run.clock.poll() == null
        && !Solver.gaps(problem, options)
            .areMetBy(run.incumbent.value(), run.incumbent.withRoom(frontier.bound()));
  }

  /**
   * Begins a round. Returns at most so many tasks, each of about so many pivots, and none unless
   * the tree {@linkplain #isOpen is open}. The tasks of an earlier round are void from now on.
   */
  public List<Task> handOut(int count, long pivots) {
    Parameters.require("the number of tasks", count, count >= 1, "at least 1");
    Parameters.require("the pivots of a task", (double) pivots, pivots >= 1, "at least 1");
    round++;
    List<Task> handed = new ArrayList<>();
    if (frontier != null && isOpen()) {
      long share = Math.min(pivots, run.budget.remaining() / count + 1);
      for (Frontier.Lot lot :
          frontier.deal(count, share / PIVOTS_PER_NODE + 1, run.incumbent.point())) {
        handed.add(new Task(round, handed.size(), lot, share));
      }
    }
    tasks = handed.size();
    return List.copyOf(handed);
  }

  /**
   * Ends a round with the findings of its tasks, in any order. Findings that come twice count once,
   * and those of another round not at all. The nodes of a task without findings stay open.
   */
  public void gather(Collection<Findings> findings) {
    Map<Integer, Findings> byTask = new TreeMap<>();
    for (Findings each : findings) {
      if (each.round == round && each.number < tasks) {
        byTask.put(each.number, each);
      }
    }
    tasks = 0;
    for (Findings each : byTask.values()) {
      run.budget.charge(each.outcome.pivots());
      run.incumbent.count(0, each.outcome.nodes());
      TreePart grown = each.outcome.grown();
      isStuck |= grown == null;
      if (grown != null) {
        Objects.requireNonNull(frontier).graft(each.deferrals, grown);
        double[] point = grown.point();
        if (point != null) {
          run.incumbent.offer(point);
        }
      }
    }
    if (frontier != null && checkpoint != null && checkpoint.isDue()) {
      checkpoint.save(frontier.save());
    }
  }

  /**
   * Checks the joined tree, and returns what it proves. Whatever is still open is searched on this
   * machine, as far as the limits allow. That is all of the search for a problem that falls into
   * independent blocks, or has no bound.
   */
  public Result finish() {
    boolean isOver = opening.termination() != Termination.WORK_LIMIT;
    if (isOver && options.poolSize() == 1) {
      return opening;
    }
    Resume end =
        Resume.of(run.incumbent, run.incumbent.point(), frontier == null ? null : frontier.save());
    Options last = run.remainder(options).warmStart(new WarmStart(end)).build();
    Result result = Solver.solve(new Run(problem, last, 0), last, List.of(), true);
    result = result.after(run.effort(), run.clock.seconds());
    boolean isStopped =
        run.wasStoppedByListener() && result.termination() == Termination.WORK_LIMIT;
    return isStopped ? result.endedBy(Termination.STOPPED) : result;
  }

  /** The problem and the cuts that all tasks of a tree share. Immutable. */
  public static final class Root implements Serializable {
    private static final long serialVersionUID = 1;

    private final Problem problem;
    private final @Nullable SavedTree premises;
    private final double cutoff;

    private Root(Problem problem, @Nullable SavedTree premises, double cutoff) {
      this.problem = problem;
      this.premises = premises;
      this.cutoff = cutoff;
    }

    /**
     * Runs a task of this root's tree, on the calling thread.
     *
     * @throws java.util.concurrent.CancellationException if the thread is interrupted
     */
    public Findings search(Task task) {
      return new Findings(
          task,
          LotSearch.run(
              problem,
              Objects.requireNonNull(premises, "this tree has no tasks"),
              cutoff,
              task.lot,
              task.pivots));
    }
  }

  /** Some open nodes, with the best point and a limit on the work. Immutable. */
  public static final class Task implements Serializable {
    private static final long serialVersionUID = 1;

    private final long round;
    private final int number;
    private final Frontier.Lot lot;
    private final long pivots;

    private Task(long round, int number, Frontier.Lot lot, long pivots) {
      this.round = round;
      this.number = number;
      this.lot = lot;
      this.pivots = pivots;
    }
  }

  /** The best point, the piece of proof and the open nodes that a task has left. Immutable. */
  public static final class Findings implements Serializable {
    private static final long serialVersionUID = 1;

    private final long round;
    private final int number;
    private final long[] deferrals;
    private final LotSearch.Outcome outcome;

    private Findings(Task task, LotSearch.Outcome outcome) {
      round = task.round;
      number = task.number;
      deferrals = task.lot.deferrals();
      this.outcome = outcome;
    }

    /** Returns the pivots that the task took. */
    public long pivots() {
      return outcome.pivots();
    }
  }
}
