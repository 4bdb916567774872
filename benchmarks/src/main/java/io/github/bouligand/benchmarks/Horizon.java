package io.github.bouligand.benchmarks;

import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Variable;
import io.github.bouligand.nonlinear.Expression;
import io.github.bouligand.nonlinear.NonlinearProblem;
import io.github.bouligand.nonlinear.NonlinearResult;
import io.github.bouligand.nonlinear.NonlinearSolver;
import io.github.bouligand.solver.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How the time and the memory of a nonlinear control problem grow with its horizon. */
@Command(
    name = "horizon",
    description = "Solves a pendulum with dry friction over one horizon, and over ten times that.")
final class Horizon implements Callable<Integer> {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double STEP_SECONDS = 0.05;
  private static final int STEPS_PER_TARGET = 40;

  /** The heap peaks briefly, and fewer samples often miss that. */
  private static final int HEAP_SAMPLES = 100;

  /** The most that ten times the horizon may cost. */
  private static final double TIME_RATIO = 25;

  private static final double MEMORY_RATIO = 12;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--steps", description = "The shorter horizon. Default: ${DEFAULT-VALUE}.")
  private int steps = 1000;

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  private boolean help;

  private record Line(int steps, NonlinearResult result, double megabytes) {}

  @Override
  public Integer call() {
    // The long horizon runs first, which warms the JVM up for both.
    Line longer = measure(10 * steps);
    Line shorter = measure(steps);
    double time = longer.result.seconds() / shorter.result.seconds();
    double memory = longer.megabytes / shorter.megabytes;
    Table<Line> table =
        new Table<Line>()
            .column("Steps", line -> Integer.toString(line.steps))
            .column("Status", line -> line.result.status().toString())
            .column("Newton steps", line -> Long.toString(line.result.iterations()))
            .column("Seconds", line -> Table.brief(line.result.seconds()))
            .column("Live MB", line -> Table.brief(line.megabytes));
    spec.commandLine()
        .getOut()
        .append(table.render(List.of(shorter, longer)))
        .printf(
            "Ten times the horizon takes %s times the time and %s times the memory.%n",
            Table.brief(time), Table.brief(memory))
        .flush();
    boolean certified =
        shorter.result.status() == Status.B_STATIONARY
            && longer.result.status() == Status.B_STATIONARY;
    return certified && time <= TIME_RATIO && memory <= MEMORY_RATIO ? 0 : 1;
  }

  /** Sampling the heap stops the solver, so the time comes from a run of its own. */
  private static Line measure(int steps) {
    NonlinearResult result = NonlinearSolver.solve(pendulum(steps));
    long before = LiveHeap.now();
    Duration interval = Duration.ofNanos((long) (1e9 * result.seconds() / HEAP_SAMPLES));
    long peak = LiveHeap.peakDuring(() -> NonlinearSolver.solve(pendulum(steps)), interval);
    return new Line(steps, result, (peak - before) / 1e6);
  }

  /** A torque steers the pendulum to a target that changes sides every two seconds. */
  static NonlinearProblem pendulum(int steps) {
    ProblemBuilder variables = Problem.builder();
    List<Variable> angle = variables.addVariables("angle", steps + 1, -INFINITY, INFINITY);
    List<Variable> speed = variables.addVariables("speed", steps + 1, -INFINITY, INFINITY);
    List<Variable> torque = variables.addVariables("torque", steps, -6, 6);
    List<Variable> friction = variables.addVariables("friction", steps, -1, 1);
    variables.setBounds(angle.get(0), 0, 0).setBounds(speed.get(0), 0, 0);
    NonlinearProblem.Builder model = NonlinearProblem.builder(variables.build());
    Expression cost = Expression.of(0);
    for (int k = 0; k < steps; k++) {
      Expression nextAngle = Expression.of(angle.get(k + 1));
      Expression nextSpeed = Expression.of(speed.get(k + 1));
      Expression force = nextAngle.sin().times(-9.81).plus(torque.get(k)).plus(friction.get(k));
      model.addEqual(
          "turn" + k, nextAngle.minus(angle.get(k)).minus(nextSpeed.times(STEP_SECONDS)), 0);
      model.addEqual("push" + k, nextSpeed.minus(speed.get(k)).minus(force.times(STEP_SECONDS)), 0);
      model.addMixedPair("slip" + k, friction.get(k), nextSpeed);
      double target = k / STEPS_PER_TARGET % 2 == 0 ? 0.5 : -0.5;
      cost =
          cost.plus(nextAngle.minus(target).pow(2))
              .plus(Expression.of(torque.get(k)).pow(2).times(0.001));
    }
    return model.minimize(cost).build();
  }
}
