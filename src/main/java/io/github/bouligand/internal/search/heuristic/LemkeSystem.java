package io.github.bouligand.internal.search.heuristic;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.search.normal.Condition;
import io.github.bouligand.internal.search.normal.Condition.Members;
import io.github.bouligand.internal.search.normal.NormalForm;
import io.github.bouligand.internal.search.relaxation.Sides;
import io.github.bouligand.model.LinearExpression;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.ProblemBuilder;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The conditions of a {@link NormalForm}, written with the plain pairs that {@link Lemke} pivots
 * on. Slacks and aliases are gone, so every way of writing a system gives the same one. With new
 * variables {@code p} and {@code m}, the conditions between {@code z} and {@code F} become:
 *
 * <pre>
 *   one limit   l &lt;= z ⟂ F &gt;= 0, with both negated if the limit is an upper one
 *   box         F = p - m,            l &lt;= z ⟂ p &gt;= 0,   u &gt;= z ⟂ m &gt;= 0
 *   range       z = centre + p - m,   0 &lt;= F ⟂ p &gt;= 0,   width &gt;= F ⟂ m &gt;= 0
 *   equation    F = 0, with z free
 * </pre>
 *
 * <p>Each new pair stands for one of the problem's, side for side. Equations that belong to no
 * condition are kept unless they hold a slack or an alias, and other side constraints are left out.
 */
final class LemkeSystem {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final NormalForm form;
  private final ProblemBuilder builder = Problem.builder();

  /** For each variable of the problem, the multiple of a new variable that it is; or null. */
  private final @Nullable Variable[] image;

  private final double[] sign;

  /** For each new pair, the problem's side that its first side stands for. */
  private final int[] firstSides;

  /** For each pair of the problem, the side that restricts its carrier. */
  private final int[] carrierSides;

  /** The rows that are equations between the carriers of pairs alone. */
  private final BitSet constraints = new BitSet();

  private final SparseMatrix byFunction;
  private final Problem problem;
  private int names;

  /** Takes a form that {@link #suits}. */
  LemkeSystem(NormalForm form) {
    this.form = form;
    image = new Variable[form.problem().variables().size()];
    sign = Kernels.filled(image.length, 1);
    firstSides = new int[form.sides().pairs()];
    carrierSides = new int[firstSides.length];
    // Parameters come first, which makes them the last choice for a basis.
    for (int j = 0; j < image.length; j++) {
      if (form.isParameter(j)) {
        image[j] = builder.addVariable(name(), form.sides().lower(j), form.sides().upper(j));
      }
    }
    for (Condition condition : form.conditions()) {
      addCarrier(condition);
    }
    byFunction = form.functions().transpose();
    double[] constants = form.values(new double[image.length]);
    for (int k = 0; k < constants.length; k++) {
      if (!form.isVoid(form.conditions().get(k))) {
        addCondition(k, 0 - constants[k]);
      }
    }
    addOtherEquations();
    problem = builder.build();
  }

  /** Returns whether all pairs are conditions, and no function holds a slack or an alias. */
  static boolean suits(NormalForm form) {
    if (!form.isComplete()) {
      return false;
    }
    SparseMatrix functions = form.functions();
    for (int j = 0; j < functions.columns(); j++) {
      if (form.defining(j) >= 0 && functions.columnStart(j + 1) > functions.columnStart(j)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the equations that belong to no condition and hold a slack or an alias. */
  static BitSet lostEquations(NormalForm form) {
    BitSet lost = new BitSet();
    SparseMatrix matrix = form.problem().matrix();
    for (int j = 0; j < matrix.columns(); j++) {
      for (int at = matrix.columnStart(j);
          form.defining(j) >= 0 && at < matrix.columnStart(j + 1);
          at++) {
        lost.set(matrix.entryRow(at), form.isLeftOver(matrix.entryRow(at)));
      }
    }
    return lost;
  }

  private String name() {
    return Integer.toString(names++);
  }

  private void addCarrier(Condition condition) {
    int j = condition.carrier();
    boolean falls = Double.isInfinite(condition.lower()) && Double.isFinite(condition.upper());
    sign[j] = falls ? -1 : 1;
    double lower = falls ? 0 - condition.upper() : condition.lower();
    double upper = falls ? INFINITY : condition.upper();
    image[j] = builder.addVariable(name(), lower, form.isVoid(condition) ? lower : upper);
    for (int pair : condition.pairs()) {
      carrierSides[pair] = form.carrierSide(condition, pair);
    }
  }

  /** Adds condition k, whose function vanishes where its terms have some value. */
  private void addCondition(int k, double zero) {
    Condition condition = form.conditions().get(k);
    Variable z = Objects.requireNonNull(image[condition.carrier()]);
    double direction = sign[condition.carrier()];
    if (condition.pairs().size() == 1) {
      Row row = addRow(byFunction, k, direction, direction * zero, INFINITY);
      double limit = direction > 0 ? condition.lower() : 0 - condition.upper();
      addPair(
          condition.pairs().get(0), Side.equalTo(z, limit), Side.equalTo(row, direction * zero));
    } else if (condition.isRange()) {
      addRange(k, z, zero);
    } else if (Double.isFinite(condition.lower())) {
      Row row = addRow(byFunction, k, 1, zero, zero);
      addPair(pairAt(condition, true), Side.equalTo(z, condition.lower()), part(row, -1));
      addPair(pairAt(condition, false), Side.equalTo(z, condition.upper()), part(row, 1));
    } else {
      constraints.set(addRow(byFunction, k, 1, zero, zero).index(), holdsOnlyMembers(k));
    }
  }

  private void addRange(int k, Variable z, double zero) {
    Condition condition = form.conditions().get(k);
    double full = zero + condition.width();
    Row parts = builder.addEqual(name(), LinearExpression.sum(z), condition.centre());
    Row low = addRow(byFunction, k, 1, zero, INFINITY);
    Row high = addRow(byFunction, k, 1, -INFINITY, full);
    addPair(pairAt(condition, true), part(parts, -1), Side.equalTo(low, zero));
    addPair(pairAt(condition, false), part(parts, 1), Side.equalTo(high, full));
  }

  /** Adds p or m to a row, and returns the side on which it is zero. */
  private Side part(Row row, double coefficient) {
    Variable part = builder.addVariable(name());
    builder.addCoefficient(row, part, coefficient);
    return Side.equalTo(part, 0);
  }

  /** Returns the pair that holds the z of a box, or the F of a range, at one of its two limits. */
  private int pairAt(Condition condition, boolean lower) {
    Members members = condition.members();
    Sides sides = form.sides();
    int side = carrierSides[condition.pairs().get(0)];
    int entry = sides.begin(condition.isRange() ? Sides.opposite(side) : side);
    boolean rises = (condition.isRange() ? members.slope() : members.rate()) > 0;
    boolean firstIsLower = rises == (sides.high(entry) == sides.lower(sides.member(entry)));
    return condition.pairs().get(firstIsLower == lower ? 0 : 1);
  }

  private void addPair(int pair, Side ofCarrier, Side ofFunction) {
    firstSides[builder.addPair(name(), ofCarrier, ofFunction).index()] = carrierSides[pair];
  }

  private Row addRow(SparseMatrix lines, int k, double factor, double lower, double upper) {
    Row row = builder.addRow(name(), lower, upper);
    for (int at = lines.columnStart(k); at < lines.columnStart(k + 1); at++) {
      int j = lines.entryRow(at);
      double entry = factor * sign[j] * lines.entryValue(at);
      builder.addCoefficient(row, Objects.requireNonNull(image[j]), entry);
    }
    return row;
  }

  private boolean holdsOnlyMembers(int k) {
    boolean only = true;
    for (int at = byFunction.columnStart(k); at < byFunction.columnStart(k + 1); at++) {
      int j = byFunction.entryRow(at);
      Condition other = form.carriedBy(j) < 0 ? null : form.conditions().get(form.carriedBy(j));
      only &=
          other == null
              ? form.sides().lower(j) == form.sides().upper(j)
              : !other.isEquation() && !other.isRange();
    }
    return only;
  }

  private void addOtherEquations() {
    BitSet lost = lostEquations(form);
    SparseMatrix byRows = null;
    for (int i = 0; i < form.problem().rows().size(); i++) {
      if (form.isLeftOver(i) && !lost.get(i)) {
        byRows = byRows == null ? form.problem().matrix().transpose() : byRows;
        double value = form.problem().rowBounds().lower(i);
        addRow(byRows, i, 1, value, value);
      }
    }
  }

  Problem problem() {
    return problem;
  }

  /** Returns the rows that are equations between the carriers of pairs alone. The set is shared. */
  BitSet constraints() {
    return constraints;
  }

  /** Returns the new variables and rows at a point of the problem, with every p and m zero. */
  double[] values(double[] point) {
    double[] values = new double[problem.variables().size()];
    for (int j = 0; j < image.length; j++) {
      Variable variable = image[j];
      if (variable != null) {
        values[variable.index()] = sign[j] * point[j];
      }
    }
    return Regions.values(problem, values);
  }

  /**
   * Returns the problem's point for one of the new problem. Each slack follows from its equation.
   */
  double[] point(double[] values) {
    double[] point = new double[image.length];
    for (int j = 0; j < image.length; j++) {
      Variable variable = image[j];
      point[j] = variable == null ? 0 : sign[j] * values[variable.index()];
    }
    SparseMatrix byRows = form.problem().matrix().transpose();
    for (Condition condition : form.conditions()) {
      List<Condition.Dependent> dependents = condition.members().dependents();
      for (int d = dependents.size() - 1; d >= 0; d--) {
        int i = dependents.get(d).equation();
        double rest = form.problem().rowBounds().lower(i);
        for (int k = byRows.columnStart(i); k < byRows.columnStart(i + 1); k++) {
          rest -= byRows.entryValue(k) * point[byRows.entryRow(k)];
        }
        point[dependents.get(d).variable()] += rest / byRows.get(dependents.get(d).variable(), i);
      }
    }
    return point;
  }

  /** Returns the problem's labels for a branch of the new pairs. */
  int[] labels(int[] branch) {
    int[] labels = carrierSides.clone();
    for (int pair = 0; pair < branch.length; pair++) {
      int first = firstSides[pair];
      labels[Sides.pairOf(first)] = Sides.isSecond(branch[pair]) ? Sides.opposite(first) : first;
    }
    return labels;
  }
}
