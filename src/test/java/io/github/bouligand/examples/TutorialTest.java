package io.github.bouligand.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.bouligand.bilevel.BilevelModel;
import io.github.bouligand.bilevel.BilevelResult;
import io.github.bouligand.bilevel.Follower;
import io.github.bouligand.internal.check.ProofChecker;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Variable;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Solver;
import io.github.bouligand.solver.Status;
import io.github.bouligand.verification.Assurance;
import io.github.bouligand.verification.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TutorialTest {
  @Test
  void aBatteryMayNotChargeAndDischargeAtOnce() {
    // docs: battery
    ProblemBuilder battery = Problem.builder();
    Variable charge = battery.addVariable("charge", 0, 10);
    Variable discharge = battery.addVariable("discharge", 0, 10);
    battery.addAtMost("room", charge.times(0.8).minus(discharge), 2);
    battery.maximize(charge.times(5).plus(-5, discharge));

    Result wasteful = Solver.solve(battery.build());
    double impossible = wasteful.objective(); // 20, by charging 10 and discharging 6
    // end
    // docs: pair
    battery.addPair("oneWay", charge, discharge);

    Result result = Solver.solve(battery.build());
    Status status = result.status(); // OPTIMAL
    double income = result.objective(); // 12.5
    double charged = result.value(charge); // 2.5
    // end
    assertEquals(20, impossible, 1e-9);
    assertEquals(6, wasteful.value(discharge), 1e-9);
    assertEquals(Status.OPTIMAL, status);
    assertEquals(12.5, income, 1e-9);
    assertEquals(2.5, charged, 1e-9);
  }

  @Test
  void aPlantRunsOnlyIfThePriceCoversItsCost() {
    // docs: equilibrium
    ProblemBuilder market = Problem.builder();
    Variable price = market.addVariable("price");
    Variable coal = market.addVariable("coal");
    Variable gas = market.addVariable("gas");
    market.addEqual("demand", coal.plus(gas).plus(price), 100);
    market.addPair("coal", coal, coal.plus(20).minus(price));
    market.addPair("gas", gas, gas.plus(70).minus(price));

    Result result = Solver.solve(market.build());
    double cleared = result.value(price); // 60
    double idle = result.value(gas); // 0
    // end
    assertEquals(60, cleared, 1e-9);
    assertEquals(0, idle);
    assertEquals(40, result.value(coal), 1e-9);
  }

  @Test
  void aProducerBidsAndTheAnswerIsChecked(@TempDir Path folder) throws IOException {
    // docs: follower
    BilevelModel model = new BilevelModel();
    Variable offer = model.leader().addVariable("offer", 0, 100);

    Follower market = model.addFollower("market");
    Variable own = market.addVariable("own", 0, 60);
    Variable cheap = market.addVariable("cheap", 0, 70);
    Variable dear = market.addVariable("dear", 0, 200);
    Row demand = market.addEqual("demand", LinearExpression.sum(own, cheap, dear), 100);
    market.minimize(cheap.times(20).plus(50, dear)).addQuadraticTerm(1, offer, own);
    // end
    // docs: leader
    Variable price = market.dual(demand);
    model.leader().maximize(own.times(-10)).addQuadraticTerm(1, price, own);

    BilevelResult best = model.solve();
    double profit = best.objective(); // 1200, at a price of 50
    double modest = model.evaluate(Map.of(offer, 15.0)).objective(); // 600
    // end
    // docs: proof
    Verification check = Verification.of(best.result());
    Assurance assurance = check.assurance(); // EXACT
    check.export(folder.resolve("proof.txt"));
    // end
    assertEquals(1200, profit, 1e-9);
    assertEquals(50, best.value(price), 1e-9);
    assertEquals(600, modest, 1e-9);
    assertEquals(Assurance.EXACT, assurance);
    ProofChecker checker = new ProofChecker();
    Files.readAllLines(folder.resolve("proof.txt")).forEach(checker::accept);
    assertEquals("optimal", checker.findings().get(1).kind());
  }
}
