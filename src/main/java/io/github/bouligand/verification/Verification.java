package io.github.bouligand.verification;

import io.github.bouligand.certificate.Certificate;
import io.github.bouligand.certificate.Verdict;
import io.github.bouligand.certificate.Verifier;
import io.github.bouligand.internal.completer.Completer;
import io.github.bouligand.internal.completer.IncompleteException;
import io.github.bouligand.internal.text.OutputFiles;
import io.github.bouligand.model.Problem;
import io.github.bouligand.solver.Result;
import io.github.bouligand.solver.Status;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The verdict of an independent check of a result.
 *
 * <pre>{@code
 * Verification check = Verification.of(result);
 * if (check.assurance() == Assurance.EXACT) {
 *   check.export(Path.of("proof.txt")); // for java -jar bouligand-check.jar proof.txt
 * }
 * }</pre>
 *
 * <p>Each certificate is first completed into a text proof, with every step written out. A small
 * checker that shares no code with the solver then reads that in exact arithmetic. Where no exact
 * proof is within reach, as for a large monotone system, {@link Verifier} decides in floating
 * point, and {@link #assurance()} says so. Bad evidence gives a verdict that does not hold, never
 * an exception. Immutable, and safe to make on several threads.
 */
public final class Verification {
  private final Status claim;

  /** One for the status, and perhaps one for a bound; none if the check was interrupted. */
  private final List<Ruling> rulings;

  private Verification(Status claim, List<Ruling> rulings) {
    this.claim = claim;
    this.rulings = List.copyOf(rulings);
  }

  /** Checks all that a result claims: its point, its status and its bound. */
  public static Verification of(Result result) {
    double[] point = result.hasPoint() ? result.point() : null;
    Statement status =
        new Statement(result.problem(), point, result.certificate().orElse(null), Double.NaN);
    if (status.status() != result.status()) {
      String reason = "the result has no certificate of its status";
      return new Verification(result.status(), List.of(Ruling.refusal(status, reason)));
    }
    Certificate ofBound = result.boundCertificate().orElse(null);
    return ofBound == null
        ? of(result.problem(), point, status.certificate())
        : of(result.problem(), point, status.certificate(), result.bound().orElseThrow(), ofBound);
  }

  /**
   * Checks that a point is feasible, and that a certificate proves its claim.
   *
   * @param point null if there is none
   * @param certificate null if nothing is claimed beyond the point
   */
  public static Verification of(
      Problem problem, double @Nullable [] point, @Nullable Certificate certificate) {
    double bound = Double.NaN;
    if (certificate instanceof Certificate.Bounded proof) {
      bound = proof.value();
    } else if (certificate instanceof Certificate.StoredBound proof) {
      bound = proof.value();
    }
    return of(List.of(claim(problem, point, certificate, bound)));
  }

  /**
   * As {@link #of(Problem, double[], Certificate)}, and also checks a bound.
   *
   * @param bound in the problem's own sense
   * @param boundCertificate a certificate of a bound, or the same certificate if that is one of
   *     optimality
   */
  public static Verification of(
      Problem problem,
      double @Nullable [] point,
      @Nullable Certificate certificate,
      double bound,
      Certificate boundCertificate) {
    Statement status = claim(problem, point, certificate, Double.NaN);
    Statement limit = new Statement(problem, status.point(), boundCertificate, bound);
    boolean isShared = limit.status() == Status.OPTIMAL && boundCertificate.equals(certificate);
    if (!Double.isFinite(bound) || !(isShared || limit.isOfBound()) || isBeaten(limit)) {
      String reason = "the bound " + bound + " does not follow from its certificate";
      return new Verification(status.status(), List.of(Ruling.refusal(limit, reason)));
    }
    return of(isShared ? List.of(limit) : List.of(status, limit));
  }

  private static Statement claim(
      Problem problem, double @Nullable [] point, @Nullable Certificate certificate, double bound) {
    boolean ignoresPoint =
        new Statement(problem, point, certificate, bound).status() == Status.INFEASIBLE;
    return new Statement(
        problem, point == null || ignoresPoint ? null : point.clone(), certificate, bound);
  }

  private static boolean isBeaten(Statement limit) {
    double[] point = limit.point();
    return point != null
        && point.length == limit.problem().variables().size()
        && limit.signed(limit.problem().objective().value(point)) < limit.signed(limit.bound());
  }

  private static Verification of(List<Statement> claims) {
    Statement first = claims.get(0);
    double[] point = first.point();
    // The exact checker allows a row its tolerance, and this also refuses a point that gains by it.
    Verdict feasible =
        point == null
            ? new Verdict(true, "")
            : Verifier.verifyFeasible(first.problem().withLowerLevel(null), point);
    if (!feasible.holds()) {
      return new Verification(first.status(), List.of(Ruling.refusal(first, feasible.reason())));
    }
    List<Ruling> rulings = new ArrayList<>();
    try {
      Certificate.Optimal reply = null;
      if (point != null && first.problem().lowerLevel().isPresent()) {
        reply = SecondOpinion.onReply(first.problem(), point);
        if (reply == null) {
          return new Verification(
              first.status(),
              List.of(
                  Ruling.refusal(
                      first,
                      "the follower's reply at the point could not be shown to be optimal")));
        }
      }
      for (Statement stated : claims) {
        Statement each = reply == null ? stated : stated.withReply(reply);
        boolean claimsNothing = each.point() == null && each.certificate() == null;
        rulings.add(
            claimsNothing
                ? new Ruling(each, Assurance.EXACT, Double.NaN, Double.POSITIVE_INFINITY, false, "")
                : Ruling.on(each));
      }
    } catch (CancellationException interrupted) {
      rulings.clear();
    }
    return new Verification(first.status(), rulings);
  }

  /** Returns whether every claim was confirmed, in whichever way. */
  public boolean holds() {
    return assurance() != Assurance.NONE;
  }

  /** Returns the weakest assurance of any of the claims. */
  public Assurance assurance() {
    for (Assurance weak :
        List.of(Assurance.NONE, Assurance.FLOATING_POINT, Assurance.CONDITIONAL)) {
      if (isInterrupted() || rulings.stream().anyMatch(ruling -> ruling.assurance() == weak)) {
        return weak;
      }
    }
    return Assurance.EXACT;
  }

  /** Returns the assurance of the status alone, whatever became of a bound. */
  public Assurance statusAssurance() {
    return isInterrupted() ? Assurance.NONE : rulings.get(0).assurance();
  }

  /** Returns the status that the evidence claims, and that is true if the verdict holds. */
  public Status claim() {
    return claim;
  }

  /**
   * Returns the value that no feasible point was confirmed to beat, if any. For an optimum that was
   * checked in floating point, this is the objective less the whole gap that optimality allows.
   */
  public OptionalDouble bound() {
    return rulings.stream().mapToDouble(Ruling::bound).filter(Double::isFinite).findFirst();
  }

  /**
   * Returns the size beyond which no entry of a point may lie for a conditional claim to cover it.
   */
  public OptionalDouble radius() {
    return rulings.stream().mapToDouble(Ruling::radius).filter(Double::isFinite).min();
  }

  /**
   * Returns the conditions on which the claims hold, in words. There are none for an exact proof.
   */
  public List<String> conditions() {
    Stream<String> assumed =
        rulings.stream()
            .limit(1)
            .flatMap(ruling -> ruling.claim().problem().assumedRows().stream())
            .map(row -> "row " + row + " is assumed");
    return Stream.concat(assumed, radii()).toList();
  }

  private Stream<String> radii() {
    return rulings.stream()
        .filter(ruling -> Double.isFinite(ruling.radius()))
        .map(
            ruling ->
                "the %s covers only points with no entry beyond 1e%s in size"
                    .formatted(
                        ruling.claim().isOfBound() ? "bound" : "status",
                        Math.round(Math.log10(ruling.radius()))));
  }

  /** Returns whether the problem was solved again, because a certificate gave no exact proof. */
  public boolean solvedAgain() {
    return rulings.stream().anyMatch(Ruling::solvedAgain);
  }

  /** Returns whether an interrupt ended the check. Nothing was then found wrong with the claims. */
  public boolean isInterrupted() {
    return rulings.isEmpty();
  }

  /** Returns why a claim failed, or why one that holds has no exact proof; otherwise nothing. */
  public Optional<String> reason() {
    if (isInterrupted()) {
      return Optional.of("the check was interrupted");
    }
    return rulings.stream()
        .filter(ruling -> ruling.assurance() == assurance() && !ruling.reason().isEmpty())
        .map(ruling -> (ruling.claim().isOfBound() ? "for the bound, " : "") + ruling.reason())
        .findFirst();
  }

  /**
   * Returns whether the exact checker has confirmed something, so that there is a proof to export.
   */
  public boolean hasProof() {
    return (assurance() == Assurance.EXACT || assurance() == Assurance.CONDITIONAL)
        && rulings.stream()
            .map(Ruling::claim)
            .anyMatch(c -> c.point() != null || c.certificate() != null);
  }

  /**
   * Writes the proof that the exact checker has read, as one text file that holds the model, the
   * point, the claims and every step. The proof is not kept, so this takes about half as long as
   * the check did. An earlier file is replaced only once the new one is complete.
   *
   * @throws IllegalStateException unless there {@linkplain #hasProof() is a proof}
   * @throws InterruptedIOException if the thread is interrupted
   */
  public void export(Path file) throws IOException {
    if (!hasProof()) {
      throw new IllegalStateException("there is no exact proof to export: " + this);
    }
    try {
      OutputFiles.replace(file, this::write);
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } catch (CancellationException e) {
      throw new InterruptedIOException("interrupted while writing " + file);
    } catch (IncompleteException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void write(OutputStream out) {
    Statement first = rulings.get(0).claim();
    Completer completer =
        new Completer(
            first.problem(),
            line -> {
              try {
                out.write(line.getBytes(StandardCharsets.US_ASCII));
                out.write('\n');
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    first.begin(completer);
    rulings.forEach(ruling -> ruling.claim().write(completer));
    completer.end();
  }

  @Override
  public String toString() {
    return claim + " (" + assurance() + reason().map(text -> ": " + text).orElse("") + ")";
  }
}
