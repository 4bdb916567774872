package io.github.bouligand.io;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.internal.io.mps.AuxFile;
import io.github.bouligand.internal.io.mps.AuxModel;
import io.github.bouligand.internal.io.mps.AuxWriter;
import io.github.bouligand.internal.io.mps.MpsReader;
import io.github.bouligand.internal.io.mps.MpsWriter;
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
 * The MPS format, free or fixed, with OBJSENSE, RANGES, integer and semi-continuous columns,
 * special ordered sets, indicators and quadratic terms. A pair is an SOS1 set of two members.
 */
public final class Mps {
  private Mps() {}

  /** How the fields of a line are laid out. */
  public enum Layout {
    /** Blanks separate the fields. Names hold no blanks, and numbers keep every digit. */
    FREE,
    /**
     * Fields start in set columns. Names have at most 8 characters, blanks among them, and numbers
     * are rounded to 12 characters.
     */
    FIXED
  }

  /**
   * Reads a problem and drops any warnings.
   *
   * @see #read(Path, Consumer)
   */
  public static Problem read(Path file) throws IOException {
    return read(file, warning -> {});
  }

  /**
   * Reads a problem. The layout, gzip and the encoding are recognised from the content. Variables
   * and rows keep the file's order, and each N row but the objective becomes a row without bounds.
   *
   * @param warnings receives a message, with file and line, where solvers read a file differently
   *     or a part of it is ignored
   * @throws FileFormatException if the file is broken, ambiguous or past a limit, or has a
   *     quadratic row that has no linear form
   * @throws IOException if the file cannot be read, or the thread is interrupted
   */
  public static Problem read(Path file, Consumer<String> warnings) throws IOException {
    try (TextInput input = TextInput.open(file, FileFormatException::new)) {
      MpsReader reader = new MpsReader(input, warnings);
      return reader.quadraticRows.linear(reader.read(), input, reader.warnings);
    }
  }

  /** As {@link #read(Path, Consumer)}, for a file that may have quadratic rows. */
  public static NonlinearProblem readNonlinear(Path file, Consumer<String> warnings)
      throws IOException {
    try (TextInput input = TextInput.open(file, FileFormatException::new)) {
      MpsReader reader = new MpsReader(input, warnings);
      return reader.quadraticRows.nonlinear(reader.read(), reader.warnings);
    }
  }

  /** As {@link #readNonlinear}, together with the linear form that products may have. */
  public static FileModel readModel(Path file, Consumer<String> warnings) throws IOException {
    try (TextInput input = TextInput.open(file, FileFormatException::new)) {
      MpsReader reader = new MpsReader(input, warnings);
      return new MpsOrLpModel(reader.quadraticRows.model(reader.read(), reader.warnings));
    }
  }

  /**
   * Reads a bilevel model from an MPS file and an AUX file, which names the follower's variables,
   * rows and costs. The AUX file may list them by index or by name, or describe an interdiction.
   *
   * <pre>{@code
   * BilevelResult result = Mps.readBilevel(Path.of("model.mps"), Path.of("model.aux"), System.err::println).solve();
   * }</pre>
   *
   * @throws FileFormatException if either file is broken, or they do not fit together
   * @throws IOException if a file cannot be read, or the thread is interrupted
   */
  public static BilevelModel readBilevel(Path file, Path aux, Consumer<String> warnings)
      throws IOException {
    Problem problem = read(file, warnings);
    try (TextInput input = TextInput.open(aux, FileFormatException::new)) {
      return AuxModel.of(problem, new AuxFile(input, warnings, aux.toString()));
    }
  }

  /**
   * Writes a bilevel model as an MPS file and an AUX file that lists the follower's part by name.
   * Both objectives are written as minimised ones.
   *
   * @throws IllegalArgumentException if the leader has pairs or products, and as {@link
   *     BilevelModel#toBilevelProblem} and {@link #write(Path, Problem, Layout, Consumer)} do
   */
  public static void writeBilevel(
      Path file, Path aux, BilevelModel model, Consumer<String> warnings) throws IOException {
    AuxWriter texts = new AuxWriter(model, String.valueOf(file.getFileName()), warnings);
    OutputFiles.checkWritable(aux);
    OutputFiles.replace(file, out -> out.write(texts.mps().getBytes(StandardCharsets.UTF_8)));
    OutputFiles.replace(aux, out -> out.write(texts.aux().getBytes(StandardCharsets.UTF_8)));
  }

  /**
   * Writes a problem in the free layout, and drops any warnings.
   *
   * @see #write(Path, Problem, Layout, Consumer)
   */
  public static void write(Path file, Problem problem) throws IOException {
    write(file, problem, Layout.FREE);
  }

  /**
   * Writes a problem and drops any warnings.
   *
   * @see #write(Path, Problem, Layout, Consumer)
   */
  public static void write(Path file, Problem problem, Layout layout) throws IOException {
    write(file, problem, layout, warning -> {});
  }

  /**
   * Writes a problem in UTF-8, with gzip if the name ends in {@code .gz}. An earlier file is
   * replaced only once the new one is complete.
   *
   * <p>Semi-continuous variables, indicators and special ordered sets are written as such. Any
   * other pair becomes a set of two variables, in which a side other than {@code variable = 0} is
   * stood for by a new variable. New variables and rows are named {@code _s1}, {@code _s2} and so
   * on, and follow those of the problem.
   *
   * @param warnings receives a message where a name is changed because another solver would misread
   *     it, such as a row's name that begins with {@code $}
   * @throws IllegalArgumentException if the name of a variable or row does not fit the layout, or a
   *     finite bound or range reaches 1e20, which MPS takes for infinity
   */
  public static void write(Path file, Problem problem, Layout layout, Consumer<String> warnings)
      throws IOException {
    OutputFiles.replace(
        file,
        out -> {
          Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
          new MpsWriter(problem, text, layout == Layout.FIXED, warnings).write();
          text.flush();
        });
  }
}
