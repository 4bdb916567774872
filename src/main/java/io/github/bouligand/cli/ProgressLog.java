package io.github.bouligand.cli;

import io.github.bouligand.solver.Listener;
import io.github.bouligand.solver.Progress;
import java.util.HashSet;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Prints a table of progress. A solve reports thousands of new points, so most calls return after
 * one comparison: the first line comes after a second, and lines thin out as the run goes on.
 */
final class ProgressLog implements Listener {
  private static final double FIRST_INTERVAL = 1;
  private static final double LONGEST_INTERVAL = 60;
  private static final double INTERVAL_PER_ELAPSED = 0.2;

  private final Console console;
  private double due = FIRST_INTERVAL;
  private boolean headed;

  /** The phases so far, if each is to get a line when it first begins. */
  private @Nullable Set<String> phases;

  ProgressLog(Console console) {
    this.console = console;
  }

  /** Announces the solve, which also loads the formatter before the solver's clock starts. */
  static ProgressLog begin(String model, SolveFlags flags, Console console) {
    console.print("Solving: %s (method %s, seed %d)", model, Words.of(flags.method), flags.seed);
    return new ProgressLog(console);
  }

  ProgressLog withLineForEachPhase() {
    phases = new HashSet<>();
    return this;
  }

  @Override
  public boolean onProgress(Progress progress) {
    boolean isNew = phases != null && phases.add(progress.phase());
    if (isNew || progress.seconds() >= due) {
      print(progress);
    }
    return true;
  }

  private void print(Progress progress) {
    double seconds = progress.seconds();
    due =
        seconds
            + Math.min(LONGEST_INTERVAL, Math.max(FIRST_INTERVAL, INTERVAL_PER_ELAPSED * seconds));
    if (!headed) {
      console.print(
          "%9s %11s %9s %17s %17s %8s  %s",
          "seconds", "pivots", "nodes", "objective", "bound", "gap", "phase");
      headed = true;
    }
    console.print(
        "%9.1f %11d %9d %17s %17s %8s  %s",
        seconds,
        progress.pivots(),
        progress.nodes(),
        cell(progress.objective()),
        cell(progress.bound()),
        progress.gap().isPresent()
            ? String.format(Locale.ROOT, "%.2f%%", 100 * progress.gap().getAsDouble())
            : "-",
        progress.phase());
  }

  private static String cell(OptionalDouble value) {
    return value.isPresent() ? Summary.number(value.getAsDouble()) : "-";
  }
}
