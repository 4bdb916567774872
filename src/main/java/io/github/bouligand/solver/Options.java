package io.github.bouligand.solver;

import io.github.bouligand.lp.Backends;
import io.github.bouligand.lp.LpBackend;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The immutable settings of a solve. They are serializable if the backend is; the callbacks, the
 * executor and the files stay behind.
 *
 * <pre>{@code
 * Options options =
 *     Options.builder().method(Method.GLOBAL).timeLimit(Duration.ofSeconds(30)).build();
 * Result result = Solver.solve(problem, options);
 * }</pre>
 */
public final class Options implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofMinutes(1);
  private static final Options DEFAULTS = builder().build();

  private final Method method;
  private final long seed;
  private final @Nullable Duration timeLimit;
  private final long workLimit;
  private final long iterationLimit;
  private final double gapTolerance;
  private final double relativeGap;
  private final double absoluteGap;
  private final int threads;
  private final Parameters parameters;
  private final double @Nullable [] start;
  private final @Nullable WarmStart warmStart;
  private final boolean keepFactorization;
  private final @Nullable Double cutoff;
  private final @Nullable Double target;

  /** The pool's size less one, which is zero in options that an earlier release serialised. */
  private final int extraPoints;

  private final transient @Nullable Callback callback;
  private final transient @Nullable Path checkpoint;
  private final @Nullable Duration checkpointInterval;
  private final transient @Nullable Path proofFile;
  private final transient @Nullable BranchChooser branchChooser;
  private final transient @Nullable Trace trace;

  @SuppressWarnings("serial") // documented: serializable if the backend is
  private final LpBackend backend;

  private final transient @Nullable Executor executor;
  private final transient @Nullable Listener listener;

  private Options(Builder builder) {
    method = builder.method;
    proofFile = builder.proofFile;
    branchChooser = builder.branchChooser;
    trace = builder.trace;
    seed = builder.seed;
    timeLimit = builder.timeLimit;
    workLimit = builder.workLimit;
    iterationLimit = builder.iterationLimit;
    gapTolerance = builder.gapTolerance;
    relativeGap = builder.relativeGap;
    absoluteGap = builder.absoluteGap;
    threads = builder.threads;
    parameters = builder.parameters;
    start = builder.start;
    warmStart = builder.warmStart;
    keepFactorization = builder.keepFactorization;
    backend = builder.backend;
    executor = builder.executor;
    listener = builder.listener;
    cutoff = builder.cutoff;
    target = builder.target;
    extraPoints = builder.extraPoints;
    callback = builder.callback;
    checkpoint = builder.checkpoint;
    checkpointInterval = builder.checkpointInterval;
  }

  /** Returns the defaults: {@link Method#AUTO} on the bundled simplex, seed 0, one thread. */
  public static Options defaults() {
    return DEFAULTS;
  }

  /** Returns a builder that holds the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that holds these options. */
  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.method = method;
    builder.proofFile = proofFile;
    builder.branchChooser = branchChooser;
    builder.trace = trace;
    builder.seed = seed;
    builder.timeLimit = timeLimit;
    builder.workLimit = workLimit;
    builder.iterationLimit = iterationLimit;
    builder.gapTolerance = gapTolerance;
    builder.relativeGap = relativeGap;
    builder.absoluteGap = absoluteGap;
    builder.threads = threads;
    builder.parameters = parameters;
    builder.start = start;
    builder.warmStart = warmStart;
    builder.keepFactorization = keepFactorization;
    builder.backend = backend;
    builder.executor = executor;
    builder.listener = listener;
    builder.cutoff = cutoff;
    builder.target = target;
    builder.extraPoints = extraPoints;
    builder.callback = callback;
    builder.checkpoint = checkpoint;
    builder.checkpointInterval = checkpointInterval;
    return builder;
  }

  /** Returns the algorithm. */
  public Method method() {
    return method;
  }

  /** Returns who solves the LPs of RBLA and TBTA. */
  public LpBackend backend() {
    return backend;
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /** Returns the time limit, if there is one. */
  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(timeLimit);
  }

  /** Returns the limit on pivots, which is {@link Long#MAX_VALUE} if there is none. */
  public long workLimit() {
    return workLimit;
  }

  /** Returns the limit on iterations, which is {@link Long#MAX_VALUE} if there is none. */
  public long iterationLimit() {
    return iterationLimit;
  }

  /** Returns the listener, if there is one. */
  public Optional<Listener> listener() {
    return Optional.ofNullable(listener);
  }

  /** Returns a copy of the start point, if there is one. */
  public Optional<double[]> start() {
    return start == null ? Optional.empty() : Optional.of(start.clone());
  }

  /** Returns the warm start, if there is one. */
  public Optional<WarmStart> warmStart() {
    return Optional.ofNullable(warmStart);
  }

  /** Returns the value of {@link Result#gap()} at which the search stops, or 0. */
  public double gapTolerance() {
    return gapTolerance;
  }

  /** Returns the gap at which the search stops, as a share of the objective's size, or 0. */
  public double relativeGap() {
    return relativeGap;
  }

  /** Returns the gap at which the search stops, in the objective's units, or 0. */
  public double absoluteGap() {
    return absoluteGap;
  }

  /** Returns the number of threads, the caller's among them. */
  public int threads() {
    return threads;
  }

  /** Returns the executor that lends the extra threads, if there is one. */
  public Optional<Executor> executor() {
    return Optional.ofNullable(executor);
  }

  /** Returns the constants of the randomized branch methods. */
  public Parameters parameters() {
    return parameters;
  }

  /** Returns whether {@link Result#warmStart()} is to hold the factorised basis. */
  public boolean keepFactorization() {
    return keepFactorization;
  }

  /** Returns where a large proof goes, if anywhere. */
  public Optional<Path> proofFile() {
    return Optional.ofNullable(proofFile);
  }

  /** Returns who draws the labels of the randomized branch methods, unless a fair coin does. */
  public Optional<BranchChooser> branchChooser() {
    return Optional.ofNullable(branchChooser);
  }

  /** Returns who hears of each draw, if anyone does. */
  public Optional<Trace> trace() {
    return Optional.ofNullable(trace);
  }

  /** Returns the value that a point must beat to be sought, if there is one. */
  public OptionalDouble cutoff() {
    return cutoff == null ? OptionalDouble.empty() : OptionalDouble.of(cutoff);
  }

  /** Returns the value at which a point is good enough, if there is one. */
  public OptionalDouble target() {
    return target == null ? OptionalDouble.empty() : OptionalDouble.of(target);
  }

  /** Returns how many points {@link Result#pool()} may hold. */
  public int poolSize() {
    return extraPoints + 1;
  }

  /** Returns who reviews each candidate, if anyone does. */
  public Optional<Callback> callback() {
    return Optional.ofNullable(callback);
  }

  /** Returns the file that the search goes on from and is saved to, if there is one. */
  public Optional<Path> checkpoint() {
    return Optional.ofNullable(checkpoint);
  }

  /** Returns the time between two saves of the checkpoint. */
  public Duration checkpointInterval() {
    return checkpointInterval == null ? CHECKPOINT_INTERVAL : checkpointInterval;
  }

  /** Collects options, and refuses a bad value by name. Not safe to share between threads. */
  public static final class Builder {
    private Method method = Method.AUTO;
    private @Nullable Path proofFile;
    private @Nullable BranchChooser branchChooser;
    private @Nullable Trace trace;
    private long seed;
    private @Nullable Duration timeLimit;
    private long workLimit = Long.MAX_VALUE;
    private long iterationLimit = Long.MAX_VALUE;
    private double gapTolerance;
    private double relativeGap;
    private double absoluteGap;
    private int threads = 1;
    private Parameters parameters = Parameters.defaults();
    private double @Nullable [] start;
    private @Nullable WarmStart warmStart;
    private boolean keepFactorization;
    private LpBackend backend = Backends.simplex();
    private @Nullable Executor executor;
    private @Nullable Listener listener;

    private @Nullable Double cutoff;
    private @Nullable Double target;
    private int extraPoints;
    private @Nullable Callback callback;
    private @Nullable Path checkpoint;
    private @Nullable Duration checkpointInterval;

    private Builder() {}

    /** Chooses the algorithm. The default is {@link Method#AUTO}. */
    public Builder method(Method value) {
      method = Objects.requireNonNull(value, "method");
      return this;
    }

    /**
     * Chooses who solves the LPs of RBLA and TBTA. With another backend than the bundled simplex,
     * {@link Method#AUTO} and {@link Method#LOCAL} begin with one of those two, and the other
     * methods refuse to run. First feasible points and certificates always come from the bundled
     * simplex.
     */
    public Builder backend(LpBackend value) {
      backend = Objects.requireNonNull(value, "backend");
      return this;
    }

    /** Sets the seed (default 0). It fixes the whole run, unless a time limit cuts in. */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** Limits the wall-clock time. By default there is no limit. */
    public Builder timeLimit(Duration value) {
      if (value.isNegative()) {
        throw new IllegalArgumentException("the time limit is " + value + ", which is negative");
      }
      timeLimit = value;
      return this;
    }

    /**
     * Limits the work as {@link Result#pivots()} counts it, which is reproducible where a time
     * limit is not. Given neither limit, {@link Method#IMPROVE} chooses a work limit from the size
     * of the problem.
     */
    public Builder workLimit(long pivots) {
      Parameters.require("the work limit", (double) pivots, pivots >= 0, "at least 0");
      workLimit = pivots;
      return this;
    }

    /** Limits the branch draws of RBLA, RPSA, TBTA and bQPA, or the steps of a nonlinear solve. */
    public Builder iterationLimit(long iterations) {
      Parameters.require("the iteration limit", (double) iterations, iterations >= 0, "at least 0");
      iterationLimit = iterations;
      return this;
    }

    /**
     * Lets {@link Method#AUTO} and {@link Method#GLOBAL} stop once {@link Result#gap()} is at most
     * this. That gap is relative for an objective of size 1 or more, and absolute below 1, so its
     * meaning depends on the units: prefer {@link #relativeGap} or {@link #absoluteGap}. The
     * default, 0, runs until optimality is proven; a wider gap never gives {@link Status#OPTIMAL}.
     */
    public Builder gapTolerance(double value) {
      Parameters.require("the gap tolerance", value, value >= 0, "at least 0");
      gapTolerance = value;
      return this;
    }

    /**
     * Lets the search stop once {@code |objective - bound| <= share * |objective|}, which means the
     * same in any units. The default is 0. If several gaps are set, the first to be met stops it.
     */
    public Builder relativeGap(double share) {
      Parameters.require("the relative gap", share, share >= 0, "at least 0");
      relativeGap = share;
      return this;
    }

    /**
     * Lets the search stop once {@code |objective - bound| <= difference}. The default is 0. If
     * several gaps are set, the first to be met stops it.
     */
    public Builder absoluteGap(double difference) {
      Parameters.require("the absolute gap", difference, difference >= 0, "at least 0");
      absoluteGap = difference;
      return this;
    }

    /**
     * Sets how many threads {@link Method#AUTO}, {@link Method#IMPROVE} and {@link Method#GLOBAL}
     * use, the caller's among them. The default is 1. Under a work limit the result does not depend
     * on the number.
     */
    public Builder threads(int count) {
      Parameters.require("the number of threads", count, count >= 1, "at least 1");
      threads = count;
      return this;
    }

    /** Borrows the extra {@link #threads(int)} from this executor instead of starting them. */
    public Builder executor(Executor value) {
      executor = Objects.requireNonNull(value, "executor");
      return this;
    }

    /** Sets who hears of progress, and may stop the run. */
    public Builder listener(Listener value) {
      listener = Objects.requireNonNull(value, "listener");
      return this;
    }

    /** Sets the constants of the randomized branch methods. */
    public Builder parameters(Parameters value) {
      parameters = Objects.requireNonNull(value, "parameters");
      return this;
    }

    /** Starts from a point, feasible or not, with one entry a variable. Replaces a warm start. */
    public Builder start(double... point) {
      for (int j = 0; j < point.length; j++) {
        if (!Double.isFinite(point[j])) {
          throw new IllegalArgumentException("entry " + j + " of the start is " + point[j]);
        }
      }
      start = point.clone();
      warmStart = null;
      return this;
    }

    /** Starts from the end of an earlier solve. Replaces a start point. */
    public Builder warmStart(WarmStart value) {
      warmStart = Objects.requireNonNull(value, "warmStart");
      start = null;
      return this;
    }

    /**
     * Makes {@link Result#warmStart()} hold the factorised basis too. A re-solve with the same
     * matrix then skips scaling and factorisation, at the price of their memory.
     */
    public Builder keepFactorization(boolean keep) {
      keepFactorization = keep;
      return this;
    }

    /**
     * Has a large proof written to this file as it grows, so that the result can carry it in
     * bounded memory. That is a {@link io.github.bouligand.certificate.Certificate.Stored} for a
     * status, or a {@link io.github.bouligand.certificate.Certificate.StoredBound} for the bound of
     * a search that stopped early. A small proof leaves the file alone. Without a file, a proof is
     * given up at about 100 MB.
     */
    public Builder proofFile(Path file) {
      proofFile = Objects.requireNonNull(file, "file");
      return this;
    }

    /**
     * Sets who draws the labels of RBLA, RPSA, TBTA and bQPA. The default is a seeded fair coin.
     */
    public Builder branchChooser(BranchChooser value) {
      branchChooser = Objects.requireNonNull(value, "branchChooser");
      return this;
    }

    /** Sets who hears of each draw of RBLA, RPSA, TBTA and bQPA. */
    public Builder trace(Trace value) {
      trace = Objects.requireNonNull(value, "trace");
      return this;
    }

    /**
     * Seeks only points that are better than a value, in the problem's own sense. If {@link
     * Method#GLOBAL} completes without one, {@link Result#bound()} proves that there is none. The
     * status is then that of the best point that turned up on the way, or unknown.
     */
    public Builder cutoff(double value) {
      Parameters.require("the cutoff", value, Double.isFinite(value), "finite");
      cutoff = value;
      return this;
    }

    /**
     * Lets {@link Method#AUTO}, {@link Method#IMPROVE} and {@link Method#GLOBAL} stop once a point
     * is at least as good as a value, in the problem's own sense.
     */
    public Builder target(double value) {
      Parameters.require("the target", value, Double.isFinite(value), "finite");
      target = value;
      return this;
    }

    /**
     * Asks for up to so many points in {@link Result#pool()}. The default is 1. If {@link
     * Method#GLOBAL} completes with an optimum they are the best, for which it needs a convex
     * objective.
     */
    public Builder poolSize(int count) {
      Parameters.require("the size of the pool", count, count >= 1, "at least 1");
      extraPoints = count - 1;
      return this;
    }

    /** Sets who reviews each candidate, and may reject it or offer a better one. */
    public Builder callback(Callback value) {
      callback = Objects.requireNonNull(value, "callback");
      return this;
    }

    /**
     * Goes on from this file if it exists, and saves the search there now and then and at the end.
     * A file of another model, or a damaged one, is refused and left as it is. Unless a {@link
     * #proofFile} is named, a large proof goes to this name with {@code .proof} appended.
     */
    public Builder checkpoint(Path file) {
      checkpoint = Objects.requireNonNull(file, "file");
      return this;
    }

    /**
     * Sets the time between two saves of the checkpoint. The default is a minute, the least a
     * second.
     */
    public Builder checkpointInterval(Duration value) {
      if (value.isNegative()) {
        throw new IllegalArgumentException(
            "the checkpoint's interval is " + value + ", which is negative");
      }
      checkpointInterval = value;
      return this;
    }

    Builder withoutProofFile() {
      proofFile = null;
      return this;
    }

    /** Returns the options. */
    public Options build() {
      return new Options(this);
    }
  }
}
