package io.github.bouligand.bilevel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.io.LpFormat;
import io.github.bouligand.io.Mps;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.SparseVector;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Listener;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import io.github.bouligand.verification.Assurance;
import io.github.bouligand.verification.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class IntegerFollowerTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int ITEMS = 18;

  @TempDir Path folder;

  private final BilevelModel model = new BilevelModel();
  private final ProblemBuilder leader = model.leader();
  private final Follower follower = model.addFollower("follower");

  /** The example of Moore and Bard (1990), whose optimum is -22 at (2, 2). */
  private Variable mooreAndBard() {
    Variable x = leader.setInteger(leader.addVariable("x", 0, 10));
    Variable y = follower.addInteger("y", 0, INFINITY);
    follower.addAtMost("a", x.times(-25).plus(20, y), 30);
    follower.addAtMost("b", x.plus(2, y), 10);
    follower.addAtMost("c", x.times(2).minus(y), 15);
    follower.addAtLeast("d", x.times(2).plus(10, y), 15);
    follower.minimize(y);
    leader.minimize(x.times(-1).plus(-10, y));
    return x;
  }

  private Problem knapsack() {
    Random random = new Random(1);
    LinearExpression price = LinearExpression.ZERO;
    LinearExpression weight = LinearExpression.ZERO;
    LinearExpression profit = LinearExpression.ZERO;
    for (int j = 0; j < ITEMS; j++) {
      Variable removed = leader.addBinary("x" + j);
      Variable packed = follower.addInteger("y" + j, 0, 1);
      follower.addAtMost("link" + j, removed.plus(packed), 1);
      price = price.plus(1 + random.nextInt(100), removed);
      weight = weight.plus(1 + random.nextInt(100), packed);
      profit = profit.plus(1 + random.nextInt(100), packed);
    }
    leader.addAtMost("budget", price, 12 * ITEMS);
    follower.addAtMost("capacity", weight, 25 * ITEMS);
    follower.maximize(profit);
    leader.minimize(profit);
    return model.toBilevelProblem();
  }

  private static Options.Builder global() {
    return Options.builder().method(Method.GLOBAL);
  }

  private static List<ProofStep> steps(Result result) {
    return ((Certificate.Optimal) result.certificate().orElseThrow()).steps();
  }

  private static void assertRefused(String cause, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void theTextbookOptimumIsNotThatOfTheRelaxedFollower() {
    Variable x = mooreAndBard();
    BilevelResult result = model.solve();
    assertEquals(Status.OPTIMAL, result.status());
    assertArrayEquals(new double[] {2, 2}, result.result().point());
    assertEquals(2, result.objective(follower));
    assertEquals(-18, model.evaluate(Map.of(x, 8.0)).objective());
    assertEquals(Status.INFEASIBLE, model.evaluate(Map.of(x, 0.0)).status());
    assertEquals(-22, model.solve(Map.of(x, 8.0), Options.defaults()).objective());
    assertRefused("since a follower is integer", () -> result.dual("a"));
  }

  @Test
  void aDirectionClosesRegionsOfGeneralIntegers() {
    mooreAndBard();
    assertTrue(
        steps(model.solve().result()).stream()
            .anyMatch(
                step -> step instanceof ProofStep.Reply reply && reply.slopes().nonzeros() > 0));
  }

  @Test
  void interdictionIsRecognisedAndCut() throws IOException {
    Result result = Solver.solve(knapsack(), global().build());
    assertTrue(steps(result).stream().anyMatch(ProofStep.ReplyCut.class::isInstance));
    Verification check = Verification.of(result);
    assertEquals(Assurance.EXACT, check.assurance(), check::toString);
    check.export(folder.resolve("proof"));
    assertTrue(Files.readString(folder.resolve("proof")).contains("\nclaim reply "));
  }

  @Test
  void aFollowerThatCanAlwaysGainHasNoOptimalReply() {
    Variable x = leader.addBinary("x");
    Variable y = follower.addInteger("y", 0, INFINITY);
    Variable z = follower.addInteger("z", 0, INFINITY);
    follower.addEqual("ratio", y.times(3).plus(-7, z).plus(21, x), 0);
    follower.maximize(y);
    leader.minimize(y);
    BilevelResult result = model.solve();
    assertEquals(Status.INFEASIBLE, result.status());
    assertEquals(Assurance.EXACT, Verification.of(result.result()).assurance());
  }

  @Test
  void theFollowerBoundsWhatTheRelaxationLeavesUnbounded() {
    Variable x = leader.setInteger(leader.addVariable("x", 0, 5));
    Variable y = follower.addInteger("y", 0, INFINITY);
    follower.addAtLeast("need", y.times(2).plus(-3, x), 0);
    follower.minimize(y);
    leader.maximize(y);
    BilevelResult result = model.solve();
    assertEquals(8, result.objective());
    assertEquals(Assurance.EXACT, Verification.of(result.result()).assurance());
  }

  @Test
  void followersThatDoNotSeeEachOtherEachReplyOptimally() {
    Variable x = mooreAndBard();
    Follower other = model.addFollower("other");
    Variable z = other.addVariable("z");
    other.addAtMost("cap", z.times(2).minus(x), 0);
    other.maximize(z);
    BilevelResult result = model.solve();
    assertEquals(1, result.value(z), 1e-9);
    assertEquals(-22, result.objective());
    other.addAtMost("game", z.minus(leader.build().variable("y").orElseThrow()), 0);
    assertRefused("the variable y of another follower", model::solve);
  }

  @Test
  void theLeaderMayHaveAConvexObjectiveAndPairs() {
    Variable x = mooreAndBard();
    Variable y = leader.build().variable("y").orElseThrow();
    Variable u = leader.addVariable("u", 0, 9);
    Variable v = leader.addVariable("v", 0, 9);
    leader.addPair("either", u, v);
    leader.addAtMost("share", u.plus(v).minus(x), 0);
    leader.minimize(y.times(-10).plus(-3, u).plus(-2, v)).addQuadraticTerm(1, x, x);
    // The follower answers 2 to x = 1 or 2, and 1 to the rest.
    BilevelResult result = model.solve();
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(-22, result.objective(), 1e-9);
    assertTrue(Verification.of(result.result()).holds());
  }

  @Test
  void whatHasNoMeaningOrNoMethodIsRefusedWithTheCause() {
    mooreAndBard();
    assertRefused("y belongs to follower follower and is integer", model::toProblem);
    assertRefused(
        "use auto or global", () -> model.solve(Options.builder().method(Method.LOCAL).build()));
    assertRefused("a pool", () -> model.solve(global().poolSize(2).build()));
    assertRefused(
        "cannot hold a follower",
        () -> Mps.write(folder.resolve("a.mps"), model.toBilevelProblem()));
    assertRefused(
        "cannot hold a follower",
        () -> LpFormat.write(folder.resolve("a.lp"), model.toBilevelProblem()));
    Variable level = leader.addVariable("level", 0, 1);
    follower.addAtMost("soft", level.minus(leader.build().variable("y").orElseThrow()), 0);
    assertRefused("variable level occurs in a row of an integer follower", model::solve);
    leader.setBounds(leader.setInteger(level), 0, INFINITY);
    assertRefused("variable level occurs in a row of an integer follower", model::solve);
  }

  @Test
  void everyLimitLeavesAnOptimalReplyAndATrueBound() {
    Problem problem = knapsack();
    Result whole = Solver.solve(problem, global().build());
    int points = 0;
    for (long work = 0; work < whole.pivots(); work += 1 + whole.pivots() / 8) {
      Result cut = Solver.solve(problem, global().workLimit(work).build());
      assertTrue(cut.bound().orElse(-INFINITY) <= whole.objective());
      assertTrue(Verification.of(cut).holds(), cut::toString);
      points += cut.status() == Status.FEASIBLE ? 1 : 0;
    }
    assertTrue(points > 0);
  }

  @Test
  void anInterruptKeepsThePoint() {
    Listener interrupting =
        progress -> {
          if (progress.objective().isPresent()) {
            Thread.currentThread().interrupt();
          }
          return true;
        };
    Result result = Solver.solve(knapsack(), global().listener(interrupting).build());
    assertTrue(Thread.interrupted());
    assertEquals(Termination.INTERRUPTED, result.termination());
    assertEquals(Status.FEASIBLE, result.status());
    assertTrue(Verification.of(result).holds());
  }

  @Test
  void aStartCountsOnlyWithTheFollowersOwnReply() {
    mooreAndBard();
    // The relaxation's best point has the value -42, but the follower would not choose it.
    Options.Builder options = global().start(2, 4);
    assertFalse(Solver.solve(model.toBilevelProblem(), options.workLimit(0).build()).hasPoint());
    assertEquals(
        -22, Solver.solve(model.toBilevelProblem(), options.workLimit(10_000).build()).objective());
    assertEquals(
        -18,
        Solver.solve(model.toBilevelProblem(), global().start(8, 1).workLimit(0).build())
            .objective());
  }

  @Test
  void threadsChangeNothing() {
    Problem problem = knapsack();
    Result one = Solver.solve(problem, global().build());
    Result three = Solver.solve(problem, global().threads(3).build());
    assertArrayEquals(one.point(), three.point());
    assertEquals(steps(one), steps(three));
  }

  @Test
  void slicesFromACheckpointEndInACheckedProof() {
    Problem problem = knapsack();
    Result whole = Solver.solve(problem, global().build());
    Options slice =
        global().workLimit(whole.pivots() / 5).checkpoint(folder.resolve("saved")).build();
    Result result = Solver.solve(problem, slice);
    assertEquals(Termination.WORK_LIMIT, result.termination());
    for (int slices = 0; result.status() != Status.OPTIMAL; slices++) {
      assertTrue(slices < 50, result::toString);
      result = Solver.solve(problem, slice);
    }
    assertEquals(whole.objective(), result.objective());
    assertEquals(Assurance.EXACT, Verification.of(result).assurance());
    assertRefused("cannot be used", () -> Solver.solve(problem.withLowerLevel(null), slice));
  }

  @Test
  void aWarmStartForAChangedFollowerClaimsNothingOld() {
    Problem problem = knapsack();
    Result first = Solver.solve(problem, global().build());
    Problem tighter = problem.withRightHandSide(problem.row("capacity").orElseThrow(), 10 * ITEMS);
    Result warm =
        Solver.solve(tighter, global().warmStart(first.warmStart().orElseThrow()).build());
    assertEquals(Solver.solve(tighter, global().build()).objective(), warm.objective());
    assertEquals(Assurance.EXACT, Verification.of(warm).assurance());
  }

  @Test
  void aPointThatTheFollowerWouldLeaveIsRefused() {
    mooreAndBard();
    Problem problem = model.toBilevelProblem();
    Result relaxed = Solver.solve(problem.withLowerLevel(null), global().build());
    assertEquals(-42, relaxed.objective());
    Certificate proof = relaxed.certificate().orElseThrow();
    assertFalse(Verification.of(problem, relaxed.point(), proof).holds());
    assertFalse(Verifier.verify(problem, relaxed.point(), proof).holds());
  }

  @Test
  void aForgedReplyDirectionOrCutIsRefused() {
    mooreAndBard();
    Problem problem = model.toBilevelProblem();
    ProofStep.Reply stored =
        new ProofStep.Reply(List.of(1), SparseVector.of(-1), List.of(1), SparseVector.of(0));
    ProofStep.Reply direction =
        new ProofStep.Reply(List.of(1), SparseVector.of(-1), List.of(1), SparseVector.of(1));
    ProofStep.Reply ofLeader =
        new ProofStep.Reply(List.of(0), SparseVector.of(0), List.of(0), SparseVector.of(0));
    ProofStep.Reply idle =
        new ProofStep.Reply(List.of(1), SparseVector.of(0), List.of(1), SparseVector.of(1));
    for (ProofStep.Reply forged : List.of(stored, direction, ofLeader, idle)) {
      for (List<ProofStep> steps :
          List.of(
              List.<ProofStep>of(forged),
              List.<ProofStep>of(
                  new ProofStep.ReplyCut(forged),
                  new ProofStep.Empty(SparseVector.of(0, 0, 0, 0, 0, 1))))) {
        assertFalse(
            Verifier.verify(problem, null, new Certificate.Infeasible(steps)).holds(),
            steps::toString);
        assertFalse(
            Verification.of(problem, null, new Certificate.Infeasible(steps)).holds(),
            steps::toString);
      }
    }
  }
}
