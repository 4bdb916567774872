package io.github.bouligand.nonlinear;

import io.github.bouligand.internal.nlp.Homotopy;
import org.jspecify.annotations.Nullable;

/** The ways of phase I, in the order in which they are tried from the given start. */
enum Attempt {
  /** Newton's method on the rows and pairs alone. */
  NEWTON(null),

  QUICK(Homotopy.Schedule.QUICK),

  /** The cost has more say in which sides the pairs take. */
  CAREFUL(new Homotopy.Schedule(1, 1e3, 0, 0)),

  /** The pairs start almost free, so the path begins at the relaxation's own solution. */
  LOOSE(new Homotopy.Schedule(1e3, 1e6, 0, 0)),

  /** A penalty has an interior where the limited products have none. */
  PENALTY(new Homotopy.Schedule(1, 10, 1, 0)),

  /** The branch that is nearest to the start, with nothing relaxed. */
  DIRECT(null),

  /** The rows may be violated on the way, at a price. */
  ELASTIC(new Homotopy.Schedule(1, 100, 0, 100));

  @SuppressWarnings("ImmutableEnumChecker") // a record of numbers
  final Homotopy.@Nullable Schedule schedule;

  Attempt(Homotopy.@Nullable Schedule schedule) {
    this.schedule = schedule;
  }
}
