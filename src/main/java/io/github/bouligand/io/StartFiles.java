package io.github.bouligand.io;

import static io.github.bouligand.internal.text.TextInput.quote;

import io.github.bouligand.internal.text.OutputFiles;
import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Variable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Points as text: one {@code name value} line for each variable, and comments after {@code #}. A
 * variable that a file omits is zero.
 *
 * <pre>{@code
 * double[] start = StartFiles.read(Path.of("model.start"), problem);
 * Result result = Solver.solve(problem, Options.builder().start(start).build());
 * }</pre>
 */
public final class StartFiles {
  private StartFiles() {}

  /**
   * Reads a point, in the order of the problem's variables.
   *
   * @throws FileFormatException if a line is broken, or its name is unknown or repeated
   * @throws IOException if the file cannot be read, or the thread is interrupted
   */
  public static double[] read(Path file, Problem problem) throws IOException {
    List<String> names = names(problem);
    Map<String, Integer> indices = new HashMap<>();
    for (int j = 0; j < names.size(); j++) {
      indices.put(names.get(j), j);
    }
    double[] point = new double[names.size()];
    BitSet given = new BitSet();
    try (TextInput input = TextInput.open(file, FileFormatException::new)) {
      while (input.nextFilledLine()) {
        dropComment(input, indices);
        if (input.fields() > 0) {
          int j = variable(input, indices);
          if (given.get(j)) {
            throw input.error("variable " + quote(names.get(j)) + " is given twice");
          }
          given.set(j);
          point[j] = input.finiteNumber(input.fields() - 1);
        }
      }
    }
    return point;
  }

  /** Names may hold blanks and the comment mark, so a line that reads as an entry is kept whole. */
  private static void dropComment(TextInput input, Map<String, Integer> indices)
      throws IOException {
    int last = input.fields() - 1;
    if (last > 0 && input.isNumber(last) && indices.containsKey(input.text(0, last - 1))) {
      return;
    }
    for (int field = 0; field < input.fields(); field++) {
      if (input.startsWith(field, '#')) {
        input.dropFrom(field);
      }
    }
  }

  private static int variable(TextInput input, Map<String, Integer> indices) throws IOException {
    int last = input.fields() - 1;
    Integer index = last == 0 ? null : indices.get(input.text(0, last - 1));
    if (index != null) {
      return index;
    }
    if (last == 0 || indices.containsKey(input.text(0))) {
      throw input.error(
          "expected a name and one value with a blank between them, but found "
              + quote(input.text(0, last)));
    }
    throw input.error("the problem has no variable " + quote(input.text(0, last - 1)));
  }

  /**
   * Writes a point so that {@link #read} returns it exactly, with gzip if the name ends in {@code
   * .gz}. An earlier file is replaced only once the new one is complete.
   *
   * @throws IllegalArgumentException if the point has the wrong length or is not finite, or a name
   *     starts or ends with a blank or holds a control character
   */
  public static void write(Path file, Problem problem, double[] point) throws IOException {
    List<String> names = names(problem);
    if (point.length != names.size()) {
      throw new IllegalArgumentException(
          "the point has " + point.length + " entries for " + names.size() + " variables");
    }
    OutputFiles.replace(
        file,
        out -> {
          for (int j = 0; j < point.length; j++) {
            String name = names.get(j);
            if (!TextInput.preserves(name)) {
              throw new IllegalArgumentException(
                  "the name " + quote(name) + " cannot be written on a line of text");
            }
            if (!Double.isFinite(point[j])) {
              throw new IllegalArgumentException("variable " + quote(name) + " is " + point[j]);
            }
            out.write((name + " " + (point[j] + 0.0) + "\n").getBytes(StandardCharsets.UTF_8));
          }
        });
  }

  private static List<String> names(Problem problem) {
    return problem.variables().stream().map(Variable::name).toList();
  }
}
