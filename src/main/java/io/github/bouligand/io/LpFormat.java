package io.github.bouligand.io;

import io.github.bouligand.internal.io.lp.LpReader;
import io.github.bouligand.internal.io.lp.LpWriter;
import io.github.bouligand.internal.text.OutputFiles;
import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.Problem;
import io.github.bouligand.nonlinear.NonlinearProblem;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * The LP format of CPLEX, as PuLP, Pyomo, Gurobi, SCIP and HiGHS write it. A pair is an SOS1 set of
 * two members. Encodings, gzip, limits and messages are those of {@link Mps}.
 *
 * <pre>{@code
 * Problem problem = LpFormat.read(Path.of("model.lp"), System.err::println);
 * LpFormat.write(Path.of("copy.lp"), problem);
 * }</pre>
 */
public final class LpFormat {
  private LpFormat() {}

  /**
   * Reads a problem. Variables are in the order in which they first appear. Products in rows become
   * pairs, or added variables after the file's own, as in {@link FileModel#reformulation}.
   *
   * @param warnings receives a message, with file and line, where solvers read a file differently
   * @throws FileFormatException if the file is broken, ambiguous or past a limit, or has a
   *     quadratic row that has no linear form
   * @throws IOException if the file cannot be read, or the thread is interrupted
   */
  public static Problem read(Path file, Consumer<String> warnings) throws IOException {
    try (TextInput input = TextInput.open(file, FileFormatException::new)) {
      LpReader reader = new LpReader(input, warnings);
      return reader.quadraticRows.linear(reader.read(), input, reader.warnings);
    }
  }

  /** As {@link #read}, for a file that may have quadratic rows. */
  public static NonlinearProblem readNonlinear(Path file, Consumer<String> warnings)
      throws IOException {
    try (TextInput input = TextInput.open(file, FileFormatException::new)) {
      LpReader reader = new LpReader(input, warnings);
      return reader.quadraticRows.nonlinear(reader.read(), reader.warnings);
    }
  }

  /** As {@link #readNonlinear}, together with the linear form that products may have. */
  public static FileModel readModel(Path file, Consumer<String> warnings) throws IOException {
    try (TextInput input = TextInput.open(file, FileFormatException::new)) {
      LpReader reader = new LpReader(input, warnings);
      return new MpsOrLpModel(reader.quadraticRows.model(reader.read(), reader.warnings));
    }
  }

  /**
   * Writes a problem and drops any warnings.
   *
   * @see #write(Path, Problem, Consumer)
   */
  public static void write(Path file, Problem problem) throws IOException {
    write(file, problem, warning -> {});
  }

  /**
   * Writes a problem as {@link Mps#write(Path, Problem, Mps.Layout, Consumer)} does. A row with two
   * different finite bounds gets a second row for the upper one, which {@link #read} joins to it
   * again. In a name that the format cannot hold, each offending character becomes an underscore.
   *
   * @param warnings receives a message where a name is changed
   * @throws IllegalArgumentException if a finite bound reaches 1e20, which stands for infinity
   */
  public static void write(Path file, Problem problem, Consumer<String> warnings)
      throws IOException {
    OutputFiles.replace(
        file,
        out -> {
          Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
          new LpWriter(problem, text, warnings).write();
          text.flush();
        });
  }
}
