package io.github.bouligand;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.model.SparseVector;
import java.util.List;

/** One step of each kind that is newer than the stored reports, for the tests of formats. */
public final class ScopeSteps {
  private static final SparseVector VECTOR = SparseVector.of(0, 1.5);
  private static final ProofStep.Gap GAP =
      new ProofStep.Gap(List.of(new ProofStep.Products(VECTOR, VECTOR, List.of(3))));

  private static final ProofStep.Reply REPLY =
      new ProofStep.Reply(List.of(1, 2), VECTOR, List.of(0, 2), SparseVector.of(-1, 1));

  public static final List<ProofStep> ALL =
      List.of(
          new ProofStep.Lift(List.of(1, 2), VECTOR),
          new ProofStep.Block(List.of(4), -2.5, 7),
          new ProofStep.Cases(1, 2, 3, 4),
          new ProofStep.Fix(List.of(5)),
          new ProofStep.Binaries(List.of(6), List.of(7)),
          GAP,
          new ProofStep.Vertices(GAP, 0.5, List.of(8), List.of(9)),
          new ProofStep.Duality(2, List.of(1), List.of(VECTOR), VECTOR, null),
          new ProofStep.Twins(List.of(1), List.of(2)),
          new ProofStep.Tangent(GAP.sums().get(0), VECTOR),
          new ProofStep.Rounding(
              new ProofStep.Cut(VECTOR, 1),
              SparseVector.of(2, 0),
              3,
              SparseVector.of(4),
              SparseVector.of(5)),
          new ProofStep.Define(List.of(1), List.of(2), SparseVector.of(-1), VECTOR),
          new ProofStep.Cycle(List.of(1, 2, 3), List.of(0)),
          REPLY,
          new ProofStep.ReplyCut(REPLY));

  private ScopeSteps() {}
}
