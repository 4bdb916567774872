package io.github.bouligand.cli;

import io.github.bouligand.solver.Parameters;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that become {@link Parameters}. Values that are checked together share a flag. */
final class ParameterFlags {
  @Option(
      names = "--small-step",
      paramLabel = "STEP,OBJECTIVE",
      description = "What counts as a small step in rbla, rpsa, tbta and bqpa.")
  @Nullable String smallStep;

  @Option(
      names = "--patience",
      paramLabel = "N",
      description = "How many small steps in a row end those methods.")
  @Nullable Integer patience;

  @Option(
      names = "--penalty",
      paramLabel = "FIRST,GROWTH",
      description = "rpsa's first penalty, and the factor that raises it.")
  @Nullable String penalty;

  @Option(
      names = "--no-branch-test",
      description = "Lets rpsa accept vertices off the drawn branch, as its authors did.")
  boolean noBranchTest;

  @Option(
      names = "--search-limit",
      paramLabel = "PIVOTS",
      description = "Ends each of rpsa's searches after so many pivots.")
  @Nullable Long searchLimit;

  @Option(
      names = "--threshold",
      paramLabel = "T",
      description = "Below this, tbta's auxiliary draw takes a pair as biactive.")
  @Nullable Double threshold;

  @Option(
      names = "--radius",
      paramLabel = "FIRST,LEAST",
      description = "tbta's first and least trust-region radius.")
  @Nullable String radius;

  @Option(
      names = "--ratio-test",
      paramLabel = "ACCEPT,EXPAND",
      description = "The ratios at which tbta accepts a step and widens its radius.")
  @Nullable String ratioTest;

  @Option(
      names = "--radius-factors",
      paramLabel = "SHRINK,GROW",
      description = "The factors that shrink and widen tbta's radius.")
  @Nullable String radiusFactors;

  Parameters toParameters() {
    Parameters p = Parameters.defaults();
    p = smallStep == null ? p : apply("--small-step", smallStep, p::withSmallStep);
    p = patience == null ? p : p.withPatience(patience);
    p = penalty == null ? p : apply("--penalty", penalty, p::withPenalty);
    p = p.withBranchTest(!noBranchTest);
    p = searchLimit == null ? p : p.withSearchLimit(searchLimit);
    p = threshold == null ? p : p.withThreshold(threshold);
    p = radius == null ? p : apply("--radius", radius, p::withRadius);
    p = ratioTest == null ? p : apply("--ratio-test", ratioTest, p::withRatioTest);
    return radiusFactors == null
        ? p
        : apply("--radius-factors", radiusFactors, p::withRadiusFactors);
  }

  private static Parameters apply(
      String flag, String text, BiFunction<Double, Double, Parameters> setter) {
    int comma = text.indexOf(',');
    try {
      return setter.apply(
          Double.valueOf(text.substring(0, Math.max(comma, 0))),
          Double.valueOf(text.substring(comma + 1)));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          flag + " takes two numbers with a comma between them, not '" + text + "'", e);
    }
  }
}
