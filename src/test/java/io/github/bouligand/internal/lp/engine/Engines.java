package io.github.bouligand.internal.lp.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.lp.simplex.Dictionary;
import io.github.bouligand.internal.lp.simplex.Outcome;
import io.github.bouligand.internal.lp.simplex.PricingRule;
import io.github.bouligand.internal.lp.simplex.ScaledMatrix;
import io.github.bouligand.internal.random.SeededRandom;
import io.github.bouligand.internal.search.relaxation.Forms;
import io.github.bouligand.internal.search.relaxation.Incumbent;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import io.github.bouligand.internal.search.relaxation.Scale;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.SparseVector;
import io.github.bouligand.model.Variable;
import java.util.ArrayList;
import java.util.List;

/** Random problems for an engine, and a judge of where it ends. */
public final class Engines {
  private Engines() {}

  /** A degenerate LP or convex QP around a known feasible point. */
  public static Problem random(
      int rows, int columns, double density, boolean quadratic, long seed) {
    return random(rows, columns, density, quadratic, seed, 1);
  }

  /** The same with each column several times over, under its own cost and bounds each time. */
  static Problem random(
      int rows, int columns, double density, boolean quadratic, long seed, int copies) {
    SeededRandom random = new SeededRandom(seed);
    ProblemBuilder builder = Problem.builder();
    double[] inside = new double[columns];
    List<Variable> x = new ArrayList<>();
    LinearExpression objective = LinearExpression.ZERO;
    for (int j = 0; j < columns; j++) {
      inside[j] = random.nextInt(3);
      x.add(builder.addVariable("x" + j, 0, 2 + random.nextInt(3)));
      objective = objective.plus(random.nextInt(9) - 4, x.get(j));
      if (quadratic && j % 3 == 1) {
        builder.addQuadraticTerm(1, x.get(j), x.get(j));
        builder.addQuadraticTerm(1, x.get(j), x.get(j - 1));
        builder.addQuadraticTerm(0.25, x.get(j - 1), x.get(j - 1));
      }
    }
    for (int i = 0; i < rows; i++) {
      LinearExpression row = LinearExpression.ZERO;
      double activity = 0;
      for (int first = 0; first < columns; first += copies) {
        if (random.nextDouble() < density) {
          int entry = random.nextInt(7) - 3;
          for (int j = first; j < first + copies; j++) {
            row = row.plus(entry, x.get(j));
            activity += entry * inside[j];
          }
        }
      }
      builder.addRow("r" + i, i % 3 == 0 ? activity : Double.NEGATIVE_INFINITY, row, activity);
    }
    return builder.minimize(objective).build();
  }

  static Engine engineOf(Problem problem, PricingRule rule) {
    Incumbent incumbent = new Incumbent(problem, 0, unused -> {});
    Relaxation relaxation = Forms.linearPart(incumbent, Scale.MATRIX, rule, Budget.unlimited());
    Forms.setObjective(relaxation, problem);
    return relaxation.engine();
  }

  /** Returns the slack basis of a problem's rows and bounds, with its linear costs. */
  public static Dictionary dictionaryOf(Problem problem) {
    ScaledMatrix matrix = new ScaledMatrix(problem.matrix(), problem.variableBounds(), null);
    Dictionary d =
        Dictionary.of(matrix, problem.variableBounds(), problem.rowBounds(), Budget.unlimited());
    double[] costs = problem.objective().costs();
    for (int j = 0; j < costs.length; j++) {
      d.setCost(j, costs[j] * matrix.scale[j]);
    }
    d.settle();
    return d;
  }

  /** Returns the optimal value of an LP by single pivots, which no other method helps. */
  public static double optimumByPivots(Problem problem) {
    Engine engine = engineOf(problem, PricingRule.STEEPEST_EDGE);
    assertEquals(Outcome.OPTIMAL, stepToTheEnd(engine));
    assertProvenOptimal(problem, engine);
    return engine.objective();
  }

  static void assertProvenOptimal(Problem problem, Engine engine) {
    ProofStep leaf = new ProofStep.Bound(SparseVector.of(engine.duals()), null);
    Verdict verdict =
        Verifier.verify(problem, engine.point(), new Certificate.Optimal(List.of(leaf)));
    assertTrue(verdict.holds(), verdict.reason());
  }

  static Outcome stepToTheEnd(Engine engine) {
    Outcome outcome = Outcome.STEPPED;
    while (outcome == Outcome.STEPPED) {
      outcome = engine.step(false);
    }
    return outcome;
  }
}
