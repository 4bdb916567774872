/**
 * The follower of a bilevel problem that has no single-level form: its replies, and its objections.
 */
@NullMarked
package io.github.bouligand.internal.search.reply;

import org.jspecify.annotations.NullMarked;
