package io.github.bouligand.internal.strategy;

/** The fastest way to a certified B-stationary point. */
public final class LocalStrategy implements Strategy {
  @Override
  public void run(SearchContext context) {
    if (!MonotoneStage.solve(context)) {
      FirstPointStage.find(context);
      RandomizedStrategy.descendOnBackend(context);
      DescentStage.certify(context);
    }
  }
}
