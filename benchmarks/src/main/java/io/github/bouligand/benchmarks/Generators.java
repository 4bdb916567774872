package io.github.bouligand.benchmarks;

import io.github.bouligand.model.Problem;
import java.util.Optional;

/** Finds the generated model of a name, whatever its kind. */
final class Generators {
  private Generators() {}

  static Optional<Problem> named(String name) {
    return Application.named(name)
        .or(() -> Leader.named(name))
        .or(() -> Discrete.named(name))
        .or(() -> IntegerFollower.named(name));
  }
}
