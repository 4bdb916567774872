package io.github.bouligand.internal.completer;

import io.github.bouligand.certificate.ProofStep;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Takes a {@link Box} through the nodes of a complete tree, and leaves it as it was. */
final class TreeWalk {
  private TreeWalk() {}

  /**
   * Visits the steps in order.
   *
   * @param divisions receives the line of each step that divides a region
   * @param leaves receives each leaf, while the box holds its region
   */
  static void walk(
      Box box, List<ProofStep> tree, Consumer<Text> divisions, Consumer<ProofStep> leaves) {
    walk(List.of(box), tree, divisions, leaves);
  }

  /** As the method for one box, with several that go through the nodes together. */
  static void walk(
      List<Box> boxes, List<ProofStep> tree, Consumer<Text> divisions, Consumer<ProofStep> leaves) {
    List<Integer> start = marks(boxes);
    Deque<Half> waiting = new ArrayDeque<>();
    for (ProofStep step : tree) {
      if (!Outline.isLeaf(step)) {
        waiting.push(new Half(step, marks(boxes)));
        boxes.forEach(box -> enter(box, step, false));
        divisions.accept(line(boxes.get(0).model, step));
        continue;
      }
      leaves.accept(step);
      if (!waiting.isEmpty()) {
        Half half = waiting.pop();
        backTo(boxes, half.marks);
        boxes.forEach(box -> enter(box, half.division, true));
      }
    }
    backTo(boxes, start);
  }

  private static List<Integer> marks(List<Box> boxes) {
    return boxes.stream().map(Box::mark).toList();
  }

  private static void backTo(List<Box> boxes, List<Integer> marks) {
    for (int b = 0; b < boxes.size(); b++) {
      boxes.get(b).backTo(marks.get(b));
    }
  }

  private static void enter(Box box, ProofStep step, boolean second) {
    if (step instanceof ProofStep.Split split) {
      box.impose(split.pair(), second);
      return;
    }
    ProofStep.Divide divide = (ProofStep.Divide) step;
    // Whether a derived row is whole is left to the checker.
    boolean isDerived =
        divide.variable() >= box.model.quantities.size() && divide.variable() < box.size();
    IncompleteException.unless(
        isDerived || box.model.ledger.covers(divide.variable(), divide.below(), divide.above()),
        "the halves of a division leave values out");
    box.narrow(
        divide.variable(),
        second ? divide.above() : Double.NEGATIVE_INFINITY,
        second ? Double.POSITIVE_INFINITY : divide.below());
  }

  private static Text line(ExactModel model, ProofStep step) {
    return step instanceof ProofStep.Divide divide
        ? model.line("below").quantity(divide.variable()).number(divide.above())
        : model.line("split").pair(((ProofStep.Split) step).pair());
  }

  private record Half(ProofStep division, List<Integer> marks) {}
}
