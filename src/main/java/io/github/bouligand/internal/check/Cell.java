package io.github.bouligand.internal.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * The region that the present node of a tree stands for: an interval for each variable and row,
 * with the rows that were derived on the way to the node. Changes are undone in reverse, so a move
 * from one node to the next costs only what differs between them.
 */
final class Cell {
  final Model model;

  /** The number of columns that stand for the sizes of the variables; zero, or one for each. */
  final int sizes;

  private final List<LinearForm> forms;
  private final List<Interval> limits;
  private final Deque<Change> trail = new ArrayDeque<>();

  /** The number of quantities whose interval is empty. */
  private int crossed;

  /** The variables that are whole here. The set is replaced, and never changed. */
  private BitSet wholes;

  /** Whether the point has been moved, so that it may break the pairs. */
  private boolean isMoved;

  /** Begins with the limits of a model. */
  Cell(Model model, int sizes) {
    this.model = model;
    this.sizes = sizes;
    wholes = model.integers;
    forms = new ArrayList<>(model.forms);
    limits = new ArrayList<>(model.limits);
    crossed = (int) limits.stream().filter(Interval::isEmpty).count();
  }

  LinearForm form(int quantity) {
    return forms.get(quantity);
  }

  Interval limits(int quantity) {
    return limits.get(quantity);
  }

  boolean isCrossed() {
    return crossed > 0;
  }

  /** Reads the name of a variable, or of a row of the model or of this region. */
  int quantity(Line line) {
    return model.quantity(line, forms.size());
  }

  /** Returns whether a quantity has whole coefficients, on integer variables alone. */
  boolean isWhole(int quantity) {
    LinearForm form = forms.get(quantity);
    for (int e = 0; e < form.length(); e++) {
      if (!wholes.get(form.columns()[e]) || !form.coefficients()[e].isWhole()) {
        return false;
      }
    }
    return true;
  }

  /** Reads the name of a pair, and returns its sides. */
  List<Model.Side> pair(Line line) {
    Rejection.unless(!isMoved, "no pair is known to hold at a moved point");
    return model.pairs.get(line.index('p', model.pairs.size()));
  }

  /**
   * Reads another choice for the follower, and returns how much more the point's own choice costs.
   */
  Polynomial reply(Line line) {
    Rejection.unless(!isMoved, "the follower's reply is not known to be optimal at a moved point");
    return model.existingFollower().compare(line, this);
  }

  /** Returns the two variables whose product a variable stands for. */
  Polynomial.Monomial factors(int variable) {
    Rejection.unless(
        !isMoved && model.products.containsKey(variable),
        "the variable is not known to be a product");
    return model.products.get(variable);
  }

  /** Notes that some variables are now whole, and drops the limits of their rows but for some. */
  void forget(BitSet variables, BitSet keptRows) {
    for (int k = model.variables; k < forms.size(); k++) {
      if (!keptRows.get(k) && Arrays.stream(forms.get(k).columns()).anyMatch(variables::get)) {
        trail.push(new Change(k, limits.get(k)));
        set(k, Interval.ALL);
      }
    }
    wholes = (BitSet) wholes.clone();
    wholes.or(variables);
    isMoved = true;
  }

  /** Adds a row without limits, which changes nothing about the points. */
  void addRow(Line line) {
    forms.add(LinearForm.read(line, model.variables, sizes));
    limits.add(Interval.ALL);
  }

  void narrow(Model.Side side) {
    for (Map.Entry<Integer, Interval> member : side.members().entrySet()) {
      int k = member.getKey();
      trail.push(new Change(k, limits.get(k)));
      set(k, limits.get(k).intersect(member.getValue()));
    }
  }

  private void set(int quantity, Interval interval) {
    Interval before = limits.set(quantity, interval);
    crossed += (interval.isEmpty() ? 1 : 0) - (before.isEmpty() ? 1 : 0);
  }

  Mark mark() {
    return new Mark(trail.size(), forms.size(), wholes, isMoved);
  }

  /** Undoes all that has happened since a mark. */
  void backTo(Mark mark) {
    while (trail.size() > mark.changes) {
      Change change = trail.pop();
      set(change.quantity, change.before);
    }
    wholes = mark.wholes;
    isMoved = mark.isMoved;
    forms.subList(mark.quantities, forms.size()).clear();
    limits.subList(mark.quantities, limits.size()).clear();
  }

  /** A state to come back to. */
  record Mark(int changes, int quantities, BitSet wholes, boolean isMoved) {
    /** Returns this state with one more variable that is whole. */
    Mark withWhole(int variable) {
      BitSet more = (BitSet) wholes.clone();
      more.set(variable);
      return new Mark(changes, quantities, more, isMoved);
    }
  }

  private record Change(int quantity, Interval before) {}
}
