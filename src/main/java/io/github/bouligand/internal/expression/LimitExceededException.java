package io.github.bouligand.internal.expression;

/** An expression is larger than a documented limit allows. The message states the limit. */
public final class LimitExceededException extends Exception {
  private static final long serialVersionUID = 1;

  LimitExceededException(String message) {
    super(message);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
