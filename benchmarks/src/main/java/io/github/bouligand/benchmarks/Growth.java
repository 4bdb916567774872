package io.github.bouligand.benchmarks;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.strategy.GlobalStrategy;
import io.github.bouligand.internal.strategy.Plan;
import io.github.bouligand.internal.strategy.Solve;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Status;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How the time to a proof grows with the size of a set, and the time of a node with its depth. */
@Command(
    name = "growth",
    description =
        "Compares global on long sets, curves, indicators and deep trees with smaller ones.")
final class Growth implements Runnable {
  private static final int REPEATS = 5;
  private static final int SHALLOW = 100;
  private static final int DEEP = 10_000;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  private boolean help;

  private record Line(String name, double small, double large) {}

  @Override
  public void run() {
    Table<Line> table =
        new Table<Line>()
            .column("Seconds for", Line::name)
            .column("Small", line -> Table.brief(line.small))
            .column("Large", line -> Table.brief(line.large))
            .column("Ratio", line -> Table.brief(line.large / line.small));
    PrintWriter console = spec.commandLine().getOut();
    console
        .append(
            table.render(
                List.of(
                    sizes(Discrete.SOS1, 1000),
                    sizes(Discrete.SOS2, 1000),
                    sizes(Discrete.CURVE, 1000),
                    sizes(Discrete.INDICATORS, 300),
                    depths())))
        .flush();
  }

  /** The large model runs first, which warms the JVM up for both. */
  private static Line sizes(Discrete kind, int size) {
    Problem small = kind.generate(size);
    Problem large = kind.generate(10 * size);
    double longer = least(() -> secondsToProve(large));
    return new Line(
        small.name() + " and " + large.name(), least(() -> secondsToProve(small)), longer);
  }

  private static double least(DoubleSupplier seconds) {
    return DoubleStream.generate(seconds).limit(REPEATS).min().orElseThrow();
  }

  private static double secondsToProve(Problem problem) {
    long began = System.nanoTime();
    Status status = Solver.solve(problem, Options.builder().method(Method.GLOBAL).build()).status();
    return status == Status.OPTIMAL ? (System.nanoTime() - began) / 1e9 : Double.NaN;
  }

  /**
   * Without cuts, {@code 6a - 4b = 9} has a tree that is one endless path, with a leaf beside each
   * node.
   */
  private static Line depths() {
    ProblemBuilder builder = Problem.builder();
    Variable a = builder.setInteger(builder.addVariable("a"));
    Variable b = builder.setInteger(builder.addVariable("b"));
    builder.addEqual("odd", a.times(6).plus(-4, b), 9);
    Problem problem = builder.minimize(a.times(1).plus(0.5, builder.addVariable("c"))).build();
    double deep = least(() -> secondsOfANode(problem, DEEP));
    return new Line(
        "a node at depth " + SHALLOW + " and " + DEEP,
        least(() -> secondsOfANode(problem, SHALLOW)),
        deep);
  }

  /**
   * Returns the mean over a search that goes about twice as deep. A level takes two nodes, for
   * about three pivots.
   */
  private static double secondsOfANode(Problem problem, int depth) {
    Clock clock = new Clock(Long.MAX_VALUE);
    Incumbent incumbent = new Incumbent(problem, 0, unused -> {});
    Set<Technique> saving = Set.of(Technique.SAVED_RELAXATIONS);
    try {
      new Solve(
              Plan.of(new GlobalStrategy(), saving),
              incumbent,
              clock,
              new Budget(clock, 6L * depth))
          .run(null, null);
    } catch (Halt endOfWork) {
      return clock.seconds() / incumbent.nodes();
    }
    return Double.NaN;
  }
}
