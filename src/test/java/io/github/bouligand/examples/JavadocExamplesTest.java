package io.github.bouligand.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The calls that the Javadoc of the public classes shows must compile. */
class JavadocExamplesTest {
  private static final Path ROOT = Path.of("src/main/java/io/github/bouligand");
  private static final Pattern EXAMPLE =
      Pattern.compile("<pre>\\{@code\\R(.*?) *\\* }</pre>", Pattern.DOTALL);
  private static final List<String> PACKAGES =
      List.of(
          "bilevel",
          "certificate",
          "interop",
          "io",
          "lp",
          "model",
          "nonlinear",
          "solver",
          "testing",
          "verification");

  /** The imports, and the names that an example may take as given. */
  private static final String PRELUDE =
      """
      import java.nio.file.*;
      import java.time.*;
      import java.util.*;
      import org.apache.commons.math3.linear.MatrixUtils;
      import org.ojalgo.optimisation.ExpressionsBasedModel;
      import org.ojalgo.optimisation.Optimisation;
      class Examples {
        Problem problem; NonlinearProblem curved; LinearProgram program; Options options; Result result;
        Variable x, y, demand, offer, speed, nextSpeed, angle; Row row; ProblemBuilder builder, variables;
        double[] point; Path file; Certificate certificate; Certificate.Stored stored;
      """;

  /** The names that mean something else in the examples of one class. */
  private static final Map<String, String> OWN_NAMES =
      Map.of(
          "BilevelModel.java", "BilevelModel model",
          "Expression.java", "NonlinearProblem.Builder builder",
          "FromOjAlgo.java",
              "ExpressionsBasedModel model, org.ojalgo.optimisation.Variable price, org.ojalgo.optimisation.Variable supply",
          "OjAlgoIntegration.java",
              "org.ojalgo.optimisation.Variable charge, org.ojalgo.optimisation.Variable discharge");

  @Test
  void everyExampleCompiles(@TempDir Path folder) throws IOException {
    StringBuilder source = new StringBuilder();
    PACKAGES.forEach(
        name -> source.append("import io.github.bouligand.").append(name).append(".*;\n"));
    source.append(PRELUDE);
    int count = 0;
    for (String name : PACKAGES) {
      try (Stream<Path> files = Files.list(ROOT.resolve(name))) {
        for (Path file : files.toList()) {
          for (String code :
              EXAMPLE
                  .matcher(Files.readString(file))
                  .results()
                  .map(match -> match.group(1))
                  .toList()) {
            String method = file.getFileName().toString().replaceAll("\\W", "") + count++;
            source.append(
                "void %s(%s) throws Exception {%n%s}%n"
                    .formatted(
                        method,
                        OWN_NAMES.getOrDefault(file.getFileName().toString(), ""),
                        code.replaceAll("(?m)^ *\\*", "")));
          }
        }
      }
    }
    Path file = Files.writeString(folder.resolve("Examples.java"), source.append('}'));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                errors,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                file.toString());
    assertEquals(0, status, () -> errors.toString(StandardCharsets.UTF_8));
    assertTrue(count >= 30, count + " examples");
  }
}
