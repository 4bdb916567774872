package io.github.bouligand.internal.search.tree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.MarketSplit;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.internal.certify.ProofTree;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Workers;
import io.github.bouligand.internal.lp.simplex.PricingRule;
import io.github.bouligand.internal.proof.TreeLog;
import io.github.bouligand.internal.search.presolve.Subproblem;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Scale;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A poor choice of split or node leaves the answer right, so these look at the choices. */
class TreeSearchTest {
  private static final double NO_CUTOFF = Double.POSITIVE_INFINITY;
  private static final int COSTLY = 1;

  private final Budget budget = Budget.unlimited();

  /**
   * Two pairs, with every member at its upper bound in the relaxation. The first is broken by 10,
   * but either side costs only 0.1. The second is broken by 1, and either side costs 5.
   */
  private static Problem decoy() {
    ProblemBuilder builder = Problem.builder();
    List<Variable> far = builder.addVariables("far", 2, 0, 10);
    List<Variable> near = builder.addVariables("near", 2, 0, 1);
    builder.addPair("decoy", far.get(0), far.get(1));
    builder.addPair("costly", near.get(0), near.get(1));
    return builder
        .minimize(
            LinearExpression.sum(far, x -> x.times(-0.01))
                .minus(LinearExpression.sum(near, x -> x.times(5))))
        .build();
  }

  /** A problem's solved relaxation, with the goal of its least value. */
  private record Root(Subproblem whole, Relaxation relaxation, Optimum goal) {
    Workspace space(Set<Technique> techniques, Pseudocosts pseudocosts) {
      return new Workspace(
          whole, relaxation, goal.ledger().premises().cursor(), techniques, pseudocosts);
    }

    BestFirstSearch bestFirst(Pseudocosts pseudocosts) {
      Means means = new Means(new Workers(1, null, () -> null), Set.of(), pseudocosts, null, null);
      return new BestFirstSearch(whole, goal, relaxation, new TreeLog(null, List.of()), means);
    }
  }

  private Root root(Problem problem) {
    Incumbent incumbent = new Incumbent(problem, 0, unused -> {});
    Relaxation relaxation =
        Forms.linearPart(incumbent, Scale.MATRIX, PricingRule.STEEPEST_EDGE, budget);
    Forms.setObjective(relaxation, problem);
    relaxation.engine().solve();
    Subproblem whole = Subproblem.whole(incumbent.checker(), relaxation.sides());
    ProofTree ledger = incumbent.checker().optimalityTree(budget);
    return new Root(whole, relaxation, Optimum.of(ledger, incumbent, whole, problem.objective()));
  }

  private int chosenPair(Set<Technique> techniques, Pseudocosts pseudocosts) {
    Root root = root(decoy());
    return new Brancher(root.space(techniques, pseudocosts))
        .choose(root.relaxation.broken(), NO_CUTOFF)
        .pair();
  }

  @Test
  void strongBranchingSeesThroughAPairThatIsOnlyFarFromHolding() {
    assertNotEquals(COSTLY, chosenPair(Set.of(), Pseudocosts.of(decoy())));
    assertEquals(COSTLY, chosenPair(Set.of(Technique.STRONG_BRANCHING), Pseudocosts.of(decoy())));
  }

  @Test
  void pseudocostsCarryWhatOneTreeLearntIntoTheNext() {
    Pseudocosts learnt = Pseudocosts.of(decoy());
    BestFirstSearch tree = root(decoy()).bestFirst(learnt);
    while (!tree.isFinished()) {
      tree.round(NO_CUTOFF, 1000, budget);
    }
    assertEquals(5, learnt.rise(Sides.first(COSTLY), 1), 1e-6);
    assertEquals(COSTLY, chosenPair(Set.of(), learnt));
  }

  private BestFirstSearch afterRounds(Root root, Problem problem, int rounds) {
    BestFirstSearch tree = root.bestFirst(Pseudocosts.of(problem));
    for (int round = 0; round < rounds; round++) {
      tree.round(NO_CUTOFF, 100, budget);
    }
    return tree;
  }

  @Test
  void eachRoundTakesTheOpenNodesOfLeastValue() {
    Problem problem = new MarketSplit(20, 1).problem();
    BestFirstSearch tree = afterRounds(root(problem), problem, 10);
    List<OpenNode> before = tree.openNodes();
    tree.round(NO_CUTOFF, 100, budget);
    List<OpenNode> left = tree.openNodes();
    double greatestTaken =
        before.stream()
            .filter(node -> !left.contains(node))
            .mapToDouble(OpenNode::value)
            .max()
            .orElseThrow();
    double leastLeft =
        before.stream().filter(left::contains).mapToDouble(OpenNode::value).min().orElseThrow();
    assertTrue(greatestTaken <= leastLeft, greatestTaken + " before " + leastLeft);
  }

  @Test
  void bestFirstRaisesTheBoundFurtherThanOneDiveOfAsManyNodes() {
    Problem problem = new MarketSplit(20, 1).problem();
    Root wide = root(problem);
    double relaxed = wide.relaxation.engine().objective();
    long nodes = afterRounds(wide, problem, 30).nodes();

    Root deep = root(problem);
    DepthFirstSearch dive =
        new DepthFirstSearch(deep.space(Set.of(), Pseudocosts.of(problem)), deep.goal, NO_CUTOFF);
    dive.run(nodes);
    dive.abandon();
    double wideRise = wide.goal.ledger().boundOn(problem) - relaxed;
    double deepRise = deep.goal.ledger().boundOn(problem) - relaxed;
    assertTrue(wideRise > 0.1 + 3 * deepRise, wideRise + " against " + deepRise);
  }

  @Test
  void afterEveryRoundTheProofReachesTheLedgersBound() {
    Problem problem = new MarketSplit(16, 2).problem();
    Root root = root(problem);
    Incumbent incumbent = root.goal.incumbent();
    Set<Technique> techniques = Set.of(Technique.PROPAGATION, Technique.STRONG_BRANCHING);
    Means means =
        new Means(
            new Workers(1, null, () -> null), techniques, Pseudocosts.of(problem), null, null);
    BranchAndBound tree =
        new BranchAndBound(
            incumbent,
            root.whole,
            root.relaxation,
            problem.objective(),
            root.goal.ledger(),
            List.of(),
            means);
    for (int round = 0; round < 25; round++) {
      tree.round(300, budget);
      tree.keepBound();
      assertEquals(incumbent.bound(), incumbent.boundProofs().value(), 1e-9, "round " + round);
      assertTrue(Verifier.verify(problem, null, incumbent.finishBound(null).certificate()).holds());
    }
  }

  @Test
  void aWaitingNodeCanBeSent() throws IOException, ClassNotFoundException {
    Problem problem = new MarketSplit(20, 1).problem();
    List<OpenNode> open = afterRounds(root(problem), problem, 3).openNodes();
    assertFalse(open.isEmpty());
    for (OpenNode node : open) {
      OpenNode sent = (OpenNode) copy(node);
      assertEquals(node.path().decisions(), sent.path().decisions());
      assertEquals(node.leaf(), sent.leaf());
      assertEquals(node.bound(), sent.shortcut().bound());
      assertArrayEquals(node.basis().basic, sent.basis().basic);
    }
  }

  @Test
  void aVeryDeepPathCanBeSent() throws IOException, ClassNotFoundException {
    List<Decision> decisions = IntStream.range(0, 50_000).mapToObj(Decision::ofSide).toList();
    assertEquals(decisions, ((DecisionPath) copy(DecisionPath.of(decisions))).decisions());
  }

  private static Object copy(Serializable value) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
