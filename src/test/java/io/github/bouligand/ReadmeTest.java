package io.github.bouligand;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README's example compiles, runs and prints what its comment says. */
class ReadmeTest {
  @Test
  void theExampleRunsAsWritten(@TempDir Path folder) throws IOException, InterruptedException {
    Matcher block =
        Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("README.md")));
    assertTrue(block.find());
    String program =
        block
                .group(1)
                .replaceFirst("\\R\\R", "class Example { public static void main(String[] args) {")
            + "}}";
    Path source = Files.writeString(folder.resolve("Example.java"), program);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String printed =
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    assertEquals(0, process.waitFor());
    assertEquals("OPTIMAL 12.0", printed);
    assertTrue(block.group(1).contains("// " + printed));
  }
}
