package io.github.bouligand.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Scripts rely on these names. Add to the lists, but never change or remove an entry. */
class PromisedNamesTest {
  @TempDir Path folder;

  @Test
  void theFlagsKeepTheirNames() {
    assertEquals(words("-h --help -v --version"), flags(new Main.Root()));
    assertEquals(words("--export --aux"), flags(new VerifyCommand()));
    assertEquals(
        words(
            """
            --json --solution --method --start --time-limit --work-limit --iteration-limit --gap
            --seed --threads --backend --pricing -q --quiet --small-step --patience --penalty
            --threshold --radius --ratio-test --radius-factors --explain
            --relative-gap --absolute-gap --cutoff --target --pool --checkpoint
            --checkpoint-every --aux --no-branch-test --search-limit
            """),
        flags(new SolveCommand()));
  }

  /** The words of the other flags and fields are constants of the public API. */
  @Test
  void theBackendsKeepTheirNames() {
    assertEquals(
        words("simplex ojalgo commons_math"),
        new TreeSet<>(Arrays.stream(SolveFlags.Backend.values()).map(Words::of).toList()));
  }

  @Test
  void aReportKeepsItsFields() throws IOException {
    Path report = folder.resolve("report.json");
    Invocation.of("solve", "docs/examples/toll.mps", "--json", report).assertPrints(0, "Objective");
    assertEquals(
        words(
            """
            /format /status /termination /objective /bound /gap /residuals /residuals/linear
            /residuals/complementarity /method /seed /pivots /iterations /nodes /seconds /names /x
            /ray /row_names /multipliers /multipliers/rows /multipliers/variables /certificate
            /rigorous
            /auxiliary /remark
            /lost_proof /bound_certificate
            """),
        fieldsOutsideTheCertificate(report));
  }

  private static Set<String> fieldsOutsideTheCertificate(Path report) throws IOException {
    Set<String> fields = new TreeSet<>();
    try (JsonParser json = new JsonFactory().createParser(report.toFile())) {
      while (json.nextToken() != null) {
        if (json.hasToken(JsonToken.FIELD_NAME)) {
          fields.add(json.getParsingContext().pathAsPointer().toString());
        }
      }
    }
    fields.removeIf(field -> field.startsWith("/certificate/"));
    return fields;
  }

  private static Set<String> flags(Object command) {
    CommandLine parser = SolveFlags.configure(new CommandLine(command));
    return new TreeSet<>(parser.getCommandSpec().optionsMap().keySet());
  }

  private static Set<String> words(String text) {
    return new TreeSet<>(Arrays.asList(text.strip().split("\\s+")));
  }
}
