package io.github.bouligand.internal.io.mps;

import static io.github.bouligand.internal.text.TextInput.quote;

import io.github.bouligand.internal.text.TextInput;
import io.github.bouligand.model.SparseMatrix;
import io.github.bouligand.model.Variable;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The quadratic section of an MPS file. QUADOBJ lists one triangle of Q and QMATRIX both; a file
 * that mixes them up would double or halve its cross terms, so each is held to its rule.
 */
final class MpsHessian {
  private final TextInput input;
  private final MpsColumns columns;
  private final boolean triangle;

  /** Whether an entry of a triangle may be followed at once by its mirror image. */
  private final boolean mayMirror;

  private int[] first = new int[16];
  private int[] second = new int[16];
  private double[] values = new double[16];

  /** Unsigned, which is enough for a file within the size limit. */
  private int[] lines = new int[16];

  private int count;

  /** The columns of the last entry, from which a dense matrix goes on in order. */
  private int lastFirst;

  private int lastSecond;

  /** The entries that the file gives above the diagonal. */
  private final BitSet above = new BitSet();

  MpsHessian(TextInput input, MpsColumns columns, boolean triangle, boolean mayMirror) {
    this.input = input;
    this.columns = columns;
    this.triangle = triangle;
    this.mayMirror = mayMirror;
  }

  void readLine() throws IOException {
    if (input.fields() != 3 && input.fields() != 5) {
      throw input.error("a line of a quadratic section must hold two columns and a value");
    }
    int i = columns.declared(0, lastFirst).index();
    lastFirst = i;
    for (int field = 1; field < input.fields(); field += 2) {
      int j = columns.declared(field, lastSecond + 1).index();
      lastSecond = j;
      double value = input.finiteNumber(field + 1);
      if (value != 0 && !(triangle && mayMirror && mirrorsLastEntry(i, j, value))) {
        if (count == values.length) {
          resize(count + count / 2);
          lines = Arrays.copyOf(lines, values.length);
        }
        first[count] = triangle ? Math.max(i, j) : i;
        second[count] = triangle ? Math.min(i, j) : j;
        lines[count] = (int) input.lineNumber();
        above.set(count, i < j);
        values[count++] = value;
      }
    }
  }

  private boolean mirrorsLastEntry(int i, int j, double value) {
    int last = count - 1;
    return last >= 0
        && first[last] == Math.max(i, j)
        && second[last] == Math.min(i, j)
        && above.get(last) != (i < j)
        && values[last] == value;
  }

  private void resize(int size) {
    first = Arrays.copyOf(first, size);
    second = Arrays.copyOf(second, size);
    values = Arrays.copyOf(values, size);
  }

  /** Returns Q with both triangles. */
  SparseMatrix finish(List<Variable> variables) throws IOException {
    int size = count;
    for (int k = 0; triangle && k < count; k++) {
      size += first[k] == second[k] ? 0 : 1;
    }
    resize(size);
    for (int k = 0, mirror = count; mirror < size; k++) {
      if (first[k] != second[k]) {
        first[mirror] = second[k];
        second[mirror] = first[k];
        values[mirror++] = values[k];
      }
    }
    SparseMatrix q =
        SparseMatrix.ofTriplets(variables.size(), variables.size(), first, second, values);
    // Repeats add up, but an entry beside its mirror image is more likely a whole matrix.
    Map<Long, Boolean> triangles = new HashMap<>();
    for (int k = 0; triangle && q.nonzeros() < size && k < count; k++) {
      Boolean earlier = triangles.put((long) first[k] * variables.size() + second[k], above.get(k));
      if (earlier != null && earlier != above.get(k)) {
        throw refuse(
            k, variables, "is given twice; QUADOBJ lists one triangle of Q, and QMATRIX both");
      }
    }
    for (int k = 0; !triangle && k < count; k++) {
      if (q.get(second[k], first[k]) == 0) {
        throw refuse(
            k,
            variables,
            "has no mirror image; QMATRIX lists both triangles of Q, and QUADOBJ one");
      }
    }
    return q;
  }

  private IOException refuse(int k, List<Variable> variables, String reason) {
    return input.errorAt(
        Integer.toUnsignedLong(lines[k]),
        "the entry for %s and %s %s"
            .formatted(
                quote(variables.get(first[k]).name()),
                quote(variables.get(second[k]).name()),
                reason));
  }
}
