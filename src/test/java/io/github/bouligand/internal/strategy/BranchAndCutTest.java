package io.github.bouligand.internal.strategy;

import static io.github.bouligand.internal.strategy.Searches.solve;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.Restated;
import io.github.bouligand.Structured;
import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.internal.certify.Claim;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.proof.ReportedBound;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.solver.Status;
import io.github.bouligand.testing.BruteForce;
import io.github.bouligand.testing.RandomProblems;
import io.github.bouligand.verification.Assurance;
import io.github.bouligand.verification.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingSupplier;
import org.junit.jupiter.api.io.TempDir;

/** Each technique, alone and left out, against exact enumeration and the verifier. */
class BranchAndCutTest {
  private static final int SCALE = Integer.getInteger("bouligand.testScale", 1);

  /** All but those for integer followers, which these problems do not have. */
  private static final Technique[] TECHNIQUES =
      EnumSet.complementOf(EnumSet.of(Technique.REPLY_CUTS, Technique.DIRECTIONS))
          .toArray(Technique[]::new);

  private static final Set<Technique> EAGER =
      EnumSet.complementOf(EnumSet.of(Technique.PLAIN_TREE_FIRST));

  @TempDir Path folder;

  /** Returns all techniques, all but one, or one with the probing that it may need. */
  private static Set<Technique> techniques(int seed) {
    Technique one = TECHNIQUES[seed / 3 % TECHNIQUES.length];
    Set<Technique> some =
        seed % 3 == 2 ? EnumSet.of(one, Technique.PROBING) : EnumSet.copyOf(EAGER);
    some.remove(seed % 3 == 1 ? one : Technique.PLAIN_TREE_FIRST);
    return some;
  }

  /** Returns the kinds of step that were in proofs which the exact checker confirmed. */
  private static Set<Class<?>> check(LongFunction<Problem> family, int count) {
    Set<Class<?>> kinds = new HashSet<>();
    int open = 0;
    for (int seed = 0; seed < count * SCALE; seed++) {
      Problem plain = family.apply(seed);
      BruteForce.Answer truth = BruteForce.solve(plain);
      Restated units = Restated.of(plain, seed % 2 * 3, seed % 5 - 2, new SeededRandom(seed));
      Problem problem = units.problem();
      String label = "seed " + seed + " with " + techniques(seed);
      Incumbent found = assertDoesNotThrow(solving(problem, seed), label);
      if (!found.isSettled() && !found.checker().isConvex(Budget.unlimited())) {
        // Secants close slowly on an optimum that is not isolated, but their bound must hold.
        assertTrue(units.plain(found.bound()) <= truth.objective() + 1e-9, label);
        assertTrue(++open <= count * SCALE / 10, label);
        continue;
      }
      assertEquals(truth.status().name(), String.valueOf(found.claim()), label);
      if (truth.status() == Status.OPTIMAL) {
        double value = problem.objective().value(found.point());
        assertEquals(
            truth.objective(),
            units.plain(value),
            1e-5 * Math.max(1, Math.abs(truth.objective())),
            label);
      }
      Verdict verdict = Verifier.verify(problem, found.point(), found.certificate());
      assertTrue(verdict.holds(), label + ": " + verdict);
      assertEquals(
          truth.status() == Status.OPTIMAL, verdict.reason().contains("global optimum"), label);
      Verification check = Verification.of(problem, found.point(), found.certificate());
      assertTrue(check.holds(), label + ": " + check);
      boolean isExact = check.assurance() == Assurance.EXACT && !check.solvedAgain();
      assertTrue(isExact || !found.isRigorous(), label + ": " + check);
      if (isExact && found.certificate() instanceof Certificate.Optimal proof) {
        proof.steps().forEach(step -> kinds.add(step.getClass()));
      }
    }
    return kinds;
  }

  private static ThrowingSupplier<Incumbent> solving(Problem problem, int seed) {
    return () -> solve(problem, techniques(seed), 1, null);
  }

  @Test
  void degenerateProblemsOfEveryStatus() {
    assertTrue(check(RandomProblems::linear, 600).contains(ProofStep.Limit.class));
    assertTrue(check(RandomProblems::convex, 200).contains(ProofStep.Limit.class));
  }

  @Test
  void followersGetTheirStrongDuality() {
    assertTrue(
        check(Structured::bilevel, 300)
            .containsAll(Set.of(ProofStep.Envelope.class, ProofStep.Cutoff.class)));
  }

  @Test
  void networksGetTheirHulls() {
    assertTrue(check(Structured::network, 300).contains(ProofStep.Cut.class));
  }

  @Test
  void integersAndSetsAreSplitsOfTheOneTree() {
    assertTrue(check(Structured::discrete, 300).contains(ProofStep.Divide.class));
  }

  @Test
  void indefiniteObjectivesGetADiagonal() {
    assertTrue(check(Structured::nonconvex, 150).contains(ProofStep.Convexify.class));
  }

  /** Returns the kinds of step in the proofs of bounds, for searches that stop at many places. */
  private static Set<Class<?>> stopEarly(Problem problem, double optimum, int seed) {
    String label = "seed " + seed;
    Set<Class<?>> kinds = new HashSet<>();
    for (long work = 5; ; work += 1 + work / 10) {
      Incumbent found = solve(problem, EnumSet.of(Technique.PROBING, Technique.HULL_CUTS), work);
      if (found.isSettled()) {
        return kinds;
      }
      ReportedBound bound = found.finishBound(null);
      assertEquals(Double.isFinite(found.bound()), bound.certificate() != null, label);
      if (bound.certificate() instanceof Certificate.Bounded proof) {
        double sign = problem.objective().sense().sign();
        assertEquals(found.withRoom(found.bound()), sign * proof.value(), 1e-9, label);
        assertTrue(sign * (optimum - proof.value()) >= 0, label);
        Verdict verdict = Verifier.verify(problem, null, proof);
        assertTrue(verdict.holds(), label + ", work " + work + ": " + verdict);
        proof.steps().forEach(step -> kinds.add(step.getClass()));
      }
    }
  }

  @Test
  void theBoundOfAStoppedSearchRestsOnTheCutsOfItsTime() {
    Set<Class<?>> kinds = new HashSet<>();
    for (int seed = 0; seed < 30 * SCALE; seed++) {
      for (Problem problem :
          List.of(Structured.bilevel(seed), Structured.network(seed), Structured.discrete(seed))) {
        BruteForce.Answer truth = BruteForce.solve(problem);
        if (truth.status() == Status.OPTIMAL) {
          kinds.addAll(stopEarly(problem, truth.objective(), seed));
        }
      }
    }
    double sum =
        IntStream.range(0, 6)
            .mapToDouble(seed -> BruteForce.solve(Structured.network(seed)).objective())
            .sum();
    kinds.addAll(stopEarly(networks(6), sum, 0));
    assertTrue(
        kinds.containsAll(
            Set.of(ProofStep.Limit.class, ProofStep.Cut.class, ProofStep.Cutoff.class)),
        kinds.toString());
  }

  /** One tree over all of these would have the product of their leaves. */
  private static Problem networks(int count) {
    ProblemBuilder builder = Problem.builder();
    List<Integer> seeds = IntStream.range(0, count).boxed().toList();
    return builder
        .maximize(
            LinearExpression.sum(
                seeds, seed -> Structured.network(builder, seed + "n", new SeededRandom(seed))))
        .build();
  }

  @Test
  void independentComponentsAreSolvedOneByOne() {
    Problem problem = networks(60);
    double sum =
        IntStream.range(0, 60)
            .mapToDouble(seed -> BruteForce.solve(Structured.network(seed)).objective())
            .sum();
    Incumbent found = solve(problem, EnumSet.of(Technique.BLOCK_CUTS, Technique.PROBING), 1, null);
    assertEquals(Claim.OPTIMAL, found.claim());
    assertEquals(sum, -found.value(), 1e-6 * sum);
    assertTrue(Verifier.verify(problem, found.point(), found.certificate()).holds());
  }

  @Test
  void aLargeProofGoesToItsFileOnAnyNumberOfThreads() throws IOException {
    Problem problem = networks(14);
    Path file = folder.resolve("one.proof");
    Incumbent found = solve(problem, Set.of(), 1, file);
    assertEquals(new Certificate.Stored(file.toString(), false), found.certificate());
    assertTrue(Verifier.verify(problem, found.point(), found.certificate()).holds());
    solve(problem, Set.of(), 3, folder.resolve("three.proof"));
    byte[] bytes = Files.readAllBytes(file);
    assertArrayEquals(bytes, Files.readAllBytes(folder.resolve("three.proof")));

    Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
    assertTrue(
        Verifier.verify(problem, found.point(), found.certificate())
            .reason()
            .contains("truncated"));
    Random random = new Random(1);
    for (int round = 0; round < 30; round++) {
      byte[] damaged = Arrays.copyOf(bytes, 4000);
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      Files.write(file, damaged);
      assertFalse(Verifier.verify(problem, found.point(), found.certificate()).holds());
    }
  }

  @Test
  void aProofThatCannotBeWrittenIsReportedAsLost(@TempDir Path folder) {
    Path file = folder.resolve("missing").resolve("tree.proof");
    Incumbent found = solve(networks(14), Set.of(), 1, file);
    assertEquals(Claim.OPTIMAL, found.claim());
    assertTrue(found.lostProof().contains("could not be written to " + file), found.lostProof());
    assertNull(solve(networks(4), Set.of(), 1, file).lostProof());
  }

  @Test
  void threadsChangeNothingWithEveryTechnique() {
    Problem problem = networks(12);
    Set<Technique> trees =
        EnumSet.of(
            Technique.PROPAGATION,
            Technique.STRONG_BRANCHING,
            Technique.PROBING,
            Technique.NEIGHBOURHOODS);
    assertEquals(
        solve(problem, trees, 1, null).certificate(), solve(problem, trees, 3, null).certificate());
  }
}
