package io.github.bouligand.io;

import io.github.bouligand.internal.io.nl.NlHeader;
import io.github.bouligand.internal.io.nl.NlReader;
import io.github.bouligand.internal.io.nl.SolWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The .nl format that AMPL, Pyomo and JuMP write for a solver, and the .sol reply.
 *
 * <pre>{@code
 * NlModel model = Nl.read(Path.of("model.nl"));
 * NonlinearResult result = NonlinearSolver.solve(model.nonlinearProblem());
 * }</pre>
 */
public final class Nl {
  private Nl() {}

  /**
   * Reads a model and drops any warnings.
   *
   * @see #read(Path, Consumer)
   */
  public static NlModel read(Path file) throws IOException {
    return read(file, warning -> {});
  }

  /**
   * Reads a model. Text or binary, gzip and the encoding are recognised from the content. Names
   * come from the .col and .row files beside it; without them the variables are {@code x0, x1, ...}
   * and the rows {@code c0, c1, ...}. Of several objectives the first is used.
   *
   * @param warnings receives a message where a part of the input is ignored, or looks like a known
   *     mistake of its writer
   * @throws FileFormatException if the file is broken or past a limit, or has logical constraints,
   *     imported functions or an unsupported operator
   * @throws IOException if the file cannot be read, or the thread is interrupted
   */
  public static NlModel read(Path file, Consumer<String> warnings) throws IOException {
    NlModel model = read(file, warnings, 1);
    int objectives = model.header().objectives();
    if (objectives > 1) {
      warnings.accept(file + ": only the first of " + objectives + " objectives is used");
    }
    return model;
  }

  /**
   * As {@link #read(Path, Consumer)}, with one of several objectives chosen.
   *
   * @param objective its number, counted from 1 as by AMPL's {@code objno}, or 0 for none
   * @throws FileFormatException also if the file has no such objective
   */
  public static NlModel read(Path file, Consumer<String> warnings, int objective)
      throws IOException {
    return new NlModel(NlReader.read(file, objective, warnings, FileFormatException::new));
  }

  /**
   * Writes the .sol file that the model's writer reads back, and replaces an old one only once the
   * new one is complete.
   *
   * @param message what the caller shows its user; it must not be blank
   * @param code below 200 for solved, 200 to 299 for infeasible, then a hundred each for unbounded,
   *     a limit and failure
   * @param point one value a variable, or null if there is none
   * @param duals one value a row, or null if there are none
   * @throws IllegalArgumentException if the message is blank or an array has the wrong length
   */
  public static void writeSolution(
      Path file,
      NlModel model,
      String message,
      int code,
      double @Nullable [] point,
      double @Nullable [] duals)
      throws IOException {
    writeSolution(file, model, message, code, point, duals, Map.of(), Map.of());
  }

  /**
   * As {@link #writeSolution(Path, NlModel, String, int, double[], double[])}, with suffixes.
   *
   * @param ofVariables for each suffix, such as {@code rc}, one value a variable
   * @param ofProblem the values of the problem's own suffixes, such as {@code bestbound}
   */
  public static void writeSolution(
      Path file,
      NlModel model,
      String message,
      int code,
      double @Nullable [] point,
      double @Nullable [] duals,
      Map<String, double[]> ofVariables,
      Map<String, Double> ofProblem)
      throws IOException {
    if (message.isBlank()) {
      throw new IllegalArgumentException("the message of a solution is blank");
    }
    NlHeader header = model.header();
    double[] primal = sized("the point has", point, header.variables());
    SolWriter writer =
        new SolWriter(header, message, code, primal, sized("the duals have", duals, header.rows()));
    new TreeMap<>(ofVariables)
        .forEach(
            (name, values) ->
                writer.suffix(
                    SolWriter.OF_VARIABLES,
                    name,
                    sized("the suffix " + name + " has", values, header.variables())));
    new TreeMap<>(ofProblem)
        .forEach((name, value) -> writer.suffix(SolWriter.OF_PROBLEM, name, new double[] {value}));
    writer.write(file);
  }

  private static double[] sized(String what, double @Nullable [] values, int size) {
    if (values != null && values.length != size) {
      throw new IllegalArgumentException(what + " " + values.length + " entries, not " + size);
    }
    return values == null ? new double[0] : values;
  }
}
