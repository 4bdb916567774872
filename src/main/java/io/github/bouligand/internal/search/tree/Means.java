package io.github.bouligand.internal.search.tree;

import io.github.bouligand.internal.control.Workers;
import io.github.bouligand.internal.search.relaxation.Technique;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the trees of one solve share.
 *
 * @param proofFile where a large proof goes, or null
 * @param critics makes one for each plunge; null unless the problem is bilevel
 */
public record Means(
    Workers workers,
    Set<Technique> techniques,
    Pseudocosts pseudocosts,
    @Nullable Path proofFile,
    @Nullable Supplier<Critic> critics) {}
