package io.github.bouligand.testing;

import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.lp.LinearProgram;
import io.github.bouligand.lp.LpBackend;
import io.github.bouligand.lp.LpSession;
import io.github.bouligand.lp.LpSolution;
import io.github.bouligand.lp.LpStatus;
import io.github.bouligand.lp.StopSignal;
import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.SparseMatrix;
import java.util.ArrayList;
import java.util.List;

/**
 * The contract of an {@link LpBackend}, as a check for any test framework. It compares some 1,500
 * small LPs with {@link BruteForce}:
 *
 * <ul>
 *   <li>optimal, infeasible and unbounded LPs, with free, fixed and boxed variables, ranges, and
 *       empty or repeated rows;
 *   <li>sequences in one session, where costs change and bounds tighten, loosen and vanish;
 *   <li>hints, feasible or not, and two sessions open at once;
 *   <li>rows scaled by factors from 2<sup>-27</sup> to 2<sup>30</sup>;
 *   <li>a raised stop signal, which must give {@link LpStatus#STOPPED} or a correct answer, and
 *       leave the session usable.
 * </ul>
 *
 * <p>Duals, rays and Farkas proofs are optional, and checked where they are given.
 *
 * <pre>{@code
 * BackendConformance.check(Backends.ojAlgo());
 * }</pre>
 */
public final class BackendConformance {
  private static final int MATRICES = 200;
  private static final int FAULTS_SHOWN = 10;
  private static final int[] ROW_EXPONENTS = {-27, -10, 0, 13, 30};

  private final LpBackend backend;
  private final List<String> faults = new ArrayList<>();

  private BackendConformance(LpBackend backend) {
    this.backend = backend;
  }

  /**
   * Runs the check. An exception from the backend passes through.
   *
   * @throws AssertionError if answers are wrong; it lists the first, each with the seed of the
   *     {@link RandomProblems#linear} problem that it came from
   */
  public static void check(LpBackend backend) {
    BackendConformance run = new BackendConformance(backend);
    if (backend.name().isBlank()) {
      run.faults.add("the name is blank");
    }
    for (int seed = 0; seed < MATRICES; seed++) {
      run.sequence(seed);
    }
    if (!run.faults.isEmpty()) {
      throw new AssertionError(
          "backend "
              + backend.name()
              + " breaks the contract "
              + run.faults.size()
              + " times:\n"
              + String.join(
                  "\n", run.faults.subList(0, Math.min(FAULTS_SHOWN, run.faults.size()))));
    }
  }

  private void sequence(int seed) {
    SeededRandom random = new SeededRandom(seed).stream(0);
    Problem drawn = RandomProblems.linear(seed).relaxation();
    Problem lp = withCosts(drawn, drawn.objective().costs());
    int n = lp.variables().size();
    Problem recosted = withCosts(lp, Draft.vector(n, j -> random.nextInt(7) - 3));
    Problem scaled = withScaledRows(lp, random);
    try (LpSession session = backend.open(lp.matrix());
        LpSession other = backend.open(scaled.matrix())) {
      double[] guess = Draft.vector(n, j -> random.nextInt(3));
      LinearProgram first = LinearProgram.relaxationOf(lp);
      LpSolution answer =
          session.solve(seed % 2 == 0 ? first : first.withHint(guess), StopSignal.NEVER);
      audit("first solve", lp, answer);
      LpSolution twin = other.solve(LinearProgram.relaxationOf(scaled), StopSignal.NEVER);
      audit("scaled rows", scaled, twin, BruteForce.solve(lp));
      LinearProgram hinted =
          LinearProgram.relaxationOf(recosted).withHint(answer.point().orElse(guess));
      audit("new costs", recosted, session.solve(hinted, StopSignal.NEVER));
      solve(
          "tighter bounds", session, lp.withVariableBounds(tightened(lp.variableBounds(), random)));
      solve("looser bounds", session, lp.withVariableBounds(loosened(lp.variableBounds(), random)));
      solve("tighter rows", session, recosted.withRowBounds(tightened(lp.rowBounds(), random)));
      LpSolution stopped = session.solve(first, () -> true);
      if (stopped.status() != LpStatus.STOPPED) {
        audit("raised stop signal", lp, stopped);
      }
      solve("looser rows", session, lp.withRowBounds(loosened(lp.rowBounds(), random)));
    }
  }

  private void solve(String step, LpSession session, Problem lp) {
    audit(step, lp, session.solve(LinearProgram.relaxationOf(lp), StopSignal.NEVER));
  }

  private void audit(String step, Problem lp, LpSolution answer) {
    audit(step, lp, answer, BruteForce.solve(lp));
  }

  private void audit(String step, Problem lp, LpSolution answer, BruteForce.Answer exact) {
    new LpAudit(lp, answer)
        .fault(exact)
        .ifPresent(fault -> faults.add(lp.name() + ", " + step + ": " + fault));
  }

  private static Problem withCosts(Problem lp, double[] costs) {
    return lp.withObjective(Objective.linear(Sense.MINIMIZE, 0, costs));
  }

  /** Fixes about a third of the entries at one of their bounds. */
  private static Bounds tightened(Bounds bounds, SeededRandom random) {
    double[] lower = bounds.lower();
    double[] upper = bounds.upper();
    for (int k = 0; k < lower.length; k++) {
      double value = random.nextBoolean() ? lower[k] : upper[k];
      if (Double.isFinite(value) && random.nextBoolean()) {
        lower[k] = value;
        upper[k] = value;
      }
    }
    return Bounds.of(lower, upper);
  }

  private static Bounds loosened(Bounds bounds, SeededRandom random) {
    double[] widths = {0, 0, 1, Double.POSITIVE_INFINITY};
    return Bounds.of(
        Draft.vector(bounds.size(), k -> bounds.lower(k) - widths[random.nextInt(widths.length)]),
        Draft.vector(bounds.size(), k -> bounds.upper(k) + widths[random.nextInt(widths.length)]));
  }

  private static Problem withScaledRows(Problem lp, SeededRandom random) {
    SparseMatrix matrix = lp.matrix();
    int m = matrix.rows();
    double[] factors =
        Draft.vector(m, i -> Math.scalb(1.0, ROW_EXPONENTS[random.nextInt(ROW_EXPONENTS.length)]));
    SparseMatrix.Builder entries = SparseMatrix.builder();
    for (int j = 0; j < matrix.columns(); j++) {
      for (int i = 0; i < m; i++) {
        entries.add(i, j, factors[i] * matrix.get(i, j));
      }
    }
    Bounds rows = lp.rowBounds();
    return lp.withMatrix(entries.build(m, matrix.columns()))
        .withRowBounds(
            Bounds.of(
                Draft.vector(m, i -> factors[i] * rows.lower(i)),
                Draft.vector(m, i -> factors[i] * rows.upper(i))));
  }
}
