package io.github.bouligand.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The benchmarks' command line. */
@Command(
    name = "benchmarks/run",
    subcommands = {
      Scaling.class,
      Proofs.class,
      Growth.class,
      Horizon.class,
      MacMpec.class,
      Write.class
    },
    sortOptions = false,
    showDefaultValues = true,
    description =
        "Runs experiments, and writes runs.csv, report.md and plots. Run it again to resume.")
public final class Main implements Callable<Integer> {
  private static final double FOLDER_SECONDS = 60;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--preset", description = "quick, headline, full, applications or bilevel.")
  private Presets preset = Presets.QUICK;

  @Option(
      names = "--sizes",
      split = ",",
      description = "In place of each family's own, in quick and full.")
  private List<Integer> sizes = List.of();

  @Option(
      names = "--instances",
      description = "The seeds of each size, or 0 for the preset's own number.")
  private int instances;

  @Option(
      names = "--folder",
      description = "Runs the MPS and .nl files in and below a folder instead.")
  private @Nullable Path folder;

  @Option(
      names = "--experiments",
      description = "Runs the experiments whose name contains this regex.")
  private Pattern experiments = Pattern.compile(".");

  @Option(names = "--methods", description = "Runs the methods whose name contains this regex.")
  private Pattern methods = Pattern.compile(".");

  @Option(
      names = "--time-limit",
      description = "Seconds a run, in place of the preset's or a folder's 60.")
  private @Nullable Double seconds;

  @Option(names = "--out", description = "The folder of results.")
  private Path out = Path.of("target", "benchmark-results");

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  private boolean help;

  private Main() {}

  /** Runs the command, and exits with its code. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true);
  }

  @Override
  public Integer call() {
    if (seconds != null && !(seconds > 0 && seconds <= Integer.MAX_VALUE)) {
      throw new ParameterException(
          spec.commandLine(), "the time limit must be positive and finite");
    }
    boolean takesSizes = folder == null && (preset == Presets.QUICK || preset == Presets.FULL);
    if (!sizes.isEmpty() && (!takesSizes || Collections.min(sizes) < 1)) {
      throw new ParameterException(
          spec.commandLine(), "sizes must be positive, and need the preset quick or full");
    }
    if (instances < 0) {
      throw new ParameterException(
          spec.commandLine(), "the number of instances must not be negative");
    }
    try {
      run(spec.commandLine().getOut());
      return 0;
    } catch (IOException failure) {
      spec.commandLine().getErr().println("error: " + failure);
      return 1;
    }
  }

  private void run(PrintWriter console) throws IOException {
    List<Experiment> chosen =
        (folder == null
                ? preset.experiments(sizes, instances)
                : Folder.experiments(folder, duration(FOLDER_SECONDS), console::println))
            .stream()
                .filter(experiment -> experiments.matcher(experiment.name()).find())
                .map(this::narrowed)
                .toList();
    if (chosen.stream().allMatch(experiment -> experiment.contenders().isEmpty())) {
      throw new ParameterException(
          spec.commandLine(), "there is nothing to run with these options");
    }
    Files.createDirectories(out);
    Runner runner = new Runner(new Journal(out.resolve("runs.csv")), console::println);
    Report report = new Report(out);
    for (int k = 0; k < chosen.size(); k++) {
      Path page = report.add(chosen.get(k), runner.complete(chosen.get(k)));
      console.println((k + 1) + " of " + chosen.size() + " experiments are in " + page);
    }
  }

  private Experiment narrowed(Experiment experiment) {
    return new Experiment(
        experiment.name(),
        experiment.instances(),
        experiment.contenders().stream()
            .filter(contender -> methods.matcher(contender.name()).find())
            .toList(),
        seconds == null ? experiment.limit() : duration(seconds),
        experiment.warmUp(),
        experiment.question());
  }

  private static Duration duration(double seconds) {
    return Duration.ofMillis((long) Math.ceil(1000 * seconds));
  }
}
