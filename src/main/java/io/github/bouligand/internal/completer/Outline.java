package io.github.bouligand.internal.completer;

import io.github.bouligand.certificate.ProofStep;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The steps of a certificate in the order that the checker needs: the lemmas, each with its tree,
 * and then the main tree with every deferred subtree in its place.
 */
final class Outline {
  final List<Lemma> lemmas = new ArrayList<>();
  final List<ProofStep> tree;

  private final List<ProofStep> steps;

  /** For each deferred step, by its place in the list, the place at which its subtree begins. */
  private final Map<Integer, Integer> subtrees = new HashMap<>();

  private int next;

  Outline(List<ProofStep> steps) {
    this.steps = steps;
    List<Integer> deferred = new ArrayList<>();
    for (int at = 0; at < steps.size(); at++) {
      if (steps.get(at) instanceof ProofStep.Deferred) {
        deferred.add(at);
      } else if (steps.get(at) instanceof ProofStep.Resumed resumed
          && resumed.index() >= 0
          && resumed.index() < deferred.size()) {
        subtrees.putIfAbsent(deferred.get((int) resumed.index()), at + 1);
      }
    }
    while (next < steps.size() && !isOfTree(steps.get(next))) {
      ProofStep head = steps.get(next++);
      boolean hasTree = head instanceof ProofStep.Limit || head instanceof ProofStep.Cut;
      lemmas.add(new Lemma(head, hasTree ? takeTree() : List.of()));
    }
    tree = takeTree();
  }

  static boolean isLeaf(ProofStep step) {
    return step instanceof ProofStep.Bound
        || step instanceof ProofStep.Empty
        || step instanceof ProofStep.Duality
        || step instanceof ProofStep.Reply;
  }

  private static boolean isOfTree(ProofStep step) {
    return isLeaf(step)
        || step instanceof ProofStep.Split
        || step instanceof ProofStep.Divide
        || step instanceof ProofStep.Deferred;
  }

  private List<ProofStep> takeTree() {
    List<ProofStep> taken = new ArrayList<>();
    // For each subtree that was left for a deferred one: its next place, and its open regions.
    Deque<int[]> left = new ArrayDeque<>();
    int open = 1;
    while (open > 0 || !left.isEmpty()) {
      if (open == 0) {
        next = left.getFirst()[0];
        open = left.pop()[1];
        continue;
      }
      IncompleteException.unless(
          next < steps.size() && isOfTree(steps.get(next)), "a leaf is missing");
      ProofStep step = steps.get(next++);
      if (step instanceof ProofStep.Deferred) {
        left.push(new int[] {next, open - 1});
        next = subtrees.getOrDefault(next - 1, steps.size());
        open = 1;
      } else {
        taken.add(step);
        open += isLeaf(step) ? -1 : 1;
      }
    }
    return taken;
  }

  /** A step that derives something, with the tree that proves it if it has one. */
  record Lemma(ProofStep head, List<ProofStep> tree) {}
}
