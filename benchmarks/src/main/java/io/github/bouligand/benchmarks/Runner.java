package io.github.bouligand.benchmarks;

import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Residuals;
import io.github.bouligand.solver.Stationarity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Runs what the journal lacks of an experiment, one run at a time, and measures each answer. */
final class Runner {
  private static final int SAMPLES_A_DECADE = 40;

  private final Journal journal;
  private final Consumer<String> log;

  Runner(Journal journal, Consumer<String> log) {
    this.journal = journal;
    this.log = log;
  }

  /** Returns all runs of the experiment, old and new. */
  List<Run> complete(Experiment experiment) throws IOException {
    List<Run> runs = new ArrayList<>();
    Set<String> warmedUp = new HashSet<>();
    int number = 0;
    for (Map.Entry<String, Supplier<Case>> instance : experiment.instances().entrySet()) {
      log.accept(
          String.format(
              Locale.ROOT,
              "%s, %d of %d: %s",
              experiment.name(),
              ++number,
              experiment.instances().size(),
              instance.getKey()));
      Case task = instance.getValue().get();
      for (Contender contender : experiment.contenders()) {
        Run.Key key =
            new Run.Key(
                experiment.name(),
                instance.getKey(),
                contender.name(),
                experiment.limit().toMillis());
        if (contender.accepts(task.problem()) && journal.find(key).isEmpty()) {
          if (warmedUp.add(contender.name())) {
            Timing.warmUp(
                contender, task, Collections.min(List.of(experiment.warmUp(), experiment.limit())));
          }
          Contender.Outcome outcome = Timing.typical(contender, task, experiment.limit());
          Run run = measure(key, task, outcome, experiment.question());
          journal.add(run);
          log.accept(
              String.format(
                  Locale.ROOT,
                  "  %-26s %-13s %14.6f %10.4f s %9s pivots",
                  key.method(),
                  run.status(),
                  run.objective(),
                  run.seconds(),
                  Table.format("%.0f", run.pivots())));
        }
        journal.find(key).ifPresent(runs::add);
      }
    }
    return runs;
  }

  private Run measure(
      Run.Key key, Case task, Contender.Outcome outcome, Experiment.Question question) {
    boolean samplesDescent = question == Experiment.Question.SAMPLED_POINTS;
    boolean asInPaper = samplesDescent || question == Experiment.Question.POINTS;
    Problem problem = task.problem();
    Predicate<double[]> feasible = point -> problem.residuals(point).isFeasible();
    return new Run(
        key,
        outcome.status(),
        outcome.terminated(),
        outcome
            .point()
            .map(
                point ->
                    asInPaper ? PaperTables.violations(problem, point) : problem.residuals(point))
            .orElse(new Residuals(Double.NaN, Double.NaN)),
        task.start().filter(feasible).map(task::loss).orElse(Double.NaN),
        outcome.point().map(task::loss).orElse(Double.NaN),
        outcome
            .point()
            .filter(point -> samplesDescent && feasible.test(point))
            .map(point -> descent(problem, point))
            .orElse(Double.NaN),
        outcome.seconds(),
        outcome.iterations(),
        outcome.pivots(),
        thinned(outcome.trace()));
  }

  /** Keeps the last sample of each short stretch of a logarithmic time axis. */
  private static List<Run.Sample> thinned(List<Run.Sample> trace) {
    Map<Long, Run.Sample> kept = new LinkedHashMap<>();
    trace.forEach(s -> kept.put(Math.round(SAMPLES_A_DECADE * Math.log10(s.seconds())), s));
    return List.copyOf(kept.values());
  }

  private double descent(Problem problem, double[] point) {
    try {
      return problem.pairs().isEmpty()
          ? Double.NaN
          : Stationarity.sampledDescent(problem, point, 0);
    } catch (ArithmeticException failure) {
      log.accept("  no sampled descent: " + failure.getMessage());
      return Double.NaN;
    }
  }
}
