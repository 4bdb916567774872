package io.github.bouligand.internal.strategy;

import io.github.bouligand.internal.lp.simplex.PricingRule;
import io.github.bouligand.internal.search.randomized.BranchSettings;
import io.github.bouligand.internal.search.randomized.Draws;
import io.github.bouligand.internal.search.relaxation.Technique;
import io.github.bouligand.lp.LpBackend;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The options of a solve, as the algorithms take them.
 *
 * @param backend who solves the LPs of RBLA and TBTA, or null for the bundled engine
 * @param iterationLimit the limit on the draws of the randomized branch methods
 * @param limited whether the user set a limit on time or work
 * @param gaps the gaps at which branch and bound may stop
 * @param executor where the other threads run, or null for threads of the solve's own
 * @param proofFile where a large proof goes, or null
 * @param memory the tree to go on from, and the place for the one that is left
 */
public record Plan(
    Strategy strategy,
    @Nullable LpBackend backend,
    PricingRule pricing,
    BranchSettings settings,
    Draws draws,
    long seed,
    long iterationLimit,
    boolean limited,
    Gaps gaps,
    int threads,
    @Nullable Executor executor,
    Set<Technique> techniques,
    @Nullable Path proofFile,
    TreeMemory memory) {
  /**
   * Returns the plan of a search with default settings, on one thread and until its budget ends.
   */
  public static Plan of(Strategy strategy, Set<Technique> techniques) {
    return new Plan(
        strategy,
        null,
        PricingRule.STEEPEST_EDGE,
        BranchSettings.DEFAULTS,
        new Draws(null, null),
        0,
        Long.MAX_VALUE,
        true,
        Gaps.NONE,
        1,
        null,
        techniques,
        null,
        TreeMemory.none());
  }

  /** Returns the plan for a problem of the solver's own making, whose proof is not the user's. */
  Plan forReduction() {
    return with(techniques, null, TreeMemory.none());
  }

  /** Returns the plan for one independent block, whose gap only the whole problem can judge. */
  Plan forBlock(Strategy search, @Nullable Path file) {
    return new Plan(
        search,
        null,
        pricing,
        settings,
        draws,
        seed,
        iterationLimit,
        limited,
        Gaps.NONE,
        threads,
        executor,
        techniques,
        file,
        TreeMemory.none());
  }

  /** Returns the plan for another try once rounding has defeated a search: it derives nothing. */
  Plan withoutTechniques() {
    Set<Technique> kept = EnumSet.of(Technique.REPLIES, Technique.TABU_SEARCH);
    kept.retainAll(techniques);
    memory.forget();
    return with(kept, proofFile, memory);
  }

  Plan with(Set<Technique> used, @Nullable Path file, TreeMemory trees) {
    return new Plan(
        strategy,
        backend,
        pricing,
        settings,
        draws,
        seed,
        iterationLimit,
        limited,
        gaps,
        threads,
        executor,
        used,
        file,
        trees);
  }
}
