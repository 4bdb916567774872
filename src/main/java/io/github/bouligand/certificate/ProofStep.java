package io.github.bouligand.certificate;

import io.github.bouligand.model.SparseVector;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of a proof tree. A tree is a list of steps in pre-order: a {@link Split} or a {@link
 * Divide} is followed by the subtree of its first half, then by that of its second. A node's region
 * is the problem's rows and bounds, narrowed by the halves on the path to it.
 *
 * <p>A proof of optimality or infeasibility may begin with steps that derive limits and cuts, on
 * which all later steps can rest. Each cut is one more row, and has its entry in every later vector
 * of multipliers.
 *
 * <p>Before those may come steps that open a <em>scope</em>. They hand the steps after them to a
 * problem that is derived from the present one, and carry its bound back. More kinds may be added.
 */
public sealed interface ProofStep extends Serializable {
  /**
   * Divides a region by the two sides of a pair.
   *
   * @param pair the index of the pair
   */
  record Split(int pair) implements ProofStep {}

  /**
   * A leaf whose region holds no point.
   *
   * @param multipliers a Farkas proof, one entry a row, positive on a lower bound; all zero where
   *     the region's bounds cross
   */
  record Empty(SparseVector multipliers) implements ProofStep {}

  /**
   * A leaf whose region holds no better point, by weak duality.
   *
   * @param multipliers one entry a row, for the objective in its minimised form (negated if it is
   *     maximised), positive on a lower bound
   * @param anchor in a proof of optimality for a convex quadratic objective, the point whose
   *     tangent plane stands in for the objective; null for the certified point itself
   */
  record Bound(SparseVector multipliers, @Nullable SparseVector anchor) implements ProofStep {}

  /**
   * Divides a region by the value of a variable. The halves must overlap, or for an integer
   * variable end at consecutive whole numbers. In a bilevel problem a row may take the place of the
   * variable. It counts as integer if it has whole coefficients on integer variables alone.
   *
   * @param variable the index of the variable, or the number of variables plus that of the row
   * @param below its greatest value in the first half
   * @param above its least value in the second half
   */
  record Divide(int variable, double below, double above) implements ProofStep {}

  /**
   * Derives a limit. A tree follows whose leaves bound the variable or row, negated for an upper
   * limit, in place of the objective.
   *
   * @param position the index of a variable, or the number of variables plus the index of a row
   * @param upper whether the limit is an upper one
   * @param value the limit
   */
  record Limit(int position, boolean upper, double value) implements ProofStep {}

  /**
   * Derives a cut. A tree follows whose leaves bound its function in place of the objective.
   *
   * @param coefficients one entry a variable
   * @param least the least value of the function
   */
  record Cut(SparseVector coefficients, double least) implements ProofStep {}

  /**
   * Leaves aside the points at which a linear objective, in its minimised form, is above a value,
   * by a cut on its negative. The proof then shows no bound above that value.
   *
   * @param value the cutoff
   */
  record Cutoff(double value) implements ProofStep {}

  /**
   * Derives a cut from products that vanish, such as the strong duality of a follower. Their sum is
   * multiplied out, and each quadratic term that is left gives way to the plane of McCormick below
   * it, within the limits so far. The cut is that the negative of the result is at least zero.
   *
   * @param products the sum
   * @param anchor one entry a variable: of a term's two planes, the higher one there is taken
   */
  record Envelope(Products products, SparseVector anchor) implements ProofStep {}

  /**
   * Replaces an objective that is not convex. Its minimised form plus some products that vanish,
   * plus d x^2 / 2 for each variable, must be convex. A leaf then bounds that function less the
   * secant of each such square between the limits of its region.
   *
   * @param products the sum that is added
   * @param diagonal one entry a variable, the d; none is negative
   */
  record Convexify(Products products, SparseVector diagonal) implements ProofStep {}

  /**
   * A sum of products that are zero at every feasible point.
   *
   * @param pairs one entry a pair: the weight of the product of its two members, each less the one
   *     value that its side allows it
   * @param rows one entry a row: the weight of the product of an equation with its factor
   * @param factors for each nonzero weight of a row, a position as in {@link Limit}
   */
  record Products(SparseVector pairs, SparseVector rows, List<Integer> factors)
      implements Serializable {
    /** Copies the list. */
    public Products {
      factors = List.copyOf(factors);
    }
  }

  /**
   * Opens a scope: all later steps are about the problem with a new variable {@code v = max(0, q -
   * level)} for each of some quantities. The new variables follow the problem's own, and are
   * nonnegative. Each has a new row {@code v - q >= -level}, after the problem's own. A side {@code
   * q <= level} becomes {@code v = 0}, and a side {@code q >= level} becomes that row at its limit.
   *
   * @param positions those of the quantities, as in {@link Limit}
   * @param levels one entry for each of them
   */
  record Lift(List<Integer> positions, SparseVector levels) implements ProofStep {
    /** Copies the list. */
    public Lift {
      positions = List.copyOf(positions);
    }
  }

  /**
   * Opens a scope for one independent block. Its steps are about the problem of the block's
   * variables and rows, with the pairs among them and the fixed variables that they need, all in
   * their order. That problem minimises the terms of the minimised objective in the block's
   * variables. Only other blocks may follow. Their bounds add up, and one empty block shows
   * infeasibility.
   *
   * @param positions those of the block's variables and rows, as in {@link Limit}, in order
   * @param bound what the block's steps prove; ignored in a proof of infeasibility
   * @param steps how many of the following steps are the block's
   */
  record Block(List<Integer> positions, double bound, long steps) implements ProofStep {
    /** Copies the list. */
    public Block {
      positions = List.copyOf(positions);
    }
  }

  /**
   * Opens two scopes, by the value of a variable as in {@link Divide}. The next steps are about the
   * problem in which the variable is at most one number, and all after those about the problem in
   * which it is at least the other. The lesser of their bounds holds.
   *
   * @param variable the index of the variable
   * @param below its greatest value in the first case
   * @param above its least value in the second case
   * @param steps how many of the following steps are the first case's
   */
  record Cases(int variable, double below, double above, long steps) implements ProofStep {}

  /**
   * Opens a scope: all later steps are about the problem with the variables of some rows fixed. In
   * its turn each row must leave its variables one value each, exactly. Either it is an equation
   * with one variable that is not fixed yet, or it meets a limit only where each variable is at a
   * bound.
   *
   * @param forcingRows the indices of the rows
   */
  record Fix(List<Integer> forcingRows) implements ProofStep {
    /** Copies the list. */
    public Fix {
      forcingRows = List.copyOf(forcingRows);
    }
  }

  /**
   * Names a sum of products that vanish as the <em>duality gap</em>, for later {@link Duality}
   * leaves. Its terms among the variables that have a positive square must be convex.
   *
   * @param sums the parts of the sum, so that an equation can have several factors
   */
  record Gap(List<Products> sums) implements ProofStep {
    /** Copies the list. */
    public Gap {
      sums = List.copyOf(sums);
    }
  }

  /**
   * A leaf whose region holds no better point, by strong duality. It is a {@link Bound} on the
   * minimised objective plus a multiple of a convex function that is nowhere above the {@link Gap}
   * in this region.
   *
   * <p>Without a reply, that function is the gap with a plane of McCormick for each term that is
   * not in its convex part. With a reply {@code p(x)}, which is a point that moves affinely with
   * some parameters x, it is the gap's convex part at the distance from {@code p(x)}, plus each
   * member of a pair times the least value that its partner has at {@code p(x)}, less the greatest
   * gap at {@code p(x)}.
   *
   * @param weight the multiple, which is positive
   * @param parameters the indices of the variables x
   * @param reply nothing; or one point of the reply, and then its slope along each parameter
   * @param multipliers as in {@link Bound}
   * @param anchor as in {@link Bound}; it may be null only if the sum is linear
   */
  record Duality(
      double weight,
      List<Integer> parameters,
      List<SparseVector> reply,
      SparseVector multipliers,
      @Nullable SparseVector anchor)
      implements ProofStep {
    /** Copies the lists. */
    public Duality {
      parameters = List.copyOf(parameters);
      reply = List.copyOf(reply);
    }
  }

  /**
   * Opens a scope in which some variables are whole. The objective plus a multiple of the {@link
   * Gap} is linear in those variables, so it is least at a vertex of their own constraints. All
   * pairs are dropped, and so are the limits of every other row that holds one of the variables.
   * One tree follows. Its leaves are {@link Empty}, or {@link Duality} with this weight and no
   * reply.
   *
   * @param gap the gap
   * @param weight the multiple
   * @param variables the indices of the variables, whose bounds must be whole
   * @param ownRows the indices of their own rows, which have whole limits and coefficients of 1 or
   *     -1. No two of these rows share a variable, and none holds another one
   */
  record Vertices(Gap gap, double weight, List<Integer> variables, List<Integer> ownRows)
      implements ProofStep {
    /** Copies the lists. */
    public Vertices {
      variables = List.copyOf(variables);
      ownRows = List.copyOf(ownRows);
    }
  }

  /**
   * Opens a scope: all later steps are about the problem in which some variables are integer. Each
   * has a pair whose two sides fix it at consecutive whole numbers, as {@code x = 0 or 1 - x = 0}
   * does, and those become its bounds. A side may fix it through a chain of equations.
   *
   * @param variables the indices of the variables
   * @param ownPairs for each of them, the index of its pair
   */
  record Binaries(List<Integer> variables, List<Integer> ownPairs) implements ProofStep {
    /** Copies the lists. */
    public Binaries {
      variables = List.copyOf(variables);
      ownPairs = List.copyOf(ownPairs);
    }
  }

  /**
   * Opens a scope: all later steps are about the problem in which some rows are equations. Each has
   * a twin with the same or the opposite coefficients, whose limit leaves it one value. The twin
   * loses its limits.
   *
   * @param equations the indices of the rows
   * @param twins for each of them, the index of its twin
   */
  record Twins(List<Integer> equations, List<Integer> twins) implements ProofStep {
    /** Copies the lists. */
    public Twins {
      equations = List.copyOf(equations);
      twins = List.copyOf(twins);
    }
  }

  /**
   * Derives a cut as an {@link Envelope} does, but keeps the sum's convex part whole. The terms
   * among the variables that have a positive square must be convex, and give way to their tangent
   * plane.
   *
   * @param products the sum
   * @param anchor one entry a variable: where the plane touches, and as in {@link Envelope}
   */
  record Tangent(Products products, SparseVector anchor) implements ProofStep {}

  /**
   * Derives a cut by a split on a function that is whole at every feasible point. Gomory's cuts,
   * mixed-integer rounding, covers and divisibility are all of this kind.
   *
   * @param cut the cut, which no tree follows
   * @param whole one entry a variable: whole coefficients, on integer variables alone
   * @param below the greatest value of that function in the first half; its least in the second is
   *     one more
   * @param first the multipliers that bound the cut's function in the first half. They are as in
   *     {@link Bound}, with one more entry at the end, for the whole function
   * @param second the same for the second half
   */
  record Rounding(
      Cut cut, SparseVector whole, double below, SparseVector first, SparseVector second)
      implements ProofStep {}

  /**
   * Opens a scope: the later steps are about the problem with a new variable for each of some
   * products of two bounded variables. They may open no further scope. The new variables follow the
   * problem's own, and take the place of their products in the objective and in an {@link
   * Envelope}. McCormick's planes hold each from one side, as new rows after the problem's own.
   *
   * @param left for each product, the index of one factor
   * @param right that of the other, which may be the same
   * @param sides one entry a product: positive to hold it from below, and otherwise from above
   * @param anchor one entry a variable: where its square has a tangent, besides those at every
   *     quarter of its interval
   */
  record Define(List<Integer> left, List<Integer> right, SparseVector sides, SparseVector anchor)
      implements ProofStep {
    /** Copies the lists. */
    public Define {
      left = List.copyOf(left);
      right = List.copyOf(right);
    }
  }

  /**
   * Derives the odd-cycle cut of some variables. Each times the next, and the last times the first,
   * must have a variable by {@link Define}.
   *
   * @param variables their indices
   * @param odd an odd number of places in that list, whose products enter with the other sign
   */
  record Cycle(List<Integer> variables, List<Integer> odd) implements ProofStep {
    /** Copies the lists. */
    public Cycle {
      variables = List.copyOf(variables);
      odd = List.copyOf(odd);
    }
  }

  /**
   * A leaf in whose region the follower of a bilevel problem can always do better. It names an
   * alternative, in which each of some variables of the follower is {@code value + slope source},
   * and the others stay as they are. Throughout the region the alternative must be feasible for the
   * follower, and cheaper.
   *
   * <p>A stored reply has no slopes. In an improving direction each variable is its own source,
   * with a slope of 1. In interdiction the source is the leader's binary variable that removes an
   * item, and the slope is the negative of the value.
   *
   * @param variables the indices of the variables
   * @param values one entry for each of them
   * @param sources for each of them, the index of any variable
   * @param slopes one entry for each of them
   */
  record Reply(
      List<Integer> variables, SparseVector values, List<Integer> sources, SparseVector slopes)
      implements ProofStep {
    /** Copies the lists. */
    public Reply {
      variables = List.copyOf(variables);
      sources = List.copyOf(sources);
    }
  }

  /**
   * Derives the cut that the follower's cost is at most that of an alternative, which must be
   * feasible for the follower at every point.
   *
   * @param reply the alternative
   */
  record ReplyCut(Reply reply) implements ProofStep {}

  /** Stands for a subtree that comes later, after a {@link Resumed}. */
  record Deferred() implements ProofStep {}

  /**
   * Follows a complete tree, and begins the subtree of a region that was deferred.
   *
   * @param index how many {@link Deferred} steps came before that region's
   */
  record Resumed(long index) implements ProofStep {}
}
