package io.github.bouligand.internal.expression;

/**
 * An expression with its outer sums and constant factors multiplied out.
 *
 * @param constant the constant
 * @param linear the weighted variables
 * @param nonlinear the weighted nodes that are left
 */
public record Sum(double constant, Terms linear, Terms nonlinear) {}
