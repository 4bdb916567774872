package io.github.bouligand.internal.io.nl;

import io.github.bouligand.internal.expression.Graph;
import io.github.bouligand.internal.expression.LimitExceededException;
import io.github.bouligand.internal.text.Refusal;
import io.github.bouligand.internal.text.TextInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads an .nl file: its header, its segments, and the names in the files beside it. */
public final class NlReader {
  private NlReader() {}

  /** Reads a file with one of its objectives, counted from 1, or with none for 0. */
  public static NlContent read(Path file, int objective, Consumer<String> warnings, Refusal refusal)
      throws IOException {
    NlNames names = new NlNames(file, warnings, refusal);
    try (TextInput input = TextInput.open(file, refusal)) {
      NlHeader header = NlHeader.read(input, objective);
      NlSegments segments = new NlSegments(header, input);
      Graph graph = segments.read();
      try {
        NlContent model = new NlAssembler(segments, graph).assemble(names);
        PyomoPairs.warning(segments, model.forms().nonlinearProblem().base())
            .ifPresent(warning -> warnings.accept(file + ": " + warning));
        return model;
      } catch (LimitExceededException e) {
        throw input.errorAt(0, e.reason());
      } catch (IllegalArgumentException e) {
        throw input.errorAt(0, String.valueOf(e.getMessage()));
      }
    }
  }
}
