package io.github.bouligand.internal.search.normal;

import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.internal.linalg.PackedVectors;
import io.github.bouligand.internal.linalg.Transversal;
import io.github.bouligand.model.SparseMatrix;
import java.util.List;

/**
 * Decides which member of each {@link Couple} is the carrier and which the function. Couple c has
 * the members 2c and 2c + 1.
 *
 * <p>A carrier needs a variable of its own. A function is a row, a variable that carries something
 * else, or a <em>slack</em>: a variable that one equation defines and no other function holds. A
 * matching hands the equations out. Where both members could be a slack, as a bound's distance and
 * its multiplier can, the definition is the equation with fewer such candidates, or else the
 * shorter.
 */
final class Orientation {
  private static final int NONE = -1;

  final Member[] members;

  /** For each couple, the member that is its function; or -1 if it fits no condition. */
  final int[] function;

  /** For each couple, the equation that defines its function as a slack; or -1. */
  final int[] definition;

  private final Rows rows;
  private final SparseMatrix matrix;
  private final int n;

  /** For each variable, the member that may use it as a carrier or a slack. */
  private final int[] owner;

  /** The equations that may yet define a slack, and the rows that are functions. */
  private final boolean[] open;

  private final boolean[] used;

  /** The variables that are functions themselves, as one with a multiplier at each bound is. */
  private final boolean[] isFunction;

  /** For a row that holds both members of a couple, that couple: it can serve no other. */
  private final int[] reserved;

  private Orientation(Rows rows, List<Couple> couples) {
    this.rows = rows;
    matrix = rows.problem.matrix();
    n = matrix.columns();
    members = new Member[2 * couples.size()];
    for (int c = 0; c < couples.size(); c++) {
      members[2 * c] = rows.member(couples.get(c).bounded());
      members[2 * c + 1] = rows.member(couples.get(c).signed());
    }
    function = Kernels.unset(couples.size());
    definition = Kernels.unset(couples.size());
    owner = Kernels.unset(n);
    open = new boolean[matrix.rows()];
    used = new boolean[open.length];
    isFunction = new boolean[n];
    reserved = Kernels.unset(open.length);
  }

  /**
   * Orients the couples. A closed system, whose slacks are defined by members alone, is tried
   * first, since there no side equation can be mistaken for a definition.
   */
  static Orientation find(Rows rows, List<Couple> couples) {
    Orientation closed = new Orientation(rows, couples);
    if (closed.orient(true)) {
      return closed;
    }
    Orientation general = new Orientation(rows, couples);
    general.orient(false);
    return general;
  }

  /** Returns whether every couple whose members both own a variable has found an equation. */
  private boolean orient(boolean closed) {
    shareVariables();
    int needed = orientByOwnership();
    if (needed == 0) {
      return true;
    }
    if (openEquations(closed, needed) < needed && closed) {
      return false;
    }
    if (!closed) {
      followAliases();
    }
    reserveSharedRows();
    matchSlacks();
    boolean complete = true;
    for (int c = 0; c < function.length; c++) {
      if (isUndecided(c)) {
        complete &= (!closed && orientByForm(c)) || pickSlack(c);
      }
    }
    return complete;
  }

  private static int partner(int member) {
    return member ^ 1;
  }

  private boolean owns(int member) {
    return members[member].variable >= 0 && owner[members[member].variable] == member;
  }

  private boolean isUndecided(int c) {
    return function[c] == NONE && owns(2 * c) && owns(2 * c + 1);
  }

  private boolean isUnclaimed(int j) {
    return j >= 0 && owner[j] == NONE && !rows.isDeclared(j);
  }

  /**
   * A variable goes to the member that it is. Rows of one entry share the rest, the needy first.
   */
  private void shareVariables() {
    for (int e = 0; e < members.length; e++) {
      if (members[e].position < n && isUnclaimed(members[e].position)) {
        owner[members[e].position] = e;
      }
    }
    int[] offers = Kernels.unset(members.length);
    for (int e = 0; e < members.length; e++) {
      int j = members[e].variable;
      offers[e] = isUnclaimed(j) && !rows.isFixed(j) && !owns(partner(e)) ? j : NONE;
    }
    for (int e : match(offers, new boolean[function.length], n)) {
      if (e != NONE) {
        owner[members[e].variable] = e;
      }
    }
    for (int e = 0; e < members.length; e++) {
      int j = members[e].variable;
      if (isUnclaimed(j) && !(rows.isFixed(j) && owns(partner(e)))) {
        owner[j] = e;
      }
    }
  }

  /**
   * Gives as many couples as can be a resource that one of their members offers.
   *
   * @param prefersFirst by couple, which member's offer is tried first
   * @return by resource, the member that got it
   */
  private static int[] match(int[] offers, boolean[] prefersFirst, int resources) {
    PackedVectors choices = new PackedVectors();
    Transversal matching = new Transversal(choices, resources);
    for (int c = 0; c < prefersFirst.length; c++) {
      int preferred = prefersFirst[c] ? 2 * c : 2 * c + 1;
      for (int member : new int[] {preferred, partner(preferred)}) {
        if (offers[member] != NONE) {
          choices.add(offers[member], 1);
        }
      }
      choices.close();
      matching.offer(c);
    }
    int[] takers = Kernels.unset(resources);
    for (int r = 0; r < resources; r++) {
      int c = matching.owner(r);
      if (c != NONE) {
        takers[r] = offers[2 * c + 1] == r ? 2 * c + 1 : 2 * c;
      }
    }
    return takers;
  }

  /** A member without a variable of its own is the function. Returns the couples that are left. */
  private int orientByOwnership() {
    int left = 0;
    for (int c = 0; c < function.length; c++) {
      if (isUndecided(c)) {
        left++;
      } else if (owns(2 * c) || owns(2 * c + 1)) {
        makeFunction(owns(2 * c) ? 2 * c + 1 : 2 * c);
      }
    }
    for (int i = 0; i < used.length; i++) {
      used[i] |= rows.declaredPartner(i) >= 0;
    }
    return left;
  }

  private void makeFunction(int member) {
    function[member / 2] = member;
    if (members[member].position >= n) {
      used[members[member].position - n] = true;
    } else {
      isFunction[members[member].position] = true;
    }
  }

  private void makeSlack(int member, int equation) {
    function[member / 2] = member;
    definition[member / 2] = equation;
    used[equation] = true;
  }

  /** Returns the number of open equations. Most large problems leave the closed case early here. */
  private int openEquations(boolean closed, int needed) {
    int count = 0;
    for (int i = 0; i < open.length; i++) {
      open[i] = !used[i] && rows.isEquation(i);
      count += open[i] ? 1 : 0;
    }
    for (int j = 0; closed && j < n && count >= needed; j++) {
      if (owner[j] == NONE && !rows.isFixed(j)) {
        count -= closeRowsOf(j);
      }
    }
    return count;
  }

  private int closeRowsOf(int j) {
    int closed = 0;
    for (int at = matrix.columnStart(j); at < matrix.columnStart(j + 1); at++) {
      closed += open[matrix.entryRow(at)] ? 1 : 0;
      open[matrix.entryRow(at)] = false;
    }
    return closed;
  }

  /** Replaces a variable that only stands for one other by that other, as long as that is free. */
  private void followAliases() {
    for (int e = 0; e < members.length; e++) {
      while (owns(e) && hasOneEquation(e) && !rows.isFixed(members[e].variable)) {
        int j = members[e].variable;
        int i = equationFor(e);
        int next = rows.otherVariable(i, j);
        if (!isUnclaimed(next) || rows.isFixed(next) || rows.problem.isInteger(next)) {
          break;
        }
        double value = rows.problem.rowBounds().lower(i);
        members[e].follow(i, matrix.get(i, j), next, matrix.get(i, next), value);
        owner[next] = e;
        open[i] = false;
      }
    }
  }

  private void reserveSharedRows() {
    for (int c = 0; c < function.length; c++) {
      if (isUndecided(c)) {
        int first = members[2 * c].variable;
        int second = members[2 * c + 1].variable;
        boolean firstIsShorter = entriesOf(first) <= entriesOf(second);
        reserveRows(c, firstIsShorter ? first : second, firstIsShorter ? second : first);
      }
    }
  }

  private int entriesOf(int j) {
    return matrix.columnStart(j + 1) - matrix.columnStart(j);
  }

  private void reserveRows(int c, int shorter, int longer) {
    for (int at = matrix.columnStart(shorter); at < matrix.columnStart(shorter + 1); at++) {
      int i = matrix.entryRow(at);
      if (matrix.get(i, longer) != 0) {
        open[i] &= reserved[i] == NONE;
        reserved[i] = c;
      }
    }
  }

  private boolean hasOneEquation(int member) {
    return equationsOf(member, 2) == 1;
  }

  /**
   * Returns how many open equations hold a member, or {@code most} once that many are found. The
   * count is otherwise zero if a function holds the member, which bars it.
   */
  private int equationsOf(int member, int most) {
    int j = members[member].variable;
    int count = 0;
    for (int at = matrix.columnStart(j), end = matrix.columnStart(j + 1);
        at < end && count < most;
        at++) {
      if (isFunction[j] || used[matrix.entryRow(at)]) {
        return 0;
      }
      count += open[matrix.entryRow(at)] ? 1 : 0;
    }
    return count;
  }

  /** Returns an open equation that could define a member, its own couple's for preference. */
  private int equationFor(int member) {
    int j = members[member].variable;
    int found = NONE;
    for (int at = matrix.columnStart(j); at < matrix.columnStart(j + 1); at++) {
      int i = matrix.entryRow(at);
      if (open[i] && reserved[i] == member / 2) {
        return i;
      }
      found = found == NONE && open[i] && reserved[i] == NONE ? i : found;
    }
    return found;
  }

  private void matchSlacks() {
    int[] offers = Kernels.unset(members.length);
    boolean[] prefersFirst = new boolean[function.length];
    int[] bidders = new int[open.length];
    for (int e = 0; e < offers.length; e++) {
      offers[e] = isUndecided(e / 2) && hasOneEquation(e) ? equationFor(e) : NONE;
      if (offers[e] != NONE) {
        bidders[offers[e]]++;
      }
    }
    for (int c = 0; c < function.length; c++) {
      int first = offers[2 * c];
      int second = offers[2 * c + 1];
      if (first != NONE && second != NONE && first != second) {
        int order = Integer.compare(bidders[first], bidders[second]);
        prefersFirst[c] = order == 0 ? length(first) < length(second) : order < 0;
      }
    }
    for (int e : match(offers, prefersFirst, open.length)) {
      if (e != NONE) {
        makeSlack(e, offers[e]);
      }
    }
  }

  /** Counts a row's members and free variables first, since a leader's variables are neither. */
  private long length(int i) {
    SparseMatrix byRows = rows.byRows();
    long length = 0;
    for (int at = byRows.columnStart(i); at < byRows.columnStart(i + 1); at++) {
      int j = byRows.entryRow(at);
      length += owner[j] != NONE || rows.isFree(j) ? n : 1;
    }
    return length;
  }

  /**
   * With no slack, a member that was written as a row or an alias is a function of its variable.
   */
  private boolean orientByForm(int c) {
    for (int member = 2 * c + 1; member >= 2 * c; member--) {
      if (members[member].position != members[member].variable) {
        makeFunction(member);
        return true;
      }
    }
    return false;
  }

  /** A slack that also occurs in side equations has several to choose from, and takes the first. */
  private boolean pickSlack(int c) {
    int first = equationFor(2 * c) == NONE ? 0 : equationsOf(2 * c, Integer.MAX_VALUE);
    int second = equationFor(2 * c + 1) == NONE ? 0 : equationsOf(2 * c + 1, Integer.MAX_VALUE);
    if (first + second == 0) {
      return false;
    }
    int member = second == 0 || (first > 0 && first < second) ? 2 * c : 2 * c + 1;
    makeSlack(member, equationFor(member));
    closeRowsOf(members[member].variable);
    return true;
  }
}
