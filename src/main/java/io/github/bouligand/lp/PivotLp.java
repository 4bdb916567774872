package io.github.bouligand.lp;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Halt;
import io.github.bouligand.internal.lp.engine.Engine;
import io.github.bouligand.internal.lp.simplex.PricingRule;
import io.github.bouligand.model.SparseMatrix;
import java.util.Objects;

/**
 * Pivot-level control of the bundled simplex: one LP whose costs and bounds change in place, and
 * whose basis moves one pivot at a time or all the way. Indices are those of the {@link
 * LinearProgram}'s columns and rows. Not safe to share between threads.
 *
 * <pre>{@code
 * PivotLp lp = PivotLp.of(program);
 * PivotOutcome outcome = lp.step();
 * double[] vertex = lp.point();
 * }</pre>
 */
public final class PivotLp {
  private final SparseMatrix matrix;
  private final Engine engine;
  private final Budget total = Budget.unlimited();

  private PivotLp(LinearProgram program, Pricing pricing) {
    matrix = program.matrix();
    engine = new Engine(matrix, program.variableBounds(), program.rowBounds(), total);
    engine.setPricing(PricingRule.valueOf(pricing.name()));
    engine.setCosts(program.costs());
  }

  /** Starts at the program's hint if it has one, and otherwise at the basis of slacks. */
  public static PivotLp of(LinearProgram program) {
    return of(program, Pricing.STEEPEST_EDGE);
  }

  /** As {@link #of(LinearProgram)}, with a pricing rule. */
  public static PivotLp of(LinearProgram program, Pricing pricing) {
    PivotLp lp = new PivotLp(program, pricing);
    program.hint().ifPresent(lp.engine::crash);
    return lp;
  }

  /** Takes one primal step: of phase I while the point is infeasible, and otherwise of phase II. */
  public PivotOutcome step() {
    try {
      return switch (engine.step(false)) {
        case STEPPED -> PivotOutcome.PIVOTED;
        case OPTIMAL -> PivotOutcome.OPTIMAL;
        case INFEASIBLE -> PivotOutcome.INFEASIBLE;
        case UNBOUNDED -> PivotOutcome.UNBOUNDED;
        case CUTOFF -> PivotOutcome.FAILED;
      };
    } catch (Halt failure) {
      return PivotOutcome.FAILED;
    }
  }

  /**
   * Solves from the present basis: by the dual simplex if the point is infeasible, as after a
   * change of bounds, and then by the primal. The answer carries duals, a ray or a Farkas proof.
   */
  public LpSolution solve(StopSignal stop) {
    Budget budget = total.part(() -> stop.isRaised() ? Halt.Reason.STOPPED : null, Long.MAX_VALUE);
    engine.setBudget(budget);
    try {
      return SimplexBackend.solve(engine);
    } finally {
      engine.setBudget(total);
    }
  }

  /** Replaces all costs, and keeps the basis. */
  public void setCosts(double[] costs) {
    engine.setCosts(LinearProgram.checked("cost", costs, matrix));
  }

  /** Changes the bounds of a variable, and keeps the basis. */
  public void setVariableBounds(int variable, double lower, double upper) {
    setBounds("variable", variable, Objects.checkIndex(variable, matrix.columns()), lower, upper);
  }

  /** Changes the bounds of a row, and keeps the basis. */
  public void setRowBounds(int row, double lower, double upper) {
    setBounds("row", row, matrix.columns() + Objects.checkIndex(row, matrix.rows()), lower, upper);
  }

  private void setBounds(String kind, int number, int j, double lower, double upper) {
    if (!(lower <= upper) || (lower == upper && Double.isInfinite(lower))) {
      throw new IllegalArgumentException(
          kind + " " + number + " cannot lie between " + lower + " and " + upper);
    }
    engine.setBounds(j, lower, upper);
  }

  /** Returns the basis, to come back to later. */
  public BasisSnapshot snapshot() {
    return new BasisSnapshot(engine.snapshot());
  }

  /** Returns to a basis, under the present costs and bounds. */
  public void restore(BasisSnapshot basis) {
    if (basis.snapshot.size() != engine.size()) {
      throw new IllegalArgumentException("the snapshot is of an LP of another size");
    }
    engine.restore(basis.snapshot);
  }

  /** Returns whether the point meets every bound and row. */
  public boolean isFeasible() {
    return engine.isFeasible();
  }

  /** Returns the point. */
  public double[] point() {
    engine.settle();
    return engine.point();
  }

  /** Returns the objective at the point. */
  public double objective() {
    engine.settle();
    return engine.objective();
  }

  /** Returns the row multipliers of the basis, as in {@link LpSolution#duals()}. */
  public double[] duals() {
    return engine.duals();
  }

  /** Returns a variable's reduced cost, which is zero if it is basic. */
  public double reducedCost(int variable) {
    engine.settle();
    return engine.reducedCost(Objects.checkIndex(variable, matrix.columns()));
  }

  /** Returns whether a variable is basic. */
  public boolean isBasic(int variable) {
    engine.settle();
    return engine.isBasic(Objects.checkIndex(variable, matrix.columns()));
  }

  /** Returns the number of pivots and bound flips so far. */
  public long pivots() {
    return total.pivots();
  }
}
