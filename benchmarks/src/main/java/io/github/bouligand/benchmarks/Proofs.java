package io.github.bouligand.benchmarks;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Clock;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.internal.strategy.BilevelStrategy;
import io.github.bouligand.internal.strategy.GlobalStrategy;
import io.github.bouligand.internal.strategy.Plan;
import io.github.bouligand.internal.strategy.Solve;
import io.github.bouligand.io.Mps;
import io.github.bouligand.model.Problem;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What branch and cut proves, with all its techniques and with some left out. */
@Command(
    name = "proofs",
    showDefaultValues = true,
    description = "Runs global on models, and again without each of some techniques.")
final class Proofs implements Callable<Integer> {
  /** The relative difference up to which two points count as equally good. */
  private static final double SAME_VALUE = 1e-4;

  @Spec private CommandSpec spec = CommandSpec.create();

  @CommandLine.Parameters(
      paramLabel = "MODEL",
      split = ",",
      defaultValue =
          "storage-720,storage_binary-720,bidding-12,bidding_linear-12,tolls-10,control-100,game-100",
      description = "Generated models, or MPS files. One with an AUX file beside it is bilevel.")
  private List<String> models = List.of();

  @Option(names = "--without", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
  private List<Technique> without = List.of();

  @Option(names = "--time-limit", description = "Seconds a run.")
  private double seconds = 10;

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  private boolean help;

  private record Line(
      String name,
      boolean proved,
      double value,
      double minimised,
      double bound,
      long nodes,
      double seconds) {}

  @Override
  public Integer call() throws IOException {
    List<Problem> problems = new ArrayList<>();
    for (String name : models) {
      problems.add(load(name));
    }
    PrintWriter console = spec.commandLine().getOut();
    Set<Technique> all = EnumSet.allOf(Technique.class);
    // An ablation compares small differences, so the JIT compiler must have finished before it.
    problems.forEach(problem -> run(problem, all, without.isEmpty() ? seconds / 10 : seconds));
    List<Line> lines = new ArrayList<>();
    Map<Technique, List<Line>> ablated = new LinkedHashMap<>();
    for (Problem problem : problems) {
      // Runs that are compared follow one another, so a machine that slows down slows them alike.
      lines.add(run(problem, all, seconds));
      for (Technique technique : without) {
        Set<Technique> rest = EnumSet.complementOf(EnumSet.of(technique));
        ablated
            .computeIfAbsent(technique, unused -> new ArrayList<>())
            .add(run(problem, rest, seconds));
      }
    }
    Table<Line> table =
        new Table<Line>()
            .column("Model", Line::name)
            .column("Proved", line -> line.proved ? "yes" : "no")
            .column("Best", line -> Table.format("%.7g", line.value))
            .column("Bound", line -> Table.format("%.7g", line.bound))
            .column("Nodes", line -> Long.toString(line.nodes))
            .column("Seconds", line -> Table.brief(line.seconds));

    console
        .append(table.render(lines))
        .append(
            "\n| Without | Proved | Geometric mean, shift 1 s | Worse points | Better points |"
                + "\n| --- | ---: | ---: | ---: | ---: |\n");
    console.append(summary("nothing", lines, lines));
    ablated.forEach(
        (technique, runs) ->
            console.append(summary(technique.name().toLowerCase(Locale.ROOT), runs, lines)));
    console.flush();
    return 0;
  }

  private static Problem load(String name) throws IOException {
    Optional<Problem> generated = Generators.named(name);
    if (generated.isPresent()) {
      return generated.get();
    }
    Path file = Path.of(name);
    Path aux = Path.of(name.replaceFirst("(\\.mps)?(\\.gz)?$", ".aux"));
    Problem problem =
        Files.exists(aux)
            ? Mps.readBilevel(file, aux, System.err::println).toBilevelProblem()
            : Mps.read(file);
    return problem.toBuilder().name(String.valueOf(file.getFileName())).build();
  }

  private String summary(String name, List<Line> lines, List<Line> full) {
    double logs =
        lines.stream()
            .mapToDouble(line -> Math.log1p(line.proved ? line.seconds : seconds))
            .average()
            .orElse(0);
    return "| "
        + name
        + " | "
        + lines.stream().filter(Line::proved).count()
        + " | "
        + Table.brief(Math.expm1(logs))
        + " | "
        + beaten(lines, full)
        + " | "
        + beaten(full, lines)
        + " |\n";
  }

  /** Lists the models on which the first runs end clearly above the second, and by how much. */
  private static String beaten(List<Line> first, List<Line> second) {
    List<String> losses = new ArrayList<>();
    for (int k = 0; k < first.size(); k++) {
      double best = second.get(k).minimised;
      double loss = (first.get(k).minimised - best) / Math.max(1, Math.abs(best));
      if (loss > SAME_VALUE) {
        losses.add(first.get(k).name + Table.format(" (%.2f%%)", 100 * loss));
      }
    }
    return String.join(", ", losses);
  }

  /** The techniques are no public option, so this enters below the solver's front door. */
  private static Plan plan(Problem problem, Set<Technique> techniques) {
    return Plan.of(
        problem.lowerLevel().isPresent() ? new BilevelStrategy(true) : new GlobalStrategy(),
        techniques);
  }

  private static Line run(Problem problem, Set<Technique> techniques, double limit) {
    Clock clock = new Clock((long) (1e9 * limit));
    Incumbent incumbent = new Incumbent(problem, 0, unused -> {});
    boolean completed = true;
    try {
      new Solve(plan(problem, techniques), incumbent, clock, new Budget(clock, Long.MAX_VALUE))
          .run(null, null);
    } catch (Halt halt) {
      completed = false;
    }
    double sign = problem.objective().sense().sign();
    return new Line(
        problem.name(),
        completed && incumbent.isSettled(),
        sign * incumbent.value(),
        incumbent.value(),
        sign * incumbent.bound(),
        incumbent.nodes(),
        clock.seconds());
  }
}
