package io.github.bouligand.benchmarks;

import io.github.bouligand.io.Nl;
import io.github.bouligand.io.NlModel;
import io.github.bouligand.nonlinear.NonlinearResult;
import io.github.bouligand.nonlinear.NonlinearSolver;
import io.github.bouligand.solver.Method;
import io.github.bouligand.solver.Options;
import io.github.bouligand.solver.Parameters;
import io.github.bouligand.solver.Status;
import io.github.bouligand.solver.Termination;
import io.github.bouligand.solver.UnsupportedProblemException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The paper's last experiment: the nonlinear solver with each method for its LPCCs, against
 * reference values.
 */
@Command(
    name = "macmpec",
    showDefaultValues = true,
    description = "Scores .nl files against reference values, as the paper scores MacMPEC.")
final class MacMpec implements Callable<Integer> {
  /**
   * The paper's share of {@code max(1, |reference|)} within which a value matches, and its penalty.
   */
  private static final double MATCH = 1e-4;

  private static final double PENALTY = 20;
  private static final List<Method> METHODS = List.of(Method.RBLA, Method.RPSA, Method.AUTO);

  @Spec private CommandSpec spec = CommandSpec.create();

  @CommandLine.Parameters(
      paramLabel = "LIST",
      description = "A CSV file with the columns 'file' and 'published', beside the .nl files.")
  private Path list = Path.of("");

  @Option(names = "--time-limit", description = "Seconds a run.")
  private double seconds = 300;

  @Option(names = "--out", description = "The folder of the plot.")
  private Path out = Path.of("target", "benchmark-results");

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  private boolean help;

  private enum Grade {
    MATCH,
    BETTER,
    WORSE,
    TIME_LIMIT,
    /** The run ended by itself without a stationary point. */
    FAILED
  }

  private record Score(Grade grade, double objective, double seconds) {
    boolean isGood() {
      return grade == Grade.MATCH || grade == Grade.BETTER;
    }
  }

  /** One model, with a score for each method. */
  private record Entry(String file, double reference, List<Score> scores) {}

  @Override
  public Integer call() throws IOException {
    List<String> lines = Files.readAllLines(list);
    List<String> header = lines.isEmpty() ? List.of() : cells(lines.get(0));
    if (!header.containsAll(List.of("file", "published"))) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), list + " needs the columns 'file' and 'published'");
    }
    List<Entry> entries = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      if (!line.isBlank()) {
        String file = cells(line).get(header.indexOf("file"));
        try {
          entries.add(run(file, Double.parseDouble(cells(line).get(header.indexOf("published")))));
        } catch (NumberFormatException noValue) {
          spec.commandLine().getOut().println("skipping " + file + ": it has no reference value");
        } catch (UnsupportedProblemException refusal) {
          spec.commandLine().getOut().println("skipping " + file + ": " + refusal.getMessage());
        }
      }
    }
    Files.createDirectories(out);
    Path plot = Files.writeString(out.resolve("macmpec.svg"), plot(entries));
    spec.commandLine()
        .getOut()
        .append('\n')
        .append(outcomes(entries))
        .append('\n')
        .append(mismatches(entries))
        .append("\nThe plot is " + plot + "\n")
        .flush();
    return 0;
  }

  private static List<String> cells(String line) {
    return List.of(line.strip().split(" *, *", -1));
  }

  private Entry run(String file, double reference) throws IOException {
    NlModel model = Nl.read(list.resolveSibling(file));
    double sign = model.nonlinearProblem().base().objective().sense().sign();
    List<Score> scores = new ArrayList<>();
    for (Method method : METHODS) {
      Options.Builder options =
          Options.builder()
              .method(method)
              .parameters(Parameters.defaults().withPenalty(PENALTY, 10))
              .timeLimit(Duration.ofMillis((long) (1000 * seconds)));
      model.start().ifPresent(options::start);
      NonlinearResult result = NonlinearSolver.solve(model.nonlinearProblem(), options.build());
      double value = result.hasPoint() ? result.objective() : Double.NaN;
      scores.add(
          new Score(
              grade(result, sign * (value - reference) / Math.max(1, Math.abs(reference))),
              value,
              result.seconds()));
    }
    return new Entry(file, reference, scores);
  }

  private static Grade grade(NonlinearResult result, double excess) {
    if (result.status() != Status.B_STATIONARY && result.status() != Status.OPTIMAL) {
      return result.termination() == Termination.TIME_LIMIT ? Grade.TIME_LIMIT : Grade.FAILED;
    }
    if (Math.abs(excess) <= MATCH) {
      return Grade.MATCH;
    }
    return excess < 0 ? Grade.BETTER : Grade.WORSE;
  }

  private static String outcomes(List<Entry> entries) {
    Table<Method> table = new Table<Method>().column("Method", MacMpec::word);
    for (Grade grade : Grade.values()) {
      table.column(
          word(grade),
          method ->
              Long.toString(
                  entries.stream().filter(entry -> of(entry, method).grade == grade).count()));
    }
    return table.render(METHODS);
  }

  private static String mismatches(List<Entry> entries) {
    Table<Entry> table =
        new Table<Entry>()
            .column("Model", Entry::file)
            .column("Reference", entry -> Table.format("%.6g", entry.reference));
    METHODS.forEach(
        method ->
            table.column(word(method), entry -> Table.format("%.6g", of(entry, method).objective)));
    return table.render(
        entries.stream()
            .filter(entry -> entry.scores.stream().anyMatch(score -> score.grade != Grade.MATCH))
            .toList());
  }

  private static String plot(List<Entry> entries) {
    List<StepPlot.Curve> curves = new ArrayList<>();
    for (Method method : METHODS) {
      List<StepPlot.Step> steps = new ArrayList<>();
      for (double time :
          entries.stream()
              .map(entry -> of(entry, method))
              .filter(Score::isGood)
              .mapToDouble(Score::seconds)
              .sorted()
              .toArray()) {
        steps.add(new StepPlot.Step(time, (steps.size() + 1.0) / entries.size()));
      }
      curves.add(
          new StepPlot.Curve(word(method), steps.size() + " of " + entries.size(), false, steps));
    }
    return StepPlot.of(
        "Models that match the reference or beat it", "Seconds", "Share of the models", curves);
  }

  private static Score of(Entry entry, Method method) {
    return entry.scores.get(METHODS.indexOf(method));
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
