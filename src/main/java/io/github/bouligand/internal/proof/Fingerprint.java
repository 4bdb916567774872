package io.github.bouligand.internal.proof;

import io.github.bouligand.internal.certify.Regions;
import io.github.bouligand.model.Objective;
import io.github.bouligand.model.Pair;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Side;
import io.github.bouligand.model.SparseMatrix;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;

/**
 * The SHA-256 of all that a problem means. Names do not count. Checkpoints store it, so it is
 * fixed.
 */
public final class Fingerprint {
  static final int BYTES = 32;

  private final MessageDigest digest;
  private final ByteBuffer word = ByteBuffer.allocate(Double.BYTES);

  private Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK must have SHA-256", e);
    }
  }

  public static byte[] of(Problem problem) {
    Fingerprint sum = new Fingerprint();
    Objective objective = problem.objective();
    int n = problem.variables().size();
    sum.add(
        n,
        problem.rows().size(),
        problem.pairs().size(),
        objective.sense().sign(),
        objective.constant());
    sum.add(objective.costs());
    sum.add(objective.hessian());
    sum.add(problem.matrix());
    sum.add(Regions.lower(problem));
    sum.add(Regions.upper(problem));
    for (int j = 0; j < n; j++) {
      sum.add(problem.isInteger(j) ? 1 : 0);
    }
    for (Pair pair : problem.pairs()) {
      for (Side side : List.of(pair.first(), pair.second())) {
        sum.add(side.lower(), side.upper(), side.quantities().size());
        side.quantities().forEach(member -> sum.add(Regions.position(member, n)));
      }
    }
    problem
        .lowerLevel()
        .ifPresent(
            follower -> {
              follower.variables().forEach(variable -> sum.add(variable.index()));
              follower.rows().forEach(row -> sum.add(n + row.index()));
              sum.add(n + follower.cost().index());
            });
    return sum.digest.digest();
  }

  private void add(SparseMatrix matrix) {
    for (int j = 0; j < matrix.columns(); j++) {
      add(matrix.columnStart(j + 1));
      for (int e = matrix.columnStart(j); e < matrix.columnStart(j + 1); e++) {
        add(matrix.entryRow(e), matrix.entryValue(e));
      }
    }
  }

  private void add(double... numbers) {
    for (double number : numbers) {
      digest.update(word.putDouble(0, number + 0.0).array());
    }
  }
}
