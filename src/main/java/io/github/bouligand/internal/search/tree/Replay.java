package io.github.bouligand.internal.search.tree;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Cursor;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.control.Workers;
import io.github.bouligand.internal.lp.simplex.Snapshot;
import io.github.bouligand.internal.proof.LogWalk;
import io.github.bouligand.internal.proof.Mark;
import io.github.bouligand.internal.proof.ReplySteps;
import io.github.bouligand.internal.proof.SavedTree;
import io.github.bouligand.internal.proof.Shortcut;
import io.github.bouligand.internal.proof.TreeLog;
import io.github.bouligand.internal.search.presolve.Subproblem;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.model.SparseVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link SavedTree} before a new ledger and into a new log, and finds the nodes that are
 * left to search. Those are the ones that were open, and the leaves that no longer close their
 * nodes, because the problem or the cutoff has changed. Each step keeps its position.
 *
 * <p>The steps are taken in batches. The splits of a batch are made in order, its leaves are
 * checked on all threads, and then it is logged in order.
 */
final class Replay {
  private static final int STEPS_PER_BATCH = 8192;

  /**
   * A thread takes so many neighbouring steps at once, since its cursor moves cheaply among them.
   */
  private static final int STEPS_PER_TURN = 128;

  private final Subproblem subproblem;
  private final TreeLog log;
  private final Workers workers;
  private final double enough;
  private final Cursor[] cursors;
  private final LogWalk<Place> walk;
  private final Map<Long, Mark> marks = new HashMap<>();

  /** The place in the subproblem of each of the problem's pairs that is left there. */
  private final Map<Integer, Integer> pairs = new HashMap<>();

  private final List<Visit> batch = new ArrayList<>();
  private final List<Place> reopened = new ArrayList<>();
  private long position;
  private long deferrals;

  /** A region of the saved tree. */
  private static final class Place {
    final ProofTree.Region region;
    final DecisionPath path;

    /** The region above, until this one has taken over its best bound. */
    @Nullable Place parent;

    @Nullable Shortcut shortcut;
    @Nullable ProofStep leaf;
    long deferral = -1;
    byte @Nullable [] basis;

    Place(@Nullable Place parent, ProofTree.Region region, DecisionPath path) {
      this.parent = parent;
      this.region = region;
      this.path = path;
      basis = parent == null ? null : parent.basis;
    }

    double bound() {
      return shortcut == null ? Double.NEGATIVE_INFINITY : shortcut.bound();
    }
  }

  /** A step, with the leaf that bounds its region if there is one, and what that proves now. */
  private static final class Visit {
    final ProofStep step;
    final Place place;
    final @Nullable ProofStep leaf;
    double bound = Double.NEGATIVE_INFINITY;

    Visit(ProofStep step, Place place, @Nullable ProofStep leaf) {
      this.step = step;
      this.place = place;
      this.leaf = leaf;
    }
  }

  /** Takes the bound at which a leaf closes its node. */
  Replay(Subproblem subproblem, ProofTree ledger, TreeLog log, Workers workers, double enough) {
    this.subproblem = subproblem;
    this.log = log;
    this.workers = workers;
    this.enough = enough;
    cursors = new Cursor[workers.lanes()];
    Arrays.setAll(cursors, lane -> ledger.premises().cursor());
    walk = new LogWalk<>(new Place(null, ledger.root(), DecisionPath.ROOT));
    for (int pair = 0; pair < subproblem.sides().pairs(); pair++) {
      pairs.put(subproblem.sides().id(pair), pair);
    }
  }

  /**
   * Returns the nodes to search, among the open ones only those whose deferrals pass a test. So
   * many of the most promising get their bases.
   */
  List<Node> run(SavedTree saved, LongPredicate isOwn, long mostBases, Budget budget) {
    saved.marks().forEach(mark -> marks.put(mark.position(), mark));
    saved
        .steps()
        .forEach(
            step -> {
              enter(step);
              if (batch.size() == STEPS_PER_BATCH) {
                flush(budget);
              }
            });
    flush(budget);
    List<Place> left = new ArrayList<>(reopened);
    walk.open()
        .forEach(
            (deferral, place) -> {
              if (isOwn.test(deferral)) {
                left.add(place);
              }
            });
    List<Node> nodes = new ArrayList<>();
    left.sort(Comparator.comparingDouble(Place::bound));
    left.forEach(place -> nodes.add(node(place, nodes.size() < mostBases)));
    return nodes;
  }

  /** Returns the number of nodes that the new log has deferred. */
  long deferrals() {
    return deferrals;
  }

  private static Node node(Place place, boolean hasRoom) {
    Snapshot basis = hasRoom && place.basis != null ? new Snapshot(place.basis) : null;
    OpenNode open =
        new OpenNode(
            0,
            place.path,
            place.bound(),
            0,
            0,
            place.bound(),
            place.leaf,
            place.shortcut,
            place.deferral,
            basis);
    return Node.resume(open, place.region);
  }

  private void enter(ProofStep step) {
    Place place = walk.next(step);
    boolean isLeaf = step instanceof ProofStep.Bound || closesAsEmpty(step);
    Mark mark = marks.get(position++);
    ProofStep leaf = mark == null ? null : mark.leaf();
    if (mark != null && mark.basis().length == subproblem.size()) {
      place.basis = mark.basis();
    }
    batch.add(new Visit(step, place, isLeaf ? step : leaf));
    if (LogWalk.isSplit(step)) {
      ProofTree.Region[] halves = Subproblem.halves(place.region, step);
      Decision first = firstHalf(step);
      walk.halves(
          new Place(place, halves[0], first == null ? place.path : place.path.then(first)),
          new Place(
              place, halves[1], first == null ? place.path : place.path.then(first.opposite())));
    }
  }

  /** Returns null if the subproblem has settled the split. To leave it out only relaxes a node. */
  private @Nullable Decision firstHalf(ProofStep split) {
    if (split instanceof ProofStep.Divide divide) {
      int j = subproblem.positionOf(divide.variable());
      return j < 0 ? null : Decision.ofInterval(j, divide.below(), divide.above(), false);
    }
    Integer pair = pairs.get(((ProofStep.Split) split).pair());
    return pair == null ? null : Decision.ofSide(Sides.first(pair));
  }

  private void flush(Budget budget) {
    budget.check();
    AtomicInteger next = new AtomicInteger();
    Halt.Reason reason =
        workers.run(
            lane -> {
              Budget own = new Budget(() -> workers.poll(lane), Long.MAX_VALUE);
              try {
                for (int from = next.getAndAdd(STEPS_PER_TURN);
                    from < batch.size();
                    from = next.getAndAdd(STEPS_PER_TURN)) {
                  own.poll();
                  for (Visit visit :
                      batch.subList(from, Math.min(batch.size(), from + STEPS_PER_TURN))) {
                    check(visit, cursors[lane], own);
                  }
                }
              } catch (Halt stopped) {
                // The workers have noted why. Leaves that were not checked prove nothing.
              }
            });
    if (reason != null) {
      throw Halt.of(reason);
    }
    budget.charge(batch.stream().filter(visit -> visit.leaf != null).count());
    batch.forEach(this::write);
    batch.clear();
  }

  private void check(Visit visit, Cursor cursor, Budget budget) {
    ProofTree.Region region = visit.place.region;
    if (visit.leaf instanceof ProofStep.Bound leaf) {
      SparseVector anchor = leaf.anchor();
      visit.bound =
          region.offerBound(
              leaf.multipliers(),
              anchor == null ? new double[0] : anchor.toArray(),
              visit.leaf == visit.step ? enough : Double.POSITIVE_INFINITY,
              cursor,
              budget);
    } else if (visit.leaf instanceof ProofStep.Empty leaf
        && region.offerEmpty(leaf.multipliers(), cursor, budget)) {
      visit.bound = Double.POSITIVE_INFINITY;
    } else if (visit.leaf instanceof ProofStep.Reply reply
        && region.offerAlternative(
            ReplySteps.alternative(cursor.premises().checker(), reply), cursor)) {
      visit.bound = Double.POSITIVE_INFINITY;
    }
  }

  private static boolean closesAsEmpty(ProofStep step) {
    return step instanceof ProofStep.Empty || step instanceof ProofStep.Reply;
  }

  private void write(Visit visit) {
    Place place = visit.place;
    if (place.parent != null) {
      place.shortcut = place.parent.shortcut;
      place.leaf = place.parent.leaf;
      place.parent = null;
    }
    ProofStep step = visit.step;
    boolean isLeaf = visit.leaf == step;
    // Without a point the tree may come to prove infeasibility, for which every leaf must be empty.
    boolean mayClose = closesAsEmpty(step) || enough < Double.POSITIVE_INFINITY;
    if (isLeaf && mayClose && visit.bound >= enough) {
      log.add(List.of(step), visit.bound);
      return;
    }
    if (visit.leaf != null && visit.bound > place.bound()) {
      place.shortcut = log.addShortcut(log.length(), visit.leaf, visit.bound);
      place.leaf = visit.leaf;
    }
    if (step instanceof ProofStep.Resumed) {
      step = new ProofStep.Resumed(place.deferral);
    } else if (isLeaf || step instanceof ProofStep.Deferred) {
      step = new ProofStep.Deferred();
      place.deferral = deferrals++;
    }
    if (isLeaf) {
      reopened.add(place);
    }
    log.add(List.of(step), Double.POSITIVE_INFINITY);
  }
}
