package io.github.bouligand.benchmarks;

import io.github.bouligand.model.Problem;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Parameters;
import io.github.bouligand.testing.Family;
import io.github.bouligand.testing.Instance;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The time a pivot and the memory of {@code local} as an instance grows. */
@Command(
    name = "scaling",
    showDefaultValues = true,
    description = "Prints the time a pivot and the peak heap of local at growing sizes.")
final class Scaling implements Runnable {
  private static final Duration LIMIT = Duration.ofHours(1);
  private static final Duration WARM_UP = Duration.ofSeconds(1);
  private static final int HEAP_SAMPLES = 20;
  private static final double MEGABYTE = 1e6;

  @Spec private CommandSpec spec = CommandSpec.create();

  @CommandLine.Parameters(
      paramLabel = "FAMILY-SIZE",
      split = ",",
      defaultValue =
          "bilevel-160,bilevel-400,bilevel-1600,gne-10,gne-32,gne-100,"
              + "storage-10000,storage-100000,control-1000,control-10000,tolls-30,tolls-300",
      converter = SizedConverter.class,
      description = "The instances.")
  private List<Sized> instances = List.of();

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  private boolean help;

  private record Sized(Supplier<Case> task) {}

  private record Line(Problem problem, Contender.Outcome outcome, long before, long peak) {}

  /** Reads a name such as {@code gne-32}. */
  static final class SizedConverter implements CommandLine.ITypeConverter<Sized> {
    @Override
    public Sized convert(String name) {
      for (Family family : Family.values()) {
        String prefix = family.name().toLowerCase(Locale.ROOT) + "-";
        if (name.matches(prefix + "([2-9]|[1-9][0-9]{1,5})")) {
          int size = Integer.parseInt(name.substring(prefix.length()));
          return new Sized(
              () -> {
                Instance instance = family.generate(size, 0);
                return new Case(instance.problem(), Optional.of(instance.start()));
              });
        }
      }
      if (Application.named(name.replaceFirst("-[0-9]+", "-2")).isPresent()) {
        return new Sized(() -> new Case(Application.named(name).orElseThrow(), Optional.empty()));
      }
      throw new CommandLine.TypeConversionException(
          name + " is not a family and a size of at least 2, such as gne-32");
    }
  }

  @Override
  public void run() {
    Table<Line> table =
        new Table<Line>()
            .column("Instance", line -> line.problem.name())
            .column("Pairs", line -> Integer.toString(line.problem.pairs().size()))
            .column("Nonzeros", line -> Integer.toString(line.problem.matrix().nonzeros()))
            .column("Outcome", line -> line.outcome.status())
            .column("Seconds", line -> Table.brief(line.outcome.seconds()))
            .column("Pivots", line -> Table.format("%.0f", line.outcome.pivots()))
            .column(
                "Microseconds a pivot",
                line ->
                    Table.brief(1e6 * line.outcome.seconds() / Math.max(1, line.outcome.pivots())))
            .column("Heap before, MB", line -> Table.brief(line.before / MEGABYTE))
            .column("Peak heap, MB", line -> Table.brief(line.peak / MEGABYTE));
    PrintWriter console = spec.commandLine().getOut();
    console.append(table.header()).flush();
    instances.forEach(sized -> console.append(table.row(measure(sized))).flush());
  }

  /** Sampling the heap stops the solver, so that takes a run of its own. */
  private static Line measure(Sized sized) {
    Case task = sized.task.get();
    Contender local = Contenders.own(Parameters.defaults(), Method.LOCAL).get(0);
    Timing.warmUp(local, task, WARM_UP);
    Contender.Outcome outcome = Timing.typical(local, task, LIMIT);
    long before = LiveHeap.now();
    Duration interval = Duration.ofNanos((long) (1e9 * outcome.seconds() / HEAP_SAMPLES));
    long peak = LiveHeap.peakDuring(() -> local.run(task, LIMIT), interval);
    return new Line(task.problem(), outcome, before, peak);
  }
}
