package io.github.bouligand.interop;

import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Sense;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.util.List;
import org.apache.commons.math3.linear.DefaultRealMatrixPreservingVisitor;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;

/**
 * Copies Commons Math values into the model. Entry {@code j} belongs to {@code variables.get(j)}.
 *
 * <pre>{@code
 * SparseMatrix matrix = FromCommonsMath.matrix(MatrixUtils.createRealIdentityMatrix(3));
 * }</pre>
 */
public final class FromCommonsMath {
  private FromCommonsMath() {}

  /** Returns a matrix's nonzeros. Commons Math visits every position, even of a sparse one. */
  public static SparseMatrix matrix(RealMatrix matrix) {
    SparseMatrix.Builder entries = SparseMatrix.builder();
    matrix.walkInOptimizedOrder(
        new DefaultRealMatrixPreservingVisitor() {
          @Override
          public void visit(int row, int column, double value) {
            entries.add(row, column, value);
          }
        });
    return entries.build(matrix.getRowDimension(), matrix.getColumnDimension());
  }

  /** Returns {@code c'x + x'Qx / 2}. */
  public static Objective objective(Sense sense, RealVector c, RealMatrix q) {
    return Objective.quadratic(sense, 0, c.toArray(), matrix(q));
  }

  /** Returns the weighted sum of the variables, refusing a vector of another length. */
  public static LinearExpression expression(RealVector coefficients, List<Variable> variables) {
    if (coefficients.getDimension() != variables.size()) {
      throw new IllegalArgumentException(
          "%s coefficients do not fit %s variables"
              .formatted(coefficients.getDimension(), variables.size()));
    }
    LinearExpression sum = LinearExpression.ZERO;
    for (int j = 0; j < variables.size(); j++) {
      if (coefficients.getEntry(j) != 0) {
        sum = sum.plus(coefficients.getEntry(j), variables.get(j));
      }
    }
    return sum;
  }

  /** Returns a linear objective function, with its constant. */
  public static LinearExpression expression(
      LinearObjectiveFunction function, List<Variable> variables) {
    return expression(function.getCoefficients(), variables).plus(function.getConstantTerm());
  }

  /** Adds a constraint to a builder as a row. */
  public static Row addRow(
      ProblemBuilder builder, String name, LinearConstraint constraint, List<Variable> variables) {
    LinearExpression terms = expression(constraint.getCoefficients(), variables);
    return switch (constraint.getRelationship()) {
      case EQ -> builder.addEqual(name, terms, constraint.getValue());
      case LEQ -> builder.addAtMost(name, terms, constraint.getValue());
      case GEQ -> builder.addAtLeast(name, terms, constraint.getValue());
    };
  }
}
