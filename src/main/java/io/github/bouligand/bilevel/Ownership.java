package io.github.bouligand.bilevel;

import io.github.bouligand.model.Bounds;
import io.github.bouligand.model.Problem;
import io.github.bouligand.model.Row;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.util.List;
import java.util.Map;

/** Checks that the leader has left a follower's rows and bounds as the follower wrote them. */
record Ownership(Problem primal, SparseMatrix byRows) {
  /** Throws {@link IllegalArgumentException} if not, or if a variable belongs to another model. */
  void check(Follower follower) {
    Goal goal = follower.goal();
    goal.affine().terms().keySet().forEach(primal::indexOf);
    for (Goal.Product term : goal.products()) {
      List.of(term.first(), term.second()).forEach(primal::indexOf);
    }
    Bounds bounds = primal.variableBounds();
    for (Follower.Choice choice : follower.choices()) {
      int j = choice.variable().index();
      if (bounds.lower(j) != choice.lower() || bounds.upper(j) != choice.upper()) {
        throw new IllegalArgumentException(
            "the leader changed the bounds of %s, which belongs to follower %s: %s"
                .formatted(
                    choice.variable(), follower, "limit it with a row of the leader instead"));
      }
    }
    for (Row row : follower.rows()) {
      if (!isAsWritten(row, follower.written(row))) {
        throw new IllegalArgumentException(
            "the leader changed row %s, which belongs to follower %s: add a row of the leader instead"
                .formatted(row, follower));
      }
    }
  }

  private boolean isAsWritten(Row row, Follower.Written written) {
    int i = row.index();
    Map<Variable, Double> terms = written.terms();
    return primal.rowBounds().lower(i) == written.lower()
        && primal.rowBounds().upper(i) == written.upper()
        && byRows.columnStart(i + 1) - byRows.columnStart(i)
            == terms.values().stream().filter(a -> a != 0).count()
        && terms.entrySet().stream()
            .allMatch(term -> byRows.get(term.getKey().index(), i) == term.getValue());
  }
}
