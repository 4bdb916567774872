package io.github.bouligand.internal.search.normal;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * What the normal form asks about a problem's rows and variables. It transposes only if it must.
 */
final class Rows {
  /** A term that overflows is kept at this size, since a matrix takes only finite entries. */
  private static final double LARGEST = Double.MAX_VALUE;

  final Problem problem;
  private final int n;
  private final int[] partner;
  private final boolean[] declared;
  private @Nullable SparseMatrix byRows;

  /**
   * For each row, the number of its variables and the exclusive or of their indices. They are found
   * on demand, and are right for rows of at most two variables.
   */
  private int[] counts = {};

  private int[] indices = {};

  Rows(Problem problem) {
    this.problem = problem;
    n = problem.variables().size();
    partner = Kernels.unset(problem.rows().size());
    declared = new boolean[n];
    for (Row row : problem.rows()) {
      Variable variable = isEquation(row.index()) ? problem.partner(row).orElse(null) : null;
      if (variable != null && !declared[variable.index()]) {
        partner[row.index()] = variable.index();
        declared[variable.index()] = true;
      }
    }
  }

  SparseMatrix byRows() {
    if (byRows == null) {
      byRows = problem.matrix().transpose();
    }
    return byRows;
  }

  /** Returns the variable that the user declared as an equation's partner, or -1. */
  int declaredPartner(int i) {
    return partner[i];
  }

  boolean isDeclared(int j) {
    return declared[j];
  }

  boolean isEquation(int i) {
    return problem.rowBounds().lower(i) == problem.rowBounds().upper(i);
  }

  boolean isFixed(int j) {
    return problem.variableBounds().lower(j) == problem.variableBounds().upper(j);
  }

  boolean isFree(int j) {
    return Double.isInfinite(problem.variableBounds().lower(j))
        && Double.isInfinite(problem.variableBounds().upper(j));
  }

  /** Returns the quantity at a position, with its variable if it is one or has only one. */
  Member member(int position) {
    if (position < n) {
      return new Member(position, position, 1);
    }
    int i = position - n;
    return count(i) == 1
        ? new Member(position, indices[i], problem.matrix().get(i, indices[i]))
        : new Member(position, -1, 0);
  }

  /** Returns the second variable of a row that holds one besides j, and otherwise -1. */
  int otherVariable(int i, int j) {
    return count(i) == 2 ? indices[i] ^ j : -1;
  }

  private int count(int i) {
    if (counts.length == 0) {
      counts = new int[partner.length];
      indices = new int[partner.length];
      // Callers ask only about rows of one or two variables, and a dense matrix soon has none.
      for (int j = 0, crowded = 0; j < n && crowded < counts.length; j++) {
        crowded += countColumn(problem.matrix(), j);
      }
    }
    return counts[i];
  }

  /** Returns the number of rows that get their third variable. */
  private int countColumn(SparseMatrix matrix, int j) {
    int crowded = 0;
    for (int at = matrix.columnStart(j), end = matrix.columnStart(j + 1); at < end; at++) {
      crowded += ++counts[matrix.entryRow(at)] == 3 ? 1 : 0;
      indices[matrix.entryRow(at)] ^= j;
    }
    return crowded;
  }

  /** Gives a variable of a point the value at which an equation holds. */
  void solveFor(int variable, int equation, double[] point) {
    SparseMatrix terms = byRows();
    double rest = problem.rowBounds().lower(equation);
    point[variable] = 0;
    for (int at = terms.columnStart(equation); at < terms.columnStart(equation + 1); at++) {
      rest -= terms.entryValue(at) * point[terms.entryRow(at)];
    }
    point[variable] = rest / terms.get(variable, equation);
  }

  /** Adds the terms of a function as row k of a matrix. */
  void addTerms(Condition.Function function, int k, SparseMatrix.Builder entries) {
    if (function.source() < n) {
      entries.add(k, function.source(), function.weight());
      return;
    }
    SparseMatrix terms = byRows();
    int i = function.source() - n;
    for (int at = terms.columnStart(i), end = terms.columnStart(i + 1); at < end; at++) {
      if (terms.entryRow(at) != function.slack()) {
        double term = function.weight() * terms.entryValue(at);
        entries.add(k, terms.entryRow(at), Math.max(-LARGEST, Math.min(LARGEST, term)));
      }
    }
  }
}
