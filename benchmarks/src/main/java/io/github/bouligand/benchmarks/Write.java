package io.github.bouligand.benchmarks;

import io.github.bouligand.io.Mps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Writes a generated model to a file, for a program that takes only files. */
@Command(name = "write", description = "Writes a generated model as MPS.")
final class Write implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "MODEL", description = "Such as transport-20.")
  private String name = "";

  @Parameters(index = "1", paramLabel = "FILE")
  private Path file = Path.of("");

  @Override
  public Integer call() throws IOException {
    Mps.write(
        file,
        Generators.named(name)
            .orElseThrow(
                () -> new IllegalArgumentException(name + " is not a generator with a size")));
    return 0;
  }
}
