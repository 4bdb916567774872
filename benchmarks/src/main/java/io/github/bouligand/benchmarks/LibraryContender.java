package io.github.bouligand.benchmarks;

import io.github.bouligand.lp.LpBackend;
import io.github.bouligand.model.Problem;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Parameters;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Termination;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** One of the library's methods, on any backend. */
record LibraryContender(String name, Options options) implements Contender {
  /** Since improve uses all the time that it is given, it gets the limit over this. */
  private static final int IMPROVE_SHARE = 5;

  static Contender of(Method method, LpBackend backend, Parameters parameters) {
    return new LibraryContender(
        method.name().toLowerCase(Locale.ROOT) + " (" + backend.name() + ")",
        Options.builder().method(method).backend(backend).parameters(parameters).build());
  }

  @Override
  public boolean accepts(Problem problem) {
    boolean linearOnly = options.method() == Method.RBLA || options.method() == Method.RPSA;
    boolean quadraticOnly = options.method() == Method.TBTA || options.method() == Method.BQPA;
    return problem.hasIntegers()
        ? !linearOnly && !quadraticOnly
        : problem.objective().isQuadratic() ? !linearOnly : !quadraticOnly;
  }

  @Override
  public boolean isNative() {
    return options.backend() instanceof NativeBackend;
  }

  @Override
  public Outcome run(Case task, Duration limit) {
    if (!isNative()) {
      return run(task, limit, options.backend());
    }
    try (PreloadedBackend peer = new PreloadedBackend(options.backend(), task.problem().matrix())) {
      return run(task, limit, peer);
    }
  }

  private Outcome run(Case task, Duration limit, LpBackend backend) {
    List<Run.Sample> trace = new ArrayList<>();
    double sign = task.problem().objective().sense().sign();
    boolean anytime = options.method() == Method.IMPROVE;
    Options.Builder settings =
        options.toBuilder()
            .backend(backend)
            .timeLimit(limit.dividedBy(anytime ? IMPROVE_SHARE : 1));
    task.start().ifPresent(settings::start);
    settings.listener(
        progress -> {
          if (progress.objective().isPresent()) {
            trace.add(
                new Run.Sample(
                    progress.seconds(),
                    sign * progress.objective().orElseThrow(),
                    sign * progress.bound().orElse(Double.NaN)));
          }
          return true;
        });
    long opening = options.method() == Method.RPSA ? openingPivots(task, limit) : 0;
    Stopwatch watch = new Stopwatch(limit);
    Result result = Solver.solve(task.problem(), settings.build());
    double seconds = watch.seconds();
    Termination end = result.termination();
    boolean usedItsShare = anytime && end == Termination.TIME_LIMIT && result.hasPoint();
    boolean cutOff = end != Termination.COMPLETED && !usedItsShare;
    return new Outcome(
        (cutOff ? end : result.status()).name().toLowerCase(Locale.ROOT),
        !cutOff,
        result.hasPoint() ? Optional.of(result.point()) : Optional.empty(),
        seconds,
        result.iterations(),
        Contender.pivots(backend, Math.max(0, result.pivots() - opening)),
        trace);
  }

  /**
   * The paper does not count the LP that gives RPSA its first vertex, so a run without any draw
   * measures that.
   */
  private long openingPivots(Case task, Duration limit) {
    Options.Builder settings =
        Options.builder().method(Method.RPSA).iterationLimit(0).timeLimit(limit);
    task.start().ifPresent(settings::start);
    return Solver.solve(task.problem(), settings.seed(options.seed()).build()).pivots();
  }
}
