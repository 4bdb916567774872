package io.github.bouligand.internal.strategy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.bouligand.internal.control.Budget;
import io.github.bouligand.internal.control.Gain;
import io.github.bouligand.internal.control.Task;
import io.github.bouligand.internal.strategy.Scheduler.Share;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private static final long TOTAL = 1_000_000;
  private static final Share SHARE = new Share(1, 0.1, 0.01);

  private final Budget budget = Budget.unlimited();
  private final Scheduler scheduler =
      new Scheduler(
          100,
          new Scheduler.Supervisor() {
            @Override
            public long pivotsLeft() {
              return TOTAL - budget.pivots();
            }

            @Override
            public void afterTurn() {}
          });

  /** Uses some multiple of each turn, and always reports the same gain. */
  private static final class Steady implements Task {
    private final double gain;
    private final int overrun;
    long work;
    int turns;
    int mostTurns = Integer.MAX_VALUE;

    Steady(double gain, int overrun) {
      this.gain = gain;
      this.overrun = overrun;
    }

    @Override
    public boolean isReady() {
      return turns < mostTurns;
    }

    @Override
    public Gain run(long pivots, Budget budget) {
      turns++;
      work += overrun * pivots;
      budget.charge(overrun * pivots);
      return new Gain(gain);
    }
  }

  private Steady add(double gain, int overrun) {
    Steady task = new Steady(gain, overrun);
    scheduler.add(task, SHARE);
    return task;
  }

  @Test
  void aTaskThatGainsNothingFallsToItsFloorAndNoFurther() {
    Steady idle = add(0, 1);
    Steady gaining = add(0.05, 1);
    scheduler.run(budget);
    // The end cuts the last round short, which at most doubles the ratio.
    assertEquals(0.15, (double) idle.work / gaining.work, 0.05);
    assertEquals(TOTAL, budget.pivots(), 1);
  }

  @Test
  void aTaskThatOverrunsSitsOutUntilItsDebtIsPaid() {
    Steady fair = add(0.05, 1);
    Steady greedy = add(0.05, 20);
    greedy.mostTurns = 3;
    scheduler.run(budget);
    assertTrue(fair.turns > 2 * greedy.turns, fair.turns + " turns");
  }

  @Test
  void aTaskThatClosesTheGapRapidlyGoesStraightOn() {
    Steady rapid = add(0.5, 1);
    rapid.mostTurns = 50;
    Steady other = add(0.05, 1);
    other.mostTurns = 1;
    scheduler.run(budget);
    assertEquals(50 * other.work, rapid.work);
  }

  @Test
  void anOpeningHasOneTurnAndTheSearchEndsWhenNoTaskIsReady() {
    Steady opening = new Steady(1, 1);
    scheduler.addOpening(opening, 30);
    add(0, 1).mostTurns = 4;
    scheduler.run(budget);
    assertEquals(30, opening.work);
    assertTrue(budget.pivots() < 2000);
  }
}
