package io.github.bouligand.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.BilevelResult;
import io.github.bouligand.bilevel.Follower;
import io.github.bouligand.io.Mps;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Variable;
import io.github.bouligand.verification.Assurance;
import io.github.bouligand.verification.Verification;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IntegerFollowerExamplesTest {
  @Test
  void anInspectorBlocksTheCargoThatHurtsTheSmugglerMost() {
    // docs: interdiction
    int[] profit = {10, 8, 7, 4, 3};
    int[] weight = {5, 4, 3, 2, 2};
    BilevelModel model = new BilevelModel();
    Follower smuggler = model.addFollower("smuggler");
    LinearExpression checks = LinearExpression.ZERO;
    LinearExpression load = LinearExpression.ZERO;
    LinearExpression gain = LinearExpression.ZERO;
    for (int j = 0; j < profit.length; j++) {
      Variable checked = model.leader().addBinary("checked" + j);
      Variable carried = smuggler.addInteger("carried" + j, 0, 1);
      smuggler.addAtMost("blocked" + j, carried.plus(checked), 1);
      checks = checks.plus(1, checked);
      load = load.plus(weight[j], carried);
      gain = gain.plus(profit[j], carried);
    }
    smuggler.addAtMost("hold", load, 9);
    smuggler.maximize(gain);
    model.leader().addAtMost("inspectors", checks, 2);
    model.leader().minimize(gain);

    BilevelResult result = model.solve(); // 14, where 19 would pass unchecked
    Assurance assurance = Verification.of(result.result()).assurance(); // EXACT
    // end
    assertEquals(14, result.objective());
    assertEquals(Assurance.EXACT, assurance);
  }

  @Test
  void aModelIsReadAndWritten(@TempDir Path folder) throws IOException {
    // docs: aux
    Path mps = Path.of("docs/examples/moore-bard.mps");
    Path aux = Path.of("docs/examples/moore-bard.aux");
    List<String> warnings = new ArrayList<>();
    BilevelModel model = Mps.readBilevel(mps, aux, warnings::add);
    double best = model.solve().objective(); // -22
    Mps.writeBilevel(folder.resolve("copy.mps"), folder.resolve("copy.aux"), model, warnings::add);
    // end
    assertEquals(-22, best);
    assertEquals(List.of(), warnings);
  }
}
