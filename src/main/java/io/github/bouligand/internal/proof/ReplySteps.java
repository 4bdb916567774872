package io.github.bouligand.internal.proof;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.certify.Alternative;
import io.github.bouligand.internal.certify.Checker;
import io.github.bouligand.internal.linalg.Kernels;
import io.github.bouligand.model.SparseVector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Makes the steps that name an alternative for a follower, and hands them to the ledger. */
public final class ReplySteps {
  private ReplySteps() {}

  /** Returns the step in which some variables take these values. */
  public static ProofStep.Reply stored(int[] variables, double[] values) {
    return affine(variables, values, variables, new double[values.length]);
  }

  /** Returns the step in which some variables move by these amounts. */
  public static ProofStep.Reply direction(int[] variables, double[] changes) {
    return affine(variables, changes, variables, Kernels.filled(changes.length, 1));
  }

  public static ProofStep.Reply affine(
      int[] variables, double[] values, int[] sources, double[] slopes) {
    return new ProofStep.Reply(
        Arrays.stream(variables).boxed().toList(),
        SparseVector.of(values),
        Arrays.stream(sources).boxed().toList(),
        SparseVector.of(slopes));
  }

  /** Returns null if the step does not fit the problem. */
  public static @Nullable Alternative alternative(Checker checker, ProofStep.Reply reply) {
    return Alternative.of(
        checker, reply.variables(), reply.values(), reply.sources(), reply.slopes());
  }
}
