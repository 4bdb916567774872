package io.github.bouligand.benchmarks;

import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Parameters;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/**
 * RPSA as its authors measured it: with a fixed penalty, and without the test that a vertex is on
 * its branch. The answer is the last iterate, which may break pairs, and not the library's best
 * feasible point.
 */
record MeasuredRpsa(String penalty) implements Contender {
  @Override
  public String name() {
    return "rpsa with penalty " + penalty;
  }

  @Override
  public boolean isNative() {
    return false;
  }

  @Override
  public Outcome run(Case task, Duration limit) {
    AtomicReference<double[]> last = new AtomicReference<>();
    Parameters parameters =
        Parameters.defaults().withPenalty(Double.parseDouble(penalty), 1).withBranchTest(false);
    Options options =
        Options.builder()
            .method(Method.RPSA)
            .parameters(parameters)
            .trace((point, sides, step) -> last.set(point))
            .build();
    Outcome best = new LibraryContender(name(), options).run(task, limit);
    Optional<double[]> point = Optional.ofNullable(last.get()).or(best::point);
    boolean isFeasible = point.isEmpty() || task.problem().residuals(point.get()).isFeasible();
    return new Outcome(
        isFeasible ? best.status() : "breaks_pairs",
        best.terminated(),
        point,
        best.seconds(),
        best.iterations(),
        best.pivots(),
        best.trace());
  }
}
