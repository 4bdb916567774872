package io.github.bouligand.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DocumentedCodeTest {
  private static final Pattern BLOCK = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);
  private static final Pattern REGION =
      Pattern.compile("// docs: \\S+\n(.*?) *// end\n", Pattern.DOTALL);

  @Test
  void thePagesShowExactlyTheCodeThatIsTested() throws IOException {
    assertEquals(
        excerpts(
            REGION,
            "src/test/java/io/github/bouligand/examples",
            "WorkedExamplesTest.java",
            "ReferenceExamplesTest.java",
            "EmbeddingExamplesTest.java",
            "NonlinearExamplesTest.java",
            "TutorialTest.java",
            "HowToTest.java",
            "IntegerFollowerExamplesTest.java",
            "ModelBackend.java",
            "../verification/VerificationTest.java"),
        excerpts(
            BLOCK,
            "docs",
            "examples.md",
            "modelling.md",
            "bilevel.md",
            "tutorial.md",
            "how-to.md",
            "paper.md",
            "integer-followers.md",
            "embedding.md",
            "nonlinear.md",
            "backends.md",
            "testing.md",
            "verifying.md"));
  }

  private static Set<String> excerpts(Pattern pattern, String folder, String... files)
      throws IOException {
    Set<String> found = new TreeSet<>();
    for (String file : files) {
      String text = Files.readString(Path.of(folder, file)).replace("\r\n", "\n");
      pattern
          .matcher(text)
          .results()
          .forEach(match -> found.add(match.group(1).stripTrailing().stripIndent()));
    }
    assertFalse(found.isEmpty());
    return found;
  }
}
