package io.github.bouligand.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Checks one proof, which is handed to it line by line: the header, the model, perhaps a point, the
 * claims each with its steps, and the word {@code end}. It keeps the model and the path to the
 * present node, and no step that is done. After a {@link Rejection} it accepts nothing more.
 */
public final class ProofChecker {
  /** The first line of every proof. */
  public static final String HEADER = "bouligand-proof 1";

  private final Model model = new Model();
  private final List<Finding> findings = new ArrayList<>();
  private Part part = Part.HEADER;
  private long lines;

  /** Whether the point is feasible only if the next claim holds. */
  private boolean awaitsReply;

  /** Present once the model is complete. */
  private Optional<Claims> claims = Optional.empty();

  /** The claim whose tree is being read. */
  private Optional<Pending> pending = Optional.empty();

  /** Checks the next line, and throws a {@link Rejection} that names it if it does not hold. */
  public void accept(String text) {
    lines++;
    Line line = new Line(text);
    try {
      if (line.hasMore()) {
        read(line.word(), line);
        line.finish();
      }
    } catch (Rejection refusal) {
      part = Part.REFUSED;
      throw new Rejection("line " + lines + ": " + refusal.getMessage());
    }
  }

  /** Returns what was proven, once the last line has been accepted. */
  public List<Finding> findings() {
    Rejection.unless(part == Part.ENDED, "the proof breaks off before its end");
    return List.copyOf(findings);
  }

  /** Returns, in words, the rows that all claims take on trust. */
  public List<String> assumptions() {
    return model.assumed.stream().mapToObj(k -> model.describe(k) + " is assumed").toList();
  }

  private void read(String keyword, Line line) {
    Rejection.unless(part != Part.ENDED && part != Part.REFUSED, "the proof is over already");
    if (part == Part.HEADER) {
      Rejection.unless(
          HEADER.equals(keyword + " " + line.word()), "a proof must begin with " + HEADER);
      part = Part.BODY;
    } else if (pending.isPresent()) {
      readStep(pending.get(), keyword, line);
    } else if (claims.isPresent() || !model.read(keyword, line)) {
      readAfterModel(keyword, line);
    }
  }

  private void readAfterModel(String keyword, Line line) {
    if (claims.isEmpty()) {
      Rejection.unless(!model.sense.isZero(), "the model has neither minimize nor maximize");
      boolean hasPoint = keyword.equals("point");
      claims =
          Optional.of(
              new Claims(model, hasPoint ? Optional.of(new Point(model, line)) : Optional.empty()));
      if (hasPoint) {
        awaitsReply = model.follower.isPresent();
        proven(
            "feasible",
            "the point is feasible, with objective %s and a largest violation of %s"
                .formatted(
                    model.sense.times(claims.get().value()).toDouble(),
                    claims.get().point().violation.toDouble()));
        return;
      }
    }
    if (awaitsReply) {
      Rejection.unless(
          keyword.equals("claim") && line.takes("reply"),
          "the point of a bilevel model needs the claim that its reply is optimal");
      awaitsReply = false;
      await(
          "reply",
          "the follower's reply at the point is optimal",
          claims.get().optimalReply(line.number()));
    } else if (keyword.equals("claim")) {
      readClaim(claims.get(), line.word(), line);
    } else if (keyword.equals("positive")) {
      claims.get().newVariables().readPositivePart(line);
    } else if (keyword.equals("define")) {
      claims.get().newVariables().readProduct(line);
    } else if (keyword.equals("end")) {
      Rejection.unless(!findings.isEmpty(), "the proof claims nothing");
      part = Part.ENDED;
    } else {
      throw line.unexpected("a line that can stand here");
    }
  }

  private void readClaim(Claims meaning, String kind, Line line) {
    switch (kind) {
      case "infeasible" -> await(kind, "no point is feasible", meaning.infeasible());
      case "bound", "optimal" -> {
        Fraction bound = model.sense.times(line.number());
        // The number that is printed is rounded towards the side that claims less.
        String statement =
            model.sense.signum() > 0
                ? "no feasible point has an objective below " + bound.below()
                : "no feasible point has an objective above " + (0 - bound.below());
        await(
            kind,
            statement,
            kind.equals("bound") ? meaning.bounded(bound) : meaning.optimal(bound));
      }
      case "stationary" ->
          await(
              kind,
              "no branch through the point has first-order descent",
              meaning.stationary(line));
      case "unbounded" -> {
        meaning.unbounded(line);
        proven(kind, "the objective improves without limit along a ray from the point");
      }
      default -> throw line.unexpected("a kind of claim");
    }
  }

  private void await(String kind, String statement, Tree tree) {
    pending = Optional.of(new Pending(kind, statement, tree));
  }

  private void readStep(Pending claim, String keyword, Line line) {
    claim.tree.read(keyword, line);
    if (claim.tree.isClosed()) {
      findings.add(new Finding(claim.kind, claim.statement, claim.tree.radiusPower()));
      pending = Optional.empty();
    }
  }

  private void proven(String kind, String statement) {
    findings.add(new Finding(kind, statement, OptionalInt.empty()));
  }

  private enum Part {
    HEADER,
    BODY,
    ENDED,
    REFUSED
  }

  private record Pending(String kind, String statement, Tree tree) {}
}
