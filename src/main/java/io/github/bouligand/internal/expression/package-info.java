/** Expression graphs: their linear and quadratic parts, and exact derivatives of the rest. */
@NullMarked
package io.github.bouligand.internal.expression;

import org.jspecify.annotations.NullMarked;
