package io.github.bouligand.internal.search.tree;

import io.github.bouligand.certificate.ProofStep;
import io.github.bouligand.internal.search.relaxation.Decision;
import io.github.bouligand.internal.search.relaxation.Relaxation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the relaxed solutions of one plunge on behalf of a follower, whose reply must be
 * optimal. No relaxation can state that, so the critic objects to the points that break it.
 */
public interface Critic {
  /**
   * Judges the point at which a relaxation stands.
   *
   * @param isUnbounded whether a ray begins there, which an objection should then cut off
   */
  Opinion judge(Relaxation relaxation, boolean isUnbounded);

  /** Returns the splits among some that should be made first. */
  List<Decision> preferred(List<Decision> broken);

  /**
   * Why a point cannot stand, and what might take its place.
   *
   * @param halves a path from the node that ends in a region which the leaf shows to be empty. The
   *     opposite halves are left to search
   * @param leaf null if there is no objection
   * @param candidate a point in which the follower replies optimally, or null. It may break other
   *     rows
   */
  @SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
  record Opinion(
      List<Decision> halves, ProofStep.@Nullable Reply leaf, double @Nullable [] candidate) {
    public static final Opinion NONE = new Opinion(List.of(), null, null);
  }
}
