package io.github.bouligand.internal.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rule on a true proof, and on a forged one that breaks that rule alone. */
class ProofCheckerTest {
  /** The models, with a semicolon for the end of a line. */
  private static final Map<String, String> MODELS =
      Map.of(
          "line",
          "variable x 0 inf; variable y 0 inf; row a 1 inf x0 1 x1 1; minimize 0 x0 1 x1 2",
          "pair",
          "variable x 0 1; variable y 0 1; pair x0 0 0 or x1 0 0; maximize 0 x0 1 x1 1",
          "whole",
          "variable a 0 9 integer; variable b 0 9 integer; variable z 0 9; row r 1 1 x0 2 x1"
              + " -2; minimize 0",
          "bowl",
          "variable x -inf inf; variable y -inf inf; minimize 0; quadratic x0 x0 1; quadratic"
              + " x0 x1 4; quadratic x1 x1 4",
          "saddle",
          "variable x 0 2; variable y 0 2; pair x0 0 0 or x1 0 1; minimize 0; quadratic x0 x1"
              + " -1",
          "corner",
          "variable x 0 inf; variable y 0 inf; pair x0 0 0 or x1 0 0; minimize 0 x0 1 x1 -1",
          "thirds",
          "variable x -inf inf; row a 3 inf x0 3; minimize 0 x0 1",
          "twins",
          "variable x 0 inf; variable y 0 inf; row a 1 inf x0 1 x1 -1; row b -inf 0 x0 1 x1 -1;"
              + " minimize 0");

  /** Those for the steps that divide a sum, or that change which variables are whole. */
  private static final Map<String, String> STRUCTURED_MODELS =
      Map.of(
          "apart",
          "variable x 0 1; variable y 0 1; pair x0 0 0 or x0 1 1; pair x1 0 0 or x1 1 1; minimize 0 x0 -1 x1 -1",
          "surge",
          "variable x 0 1; variable y 0 1; variable u 0 2; row budget -inf 1 x0 1 x1 1; row link -inf 1 x0 2; row half -inf 1.5 x0 1 x1 1; pair x0 0 0 or x1 0 0; minimize 0 x1 -1; quadratic x0 x2 -1",
          "steps",
          "variable x 0 9 integer; variable y 0 9 integer; row half 1 inf x0 2 x1 2; minimize 0 x0 3 x1 3",
          "cycle",
          "variable x 0 1; variable y 0 1; variable z 0 1; minimize 0 x0 -1 x1 -1 x2 -1; quadratic x0 x1 1; quadratic x1 x2 1; quadratic x0 x2 1",
          "duel",
          "variable x 0 1 integer; variable y 0 3 integer; row cap -inf 3 x0 2 x1 1; minimize 0 x1 1; follower x1 -1; obeys r0",
          "chase",
          "variable x 0 inf integer; variable y 0 inf integer; row least 0 inf x0 -1 x1 1; minimize 0 x1 -1; follower x1 1; obeys r0",
          "hump",
          "variable x 0 1; minimize 0 x0 -1; quadratic x0 x0 1");

  private static String proof(String model, String rest) {
    return (ProofChecker.HEADER
            + ";"
            + MODELS.getOrDefault(model, STRUCTURED_MODELS.get(model))
            + ";"
            + rest
            + ";end")
        .replace(';', '\n');
  }

  private static String verdict(byte[] proof) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int status =
        CheckMain.run(
            new String[] {"-"},
            new ByteArrayInputStream(proof),
            new PrintStream(out, true, StandardCharsets.UTF_8));
    String text = out.toString(StandardCharsets.UTF_8).replace("\r", "");
    assertEquals(text.startsWith("refused") ? CheckMain.REFUSED : CheckMain.HOLDS, status, text);
    return text;
  }

  private static String verdict(String proof) {
    return verdict(proof.getBytes(StandardCharsets.UTF_8));
  }

  private static List<String> blocks(String kind) throws IOException {
    String page = Files.readString(Path.of("docs/proof-format.md")).replace("\r", "");
    return Pattern.compile("(?s)(?<=```" + kind + "\n).*?(?=```)")
        .matcher(page)
        .results()
        .map(MatchResult::group)
        .toList();
  }

  @Test
  void theExamplesOfTheSpecificationHold() throws IOException {
    List<String> proofs = blocks("proof");
    assertEquals(8, proofs.size());
    assertEquals(blocks("verdict").get(0), verdict(proofs.get(0)));
    proofs.forEach(proof -> assertTrue(verdict(proof).startsWith("exact\n"), verdict(proof)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          line   | point 0 0 x0 1; claim optimal 1; leaf f 1 r0 1
          line   | point 1e-6 0 x0 0.9999999
          pair   | claim bound 1; split p0; leaf f 1; leaf f 1
          pair   | claim bound 1; row x0 1 x1 1; above r0 1; split p0; leaf r0 1; leaf r0 1; leaf f 1 r0 -1
          whole  | claim infeasible; row x0 1 x1 -1; below r1 1/2; leaf r0 1 r1 -2; leaf r0 -1 r1 2
          bowl   | claim bound 0; function objective; square 1 x0 1 x1 2; scale; leaf f 1
          bowl   | claim bound 0; function objective; scale x0 2; leaf f 1 x0 2 x1 -1
          saddle | claim bound -4; leaf f 1 x0 1 x1 1
          saddle | claim bound -4; function objective; product 1 x0 2 x1 0; scale; leaf f 1
          corner | point 0 0 x1 5; claim unbounded x1 1
          pair   | point 0 0 x1 1; claim stationary 0; leaf f 1
          line   | point 0 0 x0 1; claim stationary 0 x0 1e-9; leaf f 1 r0 1.0000000005
          thirds | claim bound 1; leaf f 3 r0 1
          duel   | claim bound 1; below x1 1; reply x1 1; leaf f 1; leaf f 1
          duel   | claim bound 1; below x1 1; reply x1 1 plus 1 x1; leaf f 1; leaf f 1
          duel   | claim bound 1; below x1 1; reply x1 3 plus -2 x0; leaf f 1; leaf f 1
          duel   | point 0 0 x0 1 x1 1; claim reply -1; leaf f 1 r0 -1
          thirds | claim bound 1; leaf f 1 r0 1/3
          twins  | claim infeasible; leaf r0 1 r1 -1
          steps  | claim bound 3; round 3 1/2; function objective; scale; leaf f 1 r0 3/2
          hump   | define x0 x0; claim bound -1/4; function objective; defined 1 x1; defined -1 x1; scale; leaf f 1 x0 1/2
          cycle  | claim bound -1; function objective; triangle 1 x0 0 1 x1 0 1 x2 0 1; scale; leaf f 1
          apart  | claim bound -2; part -1 x0; function objective; scale; leaf f 1; function objective; scale; leaf f 1
          pair   | positive x0 0.5; claim bound 1; above x2 0; split p0; leaf; leaf f 1; split p0; leaf f 1; leaf f 1
          saddle | claim bound -4; function; product 1 x0 2 x1 0; scale; keep; function objective; add 1; scale; leaf f 1
          apart  | claim bound -2; whole x0 0; split p0; leaf; leaf; below x0 1; leaf f 1; leaf f 1
          surge  | claim bound -2; vertices x0 x1 r0; below x0 1; function objective; product 1 x0 0 x2 0; scale; leaf f 1; function objective; product 1 x0 1 x2 0; scale; leaf f 1 r0 -1
          """)
  void aTrueProofIsExact(String model, String rest) {
    String verdict = verdict(proof(model, rest));
    assertTrue(verdict.startsWith("exact\n"), verdict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          line   | point 0 0 x0 0.9999999                                   | row a is outside
          duel   | claim bound 2; below x1 2; reply x1 2                    | take row cap beyond a limit
          duel   | claim bound 2; below x1 2; reply x1 1 plus 1 x1          | take row cap beyond a limit
          duel   | claim bound 2; below x1 2; reply x1 3 plus -1 x0         | take row cap beyond a limit
          duel   | claim bound 2; reply x1 -1 plus 1 x1                     | take variable y beyond a limit
          duel   | claim bound 2; below x1 2; reply x1 1; leaf f 1          | leaf
          duel   | claim bound 1; reply x1 1/2                              | need not be whole
          duel   | claim bound 1; reply x1 0 plus 1/2 x0                    | need not be whole
          duel   | claim bound 1; reply x0 0                                | only the follower's variables
          duel   | claim bound 1; vertices x0; reply x1 1                   | at a moved point
          duel   | point 0 0 x1 1                                           | needs the claim that its reply
          duel   | point 0 0 x1 1; claim reply -1; leaf f 1 r0 -1           | leaf
          duel   | point 0 0 x1 1; claim reply -3; leaf f 1 r0 -1           | too far
          duel   | point 0 0 x1 3; claim reply -3; leaf f 1; claim stationary 0 | no meaning in a bilevel
          chase  | point 0 0; claim reply 0; leaf f 1; claim unbounded x1 1 | need not stay optimal
          steps  | claim infeasible; reply x1 1                             | no follower
          line   | point 1e-5 0 x0 0.99999                                  | not a tolerance
          line   | point 1e-6 0 x0 2 x1 -1e-300                             | variable y is outside
          pair   | point 0 1e-5 x0 1e-300 x1 1                              | its side of pair p0
          whole  | point 0 0 x0 0.5                                         | not whole
          twins  | point 0 0 x0 1e17 x1 1e17                                | row a is outside
          line   | point 0 0 x1 1; claim optimal 1; leaf f 1 r0 1           | too far
          line   | claim optimal 1; leaf f 1 r0 1                           | needs a point
          line   | claim bound 1.0000000000000002; leaf f 1 r0 1            | falls short
          line   | claim bound 2; leaf f 1 r0 2                             | has no limit that way
          line   | claim bound 2; leaf f -1                                 | negative
          line   | claim bound 2; leaf f 1 r0 -1                            | does not exist
          line   | claim infeasible; leaf                                   | falls short
          line   | claim infeasible; leaf f 1                               | falls short
          line   | claim infeasible; function objective; scale; leaf f 1    | says nothing of the objective
          line   | claim infeasible; below x0 0; leaf; above x0 0; leaf     | falls short
          pair   | claim bound 1; split p0; leaf f 1                        | not a step
          apart  | claim bound -1; part -1 x0; function objective; scale; leaf f 1; function objective; scale; leaf f 1 | falls short
          apart  | claim bound -1; part 0 x0; function objective; scale; leaf f 1 | falls short
          steps  | claim bound 4; round 3 1/2                               | rules out a value
          steps  | claim bound 3; round 3 0                                 | rules out a value
          steps  | claim bound 6; round 6 1/2                               | need not be a whole multiple
          steps  | claim bound 3; round -3 1/2                              | must be positive
          line   | claim bound 2; round 1 3/2                               | need not be a whole multiple
          hump   | claim bound 0; function; defined 1 x0                    | not known to be a product
          surge  | define x0 x1; claim bound 0; vertices x0 x1 r0; function; defined 1 x3 | not known to be a product
          cycle  | claim bound 0; function; triangle -1 x0 0 1 x1 0 1 x2 0 1 | must be positive
          cycle  | claim bound 0; function; triangle 1 x0 0 1/2 x1 0 1 x2 0 1 | may leave its interval
          cycle  | claim bound -0.9; function objective; triangle 1 x0 0 1 x1 0 1 x2 0 1; scale; leaf f 1 | falls short
          apart  | claim infeasible; part 0 x0                              | says nothing of the objective
          apart  | positive x0 0.5; claim bound -2; above x2 0; split p0; leaf; leaf | falls short
          apart  | positive x0 0; positive x0 1                             | has a part already
          saddle | claim bound 0; keep; function; add -1                    | must be positive
          apart  | claim bound -2; above x0 1; keep; leaf; function; add 1; scale; leaf f 1 | falls short
          line   | claim bound 0; whole x0 0                                | not between two consecutive
          apart  | claim bound 0; whole x0 0; leaf                          | falls short
          hump   | claim bound 0; vertices x0                               | not linear in the variables
          line   | claim bound 0; vertices x0                               | lacks a whole limit
          surge  | claim bound 0; below x0 1; vertices x0                   | lacks a whole limit
          surge  | claim bound 0; vertices x0 x1 r1                         | may have a vertex
          surge  | claim bound 0; vertices x0 x1 r0 r0                      | may have a vertex
          surge  | claim bound 0; vertices x0 r0                            | may have a vertex
          surge  | claim bound 0; vertices x0 x1 r2                         | limit that is not whole
          surge  | claim bound -1; vertices x0 x1 r0; split p0              | no pair is known
          surge  | claim bound -1; vertices x0 x1 r0; above x0 0; leaf r1 -1 | does not exist
          surge  | claim infeasible; vertices x0                            | denies no bound
          pair   | claim bound 2; leaf f 1; leaf f 1                        | can stand here
          pair   | claim bound 0; split p0; above x1 0; leaf f 1            | falls short
          pair   | claim bound 1; split p0; row x0 1; leaf f 1; leaf r0 1   | names that begin with r
          whole  | claim infeasible; row x0 2 x1 -2 x2 0.5; below r1 1.5; leaf r0 1 r1 -1 | falls short
          whole  | claim infeasible; row x0 0.5 x1 -0.5; below r1 1/2; leaf r0 1 r1 -4 | falls short
          bowl   | claim bound 0; leaf f 1                                  | has no limit that way
          bowl   | claim bound 1; function objective; square 1 x0 1 x1 2; scale; leaf f 1 | falls short
          bowl   | claim bound 0; function objective; square -1 x0 1; scale | must be positive
          bowl   | claim bound 0; function objective; scale x0 -2           | must be positive
          bowl   | claim bound 1; function objective; product 1 x0 1 x0 1   | may be positive
          saddle | claim bound 0; leaf f 1                                  | falls short
          saddle | claim bound 0; function objective; square 1 x0 1 x1 -0.5; scale; leaf f 1 | falls short
          saddle | claim bound 0; function objective; product 1 x0 0 x1 0   | may be positive
          saddle | claim bound 0; function objective; product 1 x0 1 x1 0   | may be positive
          saddle | claim bound 0; function objective; complementary p0 1 x0 0 x1 0 | need not vanish
          saddle | claim bound 0; split p0; function objective; product 1 x0 0 x1 0; scale; leaf f 1; leaf f 1 | falls short
          corner | point 0 0 p0; claim stationary 0; leaf f 1               | has no limit that way
          corner | point 0 0 p0; claim stationary 0; split p0; leaf f 1     | has no limit that way
          corner | point 0 0; claim stationary 0 x1 1; leaf f 1             | beyond its cap
          corner | point 0 0; claim stationary 0; row t1 1; below r0 1; leaf r0 -1 | falls short
          corner | point 0 0; claim stationary 0; row t1 1; above r0 0; leaf r0 1 | negative coefficient
          pair   | point 0 0 x1 0.5; claim stationary 0.5; leaf f 1         | not a tolerance
          corner | point 0 0 p0; claim unbounded x1 1                       | beyond a limit
          line   | point 0 0 x0 1; claim unbounded x0 1                     | does not improve
          line   | point 0 0 x1 1; claim unbounded x0 1 x1 -1               | beyond a limit
          bowl   | point 0 0 x0 1; claim unbounded x0 -1                    | does not improve
          thirds | claim bound 2; leaf f 1 r0 1e17 r0 1/3                   | has no limit that way
          line   | claim bound 0; variable z 0 1                            | not a step
          line   | claim bound 0; open                                      | not a step
          """)
  void aForgedProofIsRefusedForItsCause(String model, String rest, String cause) {
    String verdict = verdict(proof(model, rest));
    assertTrue(verdict.startsWith("refused\nline ") && verdict.contains(cause), verdict);
  }

  /** The double nearest to a third leaves a slope of 5.6e-17, against a slack of 0.1. */
  @Test
  void aLeftoverBecomesARadius() {
    String verdict = verdict(proof("thirds", "claim bound 0.9; leaf f 1 r0 0.3333333333333333"));
    assertTrue(verdict.startsWith("conditional\n") && verdict.contains("beyond 1e15 "), verdict);
  }

  @Test
  void aProofThatIsCutOffProvesNothing() {
    String whole = proof("pair", "point 0 0; claim bound 1; split p0; leaf f 1; leaf f 1");
    for (int length = 0; length < whole.length(); length++) {
      assertTrue(verdict(whole.substring(0, length)).startsWith("refused"), "length " + length);
    }
  }

  @Test
  void aVeryDeepTreeNeedsNoStack() {
    String steps = "below x0 0; leaf;".repeat(100_000);
    assertTrue(
        verdict(proof("line", "claim bound 1;" + steps + "leaf f 1 r0 1")).startsWith("exact"));
  }

  @Test
  void anyInputGetsAVerdict() throws IOException {
    List<String> strange =
        List.of(
            "",
            "\n",
            "#",
            "inf",
            "-inf",
            "or",
            "f",
            "x",
            "x-1",
            "x99999999999",
            "r1",
            "t0",
            "p0",
            "1p65536",
            "1p-65536",
            "1p2147483647",
            "9".repeat(19_000),
            "9".repeat(30_000),
            "1/3",
            "0",
            "-0.0",
            "1e308",
            "4.9e-324",
            "/",
            "p",
            ".",
            "e",
            "\u0000",
            "\u001b[2J",
            "é",
            "end",
            "leaf",
            "function",
            "scale",
            "point",
            "claim",
            "stationary",
            "unbounded",
            "integer");
    Random random = new Random(1);
    Set<String> verdicts = new HashSet<>();
    for (String proof : blocks("proof")) {
      for (int round = 0; round < 1500; round++) {
        List<String> words =
            new ArrayList<>(List.of(proof.replaceAll("#.*", "").replace("\n", " \n ").split(" +")));
        for (int change = random.nextInt(3); change >= 0; change--) {
          List<String> source = random.nextBoolean() ? strange : words;
          String word = source.get(random.nextInt(source.size()));
          int at = random.nextInt(words.size());
          words.set(at, random.nextInt(4) == 0 ? words.get(at) + " " + word : word);
        }
        byte[] bytes = String.join(" ", words).getBytes(StandardCharsets.UTF_8);
        bytes[random.nextInt(bytes.length)] += (byte) (round % 5 == 0 ? random.nextInt() : 0);
        String verdict = verdict(bytes);
        assertTrue(verdict.length() < 500 && verdict.matches("[ -~\n]*"), verdict);
        verdicts.add(verdict.lines().findFirst().orElseThrow());
      }
    }
    assertTrue(verdicts.containsAll(Set.of("exact", "refused")), verdicts.toString());
    assertTrue(Set.of("exact", "conditional", "refused").containsAll(verdicts));
  }
}
