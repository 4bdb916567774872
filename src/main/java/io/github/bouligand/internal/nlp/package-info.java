/** Newton-type methods for smooth problems that need not be convex. They prove nothing. */
@NullMarked
package io.github.bouligand.internal.nlp;

import org.jspecify.annotations.NullMarked;
