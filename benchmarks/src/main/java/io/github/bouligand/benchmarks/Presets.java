package io.github.bouligand.benchmarks;

import io.github.bouligand.benchmarks.Experiment.Question;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Parameters;
import io.github.bouligand.testing.Family;
import io.github.bouligand.testing.Instance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The experiments on generated instances, with the paper's parameters. */
enum Presets {
  /** Two small instances of each family, against every peer. */
  QUICK(2, Duration.ofSeconds(1)),
  /** One instance of four families at the paper's smallest size, against the strongest peers. */
  HEADLINE(1, Duration.ofSeconds(2)),
  /** Ten instances of each of the paper's sizes, with its time limits. */
  FULL(10, Duration.ofSeconds(5)),
  /** Proofs on three seeds of each sparse application, against SCIP and big-M. */
  APPLICATIONS(3, Duration.ofSeconds(2)),
  /** Proofs on two seeds of each bilevel application, against the same. */
  BILEVEL(2, Duration.ofSeconds(2));

  private static final int QUICK_SECONDS = 2;

  private final int instanceCount;
  private final Duration warmUp;

  /** A size, with its time limit in seconds. */
  private record Size(int size, int seconds) {}

  Presets(int instanceCount, Duration warmUp) {
    this.instanceCount = instanceCount;
    this.warmUp = warmUp;
  }

  /**
   * Returns the experiments.
   *
   * @param sizes those to take in place of each family's own, or none
   * @param instances the seeds of each size, or 0 for the preset's own number
   */
  List<Experiment> experiments(List<Integer> sizes, int instances) {
    int count = instances > 0 ? instances : instanceCount;
    return switch (this) {
      case APPLICATIONS ->
          List.of(
              proofs(
                  count,
                  "storage-720",
                  "control-100",
                  "tolls-30",
                  "bidding_linear-12",
                  "game-100"));
      case BILEVEL ->
          List.of(proofs(count, "bidding-8", "attack-24", "robust-16", "lasso-120", "svm-90"));
      case HEADLINE ->
          List.of(
              duel(Family.BILEVEL, new Size(400, 30), count, "glop"),
              duel(Family.INVERSE_QP, new Size(500, 10), count, "glop"),
              duel(Family.GNE, new Size(32, 15), count, "glop"),
              duel(Family.BILEVEL_CONVEX, new Size(400, 55), count, "highs"));
      case QUICK, FULL -> paper(sizes, count);
    };
  }

  private List<Experiment> paper(List<Integer> chosen, int count) {
    List<Experiment> all = new ArrayList<>();
    for (Family family : Family.values()) {
      for (Size size : resized(sizes(family), chosen)) {
        all.add(experiment("", family, size, count, Contenders.all(parameters(family))));
      }
    }
    for (Size size :
        resized(List.of(this == QUICK ? quickSize(Family.BILEVEL) : new Size(1600, 600)), chosen)) {
      all.add(experiment("penalty-", Family.BILEVEL, size, count, Contenders.penalties()));
    }
    Family nonconvex = Family.BILEVEL_NONCONVEX;
    List<Contender> rivals = Contenders.own(parameters(nonconvex), Method.TBTA, Method.BQPA);
    for (Size size :
        resized(List.of(this == QUICK ? quickSize(nonconvex) : new Size(1600, 1200)), chosen)) {
      all.add(experiment("ablation-", nonconvex, size, count, rivals));
    }
    return all;
  }

  /** A chosen size gets the time limit of the largest of the family's own. */
  private static List<Size> resized(List<Size> own, List<Integer> chosen) {
    int seconds = own.get(own.size() - 1).seconds();
    return chosen.isEmpty() ? own : chosen.stream().map(size -> new Size(size, seconds)).toList();
  }

  private Experiment proofs(int count, String... models) {
    Map<String, Supplier<Case>> instances = new LinkedHashMap<>();
    for (String size : models) {
      for (int seed = 0; seed < count; seed++) {
        String name = size + "-" + seed;
        instances.put(name, () -> new Case(Generators.named(name).orElseThrow(), Optional.empty()));
      }
    }
    return new Experiment(
        name().toLowerCase(Locale.ROOT),
        instances,
        Contenders.provers(),
        Duration.ofSeconds(10),
        warmUp,
        Question.PROOFS);
  }

  private List<Size> sizes(Family family) {
    if (this == QUICK) {
      return List.of(quickSize(family));
    }
    return switch (family) {
      case BILEVEL -> List.of(new Size(400, 600), new Size(800, 900), new Size(1600, 1800));
      case BILEVEL_CONVEX, BILEVEL_NONCONVEX ->
          List.of(new Size(400, 180), new Size(800, 500), new Size(1600, 1200));
      case INVERSE_QP -> List.of(new Size(500, 120), new Size(1000, 600));
      case GNE, GNE_CONVEX, GNE_NONCONVEX -> List.of(new Size(32, 1200));
    };
  }

  private static Size quickSize(Family family) {
    return new Size(
        switch (family) {
          case BILEVEL -> 60;
          case BILEVEL_CONVEX, BILEVEL_NONCONVEX, INVERSE_QP -> 40;
          case GNE, GNE_CONVEX, GNE_NONCONVEX -> 5;
        },
        QUICK_SECONDS);
  }

  private static Parameters parameters(Family family) {
    Parameters defaults = Parameters.defaults();
    return switch (family) {
      case BILEVEL -> defaults.withPenalty(100, 10);
      case INVERSE_QP -> defaults.withPenalty(1000, 10);
      case GNE -> defaults.withPenalty(5000, 10);
      case BILEVEL_CONVEX, BILEVEL_NONCONVEX -> defaults.withThreshold(1e-4);
      case GNE_CONVEX, GNE_NONCONVEX -> defaults.withThreshold(1e-5);
    };
  }

  /** Returns an experiment against the one native LP solver that is fastest on the family. */
  private Experiment duel(Family family, Size size, int count, String solver) {
    return experiment(
        "",
        family,
        size,
        count,
        Contenders.against(List.of(new NativeBackend(solver, true)), parameters(family)));
  }

  private Experiment experiment(
      String prefix, Family family, Size size, int count, List<Contender> contenders) {
    String name = family.name().toLowerCase(Locale.ROOT) + "-" + size.size();
    Map<String, Supplier<Case>> instances = new LinkedHashMap<>();
    for (int k = 0; k < count; k++) {
      int seed = k;
      instances.put(name + "-" + seed, () -> generated(family.generate(size.size(), seed)));
    }
    return new Experiment(
        prefix + name,
        instances,
        contenders,
        Duration.ofSeconds(size.seconds()),
        warmUp,
        this == HEADLINE ? Question.POINTS : Question.SAMPLED_POINTS);
  }

  private static Case generated(Instance instance) {
    return new Case(instance.problem(), Optional.of(instance.start()));
  }
}
