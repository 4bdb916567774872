package io.github.bouligand.internal.search.tree;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Cursor;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.control.Heap;
import io.github.bouligand.internal.control.Workers;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.proof.TreeLog;
import io.github.bouligand.internal.search.presolve.Subproblem;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Technique;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound as rounds of short plunges, from the open nodes of least bound.
 *
 * <p>The open nodes and the closed leaves together cover the feasible set, so the least of their
 * bounds is a bound on the optimum. Only work on the open node of least bound can raise it, and any
 * proof must search every node whose bound is below the optimum. A plunge goes on below its start
 * because a child is a cheap warm solve, and because points are found deep in the tree.
 *
 * <p>Every plunge of a round starts from the same shared engine, cutoff and pseudocosts, and the
 * results are merged in order, so the tree is the same on any number of threads. Memory is bounded:
 * each plunge hands its steps to the log, and once the queue is full, rounds take the deepest nodes
 * instead, so that the queue stops growing.
 */
final class BestFirstSearch {
  private static final int PLUNGES_PER_ROUND = 8;
  private static final int NODES_PER_PLUNGE = 100;

  private static final long MAX_QUEUE = Heap.fit(200_000);

  /** Queued nodes keep a basis while all of those together hold fewer numbers than this. */
  private static final long MAX_STORED_VALUES = Heap.fit(20_000_000);

  /** Propagation is dropped if it finds less than once in so many nodes, after so many. */
  private static final int NODES_PER_INFERENCE = 20;

  private static final int NODES_TO_JUDGE = 100;

  private final Subproblem subproblem;
  private final Goal goal;
  private final Relaxation root;
  private final Workers workers;
  private final TreeLog log;
  private final Set<Technique> techniques;
  private final Pseudocosts pseudocosts;
  private final @Nullable Supplier<Critic> critics;

  private final @Nullable Workspace[] spaces;
  private final PriorityQueue<OpenNode> byBound = new PriorityQueue<>(new Order());
  private final Deque<OpenNode> overflow = new ArrayDeque<>();

  /** The nodes from which the plunges of the present round began. */
  private final List<OpenNode> taken = new ArrayList<>();

  /** The place of each waiting node in the verifier's ledger, by the node's id. */
  private final Map<Long, ProofTree.Region> regions = new HashMap<>();

  private long queued;
  private long deferrals;
  private long nodes;
  private long inferences;

  private @Nullable Solution solution;

  /** Takes over a relaxation whose pairs are all relaxed. */
  BestFirstSearch(Subproblem subproblem, Goal goal, Relaxation root, TreeLog log, Means means) {
    this.subproblem = subproblem;
    this.goal = goal;
    this.root = root;
    this.log = log;
    workers = means.workers();
    techniques = new HashSet<>(means.techniques());
    pseudocosts = means.pseudocosts();
    critics = means.critics();
    root.engine().share();
    spaces = new Workspace[workers.lanes()];
    enqueue(Node.root(goal), true);
  }

  /** Puts the nodes that a saved tree has left in the place of the root. No round may have run. */
  void restore(SavedTree saved, LongPredicate isOwn, double enough, Budget budget) {
    Replay replay =
        new Replay(subproblem, Objects.requireNonNull(goal.ledger()), log, workers, enough);
    List<Node> left = replay.run(saved, isOwn, MAX_STORED_VALUES / root.engine().size(), budget);
    byBound.clear();
    regions.clear();
    deferrals = replay.deferrals();
    left.forEach(node -> enqueue(node, true));
  }

  boolean isFinished() {
    return byBound.isEmpty() && overflow.isEmpty();
  }

  /** Runs one round, and charges its pivots to the budget; a plunge ends after so many. */
  void round(double cutoff, long pivots, Budget budget) {
    budget.check();
    List<Node> starts = new ArrayList<>();
    while (starts.size() < PLUNGES_PER_ROUND && !isFinished()) {
      OpenNode next = overflow.isEmpty() ? byBound.remove() : overflow.pop();
      taken.add(next);
      starts.add(Node.resume(next, regions.remove(next.id())));
    }
    Task[] tasks = new Task[starts.size()];
    for (int t = 0; t < tasks.length; t++) {
      tasks[t] =
          new Task(
              starts.get(t),
              cutoff,
              pivots / tasks.length + 1,
              budget.remaining() / tasks.length + 1);
    }
    AtomicInteger next = new AtomicInteger();
    Halt.Reason reason =
        workers.run(
            lane -> {
              for (int t = next.getAndIncrement(); t < tasks.length; t = next.getAndIncrement()) {
                tasks[t].run(lane);
              }
            });
    solution = null;
    taken.clear();
    for (Task task : tasks) {
      budget.charge(task.pivots);
      merge(task);
    }
    if (nodes >= NODES_TO_JUDGE
        && inferences * NODES_PER_INFERENCE < nodes
        && techniques.remove(Technique.PROPAGATION)) {
      Arrays.fill(spaces, null);
    }
    if (reason != null) {
      throw Halt.of(reason);
    }
  }

  private void merge(Task task) {
    DepthFirstSearch plunge = task.plunge;
    if (plunge == null) {
      enqueue(task.start, true);
      return;
    }
    nodes += plunge.nodes();
    inferences += plunge.inferences();

    pseudocosts.addAll(task.observations);

    write(task.start, plunge);
    Solution found = plunge.solution();
    if (found != null && (solution == null || found.value() < solution.value())) {
      solution = found;
    }
    boolean room = (long) byBound.size() * root.engine().size() < MAX_STORED_VALUES;
    for (Iterator<Node> left = plunge.open.descendingIterator(); left.hasNext(); ) {
      enqueue(left.next(), room);
    }
  }

  private void write(Node start, DepthFirstSearch plunge) {
    if (start.step == null && !start.closed) {
      return;
    }
    List<Node> deferred = new ArrayList<>();
    List<ProofStep> steps = plunge.proofs.take(deferred);
    if (steps == null) {
      log.discard();
      return;
    }
    if (start.deferral >= 0) {
      log.add(List.of(new ProofStep.Resumed(start.deferral)), Double.POSITIVE_INFINITY);
    }
    long first = log.length();
    log.add(steps, plunge.proofs.weakestLeaf());
    SortedMap<Integer, Node> bounding = new TreeMap<>();
    for (Node node : deferred) {
      node.deferral = deferrals++;
      Node best = Objects.requireNonNull(node.parent).bestBounded();
      if (best.position >= 0) {
        bounding.put(best.position, best);
      }
    }
    for (Node node : bounding.values()) {
      if (node.leaf instanceof ProofStep.Bound leaf) {
        node.shortcut = log.addShortcut(first + node.position, leaf, node.bound);
      }
    }
  }

  private void enqueue(Node node, boolean hasRoom) {
    OpenNode open = node.toOpenNode(queued++, hasRoom);
    regions.put(open.id(), Objects.requireNonNull(node.region));
    if (byBound.size() < MAX_QUEUE) {
      byBound.add(open);
    } else {
      overflow.push(open);
    }
  }

  /** Returns the nodes that the log has as open, in no particular order. */
  List<OpenNode> openNodes() {
    List<OpenNode> open = new ArrayList<>(byBound);
    open.addAll(overflow);
    open.addAll(taken);
    return open;
  }

  /** Returns the best point below the cutoff that the last round found, or null. */
  @Nullable Solution solution() {
    return solution;
  }

  long nodes() {
    return nodes;
  }

  /** The least bound first, and among equals the latest node. */
  private record Order() implements Comparator<OpenNode> {
    @Override
    public int compare(OpenNode a, OpenNode b) {
      int order = Double.compare(a.value(), b.value());
      return order != 0 ? order : Long.compare(b.id(), a.id());
    }
  }

  /** One plunge, and what is left of it. */
  private final class Task {
    final Node start;
    final double cutoff;
    final long enough;
    final long allowance;
    @Nullable DepthFirstSearch plunge;
    List<Pseudocosts.Observation> observations = List.of();

    long pivots;

    Task(Node start, double cutoff, long enough, long allowance) {
      this.start = start;
      this.cutoff = cutoff;
      this.enough = enough;
      this.allowance = allowance;
    }

    void run(int lane) {
      if (workers.poll(lane) != null) {
        return;
      }
      Workspace space = prepare(lane);
      Budget budget = new Budget(() -> workers.poll(lane), allowance);
      space.relaxation.engine().setBudget(budget);
      DepthFirstSearch search =
          new DepthFirstSearch(space, goal, cutoff, start, log.isKept() ? Long.MAX_VALUE : -1);
      search.critic = critics == null ? null : critics.get();
      plunge = search;
      try {
        while (!search.isOver() && search.nodes() < NODES_PER_PLUNGE && budget.pivots() < enough) {
          search.run(search.nodes() + 1);
        }
      } catch (Halt limit) {
        // The nodes that are left go back to the queue, and the round learns why from its own
        // watch.
        space.relaxation.copyFrom(root);
      }
      search.suspend();
      observations = space.pseudocosts.takeFresh();

      pivots = budget.pivots();
    }

    private Workspace prepare(int lane) {
      Workspace space = spaces[lane];
      if (space == null) {
        Cursor cursor = Objects.requireNonNull(goal.ledger()).premises().cursor();
        space =
            new Workspace(
                subproblem,
                root.copyInto(null),
                cursor,
                Set.copyOf(techniques),
                pseudocosts.copyInto(null));
        spaces[lane] = space;
      } else {
        space.relaxation.copyFrom(root);
        pseudocosts.copyInto(space.pseudocosts);
      }

      return space;
    }
  }
}
