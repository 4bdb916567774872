package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.linalg.Triplets;
import io.github.bouligand.internal.nlp.Functions;
import java.util.List;

/** The terms of a problem, for the methods that work on arrays. */
record TermFunctions(List<Term> terms) implements Functions {
  @Override
  public double addValues(double[] x, double[] rows) {
    double objective = 0;
    for (Term term : terms) {
      if (term.row == Term.OBJECTIVE) {
        objective += term.value(x);
      } else {
        rows[term.row] += term.value(x);
      }
    }
    return objective;
  }

  @Override
  public void addSlopes(double[] x, double weight, double[] gradient, Triplets jacobian) {
    for (Term term : terms) {
      double[] slopes = term.gradient(x);
      for (int k = 0; k < slopes.length; k++) {
        if (term.row == Term.OBJECTIVE) {
          gradient[term.variables[k]] += weight * slopes[k];
        } else {
          jacobian.add(term.row, term.variables[k], slopes[k]);
        }
      }
    }
  }

  @Override
  public void addCurvature(double[] x, double weight, double[] multipliers, Triplets hessian) {
    for (Term term : terms) {
      double factor = term.row == Term.OBJECTIVE ? weight : multipliers[term.row];
      if (factor != 0) {
        term.addHessian(x, factor, hessian);
      }
    }
  }
}
