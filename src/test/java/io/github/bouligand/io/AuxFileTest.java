package io.github.bouligand.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.RandomIntegerFollower;
import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.BilevelResult;
import io.github.bouligand.solver.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuxFileTest {
  private static final Path TEXTBOOK = Path.of("docs/examples/moore-bard.mps");

  /** Two items of the weights 2 and 3 and the profits 4 and 5, in a knapsack that holds one. */
  private static final String KNAPSACK =
      """
      NAME knapsack
      ROWS
       N profit
       L room
      COLUMNS
       m 'MARKER' 'INTORG'
       a profit -4 room 2
       b profit -5 room 3
       m 'MARKER' 'INTEND'
      RHS
       rhs room 4
      ENDATA
      """;

  private static final String INTERDICTION =
      "N 2;M 3;LC 2;LC 3;LR 1;LR 2;LR 3;LO -4;LO -5;OS 1;IC 1;IC 2;";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** Reads an AUX file that has a semicolon for the end of a line. */
  private BilevelModel read(Path model, String aux) throws IOException {
    return Mps.readBilevel(
        model, Files.writeString(folder.resolve("a.aux"), aux.replace(';', '\n')), warnings::add);
  }

  private Path write(String mps) throws IOException {
    return Files.writeString(folder.resolve("a.mps"), mps);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "N 1;M 4;LC 1;LR 0;LR 1;LR 2;LR 3;LO 1;OS 1",
        "# a comment;OS -1;LO -1;LR 3;LR 2;LR 1;LR 0;LC 1;M 4;N 1;",
        "@NUMVARS;1;@NUMCONSTRS;4;@VARSBEGIN;y 1;@VARSEND;@CONSTRSBEGIN;a;b;c;d;@CONSTRSEND;@NAME;two words;@MPS;m.mps",
        "@NUMVARS 1;@NUMCONSTRS 4;@OBJSENSE MAX;@VARSBEGIN;y -1.;@VARSEND;@CONSTRSBEGIN;d c b a;@CONSTRSEND"
      })
  void theFormsByIndexAndByNameGiveOneModel(String aux) throws IOException {
    assertArrayEquals(new double[] {2, 2}, read(TEXTBOOK, aux).solve().result().point());
    assertEquals(List.of(), warnings);
  }

  @Test
  void anInterdictionPutsItsBinariesFirst() throws IOException {
    BilevelResult result = read(write(KNAPSACK), INTERDICTION + "IB 2").solve();
    assertEquals(4, result.objective());
    assertArrayEquals(new double[] {0, 1, 1, 0}, result.result().point());
  }

  @Test
  void aContinuousFollowerTakesTheKktRoute() throws IOException {
    Path relaxed = write(Files.readString(TEXTBOOK).replaceAll("(?m)^.*MARKER.*\\R", ""));
    BilevelModel model = read(relaxed, "N 1;M 4;LC 1;LR 0;LR 1;LR 2;LR 3;LO 1");
    assertFalse(model.hasIntegerFollower());
    assertEquals(-18, model.solve().objective(), 1e-9);
    assertTrue(warnings.get(0).contains("there is no OS"), warnings::toString);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          N 2;M 0;LC 1;LO 1;OS 1                                     | 1 | said to have 2 variables, but 1 are listed
          N 1;M 0;LC 1;OS 1                                          | 1 | said to have 1 costs, but 0 are listed
          N 1;M 2;LC 1;LR 0;LO 1;OS 1                                | 2 | said to have 2 rows, but 1 are listed
          N 1;M 2;LC 1;LR 0;LR 0;LO 1;OS 1                           | 5 | row a is listed in line 4 already
          N 1;M 0;LC 2;LO 1;OS 1                                     | 3 | the model has no column
          N 1;M 1;LC 1;LR -1;LO 1;OS 1                               | 4 | the model has no row
          N 1;M 0;N 1                                                | 3 | N repeats what line 1 has given
          N 1;M 0;LC 1;LO 1;OS 0                                     | 5 | must be 1 or MIN, or -1 or MAX
          N 1;M 0;LC 1;LO                                            | 4 | the file ends before LO is complete
          N 1;M 0;LC 1;LO 1;OS 1;IB 3                                | 6 | needs both the prices IC and the budget IB
          N 1;M 0;LC 1;LO 1;OS 1;IC 1;IB 3                           | 7 | the model has 2 columns, but 1 prices
          N 1;M 0;LB 1                                               | 3 | is not a key of an AUX file
          @NUMVARS 1;@NUMCONSTRS 0;@VARSBEGIN;z 1;@VARSEND           | 4 | the model has no column
          @NUMVARS 2;@NUMCONSTRS 0;@VARSBEGIN;y 1;y 2;@VARSEND       | 5 | column y is listed in line 4 already
          @NUMVARS 1;@NUMCONSTRS 0;@VARSBEGIN;y 1;@CONSTRSBEGIN      | 5 | stands where a name or @VARSEND should
          """)
  void aFaultGetsItsLineAndCause(String aux, int line, String cause) {
    FileFormatException error = assertThrows(FileFormatException.class, () -> read(TEXTBOOK, aux));
    assertEquals(line, error.line(), error::getMessage);
    assertTrue(error.getMessage().contains(cause), error::getMessage);
  }

  @ParameterizedTest
  @EnumSource(RandomIntegerFollower.Kind.class)
  void aWrittenModelReadsBackWithTheSameOptimum(RandomIntegerFollower.Kind kind)
      throws IOException {
    for (int seed = 0; seed < 5; seed++) {
      RandomIntegerFollower drawn = new RandomIntegerFollower(kind, seed);
      Mps.writeBilevel(
          folder.resolve("w.mps"), folder.resolve("w.aux"), drawn.model, warnings::add);
      BilevelResult result =
          Mps.readBilevel(folder.resolve("w.mps"), folder.resolve("w.aux"), warnings::add).solve();
      double truth = drawn.enumerate();
      assertEquals(Double.isFinite(truth), result.status() == Status.OPTIMAL, "seed " + seed);
      if (Double.isFinite(truth)) {
        assertEquals(truth, result.objective(), 1e-6, "seed " + seed);
      }
    }
  }
}
